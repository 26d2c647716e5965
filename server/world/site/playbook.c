// Makes a site's playbook from its definition.
#include "world/site/parts.h"

// An area has an anchor for about each of these square metres.
static const double ANCHOR_AREA_M2 = 6;
enum { FEWEST_ANCHORS = 6, MOST_ANCHORS = 96, ANCHOR_TRIES = 100, ANCHORS_COMPARED = 4 };

enum { MOST_QUEUE_PLACES = 5000, MOST_PLACES_BEYOND_LINE = 100 };

// Of the bodies that have journeys, and so need room at anchors and in queues.
static float widest_traveller_m(const WorldDef *def) {
    float widest_m = 0;
    for (uint32_t i = 0; i < def->population_count; i++) {
        const PopulationDef *it = &def->populations[i];
        if (it->journey != NO_JOURNEY || it->alarm_journey != NO_JOURNEY)
            widest_m = maxf(widest_m, population_def_widest_m(it));
    }
    return widest_m > 0 ? widest_m : def->avatars.radius_m;
}

static bool add_point(Playbook *playbook, Span *span, Vec2 point) {
    if (span->count++ == 0) span->first = playbook->targets.count;
    return ARRAY_PUSH(&playbook->targets, (Target){.point = point});
}

static float distance_to_nearest(const Playbook *playbook, Span span, Vec2 point) {
    float least_m = FLT_MAX;
    for (uint32_t i = span.first; i < span.first + span.count; i++)
        least_m = minf(least_m, vec2_distance(playbook->targets.items[i].point, point));
    return least_m;
}

// Each is the loneliest of a few random points, which spreads them evenly (Mitchell 1991).
static bool add_anchors(Site *site, uint32_t area, float radius_m) {
    Span *anchors = &site->playbook.anchors[area];
    if (anchors->count > 0) return true;
    const Region *region = &site->areas[area];
    uint32_t wanted =
        (uint32_t)CLAMP(region->area_m2 / ANCHOR_AREA_M2, FEWEST_ANCHORS, MOST_ANCHORS);
    Random random = random_stream(0, RANDOM_ANCHOR, area, 0);
    Vec2 point, best = {0, 0};
    float best_m = -1;
    for (uint32_t try = 0, found = 0; try < wanted * ANCHOR_TRIES && anchors->count < wanted;
         try++) {
        if (!region_sample(region, &random, &point)) break;
        if (!walls_have_room(&site->walls, point, site_radius_class(radius_m))) continue;
        float alone_m = distance_to_nearest(&site->playbook, *anchors, point);
        if (alone_m > best_m) best = point;
        best_m = maxf(best_m, alone_m);
        if (++found % ANCHORS_COMPARED != 0) continue;
        if (!add_point(&site->playbook, anchors, best)) return false;
        best_m = -1;
    }
    return true;
}

static bool queue_can_go_on(const Site *site, Vec2 from_m, Vec2 to_m, float radius_m) {
    return walls_have_room(&site->walls, to_m, site_radius_class(radius_m)) &&
           walls_in_way(&site->walls, (Segment){from_m, to_m}, 0) == NO_WALL;
}

// Moves `at_m` on along the line to the next point that is a spacing away from it. False if that is
// beyond the line's end.
static bool queue_step(const QueueDef *def, uint32_t *part, Vec2 *at_m) {
    while (*part + 2 < def->point_count &&
           vec2_distance(def->points[*part + 1], *at_m) < def->spacing_m)
        ++*part;
    Segment line = {def->points[*part], def->points[*part + 1]};
    Vec2 along = segment_direction(line), offset_m = vec2_sub(*at_m, line.a);
    float aside_m = vec2_cross(along, offset_m);
    float along_m = vec2_dot(along, offset_m) +
                    sqrtf(maxf(def->spacing_m * def->spacing_m - aside_m * aside_m, 0));
    *at_m = vec2_add_scaled(line.a, along, along_m);
    return along_m <= segment_length(line) + WALL_TOLERANCE_M;
}

static Status add_queue_places(Site *site, uint32_t queue, float radius_m, Error *err) {
    const QueueDef *def = &site->def->queues[queue];
    InputPos pos = {.file = site->def->file, .line = def->line};
    if (def->spacing_m < 2 * radius_m)
        return error_at(err, pos, STATUS_INVALID,
                        "queue \"%s\" has a spacing of %g m; need at least a body's width, %g m",
                        def->name, (double)def->spacing_m, 2 * (double)radius_m);
    Span *places = &site->playbook.places[queue];
    Vec2 in_plan = def->points[0], last_m = building_to_chart(&site->building, def->level, in_plan);
    uint32_t part = 0, beyond = 0;
    while (places->count < MOST_QUEUE_PLACES && beyond <= MOST_PLACES_BEYOND_LINE) {
        Vec2 at_m = building_to_chart(&site->building, def->level, in_plan);
        if (!queue_can_go_on(site, last_m, at_m, radius_m))
            return beyond > 0 ? STATUS_OK
                              : error_near(err, pos, place_on_chart(site, at_m),
                                           "queue \"%s\" meets a wall at %s; need its line to keep "
                                           "%g m clear of walls",
                                           def->name, phrase_chart_place(site, at_m).text,
                                           (double)radius_m);
        if (!add_point(&site->playbook, places, at_m)) return error_no_memory(err);
        last_m = at_m;
        beyond += !queue_step(def, &part, &in_plan);
    }
    return STATUS_OK;
}

