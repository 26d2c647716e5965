// A definition as bytes.
#include "world/def.h"

static void describe_flight(Archive *archive, FlightDef *flight) {
    archive_text(archive, &flight->name);
    ARCHIVE(archive, flight->line);
    ARCHIVE(archive, flight->kind);
    ARCHIVE(archive, flight->from);
    ARCHIVE(archive, flight->to);
    ARCHIVE(archive, flight->middle);
    ARCHIVE(archive, flight->width_m);
    ARCHIVE(archive, flight->forward_mps);
    ARCHIVE(archive, flight->backward_mps);
}

static void describe_building(Archive *archive, BuildingDef *def) {
    ARCHIVE_COUNT(archive, def->levels, def->level_count);
    for (uint32_t i = 0; i < def->level_count; i++) {
        archive_text(archive, &def->levels[i].name);
        ARCHIVE(archive, def->levels[i].line);
        ARCHIVE(archive, def->levels[i].elevation_m);
        shape_archive(archive, &def->levels[i].floor);
    }
    ARCHIVE_COUNT(archive, def->flights, def->flight_count);
    for (uint32_t i = 0; i < def->flight_count; i++) describe_flight(archive, &def->flights[i]);
    ARCHIVE_COUNT(archive, def->doors, def->door_count);
    for (uint32_t i = 0; i < def->door_count; i++) {
        archive_text(archive, &def->doors[i].name);
        ARCHIVE(archive, def->doors[i].line);
        ARCHIVE(archive, def->doors[i].level);
        ARCHIVE(archive, def->doors[i].across);
        ARCHIVE(archive, def->doors[i].state);
    }
}

static void describe_source(Archive *archive, SourceDef *source) {
    ARCHIVE(archive, source->rate_per_s);
    ARCHIVE(archive, source->start_s);
    ARCHIVE(archive, source->stop_s);
    ARCHIVE(archive, source->every_s);
    ARCHIVE(archive, source->for_s);
    ARCHIVE(archive, source->limit);
}

static void describe_population(Archive *archive, PopulationDef *def) {
    archive_text(archive, &def->name);
    ARCHIVE(archive, def->line);
    ARCHIVE(archive, def->level);
    ARCHIVE_ARRAY(archive, def->at, def->at_count);
    ARCHIVE(archive, def->count);
    ARCHIVE(archive, def->area);
    describe_source(archive, &def->source);
    ARCHIVE_ARRAY(archive, def->cohorts, def->cohort_count);
    ARCHIVE(archive, def->group_shares);
    ARCHIVE_ARRAY(archive, def->speeds_mps, def->speed_count);
    archive_text(archive, &def->model);
    ARCHIVE(archive, def->params);
    const SteeringModel *model = def->model ? steering_model_find(def->model) : NULL;
    if (model && model->has_zones) ARCHIVE_ARRAY(archive, def->zones, def->zone_count);
    ARCHIVE(archive, def->journey);
    ARCHIVE(archive, def->alarm_journey);
    ARCHIVE(archive, def->reaction_s);
    archive_bool(archive, &def->hold_line);
    ARCHIVE(archive, def->manner);
    ARCHIVE_ARRAY(archive, def->script.path, def->script.point_count);
    ARCHIVE(archive, def->script.then);
    archive_bool(archive, &def->script.on_cue);
    archive_bool(archive, &def->script.relative);
    archive_bool(archive, &def->script.ignores_others);
    archive_text(archive, &def->playback.hash);
    ARCHIVE(archive, def->playback.start_s);
    archive_bool(archive, &def->playback.loops);
}

static void describe_queue(Archive *archive, QueueDef *def) {
    archive_text(archive, &def->name);
    ARCHIVE(archive, def->line);
    ARCHIVE(archive, def->level);
    ARCHIVE_ARRAY(archive, def->points, def->point_count);
    ARCHIVE(archive, def->spacing_m);
    ARCHIVE(archive, def->service_s);
}

static void describe_journey(Archive *archive, JourneyDef *def) {
    archive_text(archive, &def->name);
    ARCHIVE(archive, def->line);
    archive_bool(archive, &def->loop);
    ARCHIVE_COUNT(archive, def->stops, def->stop_count);
    for (uint32_t i = 0; i < def->stop_count; i++) {
        StopDef *stop = &def->stops[i];
        ARCHIVE(archive, stop->kind);
        ARCHIVE(archive, stop->choice);
        ARCHIVE_ARRAY(archive, stop->options, stop->option_count);
        ARCHIVE(archive, stop->wait_s);
        ARCHIVE(archive, stop->wander_s);
    }
}

