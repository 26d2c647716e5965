#include "host/sweep/file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "data/input.h"
#include "host/sweep/row.h"
#include "scenario/yaml/keys.h"
#include "scenario/yaml/parse.h"

static bool put(Bytes *out, const char *text) { return bytes_append(out, text, strlen(text)); }

static bool needs_quotes(const char *text) {
    size_t size = strlen(text);
    for (size_t i = 0; i < size; i++)
        if (!isalnum((unsigned char)text[i]) && text[i] != '_' && text[i] != '.' &&
            !(strchr("+-:/", text[i]) && i + 1 < size))
            return true;
    return size == 0 || strcasecmp(text, "null") == 0;
}

// As YAML on one line, which is how the command line has it.
static bool put_node(Bytes *out, const Node *node) {
    if (node->is_null) return put(out, "null");
    if (node->kind == NODE_SCALAR)
        return needs_quotes(node->text) ? json_append_new(out, json_string(node->text))
                                        : put(out, node->text);
    bool ok = put(out, node->kind == NODE_MAP ? "{" : "[");
    for (uint32_t i = 0; ok && i < node->count; i++) {
        const Entry *entry = &node->entries[i];
        ok = put(out, i > 0 ? ", " : "") &&
             (!entry->key || (put_node(out, entry->key) && put(out, ": "))) &&
             put_node(out, entry->value);
    }
    return ok && put(out, node->kind == NODE_MAP ? "}" : "]");
}

static bool put_label(Bytes *out, const Entry *entry) {
    return !entry->key || (put(out, entry->key->text) && put(out, "="));
}

static bool put_as_typed(Bytes *out, const Node *node) {
    return node->kind == NODE_SCALAR ? put(out, node->text) : put_node(out, node);
}

static Status keep(Strings *list, Bytes *text, bool is_whole, Error *err) {
    bool kept = is_whole && bytes_append(text, "", 1) &&
                strings_add(list, (const char *)text->items, text->count);
    free(text->items);
    return kept ? STATUS_OK : error_no_memory(err);
}

static Status read_set(const Field *field, void *out, Error *err) {
    const Node *map = field->node;
    if (map->kind != NODE_MAP) return field_refuse(field, "`KEY: VALUE` pairs", err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < map->count; i++) {
        Bytes text = {0};
        bool ok = put_label(&text, &map->entries[i]) && put_node(&text, map->entries[i].value);
        status = keep(out, &text, ok, err);
    }
    return status;
}

static bool put_value_label(Bytes *out, const Entry *entry) {
    if (!entry->key || !strpbrk(entry->key->text, "=,:\"'()[]{}")) return put_label(out, entry);
    return json_append_new(out, json_string(entry->key->text)) && put(out, "=");
}

static bool put_values(Bytes *out, const Node *node) {
    if (node->kind == NODE_SCALAR) return put(out, node->text);
    bool ok = true;
    for (uint32_t i = 0; ok && i < node->count; i++)
        ok = put(out, i > 0 ? "," : "") && put_value_label(out, &node->entries[i]) &&
             put_node(out, node->entries[i].value);
    return ok;
}

// A map is of labels and their values, so one that was meant as something else would mislead.
static Status check_labels(const Node *values, Error *err) {
    for (uint32_t i = 0; values->kind == NODE_MAP && i < values->count; i++) {
        const Node *label = values->entries[i].key;
        if (strcmp(label->text, "from") == 0 || strcmp(label->text, "mean") == 0)
            return node_refuse(label, err,
                               "a map here gives each value a label; write a range as "
                               "FROM:TO:STEP, and put values that are maps in a list");
        if (!*label->text) return node_refuse(label, err, "a label is empty; need a word or more");
    }
    return STATUS_OK;
}

static Status add_vary(Strings *list, const Entry *entry, Error *err) {
    Status status = check_labels(entry->value, err);
    if (status != STATUS_OK) return status;
    Bytes text = {0};
    status = keep(list, &text, put_label(&text, entry) && put_values(&text, entry->value), err);
    if (status != STATUS_OK) return status;
    SweepAxis axis = {0};
    status = axis_read(list->items[list->count - 1], &axis, err);
    axis_free(&axis);
    return status == STATUS_OK ? status : error_at(err, entry->key->at, status, "%s", err->message);
}

static Status read_vary(const Field *field, void *out, Error *err) {
    if (field->node->kind != NODE_MAP) return field_refuse(field, "`KEY: VALUES` pairs", err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < field->node->count; i++)
        status = add_vary(out, &field->node->entries[i], err);
    return status;
}

// One text or several, or a map from labels to them. A list of numbers is one place.
static Status read_texts(const Field *field, void *out, Error *err) {
    const Node *node = field->node;
    double number = 0;
    bool is_one = node->kind == NODE_SCALAR || (node->kind == NODE_LIST && node->count > 0 &&
                                                node_to_number(node->entries[0].value, &number));
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < (is_one ? 1 : node->count); i++) {
        Entry entry = is_one ? (Entry){.value = node} : node->entries[i];
        Bytes text = {0};
        status =
            keep(out, &text, put_label(&text, &entry) && put_as_typed(&text, entry.value), err);
    }
    return status;
}

