// Trains `marl`. Each decision changes the tables that the next one reads, so it runs on one thread
// and farms nothing out. The state is, in this order:
//
//     Progress | the weights | the mean of their tables over the last rounds, if any are averaged
#include <string.h>

#include "learn/marl/ground.h"
#include "learn/marl/sarsa.h"
#include "learn/marl/verdict.h"

enum { DECISIONS_IN_ROUND = 100000, FEWEST_ROUNDS = 10, MOST_DECISIONS_IN_TRIAL = 200000 };

// The improved form's weights are stored to this precision, which packs them to a third.
static const float STEPS_IN_ONE = 256;

enum { CURVE_DECISIONS, CURVE_ARRIVED, CURVE_CONTACT, CURVE_TRAVEL, CURVE_COLUMN_COUNT };

typedef struct {
    uint32_t round, averaged_rounds;
    uint64_t trials, decisions;
    uint64_t stage_decisions[MOST_STAGES];
} Progress;

static MarlPolicy *policy_in(const Bytes *state) {
    return (MarlPolicy *)(state->items + sizeof(Progress));
}

static float *mean_in(const Bytes *state) {
    return (float *)(state->items + sizeof(Progress) + marl_size(policy_in(state)));
}

static size_t weight_count(const MarlPolicy *policy) {
    return marl_table_count(policy) * marl_table_length(policy);
}

static size_t state_size(const Lesson *lesson, const MarlPolicy *policy) {
    bool has_mean = marl_setting(lesson, MARL_SET_AVERAGED) > 0;
    return sizeof(Progress) + marl_size(policy) +
           (has_mean ? weight_count(policy) * sizeof(float) : 0);
}

static Status check(const Lesson *lesson, Error *err) {
    Syllabus syllabus;
    return syllabus_draw_up(lesson, &syllabus, err);
}

static Status begin(const Lesson *lesson, Farm farm, Bytes *state, Error *err) {
    (void)farm;
    Syllabus syllabus;
    Status status = syllabus_draw_up(lesson, &syllabus, err);
    if (status != STATUS_OK) return status;
    uint32_t size = (uint32_t)state_size(lesson, &syllabus.policy);
    uint8_t *bytes = NEW(uint8_t, size);
    if (!bytes) return error_no_memory(err);
    *state = (Bytes){bytes, size, size};
    *policy_in(state) = syllabus.policy;
    memcpy(marl_casts(policy_in(state)), syllabus.casts,
           syllabus.policy.cast_count * sizeof(MarlCast));
    return STATUS_OK;
}

typedef struct {
    const Lesson *lesson;
    Syllabus syllabus;
    Progress *progress;
    Weights weights;  // within the state, so its last reference is never released
    TrainingGround grounds[MOST_STAGES];
    Sarsa sarsa;
    Record as_written;  // of the trials at scale 1
} Sitting;

static uint32_t most_behind(const Sitting *it) {
    const uint64_t *done = it->progress->stage_decisions;
    const Stage *stages = it->syllabus.stages;
    uint32_t best = 0;
    for (uint32_t i = 1; i < it->syllabus.stage_count; i++)
        if ((double)done[i] / stages[i].decisions < (double)done[best] / stages[best].decisions)
            best = i;
    return best;
}

static Status run_trial(Sitting *it, Error *err) {
    Progress *progress = it->progress;
    uint32_t index = most_behind(it);
    const Stage *stage = &it->syllabus.stages[index];
    TrainingGround *ground = &it->grounds[index];
    Status status = ground->site
                        ? STATUS_OK
                        : ground_open(ground, stage->scene, stage->scale, &it->weights, err);
    if (status != STATUS_OK) return status;

    bool is_as_written = stage->scale == 1;
    double share = (double)progress->decisions / it->syllabus.decisions;
    GroundTrial trial = {syllabus_seed(it->lesson, false, progress->trials++),
                         (uint64_t)MIN(MOST_DECISIONS_IN_TRIAL, stage->decisions / 4),
                         .tutor = sarsa_begin_trial(&it->sarsa, share, is_as_written)};
    Record scaled = {0}, *record = is_as_written ? &it->as_written : &scaled;
    uint64_t before = record->decisions;
    status = ground_run(ground, &trial, record, err);
    if (status != STATUS_OK) return status;
    if (it->sarsa.out_of_memory) return error_no_memory(err);
    if (is_as_written) sarsa_learn_doors(&it->sarsa);
    uint64_t taken = record->decisions - before;
    if (taken == 0 && progress->stage_decisions[index] == 0)
        return error_at(err, ((InputPos){.file = stage->scene->file}), STATUS_INVALID,
                        "nobody sets off for a goal while the scenario lasts, so there is nothing "
                        "to reward");
    progress->stage_decisions[index] += MAX(taken, 1);
    progress->decisions += MAX(taken, 1);
    return STATUS_OK;
}

