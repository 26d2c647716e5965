// throng scenarios: lists the bundled and saved scenarios, prints one, or changes the saved ones.
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "data/input.h"
#include "host/library/library.h"
#include "scenario/bounds.h"

static struct {
    char *save, *rename;
    int overwrite, remove;
} flags;

static const struct poptOption options[] = {
    {"save", 0, POPT_ARG_STRING, &flags.save, 0, "save this file in the database as NAME", "FILE"},
    {"overwrite", 0, POPT_ARG_NONE, &flags.overwrite, 0, "let --save replace a saved scenario",
     NULL},
    {"rename", 0, POPT_ARG_STRING, &flags.rename, 0, "give the saved scenario another name", "NEW"},
    {"delete", 0, POPT_ARG_NONE, &flags.remove, 0, "delete the saved scenario; its runs stay",
     NULL},
    POPT_TABLEEND,
};

static json_t *bundled_json(const BundledScenario *info) {
    return json_pack("{s:s, s:s}", "name", info->name, "description", info->description);
}

static json_t *saved_json(const StoredScenario *info) {
    return json_pack("{s:s, s:s, s:I, s:s}", "name", info->name, "description", info->description,
                     "revision", (json_int_t)info->revision, "modified", info->modified);
}

// It takes `info`.
static Status print_text(json_t *info, const char *yaml, Error *err) {
    json_object_set_new(info, "yaml", json_string(yaml));
    if (cli_options()->json) return cli_print_json(info, err);
    json_decref(info);
    fputs(yaml, stdout);
    return STATUS_OK;
}

static Status print_one(const char *name, Error *err) {
    BundledScenario bundled;
    const char *text = NULL;
    Error no_bundled;
    if (scenario_find_bundled(name, &bundled, &text, &no_bundled) == STATUS_OK)
        return print_text(bundled_json(&bundled), text, err);
    StoredScenario saved = {0};
    char *yaml = NULL;
    Status status = library_get_scenario(cli_options()->db, name, &saved, &yaml, err);
    if (status == STATUS_OK) status = print_text(saved_json(&saved), yaml, err);
    if (status == STATUS_NOT_FOUND && !library_nearly_has(cli_options()->db, name))
        *err = no_bundled;
    free(yaml);
    return status;
}

static void print_row(const BundledScenario *info, bool is_first_test) {
    if (is_first_test) puts("\nThe tests of `throng validate` and `throng reproduce cttc`:");
    printf("%-*s %s\n", info->validates ? 22 : 12, info->name, info->description);
}

static Status print_list(Error *err) {
    SavedScenarios saved = {0};
    json_t *list = json_array();
    bool among_tests = false, as_text = !cli_options()->json;
    if (library_list_scenarios(cli_options()->db, &saved, err) != STATUS_OK)
        cli_warn("the saved scenarios are left out: %s", err->message);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < scenario_bundled_count(); i++) {
        BundledScenario info = {0};
        status = scenario_bundled_info(i, &info, err);
        json_array_append_new(list, bundled_json(&info));
        if (as_text) print_row(&info, info.validates && !among_tests);
        among_tests = info.validates;
    }
    if (as_text && saved.count > 0) printf("\nSaved in %s:\n", cli_options()->db);
    for (uint32_t i = 0; i < saved.count; i++) {
        json_array_append_new(list, saved_json(&saved.items[i]));
        if (!as_text) continue;
        printf("%-22s ", saved.items[i].name);
        cli_put_plain(saved.items[i].description, 0, stdout);
        putchar('\n');
    }
    free(saved.items);
    if (status == STATUS_OK && !as_text) return cli_print_json(list, err);
    json_decref(list);
    return status;
}

// A draft may be saved, but nobody should find out only later that it is one.
static void warn_unless_it_loads(const char *name, const char *yaml) {
    Scenario *scenario = NULL;
    Error fault;
    LoadOptions loading = {.assets = library_shelf(cli_options()->db)};
    if (scenario_parse_with(name, yaml, strlen(yaml), loading, &scenario, &fault) != STATUS_OK)
        cli_warn("it is saved, but does not load: %s", fault.message);
    scenario_destroy(scenario);
}

static Status save(const char *name, StoredScenario *saved, Error *err) {
    Input input = {0};
    Status status = input_read_file(flags.save, SCENARIO_MAX_MEGABYTES, &input, err);
    if (status != STATUS_OK) return status;
    if (input.guessed)
        cli_warn("%s: the text is not UTF-8, so it is read as Windows-1252", flags.save);
    status = library_save_scenario(cli_options()->db, name, input.text,
                                   flags.overwrite ? REVISION_ANY : 0, saved, err);
    if (status == STATUS_OK) warn_unless_it_loads(name, input.text);
    if (status == STATUS_CONFLICT && !library_is_bundled(name))
        error_format(err, (InputPos){0}, "%s; --overwrite replaces it", err->message);
    free(input.text);
    return status;
}

static Status change(const char *name, Error *err) {
    const char *database = cli_options()->db;
    if (!database) return cli_need_database(err);
    StoredScenario saved = {0};
    Status status = flags.save ? save(name, &saved, err)
                    : flags.rename
                        ? library_rename_scenario(database, name, flags.rename, &saved, err)
                        : library_delete_scenario(database, name, REVISION_ANY, err);
    if (status != STATUS_OK) return status;
    if (flags.remove) return cli_print_deleted(name, err);
    if (cli_options()->json) return cli_print_json(saved_json(&saved), err);
    printf("%s is saved in %s, as revision %llu.\n", saved.name, database,
           (unsigned long long)saved.revision);
    return STATUS_OK;
}

static Status run(const char *const *arguments, int count, Error *err) {
    const char *name = count > 0 ? arguments[0] : NULL;
    int changes = (flags.save != NULL) + (flags.rename != NULL) + flags.remove;
    if (changes > 1)
        return error_set(err, STATUS_INVALID, "need only one of --save, --rename and --delete");
    if (flags.overwrite && !flags.save)
        return error_set(err, STATUS_INVALID, "--overwrite goes only with --save");
    if (changes == 0) return name ? print_one(name, err) : print_list(err);
    if (name) return change(name, err);
    return error_set(
        err, STATUS_INVALID,
        "which scenario? Need its name, as in `throng scenarios hall --save hall.yaml`");
}

const Subcommand scenarios_subcommand = {
    .name = "scenarios",
    .arguments = "[NAME]",
    .summary = "List the bundled and saved scenarios, print one, or save one",
    .details =
        "With a NAME alone it prints that scenario's YAML. With --json each has name and "
        "description, a saved one also revision and modified, and a single one also yaml.",
    .max_arguments = 1,
    .shared = CLI_DB_OR_NONE | CLI_JSON,
    .options = options,
    .run = run,
    .offer_names = cli_offer_scenarios,
};
