// Trains `gan`. Each update needs the last, so it runs on one thread and farms nothing out. After
// every round it measures what the generators make, and keeps the best that it has seen.
#include <string.h>

#include "learn/gan/blas.h"
#include "learn/gan/duel.h"
#include "learn/gan/examples.h"
#include "learn/gan/verdict.h"

// The cost of an update is counted in those of one network.
enum { COST_OF_ROUND = 600, FEWEST_ROUNDS = 5, DRAWS_IN_ROUND = 6 };

enum { CURVE_UPDATES, CURVE_SCORE, CURVE_MEASURES, CURVE_DISCARDED = CURVE_MEASURES + 5 };

typedef struct {
    GanProgress progress;
    Player players[PAIR_COUNT][SIDE_COUNT];
    GanModel latest, best;
} GanTraining;

// Each of these has its fellow for entries at the same distance.
static double setting_of(const Lesson *lesson, PairKind kind, GanSetting for_steps) {
    return gan_setting(
        lesson, for_steps + (kind == PAIR_ENTRY ? GAN_SET_ENTRY_UPDATES - GAN_SET_UPDATES : 0));
}

static uint32_t round_count(const Lesson *lesson) {
    double cost = 0;
    for (PairKind kind = 0; kind < PAIR_COUNT; kind++)
        cost += setting_of(lesson, kind, GAN_SET_UPDATES) *
                (2 + setting_of(lesson, kind, GAN_SET_UNROLL)) / (kind == PAIR_ENTRY ? 5 : 1);
    return (uint32_t)MAX(cost / COST_OF_ROUND, FEWEST_ROUNDS);
}

static float *weights_of(GanModel *model, PairKind kind) {
    return kind == PAIR_ENTRY ? model->entry_weights : model->step_weights;
}

static Status check(const Lesson *lesson, Error *err) {
    Footage footage = {0};
    Status status = footage_cut(lesson, &footage, err);
    footage_free(&footage);
    return status == STATUS_OK ? blas_open(err) : status;
}

static void initialize(const Lesson *lesson, const GanModel *blank, GanTraining *it) {
    it->latest = *blank;
    for (PairKind kind = 0; kind < PAIR_COUNT; kind++) {
        Pair pair = pair_create(kind, gan_form(lesson), gan_gate_inputs(blank));
        Random random = random_stream(lesson->seed, RANDOM_LESSON, kind, 0);
        for (Side side = 0; side < SIDE_COUNT; side++)
            pair_initialize(&pair, side, &random, it->players[kind][side].weights);
        memcpy(weights_of(&it->latest, kind), it->players[kind][SIDE_GENERATOR].weights,
               sizeof blank->step_weights);
    }
    it->best = it->latest;
    it->progress.best_score = INFINITY;
}

static Status begin(const Lesson *lesson, Farm farm, Bytes *state, Error *err) {
    (void)farm;
    Footage footage = {0};
    Status status = footage_cut(lesson, &footage, err);
    GanTraining *it = status == STATUS_OK ? NEW(GanTraining, 1) : NULL;
    if (it) {
        *state = (Bytes){(uint8_t *)it, sizeof *it, sizeof *it};
        initialize(lesson, footage.model, it);
    }
    footage_free(&footage);
    return status == STATUS_OK && !it ? error_no_memory(err) : status;
}

// The two players circle round their balance, and a mean over their latest updates lies nearer it.
static void add_to_mean(const Duel *duel, double averaged, float *mean) {
    const Player *it = &duel->players[SIDE_GENERATOR];
    float share = (float)(1 / MAX(MIN(averaged, (double)it->steps / 4), 1));
    for (uint32_t i = 0; i < GAN_MOST_WEIGHTS; i++) mean[i] += (it->weights[i] - mean[i]) * share;
}

