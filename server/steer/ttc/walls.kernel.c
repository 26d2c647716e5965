// The first wall that each agent's disc would touch. Only that one pushes, so splitting a wall in
// two changes nothing.
#include "steer/ttc/parts.h"

// The lanes try each other's walls too. Remembering those that were tried only saves time.
enum { REMEMBERED_EDGES = 64 };

static const float CLUSTER_M = 8, ROUNDING_M = 0.01f;

typedef struct {
    Lanes rank;  // the time until it touches or, if it overlaps, below zero by how far
    IntLanes edge;
    Wide2 apart_m;  // from the touching point to the centre
    Mask beside;
} WallTouch;

LANES_INLINE Lanes beside_within_m(const Walkers *walkers) {
    return walkers->radius_m + (walkers->top_speed_mps + TTC_PUSH_MPS) * TTC_STEP_S;
}

// Where each lane's body could be within the horizon.
typedef struct {
    Wide2 low_m, high_m;
    Lanes width;  // to either side of its line, times its speed
} Sweep;

LANES_INLINE Sweep sweep_of(const Walkers *walkers) {
    Wide2 at_m = walkers->at_m;
    Wide2 end_m = wide_add_scaled(at_m, walkers->velocity_mps, walkers->params[TTC_HORIZON]);
    Lanes side_m = beside_within_m(walkers) + ROUNDING_M;
    return (Sweep){{lanes_min(at_m.x, end_m.x) - side_m, lanes_min(at_m.y, end_m.y) - side_m},
                   {lanes_max(at_m.x, end_m.x) + side_m, lanes_max(at_m.y, end_m.y) + side_m},
                   side_m * wide_length(walkers->velocity_mps)};
}

// This rules out nearly all walls, without a root or a division.
LANES_INLINE Mask may_touch(const Walkers *walkers, const Sweep *sweep, Segment wall) {
    Wide2 a_m = wide_of(wall.a.x, wall.a.y), b_m = wide_of(wall.b.x, wall.b.y);
    Mask near = lanes_lt(sweep->low_m.x, lanes_max(a_m.x, b_m.x)) &
                lanes_lt(sweep->low_m.y, lanes_max(a_m.y, b_m.y)) &
                lanes_gt(sweep->high_m.x, lanes_min(a_m.x, b_m.x)) &
                lanes_gt(sweep->high_m.y, lanes_min(a_m.y, b_m.y));
    a_m = wide_sub(a_m, walkers->at_m);
    b_m = wide_sub(b_m, walkers->at_m);
    Lanes a = wide_cross(walkers->velocity_mps, a_m), b = wide_cross(walkers->velocity_mps, b_m);
    Mask misses = lanes_gt(lanes_max(lanes_min(a, b), -lanes_max(a, b)), sweep->width);
    return walkers->mask & near & mask_not(misses) & lanes_above(wide_cross(a_m, b_m), 0);
}

