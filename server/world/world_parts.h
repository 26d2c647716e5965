// The inside of a World, for the files of this folder.
#pragma once

#include "behavior/script.h"
#include "behavior/talk/talk.h"
#include "crowd/occupancy.h"
#include "steer/ttc.h"
#include "traffic/traffic.h"
#include "world/census.h"
#include "world/conduct.h"
#include "world/drives.h"
#include "world/hazards.h"
#include "world/site_parts.h"
#include "world/stages.h"
#include "world/tutor.h"
#include "world/world.h"

_Static_assert((int)WORLD_STUCK_AFTER_S == (int)STUCK_AFTER_S, "the header states the time");

typedef struct {
    uint64_t free_tick;  // after a teleport, it can move again once the world is at this tick
    uint64_t calm_tick;  // it stays jostled until this one at least
    uint32_t id;
    uint32_t team;
    uint32_t placing;      // 1, and one more each time that it is put somewhere else
    uint8_t action_count;  // since the last tick
    bool solid, noticed;   // its row has the same as marks
    bool is_jostled;       // other avatars have held it up, and it has yet to get going again

    // The movement that it holds.
    uint32_t kind;  // a CommandKind
    Vec2 point;     // a position is in the plan, and a destination in its chart
    uint32_t has_facing;
    float facing_rad;
    uint32_t waypoint;  // on the way to `point`
} Avatar;

typedef struct {
    uint32_t avatar, vehicle;
    Vec2 boarded_m;
} Ride;

// An avatar and another body that touch. Of two avatars, the first is `avatar`.
typedef struct {
    uint32_t avatar, other;
} Touch;

typedef ARRAY(Touch) Touches;

typedef struct {
    double start_s;  // INFINITY while it is stopped
    uint64_t added;  // since then; of a recorded population, the tracks that have entered
} SourceState;

// Of a source with a generator.
typedef struct {
    double due;       // the next group comes once the source is expected to have added this many
    uint64_t number;  // of its next trajectory
    uint64_t discarded, turned_away;  // as in WorldCounts
} Inflow;

typedef struct {
    uint64_t due_tick;  // of its orders; zero if it has not been set off
    uint64_t times;     // that its trigger has set it off
    uint32_t agent;     // who did so last
    uint32_t holds;     // 1 while its condition does
} CueState;

// All that a checkpoint holds, together with the crowd's agents.
typedef struct {
    uint64_t seed, tick;
    uint64_t spawned, removed;
    uint64_t finished_when_cleared;  // the agenda's count when a removal last left nobody busy
    uint32_t last_id;
    Agenda agenda;
    SourceState *sources;  // by population
    uint32_t source_count;
    Inflow *inflows;  // likewise, if the site has any
    uint32_t inflow_count;
    uint64_t *cohort_counts;
    uint32_t cohort_count;
    CueState *cues;
    uint32_t cue_count;
    uint8_t *doors;  // a DoorState for each
    uint32_t door_count;
    ARRAY(Avatar) avatars;  // in the order of their ids
    ARRAY(Conduct) conducts;
    Touches contacts;   // in the order of the avatars
    Clearing *cleared;  // for each of the drill's rooms
    uint32_t room_count;
    Smoke smoke;
    ARRAY(Mover) movers;           // beside the agenda's itineraries, if the site has any
    ARRAY(MarlAgent) marl_agents;  // likewise
    TrafficState traffic;
    ARRAY(Ride) rides;
    Drives drives;
} State;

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

// checkpoint.c
bool state_create(State *state, const Site *site, uint64_t seed);  // false when out of memory
void state_free(State *state);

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

// people.c

typedef struct {
    uint32_t id, population;
    uint32_t group, group_size;
    float radius_m, speed_mps;
} Person;

typedef struct {
    Vec2 at_m;
    Route route;  // to the first stop; no waypoint for none
} Place;

// Draws the next group of a population, or its next single, and gives the size.
uint32_t people_draw_group(World *world, uint32_t population, uint32_t first_id, uint32_t most,
                           Person *out);
bool people_reserve(World *world, uint32_t extra);  // false when out of memory
void people_enter(World *world, const Person *person, Place place, ScriptFrame frame);

// placing.c. The world's occupancy says where there is room.
const Region *placing_area(const World *world, uint32_t population);
bool placing_has_room(const World *world, Vec2 at_m, float radius_m);
bool placing_has_room_among(const World *world, const Walls *walls, Vec2 at_m, float radius_m);
RouteResult placing_plan(const World *world, uint32_t population, Place *place);
RouteResult placing_anywhere(const World *world, uint32_t population, float radius_m,
                             Random *random, int tries, Place *out);
RouteResult placing_beside(const World *world, const Person *person, Vec2 first_m, Random *random,
                           Place *out);

