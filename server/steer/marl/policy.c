#include "steer/marl/policy.h"

#include "base/archive.h"
#include "base/maths.h"

uint64_t marl_size(const MarlPolicy *policy) {
    return sizeof *policy + policy->cast_count * sizeof(MarlCast) +
           policy->learner_count * sizeof(MarlDoorValues) +
           (uint64_t)marl_table_count(policy) * marl_table_length(policy) * sizeof(float);
}

typedef struct {
    char *scenario, *population;
    uint32_t door_count;
} CastName;

static void describe_name(Archive *archive, void *subject) {
    CastName *name = subject;
    archive_text(archive, &name->scenario);
    archive_text(archive, &name->population);
    ARCHIVE(archive, name->door_count);
}

uint32_t marl_cast_key(const char *scenario, const char *population, uint32_t door_count) {
    CastName name = {(char *)scenario, (char *)population, door_count};
    return (uint32_t)archive_hash(describe_name, &name);
}

const MarlCast *marl_find_cast(const MarlPolicy *policy, uint32_t key) {
    const MarlCast *casts = marl_casts(policy);
    for (uint32_t i = 0; i < policy->cast_count; i++)
        if (casts[i].key == key) return &casts[i];
    return NULL;
}

static bool is_power_of_two(uint32_t value, uint32_t most) {
    return value > 0 && value <= most && (value & (value - 1)) == 0;
}

static bool has_sound_head(const MarlPolicy *it) {
    return it->form < MARL_FORM_COUNT && is_power_of_two(it->rows, MARL_MAX_ROWS) &&
           is_power_of_two(it->tilings, MARL_MAX_ACTIVE) &&
           marl_active_count(it) <= MARL_MAX_ACTIVE && it->cast_count <= MARL_MAX_CASTS &&
           it->learner_count > 0 && it->learner_count <= MARL_MAX_LEARNERS &&
           float_is_within(it->interval_s, 0.01f, 10) &&
           float_is_within(it->speed_unit, 0.01f, 10) &&
           float_is_within(it->turn_unit_rad, 0.01f, 4) &&
           float_is_within(it->tile_width, 0.01f, 100);
}

Status marl_check(const Weights *weights, Error *err) {
    const MarlPolicy *policy = weights->data;
    if (weights->size < sizeof *policy || policy->layout != MARL_LAYOUT)
        return error_set(err, STATUS_INVALID, "the weights are not in the layout of a marl model");
    if (!has_sound_head(policy))
        return error_set(err, STATUS_INVALID, "the model has settings that marl does not allow");
    if (weights->size != marl_size(policy))
        return error_set(err, STATUS_INVALID, "the weights have %u bytes; their tables need %llu",
                         weights->size, (unsigned long long)marl_size(policy));
    for (uint32_t i = 0; i < policy->cast_count; i++) {
        Span span = marl_casts(policy)[i].learners;
        if (span.count == 0 || (uint64_t)span.first + span.count > policy->learner_count)
            return error_set(err, STATUS_INVALID, "the model names learners that it does not have");
    }
    const float *end = (const float *)((const char *)policy + weights->size);
    for (const float *it = marl_door_values(policy)->of; it < end; it++)
        if (!(fabsf(*it) <= MARL_MAX_WEIGHT))
            return error_set(err, STATUS_INVALID,
                             "the model has a weight of %g; need a number within %g of zero",
                             (double)*it, (double)MARL_MAX_WEIGHT);
    return STATUS_OK;
}
