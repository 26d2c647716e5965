#include "world/snapshot.h"

#include <string.h>

#include "base/order.h"
#include "behavior/bearing.h"
#include "world/avatars/avatars.h"
#include "world/snapshot/lineup.h"

// Each with the condition under which it is not all zeros.
#define SNAPSHOT_COLUMNS(X)                          \
    X(id, true)                                      \
    X(population, true)                              \
    X(surface, site->building.chart_count > 1)       \
    X(activity, true)                                \
    X(x_m, true)                                     \
    X(y_m, true)                                     \
    X(vx_mps, true)                                  \
    X(vy_mps, true)                                  \
    X(heading_rad, true)                             \
    X(radius_m, true)                                \
    X(half_length_m, site->network.way_count > 0)    \
    X(task, true)                                    \
    X(gesture, state->agenda.talkers.user_count > 0) \
    X(partner, state->agenda.talkers.user_count > 0)

uint32_t snapshot_blank[SNAPSHOT_MOST_ROWS];  // nothing writes to it, so it takes no memory

static void describe_bodies(const World *world, const uint32_t *order, Snapshot *snapshot) {
    const Agents *agents = &world->crowd.agents;
    // The tasks are first worked out row by row, in a column that is filled later.
    uint32_t *tasks = snapshot->activity;
    for (uint32_t row = 0; row < agents->count; row++)
        tasks[row] = bearing_task(&world->state.agenda.talkers, agents, row);
    const struct {
        const void *from;
        void *to;
    } columns[] = {
        {tasks, snapshot->task},
        {agents->activity, snapshot->activity},
        {agents->population, snapshot->population},
        {agents->surface, snapshot->surface},
        {agents->radius_m, snapshot->radius_m},
        {agents->half_length_m, snapshot->half_length_m},
        {agents->heading_rad, snapshot->heading_rad},
        {agents->vx_mps, snapshot->vx_mps},
        {agents->vy_mps, snapshot->vy_mps},
        {agents->x_m, snapshot->x_m},
        {agents->y_m, snapshot->y_m},
    };
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (columns[i].to != snapshot_blank)
            lineup_gather(columns[i].from, agents->count, order, snapshot->count, columns[i].to);

    const Building *building = &world->site->building;
    for (uint32_t i = 0; building->chart_count > 1 && i < snapshot->count; i++) {
        Vec2 in_plan = building_to_plan(building, agents->chart[order[i]],
                                        vec2(snapshot->x_m[i], snapshot->y_m[i]));
        snapshot->x_m[i] = in_plan.x;
        snapshot->y_m[i] = in_plan.y;
    }
}

static void describe_bearings(const World *world, const uint32_t *order, Snapshot *snapshot) {
    const Agents *agents = &world->crowd.agents;
    const Talkers *talkers = &world->state.agenda.talkers;
    if (talkers->user_count == 0) return;
    memset(snapshot->gesture, 0, snapshot->count * sizeof *snapshot->gesture);
    memset(snapshot->partner, 0, snapshot->count * sizeof *snapshot->partner);
    for (uint32_t i = 0; i < snapshot->count; i++) {
        const Frame *frame = talkers_top(talkers, agents->talker[order[i]]);
        if (!frame) continue;
        if (snapshot->gesture[i] != GESTURE_WAVING) {
            snapshot->gesture[i] = bearing_gesture(frame);
            snapshot->partner[i] = frame->partner.id;
        }
        if (!bearing_sees_wave(frame, world->site->playbook.talk, snapshot->tick,
                               world->site->dt_s))
            continue;
        uint32_t waver = snapshot_find(snapshot, (AgentId){frame->partner.id});
        if (waver == snapshot->count) continue;
        snapshot->gesture[waver] = GESTURE_WAVING;
        snapshot->partner[waver] = snapshot->id[i];
    }
}

static void describe_signals(const World *world, const uint32_t *order, Snapshot *snapshot) {
    for (uint32_t i = 0; snapshot->signal_channels > 0 && i < snapshot->count; i++) {
        Signal signal = world_signal_of_row(world, order[i]);
        for (uint32_t k = 0; k < snapshot->signal_channels; k++)
            snapshot->signal[k][i] = signal.values[k];
    }
}

static void describe_avatars(const World *world, const uint32_t *order, Snapshot *snapshot) {
    const State *state = &world->state;
    snapshot->avatar_count = state->avatars.count;
    for (uint32_t i = 0; i < state->avatars.count; i++) {
        const Avatar *avatar = &state->avatars.items[i];
        uint32_t row = order[snapshot_find(snapshot, (AgentId){avatar->id})];
        uint64_t wait_ticks = avatar->free_tick - MIN(avatar->free_tick, state->tick);
        snapshot->avatars[i] =
            (AvatarView){.id = avatar->id,
                         .team = avatar->team,
                         .placing = avatar->placing,
                         .riding = riding_vehicle(world, avatar),
                         .top_speed_mps = avatars_top_speed_mps(world, avatar, row),
                         .wait_s = (float)wait_ticks * world->site->dt_s,
                         .smoke = fires_smoke_on(world, row),
                         .solid = avatar->solid,
                         .noticed = avatar->noticed,
                         .reported = conducts_find(world, avatar->id)->reported_tick != 0};
    }
}

