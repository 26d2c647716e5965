#include "steer/marl/senses.h"

#include "steer/marl/marl.h"

static const float USUAL_MPS = 1.34f, DEGREE = PI_F / 180;
static const float PAPER_SIGHT_M = 4, SIGHT_M = 3;

enum { PAPER_NEIGHBORS = 2, NEIGHBORS = 3, MOST_NOTICED = 5 };

typedef struct {
    const MarlPolicy *policy;
    uint32_t *next;
    uint32_t group;
} Coder;

// Tiling t of m is shifted by t (2j + 1) / m of a tile along feature j. Features are in tiles.
static inline void encode(Coder *coder, const float *features, uint32_t count) {
    enum { MOST_FEATURES = 11, FARTHEST_TILE = 4096 };
    const MarlPolicy *policy = coder->policy;
    uint32_t fine[MOST_FEATURES], tilings = policy->tilings, shift = __builtin_ctz(tilings);
    float per_tile = 1 / policy->tile_width;
    for (uint32_t j = 0; j < count; j++) {
        float tiles = clampf(features[j] * per_tile, -FARTHEST_TILE, FARTHEST_TILE);
        fine[j] = (uint32_t)(int32_t)((tiles + FARTHEST_TILE) * (float)tilings);
    }
    for (uint32_t t = 0; t < tilings; t++) {
        uint64_t hash = coder->group * MARL_MAX_ACTIVE + t + 1;
        for (uint32_t j = 0; j < count; j++)
            hash = hash * 0x9e3779b97f4a7c15 + ((fine[j] + t * (2 * j + 1)) >> shift);
        hash = (hash ^ hash >> 29) * 0xbf58476d1ce4e5b9;
        *coder->next++ = ((uint32_t)(hash >> 32) & (policy->rows - 1)) * marl_row_width(policy);
    }
    coder->group++;
}

#define ENCODE(coder, ...) \
    encode(coder, (const float[]){__VA_ARGS__}, COUNT_OF(((const float[]){__VA_ARGS__})))

// x is along the line, and y to the left of it.
static Vec2 in_frame(const MarlView *view, Vec2 v) { return vec2_in_frame(v, view->line); }

typedef struct {
    float distance_m, bearing_rad;
} Sighting;

// With none in range, it reads as one at that range behind.
static Sighting nearest_wall(const MarlView *view, float range_m) {
    const Walls *walls = view->walls;
    Vec2 at_m = body_position(&view->crowd->body[view->row]), best_m = {0, 0};
    SegmentList near = walls_near(walls, at_m);
    bool is_indexed = range_m <= walls->reach_m;
    float best_sq = range_m * range_m;
    for (uint32_t i = 0; i < (is_indexed ? near.count : walls->edge_count); i++) {
        uint32_t edge = is_indexed ? near.items[i] : i;
        if (!walls_stop(walls, edge, at_m)) continue;
        Vec2 offset_m = vec2_sub(segment_nearest(walls_segment(walls, edge), at_m), at_m);
        if (vec2_length_sq(offset_m) >= best_sq) continue;
        best_sq = vec2_length_sq(offset_m);
        best_m = offset_m;
    }
    if (best_sq == range_m * range_m) return (Sighting){range_m, PI_F};
    return (Sighting){sqrtf(best_sq), vec2_angle(in_frame(view, best_m))};
}

// Those who matter most, in that order, and how the crowd ahead lies.
typedef struct {
    uint32_t count;
    uint32_t rows[MOST_NOTICED + 1];
    float keys[MOST_NOTICED + 1];
    float ahead[2][2];  // by whether they are on the left, and whether they come the other way
} Company;

static void notice(Company *company, uint32_t row, float key) {
    uint32_t at = company->count;
    for (; at > 0 && company->keys[at - 1] > key; at--) {
        company->keys[at] = company->keys[at - 1];
        company->rows[at] = company->rows[at - 1];
    }
    company->keys[at] = key;
    company->rows[at] = row;
    company->count = MIN(company->count + 1, MOST_NOTICED);
}

