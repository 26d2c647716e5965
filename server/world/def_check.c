#include "world/def_check.h"

#include <string.h>

#include "space/bounds.h"
#include "traffic/def_check.h"
#include "traffic/network.h"
#include "world/model_kinds.h"

static const double LONGEST_S = 1e13, FASTEST_MPS = 200, LEAST_RADIUS_M = 0.005, MOST_RADIUS_M = 10;

// Whether `holds(def, item)` for each of an array.
#define ALL(holds, items, count)                                           \
    __extension__({                                                        \
        uint32_t passed = 0;                                               \
        while (passed < (count) && holds(def, &(items)[passed])) passed++; \
        passed == (count);                                                 \
    })

// NO_AREA, NO_JOURNEY and their like are all the same number.
static bool is_index_or_none(uint32_t index, uint32_t count) {
    return index < count || index == UINT32_MAX;
}

static bool is_level(const WorldDef *def, uint32_t level) {
    return level < def->building.level_count;
}

static bool is_time(double time_s) { return is_within(time_s, 0, LONGEST_S); }
static bool is_time_or_never(double time_s) { return is_time(time_s) || time_s == INFINITY; }
static bool is_share(float share) { return is_within(share, 0, 1e30); }

static bool is_chance(float chance) { return is_within(chance, 0, 1); }

static bool varies_within(Distribution it, double least, double most) {
    return it.kind <= DISTRIBUTION_LOGNORMAL && is_within(it.min, least, it.max) &&
           it.max <= most && is_within(it.mean, 0, most) && is_within(it.sd, 0, most);
}

static bool is_lasting(Distribution it) {
    return varies_within(it, 0, LONGEST_S) || (it.min == INFINITY && it.max == INFINITY);
}

// The building

static bool level_is_sound(const WorldDef *def, const LevelDef *it) {
    (void)def;
    return it->name && is_within(it->elevation_m, -1e5, 1e5) && shape_is_sound(&it->floor);
}

static bool flight_is_sound(const WorldDef *def, const FlightDef *it) {
    return it->name && is_within(it->kind, FLIGHT_STAIRS, FLIGHT_ESCALATOR) &&
           is_level(def, it->from) && is_level(def, it->to) && segment_is_sound(it->middle) &&
           is_within(it->width_m, 0.1, 1000) && is_within(it->forward_mps, 0, FASTEST_MPS) &&
           is_within(it->backward_mps, 0, FASTEST_MPS);
}

static bool door_is_sound(const WorldDef *def, const DoorDef *it) {
    return it->name && is_level(def, it->level) && segment_is_sound(it->across) &&
           is_within(it->state, DOOR_OPEN, DOOR_SHUT);
}

static bool area_is_sound(const WorldDef *def, const AreaDef *it) {
    return is_level(def, it->level) && shape_is_sound(&it->shape);
}

// Journeys

static bool queue_is_sound(const WorldDef *def, const QueueDef *it) {
    return it->name && is_level(def, it->level) && line_is_sound(it->points, it->point_count) &&
           is_within(it->spacing_m, 0.01, 100) && is_lasting(it->service_s);
}

static bool stop_is_sound(const WorldDef *def, const StopDef *it) {
    uint32_t targets = it->kind == STOP_QUEUE ? def->queue_count : def->area_count;
    for (uint32_t i = 0; i < it->option_count; i++)
        if (it->options[i].target >= targets || !is_share(it->options[i].share)) return false;
    return it->kind <= STOP_QUEUE && it->choice <= CHOICE_RANDOM &&
           is_within(it->option_count, 1, STOP_MAX_OPTIONS) && is_lasting(it->wait_s) &&
           is_lasting(it->wander_s);
}

static bool journey_is_sound(const WorldDef *def, const JourneyDef *it) {
    return it->stop_count > 0 && ALL(stop_is_sound, it->stops, it->stop_count);
}

// Populations

static bool cohort_is_sound(const WorldDef *def, const CohortDef *it) {
    (void)def;
    return is_share(it->share) && varies_within(it->speed_mps, 0, FASTEST_MPS) &&
           varies_within(it->radius_m, LEAST_RADIUS_M, MOST_RADIUS_M);
}

