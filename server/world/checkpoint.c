// The state of a world, listed once for hashing, saving and restoring.
#include <inttypes.h>
#include <stdio.h>

#include "behavior/wayfinding/beliefs.h"
#include "world/avatars/avatars.h"
#include "world/entry/entry.h"

static void describe_inflows(Archive *archive, State *state) {
    ARCHIVE_ARRAY(archive, state->inflows, state->inflow_count);
    ARCHIVE_LIST(archive, state->agenda.paths);
    ARCHIVE_LIST(archive, state->agenda.unused_paths);
    if (archive->mode == ARCHIVE_READ)
        archive->failed |= !ARRAY_RESERVE(&state->agenda.unused_paths, state->agenda.paths.count);
}

static void describe_world(Archive *archive, void *subject) {
    World *world = subject;
    State *state = &world->state;
    ARCHIVE(archive, state->seed);
    ARCHIVE(archive, state->tick);
    ARCHIVE(archive, state->spawned);
    ARCHIVE(archive, state->removed);
    ARCHIVE(archive, state->finished_when_cleared);
    ARCHIVE(archive, state->last_id);
    agenda_archive(archive, &state->agenda);
    ARCHIVE_ARRAY(archive, state->sources, state->source_count);
    ARCHIVE_ARRAY(archive, state->cohort_counts, state->cohort_count);
    ARCHIVE_ARRAY(archive, state->cues, state->cue_count);
    ARCHIVE_ARRAY(archive, state->doors, state->door_count);
    ARCHIVE_LIST(archive, state->avatars);
    ARCHIVE_LIST(archive, state->conducts);
    ARCHIVE_LIST(archive, state->contacts);
    ARCHIVE_ARRAY(archive, state->cleared, state->room_count);
    smoke_archive(archive, &state->smoke);
    agents_archive(archive, &world->crowd.agents);
    // A world without these has no bytes for them.
    if (world->site->playbook.goal_count > 0)
        ARCHIVE_ARRAY(archive, state->agenda.goals, state->agenda.goal_count);
    if (world->site->has_movers) ARCHIVE_LIST(archive, state->movers);
    if (world->site->has_deciders) ARCHIVE_LIST(archive, state->marl_agents);
    if (world->site->network.way_count > 0) {
        ARCHIVE_LIST(archive, state->traffic.vehicles);
        ARCHIVE(archive, state->traffic.owed);
        ARCHIVE(archive, state->traffic.last_ticket);
        ARCHIVE(archive, state->traffic.entered);
        ARCHIVE(archive, state->traffic.left);
        ARCHIVE(archive, state->traffic.halts);
        ARCHIVE_LIST(archive, state->rides);
    }
    if (world->site->has_inflows) describe_inflows(archive, state);
    // Last, and only if there are any, so that a world that nobody drives keeps its hash.
    if (archive->mode == ARCHIVE_READ ? archive->in_size > 0 : state->drives.count > 0)
        drives_archive(archive, &state->drives);
}

bool state_create(State *state, const Site *site, uint64_t seed) {
    const WorldDef *def = site->def;
    *state = (State){.seed = seed,
                     .sources = NEW(SourceState, def->population_count),
                     .source_count = def->population_count,
                     .cohort_counts = NEW(uint64_t, site->cohort_count),
                     .cohort_count = site->cohort_count,
                     .cues = NEW(CueState, def->cue_count),
                     .cue_count = def->cue_count,
                     .doors = NEW(uint8_t, def->building.door_count),
                     .door_count = def->building.door_count,
                     .cleared = NEW(Clearing, def->drill.room_count),
                     .room_count = def->drill.room_count};
    if (!state->sources || !state->cohort_counts || !state->cues || !state->doors ||
        !state->cleared)
        return false;
    state->inflow_count = site->has_inflows ? def->population_count : 0;
    if (site->has_inflows && !(state->inflows = NEW(Inflow, state->inflow_count))) return false;
    for (uint32_t i = 0; i < state->source_count; i++)
        state->sources[i].start_s = def->populations[i].source.start_s;
    for (uint32_t i = 0; i < state->door_count; i++)
        state->doors[i] = (uint8_t)def->building.doors[i].state;
    return agenda_create(&state->agenda, &site->playbook);
}

