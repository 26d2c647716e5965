#include "world/def.h"

#include <string.h>

WorldDef world_def_default(void) {
    return (WorldDef){.seed = 1,
                      .tick_rate_hz = 20,
                      .duration_s = INFINITY,
                      .growth = NO_GROWTH,
                      .talk = {.hearing_m = 3,
                               .sight_m = 20,
                               .field_rad = 2 * PI_F / 3,
                               .utterance_s = 1.5f,
                               .patience_s = 10,
                               .person_wait_s = 30,
                               .ask_within_m = 8,
                               .rest_s = 5,
                               .chat_s = {DISTRIBUTION_UNIFORM, .mean = 10, .min = 5, .max = 15},
                               .walking_chat = 0.7f,
                               .shares_search = true},
                      .avatars = {.radius_m = 0.2f,
                                  .max_speed_mps = 3,
                                  .area = NO_AREA,
                                  .solid = true,
                                  .noticed = true,
                                  .reach_m = 1.5f,
                                  .teleport_m = 6},
                      .drill = {.rules = {true, true, true, true}, .assembly = NO_AREA}};
}

PopulationDef population_def_default(void) {
    return (PopulationDef){.area = NO_AREA,
                           .source = {.stop_s = INFINITY},
                           .journey = NO_JOURNEY,
                           .alarm_journey = NO_JOURNEY,
                           .manner = {.knows = 1,
                                      .obeys = 1,
                                      .turns_back = 0.5f,
                                      .asks = true,
                                      .follows = true,
                                      .reads_signs = true,
                                      .knows_doors = true}};
}

CohortDef cohort_def_default(void) {
    return (CohortDef){1, distribution_fixed(1.34f), distribution_fixed(0.2f)};
}

StopDef stop_def_default(void) { return (StopDef){.wander_s = distribution_fixed(INFINITY)}; }

QueueDef queue_def_default(void) {
    return (QueueDef){.spacing_m = 0.7f, .service_s = distribution_fixed(5)};
}

CueDef cue_def_default(void) { return (CueDef){.who = WHO_ANYBODY, .area = NO_AREA, .count = 1}; }

uint32_t population_def_start_count(const PopulationDef *def) {
    if (def->script.point_count > 0) return !def->script.on_cue;
    return def->at_count > 0 ? def->at_count : def->count;
}

float population_def_widest_m(const PopulationDef *def) {
    float widest_m = 0;
    for (uint32_t i = 0; i < def->cohort_count; i++)
        widest_m = maxf(widest_m, def->cohorts[i].radius_m.max);
    return widest_m;
}

float population_def_fastest_mps(const PopulationDef *def) {
    float fastest = def->source.following.top_speed_mps;
    for (uint32_t i = 0; i < def->cohort_count; i++)
        fastest = maxf(fastest, def->cohorts[i].speed_mps.max);
    for (uint32_t i = 0; i < def->speed_count; i++) fastest = maxf(fastest, def->speeds_mps[i]);
    for (uint32_t i = 1; i < def->script.point_count; i++) {
        const PathPoint *to = &def->script.path[i], *from = to - 1;
        fastest = maxf(fastest, vec2_distance(from->at_m, to->at_m) / (to->time_s - from->time_s));
    }
    return fastest;
}

Status population_def_set_model(PopulationDef *def, const SteeringModel *model, Error *err) {
    char *name = strdup(model->name);
    if (!name) return error_no_memory(err);
    free(def->model);
    def->model = name;
    def->zone_count = 0;
    for (uint32_t i = 0; i < STEERING_MAX_PARAMS; i++)
        def->params[i] = i < model->param_count ? model->params[i].preset : 0;
    return STATUS_OK;
}

static void building_def_free(BuildingDef *def) {
    for (uint32_t i = 0; def->levels && i < def->level_count; i++) {
        free(def->levels[i].name);
        shape_free(&def->levels[i].floor);
    }
    for (uint32_t i = 0; def->flights && i < def->flight_count; i++) free(def->flights[i].name);
    for (uint32_t i = 0; def->doors && i < def->door_count; i++) free(def->doors[i].name);
    free(def->levels);
    free(def->flights);
    free(def->doors);
}

static void journey_def_free(JourneyDef *def) {
    for (uint32_t i = 0; def->stops && i < def->stop_count; i++) free(def->stops[i].options);
    free(def->stops);
    free(def->name);
}

static void drill_def_free(DrillDef *def) {
    for (uint32_t i = 0; def->teams && i < def->team_count; i++) {
        free(def->teams[i].name);
        free(def->teams[i].briefing);
        free(def->teams[i].at);
    }
    for (uint32_t i = 0; def->call_points && i < def->call_point_count; i++)
        free(def->call_points[i].name);
    free(def->briefing);
    free(def->teams);
    free(def->rooms);
    free(def->call_points);
}

void world_def_destroy(WorldDef *def) {
    if (!def) return;
    for (uint32_t i = 0; def->areas && i < def->area_count; i++) {
        free(def->areas[i].name);
        shape_free(&def->areas[i].shape);
    }
    for (uint32_t i = 0; def->populations && i < def->population_count; i++) {
        PopulationDef *population = &def->populations[i];
        free(population->name);
        free(population->at);
        free(population->goals.at);
        free(population->speeds_mps);
        free(population->model);
        free(population->zones);
        free(population->cohorts);
        free(population->script.path);
        free(population->playback.hash);
        free(population->vehicle.roads);
        tape_release(population->playback.tape);
    }
    for (uint32_t i = 0; def->queues && i < def->queue_count; i++) {
        free(def->queues[i].name);
        free(def->queues[i].points);
    }
    for (uint32_t i = 0; def->journeys && i < def->journey_count; i++)
        journey_def_free(&def->journeys[i]);
    for (uint32_t i = 0; def->cues && i < def->cue_count; i++) {
        free(def->cues[i].name);
        free(def->cues[i].orders);
    }
    for (uint32_t i = 0; def->signs && i < def->sign_count; i++) free(def->signs[i].name);
    for (uint32_t i = 0; def->notes && i < def->note_count; i++) free(def->notes[i]);
    for (uint32_t i = 0; def->models && i < def->model_count; i++)
        weights_release(def->models[i].weights);
    free(def->models);
    free(def->signs);
    free(def->notes);
    free(def->queues);
    free(def->journeys);
    free(def->cues);
    free(def->areas);
    free(def->populations);
    building_def_free(&def->building);
    streets_def_free(&def->streets);
    drill_def_free(&def->drill);
    free(def->name);
    free(def->file);
    free(def);
}