static bool bodies_are_sound(const WorldDef *def, const PopulationDef *it) {
    for (uint32_t i = 0; i < GROUP_MAX_SIZE; i++)
        if (!is_share(it->group_shares[i])) return false;
    for (uint32_t i = 0; i < it->speed_count; i++)
        if (!is_within(it->speeds_mps[i], 0, FASTEST_MPS)) return false;
    return it->cohort_count > 0 && ALL(cohort_is_sound, it->cohorts, it->cohort_count) &&
           (it->speed_count == 0 || it->speed_count == it->at_count);
}

static bool params_are_sound(const SteeringModel *model, const float *values) {
    for (uint32_t i = 0; i < model->param_count; i++)
        if (!is_within(values[i], model->params[i].min, model->params[i].max)) return false;
    return true;
}

static bool steering_is_sound(const WorldDef *def, const PopulationDef *it) {
    const SteeringModel *model = it->model ? steering_model_find(it->model) : NULL;
    if (!model || !params_are_sound(model, it->params)) return false;
    for (uint32_t i = 0; i < it->zone_count; i++)
        if (it->zones[i].area >= def->area_count || !params_are_sound(model, it->zones[i].values))
            return false;
    if (it->vehicle.kind) return strcmp(model->name, "heter") == 0;
    return !model->decides ||
           world_def_find_model(def, (uint32_t)(it - def->populations), model->name);
}

static bool following_is_sound(const FollowingDef *it) {
    return is_within(it->look_ahead_s, 0.01, 1000) && is_within(it->interval_s, 1e-3, 1000) &&
           is_within(it->top_speed_mps, 0.01, FASTEST_MPS) &&
           point_is_within(it->origin_m, BOUND_OF_FLOOR_M) &&
           is_within(vec2_length(it->ahead), 0.9, 1.1);
}

static bool source_is_sound(const SourceDef *it) {
    return is_within(it->rate_per_s, 0, 1e12) && is_time_or_never(it->start_s) &&
           is_time_or_never(it->stop_s) && is_time(it->every_s) && is_time(it->for_s) &&
           (source_is_generated(it) ? following_is_sound(&it->following)
                                    : it->following.top_speed_mps == 0);
}

static bool script_is_sound(const PopulationDef *population) {
    const ScriptDef *it = &population->script;
    for (uint32_t i = 0; i < it->point_count; i++) {
        const PathPoint *point = &it->path[i];
        if (!is_time(point->time_s) || !point_is_within(point->at_m, BOUND_OF_FLOOR_M) ||
            (i > 0 && point->time_s <= point[-1].time_s))
            return false;
    }
    return it->then <= SCRIPT_THEN_JOURNEY &&
           (it->then != SCRIPT_THEN_JOURNEY || population->journey != NO_JOURNEY) &&
           (it->then != SCRIPT_THEN_REPEAT || it->point_count > 1);
}

static bool goals_are_sound(const WorldDef *def, const PopulationDef *population) {
    const GoalsDef *it = &population->goals;
    if (it->kind == GOALS_NONE) return true;
    return it->kind <= GOALS_IN_AREA && population->journey != NO_JOURNEY &&
           def->journeys[population->journey].stops[0].kind == STOP_VISIT &&
           population->source.rate_per_s == 0 && population->script.point_count == 0 &&
           (it->kind == GOALS_IN_AREA || population->count == 0) &&
           (it->kind != GOALS_LISTED || it->at_count == population->at_count) &&
           points_are_within(it->at, it->at_count, BOUND_OF_FLOOR_M) &&
           point_is_within(it->scale, 1e4) && point_is_within(it->shift_m, BOUND_OF_PLACE_M) &&
           is_within(it->within_m, 0.01, 1e4);
}

// Each way of coming into the world excludes some others, and two need an area.
static bool arrival_is_sound(const WorldDef *def, const PopulationDef *it) {
    bool is_generated = source_is_generated(&it->source);
    bool is_drawn = it->count > 0 || (it->source.rate_per_s > 0 && !is_generated);
    int ways = (it->script.point_count > 0) + (it->playback.hash != NULL) + is_generated +
               (it->vehicle.kind || is_drawn || it->at_count > 0);
    if (ways > 1 || !is_index_or_none(it->area, def->area_count)) return false;
    if (it->vehicle.kind)
        return it->at_count == 0 && vehicle_def_is_sound(&def->streets, &it->vehicle);
    return (!is_drawn || it->area != NO_AREA) &&
           points_are_within(it->at, it->at_count, BOUND_OF_FLOOR_M) &&
           is_within(it->jitter_m, 0, 1000) && is_time(it->playback.start_s);
}

