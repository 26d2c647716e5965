#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "analysis/gauge/parts.h"
#include "scenario/words.h"

GaugeQuery gauge_query_default(void) {
    // The window comes to PedPy's five frames at the 16 Hz of the Jülich corridors.
    return (GaugeQuery){.from_s = -INFINITY,
                        .to_s = INFINITY,
                        .window_s = 0.3,
                        .interval_s = 5,
                        .cutoff_m = 1,
                        .most_samples = 8000000,
                        .most_cells = 400000};
}

static Status find_kind(const char *name, const MeasureKind **out, Error *err) {
    Suggestion nearest = {.typed = name};
    char all[256] = "";
    for (*out = measure_kinds; *out < measure_kinds + measure_kind_count; ++*out) {
        if (strcasecmp((*out)->name, name) == 0) return STATUS_OK;
        suggestion_offer(&nearest, (*out)->name);
        size_t size = strlen(all);
        snprintf(all + size, sizeof all - size, "%s%s", size > 0 ? ", " : "", (*out)->name);
    }
    return error_set(err, STATUS_INVALID, "there is no measure '%s'; %s %s%s",
                     phrase_excerpt(name).text, nearest.best ? "did you mean" : "choose from",
                     nearest.best ? nearest.best : all, nearest.best ? "?" : "");
}

static Status check_measures(const GaugeQuery *query, Error *err) {
    for (uint32_t i = 0; i < query->measures.count; i++) {
        const MeasureKind *kind = NULL;
        Status status = find_kind(query->measures.items[i], &kind, err);
        if (status != STATUS_OK) return status;
        if (kind->scopes == SCOPE_LINES && query->lines.count == 0)
            return error_set(err, STATUS_INVALID,
                             "%s is measured across a line; give one, as in --line 0,0,2,0",
                             kind->name);
    }
    return STATUS_OK;
}

Status gauge_check_query(const GaugeQuery *query, Error *err) {
    const struct {
        const char *name, *unit;
        double value, least, most;
    } limits[] = {{"window", "s", query->window_s, 0.001, 60},
                  {"interval", "s", query->interval_s, 0.01, 86400},
                  {"cut-off", "m", query->cutoff_m == INFINITY ? 1 : query->cutoff_m, 0.05, 1000},
                  {"cell", "m", query->cell_m == 0 ? 1 : query->cell_m, 0.01, 1000}};
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (!(limits[i].value >= limits[i].least && limits[i].value <= limits[i].most))
            return error_set(err, STATUS_INVALID, "the %s is %g %s; need %g to %g", limits[i].name,
                             limits[i].value, limits[i].unit, limits[i].least, limits[i].most);
    if (!(query->from_s <= query->to_s))
        return error_set(err, STATUS_INVALID, "there is no time from %g s to %g s", query->from_s,
                         query->to_s);
    if ((uint64_t)query->areas.count + query->lines.count > GAUGE_MOST_PROBES)
        return error_set(err, STATUS_INVALID, "there are %u lines and areas; need %d at most",
                         query->areas.count + query->lines.count, GAUGE_MOST_PROBES);
    if (query->aligns && query->lines.count == 0)
        return error_set(err, STATUS_INVALID,
                         "aligning counts time from the first crossing of a line; give one");
    const ServiceScale *scale = NULL;
    Status status = service_scale_find(query->scale, &scale, err);
    return status == STATUS_OK ? check_measures(query, err) : status;
}

void gauge_note(Gauge *gauge, const char *format, ...) {
    va_list args;
    va_start(args, format);
    Phrase note = phrase_format_list(format, args);
    va_end(args);
    for (uint32_t i = 0; i < gauge->notes.count; i++)
        if (strcmp(gauge->notes.items[i].text, note.text) == 0) return;
    (void)ARRAY_PUSH(&gauge->notes, note);  // without memory, the measuring fails too
}

// Unasked, the slow ones are left out of the whole floor, and maps are left to figures.
static bool is_usual(const Gauge *gauge, const MeasureKind *kind) {
    const GaugeQuery *query = &gauge->query;
    if (kind->scopes == SCOPE_LINES) return query->lines.count > 0;
    if (kind->scopes != SCOPE_AREAS) return kind->form != FORM_MAP;
    if (query->areas.count > 0) return !(kind->is_voronoi && kind->form == FORM_DIAGRAM);
    return query->lines.count == 0 && kind->form == FORM_CURVE && !kind->is_voronoi;
}

static Status measure_at(Gauge *gauge, const MeasureKind *kind, const Probe *probe, Error *err) {
    uint32_t first = gauge->measurements.count;
    for (uint32_t s = 0; s < gauge->subject_count; s++) {
        Measurement blank = {kind,      &gauge->subjects[s], probe,
                             .ks = NAN, .wasserstein = NAN,  .rms = NAN};
        if (!ARRAY_PUSH(&gauge->measurements, blank)) return error_no_memory(err);
        Measurement *it = &gauge->measurements.items[first + s];
        Status status = kind->take(gauge, it, err);
        if (status != STATUS_OK) return status;
        if (it->out_of_memory) return error_no_memory(err);
        numbers_sort(&it->spread);
        if (s > 0) measurement_compare(it, &gauge->measurements.items[first]);
    }
    return STATUS_OK;
}

static Status measure_kind(Gauge *gauge, const MeasureKind *kind, Error *err) {
    for (uint32_t i = 0; i < gauge->measurements.count; i++)
        if (gauge->measurements.items[i].kind == kind) return STATUS_OK;
    Status status =
        kind->form == FORM_MAP && gauge->cell_m == 0 ? maps_choose_cell(gauge, err) : STATUS_OK;
    bool lacks_areas = kind->scopes == SCOPE_AREAS && gauge->query.areas.count == 0;
    if (status == STATUS_OK && (kind->scopes & SCOPE_EVERYWHERE || lacks_areas))
        status = measure_at(gauge, kind, &gauge->everywhere, err);
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->probes.count; i++) {
        const Probe *probe = &gauge->probes.items[i];
        if (kind->scopes & (probe->is_line ? SCOPE_LINES : SCOPE_AREAS))
            status = measure_at(gauge, kind, probe, err);
    }
    return status;
}

Status gauge_measure(Gauge *gauge, Error *err) {
    Texts asked = gauge->query.measures;
    gauge->everywhere.name = phrase_format("everywhere");
    Status status = gauge_check_query(&gauge->query, err);
    if (status == STATUS_OK) status = probes_read(gauge, err);
    if (status == STATUS_OK) status = subjects_prepare(gauge, err);
    for (uint32_t i = 0; status == STATUS_OK && i < asked.count; i++) {
        const MeasureKind *kind = NULL;
        status = find_kind(asked.items[i], &kind, err);
        if (status == STATUS_OK) status = measure_kind(gauge, kind, err);
    }
    for (uint32_t i = 0; status == STATUS_OK && asked.count == 0 && i < measure_kind_count; i++)
        if (is_usual(gauge, &measure_kinds[i]))
            status = measure_kind(gauge, &measure_kinds[i], err);
    return status;
}

void gauge_free(Gauge *gauge) {
    for (uint32_t i = 0; i < gauge->measurements.count; i++) {
        Measurement *it = &gauge->measurements.items[i];
        for (int c = 0; c < MEASURE_MOST_COLUMNS; c++) free(it->columns[c].items);
        free(it->spread.items);
    }
    for (uint32_t i = 0; i < gauge->subject_count; i++) subject_free(&gauge->subjects[i]);
    probes_free(&gauge->probes);
    area_cache_destroy(gauge->cache);
    free(gauge->measurements.items);
    free(gauge->notes.items);
}
