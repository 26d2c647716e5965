// What a site holds ready for fires and for avatars in a drill.
#include "world/site/parts.h"

enum { START_TRIES = 2000 };

const Air *site_air(Site *site) {
    Air *air = site->air, *first = NULL;
    if (air) return air;
    const Region **outdoors = NEW(const Region *, site->def->area_count);
    uint32_t count = 0;
    for (uint32_t i = 0; outdoors && i < site->def->area_count; i++)
        if (site->def->areas[i].is_outdoors) outdoors[count++] = &site->areas[i];
    if (outdoors) air = air_create(&site->walls, outdoors, count);
    free(outdoors);
    if (!air || atomic_compare_exchange_strong(&site->air, &first, air)) return air;
    air_destroy(air);  // another world of the site was quicker
    return first;
}

static bool mark_outdoors(const WorldDef *def, bool *is_out) {
    bool any = false;
    for (uint32_t area = 0; area < def->area_count; area++) {
        is_out[area] = def->areas[area].is_outdoors || area == def->drill.assembly;
        any |= is_out[area];
    }
    return any;
}

static bool mark_ends_of_alarm_journeys(const WorldDef *def, bool *is_out) {
    bool any = false;
    for (uint32_t i = 0; i < def->population_count; i++) {
        if (def->populations[i].alarm_journey == NO_JOURNEY) continue;
        const JourneyDef *journey = &def->journeys[def->populations[i].alarm_journey];
        const StopDef *last = &journey->stops[journey->stop_count - 1];
        for (uint32_t k = 0; last->kind == STOP_VISIT && k < last->option_count; k++)
            any = is_out[last->options[k].target] = true;
    }
    return any;
}

// The first of three kinds of area that the definition has any of.
static bool list_ways_out(Site *site) {
    const WorldDef *def = site->def;
    bool *is_out = NEW(bool, def->area_count);
    if (!is_out) return false;
    bool is_marked = mark_outdoors(def, is_out) || mark_ends_of_alarm_journeys(def, is_out);
    bool ok = true;
    for (uint32_t area = 0; ok && area < def->area_count; area++) {
        site->has_outdoors |= def->areas[area].is_outdoors;
        if (is_marked ? is_out[area] : site->playbook.is_exit[area])
            ok = ARRAY_PUSH(&site->ways_out, area);
    }
    free(is_out);
    return ok;
}

static Status check_start(const Site *site, const TeamDef *team, Error *err) {
    if (team->area == NO_AREA) return STATUS_OK;
    const Region *region = &site->areas[team->area];
    Random random = random_stream(0, RANDOM_SURVEY, 0, 0);
    Vec2 at_m;
    for (int try = 0; try < START_TRIES && region_sample(region, &random, &at_m); try++)
        if (walls_have_room(&site->walls, at_m, site->def->avatars.radius_m)) return STATUS_OK;
    return error_near(err, ((InputPos){.file = site->def->file, .line = team->line}),
                      place_on_chart(site, region->edges[0].a),
                      "team \"%s\" does not fit in %s: no place in it is %g m clear of the walls",
                      team->name, phrase_area(site->def, team->area).text,
                      (double)site->def->avatars.radius_m);
}

Status site_prepare_drill(Site *site, Error *err) {
    Status status = list_ways_out(site) ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; status == STATUS_OK && i < site->def->drill.team_count; i++)
        status = check_start(site, &site->def->drill.teams[i], err);
    return status;
}
