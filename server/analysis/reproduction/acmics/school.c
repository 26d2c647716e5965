// The evacuation of a building that some do not know, in the paper's six settings.

#include "analysis/paths.h"
#include "analysis/validation/figures.h"

// SHARING is not the paper's. It is throng's default, and only reported.
typedef enum {
    KNOWS_NONE,
    KNOWS_HALF,
    KNOWS_ALL,
    COMM,
    SIGN,
    COMM_SIGN,
    SHARING,
    SETTING_COUNT
} Setting;

#define SILENT "\npopulations.*.asks=false"
#define NO_SIGNS "\nsigns=null"
#define AS_IN_PAPER "\ntalk.shares_search=false"

static const struct {
    const char *name;
    double knows;
    const char *changes;
} settings[SETTING_COUNT] = {
    [KNOWS_NONE] = {"Nav 0", 0, SILENT NO_SIGNS},
    [KNOWS_HALF] = {"Nav 0.5", 0.5, SILENT NO_SIGNS},
    [KNOWS_ALL] = {"Nav 1", 1, SILENT NO_SIGNS},
    [COMM] = {"Comm", 0.5, AS_IN_PAPER NO_SIGNS},
    [SIGN] = {"Sign", 0.5, SILENT},
    [COMM_SIGN] = {"Comm&Sign", 0.5, AS_IN_PAPER},
    [SHARING] = {"Comm+sharing", 0.5, NO_SIGNS},
};

typedef enum { MEAN_TIME, WORST_TIMES, LONGEST_PATHS, MEASURE_COUNT } Measure;

static const struct {
    const char *name, *unit, *title, *axis;
} measures[MEASURE_COUNT] = {
    [MEAN_TIME] = {"mean time", "s", "Mean evacuation time", TIME_AXIS},
    [WORST_TIMES] = {"five worst times", "s", "Mean of the five worst times", TIME_AXIS},
    [LONGEST_PATHS] = {"ten longest paths", "m", "Mean of the ten longest paths", "Length (m)"},
};

static const uint32_t crowds[] = {50, 100, 200};

enum { CROWD_COUNT = COUNT_OF(crowds), DRAWN_CROWD = 1, WORST = 5, LONGEST = 10 };

typedef struct {
    BySeed of[MEASURE_COUNT][SETTING_COUNT][CROWD_COUNT];
} Outcomes;

// The greatest of some values, in falling order. A NAN counts as greater than all.
typedef struct {
    double items[LONGEST + 1];
    uint32_t count;
} Greatest;

static void greatest_add(Greatest *greatest, double value) {
    uint32_t i = greatest->count;
    for (; i > 0 && (isnan(value) || value > greatest->items[i - 1]); i--)
        greatest->items[i] = greatest->items[i - 1];
    greatest->items[i] = value;
    greatest->count = MIN(greatest->count + 1, LONGEST);
}

static Tally greatest_first(const Greatest *greatest, uint32_t count) {
    Tally tally = {0};
    for (uint32_t i = 0; i < MIN(count, greatest->count); i++)
        tally_add(&tally, greatest->items[i]);
    return tally;
}

static Tally longest_paths_m(const Trial *trial) {
    Greatest lengths_m = {0};
    for (uint32_t i = 0; i < trial->trajectories.tracks.count; i++)
        greatest_add(&lengths_m, path_length_m(&trial->trajectories.tracks.items[i]));
    return greatest_first(&lengths_m, LONGEST);
}

static void measure_trial(const Trial *trial, double out[MEASURE_COUNT]) {
    Tally times_s = {0};
    Greatest worst_s = {0};
    for (uint32_t i = 0; i < trial->participants.count; i++) {
        tally_add(&times_s, trial->participants.items[i].left_s);
        greatest_add(&worst_s, trial->participants.items[i].left_s);
    }
    out[MEAN_TIME] = tally_mean(times_s);
    out[WORST_TIMES] = tally_mean(greatest_first(&worst_s, WORST));
    out[LONGEST_PATHS] = isnan(trial->evacuation_s) ? NAN : tally_mean(longest_paths_m(trial));
}

