// What a site knows of its streets.
#include "world/site/parts.h"

static bool warn(void *site, const Error *warning) {
    return ARRAY_PUSH(&((Site *)site)->warnings, *warning);
}

static Status lay_ground(Site *site, Error *err) {
    Ground *it = site->ground = NEW(Ground, 1);
    if (!it) return error_no_memory(err);
    it->level = site->def->building.levels[0];
    it->level.floor = site->def->streets.ground;
    it->def = (BuildingDef){.levels = &it->level, .level_count = 1};
    Status status = building_lay_out(&it->building, &it->def, site->def->file, err);
    if (status != STATUS_OK) return status;
    if (!walls_build(&it->walls, &it->building, site->walls.body_m, site->walls.reach_m))
        return error_no_memory(err);
    if (site->is_draft) return STATUS_OK;  // nobody joins one
    Vec2 where_m;
    status = router_build(&it->router, &it->walls, site->avatar_router->radius_m, &(RoutingCost){0},
                          &where_m);
    if (status != STATUS_INVALID) return status == STATUS_OK ? status : error_no_memory(err);
    return error_near(err, ((InputPos){.file = site->def->file, .line = it->level.line}),
                      place_on_chart(site, where_m),
                      "the streets are too intricate to route, as near %s; need fewer of them",
                      phrase_chart_place(site, where_m).text);
}

Status site_prepare_streets(Site *site, Error *err) {
    const WorldDef *def = site->def;
    Network *network = &site->network;
    if (def->streets.lanes.count == 0) return STATUS_OK;
    network->def = &def->streets;
    for (uint32_t i = 0; i < def->population_count && network->fleet_count < NETWORK_MAX_FLEETS;
         i++) {
        const PopulationDef *it = &def->populations[i];
        if (it->vehicle.kind == VEHICLE_NONE) continue;
        const VehicleType *type = &vehicle_types[it->vehicle.kind];
        network->fleets[network->fleet_count++] =
            (Fleet){.name = it->name,
                    .line = it->line,
                    .population = i,
                    .def = &it->vehicle,
                    .type = type,
                    .library = heter_library(site->params[i].weights, type->library),
                    .params = &site->params[i],
                    .needs_entry = it->source.rate_per_s > 0};
    }
    StreetsSetting setting = {.file = def->file,
                              .origin_x_m = def->origin_x_m,
                              .origin_y_m = def->origin_y_m,
                              .offset_m = site->building.charts[0].offset_m,
                              .context = site,
                              .warn = warn};
    Status status = network_build(network, &setting, err);
    return status == STATUS_OK && def->streets.ground.ring_count > 0 ? lay_ground(site, err)
                                                                     : status;
}

void site_free_streets(Site *site) {
    network_free(&site->network);
    if (!site->ground) return;
    router_free(&site->ground->router);
    walls_free(&site->ground->walls);
    building_free(&site->ground->building);
    free(site->ground);
}

const Network *site_network(const Site *site) { return &site->network; }
