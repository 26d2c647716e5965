#include "learn/marl/reproduction/rivals.h"

#include <pthread.h>

#include "learn/bundled.h"
#include "learn/local_farm.h"
#include "learn/marl/settings.h"

const double rival_scales[SCALE_COUNT] = {1, 10, 100};
const char *const rival_names[] = {"control", "paper's form", "improved form"};

// For each trial at a scale, there are so many at scale 1.
static const uint32_t FEWER_TRIALS[SCALE_COUNT] = {1, 5, 50};

static Status train(const Study *study, const Lesson *lesson, Weights **out, Error *err) {
    Learned learned = {0};
    Status status =
        local_farm_train(&marl_trainer, lesson, NULL, study->options->stop, &learned, err);
    *out = learned.weights;
    return status;
}

static Status train_as_published(const Study *study, Weights **out, Error *err) {
    Lesson lesson = lesson_default(&marl_trainer);
    lesson.seed = study->result.first_seed;
    lesson.settings[MARL_SET_FORM] = MARL_PAPER;
    lesson.settings[MARL_SET_TESTS] = 1;
    Status status = world_def_copy(study->batch.def, &lesson.scenes[lesson.scene_count++], err);
    if (status == STATUS_OK) status = train(study, &lesson, out, err);
    lesson_free(&lesson);
    return status;
}

// Every scene needs these models. Their training always gives the same, so a process does it once.
static Status train_again(const Study *study, const StoredModel *row, uint32_t index, Weights **out,
                          Error *err) {
    static pthread_mutex_t locks[FULL_SEEDS] = {
        PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
    static Weights *known[FULL_SEEDS];
    Lesson lesson;
    Status status = bundled_model_lesson(&marl_trainer, row, &lesson, err);
    lesson.seed += index;
    pthread_mutex_lock(&locks[index]);
    if (status == STATUS_OK && !known[index]) status = train(study, &lesson, &known[index], err);
    *out = weights_retain(known[index]);
    pthread_mutex_unlock(&locks[index]);
    lesson_free(&lesson);
    return status;
}

static Status find_weights(const Study *study, uint32_t rival, Weights **out, Error *err) {
    if (rival == RIVAL_CONTROL) return STATUS_OK;
    if (rival == RIVAL_PAPER) return train_as_published(study, out, err);
    StoredModel row;
    Status status = bundled_model_find("marl", "general", &row, err);
    if (status != STATUS_OK) return status;
    return study->options->is_full ? train_again(study, &row, rival - RIVAL_IMPROVED, out, err)
                                   : catalog_weights(NULL, &row, out, err);
}

static void prepare(void *context, uint32_t begin, uint32_t end) {
    Rivals *it = context;
    for (uint32_t rival = begin; rival < end; rival++) {
        Outing *first = it->outings[rival];
        first->status = find_weights(it->study, rival, &it->weights[rival], &first->error);
    }
}

static Status show(Rivals *it, uint32_t rival, uint32_t scale, Outing *out) {
    const Study *study = it->study;
    TrainingGround ground;
    Status status = ground_open(&ground, study->batch.def, rival_scales[scale], it->weights[rival],
                                &out->error);
    out->seen.draws_diagram = it->draws_diagram && scale == 1;
    uint32_t trials = MAX(study->result.runs / FEWER_TRIALS[scale], 1);
    for (uint32_t i = 0; status == STATUS_OK && i < trials; i++) {
        GroundTrial trial = {.seed = study->result.first_seed + i,
                             .watch = observer_watch,
                             .context = &out->seen,
                             .stop = study->options->stop};
        status = ground_run(&ground, &trial, &out->record, &out->error);
        observer_end_trial(&out->seen);
    }
    ground_close(&ground);
    return status;
}

static void show_some(void *context, uint32_t begin, uint32_t end) {
    Rivals *it = context;
    for (uint32_t i = begin; i < end; i++) {
        uint32_t rival = i % it->count, scale = SCALE_COUNT - 1 - i / it->count;
        Outing *outing = &it->outings[rival][scale];
        if (outing->record.trials == 0) outing->status = show(it, rival, scale, outing);
    }
}

static bool is_sound(const Rivals *it) {
    for (uint32_t i = 0; i < it->count * SCALE_COUNT; i++) {
        const Outing *outing = &it->outings[i / SCALE_COUNT][i % SCALE_COUNT];
        if (outing->status == STATUS_OK) continue;
        it->study->status = outing->status;
        it->study->error = outing->error;
        return false;
    }
    return true;
}

// The control goes first. If none of it arrives, training would take minutes for no reward.
static bool control_arrives(Rivals *it) {
    Outing *control = &it->outings[RIVAL_CONTROL][0];
    control->status = show(it, RIVAL_CONTROL, 0, control);
    if (!is_sound(it)) return false;
    if (control->record.arrived == 0) it->study->unfinished_runs += control->record.trials;
    return control->record.arrived > 0;
}

Rivals *rivals_run(Study *study, bool draws_diagram) {
    if (!study_load(study)) return NULL;
    Rivals *it = NEW(Rivals, 1);
    if (!it) {
        study->status = error_no_memory(&study->error);
        return NULL;
    }
    it->study = study;
    it->count = study->options->is_full ? MOST_RIVALS : RIVAL_IMPROVED + 1;
    it->draws_diagram = draws_diagram;
    if (!control_arrives(it)) {
        rivals_destroy(it);
        return NULL;
    }
    pool_run(study->options->pool, it->count, 1, prepare, it);
    if (is_sound(it)) pool_run(study->options->pool, it->count * SCALE_COUNT, 1, show_some, it);
    if (is_sound(it)) return it;
    rivals_destroy(it);
    return NULL;
}

void rivals_destroy(Rivals *it) {
    for (uint32_t rival = 0; rival < it->count; rival++) {
        weights_release(it->weights[rival]);
        for (uint32_t scale = 0; scale < SCALE_COUNT; scale++)
            observer_free(&it->outings[rival][scale].seen);
    }
    free(it);
}
