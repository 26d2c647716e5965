#include "net/frames/feed.h"

#include "host/packet.h"
#include "host/view/agents.h"
#include "host/view/quantize.h"

typedef struct {
    TileKey key;
    BlockStream *encoder;  // NULL until somebody asks for the tile
    uint64_t serial;       // of the snapshot that it was last encoded for
    uint64_t version, previous_version;
    Span delta;      // from the previous version; a key block if that is 0
    Span key_block;  // empty until somebody needs it
} Tile;

typedef ARRAY(Tile) Tiles;

struct Stream {
    StreamFormat format;
    uint32_t references;
    uint64_t serial;  // of the snapshot whose cells the tiles match, one for one
    Tiles tiles, spare;
};

struct Feed {
    const WorldDef *def;
    const Publication *publication;
    uint64_t serial, tick, previous_tick;
    ARRAY(Stream *) streams;
    Tiling tilings[TILES_KIND_COUNT];
    uint64_t tiling_serials[TILES_KIND_COUNT];
    FrameCommons commons;
    uint64_t commons_serial;
    BlockBuffer blocks;
    Bytes plain, plain_with_signals;  // each is empty until somebody needs it
    BlockRows rows;
    uint64_t encoding_count;  // also the source of versions, so no two tiles share one
};

Feed *feed_create(const WorldDef *def, const Publication *publication) {
    Feed *feed = NEW(Feed, 1);
    if (!feed) return NULL;
    feed->def = def;
    feed->publication = publication;
    SimdLevel simd = SIMD_SCALAR;
    (void)simd_from_environment(&simd, NULL);  // a bad one has kept the world from starting
    for (int kind = 0; kind < TILES_KIND_COUNT; kind++)
        feed->tilings[kind] = (Tiling){.size_m = tile_size_m(kind), .simd = simd};
    feed_advance(feed);
    return feed;
}

void feed_destroy(Feed *feed) {
    if (!feed) return;
    free(feed->streams.items);
    for (int kind = 0; kind < TILES_KIND_COUNT; kind++) tiling_free(&feed->tilings[kind]);
    frame_commons_free(&feed->commons);
    free(feed->blocks.data);
    free(feed->plain.items);
    free(feed->plain_with_signals.items);
    block_rows_free(&feed->rows);
    free(feed);
}

void feed_advance(Feed *feed) {
    if (feed->serial == feed->publication->snapshot_serial) return;
    feed->serial = feed->publication->snapshot_serial;
    feed->plain.count = feed->plain_with_signals.count = 0;
    feed->blocks.size = 0;
    if (feed->tick == feed->publication->snapshot->tick) return;
    feed->previous_tick = feed->tick;
    feed->tick = feed->publication->snapshot->tick;
}

const WorldDef *feed_def(const Feed *feed) { return feed->def; }
const Publication *feed_publication(const Feed *feed) { return feed->publication; }
const uint8_t *feed_blocks(const Feed *feed) { return feed->blocks.data; }
uint64_t feed_encoding_count(const Feed *feed) { return feed->encoding_count; }

bool feed_is_turn_of(const Feed *feed, uint32_t every) {
    return every == 1 || feed->tick / every != feed->previous_tick / every;
}

bool feed_pack_rows(const Feed *feed, const uint32_t *rows, uint32_t count, bool signals,
                    Bytes *out) {
    Throng__V1__Frame frame = THRONG__V1__FRAME__INIT;
    frame.body_case = THRONG__V1__FRAME__BODY_AGENTS;
    frame.agents = agents_create(feed->def, feed->publication->snapshot, rows, count, signals);
    bool packed = frame.agents && message_append(&frame.base, out);
    free(frame.agents);
    return packed;
}

const Bytes *feed_plain_body(Feed *feed, bool signals) {
    Bytes *body = signals ? &feed->plain_with_signals : &feed->plain;
    if (body->count > 0) return body;
    feed->encoding_count++;
    uint32_t count = feed->publication->snapshot->count;
    return feed_pack_rows(feed, NULL, count, signals, body) ? body : NULL;
}

static bool build_tiling(Tiling *tiling, const Snapshot *snapshot) {
    if (tiling->size_m > 0) return tiling_build(tiling, snapshot);
    return tiling->cells.count > 0 || ARRAY_PUSH(&tiling->cells, (Cell){.key = TILE_KEY_OF_ORIGIN});
}

const Tiling *feed_tiling(Feed *feed, TileKind kind) {
    Tiling *tiling = &feed->tilings[kind];
    if (feed->tiling_serials[kind] != feed->serial &&
        !build_tiling(tiling, feed->publication->snapshot))
        return NULL;
    feed->tiling_serials[kind] = feed->serial;
    return tiling;
}