static Status read_seed(const Field *field, void *out, Error *err) {
    Status status = read_uint64(field, out, err);
    if (status != STATUS_OK || *(uint64_t *)out <= INT64_MAX) return status;
    return field_refuse(field, "a whole number below 2^63", err);
}

static Status read_cutoff(const Field *field, void *out, Error *err) {
    if (!node_is_word(field->node, "none")) return read_double(field, out, err);
    *(double *)out = INFINITY;
    return STATUS_OK;
}

#define AT(member) .offset = offsetof(SweepFile, member)
#define ANY_NUMBER .range = {.min = -1e9, .max = 1e9}

static const Key sweep_keys[] = {
    {"scenario", read_text, AT(scenario), .required = true},
    {"set", read_set, AT(set)},
    {"vary", read_vary, AT(vary)},
    {"seeds", read_uint32, AT(def.seeds), .range = {1, SWEEP_MOST_RUNS, .whole = true}},
    {"seed", read_seed, AT(def.first_seed)},
    {"sample", read_uint32, AT(def.sample), .range = {1, SWEEP_MOST_SETTINGS, .whole = true}},
    {"sampling", read_text, AT(sampling)},
    {"sample_seed", read_seed, AT(def.sample_seed)},
    {"measure", read_texts, AT(measures)},
    {"area", read_texts, AT(areas)},
    {"line", read_texts, AT(lines)},
    {"population", read_texts, AT(populations)},
    {"level", read_text, AT(level)},
    {"scale", read_text, AT(scale)},
    {"align", read_bool, AT(def.query.aligns)},
    {"from", read_double, AT(def.query.from_s), ANY_NUMBER},
    {"to", read_double, AT(def.query.to_s), ANY_NUMBER},
    {"window", read_double, AT(def.query.window_s), ANY_NUMBER},
    {"interval", read_double, AT(def.query.interval_s), ANY_NUMBER},
    {"cutoff", read_cutoff, AT(def.query.cutoff_m), ANY_NUMBER},
    {"cell", read_double, AT(def.query.cell_m), ANY_NUMBER},
};

// A path counts from the sweep's own folder. A name with no such file there stays a name.
static Status locate_scenario(const char *path, SweepFile *file, Error *err) {
    char *beside = NULL;
    if (*file->scenario == '/') return STATUS_OK;
    if (asprintf(&beside, "%.*s%s", (int)(basename(path) - path), path, file->scenario) < 0)
        return error_no_memory(err);
    if (strpbrk(file->scenario, "./") || access(beside, F_OK) == 0)
        SWAP(char *, file->scenario, beside);
    free(beside);
    return STATUS_OK;
}

static Status read_root(const char *path, const Node *root, SweepFile *file, Error *err) {
    Status status = keys_read(&(Field){.node = root, .path = "sweep"}, sweep_keys,
                              COUNT_OF(sweep_keys), file, err);
    SweepDef *def = &file->def;
    def->has_first_seed = node_get(root, "seed") != NULL;
    def->set = strings_view(file->set);
    def->vary = strings_view(file->vary);
    def->sampling = file->sampling;
    def->query.measures = strings_view(file->measures);
    def->query.areas = strings_view(file->areas);
    def->query.lines = strings_view(file->lines);
    def->query.populations = strings_view(file->populations);
    def->query.level = file->level;
    def->query.scale = file->scale;
    return status == STATUS_OK ? locate_scenario(path, file, err) : status;
}

Status sweep_file_read(const char *path, SweepFile *out, Error *err) {
    out->def = sweep_def_default();
    Input input = {0};
    Tree tree = {0};
    const Node *root = NULL;
    Status status = STATUS_OK;
    if (input_read_file(path, SCENARIO_MAX_MEGABYTES, &input, err) == STATUS_OK)
        status = parse_yaml(&tree, input.text, (InputPos){.file = path, .line = 1}, &root, err);
    if (status == STATUS_OK && root && (node_get(root, "scenario") || node_get(root, "vary")))
        status = read_root(path, root, out, err);
    else if (status == STATUS_OK && !(out->scenario = strdup(path)))
        status = error_no_memory(err);
    tree_free(&tree);
    free(input.text);
    return status;
}

void sweep_file_free(SweepFile *file) {
    Strings *lists[] = {&file->set,   &file->vary,  &file->measures,
                        &file->areas, &file->lines, &file->populations};
    for (size_t i = 0; i < COUNT_OF(lists); i++) strings_free(lists[i]);
    free(file->scenario);
    free(file->sampling);
    free(file->level);
    free(file->scale);
}
