#include "learn/heter/trainer.h"

#include <string.h>

#include "learn/heter/shelving.h"

enum { FEWEST_TRACKS = 3, FEWEST_STRIDES = 200 };

// After the first, these are in the order of HeterKind.
static const char *const only_words[] = {"all", "people", "two-wheelers", "cars", NULL};
static const char *const as_words[] = {"labelled", "people", "two-wheelers", "cars", NULL};

static const TrainerSetting settings[] = {
    [HETER_SET_ONLY] = {"only", "the kind that it makes a library for", .words = only_words},
    [HETER_SET_AS] = {"as", "the kind that every track is taken for", .words = as_words},
    [HETER_SET_CONTROL] = {"control", "the way that a track meant to go",
                           .words = (const char *const[]){"auto", "destination", "recent", NULL}},
    [HETER_SET_MEMORY] = {"memory", "how often a recent way is renewed, in s", 1, 0.01, 60,
                          .whole = false},
    [HETER_SET_SPAN] = {"span", "the least time that a velocity is taken over, in s", 0.04, 0, 10,
                        .whole = false},
    [HETER_SET_LENIENCY] = {"leniency", "multiplies the limits beyond which a step is a spike", 1,
                            0.1, 10, .whole = false},
    [HETER_SET_WIDTH] = {"width", "of a speed group, in m/s", 0.05, 0.025, 1, .whole = false},
    [HETER_SET_ENTRIES] = {"entries", "in each group, rounded up to a multiple of 16", 64,
                           HETER_BLOCK, HETER_BLOCK *HETER_MOST_BLOCKS, .whole = true},
};

static const char *const columns[] = {"velocities", "spikes"};

// The state of a training, followed by its weights.
typedef struct {
    Phrase verdict;
    double strides, spikes;
} Summary;

static bool gather(const Lesson *lesson, Motion motions[HETER_KIND_COUNT]) {
    const double *set = lesson->settings;
    MotionRules rules = {(ControlRule)set[HETER_SET_CONTROL], set[HETER_SET_MEMORY],
                         set[HETER_SET_SPAN], set[HETER_SET_LENIENCY]};
    uint32_t only = (uint32_t)set[HETER_SET_ONLY], as = (uint32_t)set[HETER_SET_AS];
    for (uint32_t i = 0; i < lesson->recording_count; i++) {
        const Trajectories *tracks = lesson->recordings[i];
        for (uint32_t k = 0; k < tracks->tracks.count; k++) {
            const Track *track = &tracks->tracks.items[k];
            HeterKind kind = as ? (HeterKind)(as - 1) : motion_kind_of(track->kind);
            if (kind == HETER_KIND_COUNT || (only && kind != only - 1)) continue;
            if (!motion_add(&motions[kind], kind, &rules, tracks, track)) return false;
        }
    }
    return true;
}

static bool is_mostly_spikes(const Motion *motion) {
    return motion->spikes > motion->strides.count;
}

// Empty if it is enough for a library.
static Phrase lack_of(const Motion *motion) {
    if (is_mostly_spikes(motion))
        return phrase_format("%u of %u velocities are spikes", motion->spikes,
                             motion->spikes + motion->strides.count);
    if (motion->means_mps.count < FEWEST_TRACKS)
        return phrase_format("need %d tracks that average %g m/s or more, and have %u",
                             FEWEST_TRACKS, MOTION_STANDING_MPS, motion->means_mps.count);
    if (motion->strides.count < FEWEST_STRIDES)
        return phrase_format("need %d velocities, and have %u", FEWEST_STRIDES,
                             motion->strides.count);
    return (Phrase){""};
}

static void add_clause(Phrase *sentence, HeterKind kind, Phrase clause) {
    *sentence = phrase_format("%s%s%s: %s", sentence->text, *sentence->text ? "; " : "",
                              heter_kind_names[kind], clause.text);
}

static Status refuse_thin(const Lesson *lesson, const Motion *motions, Error *err) {
    Phrase lacks = {""};
    bool is_spiky = false;
    for (HeterKind kind = 0; kind < HETER_KIND_COUNT; kind++) {
        if (motions[kind].tracks == 0) continue;
        Phrase lack = lack_of(&motions[kind]);
        if (!*lack.text) return STATUS_OK;
        add_clause(&lacks, kind, lack);
        is_spiky |= is_mostly_spikes(&motions[kind]);
    }
    if (*lacks.text)
        return error_set(
            err, STATUS_INVALID, "the recording is too thin for a library of %s%s", lacks.text,
            is_spiky ? "; check its unit and frame rate, or --set a longer span for noise" : "");
    uint32_t only = (uint32_t)lesson->settings[HETER_SET_ONLY];
    return error_set(err, STATUS_INVALID,
                     "the recording has no tracks of %s; --set as=KIND says what its tracks are",
                     only ? only_words[only] : "people, two-wheelers or cars");
}

