#include "host/drive/answer.h"

#include "host/view/agents.h"
#include "host/view/situation.h"

// A world's message, with all that it points to.
typedef struct {
    Throng__V1__BatchWorld message;
    Throng__V1__Frame *situation;
    char hash[WORLD_HASH_TEXT_SIZE];
} WorldView;

static bool view_world(const World *world, bool signals, WorldView *view) {
    Throng__V1__BatchWorld *it = &view->message;
    throng__v1__batch_world__init(it);
    Snapshot *snapshot = NULL;
    if (snapshot_take(world, &snapshot, NULL) != STATUS_OK) return false;
    world_hash_format(world_hash(world), view->hash);
    it->hash = view->hash;
    it->agents = agents_create(world_def(world), snapshot, NULL, snapshot->count, signals);
    it->alarm = snapshot->alarm;
    it->n_doors = snapshot->door_count;
    it->doors = NEW(Throng__V1__DoorState, it->n_doors);
    if (it->doors) doors_to_wire(snapshot, it->doors);
    view->situation = situation_create(snapshot);
    if (view->situation) {
        it->hazards = view->situation->hazards;
        it->muster = view->situation->muster;
    }
    snapshot_release(snapshot);
    return it->agents && it->doors && view->situation;
}

static void free_view(WorldView *view) {
    throng__v1__frame__free_unpacked(view->situation, NULL);
    free(view->message.agents);
    free(view->message.doors);
}

// Each column of Robots but the ranges, with its value for a `robot` and its `bearings`.
#define ROBOT_COLUMNS(X)                       \
    X(id, robot->id.value)                     \
    X(surface, bearings->surface)              \
    X(x_m, def->origin_x_m + bearings->at_m.x) \
    X(y_m, def->origin_y_m + bearings->at_m.y) \
    X(vx_mps, bearings->velocity_mps.x)        \
    X(vy_mps, bearings->velocity_mps.y)        \
    X(facing_rad, bearings->heading_rad)       \
    X(people_gap_m, bearings->people_gap_m)    \
    X(wall_gap_m, bearings->wall_gap_m)        \
    X(people_contacts, robot->people_contacts) \
    X(wall_contacts, robot->wall_contacts)

static bool view_robots(const Batch *batch, Throng__V1__Robots *out) {
    const WorldDef *def = site_def(batch->site);
    out->n_ranges_m = (size_t)batch->count * batch->ray_count;
    if (!(out->ranges_m = NEW(float, out->n_ranges_m))) return false;
#define X(name, value)            \
    out->n_##name = batch->count; \
    if (!(out->name = memory_zeroed(batch->count, sizeof *out->name))) return false;
    ROBOT_COLUMNS(X)
#undef X
    for (uint32_t i = 0; i < batch->count; i++) {
        const Robot *robot = &batch->worlds[i].robot;
        const Bearings *bearings = &robot->bearings;
#define X(name, value) out->name[i] = (value);
        ROBOT_COLUMNS(X)
#undef X
        senses_scan(batch->worlds[i].world, robot->id, batch->rays, batch->ray_count,
                    batch->range_m, out->ranges_m + (size_t)i * batch->ray_count);
    }
    return true;
}

static void free_robots(Throng__V1__Robots *robots) {
    free(robots->ranges_m);
#define X(name, value) free(robots->name);
    ROBOT_COLUMNS(X)
#undef X
}

void call_answer_batch(Call *call, const Batch *batch, const Throng__V1__StepBatch *step) {
    Throng__V1__Robots robots = THRONG__V1__ROBOTS__INIT;
    Throng__V1__BatchState state = THRONG__V1__BATCH_STATE__INIT;
    state.n_tick = state.n_ended = batch->count;
    state.n_worlds = step->omit_worlds ? 0 : batch->count;
    state.tick = NEW(uint64_t, state.n_tick);
    state.ended = NEW(protobuf_c_boolean, state.n_ended);
    state.worlds = NEW(Throng__V1__BatchWorld *, state.n_worlds);
    state.robots = batch->has_robots ? &robots : NULL;
    WorldView *views = NEW(WorldView, state.n_worlds);
    bool ok = state.tick && state.ended && state.worlds && views &&
              (!batch->has_robots || view_robots(batch, &robots));
    for (uint32_t i = 0; ok && i < batch->count; i++) {
        state.tick[i] = world_tick(batch->worlds[i].world);
        state.ended[i] = batch_world_has_ended(&batch->worlds[i]);
    }
    for (size_t i = 0; ok && i < state.n_worlds; i++) {
        state.worlds[i] = &views[i].message;
        ok = view_world(batch->worlds[i].world, step->signals, &views[i]);
    }
    if (ok)
        call_answer(call, RESPONSE(BATCH_STATE, batch_state, &state));
    else
        call_fail_no_memory(call);
    for (size_t i = 0; views && i < state.n_worlds; i++) free_view(&views[i]);
    free(views);
    free_robots(&robots);
    free(state.worlds);
    free(state.ended);
    free(state.tick);
}
