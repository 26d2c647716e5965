// The inside of a World, for the files of this folder and those below it.
#pragma once

#include "behavior/script.h"
#include "behavior/talk/talk.h"
#include "crowd/occupancy.h"
#include "steer/ttc/ttc.h"
#include "traffic/traffic.h"

#include "world/hazards.h"
#include "world/site/parts.h"
#include "world/stages.h"
#include "world/state.h"
#include "world/tutor.h"
#include "world/world.h"

_Static_assert((int)WORLD_STUCK_AFTER_S == (int)STUCK_AFTER_S, "the header states the time");

// What is worked out afresh for each avatar.
typedef struct {
    uint32_t row;
    Goal *goal;  // of COMMAND_WALK_TO; NULL until it is needed
} AvatarCache;

typedef struct {
    IdMap rows;         // as they were when they were last listed
    uint64_t searched;  // rows, since then
} Directory;

struct World {
    Site *site;
    SimdLevel simd;
    State state;
    Crowd crowd;

    // As the doors are now. Without doors, these are the site's own.
    const Walls *walls;
    Atlas *atlas;
    const Walls *barriers;  // also has the doors that are merely shut, for all but agents' walking
    Walls walls_view, barriers_view;

    Hazards *hazards;  // NULL without fire or smoke
    Touches next_contacts;

    ARRAY(AvatarCache) avatar_caches;  // beside state.avatars
    Directory directory;
    Occupancy occupancy;
    BehaviorScratch behavior_scratch;
    TtcScratch ttc_scratch;
    TrafficScratch traffic_scratch;
    Mill **mills;             // beside state.inflows; NULL for a population without a generator
    const Tutor *tutor;       // or NULL
    const StageWatch *watch;  // within a tick, or NULL
    Events events;
    Messages messages;   // of the same tick
    bool out_of_memory;  // in the midst of a change, so that the world is unfit to go on
};

// The walls that avatars plan their walks among, and the router for those.
static inline const Walls *avatars_walls(const World *world) {
    return world->site->ground ? world->barriers : world->walls;
}

static inline const Router *avatars_router(const World *world) {
    return world->site->ground ? &world->site->ground->router : world->site->avatar_router;
}

// What stops a body. Kerbs are no barriers, and yet agents keep to them.
static inline const Walls *world_barriers_for(const World *world, uint32_t row) {
    return world->site->ground && world->crowd.agents.rank[row] != RANK_AVATAR ? world->walls
                                                                               : world->barriers;
}

static inline PlanPoint world_place_of(const World *world, uint32_t row) {
    return agent_plan_point(&world->crowd.agents, row, &world->site->building);
}

static inline uint32_t world_remaining(const World *world) {
    return (uint32_t)(world->state.spawned - world->state.agenda.exited - world->state.removed);
}

static inline uint64_t world_ticks_of(const World *world, double time_s) {
    return (uint64_t)CLAMP(ceil(time_s * world->site->def->tick_rate_hz - 1e-6), 0, 1e18);
}

static inline void world_stage_ends(const World *world, WorldStage stage) {
    if (world->watch) world->watch->ended(world->watch->context, stage);
}

// Within a tick: the rows of all who may be in a box, though they have moved since the sort.
static inline RowRuns world_rows_in(const World *world, Box box) {
    const Site *site = world->site;
    float step_m = maxf(site->top_speed_mps, site->fastest_track_mps) * site->dt_s + 0.05f;
    return row_runs_in(&world->crowd.grid, box_grown(box, step_m));
}

// What behaviour needs between ticks.
Behavior world_behavior(World *world);
Behavior world_behavior_to_read(World *world);  // keeps the last tick's events, and may raise none

void world_forget_events(World *world);
void world_emit(World *world, Event event);                   // among those of the coming tick
void world_emit_of(World *world, uint32_t row, Event event);  // with the agent and its place

// decisions.c
void decisions_take(World *world, Behavior *behavior, uint32_t model, Pool *pool);
void decisions_conclude(const World *world);  // tells the tutor who has arrived

// detours.c. A review gives the door that the agent has just chosen, or NO_DOOR.
uint32_t detours_review(const World *world, Behavior *behavior, uint32_t row, MarlAgent *state,
                        uint32_t learner);
