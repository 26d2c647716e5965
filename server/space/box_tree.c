#include "space/box_tree.h"
#include "base/order.h"

static int compare_x(const void *a, const void *b) {
    float first = ((const BoxNode *)a)->own.low.x, second = ((const BoxNode *)b)->own.low.x;
    return COMPARE(first, second);
}

static int compare_y(const void *a, const void *b) {
    float first = ((const BoxNode *)a)->own.low.y, second = ((const BoxNode *)b)->own.low.y;
    return COMPARE(first, second);
}

static void arrange(BoxNode *nodes, uint32_t count) {
    if (count == 0) return;
    Box lows = box_empty(), all = box_empty();
    for (uint32_t i = 0; i < count; i++) {
        lows = box_with(lows, nodes[i].own.low);
        all = box_union(all, nodes[i].own);
    }
    Vec2 spread = vec2_sub(lows.high, lows.low);
    qsort(nodes, count, sizeof *nodes, spread.x > spread.y ? compare_x : compare_y);
    uint32_t middle = count / 2;
    nodes[middle].all = all;
    arrange(nodes, middle);
    arrange(nodes + middle + 1, count - middle - 1);
}

void box_tree_arrange(BoxTree *tree) { arrange(tree->items, tree->count); }

static bool find(const BoxNode *nodes, uint32_t count, Box box, BoxNumbers *out) {
    uint32_t middle = count / 2;
    if (count == 0 || !boxes_meet(nodes[middle].all, box)) return true;
    if (boxes_meet(nodes[middle].own, box) && !ARRAY_PUSH(out, nodes[middle].number)) return false;
    return find(nodes, middle, box, out) && find(nodes + middle + 1, count - middle - 1, box, out);
}

bool box_tree_find(const BoxTree *tree, Box box, BoxNumbers *out) {
    out->count = 0;
    if (!find(tree->items, tree->count, box, out)) return false;
    if (out->count > 1) qsort(out->items, out->count, sizeof *out->items, compare_uint32s);
    return true;
}
