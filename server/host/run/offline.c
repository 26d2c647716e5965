#include "host/run/offline.h"

#include "host/record/frames.h"
#include "host/talk/message_csv.h"
#include "host/talk/message_row.h"
#include "host/view/scene.h"
#include "host/write/event_csv.h"
#include "host/write/run_writer.h"
#include "jobs/steady_clock.h"
#include "world/conduct.h"

typedef struct {
    World *world;
    const OfflineOptions *options;
    Throng__V1__Scene *scene;
    Ending *ending;
    Recording *recording;
    RunWriter *writer;
    CsvTable events, messages;
    BlockRows frame;
    Stopwatch stopwatch;
    OfflineResult result;
} Offline;

static bool has_ended(Offline *run) {
    if (ending_is_reached(run->ending, &run->result.end)) return true;
    run->result.end = END_INTERRUPTED;
    return !progress_report(run->options->progress, world_tick(run->world),
                            ending_share_done(run->ending));
}

static Status write_rows(Offline *run, Error *err) {
    if (!run->writer) return STATUS_OK;
    Status status = frame_from_world(run->world, &run->frame, NULL, err);
    if (status != STATUS_OK) return status;
    return run_writer_add(run->writer, world_tick(run->world), &run->frame, err);
}

static Status write_message(Offline *run, const Event *event, Error *err) {
    if (!run->messages.output) return STATUS_OK;
    MessageRow row;
    message_row(run->world, event, 0, run->options->recording.notes, &row);
    return message_csv_write(&run->messages, &row.stored, err);
}

static Status pass_on_events(Offline *run, Error *err) {
    const OfflineOptions *options = run->options;
    uint32_t count = 0;
    const Event *events = world_events(run->world, &count);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < count && status == STATUS_OK; i++) {
        StoredEvent event = stored_from_event(world_def(run->world), &events[i], 0);
        if (event.kind == EVENT_ARRIVED) run->result.last_exit_tick = event.tick;
        if (options->trouble && event_is_trouble(event.kind)) {
            Error sentence;
            event_explain(run->scene, &event, &sentence);
            options->trouble(options->context, event.kind, sentence.message);
        }
        if (event.kind == EVENT_MESSAGE)
            status = write_message(run, &events[i], err);
        else if (run->events.output)
            status = event_csv_write(&run->events, run->scene, &event, err);
    }
    return status;
}

// Those of a fork have nobody to steer them, and would keep it from ending.
static Status dismiss_avatars(Offline *run, Error *err) {
    uint32_t count = 0;
    const Conduct *conducts = world_conducts(run->world, &count);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < count; i++) {
        if (conducts[i].left_tick != 0) continue;
        Command leave = {.kind = COMMAND_LEAVE, .agent = {conducts[i].id}};
        status = world_apply(run->world, &leave, NULL, err);
        if (status == STATUS_OK && run->recording)
            recording_command(run->recording, run->world, &leave, leave.agent, NULL);
    }
    return status;
}

static Status begin(Offline *run, const Scenario *scenario, Error *err) {
    const OfflineOptions *options = run->options;
    if (!(run->ending = ending_create(run->world))) return error_no_memory(err);
    Status status = scene_create(world_def(run->world), &run->scene, err);
    run->events = event_csv(options->tables.events);
    run->messages = message_csv(options->tables.messages);
    if (status == STATUS_OK && options->tables.trajectories)
        status = run_writer_create(run->scene, options->tables.writing,
                                   options->tables.trajectories, &run->writer, err);
    if (status == STATUS_OK && options->recorder)
        status = recording_begin(options->recorder, scenario, run->world, options->recording,
                                 &run->recording, err);
    return status == STATUS_OK ? write_rows(run, err) : status;
}

static Status step(Offline *run, Error *err) {
    Stopwatch *stopwatch = &run->stopwatch;
    if (run->options->stages) stopwatch_start(stopwatch, steady_now_s());
    Status status = stopwatch_step(stopwatch, run->world, run->options->pool, err);
    if (status == STATUS_OK && run->recording) {
        recording_tick(run->recording, run->world, NULL);
        status = recording_check(run->recording, err);
        stopwatch_lap(stopwatch, STAGE_RECORD);
    }
    if (status == STATUS_OK) status = pass_on_events(run, err);
    stopwatch_lap(stopwatch, STAGE_EVENTS);
    if (status == STATUS_OK) status = write_rows(run, err);
    if (run->writer) stopwatch_lap(stopwatch, STAGE_SNAPSHOT);
    stopwatch_stop(stopwatch, run->options->stages);
    return status;
}

static Status finish(Offline *run, Error *err) {
    OfflineResult *result = &run->result;
    result->hash = world_hash(run->world);
    if (run->recording) recording_know_hash(run->recording, result->hash);
    result->never_started = ending_never_started(run->ending);
    result->never_alarmed = ending_never_alarmed(run->ending);
    result->status = result->end == END_INTERRUPTED ? RECORDING_STOPPED : RECORDING_FINISHED;
    if (result->status != RECORDING_FINISHED) return STATUS_OK;
    Status status = run->writer ? run_writer_finish(run->writer, err) : STATUS_OK;
    if (status == STATUS_OK) status = csv_table_finish(&run->events, err);
    return status == STATUS_OK ? csv_table_finish(&run->messages, err) : status;
}

Status offline_run(const Scenario *scenario, World *world, const OfflineOptions *options,
                   OfflineResult *out, Error *err) {
    Offline run = {.world = world, .options = options, .result.status = RECORDING_FAILED};
    Status status = begin(&run, scenario, err);
    for (bool is_first = true; status == STATUS_OK && !has_ended(&run); is_first = false) {
        if (is_first) status = dismiss_avatars(&run, err);
        if (status == STATUS_OK) status = step(&run, err);
    }
    if (status == STATUS_OK) status = finish(&run, err);

    run.result.run = run.recording ? recording_run(run.recording) : 0;
    Status ended =
        recording_end(run.recording, run.result.status, status == STATUS_OK ? err : NULL);
    if (status == STATUS_OK) status = ended;
    if (status == STATUS_OK) *out = run.result;
    run_writer_destroy(run.writer);
    csv_table_free(&run.events);
    csv_table_free(&run.messages);
    block_rows_free(&run.frame);
    ending_destroy(run.ending);
    scene_destroy(run.scene);
    return status;
}
