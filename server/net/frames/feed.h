// What the viewers of one world share, so that nothing is encoded twice.
//
// A stream is a set of tiles in one format, for the viewers of one rate. A tile is encoded when the
// first of them asks for it, and each encoding is a new version. A viewer that holds the version
// before gets the delta; any other gets a key block, which is also made only once. So a viewer may
// skip frames, move, or change streams, and nobody else pays for it.
#pragma once

#include "codec/block.h"
#include "host/live/publication.h"
#include "net/frames/frame_bytes.h"
#include "net/frames/tiling.h"

typedef struct Feed Feed;
typedef struct Stream Stream;

// With TILES_NONE, the one tile at (0, 0) is the whole world.
typedef enum { TILES_NONE, TILES_SMALL, TILES_LARGE, TILES_KIND_COUNT } TileKind;

static inline float tile_size_m(TileKind kind) {
    return kind == TILES_LARGE ? 16.0f : kind == TILES_SMALL ? 8.0f : 0;
}

typedef struct {
    TileKind tiles;
    bool compact, millimeters;
    uint32_t columns;  // bit i for Column i
    uint32_t every;    // its viewers want one tick in this many
} StreamFormat;

static inline bool stream_formats_equal(StreamFormat a, StreamFormat b) {
    return a.tiles == b.tiles && a.compact == b.compact && a.millimeters == b.millimeters &&
           a.columns == b.columns && a.every == b.every;
}

static inline double stream_position_step_m(StreamFormat format) {
    return format.millimeters ? 0.001 : 0.01;
}

// It reads `publication` where it is, and must be told when that has changed. NULL without memory.
Feed *feed_create(const WorldDef *def, const Publication *publication);
void feed_destroy(Feed *feed);  // after its streams are released
void feed_advance(Feed *feed);

const WorldDef *feed_def(const Feed *feed);
const Publication *feed_publication(const Feed *feed);

// True if the present snapshot is the first since the ticks passed a multiple of `every`.
bool feed_is_turn_of(const Feed *feed, uint32_t every);

// Appends the bytes of a Frame that has only `agents`, with these rows of the present snapshot.
// False without memory.
bool feed_pack_rows(const Feed *feed, const uint32_t *rows, uint32_t count, bool signals,
                    Bytes *out);

// The same bytes for all rows, which last until the next snapshot. NULL without memory.
const Bytes *feed_plain_body(Feed *feed, bool signals);

// The tiles that the present snapshot has in a stream of this kind. NULL without memory.
const Tiling *feed_tiling(Feed *feed, TileKind kind);

// What all frames of the present snapshot have in common. NULL without memory.
FrameCommons *feed_commons(Feed *feed);

Stream *feed_acquire_stream(Feed *feed, StreamFormat format);  // NULL without memory
void feed_release_stream(Feed *feed, Stream *stream);          // accepts NULL

// The block that brings a decoder from `*version` (0 for none) to the present snapshot, for the
// tile at `index` of feed_tiling(). It updates the version. The block is a part of feed_blocks(),
// which is empty if the decoder is there already. False without memory.
bool feed_block(Feed *feed, Stream *stream, uint32_t index, uint64_t *version, Span *out);

// All blocks of the present snapshot. They move when one is added.
const uint8_t *feed_blocks(const Feed *feed);

// How many blocks and plain bodies it has made.
uint64_t feed_encoding_count(const Feed *feed);
