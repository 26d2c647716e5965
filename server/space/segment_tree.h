// A tree of boxes over segments, which finds those near a line in a time that hardly grows with its
// length. A node has as many children as the widest lanes, and tests them all at once.
#pragma once

#include "base/simd.h"
#include "space/geometry.h"

enum { TREE_FAN = SIMD_MAX_LANES, TREE_MOST_LEVELS = 8, TREE_MOST_FOUND = 32 };

// Up to so many nodes are tried side by side sooner than a root could choose among them.
enum { TREE_MOST_TOPS = 8 };

// Each child is a middle and half a span: of a segment in a leaf, and else of a box's diagonal.
typedef struct {
    float x_m[TREE_FAN], y_m[TREE_FAN], half_x_m[TREE_FAN], half_y_m[TREE_FAN];
} TreeNode;

typedef struct {
    TreeNode *nodes;
    uint32_t levels[TREE_MOST_LEVELS];  // the first node of each, from the leaves up
    uint32_t level_count, top_count;
    uint32_t *items;  // the index of each child of the leaves
    float extent_m;
    SimdLevel simd;
} SegmentTree;

// `box` must hold the segments. False when out of memory.
bool segment_tree_build(SegmentTree *tree, const Segment *segments, uint32_t count, Box box);
void segment_tree_free(SegmentTree *tree);

typedef struct {
    uint32_t count, items[TREE_MOST_FOUND + TREE_FAN];
} TreeFinds;

// Lists every segment that comes within `reach_m` of the line, and a few more. It gives up, and is
// false, where the line passes too much to list.
bool segment_tree_find(const SegmentTree *tree, Segment line, float reach_m, TreeFinds *out);

typedef bool TreeSearch(const SegmentTree *tree, Segment line, float reach_m, TreeFinds *out);
TreeSearch segment_tree_search_x1, segment_tree_search_x8, segment_tree_search_x16;
