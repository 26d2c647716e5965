#include "space/vista.h"

#include <string.h>

static const float NEAREST_SHADOW_M = 0.01f;

// One of the grid's two directions, as the view sees it.
typedef struct {
    float eye;  // where that is, in cells
    float cells_per_m;
    int32_t first, last;  // the cells that the chart covers
    int32_t stride;       // from the number of one to that of the next
} Axis;

typedef struct {
    int32_t first, last;
} Run;

typedef struct {
    Vista *vista;
    const Walls *walls;
    Axis ahead, left;
    uint64_t steps;
} Sweep;

void vista_open(Vista *vista, Vec2 eye, Quarter quarter, Beam beam, float girth_m) {
    vista->eye = eye;
    vista->quarter = quarter;
    vista->girth_m = girth_m;
    vista->beam_count = beam.right < beam.left;
    vista->beams[0] = beam;
}

// How far a vector leads ahead, as x, and to the left, as y.
static Vec2 vista_turn(const Vista *vista, Vec2 v) {
    return vec2_in_frame(v, quarter_axis(vista->quarter));
}

// The first beam that reaches farther left than a slope.
static uint32_t vista_find_beam(const Vista *vista, float slope) {
    uint32_t first = 0, end = vista->beam_count;
    while (first < end) {
        uint32_t middle = (first + end) / 2;
        if (vista->beams[middle].left > slope)
            end = middle;
        else
            first = middle + 1;
    }
    return first;
}

float vista_slope(const Vista *vista, Vec2 direction) {
    direction = vista_turn(vista, direction);
    return direction.y / direction.x;
}

bool vista_is_open(const Vista *vista, Vec2 direction) {
    if (quarter_of(direction) != vista->quarter) return false;
    float slope = vista_slope(vista, direction);
    uint32_t beam = vista_find_beam(vista, slope);
    return beam < vista->beam_count && vista->beams[beam].right < slope;
}

void vista_darken(Vista *vista, Beam shadow) {
    uint32_t first = vista_find_beam(vista, shadow.right), end = first;
    while (end < vista->beam_count && vista->beams[end].right < shadow.left) end++;
    if (first == end) return;

    Beam rest[2];
    uint32_t kept = 0;
    if (vista->beams[first].right < shadow.right)
        rest[kept++] = (Beam){vista->beams[first].right, shadow.right};
    if (vista->beams[end - 1].left > shadow.left)
        rest[kept++] = (Beam){shadow.left, vista->beams[end - 1].left};
    uint32_t after = vista->beam_count - end;
    if (first + kept + after > MOST_BEAMS) return;
    if (first + kept != end)
        memmove(vista->beams + first + kept, vista->beams + end, after * sizeof(Beam));
    for (uint32_t i = 0; i < kept; i++) vista->beams[first + i] = rest[i];
    vista->beam_count = first + kept + after;
}

static Vec2 point_at_depth(Segment wall, float depth_m) {
    Vec2 span = segment_span(wall);
    return vec2(depth_m, wall.a.y + span.y * (depth_m - wall.a.x) / span.x);
}

static Beam vista_shadow_of(const Vista *vista, Vec2 point) {
    float girth_m = point.x > vista->girth_m ? vista->girth_m : 0, per_depth = 1 / point.x;
    return (Beam){(point.y - girth_m) * per_depth, (point.y + girth_m) * per_depth};
}

// Only the part of a wall up to a depth casts a shadow, since a long one has things before it. Two
// walls get the very same slope for the end that they share, so no light comes between them.
static void vista_cast_shadow(Vista *vista, Segment wall, float depth_m) {
    Vec2 near = vista_turn(vista, vec2_sub(wall.a, vista->eye));
    Vec2 far = vista_turn(vista, vec2_sub(wall.b, vista->eye));
    if (vec2_cross(near, far) <= 0) return;  // its back, which is in the shadow of other walls
    if (near.x > far.x) SWAP(Vec2, near, far);
    if (near.x > depth_m || far.x < NEAREST_SHADOW_M) return;
    wall = (Segment){near, far};
    if (near.x < NEAREST_SHADOW_M) near = point_at_depth(wall, NEAREST_SHADOW_M);
    if (far.x > depth_m) far = point_at_depth(wall, depth_m);
    Beam a = vista_shadow_of(vista, near), b = vista_shadow_of(vista, far);
    Beam shadow = {minf(a.right, b.right), maxf(a.left, b.left)};
    if (shadow.right < shadow.left) vista_darken(vista, shadow);
}

// Cells are counted along the direction, so their numbers are negative against the grid's.
static Axis axis_along(const SegmentGrid *grid, Box chart, Vec2 eye, Vec2 direction) {
    bool is_x = direction.x != 0;
    float cells_per_m = is_x ? grid->cells_per_m.x : grid->cells_per_m.y;
    Axis axis = {.eye = vec2_dot(vec2_sub(eye, grid->low), direction) * cells_per_m,
                 .cells_per_m = cells_per_m,
                 .first = is_x ? segment_grid_column(grid, chart.low.x)
                               : segment_grid_row(grid, chart.low.y),
                 .last = is_x ? segment_grid_column(grid, chart.high.x)
                              : segment_grid_row(grid, chart.high.y),
                 .stride = is_x ? 1 : grid->columns};
    if (direction.x + direction.y > 0) return axis;
    return (Axis){axis.eye + 1, cells_per_m, -axis.last, -axis.first, -axis.stride};
}