static void describe_order(Archive *archive, Command *order) {
    ARCHIVE(archive, order->kind);
    ARCHIVE(archive, order->agent);
    ARCHIVE(archive, order->point);
    archive_bool(archive, &order->has_surface);
    ARCHIVE(archive, order->surface);
    ARCHIVE(archive, order->population);
    ARCHIVE(archive, order->subject);
    ARCHIVE(archive, order->value);
    ARCHIVE(archive, order->amount);
    ARCHIVE(archive, order->content);
}

static void describe_cue(Archive *archive, CueDef *def) {
    archive_text(archive, &def->name);
    ARCHIVE(archive, def->line);
    ARCHIVE(archive, def->trigger);
    ARCHIVE(archive, def->time_s);
    ARCHIVE(archive, def->every_s);
    ARCHIVE(archive, def->who);
    ARCHIVE(archive, def->area);
    ARCHIVE(archive, def->count);
    ARCHIVE(archive, def->population);
    ARCHIVE(archive, def->distance_m);
    archive_bool(archive, &def->repeats);
    ARCHIVE(archive, def->delay_s);
    ARCHIVE_COUNT(archive, def->orders, def->order_count);
    for (uint32_t i = 0; i < def->order_count; i++) describe_order(archive, &def->orders[i]);
}

static void describe_talk(Archive *archive, WorldDef *def) {
    ARCHIVE(archive, def->talk);
    ARCHIVE_COUNT(archive, def->signs, def->sign_count);
    for (uint32_t i = 0; i < def->sign_count; i++) {
        SignDef *sign = &def->signs[i];
        archive_text(archive, &sign->name);
        ARCHIVE(archive, sign->line);
        ARCHIVE(archive, sign->level);
        ARCHIVE(archive, sign->at_m);
        ARCHIVE(archive, sign->facing);
        ARCHIVE(archive, sign->says);
    }
    ARCHIVE_COUNT(archive, def->notes, def->note_count);
    for (uint32_t i = 0; i < def->note_count; i++) archive_text(archive, &def->notes[i]);
}

static void describe_team(Archive *archive, TeamDef *def) {
    archive_text(archive, &def->name);
    archive_text(archive, &def->briefing);
    ARCHIVE(archive, def->line);
    ARCHIVE(archive, def->size);
    ARCHIVE(archive, def->rules);
    ARCHIVE(archive, def->area);
    ARCHIVE(archive, def->level);
    ARCHIVE_ARRAY(archive, def->at, def->at_count);
}

static void describe_drill(Archive *archive, DrillDef *def) {
    archive_bool(archive, &def->is_given);
    archive_text(archive, &def->briefing);
    ARCHIVE(archive, def->rules);
    ARCHIVE_COUNT(archive, def->teams, def->team_count);
    for (uint32_t i = 0; i < def->team_count; i++) describe_team(archive, &def->teams[i]);
    ARCHIVE_ARRAY(archive, def->rooms, def->room_count);
    ARCHIVE(archive, def->assembly);
    ARCHIVE_COUNT(archive, def->call_points, def->call_point_count);
    for (uint32_t i = 0; i < def->call_point_count; i++) {
        archive_text(archive, &def->call_points[i].name);
        ARCHIVE(archive, def->call_points[i].level);
        ARCHIVE(archive, def->call_points[i].at_m);
    }
}

static void describe_models(Archive *archive, WorldDef *def) {
    ARCHIVE_COUNT(archive, def->models, def->model_count);
    for (uint32_t i = 0; i < def->model_count; i++) {
        ARCHIVE(archive, def->models[i].population);
        ARCHIVE(archive, def->models[i].kind);
        ARCHIVE(archive, def->models[i].name);
        ARCHIVE(archive, def->models[i].version);
        ARCHIVE(archive, def->models[i].hash);
    }
}

static void describe_errands(Archive *archive, PopulationDef *def) {
    ARCHIVE(archive, def->jitter_m);
    ARCHIVE(archive, def->goals.kind);
    ARCHIVE_ARRAY(archive, def->goals.at, def->goals.at_count);
    ARCHIVE(archive, def->goals.scale);
    ARCHIVE(archive, def->goals.shift_m);
    ARCHIVE(archive, def->goals.within_m);
    archive_bool(archive, &def->goals.stays);
}

