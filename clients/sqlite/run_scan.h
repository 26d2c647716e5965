// The part of a scan that goes from run to run.
#pragma once

#include "host/run/replay.h"
#include "table.h"

typedef struct {
    Scan scan;
    // While it has a row the database stays as it was, whatever a daemon writes or deletes.
    sqlite3_stmt *runs;
    RecordedRun run;  // of its row, only what frames and poses are read by
    Throng__V1__Scene *scene;
    TickRange ticks;  // that the query may want of it
} RunScan;

Status run_scan_start(RunScan *scan, Error *err);
Status run_scan_next(RunScan *scan, Error *err);  // to one that has such ticks, or to the end
void run_scan_release(RunScan *scan);

// Gives the run, the tick or the time.
void run_scan_column(const RunScan *scan, uint64_t tick, int column, sqlite3_context *result);

// In the scenario's coordinates, as an export has it. `axis` is 0 for x and 1 for y.
double run_scan_metres(const RunScan *scan, int axis, int64_t steps, double steps_per_m);
