#include "space/air.h"

static const float FINEST_CELL_M = 0.5f, OFF_THE_WALL_M = 0.01f, BESIDE_M = 0.05f;
enum { MOST_CELLS = 1 << 18, WIDEST_SEARCH = 2 };

// Opposite ways are four apart.
static const struct {
    int32_t column, row;
} ways[8] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

static Vec2 middle_of(const AirGrid *grid, int32_t column, int32_t row) {
    return vec2_add_scaled(grid->low_m, vec2((float)column + 0.5f, (float)row + 0.5f),
                           grid->cell_m);
}

static uint32_t cell_of(const AirGrid *grid, int32_t column, int32_t row) {
    bool inside = column >= 0 && column < grid->columns && row >= 0 && row < grid->rows;
    return inside ? grid->first + (uint32_t)(row * grid->columns + column) : NO_CELL;
}

static int32_t column_at(const AirGrid *grid, float x_m) {
    return (int32_t)clampf((x_m - grid->low_m.x) / grid->cell_m, 0, (float)(grid->columns - 1));
}

static int32_t row_at(const AirGrid *grid, float y_m) {
    return (int32_t)clampf((y_m - grid->low_m.y) / grid->cell_m, 0, (float)(grid->rows - 1));
}

uint32_t air_cell_over(const Air *air, uint32_t chart, Vec2 at_m) {
    const AirGrid *grid = &air->grids[chart];
    return cell_of(grid, column_at(grid, at_m.x), row_at(grid, at_m.y));
}

uint32_t air_chart_of(const Air *air, uint32_t cell) {
    uint32_t low = 0;
    for (uint32_t high = air->walls->building->chart_count; high - low > 1;) {
        uint32_t middle = (low + high) / 2;
        *(air->grids[middle].first <= cell ? &low : &high) = middle;
    }
    return low;
}

static Vec2 middle_of_cell(const AirGrid *grid, uint32_t cell) {
    int32_t index = (int32_t)(cell - grid->first);
    return middle_of(grid, index % grid->columns, index / grid->columns);
}

uint32_t air_cell_at(const Air *air, const Walls *view, uint32_t chart, Vec2 at_m) {
    const AirGrid *grid = &air->grids[chart];
    int32_t column = column_at(grid, at_m.x), row = row_at(grid, at_m.y);
    uint32_t best = NO_CELL;
    float best_m = INFINITY;
    for (int32_t ring = 0; ring <= WIDEST_SEARCH && best == NO_CELL; ring++) {
        for (int32_t y = row - ring; y <= row + ring; y++) {
            for (int32_t x = column - ring; x <= column + ring; x++) {
                uint32_t cell = cell_of(grid, x, y);
                Segment line = {at_m, middle_of(grid, x, y)};
                float away_m = segment_length(line);
                if (cell == NO_CELL || !air->cells[cell].is_indoors || away_m >= best_m ||
                    walls_hide(view, line))
                    continue;
                best = cell;
                best_m = away_m;
            }
        }
    }
    return best;
}

uint32_t air_links(const Air *air, const Walls *view, uint32_t cell, AirLink out[AIR_MOST_LINKS]) {
    const AirGrid *grid = &air->grids[air_chart_of(air, cell)];
    const AirCell *it = &air->cells[cell];
    uint32_t count = 0, door_count = view->building->def->door_count;
    for (int way = 0; way < 8; way++) {
        if (!(it->links >> way & 1)) continue;
        uint32_t to = cell + (uint32_t)(ways[way].row * grid->columns + ways[way].column);
        if (it->is_near_door &&
            walls_hide(view, (Segment){middle_of_cell(grid, cell), middle_of_cell(grid, to)}))
            continue;
        out[count++] = (AirLink){to, (uint32_t)(grid->cell_m * (way % 2 ? 1414.2f : 1000))};
    }
    for (uint32_t i = it->vent; i != 0 && count < AIR_MOST_LINKS;
         i = air->vents.items[i - 1].next) {
        const Vent *vent = &air->vents.items[i - 1];
        if (vent->door == door_count || walls_door(view, vent->door) != DOOR_CLOSED)
            out[count++] = (AirLink){vent->to, vent->length_mm};
    }
    return count;
}

// Flights are narrow, and so keep the finest cells however large the levels are.
static void lay_out(Air *air) {
    const Building *building = air->walls->building;
    float area_m2 = 0;
    for (uint32_t chart = 0; chart < building->def->level_count; chart++)
        area_m2 +=
            box_size(building->charts[chart].box).x * box_size(building->charts[chart].box).y;
    float coarse_m = maxf(sqrtf(area_m2 / MOST_CELLS), FINEST_CELL_M);
    for (uint32_t chart = 0; chart < building->chart_count; chart++) {
        Box box = building->charts[chart].box;
        Vec2 size_m = box_size(box);
        float cell_m = building_is_flight(building, chart)
                           ? maxf(maxf(size_m.x, size_m.y) / 128, FINEST_CELL_M)
                           : coarse_m;
        AirGrid *grid = &air->grids[chart];
        *grid = (AirGrid){box.low, cell_m, (int32_t)(size_m.x / cell_m) + 1,
                          (int32_t)(size_m.y / cell_m) + 1, air->cell_count};
        air->cell_count += (uint32_t)(grid->columns * grid->rows);
    }
}

