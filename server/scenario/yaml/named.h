// Things with names: the lists and maps that define them, and the names that refer to them.
#pragma once

#include "scenario/words.h"
#include "scenario/yaml/keys.h"

typedef struct {
    const char *noun;
    uint32_t most;
    size_t item_size;
    Status (*read)(const Field *item, const char *name, void *out, Error *err);
} NamedList;

// Both read each item with `read`, and skip null ones. They allocate `*items`, and count an item
// before it is read. An item of a list goes by its `name` or its number, and no two by the same.
Status read_named_list(const Field *field, NamedList list, void *items_pointer, uint32_t *count,
                       Error *err);
Status read_named_map(const Field *field, NamedList list, void *items_pointer, uint32_t *count,
                      Error *err);

// Makes a long list quick to search, as long as the list only grows. All zeros is an empty one.
typedef struct {
    Dictionary by_name;
    const char *items;  // where they were when it took them in
    uint32_t count;     // of the items that it has taken in
} NameIndex;

// The `name` of each of an array of structures. One that is NULL is no name.
typedef struct {
    const char *items;
    size_t stride;
    uint32_t count;
    const char *noun;
    const char *also[2];  // words that the caller has tried, to be suggested too
    NameIndex *index;     // or NULL
} Names;

// For structures whose first member is their name.
#define NAMES_OF(array, length, what)        \
    ((Names){.items = (const char *)(array), \
             .stride = sizeof *(array),      \
             .count = (length),              \
             .noun = (what)})

static inline Names names_indexed(Names names, NameIndex *index) {
    names.index = index;
    return names;
}

uint32_t names_find(Names names, const char *name);  // its index, or the count
void names_offer(Names names, Choices *choices);

// One of the names, to its index.
Status read_reference(const Field *field, Names names, uint32_t *out, Error *err);