// The cell at a distance from the eye, or the one just outside the chart.
static int32_t axis_cell(const Axis *axis, float at_m) {
    float cells = axis->eye + at_m * axis->cells_per_m - (float)(axis->first - 1);
    return (int32_t)clampf(cells, 0, (float)(axis->last - axis->first + 2)) + axis->first - 1;
}

static float axis_start_m(const Axis *axis, int32_t cell) {
    return ((float)cell - axis->eye) / axis->cells_per_m;
}

// Finds the runs of a strip's cells that the beams come within a margin of. They do not overlap.
static uint32_t sweep_light(Sweep *sweep, int32_t strip, float margin_m, Run runs[MOST_BEAMS]) {
    const Vista *vista = sweep->vista;
    if (strip < sweep->ahead.first || strip > sweep->ahead.last) return 0;
    float near_m = maxf(axis_start_m(&sweep->ahead, strip) - margin_m, 0);
    float far_m = maxf(axis_start_m(&sweep->ahead, strip + 1) + margin_m, 0);
    uint32_t count = 0;
    int32_t next = sweep->left.first;
    for (const Beam *beam = vista->beams; beam < vista->beams + vista->beam_count; beam++) {
        float right_m = minf(beam->right * near_m, beam->right * far_m) - margin_m;
        float left_m = maxf(beam->left * near_m, beam->left * far_m) + margin_m;
        Run run = {axis_cell(&sweep->left, right_m), axis_cell(&sweep->left, left_m)};
        run = (Run){MAX(run.first, next), MIN(run.last, sweep->left.last)};
        if (run.first > run.last) continue;
        runs[count++] = run;
        next = run.last + 1;
    }
    sweep->steps += vista->beam_count;
    return count;
}

static SegmentList sweep_cell(Sweep *sweep, int32_t strip, int32_t across) {
    int32_t cell = strip * sweep->ahead.stride + across * sweep->left.stride;
    SegmentList list = segment_grid_cell(&sweep->walls->tight, (uint32_t)cell);
    sweep->steps += 1 + list.count;
    return list;
}

static void sweep_cast_shadows(Sweep *sweep, int32_t strip) {
    const Walls *walls = sweep->walls;
    float depth_m = axis_start_m(&sweep->ahead, strip + 1);
    if (depth_m <= NEAREST_SHADOW_M) return;
    Run runs[MOST_BEAMS];
    for (uint32_t run = 0, count = sweep_light(sweep, strip, 0, runs); run < count; run++) {
        for (int32_t across = runs[run].first; across <= runs[run].last; across++) {
            SegmentList list = sweep_cell(sweep, strip, across);
            for (uint32_t i = 0; i < list.count; i++)
                if (walls->kinds[list.items[i]] == EDGE_WALL)
                    vista_cast_shadow(sweep->vista, walls_segment(walls, list.items[i]), depth_m);
        }
    }
}

static void sweep_visit_corners(Sweep *sweep, int32_t strip, float margin_m,
                                void (*visit)(void *context, uint32_t wall), void *context) {
    const Walls *walls = sweep->walls;
    Run runs[MOST_BEAMS];
    uint32_t count = sweep_light(sweep, strip, margin_m, runs);
    for (uint32_t run = 0; run < count; run++) {
        for (int32_t across = runs[run].first; across <= runs[run].last; across++) {
            SegmentList list = sweep_cell(sweep, strip, across);
            for (uint32_t i = 0; i < list.count && list.items[i] < walls->floor.edge_count; i++) {
                // Many cells list a wall, and one of them holds its start.
                Vec2 corner = walls_segment(walls, list.items[i]).a;
                if (segment_grid_at(&walls->tight, corner).items == list.items)
                    visit(context, list.items[i]);
            }
        }
    }
}

uint64_t vista_sweep(Vista *vista, const Walls *walls, float margin_m,
                     void (*visit)(void *context, uint32_t wall), void *context) {
    if (vista->beam_count == 0) return 0;
    Box chart = walls->building->charts[building_chart_at(walls->building, vista->eye)].box;
    Vec2 axis = quarter_axis(vista->quarter);
    Sweep sweep = {.vista = vista,
                   .walls = walls,
                   .ahead = axis_along(&walls->tight, chart, vista->eye, axis),
                   .left = axis_along(&walls->tight, chart, vista->eye, vec2_left(axis))};

    // Corners are visited a margin ahead of the shadows, since they may lie that far behind a wall.
    int32_t lead = (int32_t)(margin_m * sweep.ahead.cells_per_m) + 1;
    for (int32_t strip = axis_cell(&sweep.ahead, -margin_m);
         strip <= sweep.ahead.last && vista->beam_count > 0; strip++) {
        sweep_visit_corners(&sweep, strip, margin_m, visit, context);
        sweep_cast_shadows(&sweep, strip - lead);
    }
    return sweep.steps;
}
