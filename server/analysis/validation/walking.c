// RiMEA's tests of single people: their speeds, their starts, and their way round a corner.
#include "analysis/validation/figures.h"

static double track_time_s(const Trial *trial, const Track *track, MeasuringLine line) {
    int32_t frame = 0;
    return measure_first_crossing(track, line, &frame) ? frame / trial->trajectories.rate_hz : NAN;
}

// The time between two lines, for the first person of a run.
static double first_walk_s(const Trial *trial, MeasuringLine from, MeasuringLine to) {
    if (trial->trajectories.tracks.count == 0) return NAN;
    const Track *track = &trial->trajectories.tracks.items[0];
    return track_time_s(trial, track, to) - track_time_s(trial, track, from);
}

static void time_walk(Study *study, const Batch *batch, const MeasuringLine ends[2], double set_mps,
                      Criterion criterion, const char *name) {
    const Trial *trial = &batch->trials[0];
    study_find(study, tally_of(first_walk_s(trial, ends[0], ends[1])), criterion, "%s", name);

    Plot *plan = figure_plan(study, batch, false);
    figure_add_line(plan, ends[0], "timed from and to");
    figure_add_line(plan, ends[1], NULL);

    Plot *plot = study_plot(study, (PlotDef){.title = "Speed along the way",
                                             .x.label = "x (m)",
                                             .y.label = "Speed in the plan (m/s)"});
    plot_series(plot, (SeriesDef){.kind = SERIES_LINE, .label = "walked", .ink = INK_BLUE});
    const Track *track = trial->trajectories.tracks.items;
    for (uint32_t i = 0; track && i < track->samples.count; i++)
        plot_point(plot, track->samples.items[i].at.x_m,
                   measure_speed_mps(track, i, 1, trial->trajectories.rate_hz));
    plot_series(plot, (SeriesDef){.kind = SERIES_DASHES, .label = "set", .ink = INK_RED});
    plot_point(plot, ends[0].a.x_m, set_mps);
    plot_point(plot, ends[1].a.x_m, set_mps);
}

static double set_speed_mps(const Batch *batch) {
    return batch->def->populations[0].cohorts[0].speed_mps.mean;
}

static void run_corridor(Study *study) {
    static const MeasuringLine ends[] = {{.a = {0, 0}, .b = {0, 2}}, {.a = {40, 0}, .b = {40, 2}}};
    const Batch *batch = study_run(study);
    if (batch)
        time_walk(study, batch, ends, set_speed_mps(batch), from_to(26, 34), "time for 40 m (s)");
}

const ValidationTest rimea_01 = {
    .name = "rimea-01",
    .title = "Speed in a corridor",
    .set_up = "One person with a speed of 1.33 m/s walks 40 m of a corridor that is 2 m wide.",
    .criterion = "It takes 26 to 34 s.",
    .seeds = 1,
    .rate_hz = 20,
    .run = run_corridor,
};

static void run_stairs(Study *study) {
    static const MeasuringLine foot = {{0, 0}, {0, 2}, 0}, head = {{8.66, 0}, {8.66, 2}, 1};
    const Batch *batch = study_run(study);
    if (!batch) return;
    const FlightDef *flight = batch->def->building.flights;
    bool up = batch->def->populations[0].level == foot.level;
    double pace_mps = !flight ? NAN : up ? flight->forward_mps : flight->backward_mps;
    double set_mps = pace_mps * set_speed_mps(batch) / FLIGHT_REFERENCE_MPS;
    time_walk(study, batch, (MeasuringLine[]){up ? foot : head, up ? head : foot}, set_mps,
              within_percent(5, head.a.x_m / set_mps), "time on the stairs (s)");
}

#define STAIRS_TEST(direction, speed)                                                            \
    .title = "Speed " direction " stairs",                                                       \
    .set_up = "One person walks " direction                                                      \
              " a flight that is 2 m wide and 10 m along its slope, or 8.66 m in the plan. The " \
              "speed on it is set to " speed " m/s in the plan.",                                \
    .criterion = "The time is the length over the speed. The margin of 5 % is throng's own.",    \
    .seeds = 1, .rate_hz = 20, .run = run_stairs

const ValidationTest rimea_02 = {.name = "rimea-02", STAIRS_TEST("up", "0.61")};
const ValidationTest rimea_03 = {.name = "rimea-03", STAIRS_TEST("down", "0.69")};

