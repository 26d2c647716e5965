#include "host/run/run_frames.h"

RunFrames run_frames(const RecordedRun *run) {
    return (RunFrames){.run = run, .stored = {.store = run->store, .run = &run->row}};
}

void run_frames_free(RunFrames *frames) {
    frame_reader_free(&frames->stored);
    replay_destroy(frames->replay);
    block_rows_free(&frames->remade);
    free(frames->remade_switches.items);
}

// A gap's last tick has a checkpoint, unless the run ended in it.
static bool is_lost(const RecordedRun *run, uint64_t tick) {
    StoredGap gap;
    return store_find_gap(run->store, run->row.id, GAP_COMMANDS, tick + 1, &gap) &&
           gap.first_tick <= tick;
}

Status run_frames_world(RunFrames *frames, uint64_t tick, World **out, Error *err) {
    *out = NULL;
    if (is_lost(frames->run, tick)) return STATUS_OK;
    Status status = frames->replay ? replay_turn_to(frames->replay, tick, err)
                                   : replay_create(frames->run, &frames->replay, err);
    if (status == STATUS_OK) status = replay_seek(frames->replay, tick, err);
    if (status == STATUS_OK && world_tick(replay_world(frames->replay)) == tick)
        *out = replay_world(frames->replay);
    return status;
}

Status run_frames_get(RunFrames *frames, uint64_t tick, RunFrame *out, Error *err) {
    *out = (RunFrame){.switches = &frames->stored.switches};
    Status status = frame_reader_get(&frames->stored, tick, &out->rows, err);
    if (status != STATUS_OK || out->rows || !run_is_replayable(&frames->run->row)) return status;
    World *world = NULL;
    status = run_frames_world(frames, tick, &world, err);
    if (status != STATUS_OK || !world) return status;
    *out = (RunFrame){&frames->remade, &frames->remade_switches};
    frames->remade_count++;
    return frame_from_world(world, &frames->remade, &frames->remade_switches, err);
}

const char *run_frames_excuse(const StoredRun *run) {
    return run_is_replayable(run)
               ? "their commands were lost"
               : "only the engine version that recorded them can make them again";
}
