// throng_frames: a row for each agent in each stored frame.
#include "host/record/frames.h"

#include "codec/origins.h"
#include "host/view/scene.h"
#include "run_scan.h"

enum { X = LIMIT_COUNT, Y, LEVEL, POPULATION, VX, VY, HEADING, Z, RADIUS, TRACK, SIGNAL };

typedef struct {
    RunScan runs;
    FrameReader reader;
    uint64_t reader_run;
    bool in_run;
    uint64_t tick, next_tick;
    const BlockRows *rows;  // of `tick`, or NULL
    uint32_t row;
} FrameScan;

static Status start(Scan *scan, Error *err) {
    FrameScan *frames = (FrameScan *)scan;
    frames->in_run = false;
    frames->rows = NULL;
    return run_scan_start(&frames->runs, err);
}

// The reader keeps its place from one scan to the next, so a join in the order of the ticks reads
// each chunk once.
static Status next_run(FrameScan *frames, Error *err) {
    RunScan *runs = &frames->runs;
    Status status = run_scan_next(runs, err);
    frames->in_run = true;
    frames->next_tick = runs->ticks.first;
    if (frames->reader_run == runs->run.row.id) return status;
    frame_reader_free(&frames->reader);
    frames->reader = (FrameReader){.store = runs->run.store, .run = &runs->run.row};
    frames->reader_run = runs->run.row.id;
    return status;
}

static Status next_frame(FrameScan *frames, Error *err) {
    const RecordedRun *run = &frames->runs.run;
    uint64_t every = run->row.frame_every_ticks;
    frames->tick = (frames->next_tick + every - 1) / every * every;
    frames->next_tick = frames->tick + 1;
    frames->row = 0;
    frames->rows = NULL;
    frames->in_run = frames->tick <= frames->runs.ticks.last;
    if (!frames->in_run) return STATUS_OK;
    Status status = frame_reader_get(&frames->reader, frames->tick, &frames->rows, err);
    if (status != STATUS_OK || frames->rows) return status;
    StoredChunk ahead = {0};
    frames->in_run = store_find_chunk(run->store, run->row.id, SERIES_FRAMES, frames->tick, &ahead);
    frames->next_tick = MAX(frames->next_tick, MIN(ahead.first_tick, INT64_MAX));
    free(ahead.bytes.data);
    return stored_status(run->store, err);
}

static Status next(Scan *scan, Error *err) {
    FrameScan *frames = (FrameScan *)scan;
    Status status = STATUS_OK;
    for (frames->row++; status == STATUS_OK && !scan->has_ended;) {
        for (; frames->rows && frames->row < frames->rows->count; frames->row++)
            if (limit_has(scan->limits[LIMIT_ID], frames->rows->id[frames->row])) return STATUS_OK;
        status = frames->in_run ? next_frame(frames, err) : next_run(frames, err);
    }
    return status;
}

static int32_t value_of(const FrameScan *frames, Column column) {
    return frames->rows->values[column][frames->row];
}

static double measure(const FrameScan *frames, int column) {
    switch (column) {
        case X:
            return run_scan_metres(&frames->runs, 0, value_of(frames, COLUMN_X), FRAME_STEPS_PER_M);
        case Y:
            return run_scan_metres(&frames->runs, 1, value_of(frames, COLUMN_Y), FRAME_STEPS_PER_M);
        case VX: return value_of(frames, COLUMN_VX) / 100.0;
        case VY: return value_of(frames, COLUMN_VY) / 100.0;
        case HEADING: return block_facing_rad(value_of(frames, COLUMN_FACING));
        default: return value_of(frames, COLUMN_RADIUS) / 1000.0;
    }
}

static void column(const Scan *scan, int index, sqlite3_context *result) {
    const FrameScan *frames = (const FrameScan *)scan;
    const Throng__V1__Scene *scene = frames->runs.scene;
    uint32_t id = frames->rows->id[frames->row], surface = value_of(frames, COLUMN_SURFACE);
    uint32_t population = value_of(frames, COLUMN_POPULATION);
    if (index >= SIGNAL) {  // NULL beyond the run's channels
        if ((uint32_t)(index - SIGNAL) < block_signal_channels(frames->rows))
            sqlite3_result_double(
                result, (double)value_of(frames, COLUMN_SIGNAL + index - SIGNAL) / SIGNAL_STEPS);
        return;
    }
    switch (index) {
        case LIMIT_SOURCE:
        case LIMIT_TICK:
        case LIMIT_TIME: run_scan_column(&frames->runs, frames->tick, index, result); break;
        case LIMIT_ID: sqlite3_result_int64(result, id); break;
        case LEVEL: result_text(result, scene_surface_name(scene, surface)); break;
        case POPULATION: result_text(result, NAME_IN(scene, populations, population)); break;
        case TRACK: result_text(result, origin_of(scene, population, id)); break;
        case Z: {
            double z_m = scene_height_m(scene, surface, measure(frames, X), measure(frames, Y));
            sqlite3_result_double(result, round(z_m * 1e3) / 1e3);
            break;
        }
        default: sqlite3_result_double(result, measure(frames, index));
    }
}

static void release(Scan *scan) {
    frame_reader_free(&((FrameScan *)scan)->reader);
    run_scan_release((RunScan *)scan);
}

const TableKind frames_table = {
    "throng_frames",
    "CREATE TABLE x (run INTEGER, tick INTEGER, t REAL, id INTEGER, x REAL, y REAL, level TEXT, "
    "population TEXT, vx REAL, vy REAL, heading REAL, z REAL, radius REAL, track TEXT, "
    "signal_1 REAL, signal_2 REAL, signal_3 REAL, signal_4 REAL, "
    "PRIMARY KEY (run, tick, id)) WITHOUT ROWID",
    sizeof(FrameScan),
    start,
    next,
    column,
    release};