// The system would give a huge block fresh pages in every tick, which costs more than filling it.
// So the site keeps the last that was released.
enum { KEPT_FROM_BYTES = 8 << 20 };

static Snapshot *take_block(Site *site, size_t bytes) {
    Snapshot *block =
        bytes >= KEPT_FROM_BYTES ? atomic_exchange(&site->spare_snapshot, NULL) : NULL;
    if (block && block->block_bytes >= bytes) {
        bytes = block->block_bytes;
    } else {
        free(block);
        if (bytes >= KEPT_FROM_BYTES) bytes += bytes / 16;  // for a crowd that grows
        block = malloc(bytes);
    }
    if (block) *block = (Snapshot){.references = 1, .block_bytes = bytes};
    return block;
}

// One block, in which each column has an odd number of cache lines, so that the same row of each
// does not fall into the same cache set.
static Snapshot *allocate(const World *world) {
    const State *state = &world->state;
    size_t rows = ((world->crowd.agents.count / SIMD_MAX_LANES + 2) | 1) * (size_t)SIMD_MAX_LANES;
    const Site *site = world->site;
    uint32_t channels = site_signal_channels(site), columns = channels;
#define X(name, is_used) columns += (is_used);
    SNAPSHOT_COLUMNS(X)
#undef X
    Snapshot *snapshot = take_block(world->site, sizeof *snapshot + CACHE_LINE_BYTES +
                                                     rows * columns * sizeof(uint32_t) +
                                                     state->avatars.count * sizeof(AvatarView) +
                                                     state->door_count + state->room_count);
    if (!snapshot) return NULL;
    snapshot->signal_channels = channels;
    char *end = (char *)(snapshot + 1);
    uint32_t *column = (void *)(end + -(uintptr_t)end % CACHE_LINE_BYTES);
#define X(name, is_used)                                            \
    snapshot->name = (void *)((is_used) ? column : snapshot_blank); \
    column += (is_used) ? rows : 0;
    SNAPSHOT_COLUMNS(X)
#undef X
    for (uint32_t k = 0; k < channels; k++, column += rows) snapshot->signal[k] = (void *)column;
    snapshot->avatars = (AvatarView *)column;
    snapshot->doors = (uint8_t *)(snapshot->avatars + state->avatars.count);
    snapshot->cleared = snapshot->doors + state->door_count;
    return snapshot;
}

static void describe_building(const World *world, Snapshot *snapshot) {
    const State *state = &world->state;
    snapshot->alarm = world_alarm_sounds(world);
    snapshot->door_count = state->door_count;
    for (uint32_t i = 0; i < state->door_count; i++) snapshot->doors[i] = state->doors[i];
    snapshot->room_count = state->room_count;
    for (uint32_t i = 0; i < state->room_count; i++)
        snapshot->cleared[i] = state->cleared[i].tick != 0;
    snapshot->site = site_retain(world->site);
    snapshot->hazards = hazards_retain(world->hazards);
}

Status snapshot_take(const World *world, Snapshot **out, Error *err) {
    Snapshot *snapshot = allocate(world);
    uint32_t *order = NULL;
    if (snapshot)
        snapshot->count = lineup_take(&world->crowd.agents, world->simd, snapshot->id, &order);
    if (!order) {
        free(snapshot);
        return error_no_memory(err);
    }
    snapshot->tick = world->state.tick;
    describe_bodies(world, order, snapshot);
    describe_signals(world, order, snapshot);
    describe_bearings(world, order, snapshot);
    describe_avatars(world, order, snapshot);
    describe_building(world, snapshot);
    free(order);
    *out = snapshot;
    return STATUS_OK;
}

Snapshot *snapshot_retain(Snapshot *snapshot) {
    snapshot->references++;
    return snapshot;
}

void snapshot_release(Snapshot *snapshot) {
    if (!snapshot || --snapshot->references > 0) return;
    Site *site = snapshot->site;
    hazards_release(snapshot->hazards);
    free(snapshot->block_bytes >= KEPT_FROM_BYTES ? atomic_exchange(&site->spare_snapshot, snapshot)
                                                  : snapshot);
    site_release(site);
}

uint32_t snapshot_find(const Snapshot *snapshot, AgentId agent) {
    uint32_t guess = snapshot->count > 0 ? agent.value - snapshot->id[0] : 0;  // if none have left
    if (guess < snapshot->count && snapshot->id[guess] == agent.value) return guess;
    const uint32_t *found =
        bsearch(&agent.value, snapshot->id, snapshot->count, sizeof *found, compare_uint32s);
    return found ? (uint32_t)(found - snapshot->id) : snapshot->count;
}

const AvatarView *snapshot_avatar(const Snapshot *snapshot, AgentId avatar) {
    _Static_assert(offsetof(AvatarView, id) == 0, "it is compared as its id");
    if (snapshot->avatar_count == 0) return NULL;
    return bsearch(&avatar.value, snapshot->avatars, snapshot->avatar_count, sizeof(AvatarView),
                   compare_uint32s);
}
