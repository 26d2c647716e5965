// Tells a daemon's operator of a world's stuck agents and failed orders, in a few lines at a time.
#pragma once

#include "host/view/event_view.h"

enum { TROUBLE_LOG_LINES = 5, TROUBLE_LOG_PERIOD_S = 10 };

// All zeros is a fresh one.
typedef struct {
    double period_end_s;
    uint64_t count;  // in this period
} TroubleLog;

// Each is true if it has filled `line`.

// Counts an event for which event_is_trouble(). Only the first few of a period get a line.
bool trouble_log_add(TroubleLog *log, const Throng__V1__Scene *scene, const StoredEvent *event,
                     double now_s, Error *line);

// Ends the period if its time is up, and says how many got no line.
bool trouble_log_close(TroubleLog *log, double now_s, Error *line);