// When it is first a whole step away from where it stood. Making way for a passer-by takes less.
static double first_move_s(const Track *track, double rate_hz) {
    const double step_m = 0.5;
    Position start = track->samples.items[0].at;
    for (uint32_t i = 0; i < track->samples.count; i++) {
        Sample sample = track->samples.items[i];
        if (position_distance_m(start, sample.at) > step_m) return sample.frame / rate_hz;
    }
    return NAN;
}

static void run_reactions(Study *study) {
    const Batch *batch = study_run(study);
    if (!batch) return;
    figure_plan(study, batch, false);
    Plot *plot = study_plot(study, (PlotDef){.title = "When people start, in all runs",
                                             .x.label = "Pre-movement time drawn (s)",
                                             .y.label = "First 0.5 m walked (s)"});
    plot_series(plot, (SeriesDef){.kind = SERIES_POINTS, .label = "a person", .ink = INK_BLUE});
    Tally drawn_s = {0}, lags_s = {0};
    for (const Trial *trial = batch->trials; trial < batch->trials + batch->count; trial++) {
        for (uint32_t i = 0; i < trial->trajectories.tracks.count; i++) {
            const Track *track = &trial->trajectories.tracks.items[i];
            double due_s = trial_participant(trial, track)->set_off_s;
            double moved_s = first_move_s(track, trial->trajectories.rate_hz);
            tally_add(&drawn_s, due_s);
            tally_add(&lags_s, moved_s - due_s);
            plot_point(plot, due_s, moved_s);
        }
    }
    plot_series(plot, (SeriesDef){.kind = SERIES_DASHES, .label = "on time", .ink = INK_RED});
    plot_point(plot, 10, 10);
    plot_point(plot, 100, 100);
    study_find(study, tally_of(drawn_s.least), from_to(10, 100), "shortest pre-movement time (s)");
    study_find(study, tally_of(drawn_s.most), from_to(10, 100), "longest pre-movement time (s)");
    study_find(study, tally_of(lags_s.least), above(0), "least time from it to the first step (s)");
    study_find(study, tally_of(lags_s.most), at_most(1.5),
               "most time from it to the first step (s)");
}

const ValidationTest rimea_05 = {
    .name = "rimea-05",
    .title = "Pre-movement time",
    .set_up =
        "Ten people stand in a room of 8 m × 5 m with an exit of 1 m. Their pre-movement times are "
        "drawn evenly from 10 to 100 s.",
    .criterion =
        "Each starts at their own time. Here that means that nobody has moved 0.5 m before it, and "
        "everybody has within 1.5 s after it, which allows for turning and gathering speed.",
    .seeds = 5,
    .run = run_reactions,
};

static uint32_t count_wall_crossings(const WorldDef *def, const Trial *trial) {
    const Shape *floor = &def->building.levels[0].floor;
    uint32_t count = 0;
    for (uint32_t ring = 0, i = 0; ring < floor->ring_count; ring++) {
        for (uint32_t j = floor->ring_ends[ring] - 1; i < floor->ring_ends[ring]; j = i++) {
            MeasuringLine wall = {.a = plan_position(def, floor->points[j]),
                                  .b = plan_position(def, floor->points[i])};
            for (uint32_t t = 0; t < trial->trajectories.tracks.count; t++)
                count += !isnan(track_time_s(trial, &trial->trajectories.tracks.items[t], wall));
        }
    }
    return count;
}

static void run_corner(Study *study) {
    const Batch *batch = study_run(study);
    if (!batch) return;
    Tally left_behind = {0}, crossings = {0};
    for (const Trial *trial = batch->trials; trial < batch->trials + batch->count; trial++) {
        uint32_t count = 0;
        for (uint32_t i = 0; i < trial->participants.count; i++)
            count += isnan(trial->participants.items[i].left_s) != 0;
        tally_add(&left_behind, count);
        tally_add(&crossings, count_wall_crossings(batch->def, trial));
    }
    study_find(study, left_behind, exactly(0), "people who do not get round");
    study_find(study, crossings, exactly(0), "crossings of a wall");
    figure_plan(study, batch, false);
}

const ValidationTest rimea_06 = {
    .name = "rimea-06",
    .title = "Walking round a corner",
    .set_up =
        "Twenty people walk along a corridor that is 2 m wide and turns left by a right angle.",
    .criterion = "All get round, and nobody crosses a wall in any tick.",
    .seeds = 10,
    .rate_hz = INFINITY,
    .run = run_corner,
};