static bool add_stop(Site *site, Stop *stop, const StopDef *def, float radius_m) {
    Playbook *playbook = &site->playbook;
    *stop = (Stop){def, playbook->option_count};
    playbook->option_count += def->option_count;
    playbook->watches_jams |=
        def->kind == STOP_VISIT && def->choice == CHOICE_QUICKEST && def->option_count > 1;
    bool stays = def->kind == STOP_WANDER || (def->kind == STOP_VISIT && def->wait_s.max > 0);
    for (uint32_t i = 0; stays && i < def->option_count; i++)
        if (!add_anchors(site, def->options[i].target, radius_m)) return false;
    return true;
}

static void add_area_journeys(Playbook *playbook, Stop *stop) {
    for (uint32_t area = 0; area < playbook->area_count; area++) {
        playbook->area_options[area] = (OptionDef){area, 1};
        for (int stay = 0; stay < 2; stay++, stop++) {
            StopDef *def = &playbook->area_stops[2 * area + stay];
            *def = stop_def_default();
            def->options = &playbook->area_options[area];
            def->option_count = 1;
            def->wait_s = distribution_fixed(stay ? INFINITY : 0);
            stop->def = def;
            playbook->journeys[playbook_journey_to(playbook, area, stay)] =
                (Journey){stop, 1, false};
        }
    }
}

static bool add_journeys(Site *site, float radius_m) {
    const WorldDef *def = site->def;
    Playbook *playbook = &site->playbook;
    size_t stop_count = 2 * def->area_count;
    for (uint32_t i = 0; i < def->journey_count; i++) stop_count += def->journeys[i].stop_count;
    Stop *stop = playbook->stops = NEW(Stop, stop_count);
    playbook->journeys = NEW(Journey, def->journey_count + 2 * def->area_count);
    playbook->area_stops = NEW(StopDef, 2 * def->area_count);
    playbook->area_options = NEW(OptionDef, def->area_count);
    if (!stop || !playbook->journeys || !playbook->area_stops || !playbook->area_options)
        return false;
    for (uint32_t i = 0; i < def->journey_count; i++) {
        const JourneyDef *journey = &def->journeys[i];
        playbook->journeys[i] = (Journey){stop, journey->stop_count, journey->loop};
        for (uint32_t k = 0; k < journey->stop_count; k++)
            if (!add_stop(site, stop++, &journey->stops[k], radius_m)) return false;
        const StopDef *last = &journey->stops[journey->stop_count - 1];
        bool leaves = !journey->loop && last->kind == STOP_VISIT && last->wait_s.max == 0;
        for (uint32_t k = 0; leaves && k < last->option_count; k++)
            playbook->is_exit[last->options[k].target] = true;
    }
    add_area_journeys(playbook, stop);
    // An order may send people to stay in any area that has a name.
    for (uint32_t area = 0; area < def->area_count; area++)
        if (def->areas[area].name && !add_anchors(site, area, radius_m)) return false;
    return true;
}

Status site_write_playbook(Site *site, Error *err) {
    const WorldDef *def = site->def;
    Playbook *playbook = &site->playbook;
    playbook->defined_count = def->journey_count;
    playbook->area_count = def->area_count;
    playbook->queues = def->queues;
    playbook->queue_count = def->queue_count;
    playbook->anchors = NEW(Span, def->area_count);
    playbook->places = NEW(Span, def->queue_count);
    playbook->is_exit = NEW(bool, def->area_count);
    bool ok = playbook->anchors && playbook->places && playbook->is_exit;
    for (uint32_t i = 0; ok && i < def->area_count; i++)
        ok = ARRAY_PUSH(&playbook->targets, (Target){.region = &site->areas[i]});
    float radius_m = widest_traveller_m(def);
    Status status = ok && add_journeys(site, radius_m) ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; status == STATUS_OK && i < def->queue_count; i++)
        status = add_queue_places(site, i, radius_m, err);
    return status;
}

void site_free_playbook(Site *site) {
    Playbook *playbook = &site->playbook;
    free(playbook->roles);
    free(playbook->is_exit);
    free(playbook->signs);
    free(playbook->journeys);
    free(playbook->targets.items);
    free(playbook->anchors);
    free(playbook->places);
    free(playbook->stops);
    free(playbook->area_stops);
    free(playbook->area_options);
}
