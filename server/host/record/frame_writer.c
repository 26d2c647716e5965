#include "host/record/frame_writer.h"

#include <string.h>

#include "host/record/frames.h"

static bool make_room(FrameWriter *writer, const Shot *shot) {
    for (Strip strip = 0; strip < STRIP_COUNT; strip++) {
        size_t heading = strip == STRIP_NOTES ? 2 * VARINT_MOST_BYTES + shot->switches_size : 0;
        Bytes *bytes = &writer->strips[strip];
        if (!ARRAY_RESERVE(bytes, bytes->count + heading + shot->strip_sizes[strip])) return false;
    }
    return ARRAY_RESERVE(&writer->switches, shot->switches_size);
}

static void write_heading(FrameWriter *writer, const Shot *shot) {
    Bytes *notes = &writer->strips[STRIP_NOTES], *last = &writer->switches;
    bool is_same = writer->size > 0 && last->count == shot->switches_size &&
                   memcmp(last->items, shot->bytes, last->count) == 0;
    uint32_t size = is_same ? 0 : shot->switches_size;
    uint8_t *out = varint_write(notes->items + notes->count, shot->tick - writer->chunk.first_tick);
    out = mempcpy(varint_write(out, size), shot->bytes, size);
    notes->count = (uint32_t)(out - notes->items);
    memcpy(last->items, shot->bytes, size);
    last->count = shot->switches_size;
}

bool frame_writer_add(FrameWriter *writer, const Shot *shot) {
    if (!(shot->is_key || writer->continues) || !make_room(writer, shot)) return false;
    if (writer->size == 0)
        writer->chunk = (StoredChunk){.first_tick = shot->tick, .is_key = shot->is_key};
    writer->chunk.last_tick = shot->tick;
    writer->continues = true;
    write_heading(writer, shot);
    const uint8_t *from = shot->bytes + shot->switches_size;
    writer->size = 0;
    for (Strip strip = 0; strip < STRIP_COUNT; from += shot->strip_sizes[strip++]) {
        (void)bytes_append(&writer->strips[strip], from, shot->strip_sizes[strip]);
        writer->size += writer->strips[strip].count;
    }
    return true;
}

// The rounding of a walker's place is noise, so long runs of zeros mean that most people stand.
static bool is_mostly_still(const Bytes *places) {
    enum { LOOKS = 64 };
    uint64_t word;
    uint32_t words = places->count / sizeof word, still = 0;
    for (uint64_t look = 0; words > 0 && look < LOOKS; look++) {
        memcpy(&word, places->items + look * words / LOOKS * sizeof word, sizeof word);
        still += word == 0;
    }
    return still > LOOKS / 4;
}

bool frame_writer_seal(FrameWriter *writer, StoredChunk *out) {
    uint8_t heading[1 + STRIP_COUNT * VARINT_MOST_BYTES] = {FRAMES_OF_FILM}, *end = heading + 1;
    StoreBlob parts[1 + STRIP_COUNT];
    bool repeats = is_mostly_still(&writer->strips[STRIP_PLACES]);
    for (Strip strip = 0; strip < STRIP_COUNT; strip++) {
        Bytes *bytes = &writer->strips[strip];
        end = varint_write(end, bytes->count);
        parts[1 + strip] = (StoreBlob){bytes->items, bytes->count};
        bytes->count = 0;
    }
    parts[0] = (StoreBlob){heading, (size_t)(end - heading)};
    writer->size = 0;
    *out = writer->chunk;
    return stored_pack_parts(parts, COUNT_OF(parts), repeats, &out->bytes);
}

void frame_writer_free(FrameWriter *writer) {
    for (Strip strip = 0; strip < STRIP_COUNT; strip++) free(writer->strips[strip].items);
    free(writer->switches.items);
}
