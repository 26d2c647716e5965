#include "targets/input.h"

#include <string.h>

#include "base/maths.h"
#include "base/text.h"
#include "targets/promises.h"

static void skip(ByteView *input, size_t size) {
    *input = (ByteView){input->data + size, input->size - size};
}

void input_take_options(ByteView *input, InputOptions *out) {
    *out = (InputOptions){0};
    for (uint32_t i = 0; i < MOST_OPTIONS_IN_INPUT; i++) out->items[i] = out->texts[i];
    while (out->count < MOST_OPTIONS_IN_INPUT && input->size > 0 && input->data[0] == '!') {
        const char *line = (const char *)input->data + 1;
        const char *end = memchr(line, '\n', MIN(input->size - 1, sizeof *out->texts));
        if (!end || !text_is_utf8(line, (size_t)(end - line))) return;
        memcpy(out->texts[out->count++], line, (size_t)(end - line));
        skip(input, (size_t)(end - line) + 2);
    }
}

const char *input_option(const InputOptions *options, const char *name) {
    size_t size = strlen(name);
    for (uint32_t i = 0; i < options->count; i++)
        if (strncmp(options->items[i], name, size) == 0 && options->items[i][size] == '=')
            return options->items[i] + size + 1;
    return NULL;
}

bool input_next_part(ByteView *input, Bytes *part) {
    static const char between[] = "\n--\n";
    free(part->items);
    *part = (Bytes){0};
    if (input->size == 0) return false;
    const uint8_t *end = memmem(input->data, input->size, between, strlen(between));
    part->count = part->capacity = (uint32_t)(end ? (size_t)(end - input->data) : input->size);
    part->items = NEW(uint8_t, part->count);
    REQUIRE(part->items);
    memcpy(part->items, input->data, part->count);
    skip(input, end ? part->count + strlen(between) : input->size);
    return true;
}

typedef struct {
    uint32_t at;
    uint8_t nearness;  // the bits of `at` that are dropped, since headers are at the start
    uint8_t action;
    uint8_t bytes[4];
    uint8_t unused[2];
} Edit;

enum { EDIT_WORD, EDIT_UNALIGNED_WORD, EDIT_BYTE, EDIT_INSERT, EDIT_CUT, EDIT_COUNT };

void input_patch(ByteView input, Bytes *bytes) {
    for (Edit edit; input.size >= sizeof edit && bytes->count > 0; skip(&input, sizeof edit)) {
        memcpy(&edit, input.data, sizeof edit);
        uint32_t at = (edit.at >> edit.nearness % 32) % bytes->count;
        uint32_t action = edit.action % EDIT_COUNT;
        if (action == EDIT_WORD) at -= at % sizeof edit.bytes;
        uint32_t size = action == EDIT_BYTE ? 1 : MIN(sizeof edit.bytes, bytes->count - at);
        if (action == EDIT_INSERT) {
            REQUIRE(ARRAY_RESERVE(bytes, bytes->count + size));
            memmove(bytes->items + at + size, bytes->items + at, bytes->count - at);
            bytes->count += size;
        }
        if (action == EDIT_CUT)
            memmove(bytes->items + at, bytes->items + at + size, (bytes->count -= size) - at);
        else
            memcpy(bytes->items + at, edit.bytes, size);
    }
}

char *input_text(ByteView input) {
    char *text = NEW(char, input.size + 1);
    REQUIRE(text);
    return memcpy(text, input.data, input.size);
}