static bool manner_is_sound(const MannerDef *it) {
    return is_chance(it->chat) && is_chance(it->knows) && is_chance(it->obeys) &&
           is_chance(it->stays) && is_chance(it->turns_back);
}

static bool population_is_sound(const WorldDef *def, const PopulationDef *it) {
    return it->name && is_level(def, it->level) &&
           is_index_or_none(it->journey, def->journey_count) &&
           is_index_or_none(it->alarm_journey, def->journey_count) && is_lasting(it->reaction_s) &&
           manner_is_sound(&it->manner) && bodies_are_sound(def, it) &&
           steering_is_sound(def, it) && source_is_sound(&it->source) && script_is_sound(it) &&
           goals_are_sound(def, it) && arrival_is_sound(def, it) &&
           population_def_fastest_mps(it) <= FASTEST_MPS;
}

static bool fleets_fit(const WorldDef *def) {
    uint32_t fleets = 0;
    for (uint32_t i = 0; i < def->population_count; i++)
        fleets += def->populations[i].vehicle.kind != VEHICLE_NONE;
    return fleets <= NETWORK_MAX_FLEETS;
}

#define HAS_END(text) (memchr(text, '\0', sizeof(text)) != NULL)

static bool model_use_is_sound(const WorldDef *def, const ModelUse *it) {
    return it->population < def->population_count && HAS_END(it->kind) && HAS_END(it->name) &&
           HAS_END(it->hash) && model_kind_find(it->kind);
}

// What is said, and what is ordered

static bool place_is_sound(const WorldDef *def, PlanPoint it) {
    uint32_t surfaces = def->building.level_count + def->building.flight_count;
    return it.surface == NO_SURFACE ||
           (it.surface < surfaces && point_is_within(it.at_m, BOUND_OF_FLOOR_M));
}

static bool content_is_sound(const WorldDef *def, const Content *it) {
    return is_index_or_none(it->area, def->area_count) &&
           is_index_or_none(it->door, def->building.door_count) &&
           is_index_or_none(it->locked_door, def->building.door_count) &&
           is_index_or_none(it->flight, def->building.flight_count) &&
           place_is_sound(def, it->near) && place_is_sound(def, it->final) &&
           (it->note == 0 || (it->note ^ NOTE_OF_DEFINITION) < def->note_count);
}

static bool sign_is_sound(const WorldDef *def, const SignDef *it) {
    return it->name && is_level(def, it->level) && point_is_within(it->at_m, BOUND_OF_PLACE_M) &&
           point_is_within(it->facing, 2) && content_is_sound(def, &it->says);
}

// As it is given, an order is checked like one from outside. This is what a site reads before.
static bool order_is_sound(const WorldDef *def, const Command *it) {
    if (!command_is_order(it->kind) || it->kind >= COMMAND_DRIVE ||
        !point_is_within(it->point, BOUND_OF_FLOOR_M) || !is_within(it->amount, -1e9, 1e9))
        return false;
    bool has_population = it->population < def->population_count;
    bool has_addressee = has_population || it->population == EVERY_POPULATION;
    switch (it->kind) {
        case COMMAND_DOOR: return it->subject < def->building.door_count;
        case COMMAND_START:
        case COMMAND_STOP: return has_population;
        case COMMAND_ADD: return has_population && is_index_or_none(it->subject, def->area_count);
        case COMMAND_SEND_TO: return has_addressee && it->subject < def->area_count;
        case COMMAND_SEND_ON: return has_addressee && it->subject < def->journey_count;
        case COMMAND_SPEED: return is_within(it->amount, 0, FASTEST_MPS);
        case COMMAND_CUE: return it->subject < def->cue_count;
        case COMMAND_ANNOUNCE:
        case COMMAND_PROMPT: return content_is_sound(def, &it->content);
        default: return true;
    }
}

