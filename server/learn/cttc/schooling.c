#include "learn/cttc/schooling.h"
#include "base/order.h"

// Of the seeds that a model is reported on, so many choose among the searches, and so many among
// the constant forces.
static const double CHOOSING_SHARE = 0.25, SCREENING_SHARE = 0.1;

// Only the better half of a generation counts, so a run is cut when it has taken this many times as
// long as the last generation's median. On a doorway that saves most of the time.
static const float CUT_AFTER = 1.2f;

// What the second half of the rounds brings an evolution down to, as shares of what it began with.
static const Calm LAST_CALM = {.most_step = 0.6f, .pace = 0.25f};

uint32_t schooling_rounds(const Lesson *lesson) {
    return MAX(cttc_setting(lesson, CTTC_SET_RUNS) / cttc_setting(lesson, CTTC_SET_CANDIDATES), 1);
}

static Random stream(const Lesson *lesson, SeedsFor purpose, uint32_t index) {
    return random_stream(lesson->seed, RANDOM_SEARCH, purpose, index);
}

Exam schooling_exam(const Lesson *lesson, SeedsFor purpose, double share_of_tests) {
    return (Exam){.scenes = {0, lesson->scene_count},
                  .first_seed = stream(lesson, purpose, 0).counter,
                  .seed_count = (uint32_t)ceil(lesson->settings[CTTC_SET_TESTS] * share_of_tests),
                  .starts = STARTS_MOVED};
}

// The one run of each scene that the swarm learns from.
static Exam own_seed(const Lesson *lesson) {
    return (Exam){.scenes = {0, lesson->scene_count}, .first_seed = lesson->seed, .seed_count = 1};
}

static bool is_swarm(const Lesson *lesson) {
    return cttc_setting(lesson, CTTC_SET_SEARCH) == SEARCH_SWARM;
}

// An evolution sets out from the best constant force, which is much of the gain.
static void restart(const Lesson *lesson, Schooling *it) {
    Candidate mean = cttc_candidate_like(lesson, &it->constant);
    evolution_begin(
        &it->evolution, cttc_dimensions(lesson), cttc_setting(lesson, CTTC_SET_CANDIDATES), &mean,
        (float)lesson->settings[CTTC_SET_STEP], stream(lesson, SEEDS_TO_DRAW, it->round));
    for (uint32_t i = 0; i < lesson->scene_count; i++) it->cuts_s[i] = INFINITY;
}

Status schooling_begin(const Lesson *lesson, Farm farm, Schooling *it, Error *err) {
    it->champion_share = INFINITY;
    Exam exam = is_swarm(lesson) ? own_seed(lesson)
                                 : schooling_exam(lesson, SEEDS_TO_CHOOSE, CHOOSING_SHARE);
    CttcPolicy ttc = cttc_policy_constant(0, 0);
    Score *scores = NULL;
    Status status = exam_hold(farm, &exam, &ttc, 1, &scores, err);
    if (status == STATUS_OK)
        it->yardstick = yardstick_of(&exam, scores, cttc_setting(lesson, CTTC_SET_LOSS));
    for (uint32_t i = 0; status == STATUS_OK && i < lesson->scene_count; i++)
        if (exam_scores(&exam, scores, 0, i)->walkers == 0)
            status = error_at(err, (InputPos){.file = lesson->scenes[i]->file}, STATUS_INVALID,
                              "nobody sets off for a goal before the scenario ends, so there is "
                              "nothing to train on");
    free(scores);
    if (status != STATUS_OK) return status;

    Constants constants;
    if (!is_swarm(lesson)) exam = schooling_exam(lesson, SEEDS_TO_CHOOSE, SCREENING_SHARE);
    status = exam_choose_constants(farm, &exam, &it->yardstick, &constants, err);
    it->constant = constants.best;
    if (is_swarm(lesson))
        swarm_begin(&it->swarm, cttc_dimensions(lesson), cttc_setting(lesson, CTTC_SET_CANDIDATES),
                    stream(lesson, SEEDS_TO_DRAW, 0));
    else
        restart(lesson, it);
    return status;
}

static double median_of(double *values, uint32_t count) {
    doubles_sort(values, count);
    return values[count / 2];
}

