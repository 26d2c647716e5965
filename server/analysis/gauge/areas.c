// The measures of an area: density, speed, the two together, and the level of service.
#include <strings.h>

#include "analysis/gauge/parts.h"
#include "scenario/words.h"

static const double M2_PER_FT2 = 0.09290304;
static const double MARGIN_M = 0.5;  // round the tracks, where they stand for a floor

// Several measures use the frames of one area, which are the costly part.
typedef struct AreaCache {
    struct AreaCache *next;
    const Subject *subject;
    const Probe *probe;
    bool is_voronoi;
    double area_m2;
    AreaFrames frames;
} AreaCache;

void area_cache_destroy(AreaCache *cache) {
    for (AreaCache *next = NULL; cache; cache = next) {
        next = cache->next;
        free(cache->frames.frames);
        free(cache);
    }
}

// Everywhere is a box round the floor, which is quick to test, and of which only the floor counts.
static void outline_everywhere(Gauge *gauge, const Subject *subject, Storey storey, Rings *out) {
    bool has_floor = !rings_are_empty(storey.floor);
    Extent extent = has_floor ? storey.floor->extent : subject_extent(subject, storey.level);
    if (extent_is_empty(extent)) extent = (Extent){0};
    rings_add_box(out, extent_grown(extent, MARGIN_M));
    if (!has_floor)
        gauge_note(gauge, "%s has no walls, so 'everywhere' is a box of %.4g m² round its tracks",
                   subject->title.text, rings_area_m2(out));
}

static Status find_size(Gauge *gauge, AreaCache *entry, const Rings *shape, const Rings *floor,
                        Error *err) {
    double whole_m2 = entry->area_m2 = rings_area_m2(shape);
    if (rings_are_empty(floor)) return STATUS_OK;
    Rings spares[2] = {0};
    double walkable_m2 = rings_overlap_m2(floor, shape, spares);
    rings_free(&spares[0]);
    rings_free(&spares[1]);
    if (isnan(walkable_m2)) return error_no_memory(err);
    if (walkable_m2 < 1e-6)
        return error_set(err, STATUS_INVALID, "the area '%s' is off the floor of %s",
                         entry->probe->name.text, entry->subject->title.text);
    // Stored walls are rounded, so one that lies along an edge may take a sliver.
    if (walkable_m2 < whole_m2 * (1 - 1e-5)) entry->area_m2 = walkable_m2;
    if (walkable_m2 < whole_m2 * 0.99 && !probe_is_everywhere(entry->probe))
        gauge_note(gauge, "in %s, densities are per the %.4g m² of '%s' that are floor, of %.4g m²",
                   entry->subject->title.text, walkable_m2, entry->probe->name.text, whole_m2);
    return STATUS_OK;
}

static Status fill_classic(const Gauge *gauge, AreaCache *entry, const Rings *shape, Storey storey,
                           Error *err) {
    const Subject *subject = entry->subject;
    MeasuringArea area = {.shape = shape, .level = storey.level};
    AreaFrame *frames =
        measure_area(&subject->even, &area, subject->even_range, subject_reach(gauge, subject));
    if (!frames) return error_no_memory(err);
    entry->frames = (AreaFrames){frames, frame_range_count(subject->even_range), 1};
    double scale = rings_area_m2(shape) / entry->area_m2;
    for (uint32_t i = 0; i < entry->frames.count; i++) frames[i].density_per_m2 *= scale;
    return STATUS_OK;
}

static Status fill_voronoi(Gauge *gauge, AreaCache *entry, const Rings *shape, Storey storey,
                           Error *err) {
    const Subject *subject = entry->subject;
    const GaugeQuery *query = &gauge->query;
    if (rings_are_empty(storey.floor) && isinf(query->cutoff_m))
        return error_set(
            err, STATUS_INVALID,
            "%s has no walls, so its Voronoi cells need a cut-off; give that, or --walls",
            subject->title.text);
    if (rings_are_empty(storey.floor))
        gauge_note(gauge,
                   "%s has no walls, so its Voronoi cells reach %g m past any that there were, and "
                   "densities beside them read low; give the walls",
                   subject->title.text, query->cutoff_m);
    VoronoiDef def = {&subject->neighbours, &subject->even,      shape,
                      entry->area_m2,       storey.floor,        storey.level,
                      query->cutoff_m,      subject->even_range, subject_reach(gauge, subject),
                      query->most_cells};
    Status status = measure_voronoi(&def, &entry->frames, err);
    if (status == STATUS_OK && entry->frames.stride > 1)
        gauge_note(gauge,
                   "%s has many people in '%s', so their Voronoi cells are made every %.3g s",
                   subject->title.text, entry->probe->name.text,
                   entry->frames.stride / subject->even.rate_hz);
    return status;
}

