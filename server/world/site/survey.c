// The checks of a site that need its walls and routes. They use no seed, so that whether a scenario
// is accepted does not depend on luck.
#include "crowd/occupancy.h"
#include "world/site/parts.h"

enum { SURVEY_PLACES = 200, SURVEY_TRIES = 50000 };

// Each place costs a route. So many populations share these, unless a place proves to be cut off.
enum { SHARED_PLACES = 4000, FEWEST_PLACES = 8 };

// A start area may have nooks that are cut off, where nobody is then placed. More than this share
// of it is taken for a mistake in the plan.
static const double MOST_CUT_OFF = 0.05;

// What is known of one population so far.
typedef struct {
    Site *site;
    uint32_t population;
    const PopulationDef *def;
    float radius_m;
    Reach reach;
    Span cues;           // none outside these has an order for it
    InputPos missed_at;  // the line that asks for what `reach` misses
    bool has_place;
    Vec2 place_m;  // one from which it can start
} Survey;

// Its own journeys, and those that the timeline sends it on by name.
static RouteResult try_place(Survey *survey, Vec2 at_m) {
    const Site *site = survey->site;
    survey->missed_at = population_pos(site->def, survey->population);
    RouteResult result = site_try_population(site, survey->population, at_m, &survey->reach);
    for (uint32_t i = 0; result == ROUTE_FOUND && i < survey->cues.count; i++) {
        const CueDef *cue = &site->def->cues[survey->cues.first + i];
        survey->missed_at.line = cue->line;
        for (uint32_t k = 0; result == ROUTE_FOUND && k < cue->order_count; k++)
            if (cue->orders[k].population == survey->population && cue->orders[k].agent.value == 0)
                result =
                    site_try_journey(site, survey->population,
                                     site_journey_of(site, &cue->orders[k]), at_m, &survey->reach);
    }
    if (result == ROUTE_FOUND && !survey->has_place) survey->place_m = at_m;
    survey->has_place |= result == ROUTE_FOUND;
    return result;
}

static Status refuse_place(const Survey *survey, Vec2 at_m, Error *err) {
    return site_refuse_miss(survey->site, survey->missed_at, survey->population, at_m,
                            survey->reach.miss, err);
}

static Status survey_point(Survey *survey, Vec2 at_m, Error *err) {
    const Site *site = survey->site;
    if (!region_contains(&site->walls.floor, at_m) ||
        walls_clearance(&site->walls, at_m, survey->radius_m) < WALL_TOLERANCE_M)
        return error_near(err, population_pos(site->def, survey->population),
                          place_on_chart(site, at_m),
                          "population \"%s\" starts at %s, which is not inside the walkable area",
                          survey->def->name, phrase_chart_place(site, at_m).text);
    RouteResult result =
        try_place(survey, walls_push_out(&site->walls, at_m, at_m, survey->radius_m));
    if (result == ROUTE_NONE) return refuse_place(survey, at_m, err);
    return result == ROUTE_FOUND ? STATUS_OK : error_no_memory(err);
}

// Bodies that start in a wall or in each other ease apart, which is worth one warning.
static Status survey_points(Survey *survey, Occupancy *taken, Error *err) {
    Site *site = survey->site;
    const PopulationDef *it = survey->def;
    bool warned = false;
    for (uint32_t i = 0; i < it->at_count; i++) {
        Vec2 at_m = building_to_chart(&site->building, it->level, it->at[i]);
        Status status = survey_point(survey, at_m, err);
        if (status != STATUS_OK) return status;
        bool in_wall = !walls_have_room(&site->walls, at_m, survey->radius_m);
        bool in_other = !occupancy_has_room(taken, at_m, survey->radius_m - WALL_TOLERANCE_M);
        occupancy_add(taken, at_m, survey->radius_m);
        if (warned || !(in_wall || in_other)) continue;
        warned = true;
        Error warning;
        error_format(&warning, population_pos(site->def, survey->population),
                     "the body of population \"%s\" at %s overlaps %s, and will ease away",
                     it->name, phrase_chart_place(site, at_m).text, in_wall ? "a wall" : "another");
        status = site_warn(site, &warning, place_on_chart(site, at_m), err);
        if (status != STATUS_OK) return status;
    }
    return STATUS_OK;
}