static Status train_pair(const Lesson *lesson, const Footage *footage, PairKind kind,
                         GanTraining *it, Error *err) {
    Duel *duel = NULL;
    Status status = duel_create(pair_create(kind, gan_form(lesson), gan_gate_inputs(&it->latest)),
                                it->players[kind], &duel, err);
    if (status != STATUS_OK) return status;
    duel->distance = (float)setting_of(lesson, kind, GAN_SET_DISTANCE);
    duel->decay = (float)gan_setting(lesson, GAN_SET_DECAY);
    duel->unroll = (uint32_t)setting_of(lesson, kind, GAN_SET_UNROLL);
    double total = setting_of(lesson, kind, GAN_SET_UPDATES);
    double due = floor(total * it->progress.round / round_count(lesson));
    const uint64_t *done = &it->players[kind][SIDE_GENERATOR].steps;
    while ((double)*done < due && !it->progress.has_diverged) {
        Random random = random_stream(lesson->seed, RANDOM_LESSON, kind, *done + 1);
        duel->rate = (float)(setting_of(lesson, kind, GAN_SET_RATE) *
                             (1 - gan_setting(lesson, GAN_SET_COOLING) * (double)*done / total));
        examples_draw(footage, &duel->pair, (float)gan_setting(lesson, GAN_SET_BLUR), &random,
                      &duel->examples);
        it->progress.has_diverged = !duel_update(duel, &random);
        add_to_mean(duel, total * gan_setting(lesson, GAN_SET_AVERAGED),
                    weights_of(&it->latest, kind));
    }
    duel_destroy(duel);
    return STATUS_OK;
}

static Status examine(const Footage *footage, GanTraining *it, Round *out, Error *err) {
    Likeness likeness;
    Status status =
        verdict_measure(footage, &it->latest, &footage->taught, DRAWS_IN_ROUND, &likeness, err);
    if (status != STATUS_OK) return status;
    double score = out->point[CURVE_SCORE] = verdict_score(footage, &likeness);
    memcpy(out->point + CURVE_MEASURES, likeness.values,
           (CURVE_DISCARDED - CURVE_MEASURES) * sizeof(double));
    out->point[CURVE_DISCARDED] = likeness.values[LIKENESS_DISCARDED];
    if (score < it->progress.best_score) {
        it->progress.best_score = score;
        it->best = it->latest;
    }
    return STATUS_OK;
}

static Status advance(const Lesson *lesson, Farm farm, Bytes *state, Round *out, Error *err) {
    (void)farm;
    if (state->count != sizeof(GanTraining))
        return error_set(err, STATUS_INVALID, "the training was begun by another release");
    GanTraining *it = (GanTraining *)state->items;
    GanProgress *progress = &it->progress;
    Footage footage = {0};
    Status status = footage_cut(lesson, &footage, err);
    out->done = ++progress->round;
    for (PairKind kind = 0; status == STATUS_OK && kind < PAIR_COUNT; kind++)
        status = train_pair(lesson, &footage, kind, it, err);
    progress->has_diverged |= gan_check(&(Weights){1, sizeof(GanModel), &it->latest}, NULL) != 0;
    out->total = progress->has_diverged ? out->done : round_count(lesson);
    out->point[CURVE_UPDATES] = (double)it->players[PAIR_STEP][SIDE_GENERATOR].steps;
    if (status == STATUS_OK && !progress->has_diverged) status = examine(&footage, it, out, err);
    footage_free(&footage);
    return status;
}

static Status finish(const Lesson *lesson, Farm farm, const Bytes *state, Learned *out,
                     Error *err) {
    (void)farm;
    const GanTraining *it = (const GanTraining *)state->items;
    Footage footage = {0};
    Learned learned = {0};
    Status status = footage_cut(lesson, &footage, err);
    if (status == STATUS_OK)
        status = verdict_give(&footage, &it->best, it->progress, &learned, err);
    footage_free(&footage);
    if (status != STATUS_OK) return status;
    if (!(learned.weights = weights_create(&it->best, sizeof it->best)))
        return error_no_memory(err);
    *out = learned;
    return STATUS_OK;
}

static const char *const columns[] = {
    "updates", "score",     "entry_m",           "exit_m",
    "track_m", "speed_mps", "acceleration_mps2", "discarded_percent"};

const Trainer gan_trainer = {.kind = "gan",
                             .takes_recordings = true,
                             .settings = gan_settings,
                             .setting_count = GAN_SETTING_COUNT,
                             .columns = columns,
                             .column_count = COUNT_OF(columns),
                             .check = check,
                             .begin = begin,
                             .advance = advance,
                             .finish = finish};
