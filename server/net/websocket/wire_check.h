// Looks over the bytes of messages. protobuf-c does not check UTF-8, cuts a text at a zero byte,
// and allocates for every field, however many there are.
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

// For a message of our own: each byte of a text that is not UTF-8 becomes a question mark. Such
// texts come from damaged databases and from file names, and other libraries would refuse the whole
// message for one.
void wire_mend_texts(const ProtobufCMessageDescriptor *type, uint8_t *data, size_t size);
