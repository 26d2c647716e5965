// Populations: who is there, who comes later, and where they go.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"

static Status read_source_start(const Field *field, void *out, Error *err) {
    if (node_is_word(field->node, "cue")) {
        *(double *)out = INFINITY;
        return STATUS_OK;
    }
    return node_to_number(field->node, &(double){0})
               ? read_double(field, out, err)
               : field_refuse(field, "a number of seconds, or `cue` to wait for an order", err);
}

enum { PLAIN_SOURCE_KEYS = 6 };  // the rest are read_inflow()'s

static const Key source_keys[] = {
    {"rate", read_double, offsetof(SourceDef, rate_per_s),
     .range = {.max = 100000, .unit = "agents a second", .above_min = true}},
    {"start", read_source_start, offsetof(SourceDef, start_s), .range = TIME_RANGE},
    {"stop", read_double, offsetof(SourceDef, stop_s), .range = TIME_RANGE},
    {"every", read_double, offsetof(SourceDef, every_s), .range = DURATION_RANGE},
    {"for", read_double, offsetof(SourceDef, for_s), .range = DURATION_RANGE},
    {"limit", read_uint32, offsetof(SourceDef, limit), .range = {.min = 1, .max = 1e9}},
    {"model", .read = read_nothing},
    {"density", .read = read_nothing},
    {"look_ahead", .read = read_nothing},
    {"top_speed", .read = read_nothing},
    {"turn", .read = read_nothing},
    {"shift", .read = read_nothing},
};

static Status check_source(const Field *field, const SourceDef *source, Error *err) {
    if (source->rate_per_s == 0)
        return node_refuse(field->node, err, "%s lacks the key rate, which is required",
                           field->path);
    const Node *start = node_get(field->node, "start"), *stop = node_get(field->node, "stop");
    const Node *every = node_get(field->node, "every"), *lasts = node_get(field->node, "for");
    if (isinf(source->start_s)) start = NULL;
    if (stop && source->stop_s <= (start ? source->start_s : 0))
        return nodes_refuse(start, stop, err,
                            "%s stops at %g s, which is not after its start at %g s", field->path,
                            source->stop_s, source->start_s);
    if (!every != !lasts)
        return nodes_refuse(every, lasts, err,
                            "%s needs both every and for, to run for some seconds of every period",
                            field->path);
    if (every && source->for_s > source->every_s)
        return nodes_refuse(every, lasts, err,
                            "%s runs for %g s every %g s; need no more than the period",
                            field->path, source->for_s, source->every_s);
    if (start && source->start_s >= field->loader->def->duration_s)
        return scenario_warn_at(field->loader->scenario, start->at, err,
                                "%s starts at %g s, when the duration is over", field->path,
                                source->start_s);
    return STATUS_OK;
}

Status read_source(const Field *field, void *out, Error *err) {
    Status status = keys_read(field, source_keys, PLAIN_SOURCE_KEYS, out, err);
    return status == STATUS_OK ? check_source(field, out, err) : status;
}

// That of people may also have a model.
static Status read_their_source(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    Status status = keys_read(field, source_keys, COUNT_OF(source_keys), &population->source, err);
    if (status == STATUS_OK) status = read_inflow(field, population, err);
    return status == STATUS_OK ? check_source(field, &population->source, err) : status;
}

static Status read_start(const Field *field, const Node *node, PopulationDef *population,
                         Error *err) {
    uint32_t number = population->at_count + 1;
    Point point;
    if (!node_to_point(node, &point))
        return node_refuse(node, err,
                           "position %u of population \"%s\" is %s; need two numbers, [x, y]",
                           number, population->name, node_describe(node).text);
    const char *why = plan_why_not_walkable(field->loader, point);
    if (why)
        return node_refuse_near(node, loader_locate(field->loader, point), err,
                                "position %u of population \"%s\", %s, is %s", number,
                                population->name, phrase_point(point.x_m, point.y_m).text, why);
    population->at[population->at_count++] = loader_place(field->loader, point);
    return STATUS_OK;
}

static Status read_positions(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    const Node *node = field->node;
    if (node->kind != NODE_LIST)
        return field_refuse(field, "positions, as in [[1, 2], [3, 4]]", err);
    population->at = NEW(Vec2, node->count);
    if (!population->at) return error_no_memory(err);
    if (node_to_point(node, &(Point){0})) return read_start(field, node, population, err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++)
        status = read_start(field, node->entries[i].value, population, err);
    return status;
}

static Status read_in(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    return read_home(field, &population->area, &population->level, err);
}

