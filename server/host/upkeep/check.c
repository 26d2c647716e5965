// SQLite has no checksums, so a file that passes its check may yet have damaged values. What is
// large in a run has checksums of its own, and is unpacked here.
#include <inttypes.h>

#include "host/people/recorded.h"
#include "host/record/frames.h"
#include "host/run/runs.h"
#include "host/run/verify.h"
#include "host/upkeep/upkeep.h"
#include "host/view/scene.h"
#include "storage/upkeep.h"

static void note_fault(void *context, const char *fault) {
    DatabaseCheck *check = context;
    size_t i = check->message.n_faults;
    if (i == CHECK_MOST_FAULTS) return;
    error_format(&check->faults[i], (InputPos){0}, "%s", fault);
    check->fault_list[check->message.n_faults++] = check->faults[i].message;
}

static Status damaged(const RecordedRun *run, const char *what, uint64_t tick, Error *err) {
    return error_set(err, STATUS_IO, "run %" PRIu64 ": %s at tick %" PRIu64, run->row.id, what,
                     tick);
}

static bool unpacks(StoreBlob packed) {
    Bytes bytes = {0};
    bool is_sound = stored_unpack(packed, &bytes);
    free(bytes.items);
    free(packed.data);
    return is_sound;
}

static Status check_sources(const RecordedRun *run, Error *err) {
    Throng__V1__Scene *scene = NULL;
    Status status = recorded_run_scene(run, &scene, err);
    scene_destroy(scene);
    StoreBlob definition;
    if (status != STATUS_OK ||
        (store_read_definition(run->store, run->row.id, &definition) && unpacks(definition)))
        return status;
    return error_set(err, STATUS_IO, "run %" PRIu64 ": its definition is damaged", run->row.id);
}

// Every tick has a hash, unless it is in a gap.
static Status check_hashes(const RecordedRun *run, Error *err) {
    for (uint64_t tick = run->row.first_tick; tick <= run->row.ticks;) {
        StoredChunk chunk = {0};
        StoredGap gap;
        bool found = store_find_chunk(run->store, run->row.id, SERIES_HASHES, tick, &chunk);
        free(chunk.bytes.data);
        if (found && chunk.first_tick <= tick &&
            chunk.bytes.size == (chunk.last_tick - chunk.first_tick + 1) * sizeof(uint64_t))
            tick = chunk.last_tick + 1;
        else if (store_find_gap(run->store, run->row.id, GAP_COMMANDS, tick, &gap) &&
                 gap.first_tick <= tick)
            tick = gap.last_tick + 1;
        else
            return damaged(run, "its hashes are missing", tick, err);
    }
    return STATUS_OK;
}

static Status check_checkpoints(const RecordedRun *run, Error *err) {
    StoredChunk chunk;
    for (uint64_t tick = 0;
         store_find_chunk(run->store, run->row.id, SERIES_CHECKPOINTS, tick, &chunk);
         tick = chunk.last_tick + 1)
        if (!unpacks(chunk.bytes))
            return damaged(run, "its checkpoint is damaged", chunk.last_tick, err);
    return STATUS_OK;
}

static Status check_frames(const RecordedRun *run, Progress progress, Error *err) {
    FrameReader reader = {.store = run->store, .run = &run->row};
    Status status = STATUS_OK;
    StoredChunk chunk;
    for (uint64_t tick = run->row.first_tick;
         status == STATUS_OK &&
         store_find_chunk(run->store, run->row.id, SERIES_FRAMES, tick, &chunk);
         tick = chunk.last_tick + 1) {
        free(chunk.bytes.data);
        if (chunk.last_tick > run->row.ticks) break;  // it has been recorded meanwhile
        const BlockRows *rows = NULL;
        status = frame_reader_get(&reader, chunk.last_tick, &rows, err);
        if (status == STATUS_OK)
            status = range_report(run_range(&run->row), progress, chunk.last_tick, err);
    }
    frame_reader_free(&reader);
    return status;
}

static Status check_poses(const RecordedRun *run, Error *err) {
    StoredParticipants all = {0};
    Status status = participants_read(run, &all, err);
    for (uint32_t i = 0; status == STATUS_OK && i < all.count; i++) {
        PoseCursor cursor = {.run = run, .avatar = all.items[i].avatar};
        do status = pose_cursor_next(&cursor, err);
        while (status == STATUS_OK && cursor.rows.count > 0);
        free(cursor.rows.items);
    }
    free(all.items);
    return status;
}

// The progress of one run, as a share of all.
typedef struct {
    Progress whole;
    uint32_t index, count;
    bool is_stopped;
} Part;

static bool report_part(void *context, uint64_t tick, double done) {
    Part *part = context;
    part->is_stopped = !progress_report(part->whole, tick, (part->index + done) / part->count);
    return !part->is_stopped;
}

static Status check_run(RecordedRun *run, bool verify, Part *part, DatabaseCheck *out, Error *err) {
    Progress progress = {report_part, part};
    Status status = check_sources(run, err);
    if (status == STATUS_OK) status = check_hashes(run, err);
    if (status == STATUS_OK) status = check_checkpoints(run, err);
    if (status == STATUS_OK) status = check_poses(run, err);
    if (status != STATUS_OK) return status;
    if (!verify || !run_is_replayable(&run->row)) return check_frames(run, progress, err);
    status = simd_from_environment(&run->simd, err);
    if (status == STATUS_OK) status = verify_run(run, progress, &(Verification){0}, err);
    out->message.verified_runs += status == STATUS_OK;
    return status;
}

static Status check_runs(const char *database, bool verify, Progress progress, DatabaseCheck *out,
                         Error *err) {
    RunSummaries runs = {0};
    Status status = runs_list(database, (RunQuery){0}, &runs, err);
    for (Part part = {progress, .count = runs.count};
         status == STATUS_OK && part.index < runs.count; part.index++) {
        RecordedRun run;
        Error fault;
        Status found = recorded_run_open(database, runs.items[part.index].id, &run, &fault);
        if (found == STATUS_OK) found = check_run(&run, verify, &part, out, &fault);
        if (run.store && store_status(run.store) != STORE_OK)
            found = stored_status(run.store, &fault);
        // What is deleted meanwhile goes from its start.
        uint64_t first_tick = run.row.first_tick;
        if (found == STATUS_IO && (recorded_run_refresh(&run, NULL) == STATUS_NOT_FOUND ||
                                   run.row.first_tick > first_tick))
            found = STATUS_NOT_FOUND;
        recorded_run_close(&run);
        out->message.runs += found != STATUS_NOT_FOUND;
        if (part.is_stopped)
            status = error_set(err, STATUS_IO, "the check was stopped");
        else if (found == STATUS_NO_MEMORY)
            status = error_no_memory(err);
        else if (found != STATUS_OK && found != STATUS_NOT_FOUND)
            note_fault(out, fault.message);
    }
    runs_free(&runs);
    return status;
}

Status upkeep_check(const char *database, bool verify, Progress progress, DatabaseCheck *out,
                    Error *err) {
    throng__v1__database_verdict__init(&out->message);
    out->message.faults = out->fault_list;
    Store *store = store_open(database, STORE_AS_IS);
    if (store) store_check(store, note_fault, out);
    Status status = stored_status(store, err);
    if (store && store_is_damaged(store)) {
        note_fault(out, store_message(store));
        status = STATUS_OK;
    }
    store_close(store);
    // Pages that are damaged make nonsense of all that is in them.
    if (status != STATUS_OK || out->message.n_faults > 0) return status;
    return check_runs(database, verify, progress, out, err);
}
