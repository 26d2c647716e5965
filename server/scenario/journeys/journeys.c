// Journeys: those with a name, and those that are written where one is needed.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/geometry/wkt.h"
#include "scenario/loader.h"

static Names journey_names(Loader *loader) {
    Names names = NAMES_OF(loader->def->journeys, loader->named_journey_count, "journey");
    return names_indexed(names, &loader->journey_index);
}

static bool never_ends(const StopDef *stop) {
    return isinf(stop->wait_s.min) || (stop->kind == STOP_WANDER && isinf(stop->wander_s.min));
}

static Status add_stop(const Field *field, JourneyDef *journey, Error *err) {
    StopDef *stop = &journey->stops[journey->stop_count++];
    Status status = read_stop(field, stop, err);
    if (status != STATUS_OK || stop == journey->stops || !never_ends(stop - 1)) return status;
    return field_warn(
        field, err, "nobody gets to %s, as the stop before it %s", field->path,
        stop[-1].kind == STOP_WANDER ? "has no `for`, and so lasts for ever" : "waits for ever");
}

static Status read_stops(const Field *field, void *out, Error *err) {
    JourneyDef *journey = out;
    const Node *node = field->node;
    bool one_stop = node->kind != NODE_LIST || places_is_point(field);
    journey->stops = NEW(StopDef, one_stop ? 1 : node->count);
    if (!journey->stops) return error_no_memory(err);
    if (one_stop) return add_stop(field, journey, err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++) {
        Phrase path;
        Field stop = field_item(field, i, &path);
        if (stop.node->kind != NODE_MAP) stop.path = field->path;  // its own words say which it is
        if (!stop.node->is_null) status = add_stop(&stop, journey, err);
    }
    if (status != STATUS_OK || journey->stop_count > 0) return status;
    return field_refuse(field, "one stop or more", err);
}

// True if an agent that is in the area is done with the stop at once.
static bool is_over_in(const StopDef *stop, uint32_t area) {
    if (stop->kind != STOP_VISIT || stop->wait_s.max > 0) return false;
    if (stop->option_count > 1 && (stop->choice == CHOICE_SHARES || stop->choice == CHOICE_RANDOM))
        return false;
    for (uint32_t i = 0; i < stop->option_count; i++)
        if (stop->options[i].target == area) return true;
    return false;
}

static bool would_spin(const JourneyDef *journey) {
    const StopDef *first = journey->stops;
    for (uint32_t option = 0; option < first->option_count; option++) {
        uint32_t over = 0;
        while (over < journey->stop_count &&
               is_over_in(first + over, first->options[option].target))
            over++;
        if (over == journey->stop_count) return true;
    }
    return false;
}

static Status refuse_loop(const Field *field, Error *err) {
    return node_refuse(field->node, err,
                       "%s: a journey that loops needs two different areas or more, or else a "
                       "wait, a wander or a queue",
                       field->path);
}

static Status read_written(const Field *field, JourneyDef *journey, Error *err) {
    static const Key keys[] = {
        {"level", .read = read_level_of_shapes},
        {"stops", read_stops, .required = true},
        {"loop", read_bool, .offset = offsetof(JourneyDef, loop)},
    };
    journey->line = field->node->at.line;
    if (!node_get(field->node, "stops") && !node_get(field->node, "loop"))
        return read_stops(field, journey, err);
    uint32_t level = field->loader->level;
    Status status = keys_read(field, keys, COUNT_OF(keys), journey, err);
    field->loader->level = level;
    return status == STATUS_OK && journey->loop && would_spin(journey) ? refuse_loop(field, err)
                                                                       : status;
}

static Status read_named(const Field *field, const char *name, void *out, Error *err) {
    JourneyDef *journey = out;
    if (dictionary_find(&field->loader->named_places, name))
        return node_refuse(field->node, err, "%s has the name of an area; need a name of its own",
                           field->path);
    field->loader->level = 0;
    journey->name = strdup(name);
    return journey->name ? read_written(field, journey, err) : error_no_memory(err);
}

