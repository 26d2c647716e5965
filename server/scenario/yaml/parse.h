// Reads YAML into a tree, within the limits of bounds.h.
#pragma once

#include "scenario/yaml/node.h"

// `start` names the text, which must be UTF-8, and has line 1, or 0 if its lines are not to be
// counted. The nodes borrow that name. `*out` is NULL for a text without a value.
Status parse_yaml(Tree *tree, const char *text, InputPos start, const Node **out, Error *err);
