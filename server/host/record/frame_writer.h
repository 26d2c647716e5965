// Gathers shots into the chunks that frames.h describes.
#pragma once

#include "host/record/camera.h"
#include "host/record/stored.h"

// All zeros is a new one.
typedef struct {
    Bytes strips[STRIP_COUNT];  // of the chunk that is being filled
    size_t size;                // of all of them; 0 if none is open
    StoredChunk chunk;          // its ticks
    Bytes switches;             // of the last frame
    bool continues;             // it has the frame before; clear it when one is lost
} FrameWriter;

// False without memory, and for a delta whose forerunner is lost.
bool frame_writer_add(FrameWriter *writer, const Shot *shot);

// It needs an open chunk, and empties it in any case. False without memory.
bool frame_writer_seal(FrameWriter *writer, StoredChunk *out);
void frame_writer_free(FrameWriter *writer);
