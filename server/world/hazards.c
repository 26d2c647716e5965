#include "world/hazards.h"

enum { SHADES = 16 };

// The columns and rows of a grid that have smoke; the highs are one beyond.
typedef struct {
    int32_t low_column, low_row, high_column, high_row;
} CellRange;

static void measure(const Smoke *smoke, CellRange *ranges) {
    for (uint32_t i = 0; i < smoke->puffs.count; i++) {
        uint32_t cell = smoke->puffs.items[i].cell, chart = air_chart_of(smoke->air, cell);
        const AirGrid *grid = &smoke->air->grids[chart];
        int32_t column = (int32_t)(cell - grid->first) % grid->columns,
                row = (int32_t)(cell - grid->first) / grid->columns;
        CellRange *it = &ranges[chart];
        if (it->high_row == 0) *it = (CellRange){column, row, 0, 0};
        *it = (CellRange){MIN(it->low_column, column), MIN(it->low_row, row),
                          MAX(it->high_column, column + 1), MAX(it->high_row, row + 1)};
    }
}

// Of the thickest of a square of cells.
static uint32_t shade_of(const Smoke *smoke, const AirGrid *grid, int32_t column, int32_t row,
                         int32_t size) {
    float density = 0;
    for (int32_t y = row; y < MIN(row + size, grid->rows); y++)
        for (int32_t x = column; x < MIN(column + size, grid->columns); x++)
            density = maxf(density,
                           smoke_of_cell(smoke, grid->first + (uint32_t)(y * grid->columns + x)));
    return (uint32_t)ceilf(density * (SHADES - 1));
}

static bool add_patch(Hazards *hazards, const Smoke *smoke, uint32_t chart, CellRange range,
                      int32_t size) {
    const AirGrid *grid = &smoke->air->grids[chart];
    // Large cells stay where they are as the smoke spreads.
    range.low_column -= range.low_column % size;
    range.low_row -= range.low_row % size;
    Vec2 low_m = vec2_add_scaled(grid->low_m, vec2((float)range.low_column, (float)range.low_row),
                                 grid->cell_m);
    SmokePatch patch = {chart,
                        building_to_plan(smoke->air->walls->building, chart, low_m),
                        grid->cell_m * (float)size,
                        (uint32_t)((range.high_column - range.low_column + size - 1) / size),
                        (uint32_t)((range.high_row - range.low_row + size - 1) / size),
                        {hazards->runs.count, 0}};
    uint32_t last = SHADES;
    for (int32_t row = range.low_row; row < range.high_row; row += size) {
        for (int32_t column = range.low_column; column < range.high_column; column += size) {
            uint32_t shade = shade_of(smoke, grid, column, row, size);
            if (shade == last)
                hazards->runs.items[hazards->runs.count - 1] += SHADES;
            else if (!ARRAY_PUSH(&hazards->runs, shade))
                return false;
            last = shade;
        }
    }
    patch.runs.count = hazards->runs.count - patch.runs.first;
    return ARRAY_PUSH(&hazards->patches, patch);
}

static bool add_smoke(Hazards *hazards, const Smoke *smoke) {
    uint32_t chart_count = smoke->air->walls->building->chart_count;
    CellRange *ranges = NEW(CellRange, chart_count);
    bool ok = ranges != NULL;
    if (ok) measure(smoke, ranges);
    for (int32_t size = 1; ok && (size == 1 || hazards->runs.count > HAZARDS_MOST_RUNS);
         size *= 2) {
        hazards->patches.count = hazards->runs.count = 0;
        for (uint32_t chart = 0; ok && chart < chart_count; chart++)
            if (ranges[chart].high_row > 0)
                ok = add_patch(hazards, smoke, chart, ranges[chart], size);
    }
    free(ranges);
    return ok;
}

static void describe(Archive *archive, void *subject) {
    Hazards *hazards = subject;
    ARCHIVE_LIST(archive, hazards->fires);
    ARCHIVE_LIST(archive, hazards->patches);
    ARCHIVE_LIST(archive, hazards->runs);
}

Hazards *hazards_create(const Smoke *smoke) {
    Hazards *hazards = NEW(Hazards, 1);
    if (!hazards) return NULL;
    hazards->references = 1;
    if (!ARRAY_RESERVE(&hazards->fires, smoke->fires.count) || !add_smoke(hazards, smoke)) {
        hazards_release(hazards);
        return NULL;
    }
    for (uint32_t i = 0; i < smoke->fires.count; i++) {
        Fire fire = smoke->fires.items[i];
        fire.at_m = building_to_plan(smoke->air->walls->building, fire.chart, fire.at_m);
        hazards->fires.items[hazards->fires.count++] = fire;
    }
    hazards->hash = archive_hash(describe, hazards);
    return hazards;
}

Hazards *hazards_retain(Hazards *hazards) {
    if (hazards) hazards->references++;
    return hazards;
}

void hazards_release(Hazards *hazards) {
    if (!hazards || --hazards->references > 0) return;
    free(hazards->fires.items);
    free(hazards->patches.items);
    free(hazards->runs.items);
    free(hazards);
}
