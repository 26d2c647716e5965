// A sweep's table as a message.
#pragma once

#include "host/reply_memory.h"
#include "host/sweep/table.h"
#include "throng/v1/sweep.pb-c.h"

// Both borrow from the table.
Throng__V1__SweepFigure **sweep_list_figures(const SweepTable *table, ReplyMemory *memory,
                                             size_t *count);
void sweep_describe(const SweepView *view, Span rows, ReplyMemory *memory,
                    Throng__V1__SweepResults *out);
