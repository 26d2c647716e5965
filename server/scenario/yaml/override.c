#include "scenario/yaml/override.h"

#include <stdio.h>
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/yaml/parse.h"

typedef struct {
    Tree *tree;
    InputPos at;
    const char *key;  // the whole dotted path
    const Node *value;
} Change;

// The part of a path that picks children of one node.
typedef struct {
    const char *name;
    size_t size;
    uint32_t first, end;  // the entries that it picks; none if it names a new one
} Step;

static bool starts_with_name(const char *path, const char *name) {
    size_t size = strlen(name);
    return size > 0 && strncmp(path, name, size) == 0 && (path[size] == '.' || !path[size]);
}

// A name may have dots of its own, so the longest one that fits wins. An item that has a name goes
// by its number too, unless that is another's name.
static Step find_step(const Node *node, const char *path) {
    Step step = {.name = path, .size = strcspn(path, ".")};
    if (starts_with_name(path, "*")) step.end = node->count;
    if (node->kind == NODE_LIST && step.size == strspn(path, "0123456789")) {
        unsigned long number = strtoul(path, NULL, 10);
        if (number >= 1 && number <= node->count)
            step = (Step){path, step.size, number - 1, number};
    }
    for (uint32_t i = 0; i < node->count; i++) {
        Phrase item = node->kind == NODE_LIST ? node_item_name(node, i) : (Phrase){""};
        const char *name = node->kind == NODE_LIST ? item.text : node->entries[i].key->text;
        if (starts_with_name(path, name) && strlen(name) >= step.size)
            step = (Step){path, strlen(name), i, i + 1};
    }
    return step;
}

static Status refuse_item(const Change *change, const Node *list, const Node *typed,
                          const char *path, Error *err) {
    Choices choices = choices_for(typed->text);
    for (uint32_t i = 0; i < list->count; i++) {
        const Node *name = node_get(list->entries[i].value, "name");
        if (name) choices_offer(&choices, name->text);
    }
    return error_at(
        err, change->at, STATUS_INVALID, "%.*s has no item named %s; %s",
        (int)(path - change->key - 1), change->key, node_describe(typed).text,
        choices.list[0] ? choices_advice(&choices).text : "its items go by number, and + adds one");
}

// `node` is NULL where the path leads beyond what is written.
static Status replace(const Change *change, const Node *node, const char *path, int depth,
                      const Node **out, Error *err);

static Status replace_child(const Change *change, Step step, int depth, Entry *entry, Error *err) {
    if (step.name[step.size] == '.')
        return replace(change, entry->value, step.name + step.size + 1, depth + 1, &entry->value,
                       err);
    // An item that is replaced as a whole keeps the name that it was found by.
    Change naming = *change;
    naming.value = entry->key || !entry->value ? NULL : node_get(entry->value, "name");
    entry->value = change->value;
    if (!naming.value || entry->value->kind != NODE_MAP || node_get(entry->value, "name"))
        return STATUS_OK;
    return replace(&naming, entry->value, "name", depth, &entry->value, err);
}

static Status edit_entries(const Change *change, const Node *node, Step step, int depth,
                           Entries *entries, Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = step.first; i < step.end && status == STATUS_OK; i++)
        if (!entries->items[i].value->is_null || !starts_with_name(step.name, "*"))
            status = replace_child(change, step, depth, &entries->items[i], err);
    if (step.first < step.end) return status;

    Entry added = {0};
    if (node->kind != NODE_LIST || !starts_with_name(step.name, "+")) {
        status =
            tree_add_scalar(change->tree, change->at, step.name, step.size, false, &added.key, err);
        if (status != STATUS_OK) return status;
        if (node->kind == NODE_LIST) return refuse_item(change, node, added.key, step.name, err);
    }
    status = replace_child(change, step, depth, &added, err);
    if (status == STATUS_OK && !ARRAY_PUSH(entries, added)) return error_no_memory(err);
    return status;
}

static Status replace(const Change *change, const Node *node, const char *path, int depth,
                      const Node **out, Error *err) {
    const Node empty = {.at = change->at,
                        .kind = starts_with_name(path, "+") ? NODE_LIST : NODE_MAP};
    if (!node || node->is_null || node_is_blank(node)) node = &empty;
    if (node->kind == NODE_SCALAR)
        return error_at(err, change->at, STATUS_INVALID,
                        "%.*s is %s, which has no keys; set it as a whole",
                        (int)(path - change->key - 1), change->key, node_describe(node).text);
    Step step = find_step(node, path);
    if (step.size == 0 || depth >= SCENARIO_MAX_DEPTH)
        return error_at(err, change->at, STATUS_INVALID,
                        "the key is no dotted path; need one like populations.crowd.count");

    Entries entries = {0};
    if (!ARRAY_RESERVE(&entries, (size_t)node->count + 1)) return error_no_memory(err);
    for (; entries.count < node->count; entries.count++)
        entries.items[entries.count] = node->entries[entries.count];
    Status status = tree_charge(change->tree, node->count, change->at, err);
    if (status == STATUS_OK) status = edit_entries(change, node, step, depth, &entries, err);
    if (status == STATUS_OK)
        status = tree_add_collection(change->tree, node->at, node->kind, entries.items,
                                     entries.count, out, err);
    free(entries.items);
    return status;
}

Status override_apply(Tree *tree, const char *argument, const Node **root, Error *err) {
    char name[sizeof(Phrase) + sizeof "--set "];
    int size = snprintf(name, sizeof name, "--set %s", phrase_excerpt(argument).text);
    const Node *label = NULL, *key = NULL;
    Status status = tree_add_scalar(tree, (*root)->at, name, size, false, &label, err);
    if (status != STATUS_OK) return status;

    Change change = {.tree = tree, .at.file = label->text};
    const char *equals = strchr(argument, '=');
    if (!text_is_utf8(argument, strlen(argument)))
        return error_at(err, change.at, STATUS_INVALID, "this is not UTF-8");
    if (!equals) return error_at(err, change.at, STATUS_INVALID, "need KEY=VALUE, as in seed=7");
    status = tree_add_scalar(tree, change.at, argument, equals - argument, false, &key, err);
    if (status == STATUS_OK) status = parse_yaml(tree, equals + 1, change.at, &change.value, err);
    if (status != STATUS_OK) return status;
    if (!change.value)
        return error_at(err, change.at, STATUS_INVALID,
                        "the value is missing; to take a key away, set it to null");
    change.key = key->text;
    return replace(&change, *root, change.key, 0, root, err);
}
