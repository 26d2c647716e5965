// The frames of a recorded run at any ticks, in any order. One that is not stored is made again.
#pragma once

#include "host/record/frames.h"
#include "host/run/replay.h"

// It keeps its place, so ticks in rising order cost least. Make it with run_frames().
typedef struct {
    const RecordedRun *run;
    FrameReader stored;
    Replay *replay;  // only once it is needed
    BlockRows remade;
    Bytes remade_switches;
    uint64_t remade_count;
} RunFrames;

typedef struct {
    const BlockRows *rows;  // NULL if the frame is not stored, and cannot be made again
    const Bytes *switches;  // as in frames.h
} RunFrame;

RunFrames run_frames(const RecordedRun *run);
void run_frames_free(RunFrames *frames);

// What these give is valid until the next call. The world is NULL where commands were lost.
Status run_frames_get(RunFrames *frames, uint64_t tick, RunFrame *out, Error *err);
Status run_frames_world(RunFrames *frames, uint64_t tick, World **out, Error *err);

// Why a frame could not be made again, as the end of a sentence.
const char *run_frames_excuse(const StoredRun *run);
