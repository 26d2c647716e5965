// What each agent wants. A tick runs these stages of it:
//
//   behavior_prepare    on one thread: queues move up, jams are surveyed, people look and talk
//   behavior_wish       on any: those whose turn it is review their way, and all get a wish
//   behavior_adjust     on one: groups keep together, and talk, flames and scripts overrule
//                       (steering and moving)
//   behavior_sift       on any: flags those who have news or may be at the end of something
//   behavior_conclude   on one: stops are reached, waits end, and events are raised
//
// Phases and ranks change on one thread only. A review writes nothing but its own agent's row and
// itinerary, and reads others' from `crowd->before`, except for what no review writes.
#pragma once

#include <stdatomic.h>

#include "behavior/agenda.h"
#include "behavior/event.h"
#include "crowd/crowd.h"
#include "space/route.h"
#include "space/smoke.h"

// An agent that has lost more than this share of its speed is held up.
#define HELD_UP_HINDRANCE 0.5f

// Somebody who is held up bears to the right, by up to this slope. It breaks the tie between two
// who meet head on, and it leaves a free walker's way straight. Inside a crowd it would only pack
// all against one wall.
#define KEEP_RIGHT 0.25f

enum { STUCK_AFTER_S = 30 };

typedef struct {
    uint32_t length;  // of those in it
    uint32_t coming;
    uint32_t next_row;  // who joins it in this tick
} QueueTally;

typedef struct QueueMember QueueMember;
typedef struct GroupTally GroupTally;

typedef struct {
    Walls walls;
    Atlas *atlas;
} BeliefView;

typedef struct {
    Goal *open, *with_doors;
} OwnGoals;

// Worked out afresh in every tick, or from the state. All zeros is an empty one.
typedef struct {
    ARRAY(QueueTally) queues;
    ARRAY(QueueMember) members;
    ARRAY(GroupTally) groups;
    ARRAY(uint32_t) next_mate;  // by row, a ring through those of a group who keep together
    ARRAY(uint32_t) talker_rows, avatar_rows;
    ARRAY(BeliefView *) beliefs;
    ARRAY(OwnGoals) own_goals;  // by id, from 1
    RoadmapScratch roadmap;
} BehaviorScratch;

void behavior_scratch_free(BehaviorScratch *scratch);

typedef struct {
    const Playbook *playbook;
    Crowd *crowd;
    Agenda *agenda;
    BehaviorScratch *scratch;
    Events *events;
    Messages *messages;
    const Walls *walls;     // with the doors as they are
    const Walls *barriers;  // the same, but also with those that are merely shut
    const Smoke *smoke;
    Atlas *atlas;       // whose ways respect those doors
    Atlas *open_atlas;  // the same, as if all doors were open
    uint64_t seed;
    uint64_t tick;         // the one being run or, between ticks, the last
    uint32_t review_tick;  // the first in which an agent can still have a review
    float dt_s;
    SimdLevel simd;
    bool anybody_stands;   // there may be bystanders or avatars
    atomic_bool has_news;  // a review has left a mark that calls for an event
    atomic_bool out_of_memory;
} Behavior;

void behavior_prepare(Behavior *behavior);
KERNEL_DECLARE(behavior_wish);  // takes a Behavior
void behavior_adjust(Behavior *behavior);
KERNEL_DECLARE(behavior_sift);  // likewise
void behavior_conclude(Behavior *behavior, Pool *pool);

// Fills in the tick, the agent and its place.
void behavior_emit(Behavior *behavior, uint32_t row, Event event);

// The goal for an agent's body, or NULL when out of memory, which it notes.
Goal *behavior_goal(Behavior *behavior, Atlas *atlas, uint32_t row, uint32_t target);

// The length of an agent's shortest way to a target, or INFINITY if it has none.
float behavior_way_m(Behavior *behavior, Atlas *atlas, uint32_t row, uint32_t target);

// The tick that is so long after this one, or NEVER.
static inline uint64_t behavior_tick_after(const Behavior *behavior, float time_s) {
    return time_s < 1e12f ? behavior->tick + (uint64_t)(time_s / behavior->dt_s + 0.5f) : NEVER;
}

// The ways through the doors as an agent believes them to be.
static inline Atlas *behavior_atlas(const Behavior *behavior, uint32_t row) {
    const Talkers *talkers = &behavior->agenda->talkers;
    if (talkers->belief_holders.count == 0) return behavior->atlas;
    uint32_t belief = talkers->finders.items[behavior->crowd->agents.talker[row]].belief;
    return belief == 0 ? behavior->atlas : behavior->scratch->beliefs.items[belief]->atlas;
}

static inline float behavior_smoke(const Behavior *behavior, uint32_t row) {
    const Agents *agents = &behavior->crowd->agents;
    return smoke_density(behavior->smoke, behavior->barriers, agents->chart[row],
                         agent_position(agents, row));
}

static inline const Role *role_of(const Behavior *behavior, uint32_t row) {
    return &behavior->playbook->roles[behavior->crowd->agents.population[row]];
}

static inline Itinerary *itinerary_of(const Behavior *behavior, uint32_t row) {
    return &behavior->agenda->itineraries.items[behavior->crowd->agents.itinerary[row]];
}

static inline const Stop *stop_of(const Behavior *behavior, const Itinerary *itinerary) {
    return &behavior->playbook->journeys[itinerary->journey].stops[itinerary->stop];
}

static inline bool is_last_stop(const Behavior *behavior, const Itinerary *itinerary) {
    const Journey *journey = &behavior->playbook->journeys[itinerary->journey];
    return itinerary->stop + 1 == journey->length && !journey->loop;
}

// The area or the queue that it has chosen.
static inline uint32_t option_of(const Behavior *behavior, const Itinerary *itinerary) {
    return stop_of(behavior, itinerary)->def->options[itinerary->option].target;
}

// The same numbers for all of a group, and new ones for each walk.
static inline Random leg_random(const Behavior *behavior, const Itinerary *itinerary,
                                RandomPurpose purpose) {
    return random_stream(behavior->seed, purpose, itinerary->group, itinerary->leg);
}

static inline float travel_stalled_s(const Behavior *behavior, const Travel *travel) {
    return (float)((uint32_t)behavior->tick - travel->progress_tick) * behavior->dt_s;
}