static double uncut_share_below(Distribution given, double value) {
    if (given.kind == DISTRIBUTION_UNIFORM) return value;
    double mean = given.mean, sd = given.sd;
    if (given.kind == DISTRIBUTION_LOGNORMAL) {
        sd = sqrt(log1p(sd * sd / (mean * mean)));
        mean = log(mean) - sd * sd / 2;
        value = log(value);
    }
    return erfc((mean - value) / (sd * M_SQRT2)) / 2;
}

// Worked out, and not drawn, so that a fault in the drawing would show.
static double given_share_below(const PopulationDef *population, double speed_mps) {
    double below = 0, all = 0;
    for (uint32_t i = 0; i < population->cohort_count; i++) {
        Distribution given = population->cohorts[i].speed_mps;
        double share = population->cohorts[i].share, low = uncut_share_below(given, given.min);
        all += share;
        if (speed_mps >= given.max)
            below += share;
        else if (speed_mps > given.min)
            below += share * (uncut_share_below(given, speed_mps) - low) /
                     (uncut_share_below(given, given.max) - low);
    }
    return below / all;
}

// How many people walked at each speed, to the centimetre a second.
enum { SPEED_CLASSES = 400, CLASSES_PER_MPS = 100, CLASSES_PER_BAR = 10 };
typedef struct {
    double shares_below[SPEED_CLASSES + 1];
} SpeedSpread;

static SpeedSpread walked_spread(const Batch *batch) {
    static const MeasuringLine from = {.a = {5, 0}, .b = {5, 200}},
                               to = {.a = {25, 0}, .b = {25, 200}};
    SpeedSpread spread = {0};
    for (const Trial *trial = batch->trials; trial < batch->trials + batch->count; trial++) {
        uint32_t count = trial->trajectories.tracks.count;
        for (uint32_t t = 0; t < count; t++) {
            const Track *track = &trial->trajectories.tracks.items[t];
            double speed_mps = (to.a.x_m - from.a.x_m) /
                               (track_time_s(trial, track, to) - track_time_s(trial, track, from));
            for (int i = 0; i <= SPEED_CLASSES; i++)
                if (speed_mps * CLASSES_PER_MPS <= i)
                    spread.shares_below[i] += 1.0 / count / batch->count;
        }
    }
    return spread;
}

static double spread_percentile_mps(const SpeedSpread *spread, int percent) {
    for (int i = 0; i <= SPEED_CLASSES; i++)
        if (spread->shares_below[i] >= percent / 100.0) return (double)i / CLASSES_PER_MPS;
    return NAN;
}

static void add_histogram(Plot *plot, const SpeedSpread *spread, SeriesDef def) {
    plot_series(plot, def);
    for (int i = CLASSES_PER_BAR; i <= SPEED_CLASSES; i += CLASSES_PER_BAR) {
        double share = spread->shares_below[i] - spread->shares_below[i - CLASSES_PER_BAR];
        if (share > 0) plot_point(plot, (i - CLASSES_PER_BAR / 2.0) / CLASSES_PER_MPS, 100 * share);
    }
}

static void run_demographics(Study *study) {
    const Batch *batch = study_run(study);
    if (!batch) return;
    SpeedSpread walked = walked_spread(batch), given;
    for (int i = 0; i <= SPEED_CLASSES; i++)
        given.shares_below[i] =
            given_share_below(&batch->def->populations[0], (double)i / CLASSES_PER_MPS);
    for (int percent = 10; percent <= 90; percent += 20)
        study_find(study, tally_of(spread_percentile_mps(&walked, percent)),
                   within_percent(5, spread_percentile_mps(&given, percent)),
                   "%dth percentile of the speeds walked (m/s)", percent);

    Plot *plot = study_plot(study, (PlotDef){.title = "Speeds of all runs",
                                             .x.label = SPEED_AXIS,
                                             .y.label = "Share of the people (%)"});
    add_histogram(plot, &walked,
                  (SeriesDef){SERIES_BARS, "walked", INK_BLUE,
                              .bar_width = 0.9 * CLASSES_PER_BAR / CLASSES_PER_MPS});
    add_histogram(plot, &given,
                  (SeriesDef){.kind = SERIES_POINTS, .label = "given", .ink = INK_RED});
}

const ValidationTest rimea_07 = {
    .name = "rimea-07",
    .title = "Speeds of a population",
    .set_up =
        "Fifty adults walk freely and are timed over 20 m. Their speeds follow from their ages: "
        "about 1.62 m/s at 20, 1.41 m/s at 50 and 1.07 m/s at 70.",
    .criterion =
        "The speeds follow the given distribution. Here five percentiles of all runs together are "
        "held to within 5 % of it.",
    .seeds = 10,
    .rate_hz = 20,
    .run = run_demographics,
};