static void draw_level(Study *study, const Batch *batch, Setting setting, uint32_t level) {
    Phrase title = phrase_format("%s: the ten longest paths, %.40s floor", settings[setting].name,
                                 batch->def->building.levels[level].name);
    Plot *plot = figure_floor(study, batch, level, (PlotDef){.title = title.text});
    const Trajectories *all = &batch->trials[0].trajectories;
    double least_m = longest_paths_m(&batch->trials[0]).least;
    plot_series(plot, (SeriesDef){.kind = SERIES_TRACES, .ink = INK_BLUE});
    for (const Track *track = all->tracks.items; track < all->tracks.items + all->tracks.count;
         track++) {
        if (path_length_m(track) < least_m) continue;
        for (const Sample *it = track->samples.items;
             it < track->samples.items + track->samples.count; it++)
            plot_point(plot, it->level == level ? it->at.x_m : NAN, it->at.y_m);
        plot_break(plot);
    }
    if (setting == COMM)
        figure_add_utterances(plot, batch, level, MESSAGE_DIRECTION_REQ,
                              (SeriesDef){.label = "anybody's question", .ink = INK_RED});
}

// Everybody sets off at once, so that the times are those of finding and walking the way.
static void run_setting(Study *study, Setting setting, uint32_t crowd, Outcomes *outcomes) {
    uint32_t count = crowds[crowd];
    const Batch *batch = study_run_with(
        study,
        "timeline.drill.at=0\npopulations.*.reaction=0\npopulations.*.count=%u\n"
        "populations.1.count=%u\npopulations.*.knows=%g%s",
        count / 3, count - 2 * (count / 3), settings[setting].knows, settings[setting].changes);
    if (!batch) return;
    for (uint32_t i = 0; i < batch->count; i++) {
        double figures[MEASURE_COUNT];
        measure_trial(&batch->trials[i], figures);
        for (int measure = 0; measure < MEASURE_COUNT; measure++) {
            BySeed *values = &outcomes->of[measure][setting][crowd];
            values->items[values->count++] = figures[measure];
        }
    }
    bool is_drawn = crowd == DRAWN_CROWD && (setting == KNOWS_HALF || setting == COMM);
    for (uint32_t level = 0; is_drawn && level < MIN(2, batch->def->building.level_count); level++)
        draw_level(study, batch, setting, level);
}

static void report_measure(Study *study, const Outcomes *outcomes, Measure measure) {
    static const Ink inks[CROWD_COUNT] = {INK_SKY, INK_BLUE, INK_PURPLE};
    static const double BAR_WIDTH = 0.26;
    Plot *plot = study_plot(study, (PlotDef){.title = measures[measure].title,
                                             .y.label = measures[measure].axis,
                                             .is_wide = true});
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        plot_category(plot, settings[setting].name);
    for (int crowd = 0; crowd < CROWD_COUNT; crowd++) {
        Phrase label = phrase_format("%u agents", crowds[crowd]);
        plot_series(plot,
                    (SeriesDef){SERIES_BARS, label.text, inks[crowd], .bar_width = BAR_WIDTH});
        for (int setting = 0; setting < SETTING_COUNT; setting++) {
            Tally tally = by_seed_tally(&outcomes->of[measure][setting][crowd]);
            figure_add_estimate(plot, setting + (crowd - 1) * BAR_WIDTH, tally);
            study_estimate(study, tally, reported(), "%s, %s, %s (%s)", measures[measure].name,
                           label.text, settings[setting].name, measures[measure].unit);
        }
    }
}

// Each seed's mean over the sizes of the crowd.
static BySeed pooled(const Outcomes *outcomes, Measure measure, Setting setting) {
    const BySeed *by_crowd = outcomes->of[measure][setting];
    BySeed means = {.count = by_crowd[0].count};
    for (int crowd = 0; crowd < CROWD_COUNT; crowd++)
        for (uint32_t i = 0; i < means.count; i++)
            means.items[i] += by_crowd[crowd].items[i] / CROWD_COUNT;
    return means;
}

static BySeed excess(const Outcomes *outcomes, Measure measure, Setting setting, Setting over) {
    BySeed values = pooled(outcomes, measure, setting), others = pooled(outcomes, measure, over);
    return by_seed_less(&values, &others);
}

typedef struct {
    const char *finding;
    Measure measure;
    Setting setting, against;
    int sign;  // of the difference that the paper finds
} Comparison;

static void compare(Study *study, const Outcomes *outcomes, Comparison it) {
    BySeed differences = excess(outcomes, it.measure, it.setting, it.against);
    study_estimate(study, by_seed_tally(&differences),
                   it.sign > 0   ? above(0)
                   : it.sign < 0 ? below(0)
                                 : reported(),
                   "%s: %s less %s (%s)", it.finding, settings[it.setting].name,
                   settings[it.against].name, measures[it.measure].unit);
}

