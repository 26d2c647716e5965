// What `throng import` tells of a plan. `picture` may be NULL.
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "scenario/import/floorplan.h"

void import_print(FILE *to, Floorplan *plan, const char *scenario, const char *picture);
json_t *import_json(Floorplan *plan, const char *scenario, const char *picture);
