// nats-server in a child process, on loopback, with a folder that is removed after it.
#pragma once

#include "cli/bench/child/child.h"

// All zeros is one that has not started.
typedef struct {
    char folder[PATH_MAX];
    pid_t pid;
    char url[64];
} ChildNats;

// STATUS_NOT_FOUND where it is not installed. Stop it also after a failure.
Status child_nats_start(ChildNats *nats, Error *err);
void child_nats_stop(ChildNats *nats);
