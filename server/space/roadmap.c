#include "space/roadmap.h"

// Landmarks in the open are this far apart, or farther in a plan that would have too many.
static const float SPACING_M = 3, MOST_IN_THE_OPEN = 6000;
static const float ROAD_SPACINGS = 1.5f;

// A place keeps this much more room than its body needs, where there is as much.
static const float ROOMS_M[] = {0.25f, 0.1f, 0};
static const float BEFORE_PORTAL_M = 0.25f;

// An arc of more than about 110 degrees gets two places, which see along the walls on its two
// sides.
static const float WIDE_ARC_DOT = 0.55f;

typedef struct {
    uint32_t from;
    Road road;
} LooseRoad;

typedef struct {
    Roadmap *map;
    const Walls *walls;
    Walls all_shut;
    float radius_m;
    ARRAY(Vec2) hopefuls;  // may become landmarks
    uint32_t *arc_places;  // by arc: its first place
    ARRAY(uint32_t) sets;  // by place: the union-find forest of roads that pass no door
    ARRAY(LooseRoad) roads;
} Builder;

NearPlaces roadmap_near(const Roadmap *roadmap, Vec2 at_m, float within_m) {
    const SegmentGrid *grid = &roadmap->grid;
    return (NearPlaces){.grid = grid,
                        .row = segment_grid_row(grid, at_m.y - within_m),
                        .last_row = segment_grid_row(grid, at_m.y + within_m),
                        .left = segment_grid_column(grid, at_m.x - within_m),
                        .right = segment_grid_column(grid, at_m.x + within_m)};
}

// The cells of a row lie side by side in the grid's list.
bool near_places_next(NearPlaces *near, uint32_t *place) {
    while (near->list.count == 0) {
        if (near->row > near->last_row) return false;
        const uint32_t *starts = near->grid->starts + near->row++ * near->grid->columns;
        near->list = (SegmentList){near->grid->items + starts[near->left],
                                   starts[near->right + 1] - starts[near->left]};
    }
    near->list.count--;
    *place = *near->list.items++;
    return true;
}

static bool index_points(const Builder *builder, const Vec2 *points, uint32_t count,
                         SegmentGrid *grid) {
    Segment *dots = NEW(Segment, count);
    for (uint32_t i = 0; dots && i < count; i++) dots[i] = (Segment){points[i], points[i]};
    Box box = builder->walls->floor.box;
    float cell_m = maxf(builder->map->spacing_m, sqrtf(box_size(box).x * box_size(box).y / 1e6f));
    segment_grid_free(grid);
    bool ok = dots && segment_grid_build(grid, dots, count, box, vec2(cell_m, cell_m), 0);
    free(dots);
    return ok;
}

static bool is_clear(const Builder *builder, Vec2 a, Vec2 b, float clearance_m) {
    return walls_in_way(builder->walls, (Segment){a, b}, clearance_m) == NO_WALL;
}

// Out from a corner along a unit vector: `least_m`, and some more if there is room.
static Vec2 place_off(const Builder *builder, Vec2 corner_m, Vec2 away, float least_m) {
    Vec2 tightest_m = vec2_add_scaled(corner_m, away, least_m);
    for (size_t i = 0; i + 1 < COUNT_OF(ROOMS_M); i++) {
        Vec2 at_m = vec2_add_scaled(tightest_m, away, ROOMS_M[i]);
        if (walls_have_room(builder->walls, at_m, builder->radius_m) &&
            is_clear(builder, tightest_m, at_m, 0))
            return at_m;
    }
    return tightest_m;
}

static bool hope_for(Builder *builder, Vec2 at_m) {
    return !walls_have_room(builder->walls, at_m, builder->radius_m) ||
           ARRAY_PUSH(&builder->hopefuls, at_m);
}

