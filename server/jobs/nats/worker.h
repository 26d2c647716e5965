// Takes tasks from NATS. It keeps nothing on disk, so it may be started and stopped at any time.
#pragma once

#include "jobs/kind.h"

typedef struct {
    const char *nats_url;
    uint32_t threads;
    const JobKind *(*find_kind)(const char *name);
    const atomic_bool *stop;
    bool is_patient;  // it waits for a server that does not answer at first, and does not fail
} WorkerDef;

// Works until `stop` is set, and then gives back the tasks in hand. It fails if it cannot connect,
// or once the server has ended the connection for good.
Status worker_run(const WorkerDef *def, Error *err);