// Values never settle while the crowd that they describe keeps changing, but their mean does.
static void add_to_mean(const Bytes *state, Progress *progress) {
    const float *weights = marl_table(policy_in(state), 0);
    float *mean = mean_in(state), share = 1 / (float)++progress->averaged_rounds;
    for (size_t i = 0, count = weight_count(policy_in(state)); i < count; i++)
        mean[i] += (weights[i] - mean[i]) * share;
}

static Status sit(Sitting *it, Bytes *state, Round *out, Error *err) {
    Status status = syllabus_draw_up(it->lesson, &it->syllabus, err);
    if (status != STATUS_OK) return status;
    if (state->count != state_size(it->lesson, &it->syllabus.policy))
        return error_set(err, STATUS_INVALID, "the training was begun by another release");
    Progress *progress = it->progress = (Progress *)state->items;
    it->weights = (Weights){1, (uint32_t)marl_size(policy_in(state)), policy_in(state)};
    it->sarsa = sarsa_create(it->lesson, policy_in(state));

    out->total = (uint32_t)MAX(it->syllabus.decisions / DECISIONS_IN_ROUND, FEWEST_ROUNDS);
    out->done = ++progress->round;
    double share = (double)out->done / out->total;
    while (status == STATUS_OK && (double)progress->decisions < share * it->syllabus.decisions)
        status = run_trial(it, err);
    if (share > 1 - marl_setting(it->lesson, MARL_SET_AVERAGED)) add_to_mean(state, progress);
    out->point[CURVE_DECISIONS] = (double)progress->decisions;
    out->point[CURVE_ARRIVED] = record_arrived_percent(&it->as_written);
    out->point[CURVE_CONTACT] = record_contact_s(&it->as_written);
    out->point[CURVE_TRAVEL] = record_travel_s(&it->as_written);
    return status;
}

static Status advance(const Lesson *lesson, Farm farm, Bytes *state, Round *out, Error *err) {
    (void)farm;
    Sitting *it = NEW(Sitting, 1);
    if (!it) return error_no_memory(err);
    it->lesson = lesson;
    Status status = sit(it, state, out, err);
    for (uint32_t i = 0; i < MOST_STAGES; i++) ground_close(&it->grounds[i]);
    sarsa_free(&it->sarsa);
    free(it);
    return status;
}

static void freeze(const Bytes *state, const MarlPolicy *policy) {
    float *weights = marl_table(policy, 0);
    const float *from =
        ((const Progress *)state->items)->averaged_rounds ? mean_in(state) : weights;
    for (size_t i = 0, count = weight_count(policy); i < count; i++) {
        float weight = clampf(from[i], -MARL_MAX_WEIGHT, MARL_MAX_WEIGHT);
        // Adding zero takes the sign off a zero.
        weights[i] = policy->form == MARL_PAPER
                         ? weight
                         : rintf(weight * STEPS_IN_ONE) / STEPS_IN_ONE + 0.0f;
    }
}

static Status finish(const Lesson *lesson, Farm farm, const Bytes *state, Learned *out,
                     Error *err) {
    (void)farm;
    Syllabus syllabus;
    Status status = syllabus_draw_up(lesson, &syllabus, err);
    if (status != STATUS_OK) return status;
    Learned learned = {.weights =
                           weights_create(policy_in(state), (uint32_t)marl_size(policy_in(state)))};
    if (!learned.weights) return error_no_memory(err);
    freeze(state, learned.weights->data);
    status = verdict_pass(lesson, &syllabus, &learned, err);
    if (status == STATUS_OK)
        *out = learned;
    else
        weights_release(learned.weights);
    return status;
}

static const char *const columns[CURVE_COLUMN_COUNT] = {[CURVE_DECISIONS] = "decisions",
                                                        [CURVE_ARRIVED] = "arrived_percent",
                                                        [CURVE_CONTACT] = "contact_s",
                                                        [CURVE_TRAVEL] = "travel_s"};

const Trainer marl_trainer = {.kind = "marl",
                              .settings = marl_settings,
                              .setting_count = MARL_SETTING_COUNT,
                              .columns = columns,
                              .column_count = CURVE_COLUMN_COUNT,
                              .check = check,
                              .begin = begin,
                              .advance = advance,
                              .finish = finish};
