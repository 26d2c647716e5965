// Frames as the database holds them. A chunk is packed (see stored.h), and within it are a byte of
// FRAMES_OF_FILM, a varint of each strip's size, and the strips of film/film.h. In the notes, each
// frame has a heading: a varint of the ticks since the chunk's first, and its switches. Those are a
// varint of their size, a byte for the alarm, a DoorState for each door, and a throng.v1.Frame with
// any hazards and muster. The size is 0 if they are those of the frame before it in the chunk.
//
// An older chunk has no such byte, and no strips. Each of its frames is the varint of its ticks, a
// varint of its size, a block of the wire's codec, and its switches.
//
// A key chunk starts with a key frame; any other carries on from the chunk before it.
#pragma once

#include "host/record/film/film.h"
#include "host/record/stored.h"
#include "host/view/quantize.h"

enum { FRAME_STEPS_PER_M = 1000, FRAMES_OF_FILM = 1 };

#define FRAME_QUANTIZATION ((Quantization){1.0 / FRAME_STEPS_PER_M, COLUMNS_ALL})

// The present tick as it is stored and exported. `switches` may be NULL.
Status frame_from_world(const World *world, BlockRows *out, Bytes *switches, Error *err);

// Reads a run's frames. Set `store` and `run`, and leave the rest zero.
typedef struct {
    Store *store;
    const StoredRun *run;
    StoredChunk chunk;
    Bytes unpacked;
    ByteReader strips[STRIP_COUNT];  // what is left of it; an older chunk is all notes
    bool is_of_film;
    Film film;
    BlockStream *stream;  // for older chunks
    bool started, ended;
    uint64_t tick;   // of the last frame that was read, once started
    Bytes switches;  // of that tick
    uint64_t chunks_read, bytes_read;
} FrameReader;

// Gives the frame of a tick, or NULL if it has none. It reads on from where it is, or else from the
// key chunk before the tick, whichever is nearer.
Status frame_reader_get(FrameReader *reader, uint64_t tick, const BlockRows **out, Error *err);
void frame_reader_free(FrameReader *reader);
