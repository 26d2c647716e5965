// throng train: fits a model as a job, and stores it as a new version.
#include <stdio.h>
#include <string.h>

#include "cli/foreground.h"
#include "cli/open/source.h"
#include "cli/print/model.h"
#include "host/library/library.h"
#include "host/models/models.h"
#include "jobs/training/training.h"

static struct { char *name, *credit; } flags;

static const struct poptOption options[] = {
    {"name", 0, POPT_ARG_STRING, &flags.name, 0,
     "store the model as KIND:NAME; up to 64 letters, digits and -_.", "NAME"},
    {"credit", 0, POPT_ARG_STRING, &flags.credit, 0,
     "who made the data, which the model keeps with it", "TEXT"},
    CLI_READ_OPTIONS,
    POPT_TABLEEND,
};

// Whatever else --set names is the trainer's; `throng models kinds` lists those.
static bool is_for_scenarios(const Trainer *trainer, const char *assignment) {
    if (trainer->takes_recordings || trainer_has_setting(trainer, assignment)) return false;
    return assignment[strcspn(assignment, ".=")] == '.' ||
           strncmp(assignment, "duration=", strlen("duration=")) == 0 ||
           strncmp(assignment, "tick_rate=", strlen("tick_rate=")) == 0;
}

static Status add_scenario(Training *it, const char *source, Overrides overrides, Error *err) {
    Scenario *scenario = NULL;
    Status status = library_open_scenario(cli_options()->db, source, overrides, &scenario, err);
    if (status != STATUS_OK) return status;
    cli_warn_of(&scenario->warnings);
    status = training_add_scenario(it, basename(source), scenario, err);
    scenario_destroy(scenario);
    return status;
}

static Status add_recording(Training *it, const char *name, const ReadOptions *reading,
                            Error *err) {
    Source source;
    Status status = cli_open_source((SourceQuery){.name = name}, &source, err);
    bool is_file = source.kind == SOURCE_FILE;
    if (status == STATUS_OK)
        status = training_add_recording(it, is_file ? source.title : name, &source.reading,
                                        is_file ? reading : NULL, err);
    source_close(&source);
    return status;
}

static Status gather(Training *it, const char *const *sources, int count, Error *err) {
    const Trainer *trainer = it->trainer;
    ReadOptions reading;
    Status status = cli_read_options_get(&reading, err);
    if (status == STATUS_OK && !trainer->takes_recordings && !read_options_are_empty(&reading))
        return error_set(
            err, STATUS_INVALID,
            "%s learns from scenarios; --fps, --unit and their like are for recordings",
            trainer->kind);
    Overrides given = cli_options()->overrides;
    ARRAY(const char *) passed = {0};
    for (uint32_t i = 0; status == STATUS_OK && i < given.count; i++) {
        if (!is_for_scenarios(trainer, given.items[i]))
            status = settings_apply(trainer, given.items[i], &it->lesson, err);
        else if (!ARRAY_PUSH(&passed, given.items[i]))
            status = error_no_memory(err);
    }
    for (int i = 0; status == STATUS_OK && i < count; i++)
        status = trainer->takes_recordings
                     ? add_recording(it, sources[i], &reading, err)
                     : add_scenario(it, sources[i], (Overrides){passed.items, passed.count}, err);
    if (cli_options()->has_seed) it->lesson.seed = cli_options()->seed;
    free(passed.items);
    return status;
}

static Status report(const JobResults *results, Error *err) {
    const char *label = json_string_value(json_object_get(results->summary, "model"));
    StoredModel row;
    json_t *card = NULL;
    Status status = models_describe(cli_options()->db, label ? label : "", &row, &card, err);
    if (status != STATUS_OK) return status;
    if (row.is_poor) cli_warn("%s", row.verdict);
    if (cli_options()->json) return cli_print_json(model_json(&row, card), err);
    model_print_curve(json_object_get(card, "curve"));
    if (!row.is_poor) printf("%s\n", row.verdict);
    model_print_stored(&row, json_is_true(json_object_get(results->summary, "new")));
    json_decref(card);
    return STATUS_OK;
}

static Status train(const char *const *arguments, int count, Error *err) {
    Training training = {.credit = flags.credit};
    Status status = trainer_parse(arguments[0], &training.trainer, err);
    if (status != STATUS_OK) return status;
    if (!flags.name)
        return error_set(err, STATUS_INVALID, "train needs --name NAME, to store the model under");
    JobDef def = {0};
    JobResults results = {0};
    status = training_begin(arguments[0], flags.name, (size_t)count - 1, &training, err);
    if (status == STATUS_OK) status = gather(&training, arguments + 1, count - 1, err);
    if (status == STATUS_OK) status = training_define(&training, &def, err);
    training_free(&training);
    if (status == STATUS_OK) status = cli_run_job(&def, &results, err);
    if (status == STATUS_OK) status = report(&results, err);
    job_results_free(&results);
    job_def_free(&def);
    return status;
}

static void offer_names(Completer completer) {
    for (size_t i = 0; trainers[i]; i++) completer.add(completer.context, trainers[i]->kind, NULL);
}

const Subcommand train_subcommand = {
    .name = "train",
    .arguments = "KIND SCENARIO|RECORDING... --name NAME",
    .summary = "Train a model; --set takes the settings that `throng models kinds` lists",
    .details =
        "It runs as a job, and stores the model as the next version of KIND:NAME. A kind learns"
        " either from scenarios or from recordings, which are files, datasets or runs. A --set "
        "whose key has a dot, or is duration or tick_rate, changes every scenario; any other is"
        " one of the trainer's settings. --json prints what `throng models show --json` does.",
    .min_arguments = 2,
    .max_arguments = -1,
    .shared = (CLI_JOB & ~CLI_DB_OR_NONE) | CLI_DB | CLI_SEED | CLI_SET,
    .options = options,
    .run = train,
    .offer_names = offer_names,
};
