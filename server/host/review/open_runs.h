// The runs that have lately been read, kept open. A reader that carries on where it stopped then
// unpacks no chunk twice, and replays no tick twice. Any thread may use it.
#pragma once

#include "host/run/run_frames.h"

enum { SHELF_ROOM = 6, SHELF_KEEP_S = 30 };

// It belongs to whoever has taken it.
typedef struct {
    RecordedRun run;
    Throng__V1__Scene *scene;
    RunFrames frames;
    double returned_s;
} OpenRun;

typedef struct Shelf Shelf;

// `database_path` may be NULL, and must outlive it. NULL without memory. Replays get no pool, since
// they would take it from live worlds.
Shelf *shelf_create(const char *database_path);
void shelf_destroy(Shelf *shelf);  // accepts NULL

// Gives the run as it is now. It opens another where none is on the shelf, and so uses the disk.
Status shelf_take(Shelf *shelf, uint64_t run, OpenRun **out, Error *err);

// `status` is how the work with it ended: one that has failed is closed. Accepts NULL.
void shelf_return(Shelf *shelf, OpenRun *open, Status status);

// Closes those that nobody has asked for lately.
void shelf_sweep(Shelf *shelf, double now_s);
