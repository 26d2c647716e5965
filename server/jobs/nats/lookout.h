// A thread that keeps the daemon's list of workers, so that no request waits for NATS.
#pragma once

#include "jobs/nats/crew.h"

typedef struct Lookout Lookout;

// It warns whenever the server goes out of reach, and keeps trying. The URL must outlast it.
Status lookout_start(const char *url, void (*warn)(const char *message), Lookout **out, Error *err);
void lookout_destroy(Lookout *lookout);  // accepts NULL

typedef struct {
    WorkerList list;
    bool is_up;
    Error trouble;  // why not, or empty before the first try has ended
} CrewStatus;

// The latest. It stays as it is until it is given back, which must be soon.
const CrewStatus *lookout_borrow(Lookout *lookout);
void lookout_give_back(Lookout *lookout);