static bool hope_for_lattice(Builder *builder) {
    const Building *building = builder->walls->building;
    float spacing_m = builder->map->spacing_m;
    for (const Chart *chart = building->charts; chart < building->charts + building->chart_count;
         chart++) {
        Vec2 size = box_size(chart->box);
        int columns = (int)(size.x / spacing_m) + 1, rows = (int)(size.y / spacing_m) + 1;
        for (int y = 0; y < rows; y++)
            for (int x = 0; x < columns; x++)
                if (!hope_for(builder,
                              vec2(chart->box.low.x + size.x * ((float)x + 0.5f) / (float)columns,
                                   chart->box.low.y + size.y * ((float)y + 0.5f) / (float)rows)))
                    return false;
    }
    return true;
}

// The corners of rooms, and the middles of walls, stand for the nooks and passages that the lattice
// misses.
static bool hope_for_walls(Builder *builder) {
    const Walls *walls = builder->walls;
    for (uint32_t i = 0; i < walls->floor.edge_count; i++) {
        Segment wall = walls->edges[i], before = walls->edges[walls->previous[i]];
        Vec2 normal = vec2_left(segment_direction(wall));
        Vec2 between = vec2_unit(vec2_add(normal, vec2_left(segment_direction(before))));
        float least_m = builder->radius_m / maxf(vec2_dot(between, normal), 0.2f);
        if (segment_side(before, wall.b) > 0 &&
            !hope_for(builder, place_off(builder, wall.a, between, least_m)))
            return false;
        int parts = (int)(segment_length(wall) / builder->map->spacing_m) + 1;
        for (int part = 0; part < parts; part++) {
            Vec2 foot_m =
                vec2_add_scaled(wall.a, segment_span(wall), ((float)part + 0.5f) / (float)parts);
            if (!hope_for(builder, place_off(builder, foot_m, normal, builder->radius_m)))
                return false;
        }
    }
    return true;
}

// A hopeful becomes a landmark unless one that was before it is near and in its sight. Those from
// `first_sight` on always do.
static bool choose_landmarks(Builder *builder, uint32_t first_sight) {
    Roadmap *map = builder->map;
    const Vec2 *hopefuls = builder->hopefuls.items;
    bool *chosen = NEW(bool, builder->hopefuls.count);
    bool ok = chosen && index_points(builder, hopefuls, builder->hopefuls.count, &map->grid);
    for (uint32_t i = 0, other; ok && i < builder->hopefuls.count; i++) {
        float near_m = i < first_sight ? 0.8f * map->spacing_m : 0;
        chosen[i] = true;
        for (NearPlaces near = roadmap_near(map, hopefuls[i], near_m);
             chosen[i] && near_places_next(&near, &other);)
            chosen[i] = other >= i || !chosen[other] ||
                        vec2_distance(hopefuls[i], hopefuls[other]) >= near_m ||
                        walls_in_way(&builder->all_shut, (Segment){hopefuls[i], hopefuls[other]},
                                     builder->radius_m / 2) != NO_WALL;
        ok = !chosen[i] || ARRAY_PUSH(&map->places, hopefuls[i]);
    }
    free(chosen);
    map->landmark_end = map->places.count;
    return ok;
}

static Vec2 place_before(const Building *building, const Portal *portal) {
    float stub_m = flight_stub_m(&building->def->flights[portal->flight]);
    return portal_place(portal, vec2(-minf(BEFORE_PORTAL_M, stub_m / 2), 0));
}

static bool add_landmarks(Builder *builder, const Vec2 *sights, uint32_t sight_count) {
    const Building *building = builder->walls->building;
    builder->map->portal_count = building->portal_count;
    for (uint32_t i = 0; i < building->portal_count; i++)
        if (!ARRAY_PUSH(&builder->map->places, place_before(building, &building->portals[i])))
            return false;
    if (!hope_for_lattice(builder) || !hope_for_walls(builder)) return false;
    uint32_t first_sight = builder->hopefuls.count;
    for (uint32_t i = 0; i < sight_count; i++)
        if (!ARRAY_PUSH(&builder->hopefuls, sights[i])) return false;
    return choose_landmarks(builder, first_sight);
}

