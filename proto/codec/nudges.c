#include "codec/nudges.h"

#include <string.h>

// Four errors, which make one byte. Every processor has SIMD of this width.
typedef int32_t Quad __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint32_t UnsignedQuad __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint64_t Pair __attribute__((vector_size(16)));

enum { IN_BYTE = 4, IN_WORD = 32 };

static size_t code_bytes(size_t count) { return (count + IN_BYTE - 1) / IN_BYTE; }

size_t nudges_room(size_t count) {
    return code_bytes(count) + count * VARINT_MOST_BYTES + sizeof(uint64_t);
}

// Sets the low bit of each code that is 2, of those from `first` on that a word holds.
static uint64_t find_others(const uint8_t *codes, const uint8_t *end, size_t first, size_t count) {
    uint64_t word = 0;
    const uint8_t *at = codes + first / IN_BYTE;
    if (end - at >= (ptrdiff_t)sizeof word)
        memcpy(&word, at, sizeof word);
    else
        for (unsigned i = 0; at + i < end; i++) word |= (uint64_t)at[i] << 8 * i;
    size_t beyond = count - first < IN_WORD ? IN_WORD - (count - first) : 0;
    return word >> 1 & ~word & 0x5555555555555555U >> 2 * beyond;
}

// Gives how many of the errors are not zero.
static size_t write_codes(uint8_t *out, const Quad *errors, size_t count) {
    Quad moved = {0};
    for (size_t first = 0; first < count; first += NUMBERS_GROUP, out += sizeof(uint32_t)) {
        UnsignedQuad codes = {0};
#pragma GCC unroll 4
        for (int byte = 0; byte < IN_BYTE; byte++) {
            Quad error = *errors++, is_other = (UnsignedQuad)error + 1 > 2;  // -1 if so
            codes |= (UnsignedQuad)(((error | is_other) & 3) + is_other) << 8 * byte;
            moved -= error != 0;
        }
        uint64_t halves = ((Pair)codes)[0] | ((Pair)codes)[1] << 4;
        uint32_t word = (uint32_t)(halves | halves >> 30);
        memcpy(out, &word, sizeof word);
    }
    return (size_t)moved[0] + (size_t)moved[1] + (size_t)moved[2] + (size_t)moved[3];
}

// Numbers are better if most of their groups would be zeros, or at about five bits to an error.
uint8_t *nudges_write(uint8_t *out, const uint32_t *errors, size_t count) {
    size_t moved = write_codes(out, (const Quad *)errors, count);
    if (moved == 0 || moved < count / NUMBERS_GROUP) return NULL;
    uint8_t *end = out + code_bytes(count), *limit = out + count * 5 / 8 + 2;
    for (size_t first = 0; first < count; first += IN_WORD) {
        uint64_t others = find_others(out, out + nudges_room(count), first, count);
        for (; others; others &= others - 1)
            end = varint_write(end, zigzag(errors[first + __builtin_ctzll(others) / 2]));
        if (end > limit) return NULL;
    }
    return end;
}

// The errors that each byte stands for, with 0 for a code of 2.
#define ERROR_OF(code) ((((code)&3) == 1) - (((code)&3) == 3))
#define BYTES_1(b) \
    { ERROR_OF(b), ERROR_OF((b) >> 2), ERROR_OF((b) >> 4), ERROR_OF((b) >> 6) }
#define BYTES_4(b) BYTES_1(b), BYTES_1((b) + 1), BYTES_1((b) + 2), BYTES_1((b) + 3)
#define BYTES_16(b) BYTES_4(b), BYTES_4((b) + 4), BYTES_4((b) + 8), BYTES_4((b) + 12)
#define BYTES_64(b) BYTES_16(b), BYTES_16((b) + 16), BYTES_16((b) + 32), BYTES_16((b) + 48)
static _Alignas(16) const Quad errors_of_byte[] = {BYTES_64(0), BYTES_64(64), BYTES_64(128),
                                                   BYTES_64(192)};

bool nudges_add(ByteReader *in, size_t count, uint32_t mask, uint32_t *sums) {
    const uint8_t *codes = in->at;
    size_t size = code_bytes(count);
    if (size > (size_t)(in->end - codes)) return false;
    in->at += size;
    UnsignedQuad *quads = (UnsignedQuad *)sums;
    for (size_t i = 0; i < size; i++)
        quads[i] = (quads[i] + (UnsignedQuad)errors_of_byte[codes[i]]) & mask;
    for (size_t first = 0; first < count; first += IN_WORD) {
        uint64_t others = find_others(codes, in->end, first, count);
        for (uint32_t code; others; others &= others - 1) {
            if (!varint_read(in, &code)) return false;
            uint32_t *sum = &sums[first + __builtin_ctzll(others) / 2];
            *sum = (*sum + unzigzag(code)) & mask;
        }
    }
    return true;
}
