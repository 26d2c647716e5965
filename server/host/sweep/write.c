// A sweep's tables as CSV and JSON.
#include <inttypes.h>
#include <string.h>

#include "host/sweep/row.h"
#include "host/sweep/table.h"
#include "host/write/csv_text.h"
#include "scenario/words.h"

bool table_reserves(const char *column) {
    static const char *const names[] = {
        "row",    "setting",  "seed",      "status",     "end",    "state_hash", "error",
        "figure", "pending",  "finished",  "unfinished", "failed", "n",          "mean",
        "sd",     "ci95_low", "ci95_high", "min",        "max",    "figures",    "models"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(names[i], column) == 0) return true;
    return false;
}

// It notes a lack of memory, so that no cell needs a check of its own.
typedef struct {
    Bytes *out;
    bool failed;
} Pen;

static void put(Pen *pen, const char *text) {
    pen->failed |= !bytes_append(pen->out, text, strlen(text));
}

static void put_json(Pen *pen, json_t *value) { pen->failed |= !json_append_new(pen->out, value); }

// Each of these ends its cell with a comma.
static void put_real(Pen *pen, double value) {
    put(pen, isfinite(value) ? phrase_format("%.15g,", value).text : ",");
}

static void put_text(Pen *pen, const char *text) {
    Bytes *out = pen->out;
    double number = 0;
    if (word_to_number(text, strlen(text), &number)) {  // its minus starts no formula
        put(pen, text);
        put(pen, ",");
    } else if (ARRAY_RESERVE(out, out->count + csv_text_room(text))) {
        char *start = (char *)out->items;
        out->count = (uint32_t)(csv_put_text(start + out->count, text) - start);
    } else {
        pen->failed = true;
    }
}

static void end_line(Pen *pen) {
    if (!pen->failed) pen->out->items[pen->out->count - 1] = '\n';
}

static Status finish(const Pen *pen, Error *err) {
    return pen->failed ? error_no_memory(err) : STATUS_OK;
}

static void put_keys(Pen *pen, const SweepTable *table) {
    put(pen, "setting,");
    for (uint32_t k = 0; k < table->key_count; k++) put_text(pen, table->keys[k]);
    if (table_models(table, 0)) put(pen, "models,");
}

static void put_setting(Pen *pen, const SweepTable *table, uint32_t setting) {
    put_real(pen, setting + 1);
    for (uint32_t k = 0; k < table->key_count; k++) put_text(pen, table_setting(table, setting, k));
    if (table_models(table, setting)) put_text(pen, table_models(table, setting));
}

Status table_write_csv(const SweepTable *table, Bytes *out, Error *err) {
    Pen pen = {.out = out};
    put(&pen, "row,");
    put_keys(&pen, table);
    put(&pen, "seed,status,end,state_hash,");
    for (uint32_t f = 0; f < table->figure_count; f++) put_text(&pen, table->figures[f].name);
    put(&pen, "error\n");
    for (uint32_t i = 0; i < table->row_count; i++) {
        const SweepRow *row = &table->rows[i];
        put_real(&pen, i + 1);
        put_setting(&pen, table, i / table->seed_count);
        put(&pen, phrase_format("%" PRIu64 ",", table_seed(table, i)).text);
        put_text(&pen, row_status_names[row->status]);
        put_text(&pen, row->end);
        put_text(&pen, row->hash);
        for (uint32_t f = 0; f < table->figure_count; f++)
            put_real(&pen, table_values(table, i)[f]);
        put_text(&pen, row->error ? row->error : "");
        end_line(&pen);
    }
    return finish(&pen, err);
}

Status view_write_csv(const SweepView *view, Bytes *out, Error *err) {
    const SweepTable *table = view->table;
    Pen pen = {.out = out};
    put_keys(&pen, table);
    put(&pen, "pending,finished,unfinished,failed,figure,n,mean,sd,ci95_low,ci95_high,min,max\n");
    for (uint32_t s = 0; s < table->setting_count; s++) {
        RowCounts counts = table_count(table, s);
        for (uint32_t f = 0; f < table->figure_count; f++) {
            put_setting(&pen, table, s);
            for (int i = 0; i < ROW_STATUS_COUNT; i++) put_real(&pen, counts.of[i]);
            put_text(&pen, table->figures[f].name);
            Estimate it = view_estimate(view, s, f);
            double cells[] = {it.n, it.mean, it.sd, it.low, it.high, it.least, it.most};
            for (size_t i = 0; i < COUNT_OF(cells); i++) put_real(&pen, cells[i]);
            end_line(&pen);
        }
    }
    return finish(&pen, err);
}