// Each steering model adds a key of its own name to these.
static const Key population_keys[] = {
    {"name", read_name, .offset = offsetof(PopulationDef, name)},
    {"count", read_uint32, offsetof(PopulationDef, count), .range = {.max = WORLD_MAX_AGENTS}},
    {"level", read_level, .offset = offsetof(PopulationDef, level)},
    {"in", .read = read_in},
    {"at", .read = read_positions},
    {"source", .read = read_their_source},
    {"journey", read_journey, .offset = offsetof(PopulationDef, journey)},
    {"loop", read_loop, .offset = offsetof(PopulationDef, journey)},
    {"goals", .read = read_goals},
    {"jitter", read_jitter, offsetof(PopulationDef, jitter_m), .range = {0, 100, .unit = "m"}},
    {"on_alarm", read_journey, .offset = offsetof(PopulationDef, alarm_journey)},
    {"reaction", read_distribution, offsetof(PopulationDef, reaction_s), .range = TIME_RANGE},
    {"script", .read = read_script},
    {"hold_line", read_bool, .offset = offsetof(PopulationDef, hold_line)},
    {"speed", read_speed, .range = SPEED_RANGE},
    {"radius", read_radius, .range = RADIUS_RANGE},
    {"recording", .read = read_playback},
    {"people", .read = read_people},
    {"groups", .read = read_groups},
    {"chat", read_chance, .offset = offsetof(PopulationDef, manner.chat)},
    {"knows", read_knows, .offset = offsetof(PopulationDef, manner)},
    {"knows_doors", read_flag, .offset = offsetof(PopulationDef, manner.knows_doors)},
    {"asks", read_flag, .offset = offsetof(PopulationDef, manner.asks)},
    {"follows", read_flag, .offset = offsetof(PopulationDef, manner.follows)},
    {"reads_signs", read_flag, .offset = offsetof(PopulationDef, manner.reads_signs)},
    {"obeys", read_chance, .offset = offsetof(PopulationDef, manner.obeys)},
    {"stays", read_chance, .offset = offsetof(PopulationDef, manner.stays)},
    {"turns_back", read_chance, .offset = offsetof(PopulationDef, manner.turns_back)},
    {"model", .read = read_model},
    {"vehicle", .read = read_nothing},
};

static Status check_placing(const Node *node, const char *name, Error *err) {
    const Node *count = node_get(node, "count"), *in = node_get(node, "in");
    const Node *at = node_get(node, "at"), *source = node_get(node, "source");
    if (count && at)
        return nodes_refuse(
            count, at, err,
            "population \"%s\" has both count and at; need count with in, or else at", name);
    if (at && in && !source)
        return nodes_refuse(
            at, in, err, "population \"%s\" has both at and in; need in only for count or source",
            name);
    if ((count || (source && !node_get(source, "model"))) && !in)
        return nodes_refuse(count, source, err,
                            "population \"%s\" has %s, so it needs an area: add in", name,
                            count ? "a count" : "a source");
    if (!count && !at && !source && !node_get(node, "script") && !node_get(node, "recording"))
        return node_refuse(
            node, err,
            "population \"%s\" has nobody; need count with in, at, source, script or recording",
            name);
    return STATUS_OK;
}

static Status register_population(Loader *loader, const Node *node, const PopulationDef *population,
                                  Error *err) {
    const Node *first = dictionary_find(&loader->population_names, population->name);
    if (first)
        return nodes_refuse(node, node_get(node, "name"), err,
                            "duplicate name: the population on line %d is also called \"%s\"",
                            first->at.line, population->name);
    if (!dictionary_set(&loader->population_names, population->name, node))
        return error_no_memory(err);
    loader->agent_count += (uint64_t)population->count + population->at_count;
    if (loader->agent_count <= WORLD_MAX_AGENTS) return STATUS_OK;
    return nodes_refuse(node, node_get(node, "count"), err,
                        "with population \"%s\" the scenario passes the limit of %d agents",
                        population->name, WORLD_MAX_AGENTS);
}

static Status read_population(const Field *list, uint32_t index, const Key *keys, size_t key_count,
                              PopulationDef *population, Error *err) {
    Phrase name = node_item_name(list->node, index), path;
    Field field = field_item(list, index, &path);
    *population = population_def_default();
    list->loader->level = 0;
    population->line = field.node->at.line;
    population->name = strdup(name.text);
    population->cohorts = NEW(CohortDef, 1);
    if (!population->name || !population->cohorts) return error_no_memory(err);
    population->cohorts[population->cohort_count++] = cohort_def_default();
    Status status = population_def_set_model(population, &steering_models[0], err);
    if (status == STATUS_OK && node_get(field.node, "vehicle")) {
        status = read_vehicles(&field, population, err);
    } else if (status == STATUS_OK) {
        status = keys_read(&field, keys, key_count, population, err);
        if (status == STATUS_OK) status = check_placing(field.node, population->name, err);
    }
    if (status == STATUS_OK)
        status = register_population(list->loader, field.node, population, err);
    return status;
}

Status read_populations(const Field *field, void *out, Error *err) {
    WorldDef *def = out;
    const Node *list = field->node;
    if (list->kind != NODE_LIST)
        return field_refuse(field, "a list, with a dash before each population, or [] for none",
                            err);
    if (list->count > SCENARIO_MAX_POPULATIONS)
        return node_refuse(list, err, "there are %u populations, and the limit is %d", list->count,
                           SCENARIO_MAX_POPULATIONS);
    size_t key_count = COUNT_OF(population_keys) + steering_model_count;
    Key *keys = NEW(Key, key_count);
    def->populations = NEW(PopulationDef, list->count);
    Status status = keys && def->populations ? STATUS_OK : error_no_memory(err);
    if (status == STATUS_OK) {
        Key *model_keys = mempcpy(keys, population_keys, sizeof population_keys);
        for (uint32_t i = 0; i < steering_model_count; i++)
            model_keys[i] = (Key){.name = steering_models[i].name, .read = read_model_params};
    }
    for (uint32_t i = 0; i < list->count && status == STATUS_OK; i++) {
        if (list->entries[i].value->is_null) continue;
        PopulationDef *population = &def->populations[def->population_count++];
        status = read_population(field, i, keys, key_count, population, err);
    }
    free(keys);
    return status;
}
