// Parts of messages.

#include <string.h>

#include "world/site/parts.h"

InputPlace place_in_plan(const WorldDef *def, uint32_t surface, Vec2 in_plan) {
    const BuildingDef *building = &def->building;
    return input_place(round((def->origin_x_m + in_plan.x) * 1000) / 1000 + 0.0,
                       round((def->origin_y_m + in_plan.y) * 1000) / 1000 + 0.0,
                       surface < building->level_count
                           ? building->levels[surface].name
                           : building->flights[surface - building->level_count].name);
}

InputPlace place_on_chart(const Site *site, Vec2 at_m) {
    uint32_t chart = building_chart_at(&site->building, at_m);
    return place_in_plan(site->def, chart, building_to_plan(&site->building, chart, at_m));
}

// The length of as much of a name as fits into so many bytes.
static int start_of(const char *name, size_t most) {
    return (int)text_utf8_prefix(name, strnlen(name, most));
}

Phrase phrase_place(const WorldDef *def, uint32_t surface, Vec2 in_plan) {
    InputPlace place = place_in_plan(def, surface, in_plan);
    if (def->building.level_count == 1)
        return phrase_format("(%.12g, %.12g)", place.x_m, place.y_m);
    return phrase_format("(%.12g, %.12g) on \"%.*s\"", place.x_m, place.y_m,
                         start_of(place.level, 48), place.level);
}

Phrase phrase_chart_place(const Site *site, Vec2 at_m) {
    uint32_t chart = building_chart_at(&site->building, at_m);
    return phrase_place(site->def, chart, building_to_plan(&site->building, chart, at_m));
}

Phrase phrase_named(const char *what, const char *name) {
    return phrase_format("%s \"%.*s\"", what, start_of(name, 100), name);
}

Phrase phrase_area(const WorldDef *def, uint32_t area) {
    const AreaDef *it = &def->areas[area];
    if (it->name) return phrase_named("area", it->name);
    return phrase_format("the area at %s", phrase_place(def, it->level, it->shape.points[0]).text);
}
