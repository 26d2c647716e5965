// YAML as a tree. A node never changes once it is made, so aliases share it, and an override copies
// only the path down to what it replaces.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "base/memory.h"
#include "scenario/words.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;

typedef struct {
    const Node *key;  // a scalar in a map, NULL in a list
    const Node *value;
} Entry;

typedef ARRAY(Entry) Entries;

struct Node {
    InputPos at;       // in an override, that argument and no line
    const char *text;  // "" for a list or a map
    const Entry *entries;
    uint32_t count;
    uint32_t weight;  // what it counts towards SCENARIO_MAX_VALUES, with all that it holds
    NodeKind kind;
    bool is_null;  // written as null or ~
};

// Owns nodes. All zeros is an empty one.
typedef struct {
    ARRAY(Node *) nodes;
    uint64_t weight;
} Tree;

void tree_free(Tree *tree);

// Counts towards the limit on values, and refuses once that is passed.
Status tree_charge(Tree *tree, uint64_t weight, InputPos at, Error *err);

// Both copy what they are given. A scalar in quotes is not `plain`, and is never null.
Status tree_add_scalar(Tree *tree, InputPos at, const char *text, size_t size, bool plain,
                       const Node **out, Error *err);
Status tree_add_collection(Tree *tree, InputPos at, NodeKind kind, const Entry *entries,
                           uint32_t count, const Node **out, Error *err);

// True of a key with nothing after its colon.
static inline bool node_is_blank(const Node *node) {
    return node->kind == NODE_SCALAR && !node->text[0];
}

// The value under `key`. NULL if there is none, if it is null, or if `map` is no map.
const Node *node_get(const Node *map, const char *key);

// What an item of a list goes by: its `name`, or else its number from 1.
Phrase node_item_name(const Node *list, uint32_t index);

// What the user wrote, to follow "is": `"fast"`, `a list` or `empty`.
Phrase node_describe(const Node *node);

// Of two values that contradict each other, where the last written is. One may be NULL.
InputPos node_later(const Node *a, const Node *b);

// Where the byte at `offset` of a scalar stands in `source`, the YAML that it was read from.
InputPos node_position_within(const Node *scalar, size_t offset, const char *source);

#define node_refuse(node, err, ...) error_at(err, (node)->at, STATUS_INVALID, __VA_ARGS__)
#define nodes_refuse(a, b, err, ...) error_at(err, node_later(a, b), STATUS_INVALID, __VA_ARGS__)
#define node_refuse_near(node, place, err, ...) error_near(err, (node)->at, place, __VA_ARGS__)
