// The agents of a world, as columns. Rows are sorted by place in every tick, so only ids last.
#pragma once

#include "base/archive.h"
#include "base/maths.h"
#include "base/memory.h"
#include "crowd/activity.h"

// Of two who would collide, the lower rank makes way; equals share the effort.
typedef enum {
    RANK_TRAVELLER,
    RANK_BYSTANDER,  // it stands, waits or moves up in a queue
    RANK_AVATAR,
    RANK_OBLIVIOUS,  // its script or its recording has it ignore everybody
} Rank;

// Why an agent might be waiting. It tells those around it whether to press on or to give it room.
typedef enum {
    HOLD_UP_NONE,
    HOLD_UP_QUEUE,     // it is slowed on its way to a corner or a door
    HOLD_UP_STANDOFF,  // it has got nowhere for some seconds
} HoldUp;

#define NO_ROW UINT32_MAX
#define NO_MODEL UINT32_MAX
#define SCRIPT_MODEL (UINT32_MAX - 1)  // it is moved as agents are, but nothing steers it

// What an agent is doing. Those of one leg of a journey are in the order in which they come.
typedef enum {
    PHASE_NONE,     // an avatar, a ghost, or one that has left
    PHASE_IDLE,     // it has no journey, and stands its ground
    PHASE_SETTLED,  // its journey ended in a wait without end
    PHASE_REACTING,
    PHASE_SEEKING,  // straight to its home, which its wayfinding moves on
    PHASE_WALKING,  // by a route to its target
    PHASE_TO_SPOT,  // straight to its home, where it will wait
    PHASE_WAITING,
    PHASE_QUEUING,
    PHASE_SCRIPTED,
    PHASE_STRAIGHT_ON,
    PHASE_RECORDED,  // it is put in its place, by world/playback.c or world/streets.c
    PHASE_COUNT,
    FIRST_BUSY_PHASE = PHASE_REACTING,
} Phase;

static inline bool phase_is_walking(Phase phase) {
    return phase >= PHASE_SEEKING && phase <= PHASE_TO_SPOT;
}
static inline bool phase_is_scripted(Phase phase) { return phase >= PHASE_SCRIPTED; }

// How sure an agent is of the option that it is walking to.
typedef enum {
    MIND_MADE_UP,
    MIND_OPEN,      // it has yet to look at the ways
    MIND_DOUBTFUL,  // a door may have changed them
    MIND_WATCHFUL,  // it looks out for a quicker one
    MIND_FED_UP,    // it is stuck, and will take any other
} Mind;

enum {
    MARK_ALARMED = 1,     // it has heard the alarm, and has yet to act on it
    MARK_REROUTED = 2,    // an event has yet to say so
    MARK_TOLD_STUCK = 4,  // the last event said so
    MARK_GAVE_UP = 8,     // on an option of this leg, which it does only once
    MARK_STAYS = 16,      // it ignores the alarm until it is told to get out
    MARK_MET_SMOKE = 32,
    // These two are for avatars, vehicles, recorded people far from their floor, and their ghosts.
    MARK_UNNOTICED = 64,
    MARK_UNSOLID = 128,
};

#define OWN_GOAL UINT32_MAX  // a target; see behavior/own_goal.h

// Where an agent is on its way. It is one column because it is read seldom and all at once.
typedef struct {
    uint32_t target;    // index into the atlas's, or OWN_GOAL
    uint32_t waypoint;  // of its route there
    float remaining_m;  // of that route, at the last review
    float best_m;       // what remained when it last made progress
    uint32_t progress_tick;
    uint32_t sidestep_until_tick;
    float sidestep_rad;
    uint8_t phase, mind, marks;
    bool stuck;  // see behavior/stuck.h
} Travel;

