// throng db: describes, checks, backs up and prunes a database, also while a daemon records to it.
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "cli/print/meter.h"
#include "host/upkeep/upkeep.h"

static struct {
    char *older_than, *keep, *name;
    int verify, frames, with_people, dry_run;
} flags;

static const struct poptOption options[] = {
    {"verify", 0, POPT_ARG_NONE, &flags.verify, 0, "have check replay every run too", NULL},
    {"older-than", 0, POPT_ARG_STRING, &flags.older_than, 0,
     "prune the runs that started so long ago", "DAYS"},
    {"keep", 0, POPT_ARG_STRING, &flags.keep, 0, "prune all but the newest so many", "N"},
    {"name", 0, POPT_ARG_STRING, &flags.name, 0, "prune only runs with this in their name", "TEXT"},
    {"frames", 0, POPT_ARG_NONE, &flags.frames, 0,
     "prune only their frames, which can be made again", NULL},
    {"with-people", 0, POPT_ARG_NONE, &flags.with_people, 0,
     "also delete runs in which somebody had an avatar", NULL},
    {"dry-run", 0, POPT_ARG_NONE, &flags.dry_run, 0, "only tell what would be pruned", NULL},
    POPT_TABLEEND,
};

static double mb(uint64_t bytes) { return (double)bytes / 1e6; }

static Status describe(const char *const *arguments, Error *err) {
    (void)arguments;
    Throng__V1__DatabaseInfo it;
    Status status = upkeep_describe(cli_options()->db, &it, err);
    if (status != STATUS_OK) return status;
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{sI sI sI sI sI sI sI}", "bytes", (json_int_t)it.bytes, "frame_bytes",
                      (json_int_t)it.frame_bytes, "spare_bytes", (json_int_t)it.spare_bytes,
                      "free_bytes", (json_int_t)it.free_bytes, "runs", (json_int_t)it.runs,
                      "runs_with_gaps", (json_int_t)it.runs_with_gaps, "schema_version",
                      (json_int_t)it.schema_version),
            err);
    printf("%s has %.1f MB, of which %.1f MB are frames and %.1f MB are spare.\n",
           cli_options()->db, mb(it.bytes), mb(it.frame_bytes), mb(it.spare_bytes));
    printf("It holds %" PRIu64 " run%s, %" PRIu64 " with gaps. Its disk has %.1f GB free.\n",
           it.runs, plural(it.runs), it.runs_with_gaps, mb(it.free_bytes) / 1000);
    return STATUS_OK;
}

static Status print_verdict(const Throng__V1__DatabaseVerdict *it, Error *err) {
    if (cli_options()->json) {
        json_t *faults = json_array();
        for (size_t i = 0; i < it->n_faults; i++)
            json_array_append_new(faults, json_string(it->faults[i]));
        return cli_print_json(
            json_pack("{sb so sI sI}", "sound", it->n_faults == 0, "faults", faults, "runs",
                      (json_int_t)it->runs, "verified_runs", (json_int_t)it->verified_runs),
            err);
    }
    for (size_t i = 0; i < it->n_faults; i++) puts(it->faults[i]);
    if (it->n_faults > 0) return STATUS_OK;
    printf("%s is sound, with %" PRIu64 " run%s", cli_options()->db, it->runs, plural(it->runs));
    if (flags.verify) printf(", %" PRIu64 " verified by replay", it->verified_runs);
    puts(".");
    return STATUS_OK;
}

static Status check(const char *const *arguments, Error *err) {
    (void)arguments;
    DatabaseCheck found;
    Meter meter;
    Status status =
        upkeep_check(cli_options()->db, flags.verify, meter_start(&meter, "checking"), &found, err);
    meter_stop(&meter);
    if (status == STATUS_OK) status = print_verdict(&found.message, err);
    if (status != STATUS_OK || found.message.n_faults == 0) return status;
    return error_set(err, STATUS_IO, "%s is damaged; keep a copy of it before you change anything",
                     cli_options()->db);
}

// SQLite would take the log of the file that was there to be the copy's.
static Status check_unused(const char *path, Error *err) {
    char log[4096];
    snprintf(log, sizeof log, "%s-wal", path);
    if (stat(log, &(struct stat){0}) != 0) return STATUS_OK;
    return error_set(err, STATUS_CONFLICT,
                     "%s is a database that is in use, or was left by a crash; name another file",
                     path);
}

