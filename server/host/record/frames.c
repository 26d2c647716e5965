#include "host/record/frames.h"

#include <inttypes.h>
#include <string.h>

#include "codec/numbers.h"
#include "host/view/situation.h"

Status frame_from_world(const World *world, BlockRows *out, Bytes *switches, Error *err) {
    Snapshot *snapshot = NULL;
    Status status = snapshot_take(world, &snapshot, err);
    if (status == STATUS_OK && (!quantize_all(snapshot, FRAME_QUANTIZATION, out) ||
                                (switches && !situation_pack_switches(snapshot, switches))))
        status = error_no_memory(err);
    snapshot_release(snapshot);
    return status;
}

// The next request starts afresh, from a key chunk.
static Status damaged(FrameReader *reader, Error *err) {
    reader->started = false;
    return error_set(err, STATUS_IO,
                     "run %" PRIu64 ": its frames of ticks %" PRIu64 " to %" PRIu64 " are damaged",
                     reader->run->id, reader->chunk.first_tick, reader->chunk.last_tick);
}

// A delta would decode without complaint after the wrong chunk, so those whose forerunner has been
// deleted are passed over.
static bool find_chunk(FrameReader *reader) {
    StoredChunk *chunk = &reader->chunk;
    uint64_t from = reader->started ? chunk->last_tick + 1 : chunk->first_tick;
    while (store_find_chunk(reader->store, reader->run->id, SERIES_FRAMES, from, chunk)) {
        bool follows =
            reader->started && chunk->first_tick == reader->tick + reader->run->frame_every_ticks;
        if (chunk->is_key || follows || chunk->last_tick >= INT64_MAX) return true;
        free(chunk->bytes.data);
        from = chunk->last_tick + 1;
    }
    return false;
}

static bool find_strips(FrameReader *reader) {
    ByteReader in = {reader->unpacked.items, reader->unpacked.items + reader->unpacked.count};
    reader->is_of_film = in.at < in.end && *in.at == FRAMES_OF_FILM;
    if (!reader->is_of_film) {
        reader->strips[STRIP_NOTES] = in;
        return true;
    }
    uint32_t sizes[STRIP_COUNT];
    in.at++;
    for (Strip strip = 0; strip < STRIP_COUNT; strip++)
        if (!varint_read(&in, &sizes[strip])) return false;
    for (Strip strip = 0; strip < STRIP_COUNT; in.at += sizes[strip++]) {
        if (sizes[strip] > in.end - in.at) return false;
        reader->strips[strip] = (ByteReader){in.at, in.at + sizes[strip]};
    }
    return in.at == in.end;
}

static void put_chunk_away(FrameReader *reader) {
    memset(reader->strips, 0, sizeof reader->strips);
}

static Status read_chunk(FrameReader *reader, Error *err) {
    put_chunk_away(reader);
    reader->ended = !find_chunk(reader);
    if (reader->ended) return stored_status(reader->store, err);
    reader->chunks_read++;
    reader->bytes_read += reader->chunk.bytes.size;
    bool is_sound = stored_unpack(reader->chunk.bytes, &reader->unpacked) &&
                    reader->chunk.last_tick < INT64_MAX && find_strips(reader);
    free(reader->chunk.bytes.data);
    return is_sound ? STATUS_OK : damaged(reader, err);
}

static const BlockRows *rows_of(const FrameReader *reader) {
    return reader->is_of_film ? &reader->film.rows : block_stream_rows(reader->stream);
}

// A varint of a size, and so many bytes.
static bool read_sized(ByteReader *in, ByteReader *out) {
    uint32_t size;
    if (!varint_read(in, &size) || size > in->end - in->at) return false;
    *out = (ByteReader){in->at, in->at + size};
    in->at += size;
    return true;
}

static bool decode(FrameReader *reader, ByteReader *switches) {
    ByteReader *notes = &reader->strips[STRIP_NOTES], block;
    if (reader->is_of_film)
        return read_sized(notes, switches) && film_decode(&reader->film, reader->strips);
    return read_sized(notes, &block) &&
           block_decode(reader->stream, block.at, block.end - block.at) &&
           read_sized(notes, switches);
}

static Status read_frame(FrameReader *reader, Error *err) {
    uint32_t ticks;
    ByteReader switches;
    if (!varint_read(&reader->strips[STRIP_NOTES], &ticks) || !decode(reader, &switches) ||
        (rows_of(reader)->columns | COLUMNS_MANNERS | COLUMNS_SIGNALS) != COLUMNS_ALL)
        return damaged(reader, err);
    if (switches.end > switches.at) {
        reader->switches.count = 0;
        if (!bytes_append(&reader->switches, switches.at, switches.end - switches.at))
            return error_no_memory(err);
    }
    reader->tick = reader->chunk.first_tick + ticks;
    reader->started = true;
    return STATUS_OK;
}

// False if no chunk has the tick.
static bool approach(FrameReader *reader, uint64_t tick) {
    if (tick % MAX(reader->run->frame_every_ticks, 1) != 0) return false;
    bool is_behind = reader->started && !reader->ended && reader->tick <= tick;
    if (is_behind && tick <= reader->chunk.last_tick) return true;
    uint64_t key_tick = 0;
    if (!store_find_key_frame(reader->store, reader->run->id, tick, &key_tick)) return false;
    if (is_behind && reader->tick >= key_tick) return true;
    reader->started = reader->ended = false;
    reader->chunk.first_tick = key_tick;
    put_chunk_away(reader);
    return true;
}

Status frame_reader_get(FrameReader *reader, uint64_t tick, const BlockRows **out, Error *err) {
    if (!reader->stream && !(reader->stream = block_stream_create())) return error_no_memory(err);
    *out = NULL;
    if (!approach(reader, tick)) return stored_status(reader->store, err);
    while (!reader->ended && (!reader->started || reader->tick < tick)) {
        Status status = STATUS_OK;
        const ByteReader *notes = &reader->strips[STRIP_NOTES];
        if (notes->at == notes->end) status = read_chunk(reader, err);
        if (status == STATUS_OK && !reader->ended) status = read_frame(reader, err);
        if (status != STATUS_OK) return status;
    }
    if (reader->started && reader->tick == tick) *out = rows_of(reader);
    return STATUS_OK;
}

void frame_reader_free(FrameReader *reader) {
    film_free(&reader->film);
    block_stream_destroy(reader->stream);
    free(reader->unpacked.items);
    free(reader->switches.items);
}