static void set(Pen *pen, json_t *object, const char *name, json_t *value) {
    pen->failed |= json_object_set_new(object, name, value) != 0;
}

static json_t *text_or_null(const char *text) {
    return text && *text ? json_string(text) : json_null();
}

static void set_setting(Pen *pen, json_t *object, const SweepTable *table, uint32_t setting) {
    set(pen, object, "setting", json_integer(setting + 1));
    for (uint32_t k = 0; k < table->key_count; k++) {
        const char *text = table_setting(table, setting, k);
        double number = 0;
        set(pen, object, table->keys[k],
            word_to_number(text, strlen(text), &number) ? figure_json(number) : json_string(text));
    }
    if (table_models(table, setting))
        set(pen, object, "models", text_or_null(table_models(table, setting)));
}

static void put_row(Pen *pen, const SweepTable *table, uint32_t index) {
    const SweepRow *row = &table->rows[index];
    json_t *object = json_object();
    set(pen, object, "row", json_integer(index + 1));
    set_setting(pen, object, table, index / table->seed_count);
    set(pen, object, "seed", json_integer((json_int_t)table_seed(table, index)));
    set(pen, object, "status", json_string(row_status_names[row->status]));
    set(pen, object, "end", text_or_null(row->end));
    set(pen, object, "state_hash", text_or_null(row->hash));
    for (uint32_t f = 0; f < table->figure_count; f++)
        set(pen, object, table->figures[f].name, figure_json(table_values(table, index)[f]));
    set(pen, object, "error", text_or_null(row->error));
    put_json(pen, object);
}

static void put_summary(Pen *pen, const SweepView *view, uint32_t setting) {
    const SweepTable *table = view->table;
    json_t *object = json_object(), *figures = json_object();
    set_setting(pen, object, table, setting);
    RowCounts counts = table_count(table, setting);
    for (int i = 0; i < ROW_STATUS_COUNT; i++)
        set(pen, object, row_status_names[i], json_integer(counts.of[i]));
    for (uint32_t f = 0; f < table->figure_count; f++) {
        Estimate it = view_estimate(view, setting, f);
        set(pen, figures, table->figures[f].name,
            json_pack("{si so so so so so so}", "n", (int)it.n, "mean", figure_json(it.mean), "sd",
                      figure_json(it.sd), "ci95_low", figure_json(it.low), "ci95_high",
                      figure_json(it.high), "min", figure_json(it.least), "max",
                      figure_json(it.most)));
    }
    set(pen, object, "figures", figures);
    put_json(pen, object);
}

Status table_write_rows_file(const SweepTable *table, Bytes *out, Error *err) {
    Pen pen = {.out = out};
    for (uint32_t i = 0; i < table->row_count; i++) {
        put_row(&pen, table, i);
        put(&pen, "\n");
    }
    return finish(&pen, err);
}

// Piece by piece, since a tree of all the rows would be many times the size of their text.
Status view_write_json(const SweepView *view, uint64_t job, bool with_rows, Bytes *out,
                       Error *err) {
    const SweepTable *table = view->table;
    Pen pen = {.out = out};
    json_t *spec = json_copy(table->spec);
    json_object_del(spec, "settings");
    json_object_del(spec, "models");
    put(&pen, "{\"job\":");
    put_json(&pen, job > 0 ? json_integer((json_int_t)job) : json_null());
    put(&pen, ",\"spec\":");
    put_json(&pen, spec);
    put(&pen, ",\"includes_unfinished\":");
    put_json(&pen, json_boolean(view->includes_unfinished));
    for (uint32_t s = 0; s < table->setting_count; s++) {
        put(&pen, s == 0 ? ",\"summary\":[" : ",");
        put_summary(&pen, view, s);
    }
    for (uint32_t i = 0; with_rows && i < table->row_count; i++) {
        put(&pen, i == 0 ? "],\"rows\":[" : ",");
        put_row(&pen, table, i);
    }
    put(&pen, "]}\n");
    return finish(&pen, err);
}
