// Looks a client's message over before protobuf-c unpacks it. That library does not check UTF-8,
// cuts a text at a zero byte, and allocates for every field, however many there are.
#pragma once

#include <protobuf-c/protobuf-c.h>

#include "base/error.h"

enum { WIRE_MAX_FIELDS = 4096 };

typedef enum {
    WIRE_SOUND,
    WIRE_BAD_TEXT,  // safe to unpack, but not to act on
    WIRE_MALFORMED,
} WireVerdict;

// `err` explains anything but WIRE_SOUND.
WireVerdict wire_check(const ProtobufCMessageDescriptor *type, const uint8_t *data, size_t size,
                       Error *err);
