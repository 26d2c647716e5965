// A world is a pure function: its site, its seed and its commands give the same bits on any number
// of threads and at any SIMD width. One thread at a time may use it.
#pragma once

#include "base/pool.h"
#include "base/simd.h"
#include "behavior/talk/talkers.h"
#include "world/command.h"
#include "world/site.h"

typedef struct World World;
typedef struct TrafficState TrafficState;

// Places the agents and leaves the world at tick 0. It holds a reference to the site. Refuses,
// with the line and the place, agents that cannot be placed.
Status world_create(Site *site, uint64_t seed, SimdLevel simd, World **out, Error *err);
void world_destroy(World *world);

// Makes it what world_create() would with that seed, but keeps its columns and its route tables.
// After a failure it is unfit for anything but this and world_destroy().
Status world_restart(World *world, uint64_t seed, Error *err);

const WorldDef *world_def(const World *world);
uint64_t world_tick(const World *world);
SimdLevel world_simd(const World *world);

// Applies a command at once, as the first stage of the coming tick, so it is to be logged with
// world_tick() + 1. A refused command changes nothing and needs no log. `agent`, which may be
// NULL, gets the one agent that it concerned or added, or else zero.
Status world_apply(World *world, const Command *command, AgentId *agent, Error *err);

// Runs one tick; `pool` may be NULL. It fails only for lack of memory, and the world is then unfit
// for anything but world_restore() and world_destroy().
Status world_step(World *world, Pool *pool, Error *err);

// The events of the last tick, those of its commands first. Valid until the next call that changes
// the world.
const Event *world_events(const World *world, uint32_t *count);

// Those that the last tick's events of kind EVENT_MESSAGE refer to, and valid as long.
const Messages *world_messages(const World *world);

// What an agent or an avatar is at, and with whom.
TalkState world_talk_state(const World *world, AgentId agent, AgentId *partner);

bool world_alarm_sounds(const World *world);

// True if the timeline has orders to come that need nobody to set them off.
bool world_has_cues_ahead(const World *world);
bool world_cue_has_given_orders(const World *world, uint32_t cue);

bool world_has_tracks_ahead(const World *world);  // that a recorded population has yet to play

const TrafficState *world_traffic(const World *world);

DoorState world_door_state(const World *world, uint32_t door);

// An avatar touches what is this near, and goes on touching it until they are that far apart.
#define CONTACT_TOUCHING_M 0.02f
#define CONTACT_PARTED_M 0.2f

enum { WORLD_MAX_FIRES = 64 };

uint32_t world_last_fire(const World *world);  // the number of the last to be lit

// True while smoke spreads, and there is somebody whom it would send on their way.
bool world_smoke_could_rouse(const World *world);

// Those who have yet to be told to get out.
uint32_t world_count_staying(const World *world);

typedef enum {
    WORLD_RUNNING,
    WORLD_OUT_OF_TIME,  // it has reached its duration
    WORLD_ALL_ARRIVED,  // there were journeys, all have ended, none will start, no avatar is in it
    // The same, but a command could still start what the definition holds ready: a journey for the
    // alarm or for those who stay, or a source or a script that waits for its cue. Or the last were
    // removed by a command.
    WORLD_AWAITS_ORDERS,
    WORLD_ALL_SETTLED,  // the same, but some have ended by staying, and could be sent on
} WorldProgress;

WorldProgress world_progress(const World *world);

enum { WORLD_STUCK_AFTER_S = 30 };

// Avatars count in none but `avatars`.
typedef struct {
    uint64_t spawned;  // those of the start included
    uint64_t exited;
    uint64_t removed;     // by orders
    uint32_t remaining;   // spawned less exited and removed
    uint32_t travelling;  // those of the remaining who have something left to do
    // Those of the travelling who came no nearer for WORLD_STUCK_AFTER_S, and are not just waiting
    // behind somebody who did, or because their journey says so.
    uint32_t stuck;
    uint64_t stuck_events;  // so far
    uint32_t avatars;
    uint32_t vehicles;                    // among the remaining
    uint64_t messages[MESSAGE_TYPE_END];  // delivered so far, by type, also those of avatars
    // Generated trajectories that were of no use, and people for whom their source found no room.
    uint64_t discarded, turned_away;
} WorldCounts;

uint32_t world_agent_count(const World *world);      // those who remain
WorldCounts world_counts(const World *world);        // takes time in proportion to the agents
WorldCounts world_count_people(const World *world);  // the same without the vehicles
float world_mean_speed_mps(const World *world);      // of the people who remain; as slow as those
bool world_is_vehicle(const World *world, AgentId agent);  // also in the tick in which it leaves

// A hash of the whole state. Take it, and a checkpoint, straight after a step or at tick 0: a
// command changes the state, and belongs to the tick after.
uint64_t world_hash(const World *world);

// A hash of the places and velocities alone, which are about a sixteenth of the state.
uint64_t world_motion_hash(const World *world);

enum { WORLD_HASH_TEXT_SIZE = 17 };
void world_hash_format(uint64_t hash, char text[WORLD_HASH_TEXT_SIZE]);  // 16 hex digits

// A checkpoint. It restores into any world of the same definition and engine version. A refused one
// leaves the world as it was.
Status world_save(const World *world, Bytes *out, Error *err);  // appends
Status world_restore(World *world, const uint8_t *data, size_t size, Error *err);
