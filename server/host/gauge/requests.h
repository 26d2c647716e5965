// The stages of the requests that measure. Both run on a worker.
#pragma once

#include "analysis/gauge/gauge.h"
#include "host/call.h"

void measure_sources(Call *call);
void render_measures(Call *call);

static inline Texts texts_of(char *const *items, size_t count) {
    return (Texts){(const char *const *)items, (uint32_t)count};
}

GaugeQuery gauge_query_of(const Throng__V1__Measure *request);  // which it borrows from
