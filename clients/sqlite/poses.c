// throng_poses: a row for each sample of a participant's head and hands.
#include "host/people/recorded.h"
#include "host/view/scene.h"
#include "run_scan.h"

enum { CODE = LIMIT_COUNT, SAMPLE, SERVER_TIME, CLIENT_TIME, LEVEL, BODY_X, BODY_Y, PARTS };

typedef struct {
    RunScan runs;
    bool in_run, in_avatar;
    StoredParticipant who;
    PoseCursor cursor;
    uint32_t row;
} PoseScan;

static Status start(Scan *scan, Error *err) {
    PoseScan *poses = (PoseScan *)scan;
    poses->in_run = poses->in_avatar = false;
    poses->cursor.rows.count = 0;
    return run_scan_start(&poses->runs, err);
}

static Status next_avatar(PoseScan *poses, Error *err) {
    const RecordedRun *run = &poses->runs.run;
    poses->in_run =
        poses->who.avatar < UINT32_MAX &&
        store_find_participant(run->store, run->row.id, poses->who.avatar + 1, &poses->who);
    poses->in_avatar =
        poses->in_run && limit_has(poses->runs.scan.limits[LIMIT_ID], poses->who.avatar);
    free(poses->cursor.rows.items);
    poses->cursor = (PoseCursor){.run = run, .avatar = poses->who.avatar};
    uint64_t first = poses->runs.ticks.first;
    return poses->in_avatar && first > 0 ? pose_cursor_seek(&poses->cursor, first - 1, err)
                                         : stored_status(run->store, err);
}

static Status next_chunk(PoseScan *poses, Error *err) {
    poses->row = 0;
    if (poses->in_avatar) {
        Status status = pose_cursor_next(&poses->cursor, err);
        poses->in_avatar = poses->cursor.rows.count > 0 &&
                           poses->cursor.chunk.first_tick <= poses->runs.ticks.last;
        return status;
    }
    if (poses->in_run) return next_avatar(poses, err);
    poses->in_run = true;
    poses->who.avatar = 0;
    return run_scan_next(&poses->runs, err);
}

static Status next(Scan *scan, Error *err) {
    PoseScan *poses = (PoseScan *)scan;
    Status status = STATUS_OK;
    for (poses->row++; status == STATUS_OK && !scan->has_ended; status = next_chunk(poses, err))
        if (poses->row < poses->cursor.rows.count) break;
    return status;
}

static void give_part(const PoseScan *poses, const PoseRow *row, int index,
                      sqlite3_context *result) {
    index += index >= PART_GRIP;  // a head has none
    int part = index / PART_COLUMNS, column = index % PART_COLUMNS;
    if (!(row->values[POSE_FLAGS] & POSE_TRACKED << part)) return;
    int64_t steps = POSE_PART(row, part)[column];
    sqlite3_result_double(result, column <= PART_Y
                                      ? run_scan_metres(&poses->runs, column, steps, POSE_STEPS)
                                      : (double)steps / POSE_STEPS);
}

static void column(const Scan *scan, int index, sqlite3_context *result) {
    const PoseScan *poses = (const PoseScan *)scan;
    const PoseRow *row = &poses->cursor.rows.items[poses->row];
    const int64_t *values = row->values;
    if (index < LIMIT_ID)
        run_scan_column(&poses->runs, (uint64_t)values[POSE_TICK], index, result);
    else if (index == LIMIT_ID || index == SAMPLE)
        sqlite3_result_int64(result, index == SAMPLE ? values[POSE_NUMBER] : row->avatar);
    else if (index == CODE)
        result_text(result, poses->who.code);
    else if (index <= CLIENT_TIME)
        sqlite3_result_double(
            result, (double)values[POSE_SERVER_TIME + index - SERVER_TIME] / POSE_TIME_STEPS);
    else if (index == LEVEL)
        result_text(result, scene_surface_name(poses->runs.scene, (uint32_t)values[POSE_SURFACE]));
    else if (index < PARTS)
        sqlite3_result_double(result,
                              run_scan_metres(&poses->runs, index - BODY_X,
                                              values[POSE_BODY_X + index - BODY_X], POSE_STEPS));
    else
        give_part(poses, row, index - PARTS, result);
}

static void release(Scan *scan) {
    free(((PoseScan *)scan)->cursor.rows.items);
    run_scan_release((RunScan *)scan);
}

#define PART(name)                                                                              \
    name "_x REAL, " name "_y REAL, " name "_z REAL, " name "_qx REAL, " name "_qy REAL, " name \
         "_qz REAL, " name "_qw REAL, "
#define HAND(name) PART(name) name "_grip REAL, "

const TableKind poses_table = {
    "throng_poses",
    "CREATE TABLE x (run INTEGER, tick INTEGER, t REAL, id INTEGER, code TEXT, sample INTEGER, "
    "server_time REAL, client_time REAL, level TEXT, body_x REAL, body_y REAL, " PART("head")
        HAND("left") HAND("right") "PRIMARY KEY (run, id, sample)) WITHOUT ROWID",
    sizeof(PoseScan),
    start,
    next,
    column,
    release};
