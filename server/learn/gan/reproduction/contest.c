#include "learn/gan/reproduction/contest.h"

#include <string.h>

#include "analysis/validation/public_data.h"
#include "data/reading.h"
#include "learn/bundled.h"
#include "learn/local_farm.h"

static const float PLAN_MARGIN_M = 1.5f;

const char *const gan_rival_names[RIVAL_COUNT] = {GAN_RIVAL_NAMES};

static Status read_lesson(const Venue *venue, const char *path, Lesson *out, Error *err) {
    Reading reading = {0};
    Status status = reading_from_file(path, &(ReadOptions){.fps = venue->fps}, &reading, err);
    if (status != STATUS_OK) return status;
    *out = lesson_default(&gan_trainer);
    out->settings[GAN_SET_HOLD_OUT] = venue->holds_out;
    out->texts[GAN_SET_REGION] = venue->region ? strdup(venue->region) : NULL;
    Trajectories *tracks = out->recordings[out->recording_count++] = NEW(Trajectories, 1);
    if (tracks) SWAP(Trajectories, *tracks, reading.tracks);
    reading_free(&reading);
    return tracks && !venue->region == !out->texts[GAN_SET_REGION] ? STATUS_OK
                                                                   : error_no_memory(err);
}

static Status train(const Contest *it, GanRival rival, uint32_t seed, Entrant *out) {
    const ValidationOptions *options = it->study->options;
    if (rival == RIVAL_GAN && seed == 0 && it->venue->bundled && !options->is_full) {
        StoredModel row;
        Status status = bundled_model_find("gan", it->venue->bundled, &row, &out->error);
        return status == STATUS_OK ? catalog_weights(NULL, &row, &out->weights, &out->error)
                                   : status;
    }
    Lesson lesson = it->lesson;
    lesson.seed = it->study->result.first_seed + seed;
    lesson.settings[GAN_SET_FORM] = rival >= RIVAL_PAPER ? GAN_PAPER : GAN_IMPROVED;
    if (rival == RIVAL_NOT_UNROLLED || rival == RIVAL_PAPER_NOT_UNROLLED)
        lesson.settings[GAN_SET_UNROLL] = lesson.settings[GAN_SET_ENTRY_UNROLL] = 0;
    Learned learned = {0};
    Status status =
        local_farm_train(&gan_trainer, &lesson, NULL, options->stop, &learned, &out->error);
    out->weights = learned.weights;
    out->is_poor = learned.is_poor;
    return status;
}

static void train_some(void *context, uint32_t begin, uint32_t end) {
    Contest *it = context;
    for (uint32_t i = begin; i < end; i++) {
        GanRival rival = RIVAL_GAN + i / it->seed_count;
        Entrant *entrant = &it->entrants[rival][i % it->seed_count];
        entrant->status = train(it, rival, i % it->seed_count, entrant);
    }
}

static Status prepare(Contest *it, const char *path, Error *err) {
    Status status = read_lesson(it->venue, path, &it->lesson, err);
    if (status == STATUS_OK) status = footage_cut(&it->lesson, &it->footage, err);
    if (status != STATUS_OK) return status;
    pool_run(it->study->options->pool, (it->rival_count - RIVAL_GAN) * it->seed_count, 1,
             train_some, it);
    for (GanRival rival = RIVAL_GAN; rival < it->rival_count; rival++)
        for (uint32_t seed = 0; seed < it->seed_count; seed++) {
            const Entrant *entrant = &it->entrants[rival][seed];
            if (entrant->status != STATUS_OK)
                return error_set(err, entrant->status, "%s", entrant->error.message);
        }
    return STATUS_OK;
}

Contest *contest_open(Study *study, GanRival end) {
    const Venue *venue = study->test->details;
    char path[PATH_MAX];
    if (!study_load(study) || !public_data_find(study, venue->file, path)) return NULL;
    Contest *it = NEW(Contest, 1);
    if (!it) {
        study->status = error_no_memory(&study->error);
        return NULL;
    }
    it->study = study;
    it->venue = venue;
    it->rival_count = MIN(end, study->options->is_full ? RIVAL_COUNT : RIVAL_PAPER);
    it->seed_count = study->result.runs;
    study->status = prepare(it, path, &study->error);
    if (study->status == STATUS_OK) return it;
    contest_close(it);
    return NULL;
}

void contest_close(Contest *it) {
    for (GanRival rival = 0; rival < it->rival_count; rival++)
        for (uint32_t seed = 0; seed < it->seed_count; seed++)
            weights_release(it->entrants[rival][seed].weights);
    footage_free(&it->footage);
    lesson_free(&it->lesson);
    free(it);
}

Maker contest_maker(Contest *it, GanRival rival, uint32_t seed) {
    if (rival == RIVAL_MIXTURE)
        return baseline_mixture(&it->footage, it->study->result.first_seed + seed, &it->baseline);
    if (rival == RIVAL_NEIGHBOURS) return baseline_neighbours(&it->footage, &it->baseline);
    it->mill = (Mill){it->entrants[rival][seed].weights->data, .simd = it->study->options->simd};
    return maker_of_mill(&it->mill);
}

void contest_note_memory(Contest *it, bool fits) {
    if (!fits) it->study->status = error_no_memory(&it->study->error);
}

Plot *contest_plan(const Contest *it, const char *title) {
    const GanModel *model = it->footage.model;
    Box box = box_grown(it->footage.box, PLAN_MARGIN_M);
    Plot *plot = study_plot(
        it->study,
        (PlotDef){title,
                  {"x (m)", model->origin_x_m + box.low.x, .to = model->origin_x_m + box.high.x},
                  {"y (m)", model->origin_y_m + box.low.y, .to = model->origin_y_m + box.high.y},
                  .is_plan = true});
    plot_series(plot, (SeriesDef){SERIES_DASHES, .ink = INK_GREY});
    for (uint32_t i = 0; i <= model->edge_count; i++)
        contest_plot_point(it, plot, model->edges[i % model->edge_count].a);
    return plot;
}

void contest_plot_point(const Contest *it, Plot *plot, Vec2 at_m) {
    const GanModel *model = it->footage.model;
    plot_point(plot, model->origin_x_m + at_m.x, model->origin_y_m + at_m.y);
}
