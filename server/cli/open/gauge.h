// What `measure`, `compare` and `plot` share: their options, and the measuring itself.
#pragma once

#include "cli/cli.h"
#include "host/gauge/sitting.h"

extern const struct poptOption cli_gauge_options[];
extern const struct poptOption cli_query_options[];  // those of them that say what to measure

// Puts the options that were given into the query.
Status cli_read_query(GaugeQuery *query, Error *err);

Texts cli_texts(char **items);  // of a POPT_ARG_ARGV

// Measures the sources, and prints the notes. With `draws`, the measures that it takes unasked are
// those of a figure.
Status cli_open_gauge(const char *const *sources, int count, bool draws, Sitting **out, Error *err);
