#include "codec/numbers.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bits are moved as whole words");

enum {
    WIDEST = 32,
    LONGEST_RUN = 255 - WIDEST,
    HALF = NUMBERS_GROUP / 2,
    // Words are moved whole, so a group may be touched for a word beyond its last byte.
    GROUP_ROOM = NUMBERS_GROUP * sizeof(uint32_t) + sizeof(uint64_t),
};

bool varint_read_long(ByteReader *reader, uint32_t *out) {
    uint64_t value = 0;
    for (unsigned i = 0; i < VARINT_MOST_BYTES && reader->at < reader->end; i++) {
        uint8_t byte = *reader->at++;
        value |= (uint64_t)(byte & 0x7f) << 7 * i;
        *out = (uint32_t)value;
        if (byte < 0x80) return value <= UINT32_MAX;
    }
    return false;
}

static size_t group_bytes(size_t left, unsigned width) {
    return ((left < NUMBERS_GROUP ? left : NUMBERS_GROUP) * width + 7) / 8;
}

size_t numbers_room(size_t count) {
    return count * sizeof(uint32_t) + count / NUMBERS_GROUP + 1 + GROUP_ROOM;
}

static void group_pack(uint8_t *out, const uint32_t group[NUMBERS_GROUP], unsigned width) {
    if (width <= 8) {  // nearly always: eight values then fill `width` bytes of one word
        for (unsigned half = 0; half < 2; half++) {
            uint64_t word = 0;
#pragma GCC unroll 8
            for (unsigned i = HALF; i-- > 0;) word = word << width | group[half * HALF + i];
            memcpy(out + half * width, &word, sizeof word);
        }
        return;
    }
    uint64_t word = 0;
    unsigned bits = 0;
    for (unsigned i = 0; i < NUMBERS_GROUP; i++) {
        word |= (uint64_t)group[i] << bits;
        memcpy(out, &word, sizeof word);
        bits += width;
        out += bits / 8;
        word >>= bits & ~7U;
        bits %= 8;
    }
}

uint8_t *numbers_write(uint8_t *out, uint32_t *values, size_t count) {
    memset(values + count, 0, NUMBERS_GROUP * sizeof *values);
    unsigned run = 0;  // the groups of zeros that the last byte stands for
    for (size_t first = 0; first < count; first += NUMBERS_GROUP) {
        uint32_t group[NUMBERS_GROUP], any = 0;
#pragma GCC unroll 1  // unrolled first, it would not become SIMD
        for (unsigned i = 0; i < NUMBERS_GROUP; i++) {
            group[i] = zigzag(values[first + i]);
            any |= group[i];
        }
        if (any == 0) {
            run = run == LONGEST_RUN ? 1 : run + 1;
            out += run == 1;
            out[-1] = (uint8_t)(WIDEST + run);
            continue;
        }
        run = 0;
        unsigned width = WIDEST - __builtin_clz(any);
        *out++ = (uint8_t)width;
        group_pack(out, group, width);
        out += group_bytes(count - first, width);
    }
    return out;
}

uint8_t *numbers_write_zeros(uint8_t *out, size_t count) {
    size_t groups = (count + NUMBERS_GROUP - 1) / NUMBERS_GROUP;
    for (; groups > LONGEST_RUN; groups -= LONGEST_RUN) *out++ = WIDEST + LONGEST_RUN;
    if (groups > 0) *out++ = (uint8_t)(WIDEST + groups);
    return out;
}

static void group_unpack(const ByteReader *reader, unsigned width, uint32_t *values) {
    uint8_t padded[GROUP_ROOM];
    const uint8_t *in = reader->at;
    if (reader->end - in < GROUP_ROOM)
        in = memcpy(memset(padded, 0, sizeof padded), in, reader->end - in);

    uint32_t group[NUMBERS_GROUP], mask = UINT32_MAX >> (WIDEST - width);
#pragma GCC unroll 16
    for (unsigned i = 0; i < NUMBERS_GROUP; i++) {
        uint64_t word;
        memcpy(&word, in + i * width / 8, sizeof word);
        group[i] = (uint32_t)(word >> i * width % 8) & mask;
    }
    for (unsigned i = 0; i < NUMBERS_GROUP; i++) values[i] = unzigzag(group[i]);
}

// Takes the next group, or run of zeros.
static bool refill(NumberReader *reader) {
    ByteReader *in = reader->in;
    unsigned code = in->at < in->end ? *in->at++ : 0;
    reader->is_zeros = code > WIDEST;
    size_t count = (size_t)(reader->is_zeros ? code - WIDEST : 1) * NUMBERS_GROUP;
    if (code == 0 || count >= reader->unread + NUMBERS_GROUP) return false;
    if (!reader->is_zeros) {
        size_t size = group_bytes(reader->unread, code);
        if (size > (size_t)(in->end - in->at)) return false;
        group_unpack(in, code, reader->group);
        in->at += size;
    }
    reader->unread -= count < reader->unread ? count : reader->unread;
    reader->held = count;
    return true;
}

bool numbers_add(NumberReader *reader, size_t count, uint32_t mask, uint32_t *restrict sums) {
    for (size_t done = 0, taken; done < count; done += taken) {
        if (reader->held == 0 && !refill(reader)) return false;
        taken = count - done < reader->held ? count - done : reader->held;
        if (sums && !reader->is_zeros) {
            const uint32_t *values = reader->group + NUMBERS_GROUP - reader->held;
            for (size_t i = 0; i < taken; i++) sums[done + i] = (sums[done + i] + values[i]) & mask;
        }
        reader->held -= taken;
    }
    return true;
}
