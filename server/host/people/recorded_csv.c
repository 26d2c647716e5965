// Neither table has names, so both can leave the room.
#include <inttypes.h>
#include <stdio.h>

#include "host/people/recorded.h"
#include "host/view/scene.h"
#include "host/write/csv_text.h"

enum { NUMBERS_ROOM = 2 * POSE_COLUMN_COUNT * NUMBER_ROOM };

#define PART_HEADER(part) \
    "," part "_x," part "_y," part "_z," part "_qx," part "_qy," part "_qz," part "_qw"
#define HAND_HEADER(hand) PART_HEADER(hand) "," hand "_grip," hand "_pointing"

CsvTable pose_csv(Output *output) {
    return (CsvTable){
        .output = output,
        .header =
            "t,id,code,sample,server_time,client_time,shown_tick,dropped_frames,tracking_lost,"
            "recentred,clamped,level,body_x,body_y,room_x,room_y,room_z,room_yaw" PART_HEADER(
                "head") HAND_HEADER("left") HAND_HEADER("right") "\n"};
}

CsvTable participant_csv(Output *output) {
    return (CsvTable){.output = output, .header = "id,code,device,poses,erased\n"};
}

// An hour of a class is 700 million numbers, for which printf would take minutes.
static char *put_fixed(char *out, int64_t steps, int decimals) {
    return put_number(out, steps, decimals, ',');
}

// An x and a y in the scenario's coordinates, and the values after them; or empty fields.
static char *put_place(char *out, const Throng__V1__Scene *scene, const int64_t *values, int count,
                       bool is_known) {
    const double origin_m[] = {scene->origin_m->x, scene->origin_m->y};
    for (int i = 0; i < count; i++)
        out = is_known
                  ? put_fixed(out, values[i] + (i < 2 ? llround(origin_m[i] * POSE_STEPS) : 0), 4)
                  : stpcpy(out, ",");
    return out;
}

static char *put_part(char *out, const Throng__V1__Scene *scene, const PoseRow *row, int part) {
    int64_t flags = row->values[POSE_FLAGS];
    bool is_tracked = flags & POSE_TRACKED << part;
    out = put_place(out, scene, POSE_PART(row, part), part == PART_HEAD ? PART_GRIP : PART_COLUMNS,
                    is_tracked);
    if (part == PART_HEAD) return out;
    return is_tracked ? put_fixed(out, (flags & POSE_POINTING << part) != 0, 0) : stpcpy(out, ",");
}

static Status write_pose(CsvTable *table, const Throng__V1__Scene *scene, const char *code,
                         const PoseRow *row, Error *err) {
    const int64_t *values = row->values;
    const char *level = scene_surface_name(scene, (uint32_t)values[POSE_SURFACE]);
    char *out =
        csv_table_begin_row(table, NUMBERS_ROOM + csv_text_room(code) + csv_text_room(level));
    if (!out) return error_no_memory(err);
    out = csv_put_time(out, (double)values[POSE_TICK] / scene->tick_rate_hz);
    out = csv_put_text(put_fixed(out, row->avatar, 0), code);
    out = put_fixed(out, values[POSE_NUMBER], 0);
    out = put_fixed(out, values[POSE_SERVER_TIME], 6);
    out = put_fixed(out, values[POSE_CLIENT_TIME], 6);
    out = put_fixed(out, values[POSE_SHOWN_TICK], 4);
    out = put_fixed(out, values[POSE_DROPPED_FRAMES], 0);
    out = put_fixed(out, (values[POSE_FLAGS] & POSE_TRACKING_LOST) != 0, 0);
    out = put_fixed(out, (values[POSE_FLAGS] & POSE_RECENTRED) != 0, 0);
    out = put_fixed(out, (values[POSE_FLAGS] & POSE_CLAMPED) != 0, 0);
    out = put_place(csv_put_text(out, level), scene, &values[POSE_BODY_X], 2, true);
    out = put_place(out, scene, &values[POSE_ROOM_X], 4, values[POSE_FLAGS] & POSE_HAS_ROOM);
    for (int part = 0; part < PART_COUNT; part++) out = put_part(out, scene, row, part);
    out[-1] = '\n';
    return csv_table_end_row(table, out, err);
}

typedef struct {
    CsvTable *table;
    const Throng__V1__Scene *scene;
    TickRange range;
    Progress progress;
} PoseExport;

static Status write_chunk(const PoseExport *export, const char *code, const PoseRows *rows,
                          Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < rows->count; i++) {
        uint64_t tick = (uint64_t)rows->items[i].values[POSE_TICK];
        if (tick < export->range.first || tick > export->range.last) continue;
        status = write_pose(export->table, export->scene, code, &rows->items[i], err);
        if (status == STATUS_OK && i == 0)
            status = range_report(export->range, export->progress, tick, err);
    }
    return status;
}

static Status write_avatar(const PoseExport *export, const RecordedRun *run,
                           const StoredParticipant *who, Error *err) {
    PoseCursor cursor = {.run = run, .avatar = who->avatar};
    uint64_t first_tick = export->range.first;
    Status status = first_tick > 0 ? pose_cursor_seek(&cursor, first_tick - 1, err) : STATUS_OK;
    while (status == STATUS_OK) {
        status = write_chunk(export, who->code, &cursor.rows, err);
        if (status == STATUS_OK) status = pose_cursor_next(&cursor, err);
        if (cursor.rows.count == 0 || cursor.chunk.first_tick > export->range.last) break;
    }
    free(cursor.rows.items);
    return status;
}

Status pose_csv_write(CsvTable *table, const RecordedRun *run, const Throng__V1__Scene *scene,
                      TickRange range, Progress progress, Error *err) {
    PoseExport export = {table, scene, range, progress};
    StoredParticipants all = {0};
    Status status = participants_read(run, &all, err);
    for (uint32_t i = 0; status == STATUS_OK && i < all.count; i++)
        status = write_avatar(&export, run, &all.items[i], err);
    free(all.items);
    return status;
}

static Status write_participant(CsvTable *table, const StoredParticipant *who, Error *err) {
    char *out = csv_table_begin_row(
        table, NUMBERS_ROOM + csv_text_room(who->code) + csv_text_room(who->device));
    if (!out) return error_no_memory(err);
    out = csv_put_text(csv_put_text(put_fixed(out, who->avatar, 0), who->code), who->device);
    out += sprintf(out, "%" PRIu64 ",%d\n", who->poses, who->erased);
    return csv_table_end_row(table, out, err);
}

Status participant_csv_write(CsvTable *table, const RecordedRun *run, Error *err) {
    StoredParticipants all = {0};
    Status status = participants_read(run, &all, err);
    for (uint32_t i = 0; status == STATUS_OK && i < all.count; i++)
        status = write_participant(table, &all.items[i], err);
    free(all.items);
    return status;
}
