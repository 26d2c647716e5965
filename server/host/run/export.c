#include "host/run/export.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/people/recorded.h"
#include "host/run/run_history.h"
#include "host/talk/message_csv.h"
#include "host/view/scene.h"
#include "host/write/csv_text.h"
#include "host/write/event_csv.h"
#include "host/write/run_writer.h"

enum { SAMPLE_ROOM = 512 };  // "%.3f" may take over 300 bytes

typedef struct {
    const RecordedRun *run;
    TickRange range;
    Progress progress;
    Throng__V1__Scene *scene;
    RunWriter *writer;
    CsvTable events, messages, history, poses, participants;
    RunFrames frames;
    Export counts;
} Exporter;

static Status report(const Exporter *exporter, uint64_t tick, Error *err) {
    return range_report(exporter->range, exporter->progress, tick, err);
}

static Status export_tick(Exporter *exporter, uint64_t tick, Error *err) {
    RunFrame frame;
    Status status = run_frames_get(&exporter->frames, tick, &frame, err);
    if (status != STATUS_OK) return status;
    if (frame.rows) return run_writer_add(exporter->writer, tick, frame.rows, err);
    if (exporter->counts.missing_ticks++ == 0) exporter->counts.first_missing_tick = tick;
    exporter->counts.last_missing_tick = tick;
    return STATUS_OK;
}

static Status export_frames(Exporter *exporter, Tables tables, Error *err) {
    TickRange range = exporter->range;
    Status status = run_writer_create(exporter->scene, tables.writing, tables.trajectories,
                                      &exporter->writer, err);
    for (uint64_t tick = range.first; status == STATUS_OK && tick <= range.last; tick++) {
        status = export_tick(exporter, tick, err);
        if (status == STATUS_OK) status = report(exporter, tick, err);
    }
    if (status == STATUS_OK) exporter->counts.rows = run_writer_row_count(exporter->writer);
    exporter->counts.replayed_ticks = exporter->frames.remade_count;
    return status;
}

static Status export_events(Exporter *exporter, Error *err) {
    const RecordedRun *run = exporter->run;
    Status status = STATUS_OK;
    StoredEvent event;
    store_select_events(run->store, run->row.id, exporter->range.first);
    while (status == STATUS_OK && store_next_event(run->store, &event) &&
           event.tick <= exporter->range.last) {
        status = event_csv_write(&exporter->events, exporter->scene, &event, err);
        if (status == STATUS_OK) status = report(exporter, event.tick, err);
    }
    store_end_select(run->store);
    exporter->counts.events = exporter->events.row_count;
    return status == STATUS_OK ? stored_status(run->store, err) : status;
}

static Status export_messages(Exporter *exporter, Error *err) {
    const RecordedRun *run = exporter->run;
    Status status = STATUS_OK;
    StoredMessage message;
    store_select_messages(run->store, run->row.id, exporter->range.first);
    while (status == STATUS_OK && store_next_message(run->store, &message)) {
        uint64_t tick = message.cells[SAID_TICK].integer;
        if (tick > exporter->range.last) break;
        status = message_csv_write(&exporter->messages, &message, err);
        if (status == STATUS_OK) status = report(exporter, tick, err);
    }
    store_end_select(run->store);
    exporter->counts.messages = exporter->messages.row_count;
    return status == STATUS_OK ? stored_status(run->store, err) : status;
}

static Status write_sample(Exporter *exporter, const StoredSample *sample, Error *err) {
    char *end = csv_table_begin_row(&exporter->history, SAMPLE_ROOM);
    if (!end) return error_no_memory(err);
    end = csv_put_time(end, (double)sample->tick / exporter->scene->tick_rate_hz);
    end += sprintf(end, "%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",", sample->inside, sample->entered,
                   sample->arrived);
    if (!isnan(sample->mean_speed_mps)) end += sprintf(end, "%.3f", sample->mean_speed_mps);
    *end++ = '\n';
    return csv_table_end_row(&exporter->history, end, err);
}