// Where a relative script will lie is not known yet.
static Status survey_script(Survey *survey, Error *err) {
    const Site *site = survey->site;
    const ScriptDef *script = &survey->def->script;
    if (script->point_count == 0 || script->relative) return STATUS_OK;
    Segment leg = {
        .b = building_to_chart(&site->building, survey->def->level, script->path[0].at_m)};
    Status status = survey_point(survey, leg.b, err);
    for (uint32_t i = 1; status == STATUS_OK && i < script->point_count; i++) {
        leg = (Segment){
            leg.b, building_to_chart(&site->building, survey->def->level, script->path[i].at_m)};
        if (walls_in_way(&site->walls, leg, survey->radius_m / 2) != NO_WALL)
            status = error_near(
                err, population_pos(site->def, survey->population),
                place_on_chart(site, segment_middle(leg)),
                "the path of population \"%s\" meets a wall or leaves its level between %s and %s",
                survey->def->name, phrase_chart_place(site, leg.a).text,
                phrase_chart_place(site, leg.b).text);
    }
    return status;
}

static Status survey_inflow(Survey *survey, Error *err) {
    if (!source_is_generated(&survey->def->source)) return STATUS_OK;
    Vec2 at_m = {0};
    Status status = site_survey_inflow(survey->site, survey->population, &at_m, err);
    return status == STATUS_OK ? survey_point(survey, at_m, err) : status;
}

// Oler's bound on the points, a body's width apart, that an area of this size and edge can hold.
static Status survey_capacity(const Site *site, uint32_t population, Error *err) {
    const PopulationDef *it = &site->def->populations[population];
    const Region *region = &site->areas[it->area];
    double width_m = INFINITY, edge_m = 0;
    for (uint32_t i = 0; i < it->cohort_count; i++)
        width_m = MIN(width_m, 2 * (double)it->cohorts[i].radius_m.min);
    for (uint32_t i = 0; i < region->edge_count; i++) edge_m += segment_length(region->edges[i]);
    double most = 2 / sqrt(3) * region->area_m2 / (width_m * width_m) + edge_m / width_m / 2 +
                  site->def->areas[it->area].shape.ring_count;
    return it->count <= most ? STATUS_OK : site_refuse_crowding(site, population, err);
}

Status site_refuse_crowding(const Site *site, uint32_t population, Error *err) {
    const PopulationDef *it = &site->def->populations[population];
    double radius_m = population_def_widest_m(it);
    return error_near(
        err, population_pos(site->def, population),
        place_on_chart(site, site->areas[it->area].edges[0].a),
        "population \"%s\" does not fit in %s: its %u bodies cover %.1f m2, and the area "
        "has %.1f m2; need fewer agents or more room",
        it->name, phrase_area(site->def, it->area).text, it->count,
        it->count * M_PI * radius_m * radius_m, site->areas[it->area].area_m2);
}

static Status survey_area(Survey *survey, Error *err) {
    Site *site = survey->site;
    const PopulationDef *it = survey->def;
    Phrase area = phrase_area(site->def, it->area);
    Random random = random_stream(0, RANDOM_SURVEY, 0, 0);
    uint32_t places = 0, cut_off = 0;
    Vec2 at_m, cut_off_m = {0, 0};
    uint32_t enough = MAX(SHARED_PLACES / site->def->population_count, FEWEST_PLACES);
    for (int try = 0; try < SURVEY_TRIES && places < SURVEY_PLACES; try++) {
        if (places >= enough && cut_off == 0) break;
        if (!region_sample(&site->areas[it->area], &random, &at_m)) break;
        if (!walls_have_room(&site->walls, at_m, survey->radius_m)) continue;
        places++;
        RouteResult result = try_place(survey, at_m);
        if (result == ROUTE_NO_MEMORY) return error_no_memory(err);
        if (result == ROUTE_NONE && cut_off++ == 0) cut_off_m = at_m;
    }
    if (places == 0)
        return error_near(err, population_pos(site->def, survey->population),
                          place_on_chart(site, site->areas[it->area].edges[0].a),
                          "population \"%s\" does not fit in %s near %s: no place in it is %g m "
                          "clear of the walls",
                          it->name, area.text,
                          phrase_chart_place(site, site->areas[it->area].edges[0].a).text,
                          (double)survey->radius_m);
    if (cut_off == 0) return STATUS_OK;
    if (try_place(survey, cut_off_m) != ROUTE_NONE) return error_no_memory(err);
    if (cut_off > places * MOST_CUT_OFF) return refuse_place(survey, cut_off_m, err);
    Error warning;
    error_format(&warning, population_pos(site->def, survey->population),
                 "a part of %s, at %s, has no way to %s, so none of population \"%s\" start there",
                 area.text, phrase_chart_place(site, cut_off_m).text,
                 phrase_miss(site, survey->reach.miss).text, it->name);
    return site_warn(site, &warning, place_on_chart(site, cut_off_m), err);
}

