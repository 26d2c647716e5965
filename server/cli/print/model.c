#include "cli/print/model.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "learn/settings.h"

enum { CURVE_STEPS = 10 };

json_t *model_json(const StoredModel *row, json_t *card) {
    json_t *object = json_pack(
        "{ss ss ss sI sb ss sI ss? ss sb sI so}", "model", MODEL_LABEL(row).text, "kind", row->kind,
        "name", row->name, "version", (json_int_t)row->version, "bundled", row->version == 0,
        "hash", row->hash, "bytes", (json_int_t)row->size, "created",
        *row->created ? row->created : NULL, "verdict", row->verdict, "poor", row->is_poor, "runs",
        (json_int_t)row->runs, "job", row->job ? json_integer((json_int_t)row->job) : json_null());
    if (card) json_object_update_missing_new(object, card);
    return object;
}

static const char *text_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static void print_fact(const char *name, const char *text) {
    if (!*text) return;
    printf("%-10s ", name);
    cli_put_plain(text, 0, stdout);
    putchar('\n');
}

void model_print_list(const ModelRows *rows) {
    int width = 0;
    for (uint32_t i = 0; i < rows->count; i++)
        width = MAX(width, (int)strlen(MODEL_LABEL(&rows->items[i]).text));
    printf("%-*s  %-20s  %9s  %4s  %s\n", width, "MODEL", "STORED", "KB", "RUNS", "VERDICT");
    for (uint32_t i = 0; i < rows->count; i++) {
        const StoredModel *row = &rows->items[i];
        printf("%-*s  %-20s  %9.1f  %4" PRIu64 "  ", width, MODEL_LABEL(row).text,
               row->version ? row->created : "bundled", row->size / 1e3, row->runs);
        cli_put_plain(row->verdict, 0, stdout);
        putchar('\n');
    }
}

void model_print_curve(const json_t *curve) {
    const json_t *columns = json_object_get(curve, "columns");
    const json_t *rows = json_object_get(curve, "rows");
    size_t count = json_array_size(rows), shown = MIN(count, CURVE_STEPS + 1);
    for (size_t line = 0; count > 0 && line <= shown; line++) {
        const json_t *row =
            json_array_get(rows, line > 1 ? (line - 1) * (count - 1) / (shown - 1) : 0);
        for (size_t k = 0; k < json_array_size(columns); k++) {
            const char *name = json_string_value(json_array_get(columns, k));
            const json_t *cell = json_array_get(row, k);
            Phrase number = phrase_format(k ? "%.4g" : "%.9g", json_number_value(cell));
            const char *text = line == 0 ? name : json_is_null(cell) ? "-" : number.text;
            printf("  %*s", MAX(MAX((int)strlen(name), 9) - (int)strlen(text), 0), "");
            cli_put_plain(text, 0, stdout);
        }
        putchar('\n');
    }
}

static void print_settings(json_t *settings) {
    const char *name = NULL;
    json_t *value = NULL;
    puts("\nSettings:");
    json_object_foreach(settings, name, value) {
        fputs("  ", stdout);
        cli_put_plain(name, 16, stdout);
        putchar(' ');
        cli_put_plain(json_is_string(value) ? json_string_value(value)
                                            : phrase_format("%.15g", json_number_value(value)).text,
                      0, stdout);
        putchar('\n');
    }
}

static void print_data(const json_t *data) {
    puts("\nTrained on:");
    for (size_t i = 0; i < json_array_size(data); i++) {
        const json_t *it = json_array_get(data, i), *set = json_object_get(it, "set");
        print_fact("  name", text_at(it, "name"));
        print_fact("    kind", text_at(it, "kind"));
        print_fact("    about", text_at(it, "about"));
        print_fact("    sha256", text_at(it, "sha256"));
        for (size_t k = 0; k < json_array_size(set); k++)
            print_fact("    set", json_string_value(json_array_get(set, k)));
        const json_t *uses = json_object_get(it, "uses");
        for (size_t k = 0; k < json_array_size(uses); k++) {
            print_fact("    uses", text_at(json_array_get(uses, k), "name"));
            print_fact("      sha256", text_at(json_array_get(uses, k), "sha256"));
        }
        print_fact("    credit", text_at(it, "credit"));
    }
}

void model_print_card(const StoredModel *row, json_t *card) {
    print_fact("Model", MODEL_LABEL(row).text);
    print_fact("Verdict", row->verdict);
    print_fact("Stored", row->version ? row->created : "in the program");
    if (row->job) printf("%-11s%" PRIu64 "\n", "Job", row->job);
    printf("%-11s%" PRIu64 "\n", "Runs", row->runs);
    print_fact("Weights", row->hash);
    print_fact("Release", text_at(card, "release"));
    print_fact("Command", text_at(card, "command"));
    print_settings(json_object_get(card, "settings"));
    print_data(json_object_get(card, "data"));
    puts("\nLearning curve:");
    model_print_curve(json_object_get(card, "curve"));
}

void model_print_stored(const StoredModel *row, bool is_new) {
    printf(
        is_new ? "Stored %s in %s.\n" : "%s in %s is this very model, so no version was added.\n",
        MODEL_LABEL(row).text, cli_options()->db);
}

json_t *model_kinds_json(void) {
    json_t *list = json_array();
    for (const ModelKind *kind = model_kinds; kind < model_kinds + model_kind_count; kind++) {
        const Trainer *trainer = trainer_find(kind->name);
        json_t *settings = json_array();
        for (uint32_t i = 0; trainer && i < trainer->setting_count; i++) {
            const TrainerSetting *it = &trainer->settings[i];
            json_array_append_new(
                settings,
                json_pack("{ss ss ss ss}", "name", it->name, "help", it->help, "default",
                          setting_text(it, it->preset).text, "choices", setting_choices(it).text));
        }
        json_array_append_new(
            list, json_pack("{ss ss ss so}", "kind", kind->name, "help", kind->help, "learns_from",
                            trainer_diet(trainer), "settings", settings));
    }
    return list;
}

void model_print_kinds(void) {
    for (const ModelKind *kind = model_kinds; kind < model_kinds + model_kind_count; kind++) {
        const Trainer *trainer = trainer_find(kind->name);
        printf("%s: %s. It learns from %s.\n", kind->name, kind->help, trainer_diet(trainer));
        for (uint32_t i = 0; trainer && i < trainer->setting_count; i++) {
            const TrainerSetting *it = &trainer->settings[i];
            printf("  --set %-22s %s (%s)\n",
                   phrase_format("%s=%s", it->name, setting_text(it, it->preset).text).text,
                   it->help, setting_choices(it).text);
        }
    }
}