// The one list of what is known of an agent. Checkpoints, hashes and sorting all follow it. Ticks
// are stored in 32 bits and compared by their difference.
#define AGENT_COLUMNS(X)                                                                          \
    X(uint32_t, id)                                                                               \
    X(uint32_t, population)                                                                       \
    X(uint32_t, model)     /* index into steering_models, NO_MODEL or SCRIPT_MODEL */             \
    X(uint32_t, itinerary) /* index into the agenda's; see behavior/agenda.h */                   \
    X(uint32_t, talker)    /* index into the agenda's, or zero */                                 \
    X(uint32_t, rank)                                                                             \
    X(uint32_t, activity)                                                                         \
    X(uint32_t, chart)   /* that its position is in; see space/building.h */                      \
    X(uint32_t, surface) /* that it stands on */                                                  \
    X(float, x_m)                                                                                 \
    X(float, y_m)                                                                                 \
    X(float, vx_mps)                                                                              \
    X(float, vy_mps)                                                                              \
    X(float, heading_rad)                                                                         \
    X(float, radius_m)                                                                            \
    X(float, half_length_m)                                                                       \
    X(float, speed_mps)   /* preferred */                                                         \
    X(float, ground_pace) /* what its surface makes of that speed, as a factor */                 \
    X(float, home_x_m)    /* where it started, or last went to wait */                            \
    X(float, home_y_m)                                                                            \
    X(float, aim_x_m) /* the point that it walks towards until its next review */                 \
    X(float, aim_y_m)                                                                             \
    X(float, beyond_m)      /* the length of its way after the aim */                             \
    X(uint32_t, hold_up)    /* a HoldUp, as of its last review */                                 \
    X(float, lead_m)        /* if above 0, it aims this far ahead on the line from home to aim */ \
    X(float, hindrance)     /* the share of its wished speed that it has lately lost, 0 to 1 */   \
    X(float, intent_vx_mps) /* what a model that decides only now and then last chose */          \
    X(float, intent_vy_mps)                                                                       \
    X(float, opposed_s)   /* how long it has lately been blocked by oncoming people */            \
    X(float, crowded)     /* whether it has lately had people beside it, 0 to 1 */                \
    X(float, search_m)    /* how far to look for its nearest neighbours first */                  \
    X(uint32_t, due_tick) /* of its next review */                                                \
    X(Travel, travel)

// Columns are padded, so that a kernel may load and store twice the widest lanes from any row.
typedef struct {
    uint32_t count, capacity;
#define X(type, name) type *name;  // NOLINT(bugprone-macro-parentheses)
    AGENT_COLUMNS(X)
#undef X
} Agents;

enum {
#define X(type, name) +sizeof(type)  // NOLINT(bugprone-macro-parentheses)
    AGENT_BYTES = 0 AGENT_COLUMNS(X)
#undef X
};

bool agents_reserve(Agents *agents, uint32_t capacity);  // keeps the rows; false without memory
void agents_free(Agents *agents);

uint32_t agents_copy(Agents *agents, uint32_t row);  // a new row, for which there must be room
uint32_t agents_add(Agents *agents);                 // a row of zeros, for which there must be room
void agents_remove(Agents *agents, uint32_t row);    // the last row takes its place
uint32_t agents_find(const Agents *agents, AgentId id);  // its row, or `count`

void agents_archive(Archive *archive, Agents *agents);

// Hints that one row of some columns, each of four bytes, will soon be used.
static inline void columns_fetch(const void *const *columns, size_t count, uint32_t row) {
#pragma GCC unroll 32
    for (size_t i = 0; i < count; i++) PREFETCH((const uint32_t *)columns[i] + row);
}

// A ghost is the image of an agent just beyond a portal. It lasts one tick, is seen and never
// moved, and has no id.
static inline bool agent_is_ghost(const Agents *agents, uint32_t row) {
    return agents->id[row] == 0;
}

static inline bool agent_is_vehicle(const Agents *agents, uint32_t row) {
    return agents->half_length_m[row] > 0;
}

static inline bool agent_is_solid(const Agents *agents, uint32_t row) {
    return !(agents->travel[row].marks & MARK_UNSOLID);
}

static inline Vec2 agent_position(const Agents *agents, uint32_t row) {
    return vec2(agents->x_m[row], agents->y_m[row]);
}

static inline Vec2 agent_velocity(const Agents *agents, uint32_t row) {
    return vec2(agents->vx_mps[row], agents->vy_mps[row]);
}

static inline Vec2 agent_home(const Agents *agents, uint32_t row) {
    return vec2(agents->home_x_m[row], agents->home_y_m[row]);
}

static inline Vec2 agent_aim(const Agents *agents, uint32_t row) {
    return vec2(agents->aim_x_m[row], agents->aim_y_m[row]);
}

static inline void agent_set_position(Agents *agents, uint32_t row, Vec2 position) {
    agents->x_m[row] = position.x;
    agents->y_m[row] = position.y;
}

static inline void agent_set_velocity(Agents *agents, uint32_t row, Vec2 velocity) {
    agents->vx_mps[row] = velocity.x;
    agents->vy_mps[row] = velocity.y;
}

static inline void agent_set_home(Agents *agents, uint32_t row, Vec2 home) {
    agents->home_x_m[row] = home.x;
    agents->home_y_m[row] = home.y;
}

static inline void agent_set_aim(Agents *agents, uint32_t row, Vec2 aim) {
    agents->aim_x_m[row] = aim.x;
    agents->aim_y_m[row] = aim.y;
}
