// Locks on single bytes of the empty file DATABASE-lock. Byte 0 is the right to write, and byte N
// is the ownership of run N. The kernel lets go of them when their holder dies, however it dies, so
// unlike a stored process id they are right after a reboot and between containers.
#pragma once

#include "storage/sql.h"

enum { LOCK_WRITING = 0 };
#define LOCK_JOBS (UINT64_C(1) << 62)     // this and a job's id are the ownership of that job
#define LOCK_STUDIES (UINT64_C(1) << 61)  // likewise
#define LOCK_DAEMONS (UINT64_C(1) << 60)  // likewise

void lock_take(Store *store, uint64_t byte, int wait_ms);
void lock_release(Store *store, uint64_t byte);

// True if any connection holds it, in any process.
bool lock_is_taken(Store *store, uint64_t byte);
