#include "host/view/scene.h"

#include "host/packet.h"
#include "host/talk/message_view.h"
#include "host/view/scene_parts.h"
#include "world/signals.h"

static bool add_levels(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->levels = NEW(Throng__V1__Level *, def->building.level_count))) return false;
    for (uint32_t i = 0; i < def->building.level_count; i++) {
        const LevelDef *from = &def->building.levels[i];
        Throng__V1__Level *level = APPEND(scene, levels, level);
        if (!level || !copy_text(from->name, &level->name) ||
            !copy_shape(def, &from->floor, &level->walkable))
            return false;
        level->elevation_m = as_written(from->elevation_m);
    }
    return true;
}

static bool add_flights(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->flights = NEW(Throng__V1__Flight *, def->building.flight_count))) return false;
    for (uint32_t i = 0; i < def->building.flight_count; i++) {
        const FlightDef *from = &def->building.flights[i];
        Throng__V1__Flight *flight = APPEND(scene, flights, flight);
        if (!flight || !copy_text(from->name, &flight->name) ||
            !copy_place(def, from->middle.a, &flight->start_m) ||
            !copy_place(def, from->middle.b, &flight->end_m))
            return false;
        flight->kind = (Throng__V1__FlightKind)from->kind;
        flight->from_level = from->from;
        flight->to_level = from->to;
        flight->width_m = as_written(from->width_m);
        flight->forward_mps = as_written(from->forward_mps);
        flight->backward_mps = as_written(from->backward_mps);
    }
    return true;
}

static bool add_doors(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->doors = NEW(Throng__V1__Door *, def->building.door_count))) return false;
    for (uint32_t i = 0; i < def->building.door_count; i++) {
        const DoorDef *from = &def->building.doors[i];
        Throng__V1__Door *door = APPEND(scene, doors, door);
        if (!door || !copy_text(from->name, &door->name) ||
            !copy_place(def, from->across.a, &door->start_m) ||
            !copy_place(def, from->across.b, &door->end_m))
            return false;
        door->level = from->level;
        door->state = (Throng__V1__DoorState)from->state;
    }
    return true;
}

static bool add_areas(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->areas = NEW(Throng__V1__Area *, def->area_count))) return false;
    for (uint32_t i = 0; i < def->area_count; i++) {
        Throng__V1__Area *area = APPEND(scene, areas, area);
        if (!area || !copy_text(def->areas[i].name, &area->name) ||
            !copy_shape(def, &def->areas[i].shape, &area->shape))
            return false;
        area->level = def->areas[i].level;
        area->outdoors = def->areas[i].is_outdoors;
    }
    return true;
}

static bool add_queues(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->queues = NEW(Throng__V1__Queue *, def->queue_count))) return false;
    for (uint32_t i = 0; i < def->queue_count; i++) {
        const QueueDef *from = &def->queues[i];
        Throng__V1__Queue *queue = APPEND(scene, queues, queue);
        if (!queue || !copy_text(from->name, &queue->name) ||
            !copy_points(def, from->points, from->point_count, &queue->xy_m, &queue->n_xy_m))
            return false;
        queue->level = from->level;
        queue->spacing_m = as_written(from->spacing_m);
    }
    return true;
}

static bool add_journeys(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->journeys = NEW(Throng__V1__Journey *, def->journey_count))) return false;
    for (uint32_t i = 0; i < def->journey_count; i++) {
        if (!def->journeys[i].name) continue;
        Throng__V1__Journey *journey = APPEND(scene, journeys, journey);
        if (!journey || !copy_text(def->journeys[i].name, &journey->name)) return false;
    }
    return true;
}

static bool add_cues(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->cues = NEW(Throng__V1__Cue *, def->cue_count))) return false;
    for (uint32_t i = 0; i < def->cue_count; i++) {
        Throng__V1__Cue *cue = APPEND(scene, cues, cue);
        if (!cue || !copy_text(def->cues[i].name, &cue->name)) return false;
        cue->line = (uint32_t)def->cues[i].line;
    }
    return true;
}