static Status export_history(Exporter *exporter, Error *err) {
    Samples samples = {0};
    Status status =
        run_history(&exporter->frames, exporter->scene, exporter->range, 1, &samples, err);
    for (uint32_t i = 0; status == STATUS_OK && i < samples.count; i++)
        status = write_sample(exporter, &samples.items[i], err);
    exporter->counts.samples = samples.count;
    free(samples.items);
    return status;
}

static Status export_scenario(const RecordedRun *run, Output *output, Error *err) {
    StoreBlob text = {0};
    store_read_scenario(run->store, run->row.id, &text);
    Status status = stored_status(run->store, err);
    if (status == STATUS_OK) status = output_write(output, text.data, text.size, err);
    free(text.data);
    return status;
}

static Status write_tables(Exporter *exporter, Tables tables, Error *err) {
    Status status =
        tables.scenario ? export_scenario(exporter->run, tables.scenario, err) : STATUS_OK;
    if (status == STATUS_OK && tables.messages) status = export_messages(exporter, err);
    if (status == STATUS_OK && tables.events) status = export_events(exporter, err);
    if (status == STATUS_OK && tables.trajectories) status = export_frames(exporter, tables, err);
    if (status == STATUS_OK && tables.history) status = export_history(exporter, err);
    if (status == STATUS_OK && tables.poses)
        status = pose_csv_write(&exporter->poses, exporter->run, exporter->scene, exporter->range,
                                exporter->progress, err);
    if (status == STATUS_OK && tables.participants)
        status = participant_csv_write(&exporter->participants, exporter->run, err);
    exporter->counts.poses = exporter->poses.row_count;
    exporter->counts.participants = exporter->participants.row_count;

    if (status == STATUS_OK && tables.trajectories)
        status = run_writer_finish(exporter->writer, err);
    if (status == STATUS_OK) status = csv_table_finish(&exporter->events, err);
    if (status == STATUS_OK) status = csv_table_finish(&exporter->messages, err);
    if (status == STATUS_OK) status = csv_table_finish(&exporter->history, err);
    if (status == STATUS_OK) status = csv_table_finish(&exporter->poses, err);
    if (status == STATUS_OK) status = csv_table_finish(&exporter->participants, err);
    if (status == STATUS_OK && tables.scenario) status = output_commit(tables.scenario, err);
    return status;
}

static bool has_gap(const RecordedRun *run, GapKind lost, TickRange range) {
    StoredGap gap;
    return store_find_gap(run->store, run->row.id, lost, range.first, &gap) &&
           gap.first_tick <= range.last;
}

Status export_run(const RecordedRun *run, TickRange range, Tables tables, Progress progress,
                  Export *out, Error *err) {
    Exporter exporter = {
        .run = run,
        .range = range,
        .progress = progress,
        .events = event_csv(tables.events),
        .messages = message_csv(tables.messages),
        .history = {.output = tables.history, .header = "t,inside,entered,arrived,mean_speed\n"},
        .poses = pose_csv(tables.poses),
        .participants = participant_csv(tables.participants),
        .frames = run_frames(run),
    };
    exporter.counts.lacks_events =
        (tables.events || tables.messages) && has_gap(run, GAP_COMMANDS, range);
    exporter.counts.lacks_poses = tables.poses && has_gap(run, GAP_POSES, range);
    Status status = recorded_run_scene(run, &exporter.scene, err);
    if (status == STATUS_OK) status = write_tables(&exporter, tables, err);
    if (status == STATUS_OK) *out = exporter.counts;
    run_writer_destroy(exporter.writer);
    csv_table_free(&exporter.events);
    csv_table_free(&exporter.messages);
    csv_table_free(&exporter.history);
    csv_table_free(&exporter.poses);
    csv_table_free(&exporter.participants);
    scene_destroy(exporter.scene);
    run_frames_free(&exporter.frames);
    return status;
}
