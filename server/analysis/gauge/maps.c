// Heat maps. Their cells lie at whole multiples of one size, so those of all subjects match.
#include "analysis/gauge/parts.h"
#include "base/order.h"

static const double USUAL_CELLS_ACROSS = 160, MOST_CELLS = 250000;

typedef struct {
    double left, bottom;  // in cells from the origin
    double columns, rows;
} Grid;

static Grid grid_over(Extent extent, double cell_m) {
    double left = floor(extent.low.x_m / cell_m), bottom = floor(extent.low.y_m / cell_m);
    return (Grid){left, bottom, floor(extent.high.x_m / cell_m) - left + 1,
                  floor(extent.high.y_m / cell_m) - bottom + 1};
}

Status maps_choose_cell(Gauge *gauge, Error *err) {
    double longest_m = 0, cell_m = gauge->query.cell_m;
    for (const Subject *it = gauge->subjects; it < gauge->subjects + gauge->subject_count; it++) {
        Extent extent = subject_extent(it, gauge_storey(gauge, it, &gauge->everywhere).level);
        if (extent_is_empty(extent)) continue;
        longest_m = fmax(longest_m,
                         fmax(extent.high.x_m - extent.low.x_m, extent.high.y_m - extent.low.y_m));
        Grid grid = grid_over(extent, cell_m > 0 ? cell_m : 1);
        if (cell_m > 0 && grid.columns * grid.rows > MOST_CELLS)
            return error_set(
                err, STATUS_INVALID,
                "a map of %s would have %.0f cells of %g m; need larger ones, for %.0f at most",
                it->title.text, grid.columns * grid.rows, cell_m, MOST_CELLS);
    }
    // Less than half a metre shows single people, unless the plan is small enough to be full.
    double least_m = fmax(longest_m / USUAL_CELLS_ACROSS, longest_m > 16 ? 0.5 : 0.25);
    gauge->cell_m = cell_m > 0 ? cell_m : exp2(ceil(log2(least_m)));
    return STATUS_OK;
}

typedef struct {
    uint32_t samples, timed, frames;
    int32_t last_frame;
    double speeds_mps;
} Cell;

typedef struct {
    uint32_t cell;
    int32_t frame;
} Visit;

typedef struct {
    Grid grid;
    Cell *cells;
    bool counts_frames;
    ARRAY(Visit) visits;
} Map;

static int compare_visits(const void *first, const void *second) {
    const Visit *a = first, *b = second;
    return COMPARE(a->frame, b->frame);
}

static bool fill_map(const Gauge *gauge, const Subject *subject, uint32_t level, Map *map) {
    uint32_t reach = subject_reach(gauge, subject);
    for (uint32_t t = 0; t < subject->even.tracks.count; t++) {
        const Track *track = &subject->even.tracks.items[t];
        for (uint32_t i = 0; i < track->samples.count; i++) {
            Sample sample = track->samples.items[i];
            double column = floor(sample.at.x_m / gauge->cell_m) - map->grid.left,
                   row = floor(sample.at.y_m / gauge->cell_m) - map->grid.bottom;
            if (sample.level != level || !frame_range_has(subject->even_range, sample.frame) ||
                column < 0 || column >= map->grid.columns || row < 0 || row >= map->grid.rows)
                continue;
            Visit visit = {(uint32_t)(row * map->grid.columns + column), sample.frame};
            Cell *cell = &map->cells[visit.cell];
            double speed_mps = measure_speed_mps(track, i, reach, subject->even.rate_hz);
            cell->samples++;
            cell->timed += !isnan(speed_mps);
            cell->speeds_mps += isnan(speed_mps) ? 0 : speed_mps;
            if (map->counts_frames && !ARRAY_PUSH(&map->visits, visit)) return false;
        }
    }
    if (map->visits.count > 0)
        qsort(map->visits.items, map->visits.count, sizeof(Visit), compare_visits);
    for (uint32_t i = 0; i < map->visits.count; i++) {
        Visit visit = map->visits.items[i];
        Cell *cell = &map->cells[visit.cell];
        cell->frames += cell->frames == 0 || cell->last_frame != visit.frame;
        cell->last_frame = visit.frame;
    }
    return true;
}

typedef double CellValue(Cell cell, double frames, double cell_m2);

static Status take_map(const Gauge *gauge, Measurement *it, CellValue *value_of, Error *err) {
    const Subject *subject = it->subject;
    uint32_t level = gauge_storey(gauge, subject, it->probe).level;
    Extent extent = subject_extent(subject, level);
    double cell_m = gauge->cell_m, frames = frame_range_count(subject->even_range);
    Map map = {.counts_frames = it->kind->take == take_occupancy_map};
    if (!extent_is_empty(extent)) map.grid = grid_over(extent, cell_m);
    uint32_t columns = (uint32_t)map.grid.columns, rows = (uint32_t)map.grid.rows;
    map.cells = NEW(Cell, (size_t)columns * rows);
    bool ok = map.cells && fill_map(gauge, subject, level, &map);
    for (uint32_t row = 0; ok && row < rows; row++)
        for (uint32_t column = 0; column < columns; column++) {
            Cell cell = map.cells[row * columns + column];
            double value = cell.samples > 0 ? value_of(cell, frames, cell_m * cell_m) : NAN;
            if (isnan(value)) continue;
            MEASUREMENT_ROW(it, (map.grid.left + column + 0.5) * cell_m,
                            (map.grid.bottom + row + 0.5) * cell_m, value);
            measurement_add_value(it, value);
        }
    measurement_describe(it);
    measurement_state(it, "cell", "m", cell_m);
    free(map.cells);
    free(map.visits.items);
    return ok ? STATUS_OK : error_no_memory(err);
}

static double density_of(Cell cell, double frames, double cell_m2) {
    return cell.samples / frames / cell_m2;
}

static double speed_of(Cell cell, double frames, double cell_m2) {
    (void)frames, (void)cell_m2;
    return cell.timed > 0 ? cell.speeds_mps / cell.timed : NAN;
}

static double occupancy_of(Cell cell, double frames, double cell_m2) {
    (void)cell_m2;
    return 100.0 * cell.frames / frames;
}

Status take_density_map(Gauge *gauge, Measurement *it, Error *err) {
    return take_map(gauge, it, density_of, err);
}

Status take_speed_map(Gauge *gauge, Measurement *it, Error *err) {
    return take_map(gauge, it, speed_of, err);
}

Status take_occupancy_map(Gauge *gauge, Measurement *it, Error *err) {
    return take_map(gauge, it, occupancy_of, err);
}
