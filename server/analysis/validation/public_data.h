// The public recordings that some tests score. They are not ours to ship, so users fetch them into
// the folder that THRONG_DATA names.
#pragma once

#include <limits.h>

#include "analysis/validation/study.h"

// `file` is the recording's name within that folder. If it is not there, this notes a finding
// without a verdict that says where to get it, and is false.
bool public_data_find(Study *study, const char *file, char path[PATH_MAX]);
