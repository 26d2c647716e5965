// Finds which of many boxes meet another, whatever their sizes.
#pragma once

#include "base/memory.h"
#include "space/geometry.h"

typedef struct {
    Box own;
    uint32_t number;
    Box all;  // round its own, and those of the nodes below it
} BoxNode;

// Push a node for each box, and then arrange it. The middle node of each range is above the rest.
typedef ARRAY(BoxNode) BoxTree;

typedef ARRAY(uint32_t) BoxNumbers;

void box_tree_arrange(BoxTree *tree);

// Replaces `out` by the numbers, in rising order. False when out of memory.
bool box_tree_find(const BoxTree *tree, Box box, BoxNumbers *out);