static bool shelve_all(const Lesson *lesson, Motion *motions, Summary *summary, Bytes *weights) {
    GroupPlan plan = {(float)lesson->settings[HETER_SET_WIDTH],
                      (uint32_t)ceil(lesson->settings[HETER_SET_ENTRIES] / HETER_BLOCK)};
    HeterShelf shelf = {.layout = HETER_LAYOUT};
    if (!bytes_append(weights, &shelf, sizeof shelf)) return false;
    for (HeterKind kind = 0; kind < HETER_KIND_COUNT; kind++) {
        Motion *it = &motions[kind];
        if (it->tracks == 0) continue;
        Phrase lack = lack_of(it);
        if (*lack.text) {
            add_clause(&summary->verdict, kind, phrase_format("left out (%s)", lack.text));
            continue;
        }
        if (!shelve_motion(it, kind, plan, weights, &shelf.sections[kind])) return false;
        summary->strides += it->strides.count;
        summary->spikes += it->spikes;
        add_clause(&summary->verdict, kind,
                   phrase_format("%u velocities of %u tracks at %.2f m/s, %u spike%s dropped",
                                 it->strides.count, it->tracks, it->means_mps.mean, it->spikes,
                                 it->spikes == 1 ? "" : "s"));
    }
    memcpy(weights->items, &shelf, sizeof shelf);
    return true;
}

// Without `weights` it only checks.
static Status study(const Lesson *lesson, Summary *summary, Bytes *weights, Error *err) {
    Motion motions[HETER_KIND_COUNT] = {0};
    Status status =
        gather(lesson, motions) ? refuse_thin(lesson, motions, err) : error_no_memory(err);
    if (status == STATUS_OK && weights && !shelve_all(lesson, motions, summary, weights))
        status = error_no_memory(err);
    for (HeterKind kind = 0; kind < HETER_KIND_COUNT; kind++) motion_free(&motions[kind]);
    return status;
}

static Status check(const Lesson *lesson, Error *err) { return study(lesson, NULL, NULL, err); }

static Status begin(const Lesson *lesson, Farm farm, Bytes *state, Error *err) {
    (void)farm;
    Summary summary = {0};
    Bytes weights = {0};
    Status status = study(lesson, &summary, &weights, err);
    if (status == STATUS_OK && !(bytes_append(state, &summary, sizeof summary) &&
                                 bytes_append(state, weights.items, weights.count)))
        status = error_no_memory(err);
    free(weights.items);
    return status;
}

static Status advance(const Lesson *lesson, Farm farm, Bytes *state, Round *out, Error *err) {
    (void)lesson, (void)farm, (void)err;
    const Summary *summary = (const Summary *)state->items;
    out->done = out->total = 1;
    out->point[0] = summary->strides;
    out->point[1] = summary->spikes;
    return STATUS_OK;
}

static Status finish(const Lesson *lesson, Farm farm, const Bytes *state, Learned *out,
                     Error *err) {
    (void)lesson, (void)farm;
    const Summary *summary = (const Summary *)state->items;
    *out = (Learned){weights_create(summary + 1, (uint32_t)(state->count - sizeof *summary)),
                     phrase_format("Libraries of %s.", summary->verdict.text), false};
    return out->weights ? STATUS_OK : error_no_memory(err);
}

Status heter_learn(const Lesson *lesson, Learned *out, Error *err) {
    Bytes state = {0};
    Status status = begin(lesson, (Farm){0}, &state, err);
    if (status == STATUS_OK) status = finish(lesson, (Farm){0}, &state, out, err);
    free(state.items);
    return status;
}

const Trainer heter_trainer = {.kind = "heter",
                               .takes_recordings = true,
                               .settings = settings,
                               .setting_count = COUNT_OF(settings),
                               .columns = columns,
                               .column_count = COUNT_OF(columns),
                               .check = check,
                               .begin = begin,
                               .advance = advance,
                               .finish = finish};
