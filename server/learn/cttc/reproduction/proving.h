// What the tests of `throng reproduce cttc` share. As in any study, the first failure is kept, and
// later calls then do nothing and give figures of NAN.
#pragma once

#include "analysis/validation/study.h"
#include "learn/cttc/exam.h"
#include "learn/cttc/settings.h"

enum { SCENE_COUNT = 8 };

// In the thesis's order, A to H. Each is the scenario cttc-NAME, and has the model cttc:NAME.
extern const char *const scene_names[SCENE_COUNT];

// Scenes, and the scores of the policies that were last run on them.
typedef struct {
    Study *study;
    Lesson lesson;
    Farm farm;
    Exam exam;  // the study's seeds, with moved starts
    Score *scores;
    Yardstick yardstick;
} Proving;

// `setting` is as --set takes it, or NULL. It must not be moved until it is closed.
void proving_open(Proving *it, Study *study, const char *const *scenes, uint32_t count,
                  const char *setting);
void proving_close(Proving *it);

static inline bool proving_is_sound(const Proving *it) { return it->study->status == STATUS_OK; }

// The first policy is what the others are measured against: `ttc`.
void proving_run(Proving *it, const CttcPolicy *policies, uint32_t count);

// Each of these has a figure for each seed.
Tally proving_seconds(const Proving *it, uint32_t policy, uint32_t scene);
Tally proving_share(const Proving *it, uint32_t policy, uint32_t scene);
// By how much its share is below that of the other.
Tally proving_lead(const Proving *it, uint32_t policy, uint32_t other, uint32_t scene);

// Chooses them on so many of the seeds, from the first.
Constants proving_constants(Proving *it, uint32_t seed_count);

// Trains on its scenes, with the trainer's settings as NAME=VALUE between spaces.
CttcPolicy proving_train(Proving *it, const char *settings);

// The bundled cttc:NAME or, with --full, what its command trains now.
CttcPolicy study_model(Study *study, const char *name);

// Adds a plan of the study's own scenario, with the ways of its first seed under a policy.
void study_draw_ways(Study *study, const CttcPolicy *policy, const char *title);
