// What `throng check` and `throng import` tell of streets.
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "traffic/def.h"

void streets_print(FILE *to, const StreetsDef *def);  // nothing if there are none
json_t *streets_json(const StreetsDef *def);