static Status frames_of(Gauge *gauge, const Measurement *it, const AreaCache **out, Error *err) {
    for (*out = gauge->cache; *out; *out = (*out)->next)
        if ((*out)->subject == it->subject && (*out)->probe == it->probe &&
            (*out)->is_voronoi == it->kind->is_voronoi)
            return STATUS_OK;
    AreaCache *entry = NEW(AreaCache, 1);
    if (!entry) return error_no_memory(err);
    *entry = (AreaCache){gauge->cache, it->subject, it->probe, .is_voronoi = it->kind->is_voronoi};
    *out = gauge->cache = entry;
    Storey storey = gauge_storey(gauge, it->subject, it->probe);
    Rings box = {0};
    const Rings *shape = probe_is_everywhere(it->probe) ? &box : &it->probe->shape;
    if (shape == &box) outline_everywhere(gauge, it->subject, storey, &box);
    Status status = box.out_of_memory ? error_no_memory(err)
                                      : find_size(gauge, entry, shape, storey.floor, err);
    if (status == STATUS_OK)
        status = entry->is_voronoi ? fill_voronoi(gauge, entry, shape, storey, err)
                                   : fill_classic(gauge, entry, shape, storey, err);
    rings_free(&box);
    return status;
}

static double time_of(const AreaCache *area, uint32_t index) {
    return subject_even_time_s(
        area->subject, area->subject->even_range.first + (double)index * area->frames.stride);
}

Status take_density(Gauge *gauge, Measurement *it, Error *err) {
    const AreaCache *area = NULL;
    Status status = frames_of(gauge, it, &area, err);
    if (status != STATUS_OK) return status;
    for (uint32_t i = 0; i < area->frames.count; i++) {
        MEASUREMENT_ROW(it, time_of(area, i), area->frames.frames[i].density_per_m2);
        measurement_add_value(it, area->frames.frames[i].density_per_m2);
    }
    measurement_describe(it);
    measurement_state(it, "area", "m²", area->area_m2);
    if (it->spread.count > 0 && numbers_quantile(&it->spread, 1) == 0)
        gauge_note(gauge, "nobody in %s enters '%s'", it->subject->title.text,
                   it->probe->name.text);
    return STATUS_OK;
}

Status take_speed(Gauge *gauge, Measurement *it, Error *err) {
    const AreaCache *area = NULL;
    Status status = frames_of(gauge, it, &area, err);
    if (status != STATUS_OK) return status;
    for (uint32_t i = 0; i < area->frames.count; i++) {
        AreaFrame frame = area->frames.frames[i];
        double speed_mps = frame.timed > 0 ? frame.speed_mps : NAN;
        MEASUREMENT_ROW(it, time_of(area, i), speed_mps);
        measurement_add_value(it, speed_mps);
    }
    measurement_describe(it);
    return STATUS_OK;
}

void diagram_bin(const Measurement *diagram, DiagramBin bins[DIAGRAM_BINS]) {
    uint32_t count = measurement_row_count(diagram);
    for (int i = 0; i < DIAGRAM_BINS; i++) bins[i] = (DiagramBin){0};
    for (uint32_t i = 0; i < count; i++) {
        double density = diagram->columns[0].items[i];
        DiagramBin *bin = &bins[(int)fmin(density / DIAGRAM_BIN_PER_M2 + 1e-6, DIAGRAM_BINS - 1)];
        tally_add(&bin->density_per_m2, density);
        tally_add(&bin->speed_mps, diagram->columns[1].items[i]);
    }
    // A few frames are one passing moment, and would set the capacity by chance.
    for (int i = 0; i < DIAGRAM_BINS; i++)
        if (bins[i].speed_mps.count < 0.01 * count) bins[i] = (DiagramBin){0};
}