// errands.c. ROUTE_NONE is for a goal that cannot be reached.
RouteResult errands_place(World *world, const Person *person, uint32_t index, Place *place);
RouteResult errands_draw_goal(World *world, const Person *person, Place *place);
Status errands_refuse(const World *world, const Person *person, Place place, Error *err);

// start.c
Status start_populate(World *world, Error *err);

// sources.c
void sources_run(World *world);
double sources_owed(const World *world, uint32_t population, double time_s);
bool sources_are_spent(const World *world);
uint32_t sources_room(const World *world);  // how many more agents the world can take
void sources_admit(World *world, const Person *person, uint32_t area, Place place,
                   ScriptFrame frame);

// inflows.c. `expected` is how many the source's rate would have added by now.
bool inflows_prepare(World *world);  // makes the mills follow the state; false when out of memory
void inflows_free(World *world);
uint32_t inflow_owes(const World *world, uint32_t population, double expected);  // at most
bool inflow_run(World *world, uint32_t population, double expected);  // false when out of memory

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

// riding.c
uint32_t riding_vehicle(const World *world, const Avatar *avatar);           // its id, or zero
Status riding_board(World *world, Avatar *avatar, uint32_t id, Error *err);  // zero for the nearest
Status riding_alight(World *world, Avatar *avatar, Error *err);
void riding_end(World *world, const Avatar *avatar);  // of any; the caller moves the avatar
void riding_carry(World *world);                      // after the vehicles have moved

// newcomers.c
Status newcomers_add(World *world, const Command *command, AgentId *first, Error *err);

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

// avatars.c
uint32_t avatars_find(const World *world, AgentId id);  // its index, or their count
Status avatars_require(World *world, AgentId id, Avatar **out, Error *err);
uint32_t avatars_row(const World *world, const Avatar *avatar);  // between ticks, by a search
const RulesDef *avatars_rules(const World *world, const Avatar *avatar);
float avatars_top_speed_mps(const World *world, const Avatar *avatar, uint32_t row);
bool avatars_any_unnoticed(const World *world);
void avatars_mark(World *world, const Avatar *avatar);  // its row, as solid or noticed
void avatars_forget_caches(World *world);
Status avatars_wish(World *world, Error *err);  // also shows the wish to the agents, in `body`

// Between ticks: puts it somewhere else, standing.
void avatars_put(World *world, Avatar *avatar, Vec2 at_m);

// avatar_moves.c: after the agents have moved
void avatars_move(World *world);

// An agent takes its step again as a solid body, which `slides`, or else stays where it was.
void agent_step_again(World *world, uint32_t row, bool slides);

// jostle.c: the velocity at which an avatar goes among other avatars
Vec2 jostle_velocity(const World *world, Avatar *avatar, uint32_t row);

// contacts.c: after all have moved
void contacts_note(World *world);

// joining.c
Status joining_join(World *world, const Command *command, AgentId *out, Error *err);
Status joining_leave(World *world, Avatar *avatar);
Status joining_assign(World *world, const Command *command, Error *err);
Status joining_set_body(World *world, const Command *command, Error *err);

// lodging.c: places for avatars. `self` is one that is in the world already, or NULL. Each is
// STATUS_FULL if there is no room.
Status lodging_near(World *world, const Avatar *self, Vec2 wanted_m, float within_m, Vec2 *out,
                    Error *err);
Status lodging_at_start(World *world, const Avatar *self, uint32_t team, Vec2 *out, Error *err);

// One who asks for a place without room gets the nearest that has it, up to this far away.
#define FARTHEST_JOIN_M 5.0f

// actions.c and teleport.c
Status actions_do(World *world, Avatar *avatar, const Command *command, Error *err);
Status teleport_avatar(World *world, Avatar *avatar, const Command *command, Error *err);

// conduct.c
Conduct *conducts_find(const World *world, uint32_t id);  // NULL for one that is no avatar
void conducts_start(World *world, const Avatar *avatar);  // afresh; there must be room for it
void conducts_note_way(World *world, uint32_t id, float length_m);

bool conducts_is_out(const Site *site, Vec2 at_m);
void conducts_note_alarm(World *world);
void conducts_note_tick(World *world);

// move.c: where a body ends up that tries to make a step. It slides along the walls, never crosses
// one, and ends no deeper in any than it began.
Vec2 move_past_walls(const Walls *walls, Vec2 from, Vec2 step, float radius_m);

// move.kernel.c: moves the agents, but not the avatars, of a World.
KERNEL_DECLARE(move_agents);

// Between these speeds a body keeps its activity, so that it does not flicker.
#define STANDING_BELOW_MPS 0.05f
#define WALKING_ABOVE_MPS 0.15f
