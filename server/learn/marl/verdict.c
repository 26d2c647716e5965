#include "learn/marl/verdict.h"

#include "learn/marl/ground.h"

// No further trial of a stage begins after the first of these, and none outlasts the second.
enum { ENOUGH_DECISIONS = 15000, MOST_DECISIONS = 1000000 };

// It has converged if it brings this share of the control's arrivals home.
static const double LEAST_ARRIVED = 0.9;

enum { MODEL, CONTROL, RIVAL_COUNT };

static Status examine(const Lesson *lesson, const Stage *stage, Weights *weights,
                      Record records[RIVAL_COUNT], Error *err) {
    TrainingGround grounds[RIVAL_COUNT] = {0};
    Status status = ground_open(&grounds[MODEL], stage->scene, stage->scale, weights, err);
    if (status == STATUS_OK)
        status = ground_open(&grounds[CONTROL], stage->scene, stage->scale, NULL, err);
    for (uint32_t i = 0; status == STATUS_OK && i < marl_setting(lesson, MARL_SET_TESTS) &&
                         records[MODEL].decisions < ENOUGH_DECISIONS;
         i++) {
        GroundTrial trial = {.seed = syllabus_seed(lesson, true, i),
                             .most_decisions = MOST_DECISIONS};
        for (int rival = 0; status == STATUS_OK && rival < RIVAL_COUNT; rival++)
            status = ground_run(&grounds[rival], &trial, &records[rival], err);
    }
    for (int rival = 0; rival < RIVAL_COUNT; rival++) ground_close(&grounds[rival]);
    return status;
}

// What the improved form's rewards ask it to keep low.
static double cost_s(const Lesson *lesson, const Record *record) {
    return marl_setting(lesson, MARL_SET_DELAY) * record_lost_s(record) +
           marl_setting(lesson, MARL_SET_TOUCH) * record_contact_s(record);
}

// Where the control brings nobody home either, matching it shows nothing.
static bool brings_too_few(const Record records[RIVAL_COUNT]) {
    return records[MODEL].agents > 0 &&
           (records[MODEL].arrived == 0 ||
            record_arrived_percent(&records[MODEL]) <
                LEAST_ARRIVED * record_arrived_percent(&records[CONTROL]));
}

Status verdict_pass(const Lesson *lesson, const Syllabus *syllabus, Learned *learned, Error *err) {
    double arrived[RIVAL_COUNT] = {0}, contact_s[RIVAL_COUNT] = {0}, costs_s[RIVAL_COUNT] = {0};
    Phrase failure = {""};
    for (uint32_t i = 0; i < syllabus->stage_count; i++) {
        const Stage *stage = &syllabus->stages[i];
        Record records[RIVAL_COUNT] = {0};
        Status status = examine(lesson, stage, learned->weights, records, err);
        if (status != STATUS_OK) return status;
        for (int rival = 0; rival < RIVAL_COUNT && records[rival].agents > 0; rival++) {
            arrived[rival] += record_arrived_percent(&records[rival]) / syllabus->stage_count;
            contact_s[rival] += record_contact_s(&records[rival]) / syllabus->stage_count;
            costs_s[rival] += cost_s(lesson, &records[rival]);
        }
        if (!*failure.text && brings_too_few(records))
            failure = phrase_format(
                "Training did not converge: %.0f %% arrive in %.40s at scale %.2g. ",
                record_arrived_percent(&records[MODEL]), stage->scene->name, stage->scale);
    }
    if (!*failure.text && syllabus->policy.form == MARL_IMPROVED &&
        costs_s[MODEL] >= costs_s[CONTROL])
        failure = phrase_format("Training did not converge on anything better than no training. ");
    learned->is_poor = *failure.text;
    learned->verdict = phrase_format(
        "%sIn new trials %.1f %% arrive, each with %.1f s of contact; untrained, %.1f %% with %.1f "
        "s.",
        failure.text, arrived[MODEL], contact_s[MODEL], arrived[CONTROL], contact_s[CONTROL]);
    return STATUS_OK;
}