static bool add_playback(const WorldDef *def, uint32_t population, Throng__V1__Playback **out) {
    const PlaybackDef *from = &def->populations[population].playback;
    TapeIds ids = world_def_tape_ids(def, population);
    Throng__V1__Playback *playback = *out = message_create(&throng__v1__playback__descriptor);
    if (!playback || !(playback->tracks = NEW(char *, ids.count))) return false;
    playback->first_id = ids.first;
    playback->first_repeat_id = from->loops ? ids.first_repeat : 0;
    playback->repeat_step = from->loops ? ids.repeat_step : 0;
    for (uint32_t i = 0; i < ids.count; i++)
        if (!copy_text(tape_name(from->tape, i), &playback->tracks[playback->n_tracks++]))
            return false;
    return true;
}

static bool add_population(const WorldDef *def, uint32_t index, Throng__V1__Scene *scene) {
    const PopulationDef *from = &def->populations[index];
    Throng__V1__Population *population = APPEND(scene, populations, population);
    if (!population) return false;
    population->has_source = from->source.rate_per_s > 0;
    population->has_script = from->script.point_count > 0;
    population->awaits_start =
        population->has_source ? isinf(from->source.start_s) != 0 : from->script.on_cue;
    population->signal_channels = world_def_signal_channels(def, index);
    population->heeds_alarm = from->alarm_journey != NO_JOURNEY;
    return copy_text(from->name, &population->name) &&
           (from->playback.tape ? add_playback(def, index, &population->playback)
                                : copy_text(from->model, &population->model));
}

static bool add_populations(const WorldDef *def, Throng__V1__Scene *scene) {
    scene->populations = NEW(Throng__V1__Population *, def->population_count + 1);
    if (!scene->populations) return false;
    for (uint32_t i = 0; i < def->population_count; i++)
        if (!add_population(def, i, scene)) return false;
    Throng__V1__Population *avatars = APPEND(scene, populations, population);
    if (avatars) avatars->avatars = true;
    return avatars && copy_text("avatars", &avatars->name);
}

// The scene must have all that the content can name.
static bool copy_content(const Throng__V1__Scene *scene, const Content *content,
                         Throng__V1__Content **out) {
    ContentView view;
    Bytes packed = {0};
    content_view(scene, content, &view);
    if (message_append(&view.content.base, &packed))
        *out = throng__v1__content__unpack(NULL, packed.count, packed.items);
    free(packed.items);
    return *out != NULL;
}

static bool add_signs(const WorldDef *def, Throng__V1__Scene *scene) {
    if (!(scene->signs = NEW(Throng__V1__Sign *, def->sign_count))) return false;
    for (uint32_t i = 0; i < def->sign_count; i++) {
        const SignDef *from = &def->signs[i];
        Throng__V1__Sign *sign = APPEND(scene, signs, sign);
        bool has_facing = from->facing.x != 0 || from->facing.y != 0;
        if (!sign || !copy_text(from->name, &sign->name) ||
            !copy_place(def, from->at_m, &sign->at_m) ||
            (has_facing && !copy_vector(from->facing.x, from->facing.y, &sign->facing)) ||
            !copy_content(scene, &from->says, &sign->says))
            return false;
        sign->level = from->level;
    }
    return true;
}

static bool add_talk(const TalkDef *from, Throng__V1__Scene *scene) {
    Throng__V1__Talk *talk = scene->talk = message_create(&throng__v1__talk__descriptor);
    if (!talk) return false;
    talk->hearing_m = as_written(from->hearing_m);
    talk->sight_m = as_written(from->sight_m);
    talk->field_rad = from->field_rad;
    talk->utterance_s = as_written(from->utterance_s);
    talk->patience_s = as_written(from->patience_s);
    talk->person_wait_s = as_written(from->person_wait_s);
    return true;
}

