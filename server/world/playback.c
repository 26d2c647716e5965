// Recorded populations. Their people are where the tape says, whatever is in the way, and others
// see and avoid them. An agent's id tells its track and the round of the loop, so the only state is
// a count of those who have entered, and a tick costs nothing for those who are not there.
#include "behavior/itinerary.h"
#include "world/entry/entry.h"

// A body faces along the line between its places this long before and after, which evens out the
// sway of a head and the noise of a tracker. On a shorter line it is standing, and does not turn.
static const float FACING_S = 0.5f, FACING_M = 0.2f, FASTEST_TURN_RADPS = 4;

// A body further than this from its level's chart might be taken for one on the next.
static const float ASTRAY_M = 2;

// One showing of a track.
typedef struct {
    const PopulationDef *def;
    const Tape *tape;
    uint32_t track;
    double start_s;  // the world's time at the start of this round
} Take;

// `number` counts a population's takes from 0.
static Take take_at(const World *world, uint32_t population, uint64_t number) {
    const PopulationDef *def = &world->site->def->populations[population];
    const Tape *tape = def->playback.tape;
    uint64_t round = number / tape->tracks.count;
    return (Take){def, tape, (uint32_t)(number % tape->tracks.count),
                  def->playback.start_s + (double)round * tape->length_s};
}

// Zero if there is no such take.
static uint32_t take_id(const World *world, uint32_t population, uint64_t number) {
    const PlaybackDef *def = &world->site->def->populations[population].playback;
    TapeIds ids = world->site->kinds[population].tape_ids;
    if (number < ids.count) return ids.first + (uint32_t)number;
    uint64_t id =
        ids.first_repeat + (number / ids.count - 1) * ids.repeat_step + number % ids.count;
    return def->loops && id <= INT32_MAX ? (uint32_t)id : 0;
}

static Take take_in(const World *world, uint32_t row) {
    const Agents *agents = &world->crowd.agents;
    TapeIds ids = world->site->kinds[agents->population[row]].tape_ids;
    uint32_t id = agents->id[row], later = id - ids.first_repeat;
    return take_at(world, agents->population[row],
                   id < TAPE_FIRST_REPEAT_ID ? id - ids.first
                                             : (uint64_t)(later / ids.repeat_step + 1) * ids.count +
                                                   later % ids.repeat_step);
}

static double tape_time_s(const World *world, Take take, uint64_t tick) {
    return (double)tick / world->site->def->tick_rate_hz - take.start_s;
}

static uint64_t first_tick(const World *world, Take take) {
    return world_ticks_of(world, take.start_s + tape_first(take.tape, take.track)->time_s);
}

static bool is_last_tick(const World *world, Take take, uint64_t tick) {
    return tape_time_s(world, take, tick + 1) >
           tape_last(take.tape, take.track)->time_s + 1e-6 * world->site->dt_s;
}

static Vec2 place_at(const World *world, Take take, uint64_t tick) {
    return building_to_chart(&world->site->building, take.def->level,
                             tape_place(take.tape, take.track, tape_time_s(world, take, tick)));
}

// Of the step into a tick or, at a track's first, of the step out of it.
static Vec2 velocity_at(const World *world, Take take, uint64_t tick) {
    uint64_t to = MAX(tick, first_tick(world, take) + 1);
    double from_s = tape_time_s(world, take, to - 1), to_s = tape_time_s(world, take, to);
    return vec2_scale(vec2_sub(tape_place(take.tape, take.track, to_s),
                               tape_place(take.tape, take.track, from_s)),
                      1 / world->site->dt_s);
}

static Vec2 facing_at(const World *world, Take take, uint64_t tick) {
    double time_s = tape_time_s(world, take, tick);
    return vec2_sub(tape_place(take.tape, take.track, time_s + FACING_S),
                    tape_place(take.tape, take.track, time_s - FACING_S));
}

