// A sweep's summary for people to read.
#pragma once

#include <stdio.h>

#include "host/sweep/table.h"

void sweep_print_summary(FILE *stream, const SweepView *view);

// Tells on standard error of the runs that the summary leaves out.
void sweep_warn_of_gaps(const SweepView *view);
