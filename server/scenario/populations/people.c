// What a population's people are like: their speeds, their bodies and their company.
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"
#include "scenario/populations/presets.h"

static const float SLOWEST_MPS = 0.1f;

static bool travels(const PopulationDef *population) {
    return population->journey != NO_JOURNEY || population->alarm_journey != NO_JOURNEY;
}

static Status read_pace(const Field *field, const PopulationDef *population, Distribution *speed,
                        Error *err) {
    Status status = read_distribution_above(field, SLOWEST_MPS, speed, err);
    if (status != STATUS_OK || !travels(population)) return status;
    // A min of 0 is how people write "not negative", and must not strand the slowest.
    if (speed->min == 0) speed->min = minf(SLOWEST_MPS, speed->mean);
    if (speed->kind == DISTRIBUTION_UNIFORM) speed->mean = (speed->min + speed->max) / 2;
    if (speed->mean > 0) return STATUS_OK;
    return node_refuse(
        field->node, err,
        "population \"%s\" has a journey, which nobody with a speed of 0 would finish; "
        "to stand still, leave the journey out",
        population->name);
}

static Status read_speed_list(const Field *field, PopulationDef *population, Error *err) {
    const Node *list = field->node;
    if (population->source.rate_per_s > 0 || population->at_count == 0)
        return field_refuse(field, "a number or {mean, sd}, unless `at` places every agent", err);
    if (list->count != population->at_count)
        return node_refuse(list, err, "%s is %s; need one speed for each of the %u positions",
                           field->path, node_describe(list).text, population->at_count);
    population->speeds_mps = NEW(float, list->count);
    if (!population->speeds_mps) return error_no_memory(err);
    population->speed_count = list->count;
    for (uint32_t i = 0; i < list->count; i++) {
        Field item = *field;
        item.node = list->entries[i].value;
        Distribution speed;
        Status status = read_float(&item, &population->speeds_mps[i], err);
        if (status == STATUS_OK) status = read_pace(&item, population, &speed, err);
        if (status != STATUS_OK) return status;
    }
    return STATUS_OK;
}

Status read_speed(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    return field->node->kind == NODE_LIST
               ? read_speed_list(field, population, err)
               : read_pace(field, population, &population->cohorts[0].speed_mps, err);
}

Status read_radius(const Field *field, void *out, Error *err) {
    return read_distribution(field, &((PopulationDef *)out)->cohorts[0].radius_m, err);
}

// An item of `people`. What it says itself comes first, then what its population says, and last its
// preset.
typedef struct {
    PopulationDef *population;
    CohortDef cohort;
    bool has_speed, has_radius;
    const char *preset;  // or NULL
} Part;

static bool row_is_of(const PresetRow *row, const char *preset) {
    return (row->name && strcmp(row->name, preset) == 0) ||
           (row->mix && strcmp(row->mix, preset) == 0);
}

static float preset_total(const char *preset) {
    float total = 0;
    for (const PresetRow *row = preset_rows; row < preset_rows + preset_row_count; row++)
        if (row_is_of(row, preset)) total += row->share;
    return total;
}

static Status read_preset(const Field *field, void *out, Error *err) {
    *(const char **)out = field->node->text;
    if (preset_total(field->node->text) > 0) return STATUS_OK;
    Choices choices = choices_for(field->node->text);
    const char *last = "";
    for (const PresetRow *row = preset_rows; row < preset_rows + preset_row_count; row++)
        if (row->mix && strcmp(row->mix, last) != 0) choices_offer(&choices, last = row->mix);
    names_offer(NAMES_OF(preset_rows, preset_row_count, "preset"), &choices);
    return node_refuse(field->node, err, "%s: unknown preset %s; %s", field->path,
                       node_describe(field->node).text, choices_advice(&choices).text);
}

static Status add_cohort(const Field *field, PopulationDef *population, CohortDef cohort,
                         Error *err) {
    if (!(cohort.share > 0)) return STATUS_OK;
    if (population->cohort_count == SCENARIO_MAX_COHORTS)
        return node_refuse(field->node, err,
                           "population \"%s\" passes the limit of %d kinds of people",
                           population->name, SCENARIO_MAX_COHORTS);
    population->cohorts[population->cohort_count++] = cohort;
    return STATUS_OK;
}

