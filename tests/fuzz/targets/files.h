// Files for the parsers that take a path, in a folder that is removed when the process exits.
#pragma once

#include "jobs/kind.h"

// Each gives a path, which stays the same, to a file that is written anew.
const char *file_with(ByteView bytes);
const char *fresh_database(void);  // that of a release, with runs, a dataset, a sweep and a study