Status take_diagram(Gauge *gauge, Measurement *it, Error *err) {
    const AreaCache *area = NULL;
    Status status = frames_of(gauge, it, &area, err);
    if (status != STATUS_OK) return status;
    Tally excess_mps = {0};
    for (uint32_t i = 0; i < area->frames.count; i++) {
        AreaFrame frame = area->frames.frames[i];
        if (frame.timed == 0) continue;
        double flow = frame.density_per_m2 * frame.speed_mps;
        MEASUREMENT_ROW(it, frame.density_per_m2, frame.speed_mps, flow, time_of(area, i));
        measurement_add_value(it, flow);
        tally_add(&excess_mps, frame.speed_mps - weidmann_speed_mps(frame.density_per_m2));
    }
    if (it->out_of_memory) return error_no_memory(err);
    DiagramBin bins[DIAGRAM_BINS];
    diagram_bin(it, bins);
    double capacity = NAN, at_density = NAN;
    for (const DiagramBin *bin = bins; bin < bins + DIAGRAM_BINS; bin++) {
        double flow = tally_mean(bin->density_per_m2) * tally_mean(bin->speed_mps);
        if (isnan(flow) || flow <= capacity) continue;
        capacity = flow;
        at_density = bin->density_per_m2.mean;
    }
    measurement_state(it, "peak_flow", it->kind->spread_unit, capacity);
    measurement_state(it, "at_density", "persons/m²", at_density);
    measurement_state(it, "over_weidmann", "m/s", tally_mean(excess_mps));
    return STATUS_OK;
}

// Fruin, Pedestrian Planning and Design (1971), who gives them in square feet.
static const ServiceScale scales[] = {
    {"walkway", "walkways", {35, 25, 15, 10, 5}},
    {"stairs", "stairs", {20, 15, 10, 7, 4}},
    {"queue", "queues", {13, 10, 7, 3, 2}},
};

Status service_scale_find(const char *name, const ServiceScale **out, Error *err) {
    for (*out = scales; *out < scales + COUNT_OF(scales); ++*out)
        if (!name || strcasecmp((*out)->name, name) == 0 || strcasecmp((*out)->title, name) == 0)
            return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "there is no scale '%s'; choose from walkway, stairs, queue",
                     phrase_excerpt(name).text);
}

Status take_service(Gauge *gauge, Measurement *it, Error *err) {
    static const char *const letters[SERVICE_LEVELS] = {"A", "B", "C", "D", "E", "F"};
    const AreaCache *area = NULL;
    const ServiceScale *scale = NULL;
    Status status = service_scale_find(gauge->query.scale, &scale, err);
    if (status == STATUS_OK) status = frames_of(gauge, it, &area, err);
    if (status != STATUS_OK) return status;
    double above[SERVICE_LEVELS] = {0}, frames[SERVICE_LEVELS] = {0};
    for (int i = 1; i < SERVICE_LEVELS; i++) above[i] = 1 / (scale->least_ft2[i - 1] * M2_PER_FT2);
    for (uint32_t i = 0; i < area->frames.count; i++) {
        double density = area->frames.frames[i].density_per_m2;
        if (density == 0) continue;
        int level = SERVICE_LEVELS - 1;
        while (level > 0 && density <= above[level]) level--;
        frames[level]++;
        measurement_add_value(it, density);
    }
    for (int i = 0; i < SERVICE_LEVELS; i++) {
        double percent = it->spread.count > 0 ? 100 * frames[i] / it->spread.count : NAN;
        MEASUREMENT_ROW(it, above[i], percent);
        measurement_state(it, letters[i], "%", percent);
    }
    return STATUS_OK;
}

Phrase gauge_title(const Gauge *gauge, const MeasureKind *kind) {
    const ServiceScale *scale = NULL;
    return kind->take == take_service &&
                   service_scale_find(gauge->query.scale, &scale, NULL) == STATUS_OK
               ? phrase_format("%s (Fruin, %s)", kind->title, scale->title)
               : phrase_format("%s", kind->title);
}
