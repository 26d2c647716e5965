// The subcommands whose first argument says what to do, as in `throng jobs cancel 3`.
#pragma once

#include "cli/settings/settings.h"

// Finds the verb among the arguments, checks what goes with it, and runs it.
Status verbs_run(const Settings *settings, const char *const *arguments, int count, Error *err);
