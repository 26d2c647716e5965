// The runs that have lately been read, kept open. A reader that carries on where it stopped then
// unpacks no chunk twice, and replays no tick twice. Any thread may use it.
#pragma once

#include "host/run/run_frames.h"

enum { OPEN_RUNS_MOST = 6, OPEN_RUNS_KEEP_S = 30 };

// It belongs to whoever has taken it.
typedef struct {
    RecordedRun run;
    Throng__V1__Scene *scene;
    RunFrames frames;
    double returned_s;
} OpenRun;

typedef struct OpenRuns OpenRuns;

// `database_path` may be NULL, and must outlive it. NULL without memory. Replays get no pool, since
// they would take it from live worlds.
OpenRuns *open_runs_create(const char *database_path);
void open_runs_destroy(OpenRuns *all);  // accepts NULL

// Gives the run as it is now. It opens another where none is kept, and so uses the disk.
Status open_runs_take(OpenRuns *all, uint64_t run, OpenRun **out, Error *err);

// `status` is how the work with it ended: one that has failed is closed. Accepts NULL.
void open_runs_return(OpenRuns *all, OpenRun *open, Status status);

// Closes those that nobody has asked for lately.
void open_runs_sweep(OpenRuns *all, double now_s);
