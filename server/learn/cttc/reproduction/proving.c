#include "learn/cttc/reproduction/proving.h"

#include <pthread.h>
#include <string.h>

#include "analysis/validation/figures.h"
#include "learn/bundled.h"
#include "learn/local_farm.h"
#include "learn/settings.h"

const char *const scene_names[SCENE_COUNT] = {"circle", "intersection", "simple-doorway", "doorway",
                                              "crowd",  "hallway",      "asymmetric",     "escape"};

static Status open_scenes(Proving *it, const char *const *scenes, uint32_t count,
                          const char *setting, Error *err) {
    Overrides given = it->study->options->overrides;
    const char **all = NEW(const char *, given.count + 1);
    if (!all) return error_no_memory(err);
    for (uint32_t i = 0; i < given.count; i++) all[i] = given.items[i];
    all[given.count] = setting;
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < count; i++)
        status = lesson_add_bundled(&it->lesson, phrase_format("cttc-%s", scenes[i]).text,
                                    (Overrides){all, given.count + (setting != NULL)}, err);
    free((void *)all);
    if (status != STATUS_OK) return status;
    const ValidationOptions *options = it->study->options;
    return local_farm_open(&cttc_trainer, &it->lesson, options->pool, options->stop, &it->farm,
                           err);
}

void proving_open(Proving *it, Study *study, const char *const *scenes, uint32_t count,
                  const char *setting) {
    *it = (Proving){.study = study, .lesson = lesson_default(&cttc_trainer)};
    if (!study_load(study)) return;
    it->exam =
        (Exam){{0, count}, study->result.first_seed, study->result.runs, .starts = STARTS_MOVED};
    study->status = open_scenes(it, scenes, count, setting, &study->error);
}

void proving_close(Proving *it) {
    free(it->scores);
    local_farm_close(it->farm);
    lesson_free(&it->lesson);
}

// Those who never arrive are part of the overhead. But it compares nothing in a scene where no run
// brings even half of them home.
static bool is_cut_short(const Proving *it, uint32_t policy_count, uint32_t scene) {
    for (uint32_t policy = 0; policy < policy_count; policy++) {
        const Score *scores = exam_scores(&it->exam, it->scores, policy, scene);
        for (uint32_t i = 0; i < it->exam.seed_count; i++)
            if (2 * scores[i].unfinished <= scores[i].walkers) return false;
    }
    return true;
}

void proving_run(Proving *it, const CttcPolicy *policies, uint32_t count) {
    if (!proving_is_sound(it)) return;
    free(it->scores);
    it->study->status =
        exam_hold(it->farm, &it->exam, policies, count, &it->scores, &it->study->error);
    if (!proving_is_sound(it)) return;
    it->yardstick = yardstick_of(&it->exam, it->scores, LOSS_MEAN);
    for (uint32_t scene = 0; scene < it->exam.scenes.count; scene++)
        if (is_cut_short(it, count, scene))
            it->study->unfinished_runs += count * it->exam.seed_count;
}

Tally proving_seconds(const Proving *it, uint32_t policy, uint32_t scene) {
    return proving_is_sound(it) ? exam_overhead_s(&it->exam, it->scores, policy, scene)
                                : tally_of(NAN);
}

// That of `other`, if there is one, is taken off.
static Tally shares(const Proving *it, uint32_t policy, const uint32_t *other, uint32_t scene) {
    if (!proving_is_sound(it)) return tally_of(NAN);
    Tally tally = {0};
    for (uint32_t i = 0; i < it->exam.seed_count; i++) {
        double own_s = exam_scores(&it->exam, it->scores, policy, scene)[i].overhead_s;
        if (other) own_s -= exam_scores(&it->exam, it->scores, *other, scene)[i].overhead_s;
        tally_add(&tally, own_s / it->yardstick.ttc_s[scene]);
    }
    return tally;
}

Tally proving_share(const Proving *it, uint32_t policy, uint32_t scene) {
    return shares(it, policy, NULL, scene);
}

Tally proving_lead(const Proving *it, uint32_t policy, uint32_t other, uint32_t scene) {
    return shares(it, other, &policy, scene);
}

Constants proving_constants(Proving *it, uint32_t seed_count) {
    Constants constants = {0};
    Exam screening = it->exam;
    screening.seed_count = seed_count;
    Yardstick seconds = {.loss = LOSS_SUM};
    for (uint32_t i = 0; i < screening.scenes.count; i++) seconds.ttc_s[i] = 1;
    if (proving_is_sound(it))
        it->study->status =
            exam_choose_constants(it->farm, &screening, &seconds, &constants, &it->study->error);
    return constants;
}

// The study judges for itself, so the trainer's own verdict is not read.
static Status train(const Study *study, const Lesson *lesson, CttcPolicy *out, Error *err) {
    Learned learned = {0};
    Status status = local_farm_train(&cttc_trainer, lesson, study->options->pool,
                                     study->options->stop, &learned, err);
    if (status == STATUS_OK) memcpy(out, learned.weights->data, sizeof *out);
    weights_release(learned.weights);
    return status;
}

