// throng check: loads a scenario and places its agents, as a run would, and sums it up.
#include "cli/print/check.h"
#include "cli/cli.h"
#include "cli/print/streets.h"
#include "world/world.h"

// The JSON of one item of some list of a definition, or NULL to leave it out.
typedef json_t *ItemJson(const WorldDef *def, uint32_t index);

static json_t *level_json(const WorldDef *def, uint32_t index) {
    const LevelDef *level = &def->building.levels[index];
    return json_pack("{s:s, s:f}", "name", level->name, "elevation_m",
                     round(level->elevation_m * 1e3) / 1e3);
}

static json_t *flight_json(const WorldDef *def, uint32_t index) {
    const FlightDef *flight = &def->building.flights[index];
    return json_pack("{s:s, s:s, s:s, s:s}", "name", flight->name, "kind",
                     flight_kind_words[flight->kind], "from",
                     def->building.levels[flight->from].name, "to",
                     def->building.levels[flight->to].name);
}

static json_t *door_json(const WorldDef *def, uint32_t index) {
    const DoorDef *door = &def->building.doors[index];
    return json_pack("{s:s, s:s, s:s}", "name", door->name, "level",
                     def->building.levels[door->level].name, "state",
                     door_state_words[door->state]);
}

static json_t *sign_json(const WorldDef *def, uint32_t index) {
    const SignDef *sign = &def->signs[index];
    return json_pack("{s:s, s:s}", "name", sign->name, "level",
                     def->building.levels[sign->level].name);
}

// A float has about seven digits.
static double tidy(float chance) { return round(chance * 1e6) / 1e6; }

static json_t *area_json(const WorldDef *def, uint32_t index) {
    return json_string(def->areas[index].name);
}

static json_t *queue_json(const WorldDef *def, uint32_t index) {
    return json_string(def->queues[index].name);
}

static json_t *journey_json(const WorldDef *def, uint32_t index) {
    return json_string(def->journeys[index].name);
}

static json_t *population_json(const WorldDef *def, uint32_t index) {
    const PopulationDef *it = &def->populations[index];
    json_t *json = json_pack("{s:s, s:s, s:I, s:f, s:b, s:b, s:f, s:f, s:I}", "name", it->name,
                             "model", steering_label(def, index).text, "agents",
                             (json_int_t)population_def_start_count(it), "rate_per_s",
                             it->source.rate_per_s, "scripted", it->script.point_count > 0,
                             "on_alarm", it->alarm_journey != NO_JOURNEY, "chat",
                             tidy(it->manner.chat), "knows", tidy(it->manner.knows), "tracks",
                             (json_int_t)(it->playback.tape ? it->playback.tape->tracks.count : 0));
    if (it->vehicle.kind)
        json_object_set_new(json, "vehicle", json_string(vehicle_types[it->vehicle.kind].name));
    return json;
}

static json_t *cue_json(const WorldDef *def, uint32_t index) {
    static const char *const triggers[] = {[TRIGGER_TIME] = "at",
                                           [TRIGGER_ENTERS] = "enters",
                                           [TRIGGER_NEAR] = "near",
                                           [TRIGGER_JOINS] = "joins"};
    const CueDef *cue = &def->cues[index];
    return json_pack("{s:s?, s:s?, s:o?}", "name", cue->name, "trigger", triggers[cue->trigger],
                     "at_s", cue->trigger == TRIGGER_TIME ? json_real(cue->time_s) : NULL);
}

static json_t *remarks_json(const Remarks *remarks) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < remarks->count; i++)
        json_array_append_new(list, json_string(remarks->items[i].message));
    return list;
}

static json_t *obstacles_json(const WorldDef *def, const Decor *decor) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < decor->obstacle_count; i++) {
        const Obstacle *it = &decor->obstacles[i];
        json_array_append_new(list, json_pack("{s:s?, s:s, s:f}", "name", it->name, "level",
                                              def->building.levels[it->level].name, "height_m",
                                              round(it->height_m * 1e3) / 1e3));
    }
    return list;
}

static json_t *scenery_json(const WorldDef *def, const Decor *decor) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < decor->scenery_count; i++) {
        const Scenery *it = &decor->scenery[i];
        json_array_append_new(list, json_pack("{s:s, s:s, s:s, s:I}", "name", it->name, "level",
                                              def->building.levels[it->level].name, "hash",
                                              it->asset.hash, "bytes", (json_int_t)it->asset.size));
    }
    return list;
}

static json_t *summary_json(const Scenario *scenario, uint64_t agents) {
    const WorldDef *def = site_def(scenario->site);
    const struct {
        const char *key;
        uint32_t count;
        ItemJson *item;
    } lists[] = {
        {"levels", def->building.level_count, level_json},
        {"stairs", def->building.flight_count, flight_json},
        {"doors", def->building.door_count, door_json},
        {"signs", def->sign_count, sign_json},
        {"areas", def->area_count, area_json},
        {"queues", def->queue_count, queue_json},
        {"journeys", def->journey_count, journey_json},
        {"populations", def->population_count, population_json},
        {"timeline", def->cue_count, cue_json},
    };
    json_t *summary = json_pack("{s:s, s:s, s:f, s:f, s:o?, s:I}", "name", def->name, "description",
                                scenario->description, "area_m2", scenario->area_m2, "tick_rate_hz",
                                def->tick_rate_hz, "duration_s",
                                isfinite(def->duration_s) ? json_real(def->duration_s) : NULL,
                                "agents", (json_int_t)agents);
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        json_t *items = json_array();
        for (uint32_t i = 0; i < lists[list].count; i++)
            json_array_append_new(items, lists[list].item(def, i));
        json_object_set_new(summary, lists[list].key, items);
    }
    if (def->streets.lanes.count > 0)
        json_object_set_new(summary, "streets", streets_json(&def->streets));
    json_object_set_new(summary, "obstacles", obstacles_json(def, scenario->decor));
    json_object_set_new(summary, "scenery", scenery_json(def, scenario->decor));
    json_object_set_new(summary, "warnings", remarks_json(&scenario->warnings));
    json_object_set_new(summary, "notes", remarks_json(&scenario->notes));
    return summary;
}

static Status run(const char *const *arguments, int count, Error *err) {
    (void)count;
    Scenario *scenario = NULL;
    World *world = NULL;
    Status status = cli_open_scenario(arguments[0], &scenario, err);
    if (status != STATUS_OK) goto done;
    status = world_create(scenario->site, cli_seed(scenario), SIMD_SCALAR, &world, err);
    if (status != STATUS_OK) goto done;
    uint64_t agents = world_counts(world).spawned;
    if (cli_options()->json)
        status = cli_print_json(summary_json(scenario, agents), err);
    else
        check_print(scenario, agents);
done:
    world_destroy(world);
    scenario_destroy(scenario);
    return status;
}

const Subcommand check_subcommand = {
    .name = "check",
    .arguments = "SCENARIO",
    .summary = "Find the faults in a scenario without running it",
    .details = CLI_SCENARIO_HELP
    " It loads it and places its agents, then prints a summary, or the first fault with its"
    " file and line.\n"
    "--json has name, description, area_m2, tick_rate_hz, duration_s and agents; the lists "
    "levels, stairs, doors, signs, areas, queues, journeys, populations, timeline, "
    "obstacles, scenery, warnings and notes; and streets, if it has any.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_SEED | CLI_SET | CLI_DB_OR_NONE | CLI_JSON,
    .run = run,
};