static bool add_corner_places(Builder *builder) {
    const Router *router = builder->map->router;
    uint32_t arc_count = router->turn_count / 2;
    if (!(builder->arc_places = NEW(uint32_t, arc_count + 1))) return false;
    for (uint32_t i = 0; i < arc_count; i++) {
        const Arc *arc = &router->arcs[i];
        builder->arc_places[i] = builder->map->places.count;
        bool is_wide = arc->least_dot < WIDE_ARC_DOT;
        float cosine = is_wide ? sqrtf((1 + arc->least_dot) / 2) : 1,
              sine = sqrtf(1 - cosine * cosine);
        for (int side = is_wide ? -1 : 1; side <= 1; side += 2) {
            Vec2 away = vec2_rotate(arc->middle, vec2(cosine, (float)side * sine));
            if (!ARRAY_PUSH(&builder->map->places,
                            place_off(builder, arc->center, away, builder->radius_m)))
                return false;
        }
    }
    builder->arc_places[arc_count] = builder->map->places.count;
    return true;
}

static uint32_t set_of(Builder *builder, uint32_t place) {
    uint32_t *sets = builder->sets.items;
    while (sets[place] != place) place = sets[place] = sets[sets[place]];
    return place;
}

static bool add_sets(Builder *builder) {
    while (builder->sets.count < builder->map->places.count)
        if (!ARRAY_PUSH(&builder->sets, builder->sets.count)) return false;
    return true;
}

static bool add_road(Builder *builder, uint32_t a, uint32_t b) {
    Segment line = {builder->map->places.items[a], builder->map->places.items[b]};
    bool has_door = walls_in_way(&builder->all_shut, line, 0) != NO_WALL;
    if (!has_door) builder->sets.items[set_of(builder, a)] = set_of(builder, b);
    float length_m = segment_length(line);
    return ARRAY_PUSH(&builder->roads, (LooseRoad){a, {b, length_m, has_door}}) &&
           ARRAY_PUSH(&builder->roads, (LooseRoad){b, {a, length_m, has_door}});
}

// From each landmark to all places nearby, round each wide arc, and through each portal.
static bool add_open_roads(Builder *builder) {
    const Roadmap *map = builder->map;
    const Vec2 *places = map->places.items;
    float reach_m = ROAD_SPACINGS * map->spacing_m;
    bool ok = true;
    for (uint32_t i = 0, other; ok && i < map->landmark_end; i++)
        for (NearPlaces near = roadmap_near(map, places[i], reach_m);
             ok && near_places_next(&near, &other);)
            if (other > i && vec2_distance(places[i], places[other]) < reach_m &&
                is_clear(builder, places[i], places[other],
                         builder->radius_m - 2 * WALL_TOLERANCE_M))
                ok = add_road(builder, i, other);
    for (uint32_t arc = 0; ok && arc < map->router->turn_count / 2; arc++)
        if (builder->arc_places[arc + 1] - builder->arc_places[arc] == 2)
            ok = add_road(builder, builder->arc_places[arc], builder->arc_places[arc] + 1);
    for (uint32_t i = 0; ok && i < map->portal_count; i++)
        if (router_portal_gate(map->router, map->router->turn_count + i, &(Segment){0}))
            ok = ARRAY_PUSH(&builder->roads, (LooseRoad){i, {i ^ 1, 2 * BEFORE_PORTAL_M, false}});
    return ok;
}

// The place of a router's node that is nearest an end of one of its links.
static uint32_t place_of(const Builder *builder, uint32_t node, Vec2 end_m, bool is_start) {
    const Roadmap *map = builder->map;
    if (node >= map->router->turn_count) return (node - map->router->turn_count) ^ is_start;
    uint32_t first = builder->arc_places[node / 2], last = builder->arc_places[node / 2 + 1] - 1;
    return vec2_distance(map->places.items[first], end_m) <=
                   vec2_distance(map->places.items[last], end_m)
               ? first
               : last;
}

