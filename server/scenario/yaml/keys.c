#include "scenario/yaml/keys.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/maths.h"
#include "scenario/bounds.h"

static const char *field_title(const Field *field) {
    return field->path[0] ? field->path : field->title ? field->title : "the scenario";
}

Field field_child(const Field *parent, const char *name, const Node *node, Phrase *path) {
    int size = snprintf(path->text, sizeof path->text, "%s%s%s", parent->path,
                        parent->path[0] ? "." : "", phrase_excerpt(name).text);
    if (size >= (int)sizeof path->text) *path = phrase_excerpt(name);
    return (Field){node, path->text, parent->key, parent->loader, .parent = parent->node};
}

Field field_item(const Field *parent, uint32_t index, Phrase *path) {
    const Entry *entry = &parent->node->entries[index];
    return field_child(parent,
                       entry->key ? entry->key->text : node_item_name(parent->node, index).text,
                       entry->value, path);
}

uint32_t field_listed_count(const Field *field) {
    return field->node->kind == NODE_LIST ? field->node->count : 1;
}

Field field_listed(const Field *field, uint32_t index, Phrase *path) {
    return field->node->kind == NODE_LIST ? field_item(field, index, path) : *field;
}

void field_explain(const Field *field, const char *needed, Error *err) {
    error_format(err, field->node->at, "%s is %s; need %s", field_title(field),
                 node_describe(field->node).text, needed);
}

static Status check_known(const Field *map, const Node *typed, const Key *keys, size_t count,
                          Error *err) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(keys[i].name, typed->text) == 0) return STATUS_OK;
    Choices choices = choices_for(typed->text);
    for (size_t i = 0; i < count; i++) choices_offer(&choices, keys[i].name);
    return node_refuse(typed, err, "unknown key %s in %s; %s", node_describe(typed).text,
                       field_title(map),
                       strchr(typed->text, ':') ? "a colon needs a space after it"
                                                : choices_advice(&choices).text);
}

Status keys_read(const Field *map, const Key *keys, size_t count, void *target, Error *err) {
    const Node *node = map->node;
    if (node->kind != NODE_MAP && !node_is_blank(node)) {
        Choices choices = choices_for("");
        for (size_t i = 0; i < count; i++) choices_offer(&choices, keys[i].name);
        return node_refuse(node, err, "%s is %s; need `key: value` pairs, with keys from %s",
                           field_title(map), node_describe(node).text, choices.list);
    }
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++)
        status = check_known(map, node->entries[i].key, keys, count, err);
    for (const Key *key = keys; key < keys + count && status == STATUS_OK; key++) {
        Phrase path;
        Field field = field_child(map, key->name, node_get(node, key->name), &path);
        field.key = key;
        if (field.node)
            status = key->read(&field, (char *)target + key->offset, err);
        else if (key->required)
            status = node_refuse(node, err, "%s lacks the key %s, which is required",
                                 field_title(map), key->name);
    }
    return status;
}

Status keys_pick(const Field *map, const Key *keys, size_t count, uint32_t *out, Error *err) {
    *out = (uint32_t)count;
    for (uint32_t i = 0; i < count; i++) {
        const Node *node = node_get(map->node, keys[i].name);
        if (node && *out < count)
            return nodes_refuse(node_get(map->node, keys[*out].name), node, err,
                                "%s has both %s and %s; need one of them, or an item for each",
                                map->path, keys[*out].name, keys[i].name);
        if (node) *out = i;
    }
    return STATUS_OK;
}

Status keys_check_rules(const Field *map, const KeyRule *rules, size_t count, Error *err) {
    for (const KeyRule *rule = rules; rule < rules + count; rule++) {
        const Node *node = node_get(map->node, rule->key);
        if (node && !rule->fits)
            return node_refuse(node, err, "%s has the key `%s`, which goes only with %s", map->path,
                               rule->key, rule->goes_with);
    }
    return STATUS_OK;
}

Status read_nothing(const Field *field, void *out, Error *err) {
    (void)field, (void)out, (void)err;
    return STATUS_OK;
}

bool node_is_word(const Node *node, const char *word) { return strcasecmp(node->text, word) == 0; }

bool node_to_number(const Node *node, double *out) {
    return word_to_number(node->text, strlen(node->text), out) && isfinite(*out);
}

bool node_to_point(const Node *node, Point *out) {
    return node->kind == NODE_LIST && node->count == 2 &&
           node_to_number(node->entries[0].value, &out->x_m) &&
           node_to_number(node->entries[1].value, &out->y_m);
}

Status read_any_point(const Field *field, void *out, Error *err) {
    return node_to_point(field->node, out) ? STATUS_OK
                                           : field_refuse(field, "two numbers, [x, y]", err);
}

