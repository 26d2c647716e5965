// A gauge's results as a message.
#pragma once

#include "analysis/gauge/gauge.h"
#include "host/reply_memory.h"
#include "throng/v1/measure.pb-c.h"

// It borrows from the gauge. `most_rows` is of each measurement, and may be 0.
Status gauge_describe(const Gauge *gauge, char *const *source_names, uint32_t most_rows,
                      ReplyMemory *memory, Throng__V1__Measurements *out, Error *err);

char **gauge_list_notes(const Gauge *gauge, ReplyMemory *memory, size_t *count);