CttcPolicy proving_train(Proving *it, const char *settings) {
    Study *study = it->study;
    CttcPolicy policy = cttc_policy_default();
    Lesson lesson = it->lesson;  // whose scenes it borrows
    lesson.seed = study->result.first_seed;
    Phrase words = phrase_format("%s", settings);
    for (char *rest = words.text; rest && proving_is_sound(it);)
        study->status = settings_apply(&cttc_trainer, strsep(&rest, " "), &lesson, &study->error);
    if (proving_is_sound(it)) study->status = train(study, &lesson, &policy, &study->error);
    return policy;
}

static Status train_by_card(const Study *study, const StoredModel *row, CttcPolicy *out,
                            Error *err) {
    Lesson lesson;
    Status status = bundled_model_lesson(&cttc_trainer, row, &lesson, err);
    if (status == STATUS_OK) status = train(study, &lesson, out, err);
    lesson_free(&lesson);
    return status;
}

// Several tests need one model. Its training always gives the same, so a process does it once.
static Status train_once(const Study *study, const StoredModel *row, CttcPolicy *out, Error *err) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static struct {
        StoredModel row;
        CttcPolicy policy;
    } known[32];
    static uint32_t count;
    pthread_mutex_lock(&lock);
    uint32_t at = 0;
    while (at < count && strcmp(known[at].row.name, row->name) != 0) at++;
    bool is_known = at < count;
    if (is_known) *out = known[at].policy;
    pthread_mutex_unlock(&lock);
    Status status = is_known ? STATUS_OK : train_by_card(study, row, out, err);
    pthread_mutex_lock(&lock);
    if (!is_known && status == STATUS_OK && count < COUNT_OF(known)) {
        known[count].row = *row;
        known[count++].policy = *out;
    }
    pthread_mutex_unlock(&lock);
    return status;
}

static Status find_model(const Study *study, const char *name, CttcPolicy *out, Error *err) {
    StoredModel row;
    Status status = bundled_model_find("cttc", name, &row, err);
    if (status != STATUS_OK) return status;
    if (study->options->is_full) return train_once(study, &row, out, err);
    Weights *weights = NULL;
    status = catalog_weights(NULL, &row, &weights, err);
    if (status == STATUS_OK) memcpy(out, weights->data, sizeof *out);
    weights_release(weights);
    return status;
}

CttcPolicy study_model(Study *study, const char *name) {
    CttcPolicy policy = cttc_policy_default();
    if (study->status == STATUS_OK) study->status = find_model(study, name, &policy, &study->error);
    return policy;
}

// The scenes' floors reach far beyond where anybody goes.
static PlotDef frame_ways(const Trial *trial, const char *title) {
    Tally x_m = {0}, y_m = {0};
    for (uint32_t t = 0; t < trial->trajectories.tracks.count; t++) {
        const Track *track = &trial->trajectories.tracks.items[t];
        for (uint32_t i = 0; i < track->samples.count; i++) {
            tally_add(&x_m, track->samples.items[i].at.x_m);
            tally_add(&y_m, track->samples.items[i].at.y_m);
        }
    }
    return (PlotDef){title, .x = {.from = floor(x_m.least) - 1, .to = ceil(x_m.most) + 1},
                     .y = {.from = floor(y_m.least) - 1, .to = ceil(y_m.most) + 1}};
}

static bool goes_left(const Batch *batch, const Trial *trial, const Track *track,
                      const void *wanted) {
    (void)batch;
    (void)trial;
    double way_m =
        track->samples.items[track->samples.count - 1].at.x_m - track->samples.items[0].at.x_m;
    return (way_m < 0) == *(const bool *)wanted;
}

void study_draw_ways(Study *study, const CttcPolicy *policy, const char *title) {
    if (!study_load(study)) return;
    Batch *batch = &study->batch;
    Weights *weights = weights_create(policy, sizeof *policy);
    Site *site = NULL;
    float jitter_m = (float)cttc_settings[CTTC_SET_JITTER].preset;
    study->status = weights ? arena_site(batch->def, weights, jitter_m, &site, &study->error)
                            : error_no_memory(&study->error);
    batch->count = 1;
    if (study->status == STATUS_OK)
        study->status = trial_run(study->test, site, study->result.first_seed, study->options, NULL,
                                  batch->trials, &study->error);
    site_release(site);
    weights_release(weights);
    if (study->status != STATUS_OK) return;
    Plot *plot = figure_floor(study, batch, 0, frame_ways(batch->trials, title));
    figure_add_tracks(plot, batch, (SeriesDef){.ink = INK_BLUE}, goes_left, &(bool){false});
    figure_add_tracks(plot, batch, (SeriesDef){.ink = INK_RED}, goes_left, &(bool){true});
}