static Status add_part(const Field *field, const Part *part, Error *err) {
    if (!part->preset) return add_cohort(field, part->population, part->cohort, err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < preset_row_count && status == STATUS_OK; i++) {
        const PresetRow *row = &preset_rows[i];
        if (!row_is_of(row, part->preset)) continue;
        CohortDef cohort = part->cohort;
        cohort.share *= row->share / preset_total(part->preset);
        if (!part->has_speed) cohort.speed_mps = row->speed_mps;
        if (!part->has_radius && row->radius_m > 0)
            cohort.radius_m = distribution_fixed(row->radius_m);
        status = add_cohort(field, part->population, cohort, err);
    }
    return status;
}

static Status read_part_speed(const Field *field, void *out, Error *err) {
    Part *part = out;
    return read_pace(field, part->population, &part->cohort.speed_mps, err);
}

static const Key part_keys[] = {
    {"share", read_float, offsetof(Part, cohort.share), .range = SHARE_RANGE},
    {"people", read_preset, .offset = offsetof(Part, preset)},
    {"speed", read_part_speed, .range = SPEED_RANGE},
    {"radius", read_distribution, offsetof(Part, cohort.radius_m), .range = RADIUS_RANGE},
};

static Status read_part(const Field *field, Part part, Error *err) {
    part.has_speed |= node_get(field->node, "speed") != NULL;
    part.has_radius |= node_get(field->node, "radius") != NULL;
    Status status = field->node->kind == NODE_SCALAR
                        ? read_preset(field, &part.preset, err)
                        : keys_read(field, part_keys, COUNT_OF(part_keys), &part, err);
    return status == STATUS_OK ? add_part(field, &part, err) : status;
}

// An entry of {PRESET: SHARE, ...}.
static Status read_preset_share(const Field *map, const Node *name, Field share, Part part,
                                Error *err) {
    share.key = &part_keys[0];
    Status status = read_preset(&(Field){.node = name, .path = map->path}, &part.preset, err);
    if (status == STATUS_OK) status = read_float(&share, &part.cohort.share, err);
    return status == STATUS_OK ? add_part(&share, &part, err) : status;
}

Status read_people(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    const Node *node = field->node;
    Part part = {population, population->cohorts[0], node_get(field->parent, "speed") != NULL,
                 .has_radius = node_get(field->parent, "radius") != NULL};
    free(population->cohorts);
    population->cohort_count = 0;
    population->cohorts = NEW(CohortDef, SCENARIO_MAX_COHORTS);
    if (!population->cohorts) return error_no_memory(err);
    Status status = node->kind == NODE_SCALAR ? read_part(field, part, err) : STATUS_OK;
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++) {
        Phrase path;
        Field item = field_item(field, i, &path);
        if (item.node->is_null) continue;
        status = node->kind == NODE_MAP
                     ? read_preset_share(field, node->entries[i].key, item, part, err)
                     : read_part(&item, part, err);
    }
    if (status != STATUS_OK || population->cohort_count > 0) return status;
    return node_refuse(node, err, "%s has nobody; need a share above 0", field->path);
}

static Status read_group_size(const Field *field, const Node *node, uint32_t *out, Error *err) {
    static const Key key = {.range = {1, GROUP_MAX_SIZE, .unit = "people"}};
    return read_uint32(&(Field){node, field->path, .key = &key}, out, err);
}

Status read_groups(const Field *field, void *out, Error *err) {
    static const Key share_key = {.range = SHARE_RANGE};
    float *shares = ((PopulationDef *)out)->group_shares, total = 0;
    const Node *node = field->node;
    uint32_t size = 1;
    if (node->kind == NODE_LIST)
        return field_refuse(field, "a size, or the chances of each, as in {1: 0.6, 2: 0.4}", err);
    if (node->kind == NODE_SCALAR) {
        Status status = read_group_size(field, node, &size, err);
        shares[size - 1] = 1;
        return status;
    }
    for (uint32_t i = 0; i < node->count; i++) {
        Phrase path;
        Field share = field_item(field, i, &path);
        if (share.node->is_null) continue;
        share.key = &share_key;
        Status status = read_group_size(field, node->entries[i].key, &size, err);
        if (status == STATUS_OK) status = read_float(&share, &shares[size - 1], err);
        if (status != STATUS_OK) return status;
        total += shares[size - 1];
    }
    if (total > 0) return STATUS_OK;
    return node_refuse(node, err, "%s gives no size a chance; need one above 0", field->path);
}
