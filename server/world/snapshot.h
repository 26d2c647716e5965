// What can be seen of a world at one tick. It does not change, so threads may share it.
#pragma once

#include <stdatomic.h>

#include "world/hazards.h"
#include "world/signals.h"
#include "world/world.h"

// What there is to know of an avatar besides its row.
typedef struct {
    uint32_t id;
    uint32_t team;  // index into the drill's, or NO_TEAM
    uint32_t placing;
    uint32_t riding;      // the vehicle that carries it, or zero
    float top_speed_mps;  // in the coming tick
    float wait_s;         // until it can move again
    float smoke;          // the density
    bool solid, noticed, reported;
} AvatarView;

// Columns of `count` agents, avatars among them, in the order of their ids. Each may be read on
// to the end of the widest lanes.
typedef struct {
    atomic_uint references;
    size_t block_bytes;
    uint64_t tick;
    uint32_t count;
    uint32_t *id;
    uint32_t *population;  // index into the definition's; population_count for an avatar
    uint32_t *surface;     // the levels, and then the flights
    uint32_t *activity;    // an Activity
    float *x_m, *y_m;      // from the origin
    float *vx_mps, *vy_mps;
    float *heading_rad;  // from -pi to pi, anticlockwise from +x
    float *radius_m;
    float *half_length_m;              // 0 for a disc
    uint32_t *task, *gesture;          // see behavior/bearing.h
    uint32_t *partner;                 // whom the gesture is meant for, or zero
    uint32_t signal_channels;          // 0 in most worlds
    float *signal[CTTC_MAX_CHANNELS];  // a column for each of those

    bool alarm;
    uint32_t door_count;
    uint8_t *doors;  // a DoorState for each of the building's

    Site *site;        // it holds a reference to this, and to the next
    Hazards *hazards;  // NULL without fire or smoke
    uint32_t avatar_count, room_count;
    AvatarView *avatars;  // in the order of their ids
    uint8_t *cleared;     // 0 or 1 for each of the drill's rooms
} Snapshot;

// A column that a world has no use for points to these zeros.
enum { SNAPSHOT_MOST_ROWS = WORLD_MAX_AGENTS * 2 };
extern uint32_t snapshot_blank[SNAPSHOT_MOST_ROWS];

Status snapshot_take(const World *world, Snapshot **out, Error *err);

Snapshot *snapshot_retain(Snapshot *snapshot);
void snapshot_release(Snapshot *snapshot);  // accepts NULL

// The row of an agent, or `count` if it is not there.
uint32_t snapshot_find(const Snapshot *snapshot, AgentId agent);

const AvatarView *snapshot_avatar(const Snapshot *snapshot, AgentId avatar);  // or NULL
