#include "space/segment_tree.h"

#include "base/lanes_maths.h"

// Of the largest coordinate: more than all rounding here and in an exact test can add up to. A body
// that rounds a corner is only a tolerance clear of it, so a fixed margin would list every corner.
static const float ROUNDING = 2e-6f;

// The line, widened by its reach.
typedef struct {
    Wide2 middle_m, reach_m;  // of its box
    Wide2 span_m;
    float aside_m2;  // its reach times its length
} Swath;

// A child is clear of the line if their boxes are apart, or if it lies wholly to one side.
LANES_INLINE Mask swath_meets(const Swath *swath, const TreeNode *node, uint32_t first,
                              bool is_leaf) {
    Wide2 offset_m = wide_sub(wide_load(node->x_m + first, node->y_m + first), swath->middle_m);
    Wide2 half_m = wide_load(node->half_x_m + first, node->half_y_m + first);
    Wide2 span_m = swath->span_m;
    if (!is_leaf)
        span_m = (Wide2){lanes_abs(span_m.x), -lanes_abs(span_m.y)};  // the wider diagonal
    Lanes across_m2 = lanes_abs(wide_cross(span_m, half_m));
    return lanes_lt(lanes_abs(offset_m.x), lanes_abs(half_m.x) + swath->reach_m.x) &
           lanes_lt(lanes_abs(offset_m.y), lanes_abs(half_m.y) + swath->reach_m.y) &
           lanes_lt(lanes_abs(wide_cross(swath->span_m, offset_m)), across_m2 + swath->aside_m2);
}

// Lists the children of the nodes that the line may meet. False if they are too many.
LANES_INLINE bool descend(const Swath *swath, const TreeNode *level, bool is_leaf,
                          const TreeFinds *nodes, TreeFinds *children) {
    uint32_t count = 0;
    for (uint32_t i = 0, node_count = nodes->count; i < node_count; i++) {
        uint32_t node = nodes->items[i];
        for (uint32_t first = 0; first < TREE_FAN; first += LANE_COUNT)
            count += ints_compress(children->items + count,
                                   swath_meets(swath, &level[node], first, is_leaf),
                                   ints_sequence() + (int32_t)(node * TREE_FAN + first));
        if (count > TREE_MOST_FOUND) return false;
    }
    children->count = count;
    return true;
}

bool KERNEL(segment_tree_search)(const SegmentTree *tree, Segment line, float reach_m,
                                 TreeFinds *out) {
    Vec2 middle = segment_middle(line), span = segment_span(line);
    reach_m += ROUNDING * maxf(tree->extent_m, box_extent(segment_box(line)));
    Swath swath = {wide_of(middle.x, middle.y),
                   wide_of(fabsf(span.x) / 2 + reach_m, fabsf(span.y) / 2 + reach_m),
                   wide_of(span.x, span.y), reach_m * maxf(vec2_length(span), reach_m)};
    TreeFinds lists[2], *nodes = lists;
    nodes->count = tree->top_count;
    for (uint32_t i = 0; i < TREE_MOST_TOPS; i++) nodes->items[i] = i;
    for (uint32_t level = tree->level_count - 1; level > 0; level--) {
        TreeFinds *children = nodes == lists ? lists + 1 : lists;
        if (!descend(&swath, tree->nodes + tree->levels[level], false, nodes, children))
            return false;
        nodes = children;
    }
    if (!descend(&swath, tree->nodes, true, nodes, out)) return false;
    for (uint32_t i = 0; i < out->count; i++) out->items[i] = tree->items[out->items[i]];
    return true;
}
