// How a `gan` model's trajectories lie in a plan, of whose walls it knows nothing.
#include "behavior/script.h"
#include "world/site/parts.h"

// A trajectory's ends are outside the model's region, and the plan may stop there.
enum { MOST_TRIMMED = 2, SURVEYED = 100, FEWEST_OF_USE = 25, FEWEST_WITHOUT_WARNING = 80 };

Status site_cast_inflow(Site *site, uint32_t population, Error *err) {
    const PopulationDef *def = &site->def->populations[population];
    if (!source_is_generated(&def->source)) return STATUS_OK;
    const ModelUse *use = world_def_find_model(site->def, population, "gan");
    if (!use || !use->weights)
        return error_at(err, population_pos(site->def, population), STATUS_INVALID,
                        "the trained model of population \"%s\" is missing", def->name);
    site->kinds[population].generator = use->weights->data;
    site->playbook.roles[population].following = &def->source.following;
    site->has_inflows = true;
    return STATUS_OK;
}

static Vec2 in_plan(const PopulationDef *def, Vec2 at_m) {
    const FollowingDef *it = &def->source.following;
    return script_place((ScriptFrame){it->origin_m, it->ahead}, at_m);
}

bool site_lay_path(const Site *site, uint32_t population, const GanPath *path, GanPath *out) {
    const PopulationDef *def = &site->def->populations[population];
    *out = (GanPath){0};
    float radius_m = population_def_widest_m(def);
    Segment leg = {0};
    for (uint32_t i = 0; i < path->count; i++) {
        Vec2 at_m = building_to_chart(&site->building, def->level, in_plan(def, path->points_m[i]));
        bool is_of_use = box_contains(site->building.charts[def->level].box, at_m) &&
                         region_contains(&site->walls.floor, at_m);
        if (is_of_use) {
            at_m = walls_push_out(&site->walls, at_m, at_m, radius_m);
            leg = (Segment){out->count > 0 ? leg.b : at_m, at_m};
            is_of_use = walls_in_way(&site->walls, leg, PATH_CLEARANCE * radius_m) == NO_WALL;
        }
        if (is_of_use)
            out->points_m[out->count++] = building_to_plan(&site->building, def->level, at_m);
        else if (out->count > 0 || i == MOST_TRIMMED)
            return out->count >= 2 && path->count - i <= MOST_TRIMMED;
    }
    return out->count >= 2;
}

Status site_survey_inflow(Site *site, uint32_t population, Vec2 *place_m, Error *err) {
    const PopulationDef *def = &site->def->populations[population];
    const GanModel *model = site->kinds[population].generator;
    Mill *mill = NEW(Mill, 1);
    if (!mill) return error_no_memory(err);
    *mill = (Mill){.model = model, .simd = simd_supported()};
    uint32_t kept = 0, of_use = 0;
    for (uint32_t i = 0; i < SURVEYED; i++) {
        const Sprout *sprout = mill_get(mill, i);
        GanPath path;
        kept += sprout->fate == FATE_KEPT;
        if (sprout->fate != FATE_KEPT || !site_lay_path(site, population, &sprout->path, &path))
            continue;
        of_use++;
        *place_m = building_to_chart(&site->building, def->level, path.points_m[path.count / 2]);
    }
    free(mill);
    if (of_use >= FEWEST_WITHOUT_WARNING) return STATUS_OK;
    Vec2 middle_m = in_plan(def, model->scales.middle_m);
    Error complaint;
    error_format(&complaint, population_pos(site->def, population),
                 "of %d trajectories for population \"%s\", its model discards %u, and %u meet a "
                 "wall or are off the floor; they lie round %s",
                 SURVEYED, def->name, SURVEYED - kept, kept - of_use,
                 phrase_place(site->def, def->level, middle_m).text);
    InputPlace place = place_in_plan(site->def, def->level, middle_m);
    if (of_use >= FEWEST_OF_USE) return site_warn(site, &complaint, place, err);
    error_locate(&complaint, place);
    if (err) *err = complaint;
    return STATUS_INVALID;
}
