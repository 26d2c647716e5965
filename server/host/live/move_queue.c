#include "host/live/move_queue.h"

// A move that comes this long before its tick would have been in time with some more jitter too.
#define EARLY_TICKS 0.25

static Move *find_move(Moves *moves, AgentId avatar) {
    for (uint32_t i = 0; i < moves->count; i++)
        if (moves->items[i].command.agent.value == avatar.value) return &moves->items[i];
    return NULL;
}

bool move_queue_put(MoveQueue *queue, Move move) {
    Moves *overtaken = &queue->overtaken;
    Move *last = find_move(&queue->moves, move.command.agent);
    if (!last) return ARRAY_PUSH(&queue->moves, move);
    Move *older = find_move(overtaken, move.command.agent);
    if (older) *older = overtaken->items[--overtaken->count];
    if (last->command.kind == COMMAND_POSITION && move.command.kind == COMMAND_POSITION)
        (void)ARRAY_PUSH(overtaken, *last);  // without room, the later one simply counts
    *last = move;
    return true;
}

void move_queue_free(MoveQueue *queue) {
    free(queue->moves.items);
    free(queue->overtaken.items);
}

void move_queue_take_all(MoveQueue *queue, Moves *out) {
    SWAP(Moves, queue->moves, *out);
    queue->moves.count = queue->overtaken.count = 0;
}

void move_queue_take_evenly(MoveQueue *queue, double now_s, double tick_s, Moves *out) {
    Moves overtaken = queue->overtaken;
    move_queue_take_all(queue, out);
    for (uint32_t i = 0; i < overtaken.count; i++) {
        Move earlier = overtaken.items[i], *later = find_move(out, earlier.command.agent);
        if (!later) continue;
        bool is_early = later->sent_s < now_s - EARLY_TICKS * tick_s;
        later->needless_waits = is_early ? earlier.needless_waits + 1 : 0;
        if (later->needless_waits <= MOVE_NEEDLESS_WAITS && ARRAY_PUSH(&queue->moves, *later))
            *later = earlier;
    }
}
