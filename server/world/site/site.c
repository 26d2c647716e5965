#include <string.h>

#include "steer/marl/policy.h"
#include "steer/ttc/ttc.h"
#include "world/site/parts.h"

static const double RADIUS_CLASS_M = 0.01;

// About a third of a second.
static const uint64_t DRAFT_ROUTING_STEPS = 60000000;

// Room above a speed, for an agent that hurries or catches up.
static const float HURRY = 1.3f;

static Status site_copy_def(Site *site, const WorldDef *def, Error *err) {
    Status status = world_def_copy(def, &site->def, err);
    site->def_hash = world_def_hash(def);
    site->dt_s = (float)(1 / def->tick_rate_hz);
    double ticks = ceil(def->duration_s * def->tick_rate_hz - 1e-6);
    site->last_tick = ticks < 1e18 ? (uint64_t)MAX(ticks, 0) : UINT64_MAX;
    return status;
}

float site_radius_class(float radius_m) {
    return (float)(ceil(radius_m / RADIUS_CLASS_M - 1e-3) * RADIUS_CLASS_M);
}

uint32_t site_journey_of(const Site *site, const Command *order) {
    if (order->kind == COMMAND_SEND_TO)
        return playbook_journey_to(&site->playbook, order->subject, order->value != 0);
    return order->kind == COMMAND_SEND_ON ? order->subject : NO_JOURNEY;
}

// As fast as avatars, or as anybody that the definition has.
static float fastest_order(const WorldDef *def) {
    float fastest = def->avatars.max_speed_mps;
    for (uint32_t i = 0; i < def->population_count; i++)
        if (!def->populations[i].vehicle.kind)
            fastest = maxf(fastest, population_def_fastest_mps(&def->populations[i]));
    for (uint32_t i = 0; i < def->cue_count; i++)
        for (uint32_t k = 0; k < def->cues[i].order_count; k++)
            if (def->cues[i].orders[k].kind == COMMAND_SPEED)
                fastest = maxf(fastest, def->cues[i].orders[k].amount);
    return fastest;
}

// How far from its centre a body must know the walls: to steer, to step, and to see a narrow gap.
static float wall_reach(const Site *site, float radius_m, float range_m) {
    float class_m = site_radius_class(radius_m);
    return class_m + maxf(maxf(range_m, site->top_speed_mps * site->dt_s), 2 * class_m);
}

static Status site_number(Site *site, uint32_t population, Error *err) {
    const PopulationDef *def = &site->def->populations[population];
    Kind *kind = &site->kinds[population];
    *kind = (Kind){.starters = {site->start_count, population_def_start_count(def)},
                   .first_id = site->given_ids + 1,
                   .first_cohort = site->cohort_count};
    uint32_t id_count =
        def->playback.tape ? def->playback.tape->tracks.count : kind->starters.count;
    if (def->vehicle.kind) kind->starters.count = 0;  // the traffic places them
    if (id_count > WORLD_MAX_AGENTS - site->given_ids)
        return error_at(err, population_pos(site->def, population), STATUS_INVALID,
                        "population \"%s\" makes more than %d agents, the most in one world",
                        def->name, WORLD_MAX_AGENTS);
    site->start_count += kind->starters.count;
    site->given_ids += id_count;
    site->cohort_count += def->cohort_count;
    return STATUS_OK;
}

// The radius that its routes are made for.
static float routed_radius_m(const PopulationDef *def) {
    bool has_berth = steering_model_find(def->model)->params == ttc_params;
    return population_def_widest_m(def) + (has_berth ? def->params[TTC_BERTH] : 0);
}

// A population that the model was not trained with is cloned from all of its learners.
static void site_cast_learners(Site *site, uint32_t population) {
    const WorldDef *def = site->def;
    const MarlPolicy *policy = site->params[population].weights;
    uint32_t doors = def->building.door_count;
    const MarlCast *cast =
        marl_find_cast(policy, marl_cast_key(def->name, def->populations[population].name, doors));
    Kind *kind = &site->kinds[population];
    kind->learners = cast ? cast->learners : (Span){0, policy->learner_count};
    kind->knows_doors =
        cast && policy->form == MARL_IMPROVED && doors >= 2 && doors <= MARL_MAX_DOORS;
}

