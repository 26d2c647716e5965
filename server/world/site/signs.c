// Signs, and what else a site needs for talk and wayfinding.
#include "world/site/parts.h"

// A sign may hang on a wall, or a little within it as drawn. It is read from just before the wall.
static const float OFF_WALL_M = 0.05f, DEEPEST_IN_WALL_M = 0.15f;

static bool is_in_the_open(const Site *site, Vec2 at_m) {
    return walls_have_room(&site->walls, at_m, OFF_WALL_M / 2);
}

static Status place_sign(const Site *site, SignDef *sign, Error *err) {
    enum { DIRECTIONS = 8 };
    const Building *building = &site->building;
    InputPos pos = {.file = site->def->file, .line = sign->line};
    Vec2 drawn_m = building_to_chart(building, sign->level, sign->at_m), at_m = drawn_m;
    // The way that it faces, or else points, tells on which side of the wall it hangs.
    bool has_near = sign->says.near.surface != NO_SURFACE;
    Vec2 side = vec2_length_sq(sign->facing) > 0 || !has_near
                    ? sign->facing
                    : vec2_unit(vec2_sub(sign->says.near.at_m, sign->at_m));
    for (int i = 0; i < DIRECTIONS && !is_in_the_open(site, at_m); i++) {
        int steps = i % 2 ? (i + 1) / 2 : -(i / 2);
        float turn_rad = (float)steps * 2 * PI_F / DIRECTIONS;
        at_m = vec2_add_scaled(drawn_m, vec2_from_angle(angle_wrap(vec2_angle(side) + turn_rad)),
                               OFF_WALL_M + DEEPEST_IN_WALL_M);
    }
    if (!is_in_the_open(site, at_m) || !box_contains(building->charts[sign->level].box, at_m))
        return error_near(err, pos, place_in_plan(site->def, sign->level, sign->at_m),
                          "sign \"%s\" is at %s, which is not in the walkable area or on its walls",
                          sign->name, phrase_place(site->def, sign->level, sign->at_m).text);
    sign->at_m = building_to_plan(building, sign->level, at_m);
    if (!has_near ||
        !walls_hide(&site->walls, (Segment){at_m, building_to_chart(building, sign->level,
                                                                    sign->says.near.at_m)}))
        return STATUS_OK;
    return error_near(
        err, pos, place_in_plan(site->def, sign->level, sign->says.near.at_m),
        "sign \"%s\" points at %s, which is not in its sight; need a place that people "
        "can walk straight to, a door or a flight",
        sign->name, phrase_place(site->def, sign->level, sign->says.near.at_m).text);
}

Status site_prepare_talk(Site *site, Error *err) {
    const WorldDef *def = site->def;
    Playbook *playbook = &site->playbook;
    playbook->talk = &def->talk;
    playbook->field_dot =
        def->talk.field_rad < 2 * PI_F - 1e-3f ? vec2_from_angle(def->talk.field_rad / 2).x : -2;
    SignDef *signs = NEW(SignDef, def->sign_count);
    playbook->signs = signs;
    playbook->sign_count = def->sign_count;
    Status status = signs ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; status == STATUS_OK && i < def->sign_count; i++) {
        signs[i] = def->signs[i];
        status = place_sign(site, &signs[i], err);
    }
    for (uint32_t i = 0; status == STATUS_OK && i < def->population_count; i++) {
        if (def->populations[i].manner.knows >= 1 || site->lacks_routes) continue;
        const Roadmap *roadmap = atlas_roadmap(site->atlas, playbook->roles[i].router);
        if (!roadmap) return error_no_memory(err);
        playbook->memory_words = MAX(playbook->memory_words, (def->sign_count + 63) / 64 +
                                                                 (roadmap->landmark_end + 63) / 64);
    }
    return status;
}
