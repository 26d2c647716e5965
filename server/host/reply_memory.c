#include "host/reply_memory.h"

void reply_memory_free(ReplyMemory *memory) {
    for (uint32_t i = 0; i < memory->blocks.count; i++) free(memory->blocks.items[i]);
    free((void *)memory->blocks.items);
    *memory = (ReplyMemory){0};
}

void *reply_keep(ReplyMemory *memory, void *block) {
    if (block && ARRAY_PUSH(&memory->blocks, block)) return block;
    free(block);
    memory->has_failed = true;
    return NULL;
}

void *reply_array(ReplyMemory *memory, size_t item_size, size_t wanted, size_t *count) {
    void *items = reply_keep(memory, memory_zeroed(wanted, item_size));
    *count = items ? wanted : 0;
    return items;
}

// The messages lie behind the pointers to them.
void *reply_list(ReplyMemory *memory, const ProtobufCMessageDescriptor *type, size_t wanted,
                 size_t *count) {
    void **list = reply_array(memory, sizeof *list + type->sizeof_message, wanted, count);
    for (size_t i = 0; list && i < wanted; i++) {
        list[i] = (char *)(list + wanted) + i * type->sizeof_message;
        protobuf_c_message_init(type, list[i]);
    }
    return (void *)list;
}
