// Waking a thread takes longer than a small world's tick. So while calls follow closely on each
// other, as a script's steps do, a world's thread stays awake for the next.
#pragma once

#include <stdbool.h>

#define VIGIL_S 0.0005

// On a busy machine, a thread that gives way gets its core back late, and one that sleeps does not.
// So after a vigil in vain there is none for so many times as long.
#define VIGIL_REST 50

typedef struct {
    double start_s, end_s;  // of the wait, and of the part of it that is spent awake
    double last_wait_s;
    double rests_until_s;
} Vigil;

static inline void vigil_begin(Vigil *vigil, double now_s) {
    bool is_kept = vigil->last_wait_s < VIGIL_S && now_s >= vigil->rests_until_s;
    vigil->start_s = now_s;
    vigil->end_s = is_kept ? now_s + VIGIL_S : now_s;
}

// After giving way to other threads.
static inline void vigil_resume(Vigil *vigil, double now_s) {
    if (now_s >= vigil->end_s) vigil->rests_until_s = now_s + VIGIL_REST * (now_s - vigil->start_s);
}

static inline void vigil_end(Vigil *vigil, double now_s) {
    vigil->last_wait_s = now_s - vigil->start_s;
}