static void put(World *world, uint32_t row, Take take, uint64_t tick) {
    Agents *agents = &world->crowd.agents;
    Vec2 at_m = place_at(world, take, tick), velocity_mps = velocity_at(world, take, tick);
    agent_set_position(agents, row, at_m);
    agent_set_velocity(agents, row, velocity_mps);
    agent_set_aim(agents, row, vec2_add(at_m, velocity_mps));

    Vec2 facing = facing_at(world, take, tick);
    bool walks = vec2_length(facing) > FACING_M;
    float most_rad = FASTEST_TURN_RADPS * world->site->dt_s;
    float turn_rad = walks ? angle_wrap(vec2_angle(facing) - agents->heading_rad[row]) : 0;
    agents->heading_rad[row] =
        angle_wrap(agents->heading_rad[row] + clampf(turn_rad, -most_rad, most_rad));
    agents->activity[row] = walks ? ACTIVITY_WALKING : ACTIVITY_STANDING;
    agents->speed_mps[row] = vec2_length(velocity_mps);

    Box chart = world->site->building.charts[take.def->level].box;
    agents->travel[row].marks =
        box_contains(box_grown(chart, ASTRAY_M), at_m) ? 0 : MARK_UNNOTICED | MARK_UNSOLID;
}

static void enter(World *world, uint32_t population, uint32_t id, Take take, uint64_t tick) {
    Agents *agents = &world->crowd.agents;
    uint32_t row = agents_add(agents);
    agents->id[row] = id;
    agents->population[row] = population;
    agents->chart[row] = agents->surface[row] = take.def->level;
    agents->radius_m[row] = take.tape->tracks.items[take.track].radius_m;
    agents->ground_pace[row] = agents->search_m[row] = 1;
    agents->heading_rad[row] = vec2_angle(tape_first_way(take.tape, take.track));
    people_enter_unsteered(world, row);
    put(world, row, take, tick);

    if (tick > 0) world_emit_of(world, row, (Event){.kind = EVENT_SPAWNED, .area = NO_AREA});
}

static void admit_population(World *world, uint32_t population, uint64_t tick) {
    for (uint64_t *number = &world->state.sources[population].added;; ++*number) {
        uint32_t id = take_id(world, population, *number);
        Take take = take_at(world, population, *number);
        if (id == 0 || first_tick(world, take) > tick) return;
        if (world->crowd.agents.count >= WORLD_MAX_AGENTS) return;
        world->out_of_memory |= !people_reserve(world, 1);
        if (world->out_of_memory) return;
        enter(world, population, id, take, tick);
    }
}

void playback_admit(World *world, uint64_t tick) {
    for (uint32_t i = 0; i < world->site->def->population_count; i++)
        if (world->site->def->populations[i].playback.tape) admit_population(world, i, tick);
}

bool world_has_tracks_ahead(const World *world) {
    for (uint32_t i = 0; i < world->site->def->population_count; i++)
        if (world->site->def->populations[i].playback.tape &&
            take_id(world, i, world->state.sources[i].added) != 0)
            return true;
    return false;
}

// The first row from `row` on that plays a track, or the count of rows.
static uint32_t next_row(const World *world, uint32_t row) {
    const Agents *agents = &world->crowd.agents;
    if (world->state.agenda.in_phase[PHASE_RECORDED] == 0) return agents->count;
    while (row < agents->count &&
           (agents->travel[row].phase != PHASE_RECORDED || agent_is_vehicle(agents, row)))
        row++;
    return row;
}

#define FOR_EACH_PLAYING(row, world)                                             \
    for (uint32_t row = next_row(world, 0); (row) < (world)->crowd.agents.count; \
         (row) = next_row(world, (row) + 1))

void playback_wish(World *world) {
    Crowd *crowd = &world->crowd;
    FOR_EACH_PLAYING(row, world) {
        Vec2 step_mps = velocity_at(world, take_in(world, row), world->state.tick + 1);
        crowd->wish_vx_mps[row] = crowd->next_vx_mps[row] = crowd->body[row].vx_mps = step_mps.x;
        crowd->wish_vy_mps[row] = crowd->next_vy_mps[row] = crowd->body[row].vy_mps = step_mps.y;
    }
}

void playback_move(World *world) {
    FOR_EACH_PLAYING(row, world) put(world, row, take_in(world, row), world->state.tick + 1);
}

void playback_conclude(World *world, Behavior *behavior) {
    FOR_EACH_PLAYING(row, world) {
        if (is_last_tick(world, take_in(world, row), behavior->tick))
            itinerary_leave(behavior, row);
    }
}