static Status survey_population(Survey *survey, Occupancy *taken, Error *err) {
    Status status = survey_points(survey, taken, err);
    if (status == STATUS_OK) status = survey_script(survey, err);
    if (status == STATUS_OK) status = survey_inflow(survey, err);
    if (status == STATUS_OK) status = site_survey_tape(survey->site, survey->population, err);
    if (status == STATUS_OK && survey->def->area != NO_AREA) {
        status = survey_capacity(survey->site, survey->population, err);
        if (status == STATUS_OK) status = survey_area(survey, err);
    }
    return status == STATUS_OK ? site_check_ways_on(survey->site, survey->population, err) : status;
}

// Each of several exits must be of use to somebody.
static Status survey_options(const Survey *survey, uint32_t journey, Error *err) {
    if (journey == NO_JOURNEY || !survey->has_place || survey->site->lacks_routes) return STATUS_OK;
    const Journey *it = &survey->site->playbook.journeys[journey];
    for (const Stop *stop = it->stops; stop < it->stops + it->length; stop++)
        for (uint32_t option = 0; stop->def->option_count > 1 && option < stop->def->option_count;
             option++)
            if (!survey->reach.reached[stop->first_option + option])
                return site_refuse_miss(
                    survey->site, population_pos(survey->site->def, survey->population),
                    survey->population, survey->place_m, (Miss){stop->def, option}, err);
    return STATUS_OK;
}

static void note_cues(const WorldDef *def, Survey *surveys) {
    for (uint32_t i = 0; i < def->cue_count; i++) {
        for (uint32_t k = 0; k < def->cues[i].order_count; k++) {
            uint32_t population = def->cues[i].orders[k].population;
            if (population >= def->population_count) continue;
            Span *cues = &surveys[population].cues;
            if (cues->count == 0) cues->first = i;
            cues->count = i + 1 - cues->first;
        }
    }
}

Status site_survey(Site *site, Error *err) {
    const WorldDef *def = site->def;
    uint32_t point_count = 0;
    for (uint32_t i = 0; i < def->population_count; i++)
        point_count += def->populations[i].at_count;
    Occupancy taken = {0};
    Survey *surveys = NEW(Survey, def->population_count);
    bool *reached = NEW(bool, site->playbook.option_count);
    Status status = STATUS_OK;
    if (!surveys || !reached ||
        !occupancy_start(&taken, &(Agents){0}, box_empty(), site->widest_radius_m, point_count))
        status = error_no_memory(err);
    if (status == STATUS_OK) note_cues(def, surveys);
    for (uint32_t i = 0; status == STATUS_OK && i < def->population_count; i++) {
        const PopulationDef *it = &def->populations[i];
        surveys[i] = (Survey){site,
                              i,
                              it,
                              population_def_widest_m(it),
                              .reach.reached = reached,
                              .cues = surveys[i].cues};
        status = survey_population(&surveys[i], &taken, err);
    }
    for (uint32_t i = 0; status == STATUS_OK && i < def->population_count; i++) {
        status = survey_options(&surveys[i], def->populations[i].journey, err);
        if (status == STATUS_OK)
            status = survey_options(&surveys[i], def->populations[i].alarm_journey, err);
    }
    occupancy_free(&taken);
    free(surveys);
    free(reached);
    return status;
}
