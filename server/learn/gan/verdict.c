#include "learn/gan/verdict.h"

enum { DRAWS = 20 };

// A model has collapsed if its tracks are much more alike than the real ones, or come from one
// side.
static const double LEAST_VARIETY = 0.5, MOST_LOPSIDED = 0.25, MOST_DISCARDED_PERCENT = 25;

// It has learned too little if its tracks are farther from the real ones than this many times what
// real ones are from one another.
static const double FARTHEST = 3, NEAR_ENOUGH_M = 0.1;

Status verdict_measure(const Footage *footage, const GanModel *model, const Walks *real,
                       uint32_t draws, Likeness *out, Error *err) {
    Mill *mill = NEW(Mill, 1);
    if (!mill) return error_no_memory(err);
    mill->model = model;
    Status status = simd_from_environment(&mill->simd, err);
    if (status == STATUS_OK && !likeness_of_maker(footage, maker_of_mill(mill), real, draws, out))
        status = error_no_memory(err);
    free(mill);
    return status;
}

static double lopsidedness(const Footage *footage, const Likeness *likeness) {
    return fabs(likeness->values[LIKENESS_FIRST_HALF] -
                likeness_first_half(footage, &footage->taught));
}

// Errors of speed and acceleration count as the metres of the same number.
double verdict_score(const Footage *footage, const Likeness *likeness) {
    const double *it = likeness->values;
    return (it[LIKENESS_ENTRY] + it[LIKENESS_EXIT] + it[LIKENESS_TRACK]) / 3 + it[LIKENESS_SPEED] +
           it[LIKENESS_ACCELERATION] + it[LIKENESS_DISCARDED] / 100 +
           lopsidedness(footage, likeness);
}

// The track distance between two halves of the recording, which no generator can be far below.
static Status find_floor_m(const Footage *footage, double *out, Error *err) {
    Walks halves[2] = {0};
    footage_halve(&footage->crossings, halves);
    Likeness likeness = {0};
    bool fits = likeness_measure(footage, &halves[0], &halves[1], &likeness);
    *out = likeness.values[LIKENESS_TRACK];
    walks_free(&halves[0]);
    walks_free(&halves[1]);
    return fits ? STATUS_OK : error_no_memory(err);
}

// Empty if there is none.
static Phrase fault_of(const Footage *footage, const Likeness *likeness, double floor_m,
                       GanProgress progress) {
    const double *it = likeness->values;
    if (progress.has_diverged)
        return phrase_format("Training diverged in round %u; lower its rates. ", progress.round);
    if (isnan(it[LIKENESS_TRACK]) || it[LIKENESS_DISCARDED] > MOST_DISCARDED_PERCENT)
        return (Phrase){"Training failed: too many of its tracks are discarded. "};
    if (it[LIKENESS_VARIETY] < LEAST_VARIETY)
        return (Phrase){"Training collapsed: its tracks are too much alike. "};
    if (lopsidedness(footage, likeness) > MOST_LOPSIDED)
        return (Phrase){"Training collapsed: too many come from one side. "};
    if (it[LIKENESS_TRACK] > FARTHEST * floor_m + NEAR_ENOUGH_M)
        return (Phrase){"Training failed: its tracks are unlike the real ones. "};
    return (Phrase){""};
}

Status verdict_give(const Footage *footage, const GanModel *model, GanProgress progress,
                    Learned *out, Error *err) {
    bool holds_out = footage->held_out.list.count > 0;
    const Walks *real = holds_out ? &footage->held_out : &footage->taught;
    Likeness likeness;
    double floor_m = 0;
    Status status = verdict_measure(footage, model, real, DRAWS, &likeness, err);
    if (status == STATUS_OK) status = find_floor_m(footage, &floor_m, err);
    if (status != STATUS_OK) return status;
    const double *it = likeness.values;
    Phrase fault = fault_of(footage, &likeness, floor_m, progress);
    Phrase distances = phrase_format(
        "From %s: entry %.2f, exit %.2f, track %.2f m (real: %.2f), %.2f m/s, %.2f m/s², nearest "
        "%.2f m; ",
        holds_out ? "those held out" : "them", it[LIKENESS_ENTRY], it[LIKENESS_EXIT],
        it[LIKENESS_TRACK], floor_m, it[LIKENESS_SPEED], it[LIKENESS_ACCELERATION],
        it[LIKENESS_NEAREST]);
    out->is_poor = *fault.text;
    out->verdict =
        phrase_format("%s%u of %u tracks cross %s%s. %s%.1f %% are discarded.", fault.text,
                      footage->crossings.list.count, footage->track_count,
                      footage->is_proposed ? "the proposed region " : "the region",
                      footage->is_proposed ? footage_box_text(footage).text : "",
                      isnan(it[LIKENESS_TRACK]) ? "" : distances.text, it[LIKENESS_DISCARDED]);
    return STATUS_OK;
}
