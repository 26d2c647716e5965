// Lanes hold the candidates of one agent. A candidate is dropped only once it is sure to lose, and
// ties go to the first in the library, so neither the width nor the order changes the choice.
#include "steer/heter/terms.h"

static const float BRAKING = 2;  // in the better form, as a multiple of its acceleration

typedef struct {
    int32_t first, last;
} Groups;

typedef struct {
    float energy;
    uint32_t entry;
    Vec2 velocity_mps;
} Best;

// In the better form, the groups go on beyond the library's, with the directions of its last.
static int32_t group_of(const HeterLibrary *library, const Situation *now, float speed_mps) {
    uint32_t count = now->is_paper ? library->group_count : HETER_MOST_GROUPS;
    return (int32_t)clampf(speed_mps / library->width_mps, 0, (float)(count - 1));
}

// The paper's l - z to l + z. Under a limit they move down, to include a group that keeps to it.
static Groups groups_in_reach(const HeterChooser *chooser, const Situation *now) {
    const HeterLibrary *library = chooser->library;
    float reach = now->params[HETER_ACCELERATION] * now->step_s / library->width_mps;
    int32_t up = (int32_t)clampf(reach + 0.5f, 1, HETER_MOST_GROUPS),
            down = now->is_paper ? up : (int32_t)(BRAKING * (float)up);
    int32_t own = group_of(library, now, now->speed_mps),
            top = group_of(library, now, chooser->limit_mps);
    Groups groups = {MAX(MIN(own - down, top - 1), 0), MIN(own + up, top)};
    // As published, nobody goes slower than was recorded, unless they wish to or must.
    if (now->is_paper && groups.first < top - 1) {
        int32_t slowest =
            MIN((int32_t)library->first_recorded, group_of(library, now, now->preferred_mps));
        groups.first = MIN(MAX(groups.first, slowest), MIN(groups.last, top - 1));
    }
    return groups;
}

static Seen see(Vec2 control, HeterOther body) {
    body.offset_m = vec2_in_frame(body.offset_m, control);
    body.velocity_mps = vec2_in_frame(body.velocity_mps, control);
    Seen seen = {body, body.half_length_m == 0 && body.half_width_m == 0, body.offset_m};
    if (seen.is_disc) return seen;
    seen.body.axis = vec2_in_frame(body.axis, control);
    Vec2 centre_m = vec2_in_frame(body.offset_m, seen.body.axis);
    Vec2 within_m = vec2(clampf(centre_m.x, -body.half_length_m, body.half_length_m),
                         clampf(centre_m.y, -body.half_width_m, body.half_width_m));
    seen.nearest_m = vec2_rotate(vec2_sub(centre_m, within_m), seen.body.axis);
    return seen;
}

// Keeps only those to whom some candidate could come within the clearance.
static void look_around(const HeterChooser *chooser, float fastest_mps, Situation *now) {
    float clearance_m = now->params[HETER_CLEARANCE] + now->params[HETER_HEADWAY] * fastest_mps;
    now->close.count = now->ahead.count = now->attractors.count = 0;
    for (uint32_t i = 0; i < chooser->avoided_count; i++) {
        Seen other = see(chooser->control, chooser->avoided[i]);
        float distance_m = vec2_length(other.nearest_m);
        float spare_m = distance_m - other.body.rim_m - clearance_m;
        float nearing_mps =
            -vec2_dot(other.body.velocity_mps, other.nearest_m) / maxf(distance_m, 1e-6f);
        float closing_mps = maxf(fastest_mps + nearing_mps, 0);
        if (spare_m < closing_mps * now->step_s) now->close.items[now->close.count++] = other;
        if (spare_m < closing_mps * now->horizon_s) now->ahead.items[now->ahead.count++] = other;
    }
    for (uint32_t i = 0; i < chooser->attractor_count; i++)
        now->attractors.items[now->attractors.count++] =
            see(chooser->control, chooser->attractors[i]);
}

LANES_INLINE void weigh(const Situation *now, const Candidates *it, Mask alive, uint32_t entry,
                        Best *best) {
    LaneArray energy = {lanes_of(0)};
#define X(constant, name, weight, help)                             \
    if (now->params[constant] > 0) {                                \
        energy.all += now->params[constant] * term_##name(now, it); \
        alive &= mask_not(lanes_above(energy.all, best->energy));   \
        if (!mask_any(alive)) return;                               \
    }
    HETER_TERMS(X)
#undef X
    LaneArray x = {it->velocity_mps.x}, y = {it->velocity_mps.y};
    FOR_EACH_LANE(lane, alive) {
        if (energy.lane[lane] < best->energy ||
            (energy.lane[lane] == best->energy && entry + lane < best->entry))
            *best = (Best){energy.lane[lane], entry + lane, vec2(x.lane[lane], y.lane[lane])};
    }
}

static void search_group(const HeterChooser *chooser, const Situation *now, uint32_t group,
                         Best *best) {
    const HeterLibrary *library = chooser->library;
    uint32_t size = library->blocks_per_group * HETER_BLOCK;
    const HeterBlock *blocks =
        library->blocks + MIN(group, library->group_count - 1) * library->stride;
    for (uint32_t i = 0; i < size; i += LANE_COUNT) {
        const HeterBlock *block = &blocks[i / HETER_BLOCK];
        uint32_t at = i % HETER_BLOCK;
        Candidates it = {
            .speed_mps = ((float)group + lanes_load(block->within + at)) * library->width_mps,
            .way = wide_load(block->along + at, block->left + at)};
        it.clearance_m = now->params[HETER_CLEARANCE] + now->params[HETER_HEADWAY] * it.speed_mps;
        it.velocity_mps = wide_scale(it.way, it.speed_mps);
        weigh(now, &it, mask_not(lanes_above(it.speed_mps, chooser->limit_mps)), group * size + i,
              best);
    }
}

Vec2 KERNEL(heter_choose)(const HeterChooser *chooser) {
    Situation now;  // too large to clear
    now.params = chooser->params;
    now.is_paper = now.params[HETER_PAPER] != 0;
    now.step_s = chooser->step_s;
    now.horizon_s = maxf(now.params[HETER_HORIZON], now.step_s);
    now.speed_mps = vec2_length(chooser->velocity_mps);
    now.heading = now.speed_mps > 1e-6f
                      ? vec2_unit(vec2_in_frame(chooser->velocity_mps, chooser->control))
                      : vec2(1, 0);
    now.preferred_mps = chooser->preferred_mps;
    Groups groups = groups_in_reach(chooser, &now);
    look_around(chooser, (float)(groups.last + 1) * chooser->library->width_mps, &now);

    // The likeliest group goes first, since a good bound spares the rest their dear terms.
    int32_t likeliest = group_of(chooser->library, &now, now.preferred_mps);
    likeliest = CLAMP(likeliest, groups.first, groups.last);
    Best best = {.energy = INFINITY};
    for (int32_t group = likeliest; group >= groups.first; group--)
        search_group(chooser, &now, (uint32_t)group, &best);
    for (int32_t group = likeliest + 1; group <= groups.last; group++)
        search_group(chooser, &now, (uint32_t)group, &best);
    return vec2_rotate(best.velocity_mps, chooser->control);
}
