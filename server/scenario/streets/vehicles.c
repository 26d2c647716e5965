// The keys of a population of vehicles.
#include <string.h>

#include "scenario/streets/draft.h"
#include "steer/heter/heter.h"
#include "traffic/network.h"

static const float SPEED_SPREAD = 0.12f, SLOWEST_MPS = 0.5f;

Status read_vehicle_kind(const Field *field, void *out, Error *err) {
    const char *names[VEHICLE_KIND_COUNT];
    for (int i = 0; i < VEHICLE_KIND_COUNT; i++) names[i] = vehicle_types[i].name;
    return read_word(field, names, VEHICLE_KIND_COUNT, out, err);
}

static Status check_room(const Field *field, Error *err) {
    const WorldDef *def = field->loader->def;
    if (def->streets.lanes.count == 0)
        return node_refuse(field->node, err, "%s: vehicles need roads; add streets", field->path);
    uint32_t fleets = 0;
    for (uint32_t i = 0; i < def->population_count; i++)
        fleets += def->populations[i].vehicle.kind != VEHICLE_NONE;
    if (fleets <= NETWORK_MAX_FLEETS) return STATUS_OK;
    return node_refuse(field->node, err,
                       "the scenario passes the limit of %d populations of vehicles",
                       NETWORK_MAX_FLEETS);
}

static Status read_library(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    const char *text = field->node->text;
    if (strcmp(text, "heter") != 0 && strncmp(text, "heter:", strlen("heter:")) != 0)
        return field_refuse(field, "heter:NAME or heter, since no other model drives", err);
    WorldDef *def = field->loader->def;
    const ModelKind *kind = NULL;
    Status status =
        strchr(text, ':') ? read_trained_model(field, population, &kind, err) : STATUS_OK;
    if (status == STATUS_OK)
        status = population_def_set_model(population, steering_model_find("heter"), err);
    HeterKind library = vehicle_types[population->vehicle.kind].library;
    heter_default_params(library, population->params);
    const ModelUse *use =
        world_def_find_model(def, (uint32_t)(population - def->populations), "heter");
    if (status != STATUS_OK || !use) return status;
    if (heter_section(use->weights->data, library) !=
        &((const HeterShelf *)use->weights->data)->sections[library])
        return field_refuse(
            field,
            phrase_format("a model that has a library of %s", heter_kind_names[library]).text, err);
    if (node_get(field->parent, "model"))
        population->cohorts[0].speed_mps = heter_speeds_of(use->weights->data, library);
    return STATUS_OK;
}

static Status read_bundled_library(const Field *field, PopulationDef *population, Error *err) {
    static const char *const names[HETER_KIND_COUNT] = {
        [HETER_TWO_WHEELERS] = "heter:two-wheelers@0", [HETER_CARS] = "heter:cars@0"};
    Node name = *field->node;
    name.text = names[vehicle_types[population->vehicle.kind].library];
    Field implied = *field;
    implied.node = &name;
    return read_library(&implied, population, err);
}

static Status read_vehicle(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    VehicleDef *vehicle = &population->vehicle;
    Status status = read_vehicle_kind(field, &vehicle->kind, err);
    if (status != STATUS_OK) return status;
    const VehicleType *type = &vehicle_types[vehicle->kind];
    vehicle->chassis = type->chassis;
    vehicle->overtakes = type->overtakes;
    float mean_mps = type->speed_mps, sd_mps = SPEED_SPREAD * mean_mps;
    population->cohorts[0].speed_mps = (Distribution){DISTRIBUTION_NORMAL, mean_mps, sd_mps,
                                                      mean_mps - 2 * sd_mps, mean_mps + 2 * sd_mps};
    status = check_room(field, err);
    return status != STATUS_OK || node_get(field->parent, "model")
               ? status
               : read_bundled_library(field, population, err);
}

static Status read_vehicle_roads(const Field *field, void *out, Error *err) {
    VehicleDef *vehicle = out;
    uint32_t count = field_listed_count(field);
    if (!(vehicle->roads = NEW(uint32_t, count))) return error_no_memory(err);
    Status status = STATUS_OK;
    for (; status == STATUS_OK && vehicle->road_count < count; vehicle->road_count++) {
        Phrase path;
        Field item = field_listed(field, vehicle->road_count, &path);
        status = read_road_name(&item, &vehicle->roads[vehicle->road_count], err);
    }
    return status;
}

static Status read_pace(const Field *field, void *out, Error *err) {
    return read_distribution_above(field, SLOWEST_MPS,
                                   &((PopulationDef *)out)->cohorts[0].speed_mps, err);
}

#define OF_VEHICLE(member) offsetof(PopulationDef, vehicle.member)

Status read_vehicles(const Field *field, PopulationDef *population, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(PopulationDef, name)},
        {"vehicle", .read = read_vehicle},
        {"count", read_uint32, offsetof(PopulationDef, count), .range = {.max = 100000}},
        {"source", read_source, .offset = offsetof(PopulationDef, source)},
        {"roads", read_vehicle_roads, .offset = offsetof(PopulationDef, vehicle)},
        {"loop", read_bool, .offset = OF_VEHICLE(loops)},
        {"length", read_float, OF_VEHICLE(chassis.length_m), .range = {1, 20, .unit = "m"}},
        {"width", read_float, OF_VEHICLE(chassis.width_m), .range = {0.3, 4, .unit = "m"}},
        {"turning_radius", read_float, OF_VEHICLE(chassis.turning_radius_m),
         .range = {1, 100, .unit = "m"}},
        {"overtakes", read_bool, .offset = OF_VEHICLE(overtakes)},
        {"model", .read = read_library},
        {"speed", read_pace, .range = {SLOWEST_MPS, 50, .unit = "m/s"}},
        {"heter", .read = read_model_params},
    };
    Status status = keys_read(field, keys, COUNT_OF(keys), population, err);
    if (status != STATUS_OK) return status;
    population->cohorts[0].radius_m = distribution_fixed(population->vehicle.chassis.width_m / 2);
    if (node_get(field->node, "count") || node_get(field->node, "source")) return STATUS_OK;
    return node_refuse(field->node, err,
                       "population \"%s\" has no vehicles; need a count or a source",
                       population->name);
}
