// The formats in which trajectories are written, whether of a run or of a recording.
#pragma once

#include "data/trajectories.h"
#include "host/write/output.h"

typedef struct WriterMethods WriterMethods;

typedef struct WriteFormat {
    const char *name, *title;
    const char *extensions[3];  // the usual one first; the rest may be NULL
    const char *media_type;
    bool counts_frames;  // it has frame numbers in place of times
    bool has_one_level;  // so one of several must be chosen
    const WriterMethods *methods;
} WriteFormat;

const WriteFormat *write_format(size_t index);  // CSV comes first; NULL after the last

// An empty or NULL name is CSV. The refusal lists the names.
Status write_format_named(const char *name, const WriteFormat **out, Error *err);

// Opens a file in the format of that name or, without one, of its ending. A pipe has CSV.
// `target.extension` is not used.
Status write_open(OutputTarget target, const char *format_name, Output **output,
                  const WriteFormat **format, Error *err);

typedef struct {
    uint64_t rows;
    // Both are of a format that counts frames, and are worth a warning.
    bool skips_frames;  // tracks have no sample in some, which other programs may not expect
    bool renumbered;    // ids that are no whole numbers, or are used twice, got numbers
} Written;

// Commits the output on success.
Status write_trajectories(const Trajectories *trajectories, WriteOptions options, Output *output,
                          Written *out, Error *err);
