// The street. The paper gives ADM and PLM no formula or unit, so only their ranking carries over.
#include "analysis/paths.h"
#include "learn/heter/reproduction/reenactment.h"

static const HeterFootage street = {.path = "ucy/zara01/crowds_zara01.txt", .duration_s = 361},
                          square = {.path = "ucy/students03/students003.txt"};

static const float paper_params[HETER_PARAM_COUNT] = {
    [HETER_KEEP_HEADING] = 1,    [HETER_KEEP_SPEED] = 1, [HETER_COLLISION] = 1,
    [HETER_ANTICIPATION] = 1,    [HETER_DIRECTION] = 1,  [HETER_PREFERRED] = 0.5f,
    PAPER_FORM(0.1f, 1, 0, 1.6f)};

static const Variant variants[] = {{.name = "default"},
                                   {"paper's form", .paper_params = paper_params},
                                   {"no library", .lacks_library = true}};

typedef struct {
    Tally adm_m, plm_m;
} Misfit;

// The two have the same tracks, with the same frames.
static void add_misfit(Misfit *misfit, const Trajectories *simulated, const Trajectories *real) {
    Tally apart_m = {0}, longer_m = {0};
    for (uint32_t i = 0; i < real->tracks.count; i++) {
        const Track *ours = &simulated->tracks.items[i], *theirs = &real->tracks.items[i];
        for (uint32_t k = 0; k < theirs->samples.count; k++)
            tally_add(&apart_m,
                      position_distance_m(ours->samples.items[k].at, theirs->samples.items[k].at));
        tally_add(&longer_m, fabs(path_length_m(ours) - path_length_m(theirs)));
    }
    tally_add(&misfit->adm_m, apart_m.mean);
    tally_add(&misfit->plm_m, longer_m.mean);
}

static void compare(Study *study, const Reenactment *reenactment, const Variant *variant) {
    Misfit misfit = {0};
    for (uint32_t run = 0; run < (variant == variants ? study->result.runs : 1); run++) {
        Trajectories simulated = {0};
        reenact(study, reenactment, variant, study->result.first_seed + run, &simulated);
        if (study->status == STATUS_OK) add_misfit(&misfit, &simulated, reenactment->real);
        trajectories_free(&simulated);
    }
    bool is_told = reenactment->errand == ERRAND_HEADING;
    bool is_papers = is_told && variant->paper_params;
    const char *knows = is_told ? "recorded headings" : "last point only";
    study_find(study, misfit.adm_m,
               is_papers ? compared_with("the paper: 3.11, no unit") : reported(), "%s, %s: ADM, m",
               variant->name, knows);
    study_find(study, misfit.plm_m,
               is_papers ? compared_with("the paper: 3.95, no unit") : reported(), "%s, %s: PLM, m",
               variant->name, knows);
}

static void run(Study *study) {
    Trajectories real = {0};
    Reenactment reenactment = {.real = &real};
    if (study_load(study) && footage_tracks(study, &street, study->result.tick_rate_hz, &real) &&
        footage_library(study, &square, &reenactment.library))
        for (Errand errand = ERRAND_HEADING; errand <= ERRAND_LAST_POINT; errand++) {
            reenactment.errand = errand;
            for (size_t i = 0; i < COUNT_OF(variants); i++)
                compare(study, &reenactment, &variants[i]);
        }
    weights_release(reenactment.library);
    trajectories_free(&real);
}

const ValidationTest heter_street = {
    .name = "street",
    .title = "The street",
    .set_up =
        "The 148 people of UCY's zara01 walk it again, each for the recorded time, with the "
        "library of students03. As in the paper they are told their recorded headings, and "
        "then only their last points.",
    .criterion =
        "None. ADM is the mean distance from the recorded place, and PLM the mean "
        "difference in the length of a path.",
    .seeds = 3,
    .run = run,
    .scenario = "heter-street",
};
