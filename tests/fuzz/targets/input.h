// The three ways in which one input stands for more than one file.
#pragma once

#include "jobs/kind.h"

enum { MOST_OPTIONS_IN_INPUT = 8 };

// The first lines of an input, as far as they start with "!" and are UTF-8.
typedef struct {
    char texts[MOST_OPTIONS_IN_INPUT][512];
    const char *items[MOST_OPTIONS_IN_INPUT];  // those after `count` are empty
    uint32_t count;
} InputOptions;

void input_take_options(ByteView *input, InputOptions *out);

// The value of the first option NAME=VALUE of that name, or NULL.
const char *input_option(const InputOptions *options, const char *name);

// Copies what comes before the next line "--" into a block of just that size, so that no reader can
// stray unnoticed. It frees the part before, and is false at the end.
bool input_next_part(ByteView *input, Bytes *part);

// Takes the input as changes to bytes that are too many for a fuzzer to mutate, or to keep.
void input_patch(ByteView input, Bytes *bytes);

char *input_text(ByteView input);  // a copy with a zero after it
