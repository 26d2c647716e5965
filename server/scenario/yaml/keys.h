// Maps are read by tables. One row gives a key its parsing, its range and its place among the
// suggestions for a misspelt one.
#pragma once

#include "scenario/yaml/node.h"

typedef struct Loader Loader;
typedef struct Key Key;

// A value, and what its reader may need to know about it.
typedef struct {
    const Node *node;
    const char *path;  // as --set spells it: populations.crowd.speed
    const Key *key;
    Loader *loader;
    const Node *parent;  // the map or list that holds it
    const char *title;   // of the top of a file that is no scenario
} Field;

typedef struct {
    double min, max;
    const char *unit;  // or NULL
    bool above_min;    // the minimum itself is refused
    bool whole;
} Range;

struct Key {
    const char *name;
    Status (*read)(const Field *field, void *out, Error *err);
    size_t offset;  // of `out` in the table's target
    Range range;    // for a number
    bool required;
};

// Reads a map into `target` in the order of the table, so a key may rely on those above it. A key
// that is absent or null leaves the target as it was.
Status keys_read(const Field *map, const Key *keys, size_t count, void *target, Error *err);

// A field within another. `path` is the room for its path.
Field field_child(const Field *parent, const char *name, const Node *node, Phrase *path);

// An item of a list, or the value of an entry of a map.
Field field_item(const Field *parent, uint32_t index, Phrase *path);

// Where a single item may stand in the place of a list: how many there are, and one of them.
uint32_t field_listed_count(const Field *field);
Field field_listed(const Field *field, uint32_t index, Phrase *path);

// For a map whose kind is told by which one of some keys it has. Gives that key's index, or `count`
// if it has none of them, and refuses two.
Status keys_pick(const Field *map, const Key *keys, size_t count, uint32_t *out, Error *err);

// A key that a map may have only along with something else.
typedef struct {
    const char *key;
    const char *goes_with;
    bool fits;  // the map has that
} KeyRule;

Status keys_check_rules(const Field *map, const KeyRule *rules, size_t count, Error *err);

// Refuses as "PATH is WHAT IT IS; need NEEDED".
void field_explain(const Field *field, const char *needed, Error *err);
#define field_refuse(field, needed, err) (field_explain(field, needed, err), STATUS_INVALID)

// Readers for the rows, named after what `out` points to. Numbers keep to the key's range.
Status read_double(const Field *field, void *out, Error *err);
Status read_float(const Field *field, void *out, Error *err);
Status read_uint32(const Field *field, void *out, Error *err);
Status read_uint64(const Field *field, void *out, Error *err);  // any; it has no range
Status read_bool(const Field *field, void *out, Error *err);
Status read_text(const Field *field, void *out, Error *err);  // replaces a char * from malloc()
Status read_name(const Field *field, void *out, Error *err);  // likewise, after check_name()

Status read_flag(const Field *field, void *out, Error *err);     // to a uint32_t of 0 or 1
Status read_chance(const Field *field, void *out, Error *err);   // or true or false, to a float
Status read_degrees(const Field *field, void *out, Error *err);  // to a float in radians

// [x, y], to a Point. It may be far from the plan, as an origin in the coordinates of a map is.
Status read_any_point(const Field *field, void *out, Error *err);

// One of some words, to its index. NULL words are skipped.
Status read_word(const Field *field, const char *const *words, uint32_t count, uint32_t *out,
                 Error *err);

// For a key that is only to be known here, and is read later.
Status read_nothing(const Field *field, void *out, Error *err);

Status check_name(const Field *field, Error *err);  // a name is one short line

bool node_is_word(const Node *node, const char *word);
bool node_to_number(const Node *node, double *out);  // true if it is a finite one
bool node_to_point(const Node *node, Point *out);    // true if it is [x, y]