// Gives a population its role, but for the router. `range_m` rises to how far it looks for walls.
static Status site_cast(Site *site, uint32_t population, float *range_m, Error *err) {
    const PopulationDef *def = &site->def->populations[population];
    const SteeringModel *model = steering_model_find(def->model);
    if (!model)
        return error_at(err, population_pos(site->def, population), STATUS_INVALID,
                        "there is no model \"%s\"", def->model);
    float speed_mps = population_def_fastest_mps(def);
    Role *role = &site->playbook.roles[population];
    *role = (Role){
        .model = steering_model_index(model),
        .journey = def->journey,
        .goals = def->goals.kind != GOALS_NONE ? &def->goals : NULL,
        .is_plain = model->has_inner_steps || (model->is_plain && model->is_plain(def->params)),
        .alarm_journey = def->alarm_journey,
        .top_speed_mps = model->top_speed_mps(def->params, speed_mps),
        .hold_line = def->hold_line,
        .script = &def->script,
        .manner = &def->manner,
        .talks = def->manner.chat > 0 || def->manner.knows < 1 || !def->manner.knows_doors};
    if (def->playback.hash) return site_cast_tape(site, population, err);
    site->params[population] =
        (SteeringParams){.zones = def->zones, .zone_count = def->zone_count, .areas = site->areas};
    memcpy(site->params[population].values, def->params, sizeof def->params);
    const ModelUse *trained = world_def_find_model(site->def, population, def->model);
    if (trained && !trained->weights)
        return error_at(err, population_pos(site->def, population), STATUS_INVALID,
                        "the trained model of population \"%s\" is missing", def->name);
    site->params[population].weights = trained ? trained->weights->data : NULL;
    if (def->vehicle.kind) return STATUS_OK;
    if (role->goals) site->playbook.goal_count = site->given_ids;
    if (model->decides && trained) site_cast_learners(site, population);
    site->has_deciders |= model->decides;
    site->has_movers |= model->has_inner_steps;
    site->models_used |= 1U << role->model;
    site->top_speed_mps = maxf(site->top_speed_mps, role->top_speed_mps);
    site->widest_radius_m = maxf(site->widest_radius_m, routed_radius_m(def));
    *range_m = maxf(*range_m, model->wall_range_m(def->params, speed_mps));
    for (int size = 2; size <= GROUP_MAX_SIZE; size++)
        site->playbook.has_groups |= def->group_shares[size - 1] > 0;
    return STATUS_OK;
}

// `reach_m` gets the farthest that anybody looks for walls.
static Status site_measure(Site *site, float *reach_m, Error *err) {
    const WorldDef *def = site->def;
    site->most_id = UINT32_MAX;
    site->widest_radius_m = def->avatars.radius_m;
    site->fastest_order_mps = fastest_order(def);
    site->top_speed_mps = site->fastest_order_mps * HURRY;
    float range_m = 0;
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < def->population_count; i++) {
        status = site_number(site, i, err);
        if (status == STATUS_OK) status = site_cast(site, i, &range_m, err);
        if (status == STATUS_OK) status = site_cast_inflow(site, i, err);
    }
    *reach_m = wall_reach(site, site->widest_radius_m, range_m);
    return status;
}

static Status site_give_up_routes(Site *site, Error *err) {
    Error warning;
    error_format(&warning,
                 (InputPos){.file = site->def->file, .line = site->def->building.levels[0].line},
                 "the plan has so many corners that its routes are checked only when it runs");
    site->lacks_routes = true;
    return site_warn(site, &warning, (InputPlace){0}, err);
}

// Finds or adds the router, which is yet to be built.
static Status site_router(Site *site, float radius_m, uint32_t *index, Error *err) {
    float class_m = site_radius_class(radius_m);
    for (*index = 0; *index < site->routers.count; ++*index)
        if (site->routers.items[*index]->radius_m == class_m) return STATUS_OK;
    Router *router = NEW(Router, 1);
    if (!router || !ARRAY_PUSH(&site->routers, router)) {
        free(router);
        return error_no_memory(err);
    }
    *router = (Router){.walls = &site->walls, .radius_m = class_m};
    return STATUS_OK;
}

static Status site_build_routers(Site *site, Error *err) {
    if (site->lacks_routes) return STATUS_OK;
    Router **routers = site->routers.items;
    RoutingCost cost = {.may_thin = site->def->thins_routes,
                        .most_steps = site->is_draft ? DRAFT_ROUTING_STEPS : 0};
    Vec2 where_m;
    Status status = site->is_draft
                        ? STATUS_OK
                        : routers_forecast(routers, site->routers.count, cost.may_thin, &where_m);
    for (uint32_t i = 0; status == STATUS_OK && i < site->routers.count; i++)
        status = router_build(routers[i], &site->walls, routers[i]->radius_m, &cost, &where_m);
    if (status == STATUS_INVALID && site->is_draft) return site_give_up_routes(site, err);
    if (status != STATUS_INVALID) return status == STATUS_OK ? status : error_no_memory(err);
    return error_near(
        err, ((InputPos){.file = site->def->file, .line = site->def->building.levels[0].line}),
        place_on_chart(site, where_m),
        "the plan is too intricate to route: near %s it passes the limit of %d links between "
        "corners, or of %.0f steps to find them; draw round things with fewer vertices, leave out "
        "thin posts, or use fewer sizes of body",
        phrase_chart_place(site, where_m).text, ROUTING_MOST_LINKS, (double)ROUTING_MOST_STEPS);
}

