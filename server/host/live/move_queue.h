// The avatars' inputs that wait for a tick. Of each avatar's, the last counts.
//
// Jitter brings two positions for one tick and none for the next, and a body that went by the last
// would dash and halt by turns. So on the clock the later one waits, for one tick at most. A client
// that sends once a tick would then stay a tick behind for good, so that wait is given up once it
// has long been needless.
#pragma once

#include "base/memory.h"
#include "world/world.h"

enum { MOVE_NEEDLESS_WAITS = 10 };

typedef struct {
    Command command;          // one of the three movements
    uint64_t number;          // of the avatar's latest input
    double sent_s;            // when it was handed to the world, on the steady clock
    uint32_t needless_waits;  // its own and those of the moves before it, without a break
} Move;

static inline Move move_to_stop(AgentId avatar, uint64_t number) {
    return (Move){.command = {.kind = COMMAND_VELOCITY, .agent = avatar}, .number = number};
}

typedef ARRAY(Move) Moves;

// All zeros is an empty one.
typedef struct {
    Moves moves;
    Moves overtaken;  // positions that one of `moves` has replaced
} MoveQueue;

bool move_queue_put(MoveQueue *queue, Move move);  // false without memory
void move_queue_free(MoveQueue *queue);

// Each replaces `out` with the moves for a tick. The second is for one that begins at `now_s` and
// comes every `tick_s`.
void move_queue_take_all(MoveQueue *queue, Moves *out);
void move_queue_take_evenly(MoveQueue *queue, double now_s, double tick_s, Moves *out);
