// The steady clock behind every deadline and every `server_time_s`.
#pragma once

#include <time.h>

static inline double steady_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
