// A gauge with the sources that it measures. The command line and the daemon both come here. It
// uses the disk and takes its time, so it suits any thread but the loop's.
#pragma once

#include "analysis/gauge/gauge.h"
#include "host/data/source.h"

typedef struct {
    Texts sources;       // as SourceQuery.name
    SourceQuery common;  // all else of their queries but the time and the limit
    // For the sources that are no runs: WKT, "run:3", a scenario or, if files may be named, a plan.
    const char *walls;  // or NULL
    GaugeQuery query;   // its `most_samples` is shared among the sources
} SittingDef;

typedef struct {
    Source sources[GAUGE_MOST_SUBJECTS];
    Gauge gauge;  // whose notes include the sources' warnings
} Sitting;

Status sitting_create(const SittingDef *def, Sitting **out, Error *err);
void sitting_destroy(Sitting *sitting);  // accepts NULL

// Both append a CSV file. The first has a row for each statistic, and the second every row of every
// measurement. More than `most_bytes` is STATUS_FULL.
Status gauge_write_statistics(const Gauge *gauge, Bytes *out, Error *err);
Status gauge_write_rows(const Gauge *gauge, size_t most_bytes, Bytes *out, Error *err);

// What a figure shows unless measures are named.
Texts gauge_usual_figure(const GaugeQuery *query);