static bool range_holds(Range range, double number) {
    if (range.whole) return number == floor(number) && number >= range.min && number <= range.max;
    // Others are compared as floats, since a model's limits are floats and 0.1f is more than 0.1.
    if (fabs(number) > FLT_MAX) return false;
    float value = (float)number, min = (float)range.min;
    return (range.above_min ? value > min : value >= min) && value <= (float)range.max;
}

static Status read_number(const Field *field, Range range, double *out, Error *err) {
    double number;
    if (node_to_number(field->node, &number) && range_holds(range, number)) {
        *out = number;
        return STATUS_OK;
    }
    char needed[160];
    snprintf(needed, sizeof needed, "a %snumber %s %.7g %s %.7g%s%s%s", range.whole ? "whole " : "",
             range.above_min ? "above" : "from", range.min, range.above_min ? "and up to" : "to",
             range.max, range.unit ? " " : "", range.unit ? range.unit : "",
             strchr(field->node->text, ',') ? ", written without a comma" : "");
    return field_refuse(field, needed, err);
}

Status read_double(const Field *field, void *out, Error *err) {
    return read_number(field, field->key->range, out, err);
}

Status read_float(const Field *field, void *out, Error *err) {
    double number;
    Status status = read_double(field, &number, err);
    if (status == STATUS_OK) *(float *)out = (float)number;
    return status;
}

Status read_uint32(const Field *field, void *out, Error *err) {
    Range range = field->key->range;
    range.whole = true;
    double number;
    Status status = read_number(field, range, &number, err);
    if (status == STATUS_OK) *(uint32_t *)out = (uint32_t)number;
    return status;
}

Status read_uint64(const Field *field, void *out, Error *err) {
    const char *text = field->node->text;
    char *end;
    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end || errno)
        return field_refuse(field, "a whole number from 0 to 18446744073709551615", err);
    *(uint64_t *)out = number;
    return STATUS_OK;
}

Status read_bool(const Field *field, void *out, Error *err) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(field->node->text, words[i]) != 0) continue;
        *(bool *)out = i % 2;
        return STATUS_OK;
    }
    return field_refuse(field, "true or false", err);
}

Status read_flag(const Field *field, void *out, Error *err) {
    bool flag = false;
    Status status = read_bool(field, &flag, err);
    *(uint32_t *)out = flag;
    return status;
}

Status read_chance(const Field *field, void *out, Error *err) {
    bool is_certain = false;
    double chance = 0;
    if (!node_to_number(field->node, &chance))
        chance = read_bool(field, &is_certain, err) == STATUS_OK ? (double)is_certain : NAN;
    if (!(chance >= 0 && chance <= 1))
        return field_refuse(field, "a chance from 0 to 1, as 0.25 is for 25 %", err);
    *(float *)out = (float)chance;
    return STATUS_OK;
}

Status read_degrees(const Field *field, void *out, Error *err) {
    Status status = read_float(field, out, err);
    *(float *)out *= PI_F / 180;
    return status;
}

Status read_word(const Field *field, const char *const *words, uint32_t count, uint32_t *out,
                 Error *err) {
    Choices choices = choices_for(field->node->text);
    for (uint32_t i = 0; i < count; i++) {
        if (!words[i]) continue;
        choices_offer(&choices, words[i]);
        if (strcasecmp(words[i], field->node->text) != 0) continue;
        *out = i;
        return STATUS_OK;
    }
    return node_refuse(field->node, err, "%s is %s; %s", field->path,
                       node_describe(field->node).text, choices_advice(&choices).text);
}

Status read_text(const Field *field, void *out, Error *err) {
    if (field->node->kind != NODE_SCALAR) return field_refuse(field, "text", err);
    const char *text = field->node->text;
    size_t size = strlen(text);
    while (size > 0 && text[size - 1] == '\n') size--;  // as a block of text ends
    char *copy = strndup(text, size);
    if (!copy) return error_no_memory(err);
    free(*(char **)out);
    *(char **)out = copy;
    return STATUS_OK;
}

Status check_name(const Field *field, Error *err) {
    const char *text = field->node->text;
    bool fit = text[0] && strlen(text) <= SCENARIO_MAX_NAME_BYTES;
    for (const char *c = text; fit && *c; c++) fit = !iscntrl((unsigned char)*c);
    if (fit) return STATUS_OK;
    char needed[64];
    snprintf(needed, sizeof needed, "a name on one line, of 1 to %d bytes",
             SCENARIO_MAX_NAME_BYTES);
    return field_refuse(field, needed, err);
}

Status read_name(const Field *field, void *out, Error *err) {
    Status status = check_name(field, err);
    return status == STATUS_OK ? read_text(field, out, err) : status;
}
