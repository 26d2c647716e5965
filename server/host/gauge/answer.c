#include "host/gauge/answer.h"

#include "base/maths.h"

// Of all measurements together: those that can be thinned, and then all that are sent.
enum { MOST_THINNED_ROWS = 300000, MOST_NUMBERS = 3000000 };

static Throng__V1__Shape *shape_of(ReplyMemory *memory, const Rings *rings) {
    Throng__V1__Shape *shape =
        rings_are_empty(rings) ? NULL : REPLY_NEW(memory, Throng__V1__Shape, 1);
    if (!shape) return NULL;
    throng__v1__shape__init(shape);
    REPLY_LIST(memory, shape, rings, ring, rings->ends.count);
    for (uint32_t r = 0; r < shape->n_rings; r++) {
        Ring ring = rings_at(rings, r);
        shape->rings[r]->xy_m = (double *)ring.points;  // a Position is two doubles
        shape->rings[r]->n_xy_m = 2 * (size_t)ring.count;
    }
    return shape;
}

static void fill_probe(ReplyMemory *memory, Throng__V1__Probe *out, const Probe *probe) {
    out->name = (char *)probe->name.text;
    out->level = (char *)probe->level.text;
    out->area = shape_of(memory, &probe->shape);
    double *xy_m = out->line_xy_m = probe->is_line ? REPLY_NEW(memory, double, 4) : NULL;
    if (!xy_m) return;
    out->n_line_xy_m = 4;
    xy_m[0] = probe->a.x_m, xy_m[1] = probe->a.y_m, xy_m[2] = probe->b.x_m, xy_m[3] = probe->b.y_m;
}

// Those that have anybody.
static void list_populations(ReplyMemory *memory, Throng__V1__MeasuredSource *out,
                             const Trajectories *all) {
    char **names = out->populations = REPLY_NEW(memory, char *, all->groups.count);
    for (uint32_t t = 0; names && t < all->tracks.count; t++) {
        uint32_t group = all->tracks.items[t].group;
        if (group < all->groups.count) names[group] = all->groups.items[group];
    }
    for (uint32_t i = 0; names && i < all->groups.count; i++)
        if (names[i]) names[out->n_populations++] = names[i];
}

static void fill_source(ReplyMemory *memory, Throng__V1__MeasuredSource *out, const Gauge *gauge,
                        const Subject *subject) {
    Storey storey = gauge_storey(gauge, subject, &gauge->everywhere);
    out->title = (char *)subject->title.text;
    out->from_s = subject_time_s(subject, subject->range.first);
    out->to_s = subject_time_s(subject, subject->range.last);
    out->levels = subject->tracks->levels.items;
    out->n_levels = subject->tracks->levels.count;
    list_populations(memory, out, subject->tracks);
    out->level = (char *)storey.name;
    out->floor = shape_of(memory, storey.floor);
    REPLY_LIST(memory, out, named, probe, subject->named.count);
    for (size_t i = 0; i < out->n_named; i++)
        fill_probe(memory, out->named[i], &subject->named.items[i]);
}

static void fill_column(ReplyMemory *memory, Throng__V1__MeasuredColumn *out, const Numbers *all,
                        uint32_t stride) {
    out->values = stride == 1 ? all->items : REPLY_NEW(memory, double, all->count / stride + 2);
    if (stride == 1) out->n_values = all->count;
    for (uint32_t i = 0; stride > 1 && out->values && i < all->count; i++)
        if (i % stride == 0 || i + 1 == all->count) out->values[out->n_values++] = all->items[i];
}

static void fill_measurement(ReplyMemory *memory, Throng__V1__Measurement *out, const Gauge *gauge,
                             const Measurement *it, uint32_t most_rows) {
    const MeasureKind *kind = it->kind;
    Phrase *title = REPLY_NEW(memory, Phrase, 1);
    if (!title) return;
    *title = gauge_title(gauge, kind);
    out->measure = (char *)kind->name;
    out->title = title->text;
    out->form = (Throng__V1__MeasureForm)kind->form;
    out->source = (uint32_t)(it->subject - gauge->subjects);
    out->place = (char *)it->probe->name.text;
    out->spread = (char *)kind->spread;
    out->spread_unit = (char *)kind->spread_unit;
    out->ks = it->ks;
    out->wasserstein = it->wasserstein;
    out->rms = it->rms;
    out->stride = measurement_stride(it, most_rows);
    REPLY_LIST(memory, out, statistics, statistic, it->statistic_count);
    for (size_t i = 0; i < out->n_statistics; i++) {
        out->statistics[i]->name = (char *)it->statistics[i].name;
        out->statistics[i]->unit = (char *)it->statistics[i].unit;
        out->statistics[i]->value = it->statistics[i].value;
        out->statistics[i]->difference = it->statistics[i].difference;
    }
    REPLY_LIST(memory, out, columns, measured_column, measure_column_count(kind));
    for (size_t i = 0; i < out->n_columns; i++) {
        out->columns[i]->name = (char *)kind->columns[i]->name;
        out->columns[i]->label = (char *)kind->columns[i]->label;
        fill_column(memory, out->columns[i], &it->columns[i], out->stride);
    }
}

char **gauge_list_notes(const Gauge *gauge, ReplyMemory *memory, size_t *count) {
    char **notes = reply_array(memory, sizeof *notes, gauge->notes.count, count);
    for (size_t i = 0; i < *count; i++) notes[i] = gauge->notes.items[i].text;
    return notes;
}

Status gauge_describe(const Gauge *gauge, char *const *source_names, uint32_t most_rows,
                      ReplyMemory *memory, Throng__V1__Measurements *out, Error *err) {
    throng__v1__measurements__init(out);
    uint32_t share = MOST_THINNED_ROWS / MAX(gauge->measurements.count, 1);
    REPLY_LIST(memory, out, sources, measured_source, gauge->subject_count);
    for (size_t i = 0; i < out->n_sources; i++) {
        out->sources[i]->name = source_names[i];
        fill_source(memory, out->sources[i], gauge, &gauge->subjects[i]);
    }
    REPLY_LIST(memory, out, probes, probe, gauge->probes.count);
    for (size_t i = 0; i < out->n_probes; i++)
        fill_probe(memory, out->probes[i], &gauge->probes.items[i]);
    size_t numbers = 0;
    REPLY_LIST(memory, out, measurements, measurement, gauge->measurements.count);
    for (size_t i = 0; i < out->n_measurements; i++) {
        Throng__V1__Measurement *it = out->measurements[i];
        fill_measurement(memory, it, gauge, &gauge->measurements.items[i],
                         most_rows > 0 ? MIN(most_rows, share) : share);
        if (it->n_columns > 0) numbers += it->n_columns * it->columns[0]->n_values;
    }
    out->notes = gauge_list_notes(gauge, memory, &out->n_notes);
    if (numbers > MOST_NUMBERS)
        return error_set(
            err, STATUS_FULL,
            "the answer would have %zu numbers; need fewer maps or larger cells, for %d at most",
            numbers, MOST_NUMBERS);
    return STATUS_OK;
}