Vec2 detours_direction(const World *world, uint32_t row, const MarlAgent *state);  // to its door

// directory.c. It gives the agents' count if there is no such agent. Not for a stage's threads.
uint32_t world_row_of(const World *world, AgentId agent);

// doors.c
bool doors_create(World *world);  // false when out of memory
void doors_free(World *world);
void doors_refresh(World *world);  // makes the walls and the routes follow state.doors
Status doors_set(World *world, uint32_t door, uint32_t state, AgentId by, Error *err);
void doors_let_agents_through(World *world);  // between steering and moving

// driving.c: its two commands, and then in the order of a tick
bool driving_holds_anybody(const World *world);  // who is still in the world
Status driving_hold(World *world, const Command *command, Error *err);
void driving_release(World *world, AgentId agent);
void driving_wish(World *world);  // also shows the action to the others, in `body`
void driving_steer(World *world);
void driving_turn(World *world);

// fires.c
Status fires_light(World *world, const Command *command, Error *err);
Status fires_put_out(World *world, uint32_t number, Error *err);
bool fires_refresh(World *world);  // makes the caches follow the state; false when out of memory
void fires_burn(World *world, Behavior *behavior);  // after flights_settle()
float fires_smoke_on(const World *world, uint32_t row);

// flights.c
bool flights_add_ghosts(World *world);          // false when out of memory
void flights_settle(World *world, Pool *pool);  // takes bodies through portals, and ends the ghosts
void flights_find_ground(World *world, uint32_t row);  // from its position, when it is new
Vec2 flights_limit_avatar(const World *world, uint32_t row, Vec2 wish_mps);
float flights_pace(const World *world, uint32_t surface, Vec2 direction);  // a factor, at most 1

// playback.c, in the order of a tick
void playback_admit(World *world, uint64_t tick);  // those who are first seen then
void playback_wish(World *world);                  // shows the coming step to the agents
void playback_move(World *world);
void playback_conclude(World *world, Behavior *behavior);

// streets.c
Status streets_populate(World *world, Error *err);               // after the people
Vehicle *streets_find_vehicle(const World *world, uint32_t id);  // or NULL
bool streets_owe_vehicles(const World *world);
void streets_forget(World *world, uint32_t id);  // when its row goes; any id will do

// These are in the order of a tick.
void streets_admit(World *world);
void streets_plan(World *world);         // between wishing and steering
void streets_hold_people(World *world);  // between the agents' moving and the avatars'
void streets_move(World *world, Behavior *behavior);

// commands.c: from a place on a surface to the plane of the charts. `action` is for the refusal.
Status world_locate(const World *world, const char *action, uint32_t surface, Vec2 in_plan,
                    Vec2 *out, Error *err);
Status world_locate_for_avatar(const World *world, const char *action, uint32_t surface,
                               Vec2 in_plan, Vec2 *out, Error *err);

// speech.c
Status speech_say(World *world, const Command *command, Error *err);
Status speech_announce(World *world, const Command *command, Error *err);
Status speech_prompt(World *world, const Command *command, Error *err);

// orders.c
Status orders_check_index(const char *what, uint32_t index, uint32_t count, Error *err);
Status orders_check_simulated(const World *world, uint32_t population, Error *err);
void orders_sound_alarm(World *world);  // its event is for the caller to raise
Status orders_obey(World *world, const Command *command, AgentId *out, Error *err);

// timeline.c
void timeline_give_orders(World *world);
void timeline_watch(World *world);
void timeline_note_join(World *world, AgentId avatar);
bool timeline_set_off(World *world, uint32_t cue, AgentId by);  // false if it is yet to come

// Whether orders are to come without anybody setting them off. Those that are `stirring` could give
// somebody something to do.
bool timeline_has_turns_ahead(const World *world, bool stirring);

// move.c: where a body ends up that tries to make a step. It slides along the walls, never crosses
// one, and ends no deeper in any than it began.
Vec2 move_past_walls(const Walls *walls, Vec2 from, Vec2 step, float radius_m);

// move.kernel.c: moves the agents, but not the avatars, of a World.
KERNEL_DECLARE(move_agents);

// Between these speeds a body keeps its activity, so that it does not flicker.
#define STANDING_BELOW_MPS 0.05f
#define WALKING_ABOVE_MPS 0.15f
