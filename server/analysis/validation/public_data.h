// The public recordings that some tests score. They are not ours to ship, so users fetch them into
// the folder that THRONG_DATA names.
#pragma once

#include <limits.h>

#include "analysis/validation/study.h"

// `file` is a name within that folder. False if it is not there.
bool public_data_path(const char *file, char path[PATH_MAX]);

// The same, but for a missing file it notes a finding without a verdict that says where to get it.
bool public_data_find(Study *study, const char *file, char path[PATH_MAX]);
