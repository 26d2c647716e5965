// The two-way corridor. Each of two runs of the experiment is scored with the other's library.
#include "learn/heter/reproduction/reenactment.h"
#include "learn/heter/reproduction/scores.h"

static const double TOPS[SCORE_COUNT] = {2.4, 3};

#define CORRIDOR(run) \
    { "juelich/corridor_bi/bo-360-" run ".txt", {.unit = "cm", .fps = 16}, {0, -4}, {3.6, 4}, 70 }

static const HeterFootage dense = CORRIDOR("090-090"), sparse = CORRIDOR("050-050");

static const float paper_params[HETER_PARAM_COUNT] = {
    [HETER_KEEP_HEADING] = 0.8f, [HETER_KEEP_SPEED] = 1.15f, [HETER_COLLISION] = 1.2f,
    [HETER_ANTICIPATION] = 0.8f, [HETER_DIRECTION] = 0.85f,  [HETER_PREFERRED] = 1.2f,
    PAPER_FORM(0.1f, 1, 0, 1.6f)};

enum { BETTER, PAPER, NO_LIBRARY, VARIANT_COUNT };

static const Variant variants[VARIANT_COUNT] = {
    [BETTER] = {.name = "default"},
    [PAPER] = {"paper's form", .paper_params = paper_params},
    [NO_LIBRARY] = {"no library", .lacks_library = true},
};

// The first `count` variants. False if it could not be run.
static bool score(Study *study, const HeterFootage *scored, const HeterFootage *taught,
                  uint32_t count, Profile *real_profile, Showing *showings) {
    Trajectories real = {0};
    Reenactment reenactment = {.real = &real, .errand = ERRAND_FAR_END};
    bool has_data = footage_tracks(study, scored, study->result.tick_rate_hz, &real) &&
                    footage_library(study, taught, &reenactment.library);
    if (has_data) *real_profile = profile_of(study, &real, TOPS);
    for (uint32_t i = 0; has_data && i < count; i++) {
        showings[i] = (Showing){.name = variants[i].name};
        // Only the whims depend on the seed.
        for (uint32_t run = 0; run < (i == BETTER ? study->result.runs : 1); run++) {
            Trajectories simulated = {0};
            reenact(study, &reenactment, &variants[i], study->result.first_seed + run, &simulated);
            Profile profile = profile_of(study, &simulated, TOPS);
            showing_add(&showings[i], &profile, real_profile);
            trajectories_free(&simulated);
        }
    }
    weights_release(reenactment.library);
    trajectories_free(&real);
    return has_data && study->status == STATUS_OK;
}

static void report(Study *study, const Showing *it, const char *name, Criterion speed,
                   Criterion distance, Criterion close) {
    study_find(study, it->scores[SCORE_SPEED], speed, "%s: speed score", name);
    study_find(study, it->scores[SCORE_DISTANCE], distance, "%s: distance score", name);
    study_find(study, it->close_percent, close, "%s: close share, %%", name);
}

static void run(Study *study) {
    Profile real;
    Showing showings[VARIANT_COUNT];
    if (!study_load(study) || !score(study, &dense, &sparse, VARIANT_COUNT, &real, showings))
        return;
    report(study, &showings[BETTER], variants[BETTER].name, at_most(0.15), at_most(0.18),
           below(0.3));
    report(study, &showings[PAPER], variants[PAPER].name, compared_with("the paper: 0.4132"),
           compared_with("the paper: 0.2691"), compared_with("recorded: %.2f", real.close_percent));
    report(study, &showings[NO_LIBRARY], variants[NO_LIBRARY].name, reported(), reported(),
           reported());
    showings_draw(study, &real, showings, VARIANT_COUNT, TOPS);
    if (score(study, &sparse, &dense, 1, &real, showings))
        report(study, &showings[BETTER], "default, with the two runs swapped", reported(),
               reported(), reported());
}

const ValidationTest heter_corridor = {
    .name = "corridor",
    .title = "The two-way corridor",
    .set_up =
        "The 214 people of the Jülich run bo-360-090-090 walk its middle 8 m again, with the "
        "library of bo-360-050-050. Each makes for the point where they left.",
    .criterion =
        "The speed score is at most 0.15 and the distance score at most 0.18, and under "
        "0.3 % of the distances are under 0.3 m.",
    .seeds = 10,
    .run = run,
    .scenario = "heter-corridor",
};
