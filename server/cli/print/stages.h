// The time of each stage of a run's ticks, as a table and as JSON.
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "host/live/stopwatch.h"

void stages_print(FILE *stream, const StageTimes *times);
json_t *stages_json(const StageTimes *times);  // each one's seconds over all ticks, by its name
