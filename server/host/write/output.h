// A file that a command writes. It takes its name only once it is whole, so a failure leaves what
// was there. Standard output, pipes and devices are written directly.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

typedef struct Output Output;

typedef struct {
    const char *path;       // "-" for standard output
    const char *extension;  // that a regular file must have, as in ".csv"; NULL for any
    // What it must not overwrite, by whatever name. Either may be NULL, or not exist yet.
    const char *database, *scenario;
} OutputTarget;

// Refuses a target that could not be written, so call it before the work.
Status output_open(OutputTarget target, Output **out, Error *err);

// One that hands its bytes to a function. NULL without memory.
typedef Status (*OutputSink)(void *context, const void *data, size_t size, Error *err);
Output *output_to_sink(OutputSink sink, void *context);

bool output_is_stdout(const Output *output);

// True if the one would replace the other, or be mixed up with it.
bool outputs_collide(const Output *a, const Output *b);

Status output_write(Output *output, const void *data, size_t size, Error *err);

// For a library that needs a file of its own to write to, in place of output_write(). It is empty,
// and what it holds is the output once that is committed.
Status output_lend_file(Output *output, const char **path, Error *err);

Status output_fail(const Output *output, const char *reason, Error *err);  // as STATUS_IO

Status output_commit(Output *output, Error *err);
void output_destroy(Output *output);  // discards what was not committed; accepts NULL

// How trajectories are written; see write/formats.h. All zeros is CSV of every level.
typedef struct {
    const struct WriteFormat *format;
    const char *level;  // the only one to write, or NULL or empty
} WriteOptions;

// The files of a run. Any may be NULL.
typedef struct {
    Output *trajectories, *events, *messages;
    Output *history, *scenario, *poses, *participants, *markers;  // of one that is recorded
    WriteOptions writing;
} Tables;

bool tables_use_stdout(Tables tables);
void tables_destroy(Tables tables);
