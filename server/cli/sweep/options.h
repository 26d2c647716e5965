// What `throng sweep` is to run: a sweep file or a scenario, and the options on top of it.
#pragma once

#include <popt.h>

#include "host/sweep/sweep.h"

extern const struct poptOption sweep_def_options[];

bool sweep_def_is_given(void);  // by any option

// Checks the whole sweep and prints its warnings. Free the job also after a failure.
Status cli_compile_sweep(const char *path_or_name, JobDef *out, Error *err);
