// throng models: lists, shows, exports, imports and deletes trained models.
#include "host/models/models.h"

#include <stdio.h>
#include <string.h>

#include "cli/print/model.h"
#include "data/input.h"

static struct { char *out, *name; } flags;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &flags.out, 0, "the file to export to, or - for standard output",
     "FILE"},
    {"name", 0, POPT_ARG_STRING, &flags.name, 0,
     "the name to import under (default: the one that it was trained under)", "NAME"},
    POPT_TABLEEND,
};

static Status list(const char *const *arguments, Error *err) {
    (void)arguments;
    ModelRows rows = {0};
    Status status = models_list(cli_options()->db, &rows, err);
    if (status == STATUS_OK && cli_options()->json) {
        json_t *all = json_array();
        for (uint32_t i = 0; i < rows.count; i++)
            json_array_append_new(all, model_json(&rows.items[i], NULL));
        status = cli_print_json(all, err);
    } else if (status == STATUS_OK && rows.count > 0) {
        model_print_list(&rows);
    } else if (status == STATUS_OK) {
        puts("There are no trained models; `throng train` makes one.");
    }
    free(rows.items);
    return status;
}

static Status list_kinds(const char *const *arguments, Error *err) {
    (void)arguments;
    if (cli_options()->json) return cli_print_json(model_kinds_json(), err);
    model_print_kinds();
    return STATUS_OK;
}

static Status show(const char *const *arguments, Error *err) {
    StoredModel row;
    json_t *card = NULL;
    Status status = models_describe(cli_options()->db, arguments[0], &row, &card, err);
    if (status == STATUS_OK && cli_options()->json)
        return cli_print_json(model_json(&row, card), err);
    if (status == STATUS_OK) model_print_card(&row, card);
    json_decref(card);
    return status;
}

static Status export(const char *const *arguments, Error *err) {
    if (!flags.out) return error_set(err, STATUS_INVALID, "models export needs --out FILE");
    StoredModel row;
    Bytes file = {0};
    TrainedModel checked = {0};
    Status status = models_read(cli_options()->db, arguments[0], 0, UINT32_MAX, &row, &file, err);
    if (status == STATUS_OK)
        status = model_file_glance(MODEL_LABEL(&row).text, file.items, file.count, &checked, err);
    if (status == STATUS_OK)
        status = cli_write_file((OutputTarget){flags.out, .database = cli_options()->db},
                                file.items, file.count, err);
    bool tells = status == STATUS_OK && !cli_is_stdout(flags.out);
    trained_model_free(&checked);
    free(file.items);
    if (tells && cli_options()->json) return cli_print_json(model_json(&row, NULL), err);
    if (tells) printf("Wrote %s to %s.\n", MODEL_LABEL(&row).text, flags.out);
    return status;
}

static Status import(const char *const *arguments, Error *err) {
    const char *path = arguments[0];
    ModelImport it = {.file_name = path, .name = flags.name};
    StoredModel row;
    bool is_new = false;
    Status status = cli_need_database(err);
    if (status == STATUS_OK) status = input_read_bytes(path, MODEL_FILE_MAX_BYTES, &it.file, err);
    if (status == STATUS_OK) status = models_import(cli_options()->db, it, &row, &is_new, err);
    free(it.file.items);
    if (status != STATUS_OK) return status;
    if (cli_options()->json) return cli_print_json(model_json(&row, NULL), err);
    model_print_stored(&row, is_new);
    return STATUS_OK;
}

static Status delete_version(const char *const *arguments, Error *err) {
    StoredModel row;
    Status status = models_delete(cli_options()->db, arguments[0], &row, err);
    return status == STATUS_OK ? cli_print_deleted(MODEL_LABEL(&row).text, err) : status;
}

static bool is_model(const char *argument) { return strchr(argument, ':') != NULL; }

static const Verb verbs[] = {
    {"list", .run = list, .summary = "list every version of every model, with the bundled ones"},
    {"kinds", .run = list_kinds,
     .summary = "list what can be trained, with each setting's default and limits"},
    {"show", "KIND:NAME", 1, 1, show,
     "its verdict, settings, data, learning curve and the command that trains it again; the verb "
     "may be left out",
     .is_implied_by = is_model},
    {"export", "KIND:NAME", 1, 1, export, "write its file to --out", .options = {"out"}},
    {"import", "FILE", 1, 1, import, "check a file, and store it as the next version of its name",
     .options = {"name"}},
    {"delete", "KIND:NAME@VERSION", 1, 1, delete_version,
     .summary = "delete a version that no run or saved scenario uses"},
    {0},
};

const Subcommand models_subcommand = {
    .name = "models",
    .arguments = "[list|kinds|show|export|import|delete] [MODEL|FILE]",
    .summary = "List the trained models, or show, export, import or delete one",
    .details =
        "KIND:NAME is the latest version, and KIND:NAME@N another. With --json a version has "
        "model, kind, name, version, bundled, hash, bytes, created, verdict, poor, runs and "
        "job, and show adds its card.",
    .max_arguments = 2,
    .shared = CLI_DB_OR_NONE | CLI_JSON,
    .options = options,
    .verbs = verbs,
};
