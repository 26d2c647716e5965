// The files that `throng sweep` writes, and the options that name them.
#pragma once

#include <popt.h>

#include "host/sweep/table.h"
#include "host/write/output.h"

enum { SWEEP_MOST_FILES = 16 };

typedef enum { CONTENT_ROWS, CONTENT_SUMMARY, CONTENT_FIGURE } SweepContent;

typedef struct {
    const char *path;
    SweepContent content;
    bool is_json;
    PlotStyle style;
    Output *output;
} SweepOutput;

// Start from all zeros, and close them also after a failure.
typedef struct {
    SweepOutput items[SWEEP_MOST_FILES];
    uint32_t count;
    bool use_stdout;
} SweepOutputs;

extern const struct poptOption sweep_output_options[];

// Refuses what could not be written, so call it before the work. None may be `source`.
Status sweep_outputs_open(const char *source, SweepOutputs *out, Error *err);
Status sweep_outputs_write(const SweepOutputs *outputs, const SweepView *view, uint64_t job,
                           Error *err);
void sweep_outputs_close(SweepOutputs *outputs);