LANES_INLINE void try_edge(const Walkers *walkers, Mask mask, uint32_t edge, WallTouch *first) {
    Segment wall = walls_segment(walkers->stepping->steering->walls, edge);
    float length_m = segment_length(wall);
    Wide2 along = wide_of((wall.b.x - wall.a.x) / length_m, (wall.b.y - wall.a.y) / length_m);
    Wide2 x_m = wide_sub(walkers->at_m, wide_of(wall.a.x, wall.a.y)), u_mps = walkers->velocity_mps;
    Lanes radius_m = walkers->radius_m;
    Lanes height_m = wide_cross(along, x_m), gap_m = height_m - radius_m;
    Lanes closing_mps = lanes_positive(wide_cross(u_mps, along)), along_m = wide_dot(along, x_m);
    Mask faces = mask & lanes_above(height_m, 0);
    Lanes near_m = beside_within_m(walkers);
    first->beside |= faces & lanes_lt(height_m, near_m) & lanes_gt(along_m, -near_m) &
                     lanes_lt(along_m, length_m + near_m);
    faces &= lanes_lt(gap_m, closing_mps * walkers->params[TTC_HORIZON]);
    if (!mask_any(faces)) return;

    // Where the disc reaches the wall's line decides whether it meets the face, or may meet an end.
    Lanes line_s = lanes_positive(gap_m) * lanes_inverse(closing_mps);
    along_m += wide_dot(along, u_mps) * line_s;
    Mask at_face = lanes_above(along_m, 0) & lanes_below(along_m, length_m);
    Wide2 end_m = wide_select(lanes_above(along_m, 0), wide_of(wall.b.x, wall.b.y),
                              wide_of(wall.a.x, wall.a.y));
    x_m = wide_sub(walkers->at_m, end_m);
    Lanes b = wide_dot(x_m, u_mps), c = wide_length_sq(x_m) - radius_m * radius_m;
    Lanes discriminant = b * b - wide_length_sq(u_mps) * c;
    Lanes end_s = lanes_positive(c) * lanes_inverse(lanes_sqrt(lanes_positive(discriminant)) - b);
    faces &= at_face | lanes_below(c, 0) | (lanes_below(b, 0) & lanes_above(discriminant, 0));

    c = lanes_select(at_face, gap_m * (height_m + radius_m), c);
    Lanes rank = lanes_select(lanes_below(c, 0), c, lanes_select(at_face, line_s, end_s));
    // The order of the tries depends on the width, so ties go to the lower edge.
    Mask sooner =
        faces & (lanes_lt(rank, first->rank) | (mask_not(lanes_gt(rank, first->rank)) &
                                                ints_lt(ints_of((int32_t)edge), first->edge)));
    Wide2 apart_m = wide_select(at_face, wide_left(along), wide_add_scaled(x_m, u_mps, end_s));
    first->rank = lanes_select(sooner, rank, first->rank);
    first->edge = ints_select(sooner, ints_of((int32_t)edge), first->edge);
    first->apart_m = wide_select(sooner, apart_m, first->apart_m);
}

// The first of the lanes that are left, and those around it. A group's rows may lie far apart, and
// a box round them all would hold far more walls.
LANES_INLINE Mask next_cluster(const Walkers *walkers, Mask left) {
    uint32_t row = walkers->first + (uint32_t)__builtin_ctz(mask_bits(left));
    Wide2 offset_m = wide_sub(walkers->at_m, column_spread(walkers->stepping->at_m, row));
    return left & mask_not(lanes_above(wide_length_sq(offset_m), CLUSTER_M * CLUSTER_M));
}

Wide2 KERNEL(ttc_feel_walls)(const Walkers *walkers, Mask *beside) {
    const Walls *walls = walkers->stepping->steering->walls;
    const SegmentGrid *grid = &walls->tight;
    Sweep sweep = sweep_of(walkers);
    WallTouch first = {lanes_of(FLT_MAX), ints_of(0), wide_of(0, 0), mask_first(0)};
    uint64_t used_slots = 0;
    uint32_t tried[REMEMBERED_EDGES];
    for (Mask left = walkers->mask, cluster; mask_any(left); left ^= cluster) {
        cluster = next_cluster(walkers, left);
        Box box = box_of_lanes(cluster, sweep.low_m, sweep.high_m);
        int32_t top = segment_grid_row(grid, box.high.y);
        for (int32_t row = segment_grid_row(grid, box.low.y); row <= top; row++) {
            SegmentList list = segment_grid_strip(grid, row, box.low.x, box.high.x);
            for (uint32_t i = 0; i < list.count; i++) {
                uint32_t edge = list.items[i], slot = edge % REMEMBERED_EDGES;
                if ((used_slots >> slot & 1) && tried[slot] == edge) continue;
                used_slots |= 1ULL << slot;
                tried[slot] = edge;
                Mask mask = may_touch(walkers, &sweep, walls_segment(walls, edge));
                if (mask_any(mask) &&
                    (walls->kinds[edge] == EDGE_WALL || walls->kinds[edge] == EDGE_SHUT))
                    try_edge(walkers, mask, edge, &first);
            }
        }
    }
    *beside = first.beside;
    Lanes time_s = lanes_clamp(first.rank, lanes_of(0), walkers->params[TTC_HORIZON]);
    return force_of_collision(walkers, walkers->mask, time_s, first.apart_m,
                              wide_length(first.apart_m));
}