static bool cue_is_sound(const WorldDef *def, const CueDef *it) {
    return it->trigger <= TRIGGER_JOINS && is_time(it->time_s) && is_time(it->every_s) &&
           is_time(it->delay_s) && is_within(it->distance_m, 0, 1e4) &&
           (it->who < def->population_count || it->who >= WHO_AVATARS) &&
           (it->trigger != TRIGGER_ENTERS || it->area < def->area_count) &&
           (it->trigger != TRIGGER_NEAR || it->population < def->population_count) &&
           ALL(order_is_sound, it->orders, it->order_count);
}

static bool talk_is_sound(const WorldDef *def) {
    const TalkDef *it = &def->talk;
    for (uint32_t i = 0; i < def->note_count; i++)
        if (!def->notes[i]) return false;
    const float measures[] = {it->hearing_m,  it->sight_m,       it->utterance_s,
                              it->patience_s, it->person_wait_s, it->ask_within_m};
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        if (!is_within(measures[i], 0.01, 1e4)) return false;
    return is_within(it->field_rad, 0.1, 7) && is_within(it->rest_s, 0, 1e5) &&
           varies_within(it->chat_s, 0, 1e5) && is_chance(it->walking_chat);
}

// Avatars

static bool avatars_are_sound(const WorldDef *def, const AvatarDef *it) {
    return is_within(it->radius_m, LEAST_RADIUS_M, MOST_RADIUS_M) &&
           is_within(it->max_speed_mps, 0.01, FASTEST_MPS) && is_level(def, it->level) &&
           is_index_or_none(it->area, def->area_count) && is_within(it->reach_m, 0, 1000) &&
           is_within(it->teleport_m, 0, 1000);
}

static bool team_is_sound(const WorldDef *def, const TeamDef *it) {
    return it->name && is_index_or_none(it->area, def->area_count) && is_level(def, it->level) &&
           points_are_within(it->at, it->at_count, BOUND_OF_FLOOR_M);
}

static bool is_named_area(const WorldDef *def, const uint32_t *area) {
    return *area < def->area_count && def->areas[*area].name;
}

static bool call_point_is_sound(const WorldDef *def, const CallPointDef *it) {
    return it->name && is_level(def, it->level) && point_is_within(it->at_m, BOUND_OF_PLACE_M);
}

static bool drill_is_sound(const WorldDef *def, const DrillDef *it) {
    return ALL(team_is_sound, it->teams, it->team_count) &&
           ALL(is_named_area, it->rooms, it->room_count) &&
           (it->assembly == NO_AREA || is_named_area(def, &it->assembly)) &&
           ALL(call_point_is_sound, it->call_points, it->call_point_count);
}

// Each part may rely on those above it.
const char *world_def_find_flaw(const WorldDef *def) {
    const BuildingDef *building = &def->building;
    if (!def->name) return "its name";
    if (!is_within(def->tick_rate_hz, 1, 1000) || !is_time_or_never(def->duration_s))
        return "its clock";
    if (!is_within(fabs(def->origin_x_m) + fabs(def->origin_y_m), 0, BOUND_OF_PLACE_M))
        return "its origin";
    if (!is_within(def->growth.room_for, 1, 1e30) || !is_within(def->growth.stretch, 1e-6, 1e6))
        return "its growth";
    if (building->level_count == 0 || !ALL(level_is_sound, building->levels, building->level_count))
        return "a level";
    if (!ALL(flight_is_sound, building->flights, building->flight_count)) return "a flight";
    if (!ALL(door_is_sound, building->doors, building->door_count)) return "a door";
    if (!streets_def_is_sound(&def->streets) || !fleets_fit(def)) return "a street";
    if (!ALL(area_is_sound, def->areas, def->area_count)) return "an area";
    if (!ALL(queue_is_sound, def->queues, def->queue_count)) return "a queue";
    if (!ALL(journey_is_sound, def->journeys, def->journey_count)) return "a journey";
    if (!ALL(model_use_is_sound, def->models, def->model_count)) return "a trained model";
    if (!ALL(population_is_sound, def->populations, def->population_count)) return "a population";
    if (!talk_is_sound(def)) return "its talk";
    if (!ALL(sign_is_sound, def->signs, def->sign_count)) return "a sign";
    if (!ALL(cue_is_sound, def->cues, def->cue_count)) return "a cue";
    if (!avatars_are_sound(def, &def->avatars)) return "its avatar";
    return drill_is_sound(def, &def->drill) ? NULL : "its drill";
}