static void describe_inflows(Archive *archive, WorldDef *def) {
    for (uint32_t i = 0; !archive->failed && i < def->population_count; i++)
        if (world_def_find_model(def, i, "gan"))
            ARCHIVE(archive, def->populations[i].source.following);
}

static void describe_streets(Archive *archive, WorldDef *def) {
    bool is_used = def->streets.lanes.count > 0 || def->thins_routes;
    if (archive->mode == ARCHIVE_READ ? archive->in_size == 0 : !is_used) return;
    streets_def_archive(archive, &def->streets);
    for (uint32_t i = 0; i < def->population_count; i++)
        vehicle_def_archive(archive, &def->populations[i].vehicle);
}

// A definition that uses none of this has no bytes for it, so it has to come last.
static void describe_trailer(Archive *archive, WorldDef *def) {
    if (archive->mode == ARCHIVE_READ) def->growth = NO_GROWTH;
    bool is_used = def->model_count > 0 || def->growth.room_for != 1 || def->growth.stretch != 1 ||
                   def->streets.lanes.count > 0 || def->thins_routes;
    for (uint32_t i = 0; i < def->population_count; i++)
        is_used |= def->populations[i].jitter_m > 0 || def->populations[i].goals.kind != GOALS_NONE;
    if (archive->mode == ARCHIVE_READ ? archive->in_size == 0 : !is_used) return;
    describe_models(archive, def);
    ARCHIVE(archive, def->growth);
    for (uint32_t i = 0; i < def->population_count; i++)
        describe_errands(archive, &def->populations[i]);
    describe_inflows(archive, def);
    describe_streets(archive, def);
    if (archive->mode == ARCHIVE_READ ? archive->in_size > 0 : def->thins_routes)
        archive_bool(archive, &def->thins_routes);
}

static void describe_def(Archive *archive, void *subject) {
    WorldDef *def = subject;
    archive_text(archive, &def->name);
    archive_text(archive, &def->file);
    ARCHIVE(archive, def->seed);
    ARCHIVE(archive, def->tick_rate_hz);
    ARCHIVE(archive, def->duration_s);
    ARCHIVE(archive, def->origin_x_m);
    ARCHIVE(archive, def->origin_y_m);
    describe_building(archive, &def->building);
    ARCHIVE_COUNT(archive, def->areas, def->area_count);
    for (uint32_t i = 0; i < def->area_count; i++) {
        archive_text(archive, &def->areas[i].name);
        ARCHIVE(archive, def->areas[i].level);
        shape_archive(archive, &def->areas[i].shape);
        ARCHIVE(archive, def->areas[i].line);
        archive_bool(archive, &def->areas[i].is_outdoors);
    }
    ARCHIVE_COUNT(archive, def->populations, def->population_count);
    for (uint32_t i = 0; i < def->population_count; i++)
        describe_population(archive, &def->populations[i]);
    ARCHIVE_COUNT(archive, def->queues, def->queue_count);
    for (uint32_t i = 0; i < def->queue_count; i++) describe_queue(archive, &def->queues[i]);
    ARCHIVE_COUNT(archive, def->journeys, def->journey_count);
    for (uint32_t i = 0; i < def->journey_count; i++) describe_journey(archive, &def->journeys[i]);
    ARCHIVE_COUNT(archive, def->cues, def->cue_count);
    for (uint32_t i = 0; i < def->cue_count; i++) describe_cue(archive, &def->cues[i]);
    describe_talk(archive, def);
    ARCHIVE(archive, def->avatars);
    describe_drill(archive, &def->drill);
    describe_trailer(archive, def);
}

uint64_t world_def_hash(const WorldDef *def) { return archive_hash(describe_def, def); }

Status world_def_save(const WorldDef *def, Bytes *out, Error *err) {
    return archive_save(describe_def, def, ENGINE_VERSION, out) ? STATUS_OK : error_no_memory(err);
}

Status world_def_load(const uint8_t *data, size_t size, WorldDef **out, Error *err) {
    WorldDef *def = NEW(WorldDef, 1);
    if (!def) return error_no_memory(err);
    if (!archive_load(describe_def, def, ENGINE_VERSION, data, size)) {
        world_def_destroy(def);
        return error_set(err, STATUS_INVALID, "the world's definition is damaged");
    }
    *out = def;
    return STATUS_OK;
}