// Each metre ahead counts as `foresight` metres nearer.
static Company look_round(const MarlView *view, float range_m, float foresight) {
    const Crowd *crowd = view->crowd;
    const Agents *agents = &crowd->agents;
    Vec2 at_m = agent_position(agents, view->row);
    Company company = {0};
    for (RowRuns runs = row_runs_in(&crowd->grid, box_around(at_m, range_m));
         row_runs_next(&runs);) {
        for (uint32_t row = runs.begin; row < runs.end; row++) {
            Vec2 offset_m = vec2_sub(agent_position(agents, row), at_m);
            if (vec2_length_sq(offset_m) >= range_m * range_m || row == view->row) continue;
            float distance_m = vec2_length(offset_m);
            offset_m = in_frame(view, offset_m);
            notice(&company, row, distance_m - foresight * offset_m.x);
            bool is_oncoming = vec2_dot(body_velocity(&crowd->body[row]), view->line) < 0;
            company.ahead[offset_m.y > 0][is_oncoming] +=
                offset_m.x > 0 ? 1 - distance_m / range_m : 0;
        }
    }
    return company;
}

// Takes the next who is not behind a wall, or gives NULL.
static const Body *next_in_sight(const MarlView *view, const Company *company, float wall_m,
                                 uint32_t *next) {
    while (*next < company->count) {
        const Body *other = &view->crowd->body[company->rows[(*next)++]];
        Segment line = {body_position(&view->crowd->body[view->row]), body_position(other)};
        if (vec2_length_sq(segment_span(line)) < wall_m * wall_m || !walls_hide(view->walls, line))
            return other;
    }
    return NULL;
}

static void sense_as_published(Coder *coder, const MarlView *view) {
    const Body *self = &view->crowd->body[view->row];
    Company company = look_round(view, PAPER_SIGHT_M, 0);
    float others[PAPER_NEIGHBORS][3];
    for (uint32_t i = 0; i < PAPER_NEIGHBORS; i++) {
        Vec2 offset_m = {-PAPER_SIGHT_M, 0}, relative_mps = {0, 0};
        if (i < company.count) {
            const Body *other = &view->crowd->body[company.rows[i]];
            offset_m = in_frame(view, vec2_sub(body_position(other), body_position(self)));
            relative_mps = vec2_sub(body_velocity(other), body_velocity(self));
        }
        others[i][0] = vec2_length(relative_mps) / 5.4f;
        others[i][1] = vec2_length(offset_m) / PAPER_SIGHT_M;
        others[i][2] = vec2_angle(offset_m) / (360 * DEGREE);
    }
    float range_m = PAPER_SIGHT_M * view->stretch;
    Sighting wall = nearest_wall(view, range_m);
    float heading_rad = vec2_angle(view->heading);
    ENCODE(coder, view->pace, heading_rad / (120 * DEGREE), view->goal_m / (8 * view->stretch),
           others[0][0], others[0][1], others[0][2], others[1][0], others[1][1], others[1][2],
           wall.distance_m / range_m, wall.bearing_rad / (180 * DEGREE));
}

static void sense_improved(Coder *coder, const MarlView *view) {
    const Body *self = &view->crowd->body[view->row];
    float heading_rad = vec2_angle(view->heading), pace = 2 * view->pace;
    ENCODE(coder, 3 * view->pace, heading_rad / (45 * DEGREE), minf(view->goal_m, 3) / 1.5f,
           vec2_length(body_velocity(self)) / (USUAL_MPS / 2));

    Sighting wall = nearest_wall(view, MARL_WALL_SIGHT_M);
    ENCODE(coder, wall.distance_m / 0.5f, wall.bearing_rad / (45 * DEGREE), pace);

    Company company = look_round(view, SIGHT_M, 0.5f);
    ENCODE(coder, minf(company.ahead[0][0], 4), minf(company.ahead[0][1], 4),
           minf(company.ahead[1][0], 4), minf(company.ahead[1][1], 4));

    for (uint32_t i = 0, next = 0; i < NEIGHBORS; i++) {
        const Body *other = next_in_sight(view, &company, wall.distance_m, &next);
        Vec2 offset_m = {-2 * SIGHT_M, 0}, velocity_mps = {0, 0};
        float gap_m = 2 * SIGHT_M;
        if (other) {
            offset_m = in_frame(view, vec2_sub(body_position(other), body_position(self)));
            velocity_mps = in_frame(view, body_velocity(other));
            gap_m = maxf(vec2_length(offset_m) - self->radius_m - other->radius_m, 0);
        }
        float bearing_rad = vec2_angle(offset_m);
        ENCODE(coder, sqrtf(gap_m) / 0.4f, bearing_rad / (45 * DEGREE), velocity_mps.x,
               velocity_mps.y, pace);
    }
}

void marl_sense(const MarlPolicy *policy, const MarlView *view, uint32_t *places) {
    Coder coder = {policy, places, 0};
    if (policy->form == MARL_PAPER)
        sense_as_published(&coder, view);
    else
        sense_improved(&coder, view);
}