static bool fill_scene(const WorldDef *def, Throng__V1__Scene *scene) {
    scene->tick_rate_hz = def->tick_rate_hz;
    scene->duration_s = isfinite(def->duration_s) ? def->duration_s : 0;
    scene->avatar_radius_m = def->avatars.radius_m;
    scene->avatar_max_speed_mps = def->avatars.max_speed_mps;
    scene->avatar_level = def->avatars.level;
    return copy_vector(def->origin_x_m, def->origin_y_m, &scene->origin_m) &&
           copy_text(def->name, &scene->name) && add_levels(def, scene) &&
           add_flights(def, scene) && add_doors(def, scene) && add_areas(def, scene) &&
           add_queues(def, scene) && add_journeys(def, scene) && add_cues(def, scene) &&
           add_populations(def, scene) && add_signs(def, scene) && add_talk(&def->talk, scene) &&
           scene_add_streets(def, scene) && scene_add_drill(def, scene);
}

Status scene_create(const WorldDef *def, Throng__V1__Scene **out, Error *err) {
    Throng__V1__Scene *scene = message_create(&throng__v1__scene__descriptor);
    if (!scene || !fill_scene(def, scene)) {
        scene_destroy(scene);
        return error_no_memory(err);
    }
    *out = scene;
    return STATUS_OK;
}

void scene_destroy(Throng__V1__Scene *scene) {
    if (scene) throng__v1__scene__free_unpacked(scene, NULL);
}

Status scene_create_decorated(const WorldDef *def, const Decor *decor, Throng__V1__Scene **out,
                              Error *err) {
    Throng__V1__Scene *scene = NULL;
    Status status = scene_create(def, &scene, err);
    if (status == STATUS_OK) status = scene_decorate(scene, def, decor, err);
    if (status == STATUS_OK)
        *out = scene;
    else
        scene_destroy(scene);
    return status;
}

Status scene_pack(const WorldDef *def, const Decor *decor, Bytes *out, Error *err) {
    Throng__V1__Scene *scene = NULL;
    Status status = scene_create_decorated(def, decor, &scene, err);
    if (status == STATUS_OK && !message_append(&scene->base, out)) status = error_no_memory(err);
    scene_destroy(scene);
    return status;
}

static const Throng__V1__Flight *flight_of(const Throng__V1__Scene *scene, uint32_t surface) {
    size_t index = surface - scene->n_levels;
    return surface >= scene->n_levels && index < scene->n_flights ? scene->flights[index] : NULL;
}

char *scene_surface_name(const Throng__V1__Scene *scene, uint32_t surface) {
    if (surface < scene->n_levels) return scene->levels[surface]->name;
    return flight_of(scene, surface) ? flight_of(scene, surface)->name : "";
}

static double elevation_m(const Throng__V1__Scene *scene, uint32_t level) {
    return level < scene->n_levels ? scene->levels[level]->elevation_m : 0;
}

double scene_height_m(const Throng__V1__Scene *scene, uint32_t surface, double x_m, double y_m) {
    const Throng__V1__Flight *flight = flight_of(scene, surface);
    if (!flight || !flight->start_m || !flight->end_m) return elevation_m(scene, surface);
    const Throng__V1__Vector *start = flight->start_m, *end = flight->end_m;
    double span_x = end->x - start->x, span_y = end->y - start->y;
    double share = ((x_m - start->x) * span_x + (y_m - start->y) * span_y) /
                   (span_x * span_x + span_y * span_y);
    double from_m = elevation_m(scene, flight->from_level);
    return from_m + CLAMP(share, 0, 1) * (elevation_m(scene, flight->to_level) - from_m);
}

void scene_outline_flight(const Throng__V1__Flight *flight, double xy_m[8]) {
    const Throng__V1__Vector *ends[] = {flight->start_m, flight->end_m, flight->end_m,
                                        flight->start_m};
    double dx = flight->end_m->x - flight->start_m->x, dy = flight->end_m->y - flight->start_m->y;
    double scale = flight->width_m / 2 / hypot(dx, dy);
    for (size_t i = 0; i < 4; i++) {
        xy_m[2 * i] = ends[i]->x + (i < 2 ? dy : -dy) * scale;
        xy_m[2 * i + 1] = ends[i]->y + (i < 2 ? -dx : dx) * scale;
    }
}

uint32_t scene_signal_channels(const Throng__V1__Scene *scene) {
    uint32_t most = 0;
    for (size_t i = 0; i < scene->n_populations; i++)
        most = MAX(most, scene->populations[i]->signal_channels);
    return MIN(most, CTTC_MAX_CHANNELS);
}
