// What `replay` and `export` share: the recorded run that their argument names.
#pragma once

#include "host/run/replay.h"

// From the database of --db, with the threads of --threads. Close it also after a failure.
Status cli_open_run(const char *number, RecordedRun *out, Error *err);
void cli_close_run(RecordedRun *run);