void state_free(State *state) {
    agenda_free(&state->agenda);
    free(state->sources);
    free(state->inflows);
    free(state->cohort_counts);
    free(state->cues);
    free(state->doors);
    free(state->avatars.items);
    free(state->conducts.items);
    free(state->contacts.items);
    free(state->cleared);
    free(state->movers.items);
    free(state->marl_agents.items);
    drives_free(&state->drives);
    free(state->rides.items);
    free(state->traffic.vehicles.items);
    smoke_free(&state->smoke);
}

uint64_t world_hash(const World *world) { return archive_hash(describe_world, world); }

static void describe_motion(Archive *archive, void *subject) {
    World *world = subject;
    Agents *agents = &world->crowd.agents;
    float *columns[] = {agents->x_m, agents->y_m, agents->vx_mps, agents->vy_mps};
    ARCHIVE(archive, world->state.tick);
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        archive_bytes(archive, columns[i], agents->count * sizeof(float));
}

uint64_t world_motion_hash(const World *world) { return archive_hash(describe_motion, world); }

void world_hash_format(uint64_t hash, char text[WORLD_HASH_TEXT_SIZE]) {
    snprintf(text, WORLD_HASH_TEXT_SIZE, "%016" PRIx64, hash);
}

static uint64_t checkpoint_kind(const World *world) {
    return world->site->def_hash + ENGINE_VERSION;
}

Status world_save(const World *world, Bytes *out, Error *err) {
    return archive_save(describe_world, world, checkpoint_kind(world), out) ? STATUS_OK
                                                                            : error_no_memory(err);
}

static bool are_door_states(const uint8_t *doors, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (doors[i] > DOOR_SHUT) return false;
    return true;
}

static bool smoke_fits(const Smoke *smoke, const Site *site, const Air *air) {
    for (uint32_t i = 0; i < smoke->puffs.count; i++)
        if (smoke->puffs.items[i].cell >= air->cell_count) return false;
    for (uint32_t i = 0; i < smoke->fires.count; i++) {
        const Fire *fire = &smoke->fires.items[i];
        if (fire->chart >= site->building.chart_count ||
            (fire->cell != NO_CELL && fire->cell >= air->cell_count))
            return false;
    }
    return true;
}

// Whether the caches can be made for it. Beyond that it is trusted, as its checksum was right.
static bool state_fits(const State *state, const World *world) {
    const State *own = &world->state;
    const Talkers *talkers = &state->agenda.talkers;
    const Air *air = smoke_exists(&state->smoke) ? site_air(world->site) : NULL;
    return state->source_count == own->source_count && state->cohort_count == own->cohort_count &&
           state->cue_count == own->cue_count && state->door_count == own->door_count &&
           state->room_count == own->room_count && state->inflow_count == own->inflow_count &&
           are_door_states(state->doors, state->door_count) &&
           talkers->belief_doors.count >=
               (uint64_t)talkers->belief_holders.count * state->door_count &&
           (!air || smoke_fits(&state->smoke, world->site, air));
}

Status world_restore(World *world, const uint8_t *data, size_t size, Error *err) {
    World loaded = {.site = world->site};
    Status status = STATUS_OK;
    if (!archive_load(describe_world, &loaded, checkpoint_kind(world), data, size) ||
        !state_fits(&loaded.state, world))
        status =
            error_set(err, STATUS_INVALID, "the checkpoint is damaged, or is of another world");
    else if (!crowd_reserve(&loaded.crowd, loaded.crowd.agents.count) ||
             !ARRAY_RESERVE(&world->avatar_caches, loaded.state.avatars.count))
        status = error_no_memory(err);

    if (status == STATUS_OK) {
        SWAP(State, world->state, loaded.state);
        SWAP(Crowd, world->crowd, loaded.crowd);
        avatars_forget_caches(world);
        while (world->avatar_caches.count < world->state.avatars.count)
            world->avatar_caches.items[world->avatar_caches.count++] = (AvatarCache){0};
        world_forget_events(world);
        doors_refresh(world);
        Behavior behavior = world_behavior(world);
        world->out_of_memory =
            !beliefs_refresh(&behavior) || !fires_refresh(world) || !inflows_prepare(world);
    }
    state_free(&loaded.state);
    crowd_free(&loaded.crowd);
    return status;
}
