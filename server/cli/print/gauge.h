// Measurements on standard output.
#pragma once

#include "analysis/gauge/gauge.h"
#include "cli/cli.h"

void gauge_print_text(const Gauge *gauge);
json_t *gauge_json(const Gauge *gauge, bool with_rows);  // NULL without memory
