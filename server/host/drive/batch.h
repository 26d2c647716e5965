// Many worlds of one site, without threads, recordings or watchers. One thread at a time may use
// it.
#pragma once

#include <stdatomic.h>

#include "host/drive/robot.h"
#include "throng/v1/drive.pb-c.h"

enum {
    BATCH_MOST_WORLDS = 4096,
    BATCH_MOST_AGENTS = 1000000,  // in all of its worlds at their start
    BATCH_MOST_RAYS = 4096,
    BATCH_MOST_TICKS = 10000,
    SESSION_MOST_BATCHES = 16,
};

typedef struct {
    World *world;
    Robot robot;
    bool has_failed;  // for lack of memory, so that it is only fit to be reset
} BatchWorld;

typedef struct {
    uint32_t id;
    Site *site;
    SimdLevel simd;
    BatchWorld *worlds;
    uint32_t count;

    bool has_robots;
    Vec2 *rays;  // in a robot's frame
    uint32_t ray_count;
    float range_m;
} Batch;

typedef struct {
    Batch *items[SESSION_MOST_BATCHES];  // NULL where there is room
    uint32_t last_id;
} Batches;

Status batch_create(Site *site, const Throng__V1__CreateBatch *create, Batch **out, Error *err);
void batch_destroy(Batch *batch);  // accepts NULL
void batches_free(Batches *batches);
bool batches_any(const Batches *batches);

// It stops early once `cancelled` is set.
Status batch_step(Batch *batch, const Throng__V1__StepBatch *step, const atomic_bool *cancelled,
                  Error *err);

bool batch_world_has_ended(const BatchWorld *world);