static Status back_up(const char *const *arguments, Error *err) {
    const char *database = cli_options()->db, *path = arguments[0];
    Output *output = NULL;
    Status status = output_open((OutputTarget){path, .database = database}, &output, err);
    if (status == STATUS_OK) status = check_unused(path, err);
    bool is_quiet = status == STATUS_OK && output_is_stdout(output);
    if (status == STATUS_OK) {
        Meter meter;
        status = upkeep_back_up(database, output, meter_start(&meter, "copying"), err);
        meter_stop(&meter);
    }
    output_destroy(output);
    struct stat file = {0};
    if (status != STATUS_OK || is_quiet) return status;
    stat(path, &file);
    if (cli_options()->json)
        return cli_print_json(json_pack("{sI}", "bytes", (json_int_t)file.st_size), err);
    printf("Copied %s to %s, which has %.1f MB.\n", database, path, mb((uint64_t)file.st_size));
    return STATUS_OK;
}

static Status read_pruning(Throng__V1__PruneDatabase *out, Error *err) {
    throng__v1__prune_database__init(out);
    if (flags.name) out->name = flags.name;
    out->frames_only = flags.frames;
    out->with_people = flags.with_people;
    out->dry_run = flags.dry_run;
    if (flags.older_than) out->age_case = THRONG__V1__PRUNE_DATABASE__AGE_OLDER_THAN_DAYS;
    if (flags.keep) out->count_case = THRONG__V1__PRUNE_DATABASE__COUNT_KEEP;
    unsigned long long keep = 0;
    Status status =
        flags.keep ? cli_parse_whole("--keep", flags.keep, 0, UINT32_MAX, &keep, err) : STATUS_OK;
    out->keep = (uint32_t)keep;
    if (status != STATUS_OK || !flags.older_than) return status;
    return cli_parse_amount("--older-than", flags.older_than, &out->older_than_days, err);
}

static Status print_pruned(const Throng__V1__Pruned *it, Error *err) {
    if (cli_options()->json) {
        json_t *runs = json_array();
        for (size_t i = 0; i < it->n_runs; i++)
            json_array_append_new(runs, json_integer((json_int_t)it->runs[i]));
        return cli_print_json(
            json_pack("{so sI sI sI}", "runs", runs, "frame_bytes", (json_int_t)it->frame_bytes,
                      "spared_runs", (json_int_t)it->spared_runs, "freed_bytes",
                      (json_int_t)it->freed_bytes),
            err);
    }
    printf("%s %s%zu run%s", flags.dry_run ? "Would delete" : "Deleted",
           flags.frames ? "the frames of " : "", it->n_runs, plural(it->n_runs));
    for (size_t i = 0; i < it->n_runs; i++) printf("%s%" PRIu64, i == 0 ? ": " : ", ", it->runs[i]);
    if (flags.dry_run)
        printf(". That is %.1f MB of frames.\n", mb(it->frame_bytes));
    else
        printf(". The file has shrunk by %.1f MB.\n", mb(it->freed_bytes));
    if (it->spared_runs > 0)
        printf("Spared %" PRIu64 " %s.\n", it->spared_runs,
               flags.frames ? "of another engine version, whose frames cannot be made again"
                            : "in which somebody had an avatar; --with-people deletes those too");
    return STATUS_OK;
}

static Status prune(const char *const *arguments, Error *err) {
    (void)arguments;
    Throng__V1__PruneDatabase request;
    Throng__V1__Pruned pruned = THRONG__V1__PRUNED__INIT;
    Status status = read_pruning(&request, err);
    if (status == STATUS_OK) {
        Meter meter;
        status =
            upkeep_prune(cli_options()->db, &request, meter_start(&meter, "pruning"), &pruned, err);
        meter_stop(&meter);
    }
    if (status == STATUS_OK) status = print_pruned(&pruned, err);
    free(pruned.runs);
    return status;
}

static const Verb verbs[] = {
    {"info", .run = describe, .summary = "tell its size, its runs and the room on its disk"},
    {"check", .run = check, .summary = "look for damage, and exit with 1 if there is any",
     .options = {"verify"}},
    {"backup", "FILE", 1, 1, back_up, .summary = "write a consistent copy; - is standard output"},
    {"prune", .run = prune, .summary = "delete old runs, or their frames, and give the space back",
     .options = {"older-than", "keep", "name", "frames", "with-people", "dry-run"}},
    {0},
};

const Subcommand db_subcommand = {
    .name = "db",
    .arguments = "[info|check|backup FILE|prune]",
    .summary = "Check the database, back it up or prune it, also while it is in use",
    .details =
        "With --json:\n"
        "info\tbytes, frame_bytes, spare_bytes, free_bytes, runs, runs_with_gaps and "
        "schema_version\n"
        "check\tsound, faults, runs and verified_runs\n"
        "backup\tbytes\n"
        "prune\truns, frame_bytes, spared_runs and freed_bytes",
    .max_arguments = 2,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .verbs = verbs,
};