// At each size of the crowd, against whichever of the paper's other settings comes nearest.
static void judge_extreme(Study *study, const Outcomes *outcomes, Setting setting,
                          bool is_slowest) {
    for (int crowd = 0; crowd < CROWD_COUNT; crowd++) {
        Setting rival = KNOWS_HALF;
        Tally nearest_s = {0};
        for (Setting other = 0; other < SHARING; other++) {
            BySeed differences_s = by_seed_less(&outcomes->of[MEAN_TIME][setting][crowd],
                                                &outcomes->of[MEAN_TIME][other][crowd]);
            Tally lead_s = by_seed_tally(&differences_s);
            bool is_nearer = nearest_s.count == 0 || (lead_s.mean < nearest_s.mean) == is_slowest;
            if (other == setting || !is_nearer) continue;
            nearest_s = lead_s;
            rival = other;
        }
        study_estimate(study, nearest_s, is_slowest ? above(0) : below(0),
                       "knowledge %g is %s: %u agents, less %s (s)", settings[setting].knows,
                       is_slowest ? "slowest" : "fastest", crowds[crowd], settings[rival].name);
    }
}

static void judge_growth(Study *study, const Outcomes *outcomes) {
    for (Setting setting = 0; setting < SHARING; setting++) {
        const BySeed *times_s = outcomes->of[MEAN_TIME][setting];
        BySeed growth_s = by_seed_less(&times_s[CROWD_COUNT - 1], &times_s[0]);
        study_estimate(study, by_seed_tally(&growth_s), above(0),
                       "times grow with the crowd: %u less %u agents, %s (s)",
                       crowds[CROWD_COUNT - 1], crowds[0], settings[setting].name);
    }
}

static void judge_talk(Study *study, const Outcomes *outcomes, Setting with, Setting without) {
    compare(study, outcomes,
            (Comparison){"talk shortens the longest paths", LONGEST_PATHS, with, without, -1});
    compare(study, outcomes,
            (Comparison){"talk lengthens the mean time", MEAN_TIME, with, without, 1});
    compare(study, outcomes,
            (Comparison){"talk lengthens the worst times", WORST_TIMES, with, without, 1});
    BySeed worst_s = excess(outcomes, WORST_TIMES, with, without),
           mean_s = excess(outcomes, MEAN_TIME, with, without);
    BySeed more_s = by_seed_less(&worst_s, &mean_s);
    study_estimate(study, by_seed_tally(&more_s), above(0),
                   "and those more than the mean: %s less %s (s)", settings[with].name,
                   settings[without].name);
}

static void judge(Study *study, const Outcomes *outcomes) {
    judge_extreme(study, outcomes, KNOWS_NONE, true);
    judge_extreme(study, outcomes, KNOWS_ALL, false);
    judge_growth(study, outcomes);
    compare(study, outcomes,
            (Comparison){"signs shorten the mean time", MEAN_TIME, SIGN, KNOWS_HALF, -1});
    compare(study, outcomes,
            (Comparison){"signs shorten the mean time", MEAN_TIME, COMM_SIGN, COMM, -1});
    judge_talk(study, outcomes, COMM, KNOWS_HALF);
    judge_talk(study, outcomes, COMM_SIGN, SIGN);
    compare(study, outcomes,
            (Comparison){"sharing and the longest paths", LONGEST_PATHS, SHARING, COMM, 0});
}

static void run_school(Study *study) {
    Outcomes *outcomes = NEW(Outcomes, 1);
    if (!outcomes) study->status = error_no_memory(&study->error);
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        for (uint32_t crowd = 0; outcomes && study->status == STATUS_OK && crowd < CROWD_COUNT;
             crowd++)
            run_setting(study, setting, crowd, outcomes);
    if (outcomes && study->status == STATUS_OK) {
        for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
            report_measure(study, outcomes, measure);
        judge(study, outcomes);
    }
    free(outcomes);
}

const ValidationTest acmics_school = {
    .name = "school",
    .title = "Evacuating an unknown building",
    .set_up =
        "50, 100 or 200 people start at random in the classrooms of three storeys, and set off at "
        "once for the yard. In Nav 0, 0.5 and 1 that share knows the building, and the others "
        "look, follow and explore. In the rest, half know it, and the others also ask (Comm), "
        "read signs (Sign) or do both. As in the paper, an answer of FAILURE tells nothing. In "
        "Comm+sharing, which is throng's default and not the paper's, the two then tell each "
        "other where they have looked.",
    .criterion =
        "The paper finds that knowledge 0 is slowest and 1 fastest, that times grow with the "
        "crowd, that signs shorten them, and that talk shortens the longest paths but lengthens "
        "times, the worst ones above all. Signs and talk are judged by the mean over the three "
        "crowds.",
    .seeds = 24,
    .rate_hz = 2,
    .run = run_school,
};
