// Errors in two bits each, for the columns in which nearly all are 0, 1 or -1. That is what
// rounding leaves of smooth movement. block.h describes the layout.
#pragma once

#include "codec/numbers.h"

// The room that nudges_write() needs, which is more than it keeps.
size_t nudges_room(size_t count);

// `errors` are followed by zeros up to a whole group. It gives the end of what it wrote, or NULL if
// they would take less room as numbers.
uint8_t *nudges_write(uint8_t *out, const uint32_t *errors, size_t count);

// Like numbers_add(). It also changes what follows the sums, up to a whole group.
bool nudges_add(ByteReader *in, size_t count, uint32_t mask, uint32_t *sums);
