#include "space/segment_tree.h"

#include "base/heap.h"

enum { CURVE_BITS = 12 };  // of each coordinate, so that a float holds both

static const float NOWHERE_M = 1e9f;

// The place of a point along a Z-shaped curve, on which what is near mostly stays near.
static float place_on_curve(Box box, Vec2 p) {
    float steps_per_m = ((1 << CURVE_BITS) - 1) / maxf(maxf(box_size(box).x, box_size(box).y), 1);
    Vec2 steps = vec2_scale(vec2_sub(p, box.low), steps_per_m);
    uint32_t x = (uint32_t)maxf(steps.x, 0), y = (uint32_t)maxf(steps.y, 0), place = 0;
    for (uint32_t bit = 0; bit < CURVE_BITS; bit++)
        place |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << (2 * bit + 1);
    return (float)place;
}

static void set_child(TreeNode *level, uint32_t index, Segment span) {
    TreeNode *node = &level[index / TREE_FAN];
    uint32_t child = index % TREE_FAN;
    node->x_m[child] = segment_middle(span).x;
    node->y_m[child] = segment_middle(span).y;
    node->half_x_m[child] = segment_span(span).x / 2;
    node->half_y_m[child] = segment_span(span).y / 2;
}

// Each child of this level holds `held` of the sorted segments.
static void fill_level(const SegmentTree *tree, TreeNode *level, const Segment *segments,
                       uint32_t count, uint64_t held) {
    uint32_t index = 0;
    for (uint64_t first = 0; first < count; first += held, index++) {
        Box box = box_empty();
        for (uint64_t i = first; i < MIN(first + held, count); i++)
            box = box_with(box_with(box, segments[tree->items[i]].a), segments[tree->items[i]].b);
        set_child(level, index,
                  held == 1 ? segments[tree->items[first]] : (Segment){box.low, box.high});
    }
    for (Vec2 nowhere = {NOWHERE_M, NOWHERE_M}; index == 0 || index % TREE_FAN != 0; index++)
        set_child(level, index, (Segment){nowhere, nowhere});
}

static bool sort_items(SegmentTree *tree, const Segment *segments, uint32_t count, Box box) {
    Heap heap = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < count; i++)
        ok = heap_push(&heap, place_on_curve(box, segment_middle(segments[i])), i);
    for (uint32_t i = 0; ok && i < count; i++) tree->items[i] = heap_pop(&heap).value;
    free(heap.items);
    return ok;
}

bool segment_tree_build(SegmentTree *tree, const Segment *segments, uint32_t count, Box box) {
    *tree = (SegmentTree){.items = NEW(uint32_t, count), .extent_m = maxf(box_extent(box), 1)};
    if (simd_from_environment(&tree->simd, NULL) != STATUS_OK) tree->simd = SIMD_SCALAR;
    uint32_t node_count = 0, width = MAX(count, 1);
    do {
        tree->levels[tree->level_count++] = node_count;
        width = (width - 1) / TREE_FAN + 1;
        node_count += width;
    } while (width > TREE_MOST_TOPS);
    tree->top_count = width;
    tree->nodes = memory_aligned(node_count, sizeof(TreeNode));
    if (!tree->items || !tree->nodes || !sort_items(tree, segments, count, box)) return false;
    uint64_t held = 1;
    for (uint32_t level = 0; level < tree->level_count; level++, held *= TREE_FAN)
        fill_level(tree, tree->nodes + tree->levels[level], segments, count, held);
    return true;
}

void segment_tree_free(SegmentTree *tree) {
    free(tree->nodes);
    free(tree->items);
    *tree = (SegmentTree){0};
}

bool segment_tree_find(const SegmentTree *tree, Segment line, float reach_m, TreeFinds *out) {
    static TreeSearch *const search[] = KERNEL_TABLE(segment_tree_search);
    return search[tree->simd](tree, line, reach_m, out);
}
