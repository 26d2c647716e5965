// The stages of a tick, for whoever wants to time them. A world reads no clock: it only says that a
// stage has ended, and the watcher looks at its own.
#pragma once

#include "world/world.h"

#define WORLD_STAGES(X)   \
    X(SPAWN, "spawn")     \
    X(INDEX, "index")     \
    X(TALK, "talk")       \
    X(WISH, "wish")       \
    X(TRAFFIC, "traffic") \
    X(STEER, "steer")     \
    X(MOVE, "move")       \
    X(CONCLUDE, "conclude")

#define X(ID, name) STAGE_##ID,
typedef enum { WORLD_STAGES(X) WORLD_STAGE_COUNT } WorldStage;
#undef X

// All the time since the last call belongs to `stage`. A stage may end several times in one tick,
// or never. It is called on the thread that steps.
typedef struct {
    void (*ended)(void *context, WorldStage stage);
    void *context;
} StageWatch;

// As world_step(). `watch` may be NULL.
Status world_step_watched(World *world, Pool *pool, const StageWatch *watch, Error *err);
