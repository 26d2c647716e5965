#include "space/links.h"

#include <string.h>

#include "base/memory.h"

// A beam is this much wider than its arc, for rounding.
static const float BEAM_SLACK_RAD = 0.002f;

// What a sight line costs besides the cells and walls that it passes, in steps.
enum { SIGHT_STEPS = 10 };

// When links are thinned, a quarter is cut into sectors of some 6 degrees, and one that has given
// its links is closed. What lies beyond them is reached through them, by a way that is hardly
// longer, as in the graphs of Yao (1982).
enum { SECTORS_A_SLOPE = 8, SECTORS = 2 * SECTORS_A_SLOPE + 1, LINKS_A_SECTOR = 4 };

// A forecast tries one node in so many. It counts on this many standard errors less than it finds.
enum { NODES_A_SAMPLE = 32, FORECAST_DOUBT = 5 };

typedef struct {
    uint32_t to;
    Link link;
} LooseLink;

typedef struct {
    const Router *router;
    RoutingCost *cost;
    ARRAY(LooseLink) links;
    bool out_of_memory;
    bool is_forecast;  // which thins from the start, so as to err on the low side

    // Where it is looking from.
    uint32_t from;
    Vista vista;
    Sight sight;
    bool thins;
    uint8_t sector_links[SECTORS];
} Search;

static Status search_status(const Search *search) {
    if (search->out_of_memory) return STATUS_NO_MEMORY;
    return routing_is_within_bounds(search->cost) ? STATUS_OK : STATUS_INVALID;
}

static void search_start_from(Search *search, uint32_t node) {
    search->from = node;
    sight_start(&search->sight, search->router->walls, search->router->radius_m - WALL_TOLERANCE_M);
}

static bool search_sees(Search *search, Segment line) {
    if (search_status(search) != STATUS_OK) return false;
    search->sight.steps = 0;
    bool is_clear = sight_is_clear(&search->sight, line);
    search->cost->steps += SIGHT_STEPS + search->sight.steps;
    return is_clear;
}

static void search_add(Search *search, uint32_t to, Link link) {
    search->cost->links++;
    if (!ARRAY_PUSH(&search->links, (LooseLink){to, link})) search->out_of_memory = true;
}

// The axes and the diagonals are in the middles of sectors, since most walls run along them.
static void search_fill_sector(Search *search, Vec2 direction) {
    float sector = roundf(vista_slope(&search->vista, direction) * SECTORS_A_SLOPE);
    if (++search->sector_links[(int)sector + SECTORS_A_SLOPE] < LINKS_A_SECTOR) return;
    vista_darken(&search->vista,
                 (Beam){(sector - 0.5f) / SECTORS_A_SLOPE, (sector + 0.5f) / SECTORS_A_SLOPE});
}

// Adds the link to a turn and its reverse, if it is in view and the body can walk it.
static void try_turn(void *context, uint32_t to) {
    Search *search = context;
    const Router *router = search->router;
    uint32_t from = search->from;
    Vec2 offset = vec2_sub(turn_arc(router, to)->center, turn_arc(router, from)->center);
    float miss_m = (turn_side(to) - turn_side(from)) * router->radius_m;
    float least_m = maxf(fabsf(miss_m) - 2 * WALL_TOLERANCE_M, 0);
    if (vec2_length_sq(offset) <= least_m * least_m) return;
    Vec2 direction = tangent_direction(offset, miss_m);
    if (!turn_allows(router, to, direction) || !turn_allows(router, from, direction) ||
        !vista_is_open(&search->vista, direction))
        return;
    Segment line = {turn_point(router, from, direction), turn_point(router, to, direction)};
    if (!search_sees(search, line)) return;

    Link link = {from, line, turn_angle(router, from, direction), vec2_distance(line.a, line.b),
                 turn_angle(router, to, direction)};
    search_add(search, to, link);
    search_add(search, from ^ 1,
               (Link){to ^ 1, {line.b, line.a}, -link.enter_rad, link.length_m, -link.leave_rad});
    if (search->thins) search_fill_sector(search, direction);
}

static float slope_in_quarter(float angle_rad) {
    float widest_rad = PI_F / 4 + BEAM_SLACK_RAD;
    Vec2 direction = vec2_from_angle(clampf(angle_rad, -widest_rad, widest_rad));
    return direction.y / direction.x;
}

// The directions of a quarter in which a turn can be left. Each such link passes the eye at less
// than a third of the radius, and the rest of the radius is the view's girth.
static void vista_open_from_turn(Vista *vista, const Router *router, uint32_t turn,
                                 Quarter quarter) {
    const Arc *arc = turn_arc(router, turn);
    Vec2 axis = quarter_axis(quarter);
    float middle_rad = vec2_angle_to(turn_normal(turn, axis), arc->middle);
    float sine = sqrtf(maxf(1 - arc->least_dot * arc->least_dot, 0));
    float half_rad = vec2_angle(vec2(arc->least_dot, sine)) + BEAM_SLACK_RAD;
    Beam beam = {slope_in_quarter(middle_rad - half_rad), slope_in_quarter(middle_rad + half_rad)};
    float girth_m = 0.65f * router->radius_m - 2 * WALL_TOLERANCE_M;
    vista_open(vista, turn_point(router, turn, axis), quarter, beam, girth_m);
}

