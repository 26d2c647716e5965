// A job's progress and time left, in words and on standard error.
#pragma once

#include "base/text.h"
#include "cli/print/meter.h"
#include "storage/jobs.h"

Phrase duration_words(double seconds);                                 // as in "2 min 5 s"
Phrase progress_words(const JobProgress *progress, const char *unit);  // "40 of 100 runs, 9 s left"

// Shows it if that is due. False once SIGINT or SIGTERM has come.
bool meter_show_job(Meter *meter, const JobProgress *progress, const char *unit);