static Status site_build_space(Site *site, float reach_m, Error *err) {
    const WorldDef *def = site->def;
    bool ok = walls_build(&site->walls, &site->building, site_radius_class(site->widest_radius_m),
                          reach_m);
    for (uint32_t i = 0; ok && i < def->area_count; i++)
        ok = region_build(&site->areas[i], &def->areas[i].shape,
                          site->building.charts[def->areas[i].level].offset_m);
    uint32_t *router = &site->playbook.avatar_router;
    Status status =
        ok ? site_router(site, def->avatars.radius_m, router, err) : error_no_memory(err);
    if (status == STATUS_OK) site->avatar_router = site->routers.items[*router];
    for (uint32_t i = 0; status == STATUS_OK && i < def->population_count; i++)
        if (!def->populations[i].playback.tape && !def->populations[i].vehicle.kind)
            status = site_router(site, routed_radius_m(&def->populations[i]),
                                 &site->playbook.roles[i].router, err);
    return status == STATUS_OK ? site_build_routers(site, err) : status;
}

Atlas *site_create_atlas(const Site *site, const Walls *walls) {
    return atlas_create(site->routers.items, site->routers.count, site->playbook.targets.items,
                        site->playbook.targets.count, walls);
}

static Status site_build(Site *site, const WorldDef *def, Error *err) {
    Status status = site_copy_def(site, def, err);
    if (status != STATUS_OK) return status;
    site->areas = NEW(Region, def->area_count);
    site->kinds = NEW(Kind, def->population_count);
    site->playbook.roles = NEW(Role, def->population_count);
    site->params = NEW(SteeringParams, def->population_count);
    if (!site->areas || !site->kinds || !site->playbook.roles || !site->params)
        return error_no_memory(err);
    float reach_m;
    status = site_measure(site, &reach_m, err);
    if (status == STATUS_OK)
        status = building_lay_out(&site->building, &site->def->building, def->file, err);
    if (status == STATUS_OK) status = site_build_space(site, reach_m, err);
    if (status == STATUS_OK) status = site_prepare_streets(site, err);
    if (status == STATUS_OK) status = site_write_playbook(site, err);
    if (status != STATUS_OK) return status;
    site->atlas = site_create_atlas(site, &site->walls);
    status = site->atlas ? site_survey(site, err) : error_no_memory(err);
    if (status == STATUS_OK) status = site_prepare_drill(site, err);
    return status == STATUS_OK ? site_prepare_talk(site, err) : status;
}

static void site_destroy(Site *site) {
    free(site->spare_snapshot);
    air_destroy(site->air);
    free(site->ways_out.items);
    atlas_destroy(site->atlas);
    for (uint32_t i = 0; i < site->routers.count; i++) {
        router_free(site->routers.items[i]);
        free(site->routers.items[i]);
    }
    site_free_playbook(site);
    for (uint32_t i = 0; site->areas && i < site->def->area_count; i++)
        region_free(&site->areas[i]);
    free(site->warnings.items);
    free(site->routers.items);
    free(site->params);
    free(site->kinds);
    free(site->areas);
    site_free_streets(site);
    walls_free(&site->walls);
    building_free(&site->building);
    world_def_destroy(site->def);
    free(site);
}

static Status create(const WorldDef *def, bool is_draft, Site **out, Error *err) {
    Site *site = NEW(Site, 1);
    if (!site) return error_no_memory(err);
    site->references = 1;
    site->is_draft = is_draft;
    site->lacks_routes = is_draft && def->journey_count == 0;
    Status status = site_build(site, def, err);
    if (status == STATUS_OK)
        *out = site;
    else
        site_destroy(site);
    return status;
}

Status site_create(const WorldDef *def, Site **out, Error *err) {
    return create(def, false, out, err);
}

Status site_create_draft(const WorldDef *def, Site **out, Error *err) {
    return create(def, true, out, err);
}

Site *site_retain(Site *site) {
    site->references++;
    return site;
}

void site_release(Site *site) {
    if (site && --site->references == 0) site_destroy(site);
}

const WorldDef *site_def(const Site *site) { return site->def; }
uint32_t site_warning_count(const Site *site) { return site->warnings.count; }
const Error *site_warning(const Site *site, uint32_t index) { return &site->warnings.items[index]; }

Status site_warn(Site *site, Error *warning, InputPlace place, Error *err) {
    error_locate(warning, place);
    return ARRAY_PUSH(&site->warnings, *warning) ? STATUS_OK : error_no_memory(err);
}
