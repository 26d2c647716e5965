// The participants and poses of a recorded run, for playback and for export.
#pragma once

#include "host/people/figure.h"
#include "host/run/replay.h"
#include "host/write/csv_table.h"
#include "throng/v1/people.pb-c.h"

typedef ARRAY(StoredParticipant) StoredParticipants;

Status participants_read(const RecordedRun *run, StoredParticipants *out, Error *err);

// Those of a RecordedRun message, with their names. All zeros is none.
typedef struct {
    StoredParticipants stored;
    Throng__V1__Participant *messages, **list;
    uint32_t count;
} ParticipantList;

// Free it also after a failure.
Status participant_list_read(const RecordedRun *run, ParticipantList *out, Error *err);
void participant_list_free(ParticipantList *list);

// One avatar's samples, a chunk at a time. Set the first two, and free `rows.items` in the end.
typedef struct {
    const RecordedRun *run;
    uint32_t avatar;
    StoredPoses chunk;  // without its bytes
    PoseRows rows;      // none past either end
} PoseCursor;

// Goes to the last chunk that starts at or before a tick.
Status pose_cursor_seek(PoseCursor *cursor, uint64_t tick, Error *err);
Status pose_cursor_next(PoseCursor *cursor, Error *err);

// Adds to each of `count` Figures those who were shown at its tick.
Status poses_read(const RecordedRun *run, uint64_t first_tick, uint64_t every_ticks, uint32_t count,
                  Figures *out, Error *err);

CsvTable pose_csv(Output *output);
CsvTable participant_csv(Output *output);

// Avatar by avatar, each in the order of its samples.
Status pose_csv_write(CsvTable *table, const RecordedRun *run, const Throng__V1__Scene *scene,
                      TickRange range, Progress progress, Error *err);
Status participant_csv_write(CsvTable *table, const RecordedRun *run, Error *err);
