// The memory of a message that is being put together, which is freed all at once.
#pragma once

#include <protobuf-c/protobuf-c.h>

#include "base/memory.h"

// All zeros is an empty one. Without memory it gives NULL, and notes that it has failed.
typedef struct {
    ARRAY(void *) blocks;
    bool has_failed;
} ReplyMemory;

void reply_memory_free(ReplyMemory *memory);

// Takes over a block from malloc(), which may be NULL for lack of memory, and gives it back.
void *reply_keep(ReplyMemory *memory, void *block);

#define REPLY_NEW(memory, type, count) ((type *)reply_keep(memory, (void *)NEW(type, count)))

// Each gives a repeated field `wanted` zeros, or blank messages. Without memory its count is 0, so
// a loop up to that needs no other check.
#define REPLY_ARRAY(memory, message, field, wanted) \
    ((message)->field =                             \
         reply_array(memory, sizeof *(message)->field, wanted, &(message)->n_##field))
#define REPLY_LIST(memory, message, field, type, wanted) \
    ((message)->field =                                  \
         reply_list(memory, &throng__v1__##type##__descriptor, wanted, &(message)->n_##field))

void *reply_array(ReplyMemory *memory, size_t item_size, size_t wanted, size_t *count);
void *reply_list(ReplyMemory *memory, const ProtobufCMessageDescriptor *type, size_t wanted,
                 size_t *count);