static void link_cells(Air *air, const AirGrid *grid, const Region *const *outdoors,
                       uint32_t outdoor_count) {
    for (int32_t row = 0; row < grid->rows; row++) {
        for (int32_t column = 0; column < grid->columns; column++) {
            Vec2 at_m = middle_of(grid, column, row);
            AirCell *cell = &air->cells[cell_of(grid, column, row)];
            cell->is_indoors = walls_have_room(air->walls, at_m, OFF_THE_WALL_M);
            for (uint32_t i = 0; i < outdoor_count && cell->is_indoors; i++)
                cell->is_indoors = !region_contains(outdoors[i], at_m);
            // These four ways lead to cells that came earlier.
            for (int way = 4; way < 8 && cell->is_indoors; way++) {
                int32_t x = column + ways[way].column, y = row + ways[way].row;
                uint32_t to = cell_of(grid, x, y);
                if (to == NO_CELL || !air->cells[to].is_indoors ||
                    walls_hide(air->walls, (Segment){at_m, middle_of(grid, x, y)}))
                    continue;
                cell->links |= 1 << way;
                air->cells[to].links |= 1 << (way - 4);
            }
        }
    }
}

typedef struct {
    uint32_t chart;
    Vec2 at_m;
} Mouth;

// `shut` has every door closed, so that each mouth finds a cell on its own side.
static bool add_vent(Air *air, const Walls *shut, const Mouth mouths[2], uint32_t door) {
    uint32_t cells[2];
    float length_m = 2 * BESIDE_M;
    for (int i = 0; i < 2; i++) {
        cells[i] = air_cell_at(air, shut, mouths[i].chart, mouths[i].at_m);
        if (cells[i] == NO_CELL) return true;
        length_m +=
            vec2_distance(middle_of_cell(&air->grids[mouths[i].chart], cells[i]), mouths[i].at_m);
    }
    for (int i = 0; i < 2; i++) {
        AirCell *from = &air->cells[cells[i]];
        Vent vent = {cells[1 - i], (uint32_t)(1000 * length_m), door, from->vent};
        if (!ARRAY_PUSH(&air->vents, vent)) return false;
        from->vent = air->vents.count;
    }
    return true;
}

static bool vent_door(Air *air, const Walls *shut, uint32_t door) {
    const Building *building = shut->building;
    uint32_t level = building->def->doors[door].level;
    const AirGrid *grid = &air->grids[level];
    Segment across = building->doors[door];
    Box box = box_grown(segment_box(across), grid->cell_m);
    for (int32_t row = row_at(grid, box.low.y); row <= row_at(grid, box.high.y); row++)
        for (int32_t x = column_at(grid, box.low.x); x <= column_at(grid, box.high.x); x++)
            air->cells[cell_of(grid, x, row)].is_near_door = true;
    Vec2 middle_m = segment_middle(across), left = vec2_left(segment_direction(across));
    const Mouth mouths[] = {{level, vec2_add_scaled(middle_m, left, BESIDE_M)},
                            {level, vec2_add_scaled(middle_m, left, -BESIDE_M)}};
    return add_vent(air, shut, mouths, door);
}

static bool vent_portal(Air *air, const Walls *shut, const Portal *portal) {
    float width_m = 2 * portal_half_width_m(portal);
    uint32_t count = (uint32_t)(width_m / air->grids[portal->chart].cell_m) + 1;
    for (uint32_t i = 0; i < count; i++) {
        float aside_m = width_m * (((float)i + 0.5f) / (float)count - 0.5f);
        const Mouth mouths[] = {
            {portal->chart, portal_place(portal, vec2(-BESIDE_M, aside_m))},
            {portal->to_chart,
             vec2_add(portal_place(portal, vec2(BESIDE_M, aside_m)), portal->shift_m)}};
        if (!add_vent(air, shut, mouths, shut->building->def->door_count)) return false;
    }
    return true;
}

static bool add_vents(Air *air) {
    const Building *building = air->walls->building;
    Walls shut;
    bool ok = walls_view_create_closed(&shut, air->walls);
    for (uint32_t i = 0; ok && i < building->def->door_count; i++) ok = vent_door(air, &shut, i);
    for (uint32_t i = 0; ok && i < building->portal_count; i += 2)
        ok = vent_portal(air, &shut, &building->portals[i]);
    walls_view_free(&shut);
    return ok;
}

Air *air_create(const Walls *walls, const Region *const *outdoors, uint32_t outdoor_count) {
    Air *air = NEW(Air, 1);
    if (!air) return NULL;
    air->walls = walls;
    if ((air->grids = NEW(AirGrid, walls->building->chart_count))) {
        lay_out(air);
        air->cells = NEW(AirCell, air->cell_count);
    }
    for (uint32_t chart = 0; air->cells && chart < walls->building->chart_count; chart++)
        link_cells(air, &air->grids[chart], outdoors, outdoor_count);
    if (air->cells && add_vents(air)) return air;
    air_destroy(air);
    return NULL;
}

void air_destroy(Air *air) {
    if (!air) return;
    free(air->grids);
    free(air->cells);
    free(air->vents.items);
    free(air);
}
