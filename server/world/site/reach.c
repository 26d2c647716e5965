// Whether journeys can be walked, with all doors open.
#include "world/site/parts.h"

static uint32_t option_target(const Site *site, const StopDef *stop, uint32_t option) {
    uint32_t target = stop->options[option].target;
    return stop->kind == STOP_QUEUE ? site->playbook.places[target].first : target;
}

static Goal *option_goal(const Site *site, uint32_t population, const StopDef *stop,
                         uint32_t option) {
    return atlas_goal(site->atlas, site->playbook.roles[population].router,
                      option_target(site, stop, option));
}

static RouteResult try_option(const Site *site, uint32_t population, const StopDef *stop,
                              uint32_t option, Vec2 from, Route *route) {
    Goal *goal = option_goal(site, population, stop, option);
    if (!goal) return ROUTE_NO_MEMORY;
    *route = (Route){.waypoint = NO_WAYPOINT};
    return goal_contains(goal, from) ? ROUTE_FOUND : route_plan(goal, from, route);
}

// Where the way decides, one option that can be reached is enough. The others are looked at only
// to note them as reached.
static RouteResult try_stop(const Site *site, uint32_t population, const Stop *stop, Vec2 from,
                            Reach *reach) {
    const StopDef *def = stop->def;
    bool needs_all = def->choice == CHOICE_SHARES || def->choice == CHOICE_RANDOM;
    RouteResult best = ROUTE_NONE;
    for (uint32_t option = 0; option < def->option_count; option++) {
        Route route;
        RouteResult result = try_option(site, population, def, option, from, &route);
        if (result == ROUTE_NO_MEMORY) return result;
        if (result == ROUTE_NONE && (needs_all || option == 0)) reach->miss = (Miss){def, option};
        if (result == ROUTE_NONE && needs_all) return result;
        if (result == ROUTE_NONE) continue;
        if (best == ROUTE_NONE || route.remaining_m < reach->route.remaining_m)
            reach->route = route;
        best = result;
        if (reach->reached && def->option_count > 1)
            reach->reached[stop->first_option + option] = true;
        if (!reach->reached && !needs_all) break;
    }
    return best;
}

RouteResult site_try_journey(const Site *site, uint32_t population, uint32_t journey, Vec2 from,
                             Reach *reach) {
    reach->route = (Route){.waypoint = NO_WAYPOINT};
    if (journey == NO_JOURNEY || site->lacks_routes) return ROUTE_FOUND;
    const Journey *it = &site->playbook.journeys[journey];
    // From the last stop back, so that the route that is left is that to the first.
    for (uint32_t stop = it->length; stop-- > 0;) {
        RouteResult result = try_stop(site, population, &it->stops[stop], from, reach);
        if (result != ROUTE_FOUND) return result;
    }
    return ROUTE_FOUND;
}

RouteResult site_try_population(const Site *site, uint32_t population, Vec2 from, Reach *reach) {
    const PopulationDef *def = &site->def->populations[population];
    RouteResult result = site_try_journey(site, population, def->alarm_journey, from, reach);
    return result == ROUTE_FOUND ? site_try_journey(site, population, def->journey, from, reach)
                                 : result;
}

Phrase phrase_miss(const Site *site, Miss miss) {
    uint32_t target = miss.stop->options[miss.option].target;
    return miss.stop->kind == STOP_QUEUE ? phrase_named("queue", site->def->queues[target].name)
                                         : phrase_area(site->def, target);
}

Status site_refuse_miss(const Site *site, InputPos at, uint32_t population, Vec2 from, Miss miss,
                        Error *err) {
    const PopulationDef *it = &site->def->populations[population];
    const Goal *goal = option_goal(site, population, miss.stop, miss.option);
    if (!goal) return error_no_memory(err);
    double radius_m = population_def_widest_m(it);
    if (goal->gates.count == 0)
        return error_near(
            err, at, place_on_chart(site, goal->region->edges[0].a),
            "population \"%s\" cannot reach %s near %s: it lies too close along the "
            "walls for a body's centre to enter; need it to reach more than %g m from "
            "them",
            it->name, phrase_miss(site, miss).text,
            phrase_chart_place(site, goal->region->edges[0].a).text, radius_m);
    bool has_levels = site->def->building.level_count > 1;
    return error_near(err, at, place_on_chart(site, goal->gates.items[0].a),
                      "population \"%s\" cannot reach %s near %s from %s: no way there is wide "
                      "enough for a body of %g m%s",
                      it->name, phrase_miss(site, miss).text,
                      phrase_chart_place(site, goal->gates.items[0].a).text,
                      phrase_chart_place(site, from).text, 2 * radius_m,
                      has_levels ? ", or no stairs lead that way" : "");
}

// Whether a stop can be reached from somewhere on the edge of an option of the one before.
static Status check_way_on(const Site *site, uint32_t population, const StopDef *before,
                           uint32_t option, const Stop *stop, Error *err) {
    const Goal *goal = option_goal(site, population, before, option);
    Reach reach = {.miss.stop = stop->def};
    RouteResult result = goal ? ROUTE_FOUND : ROUTE_NO_MEMORY;
    for (uint32_t gate = 0; goal && gate < goal->gates.count; gate++) {
        result = try_stop(site, population, stop, segment_middle(goal->gates.items[gate]), &reach);
        if (result != ROUTE_NONE) break;
    }
    if (result != ROUTE_NONE) return result == ROUTE_FOUND ? STATUS_OK : error_no_memory(err);
    return site_refuse_miss(site, population_pos(site->def, population), population,
                            segment_middle(goal->gates.items[0]), reach.miss, err);
}

Status site_check_ways_on(const Site *site, uint32_t population, Error *err) {
    uint32_t journey = site->def->populations[population].journey;
    // Without an escalator, whoever can go one way can come back.
    if (journey == NO_JOURNEY || site->walls.shut_count == 0 || site->lacks_routes)
        return STATUS_OK;
    const Journey *it = &site->playbook.journeys[journey];
    Status status = STATUS_OK;
    for (uint32_t stop = 0; stop + !it->loop < it->length; stop++) {
        const StopDef *before = it->stops[stop].def;
        for (uint32_t option = 0; status == STATUS_OK && option < before->option_count; option++)
            status = check_way_on(site, population, before, option,
                                  &it->stops[(stop + 1) % it->length], err);
    }
    return status;
}
