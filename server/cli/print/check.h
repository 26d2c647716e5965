// What `throng check` says of a scenario, in words.
#pragma once

#include "scenario/scenario.h"

void check_print(const Scenario *scenario, uint64_t agents);