// The router's links say exactly where the body can go. The short ones all become roads, and of the
// rest those that join what no other road does.
static bool add_link_road(Builder *builder, const Link *link, uint32_t to) {
    Roadmap *map = builder->map;
    uint32_t a = place_of(builder, link->from, link->line.a, true),
             b = place_of(builder, to, link->line.b, false);
    bool is_needed = set_of(builder, a) != set_of(builder, b);
    if (a == b || (!is_needed && (a > b || link->length_m > ROAD_SPACINGS * map->spacing_m)))
        return true;
    if (is_clear(builder, map->places.items[a], map->places.items[b], builder->radius_m / 2))
        return add_road(builder, a, b);
    uint32_t added = map->places.count;
    return !is_needed ||
           (ARRAY_PUSH(&map->places, link->line.a) && ARRAY_PUSH(&map->places, link->line.b) &&
            add_sets(builder) && add_road(builder, a, added) &&
            add_road(builder, added, added + 1) && add_road(builder, added + 1, b));
}

static bool add_link_roads(Builder *builder, bool long_ones) {
    const Router *router = builder->map->router;
    float short_m = ROAD_SPACINGS * builder->map->spacing_m;
    for (uint32_t node = 0; node < router->node_count; node++)
        for (uint32_t i = router->link_starts[node]; i < router->link_starts[node + 1]; i++)
            if ((router->links[i].length_m > short_m) == long_ones &&
                !add_link_road(builder, &router->links[i], node))
                return false;
    return true;
}

// A landmark in a tight spot may have no other within reach, but it sees a corner or is in the
// open.
static bool join_strays(Builder *builder) {
    const Roadmap *map = builder->map;
    const Vec2 *places = map->places.items;
    float reach_m = 2 * ROAD_SPACINGS * map->spacing_m;
    for (uint32_t i = 0, other; i < map->landmark_end; i++)
        for (NearPlaces near = roadmap_near(map, places[i], reach_m);
             near_places_next(&near, &other);)
            if (set_of(builder, i) != set_of(builder, other) &&
                walls_in_way(&builder->all_shut, (Segment){places[i], places[other]},
                             builder->radius_m - 2 * WALL_TOLERANCE_M) == NO_WALL &&
                !add_road(builder, i, other))
                return false;
    return true;
}

static bool file_roads(Builder *builder) {
    Roadmap *map = builder->map;
    const LooseRoad *loose = builder->roads.items;
    map->road_starts = NEW(uint32_t, map->places.count + 1);
    map->roads = NEW(Road, builder->roads.count);
    if (!map->road_starts || !map->roads) return false;
    for (uint32_t i = 0; i < builder->roads.count; i++) map->road_starts[loose[i].from]++;
    for (uint32_t place = 0; place < map->places.count; place++)
        map->road_starts[place + 1] += map->road_starts[place];
    for (uint32_t i = 0; i < builder->roads.count; i++)
        map->roads[--map->road_starts[loose[i].from]] = loose[i].road;
    return true;
}

static bool index_places(const Builder *builder) {
    Roadmap *map = builder->map;
    return index_points(builder, map->places.items, map->places.count, &map->grid);
}

Roadmap *roadmap_create(const Router *router, const Vec2 *sights, uint32_t sight_count) {
    Roadmap *map = NEW(Roadmap, 1);
    if (!map) return NULL;
    map->router = router;
    map->spacing_m = maxf(SPACING_M, sqrtf((float)router->walls->floor.area_m2 / MOST_IN_THE_OPEN));
    Builder builder = {.map = map, .walls = router->walls, .radius_m = router->radius_m};
    bool ok = walls_view_create_closed(&builder.all_shut, router->walls) &&
              add_landmarks(&builder, sights, sight_count) && add_corner_places(&builder) &&
              add_sets(&builder) && index_places(&builder) && add_open_roads(&builder) &&
              add_link_roads(&builder, false) && add_link_roads(&builder, true) &&
              index_places(&builder) && join_strays(&builder) && file_roads(&builder);
    walls_view_free(&builder.all_shut);
    free(builder.hopefuls.items);
    free(builder.arc_places);
    free(builder.sets.items);
    free(builder.roads.items);
    if (ok) return map;
    roadmap_destroy(map);
    return NULL;
}

void roadmap_destroy(Roadmap *roadmap) {
    if (!roadmap) return;
    free(roadmap->places.items);
    segment_grid_free(&roadmap->grid);
    free(roadmap->road_starts);
    free(roadmap->roads);
    free(roadmap);
}