Status read_journeys(const Field *field, void *out, Error *err) {
    WorldDef *def = out;
    NamedList list = {"journey", SCENARIO_MAX_JOURNEYS, sizeof(JourneyDef), read_named};
    Status status = read_named_map(field, list, &def->journeys, &def->journey_count, err);
    field->loader->named_journey_count = field->loader->journey_capacity = def->journey_count;
    return status;
}

// An empty one, or NULL when out of memory. It may move the others.
static JourneyDef *add_journey(Loader *loader, uint32_t *index) {
    WorldDef *def = loader->def;
    if (!memory_reserve(&def->journeys, &loader->journey_capacity, def->journey_count + 1,
                        sizeof(JourneyDef)))
        return NULL;
    *index = def->journey_count++;
    def->journeys[*index] = (JourneyDef){0};
    return &def->journeys[*index];
}

Status journeys_add_stay(const Field *field, uint32_t area, uint32_t *out, Error *err) {
    JourneyDef *journey = add_journey(field->loader, out);
    if (!journey || !(journey->stops = NEW(StopDef, 1))) return error_no_memory(err);
    journey->line = field->node->at.line;
    StopDef *stop = &journey->stops[journey->stop_count++];
    *stop = stop_def_default();
    stop->wait_s = distribution_fixed(INFINITY);
    stop->options = NEW(OptionDef, 1);
    if (!stop->options) return error_no_memory(err);
    stop->options[stop->option_count++] = (OptionDef){area, 1};
    return STATUS_OK;
}

static Status refuse_unknown(const Field *field, Error *err) {
    Choices choices = choices_for(field->node->text);
    names_offer(journey_names(field->loader), &choices);
    places_offer(field->loader, &choices);
    return node_refuse(field->node, err, "%s: unknown journey or area %s; %s", field->path,
                       node_describe(field->node).text, choices_advice(&choices).text);
}

Status read_journey(const Field *field, void *out, Error *err) {
    Loader *loader = field->loader;
    const Node *node = field->node;
    if (node->kind == NODE_LIST && node->count == 0) return STATUS_OK;
    uint32_t named = names_find(journey_names(loader), node->text);
    if (named < loader->named_journey_count) {
        *(uint32_t *)out = named;
        return STATUS_OK;
    }
    if (loader->named_journey_count > 0 && node->text[0] && !wkt_is_meant(node->text) &&
        !dictionary_find(&loader->named_places, node->text))
        return refuse_unknown(field, err);
    JourneyDef *journey = add_journey(loader, out);
    return journey ? read_written(field, journey, err) : error_no_memory(err);
}

// Others may use a named journey as it is, so it is read once more.
static Status copy_named(Loader *loader, uint32_t *index, Error *err) {
    Field all = {node_get(loader->root, "journeys"), "journeys", .loader = loader};
    const char *name = loader->def->journeys[*index].name;
    Phrase path;
    Field field = field_child(&all, name, node_get(all.node, name), &path);
    JourneyDef *copy = add_journey(loader, index);
    uint32_t level = loader->level;
    loader->level = 0;
    Status status = copy ? read_written(&field, copy, err) : error_no_memory(err);
    loader->level = level;
    return status;
}

Status read_loop(const Field *field, void *out, Error *err) {
    Loader *loader = field->loader;
    uint32_t *index = out;
    bool loop = false;
    Status status = read_bool(field, &loop, err);
    if (status != STATUS_OK) return status;
    if (*index == NO_JOURNEY) return loop ? refuse_loop(field, err) : STATUS_OK;
    if (loader->def->journeys[*index].loop == loop) return STATUS_OK;
    if (*index < loader->named_journey_count) status = copy_named(loader, index, err);
    if (status != STATUS_OK) return status;
    JourneyDef *journey = &loader->def->journeys[*index];
    journey->loop = loop;
    return loop && would_spin(journey) ? refuse_loop(field, err) : STATUS_OK;
}
