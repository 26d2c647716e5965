#include "scenario/yaml/node.h"

#include <string.h>

#include "base/maths.h"
#include "scenario/bounds.h"

enum { BYTES_PER_WEIGHT = 16 };  // so that an alias of a long text is not free

void tree_free(Tree *tree) {
    for (uint32_t i = 0; i < tree->nodes.count; i++) free(tree->nodes.items[i]);
    free(tree->nodes.items);
    *tree = (Tree){0};
}

Status tree_charge(Tree *tree, uint64_t weight, InputPos at, Error *err) {
    tree->weight += weight;
    if (tree->weight <= SCENARIO_MAX_VALUES) return STATUS_OK;
    return error_at(err, at, STATUS_INVALID,
                    "the scenario passes the limit of %d values, with its aliases written out",
                    SCENARIO_MAX_VALUES);
}

// One block holds the node, a copy of its contents and a zero byte.
static Node *tree_allocate(Tree *tree, const void *contents, size_t size) {
    Node *node = calloc(1, sizeof(Node) + size + 1);
    if (!node || !ARRAY_PUSH(&tree->nodes, node)) {
        free(node);
        return NULL;
    }
    if (size > 0) memcpy(node + 1, contents, size);
    return node;
}

Status tree_add_scalar(Tree *tree, InputPos at, const char *text, size_t size, bool plain,
                       const Node **out, Error *err) {
    Node *node = tree_allocate(tree, text, size);
    if (!node) return error_no_memory(err);
    *node = (Node){.at = at, .text = (char *)(node + 1), .weight = 1 + size / BYTES_PER_WEIGHT};
    node->is_null = plain && (strcasecmp(node->text, "null") == 0 || strcmp(node->text, "~") == 0);
    *out = node;
    return tree_charge(tree, node->weight, at, err);
}

Status tree_add_collection(Tree *tree, InputPos at, NodeKind kind, const Entry *entries,
                           uint32_t count, const Node **out, Error *err) {
    Node *node = tree_allocate(tree, entries, count * sizeof *entries);
    if (!node) return error_no_memory(err);
    uint64_t weight = 1;
    for (uint32_t i = 0; i < count; i++)
        weight += entries[i].value->weight + (entries[i].key ? entries[i].key->weight : 0);
    *node = (Node){.at = at,
                   .text = "",
                   .entries = (Entry *)(node + 1),
                   .count = count,
                   .weight = MIN(weight, UINT32_MAX),
                   .kind = kind};
    *out = node;
    return tree_charge(tree, 1, at, err);
}

const Node *node_get(const Node *map, const char *key) {
    for (uint32_t i = 0; map->kind == NODE_MAP && i < map->count; i++) {
        const Entry *entry = &map->entries[i];
        if (strcmp(entry->key->text, key) == 0) return entry->value->is_null ? NULL : entry->value;
    }
    return NULL;
}

Phrase node_item_name(const Node *list, uint32_t index) {
    const Node *name = node_get(list->entries[index].value, "name");
    bool is_named = name && name->text[0] && strlen(name->text) <= SCENARIO_MAX_NAME_BYTES;
    return is_named ? phrase_format("%s", name->text) : phrase_format("%u", index + 1);
}

Phrase node_describe(const Node *node) {
    if (node->kind == NODE_MAP) return (Phrase){"a map"};
    if (node->kind == NODE_LIST) return phrase_format("a list of %u", node->count);
    return node->text[0] ? phrase_format("\"%s\"", phrase_excerpt(node->text).text)
                         : (Phrase){"empty"};
}

InputPos node_later(const Node *a, const Node *b) {
    if (!a || !b) return a ? a->at : b->at;
    bool a_is_later = a->at.line == 0 || (b->at.line != 0 && a->at.line > b->at.line);
    return a_is_later ? a->at : b->at;
}

static const char *step_over(const char *source, InputPos *at) {
    bool ends_line = *source == '\n' || (*source == '\r' && source[1] != '\n');
    at->line += ends_line;
    at->column = ends_line ? 1 : at->column + 1;
    do source++;
    while ((*source & 0xc0) == 0x80);
    return source;
}

// Folding and quotes change only the white space and add marks, so the scalar's other characters
// are found in order in the source.
InputPos node_position_within(const Node *scalar, size_t offset, const char *source) {
    InputPos start = scalar->at, at = {start.file, 1, 1};
    if (start.line == 0) return start;
    while (*source && (at.line < start.line || at.column < start.column))
        source = step_over(source, &at);
    for (size_t i = 0; i <= offset && scalar->text[i]; i++) {
        char wanted = scalar->text[i];
        if (strchr(" \t\r\n", wanted) || (wanted & 0xc0) == 0x80) continue;
        while (*source && *source != wanted) source = step_over(source, &at);
        if (!*source) break;
        if (i == offset) return at;
        source = step_over(source, &at);
    }
    return start;
}