static void set_cuts(Schooling *it, const Exam *exam, const Score *scores) {
    for (uint32_t scene = 0; scene < exam->scenes.count; scene++) {
        double ends_s[SEARCH_MAX_CANDIDATES];
        for (uint32_t i = 0; i < it->evolution.count; i++)
            ends_s[i] = exam_scores(exam, scores, i, scene)->end_s;
        it->cuts_s[scene] = CUT_AFTER * (float)median_of(ends_s, it->evolution.count);
    }
}

static Calm calm_of(const Lesson *lesson, uint32_t round) {
    float late = maxf(2 * (float)round / (float)schooling_rounds(lesson) - 1, 0);
    return (Calm){(float)lesson->settings[CTTC_SET_STEP] * (1 + (LAST_CALM.most_step - 1) * late),
                  1 + (LAST_CALM.pace - 1) * late};
}

// Runs the search's candidates, and tells it their losses.
static Status run_generation(const Lesson *lesson, Farm farm, Schooling *it, double *point,
                             Error *err) {
    Exam exam = own_seed(lesson);
    if (!is_swarm(lesson)) {
        exam.first_seed = stream(lesson, SEEDS_TO_TRAIN, 0).counter + it->round;
        exam.starts = STARTS_MOSTLY_MOVED;
        exam.cuts_s = it->cuts_s;
    }
    uint32_t count = cttc_setting(lesson, CTTC_SET_CANDIDATES);
    const Candidate *candidates =
        is_swarm(lesson) ? it->swarm.candidates : it->evolution.candidates;
    CttcPolicy policies[SEARCH_MAX_CANDIDATES] = {0};
    for (uint32_t i = 0; i < count; i++) policies[i] = cttc_policy_of(lesson, &candidates[i]);
    Score *scores = NULL;
    Status status = exam_hold(farm, &exam, policies, count, &scores, err);
    if (status == STATUS_OK) {
        double losses[SEARCH_MAX_CANDIDATES];
        for (uint32_t i = 0; i < count; i++)
            losses[i] = exam_share(&exam, scores, i, &it->yardstick).mean;
        if (is_swarm(lesson)) {
            swarm_advance(&it->swarm, losses);
        } else {
            evolution_advance(&it->evolution, losses, calm_of(lesson, it->round));
            set_cuts(it, &exam, scores);
        }
        point[CURVE_MEDIAN] = median_of(losses, count);
        point[CURVE_BEST] = losses[0];
    }
    free(scores);
    return status;
}

// Makes the evolution's result the champion if it does better on seeds that it has not seen.
static Status challenge(const Lesson *lesson, Farm farm, Schooling *it, double *share, Error *err) {
    Exam exam = schooling_exam(lesson, SEEDS_TO_CHOOSE, CHOOSING_SHARE);
    CttcPolicy policy = cttc_policy_of(lesson, &it->evolution.steady);
    Score *scores = NULL;
    Status status = exam_hold(farm, &exam, &policy, 1, &scores, err);
    if (status == STATUS_OK) *share = exam_share(&exam, scores, 0, &it->yardstick).mean;
    if (status == STATUS_OK && *share < it->champion_share) {
        it->champion_share = *share;
        it->champion = it->evolution.steady;
        it->leader = it->evolution;
    }
    free(scores);
    return status;
}

// The restarts take turns in the first half of the rounds, and the best goes on in the second.
static Status follow_schedule(const Lesson *lesson, Farm farm, Schooling *it, double *point,
                              Error *err) {
    uint32_t rounds = schooling_rounds(lesson), restarts = cttc_setting(lesson, CTTC_SET_RESTARTS);
    uint32_t turn = MAX(rounds / 2 / restarts, 1), turns = it->round / turn;
    if (it->round % turn != 0 && it->round < rounds) return STATUS_OK;
    Status status = challenge(lesson, farm, it, &point[CURVE_UNUSED], err);
    if (turns < restarts) restart(lesson, it);
    if (turns == restarts) it->evolution = it->leader;
    return status;
}

Status schooling_advance(const Lesson *lesson, Farm farm, Schooling *it, double *point,
                         Error *err) {
    Status status = run_generation(lesson, farm, it, point, err);
    if (status != STATUS_OK) return status;
    point[CURVE_RUNS] = ++it->round * lesson->settings[CTTC_SET_CANDIDATES];
    point[CURVE_UNUSED] = NAN;
    if (!is_swarm(lesson)) return follow_schedule(lesson, farm, it, point, err);
    it->champion = it->swarm.bests[it->swarm.leader];
    it->champion_share = point[CURVE_BEST] = it->swarm.best_losses[it->swarm.leader];
    return STATUS_OK;
}