// The links in the other two quarters are found from their other ends.
static void link_turn(Search *search, uint32_t turn) {
    search_start_from(search, turn);
    search->thins = search->cost->may_thin &&
                    (search->is_forecast || search->cost->steps > ROUTING_EXACT_STEPS);
    for (Quarter quarter = QUARTER_EAST; quarter <= QUARTER_NORTH; quarter++) {
        memset(search->sector_links, 0, sizeof search->sector_links);
        vista_open_from_turn(&search->vista, search->router, turn, quarter);
        uint64_t steps = router_sweep(search->router, &search->vista, try_turn, search);
        search->cost->steps += steps;
    }
}

static void link_portal(Search *search, uint32_t node) {
    const Router *router = search->router;
    const Building *building = router->walls->building;
    uint32_t number = node - router->turn_count;
    const Portal *portal = &building->portals[number];
    Segment gate, other_gate;
    if (!router_portal_gate(router, node, &gate)) return;
    search_start_from(search, node);
    Link link;
    for (uint32_t turn = 0; turn < router->turn_count; turn++) {
        Vec2 corner = turn_arc(router, turn)->center;
        if (box_contains(building->charts[portal->chart].box, corner) &&
            router_link_to_gate(router, turn, gate, &link) && search_sees(search, link.line))
            search_add(search, node, link);
        if (box_contains(building->charts[portal->to_chart].box, corner) &&
            router_link_from_portal(router, node, turn, &link) && search_sees(search, link.line))
            search_add(search, turn, link);
    }
    for (uint32_t i = 0; i < building->portal_count; i++) {
        uint32_t other = router->turn_count + i;
        if (building->portals[i].to_chart == portal->chart && i != (number ^ 1) &&
            router_portal_gate(router, other, &other_gate) &&
            router_link_to_gate(router, other, gate, &link) && search_sees(search, link.line))
            search_add(search, node, link);
    }
    search->cost->steps += router->node_count;
}

static bool file_links(Router *router, const LooseLink *links, uint32_t count) {
    router->link_starts = NEW(uint32_t, router->node_count + 1);
    router->links = NEW(Link, count);
    if (!router->link_starts || !router->links) return false;
    for (uint32_t i = 0; i < count; i++) router->link_starts[links[i].to]++;
    for (uint32_t node = 0; node < router->node_count; node++)
        router->link_starts[node + 1] += router->link_starts[node];
    for (uint32_t i = 0; i < count; i++)
        router->links[--router->link_starts[links[i].to]] = links[i].link;
    return true;
}

static void link_node(Search *search, uint32_t node, Vec2 *where) {
    const Router *router = search->router;
    if (node < router->turn_count) {
        *where = turn_arc(router, node)->center;
        link_turn(search, node);
    } else {
        *where = router->walls->building->portals[node - router->turn_count].line.a;
        link_portal(search, node);
    }
}

Status links_find(Router *router, RoutingCost *cost, Vec2 *where) {
    Search search = {.router = router, .cost = cost};
    Status status = STATUS_OK;
    for (uint32_t node = 0; status == STATUS_OK && node < router->node_count; node++) {
        link_node(&search, node, where);
        status = search_status(&search);
    }
    if (status == STATUS_OK && !file_links(router, search.links.items, search.links.count))
        status = STATUS_NO_MEMORY;
    free(search.links.items);
    return status;
}

static void tally_add(SampleTally *tally, uint64_t value) {
    tally->sum += (double)value;
    tally->sum_of_squares += (double)value * (double)value;
}

// What all nodes come to at the least. The error is that of Horvitz and Thompson (1952), so a few
// costly nodes that happen to be drawn count for nothing.
static double tally_least_total(SampleTally tally) {
    return NODES_A_SAMPLE * (tally.sum - FORECAST_DOUBT * sqrt(tally.sum_of_squares));
}

Status links_forecast(const Router *router, LinksForecast *forecast, Vec2 *where) {
    RoutingCost *cost = &forecast->cost;
    Search search = {.router = router, .cost = cost, .is_forecast = true};
    Status status = STATUS_OK;
    for (uint32_t node = 0; status == STATUS_OK && node < router->node_count; node++) {
        if (random_below(&forecast->random, NODES_A_SAMPLE) != 0) continue;
        RoutingCost before = *cost;
        search.links.count = 0;
        link_node(&search, node, where);
        tally_add(&forecast->links, cost->links - before.links);
        tally_add(&forecast->steps, cost->steps - before.steps);
        bool is_beyond = tally_least_total(forecast->links) > ROUTING_MOST_LINKS ||
                         tally_least_total(forecast->steps) > ROUTING_MOST_STEPS;
        status = is_beyond ? STATUS_INVALID : search_status(&search);
    }
    free(search.links.items);
    return status;
}
