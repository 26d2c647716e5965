// Two of the ways in which a block writes integers: varints, and groups of packed bits. block.h
// describes both.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBERS_GROUP = 16, VARINT_MOST_BYTES = 5 };

typedef struct {
    const uint8_t *at, *end;
} ByteReader;

// Signed values are in two's complement.
static inline uint32_t zigzag(uint32_t value) { return value << 1 ^ -(value >> 31); }
static inline uint32_t unzigzag(uint32_t code) { return code >> 1 ^ -(code & 1); }

// The writers give the end of what they wrote. The readers are false for malformed input.
static inline uint8_t *varint_write(uint8_t *out, uint32_t value) {
    for (; value >= 0x80; value >>= 7) *out++ = (uint8_t)(value | 0x80);
    *out++ = (uint8_t)value;
    return out;
}

bool varint_read_long(ByteReader *reader, uint32_t *out);

static inline bool varint_read(ByteReader *reader, uint32_t *out) {
    if (reader->at == reader->end || *reader->at >= 0x80) return varint_read_long(reader, out);
    *out = *reader->at++;
    return true;
}

// The room that numbers_write() needs, which is more than it keeps.
size_t numbers_room(size_t count);

// `values` have room for NUMBERS_GROUP more, which it overwrites.
uint8_t *numbers_write(uint8_t *out, uint32_t *values, size_t count);
uint8_t *numbers_write_zeros(uint8_t *out, size_t count);

// A sequence that is being read. It starts with only `in`, and its length as `unread`.
typedef struct {
    ByteReader *in;
    size_t unread;
    size_t held;  // values that are read and not yet used: the last of `group`, or zeros
    bool is_zeros;
    uint32_t group[NUMBERS_GROUP];
} NumberReader;

// Adds each of the next values to its sum, of which it keeps the bits of `mask`. A run of zeros
// touches no memory. NULL `sums` pass the values over.
bool numbers_add(NumberReader *reader, size_t count, uint32_t mask, uint32_t *restrict sums);
