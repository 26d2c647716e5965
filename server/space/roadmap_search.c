// Dijkstra's search, from all the places that a body can walk straight to.
#include <string.h>

#include "space/roadmap.h"

static const float TURNING_ROUND_M = 4;

// A body that has no place within a spacing looks so many times twice as far, and then as far
// again for one that only its centre could reach.
enum { WIDENINGS = 5 };

void roadmap_scratch_free(RoadmapScratch *scratch) {
    free(scratch->visits.items);
    free(scratch->queue.items);
}

static bool scratch_start(RoadmapScratch *scratch, uint32_t place_count) {
    scratch->queue.count = 0;
    if (++scratch->stamp != 0 && place_count <= scratch->visits.count) return true;
    if (!ARRAY_RESERVE(&scratch->visits, place_count)) return false;
    scratch->visits.count = place_count;
    memset(scratch->visits.items, 0, place_count * sizeof(PlaceVisit));
    scratch->stamp = 1;
    return true;
}

static void reach(RoadmapScratch *scratch, uint32_t place, uint32_t from, float cost_m) {
    PlaceVisit *visit = &scratch->visits.items[place];
    if (visit->stamp == scratch->stamp && visit->cost_m <= cost_m) return;
    *visit = (PlaceVisit){cost_m, from, scratch->stamp};
    scratch->out_of_memory |= !heap_push(&scratch->queue, cost_m, place);
}

static void set_out(const RoadmapQuery *query, RoadmapScratch *scratch) {
    const Roadmap *map = query->roadmap;
    float room_m = walls_clearance(query->walls, query->from_m, map->router->radius_m);
    for (int round = 0; round < 2 * WIDENINGS && scratch->queue.count == 0; round++) {
        float within_m = map->spacing_m * (float)(1 << round / 2);
        float clearance_m = round % 2 ? 0 : maxf(room_m - 2 * WALL_TOLERANCE_M, 0);
        uint32_t place;
        for (NearPlaces near = roadmap_near(map, query->from_m, within_m);
             near_places_next(&near, &place);) {
            Segment way = {query->from_m, map->places.items[place]};
            float length_m = segment_length(way);
            if (length_m > within_m || walls_in_way(query->walls, way, clearance_m) != NO_WALL)
                continue;
            float turn =
                (vec2_length(query->facing) - vec2_dot(query->facing, segment_direction(way))) / 2;
            // Or a place that is right here would be a free way to turn round.
            float near_m = maxf(1 - length_m, 0) * vec2_length(query->facing) * TURNING_ROUND_M;
            reach(scratch, place, NO_PLACE, length_m + maxf(turn * TURNING_ROUND_M, near_m));
        }
    }
}

static void trail_back(const RoadmapScratch *scratch, uint32_t end, Trail *out) {
    const PlaceVisit *visits = scratch->visits.items;
    uint32_t count = 0;
    for (uint32_t place = end; place != NO_PLACE; place = visits[place].from) count++;
    *out = (Trail){.count = MIN(count, TRAIL_PLACES), .end = end, .length_m = visits[end].cost_m};
    for (uint32_t place = end; place != NO_PLACE; place = visits[place].from)
        if (--count < TRAIL_PLACES) out->places[count] = place;
}

bool roadmap_search(const RoadmapQuery *query, RoadmapScratch *scratch, Trail *out) {
    const Roadmap *map = query->roadmap;
    if (!scratch_start(scratch, map->places.count)) {
        scratch->out_of_memory = true;
        return false;
    }
    set_out(query, scratch);
    uint32_t best = NO_PLACE;
    float best_m = INFINITY;
    while (scratch->queue.count > 0) {
        HeapItem item = heap_pop(&scratch->queue);
        uint32_t place = item.value;
        if (item.key * (1 - query->discount) >= best_m) break;
        if (item.key > scratch->visits.items[place].cost_m) continue;
        float total_m = item.key + query->end_cost_m(query->context, place);
        if (total_m < best_m) best = place;
        best_m = minf(best_m, total_m);
        for (uint32_t i = map->road_starts[place]; i < map->road_starts[place + 1]; i++) {
            const Road *road = &map->roads[i];
            Vec2 ends[] = {map->places.items[place], map->places.items[road->to]};
            if (!road->has_door || !walls_bar_path(query->walls, ends, 2))
                reach(scratch, road->to, place, item.key + road->length_m);
        }
    }
    if (best != NO_PLACE) trail_back(scratch, best, out);
    return best != NO_PLACE;
}
