#include "run_scan.h"

#include "host/view/scene.h"

Status run_scan_start(RunScan *scan, Error *err) {
    Status status = table_prepare(&scan->scan,
                                  "SELECT id, tick_rate_hz, frame_every_ticks, first_tick, ticks "
                                  "FROM main.runs WHERE id BETWEEN ? AND ? ORDER BY id",
                                  &scan->runs, err);
    if (status != STATUS_OK) return status;
    sqlite3_bind_double(scan->runs, 1, scan->scan.limits[LIMIT_SOURCE].low);
    sqlite3_bind_double(scan->runs, 2, scan->scan.limits[LIMIT_SOURCE].high);
    scan->run.store = scan->scan.store;
    return STATUS_OK;
}

static bool find_ticks(RunScan *scan) {
    const double slack_ticks = 1e-6, rate_hz = sqlite3_column_double(scan->runs, 1);
    Limit ticks = scan->scan.limits[LIMIT_TICK], times = scan->scan.limits[LIMIT_TIME];
    double first = MAX(MAX(ticks.low, times.low * rate_hz - slack_ticks),
                       sqlite3_column_double(scan->runs, 3));
    double last = MIN(MIN(ticks.high, times.high * rate_hz + slack_ticks),
                      sqlite3_column_double(scan->runs, 4));
    first = ceil(MAX(first, 0));
    last = floor(MIN(last, 0x1p62));
    if (!(first <= last)) return false;
    scan->ticks = (TickRange){(uint64_t)first, (uint64_t)last};
    return true;
}

Status run_scan_next(RunScan *scan, Error *err) {
    bool found = false;
    do {
        Status status = table_step(&scan->scan, scan->runs, &found, err);
        if (status != STATUS_OK) return status;
    } while (found && !find_ticks(scan));
    scan->scan.has_ended = !found;
    // A join starts a scan for each of its rows, mostly of the same run.
    uint64_t id = found ? (uint64_t)sqlite3_column_int64(scan->runs, 0) : 0;
    if (!found || (scan->scene && id == scan->run.row.id)) return STATUS_OK;
    scene_destroy(scan->scene);
    scan->scene = NULL;
    scan->run.row = (StoredRun){.id = id,
                                .tick_rate_hz = sqlite3_column_double(scan->runs, 1),
                                .frame_every_ticks = MAX(sqlite3_column_int64(scan->runs, 2), 1)};
    return recorded_run_scene(&scan->run, &scan->scene, err);
}

void run_scan_release(RunScan *scan) {
    sqlite3_finalize(scan->runs);
    scene_destroy(scan->scene);
}

void run_scan_column(const RunScan *scan, uint64_t tick, int column, sqlite3_context *result) {
    if (column == LIMIT_TIME)
        sqlite3_result_double(result, (double)tick / scan->run.row.tick_rate_hz);
    else
        sqlite3_result_int64(result,
                             (sqlite3_int64)(column == LIMIT_TICK ? tick : scan->run.row.id));
}

double run_scan_metres(const RunScan *scan, int axis, int64_t steps, double steps_per_m) {
    const Throng__V1__Vector *origin_m = scan->scene->origin_m;
    double origin = origin_m ? round((axis == 0 ? origin_m->x : origin_m->y) * steps_per_m) : 0;
    return (origin + (double)steps) / steps_per_m;
}
