// Gives the memory of worlds that have gone back to the system. Left alone, glibc keeps up to 64
// MiB at the top of every arena, and as worlds' threads come and go each arena gets its turn to
// fill.
#pragma once

#include "host/call.h"

// All zeros is that of a new host, which leaves the allocator as it is.
typedef struct {
    bool has_freed;  // a world, since the last trimming
    int kept_bytes;
    double trimmed_s;
} Footprint;

void footprint_round(Host *host, double now_s);
