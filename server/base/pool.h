// A pool of threads that share out one loop at a time. The caller's thread takes part.
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef struct Pool Pool;

// Does items `begin` to `end`, exclusive, of the loop.
typedef void (*PoolTask)(void *context, uint32_t begin, uint32_t end);

Status pool_create(uint32_t thread_count, Pool **out, Error *err);
void pool_destroy(Pool *pool);

uint32_t pool_thread_count(const Pool *pool);  // with the caller's, so 1 for NULL

// Calls `task` on ranges that cover 0 to `count` and start at multiples of `grain`, and returns
// when all are done. A NULL pool, or one that is busy with another caller's loop, leaves the whole
// loop to the caller, so worlds may share a pool and never wait for each other.
void pool_run(Pool *pool, uint32_t count, uint32_t grain, PoolTask task, void *context);