FrameCommons *feed_commons(Feed *feed) {
    if (feed->commons_serial != feed->serial &&
        !frame_commons_renew(&feed->commons, feed->publication))
        return NULL;
    feed->commons_serial = feed->serial;
    return &feed->commons;
}

Stream *feed_acquire_stream(Feed *feed, StreamFormat format) {
    for (uint32_t i = 0; i < feed->streams.count; i++) {
        Stream *stream = feed->streams.items[i];
        if (!stream_formats_equal(stream->format, format)) continue;
        stream->references++;
        return stream;
    }
    Stream *stream = NEW(Stream, 1);
    if (!stream || !ARRAY_PUSH(&feed->streams, stream)) {
        free(stream);
        return NULL;
    }
    *stream = (Stream){.format = format, .references = 1};
    return stream;
}

void feed_release_stream(Feed *feed, Stream *stream) {
    if (!stream || --stream->references > 0) return;
    uint32_t index = 0;
    while (feed->streams.items[index] != stream) index++;
    feed->streams.items[index] = feed->streams.items[--feed->streams.count];
    for (uint32_t i = 0; i < stream->tiles.count; i++)
        block_stream_destroy(stream->tiles.items[i].encoder);
    free(stream->tiles.items);
    free(stream->spare.items);
    free(stream);
}

// Keeps the tiles that still have agents, drops the rest, and adds the new.
static bool match_cells(Feed *feed, Stream *stream) {
    const Tiling *tiling = feed_tiling(feed, stream->format.tiles);
    if (!tiling || !ARRAY_RESERVE(&stream->spare, tiling->cells.count)) return false;
    const Cell *cells = tiling->cells.items;
    uint32_t count = tiling->cells.count, old = 0;
    Tiles before = stream->tiles, after = stream->spare;
    for (uint32_t i = 0; i < count; i++) {
        while (old < before.count && before.items[old].key < cells[i].key)
            block_stream_destroy(before.items[old++].encoder);
        bool is_kept = old < before.count && before.items[old].key == cells[i].key;
        after.items[i] = is_kept ? before.items[old++] : (Tile){.key = cells[i].key};
    }
    while (old < before.count) block_stream_destroy(before.items[old++].encoder);
    after.count = count;
    stream->tiles = after;
    stream->spare = before;
    stream->serial = feed->serial;
    return true;
}

static bool quantize_tile(Feed *feed, StreamFormat format, uint32_t index) {
    const Snapshot *snapshot = feed->publication->snapshot;
    Quantization how = {stream_position_step_m(format), format.columns};
    if (format.tiles == TILES_NONE) return quantize_all(snapshot, how, &feed->rows);
    const Tiling *tiling = &feed->tilings[format.tiles];
    Cell cell = tiling->cells.items[index];
    return quantize_rows(snapshot, tiling->rows.items + cell.begin, cell.count, how, &feed->rows);
}

static Span block_since(const Feed *feed, size_t start) {
    return (Span){(uint32_t)start, (uint32_t)(feed->blocks.size - start)};
}

static bool encode_tile(Feed *feed, Stream *stream, uint32_t index) {
    Tile *tile = &stream->tiles.items[index];
    size_t start = feed->blocks.size;
    block_stream_prefetch(tile->encoder, COLUMNS_ALL);
    if (index + 1 < stream->tiles.count) PREFETCH(tile[1].encoder);
    if (!tile->encoder) tile->encoder = block_stream_create();
    if (!tile->encoder || !quantize_tile(feed, stream->format, index) ||
        !(stream->format.compact ? block_encode_compact : block_encode)(tile->encoder, &feed->rows,
                                                                        &feed->blocks))
        return false;
    tile->delta = block_since(feed, start);
    tile->key_block = (Span){0};
    tile->serial = feed->serial;
    tile->previous_version = tile->version;
    tile->version = ++feed->encoding_count;
    return true;
}

static bool encode_key(Feed *feed, Tile *tile) {
    size_t start = feed->blocks.size;
    feed->encoding_count++;
    if (!block_encode_key(tile->encoder, &feed->blocks)) return false;
    tile->key_block = block_since(feed, start);
    return true;
}

bool feed_block(Feed *feed, Stream *stream, uint32_t index, uint64_t *version, Span *out) {
    if (stream->serial != feed->serial && !match_cells(feed, stream)) return false;
    Tile *tile = &stream->tiles.items[index];
    if (tile->serial != feed->serial && !encode_tile(feed, stream, index)) return false;

    if (*version == tile->version) {
        *out = (Span){0};
    } else if (*version == tile->previous_version || tile->previous_version == 0) {
        *out = tile->delta;
    } else {
        if (tile->key_block.count == 0 && !encode_key(feed, tile)) return false;
        *out = tile->key_block;
    }
    *version = tile->version;
    return true;
}
