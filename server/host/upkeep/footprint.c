#include "host/upkeep/footprint.h"

#include <malloc.h>

#include "host/host_state.h"

enum { LEAST_KEPT = 1 << 20, MOST_KEPT = 64 << 20, KEPT_FOR_AGENT = 1 << 10 };

#define TRIM_EVERY_S 10.0

// What each tick or step frees and takes again must not go back to the system in between.
static int bytes_to_keep(const Host *host) {
    bool is_heavy = host->def.jobs && job_queue_stats(host->def.jobs).running != 0;
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        const Session *session = host->sessions.items[i];
        // A worker has the batches for as long as a call is out.
        is_heavy |= session->current || batches_any(&session->batches);
    }
    return is_heavy ? MOST_KEPT : (int)CLAMP(host->agents * KEPT_FOR_AGENT, LEAST_KEPT, MOST_KEPT);
}

void footprint_round(Host *host, double now_s) {
    Footprint *it = &host->footprint;
    if (it->kept_bytes == 0 && !it->has_freed) return;
    // Setting either threshold stops glibc from raising both, to these at most.
    if (it->kept_bytes == 0) mallopt(M_MMAP_THRESHOLD, MOST_KEPT / 2);
    int kept_bytes = bytes_to_keep(host);
    if (kept_bytes != it->kept_bytes) mallopt(M_TRIM_THRESHOLD, it->kept_bytes = kept_bytes);
    if (!it->has_freed || kept_bytes == MOST_KEPT || now_s < it->trimmed_s + TRIM_EVERY_S) return;
    malloc_trim(0);
    it->has_freed = false;
    it->trimmed_s = now_s;
}
