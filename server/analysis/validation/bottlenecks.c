// The flow through openings: RiMEA's test 12 and IMO's test 4.
#include <stdio.h>

#include "analysis/validation/figures.h"

// Rooms of 10 m by 10 m in a row along x, joined by like passages in the middle of their walls.
typedef struct {
    int passages;
    double width_m, length_m;
    double goal_m;  // from the last passage
} Layout;

static const double ROOM_M = 10;
static const Layout usual = {.passages = 1, .width_m = 1, .length_m = 0.2, .goal_m = 9.5};

// Weidmann's flow is greatest at this density. Above it, a crowd is queueing.
static const double JAMMED_PER_M2 = 1.75;

static Phrase box_text(double left_m, double right_m, double height_m) {
    double low_m = (ROOM_M - height_m) / 2, high_m = low_m + height_m;
    return phrase_format("POLYGON ((%g %g, %g %g, %g %g, %g %g, %g %g))", left_m, low_m, right_m,
                         low_m, right_m, high_m, left_m, high_m, left_m, low_m);
}

static double passage_start_m(Layout layout, int index) {
    return ROOM_M + index * (layout.length_m + ROOM_M);
}

static MeasuringLine passage_line(Layout layout, int index) {
    double x_m = passage_start_m(layout, index) + layout.length_m / 2;
    return (MeasuringLine){.a = {x_m, 0}, .b = {x_m, ROOM_M}};
}

static const Batch *run_layout(Study *study, Layout layout) {
    char parts[768] = "";
    double x_m = 0;
    for (int i = 0, size = 0; i < layout.passages; i++) {
        x_m = passage_start_m(layout, i) + layout.length_m;
        size += snprintf(parts + size, sizeof parts - (size_t)size, ", %s, %s",
                         box_text(x_m - layout.length_m, x_m, layout.width_m).text,
                         box_text(x_m, x_m + ROOM_M, ROOM_M).text);
    }
    x_m += layout.goal_m;
    return study_run_with(study, "walkable=GEOMETRYCOLLECTION (%s%s)\nareas.goal=%s",
                          box_text(0, ROOM_M, ROOM_M).text, parts,
                          box_text(x_m, x_m + 0.5, ROOM_M).text);
}

static bool vary_goal(Study *study) {
    static const double distances_m[] = {0, 2, 5, 9.5};
    Plot *plot = study_plot(study, (PlotDef){.title = "(a) The place of the goal",
                                             .x.label = "Distance behind the bottleneck (m)",
                                             .y.label = EVACUATION_AXIS});
    plot_series(plot, (SeriesDef){.kind = SERIES_POINTS, .ink = INK_BLUE});
    Layout layout = usual;
    for (size_t i = 0; i < COUNT_OF(distances_m); i++) {
        layout.goal_m = distances_m[i];
        const Batch *batch = run_layout(study, layout);
        if (!batch) return false;
        figure_add_tally(plot, layout.goal_m, batch_evacuation_s(batch));
        study_find(study, batch_evacuation_s(batch), reported(),
                   "(a) time with the goal %g m behind it (s)", layout.goal_m);
    }
    return true;
}

static bool vary_length(Study *study) {
    Plot *plot = figure_passings(study, "(b) The length of the bottleneck");
    Layout layout = usual;
    Criterion criterion = reported();
    for (int is_long = 0; is_long <= 1; is_long++) {
        layout.length_m = is_long ? 5 : usual.length_m;
        const Batch *batch = run_layout(study, layout);
        if (!batch) return false;
        MeasuringLine line = passage_line(layout, 0);
        figure_add_passings(study, plot, batch, line, is_long ? "5 m" : "0.2 m",
                            is_long ? INK_RED : INK_BLUE);
        study_find(study, batch_evacuation_s(batch), criterion, "(b) time if it is %g m long (s)",
                   layout.length_m);
        study_find(study, study_flow_per_s(study, batch, line), reported(),
                   "(b) flow if it is %g m long (persons/s)", layout.length_m);
        criterion = above(tally_mean(batch_evacuation_s(batch)));
    }
    return true;
}

// Draws it for the first run, and gives its mean over the middle half of each.
static Tally measure_queue(Study *study, const Batch *batch, MeasuringArea area, Plot *plot) {
    AreaMeasures first = study_area(study, batch->trials, area, 0, batch->trials->evacuation_s);
    for (uint32_t i = 0; i < first.count; i += (uint32_t)ceil(first.rate_hz))
        plot_point(plot, i / first.rate_hz, first.frames[i].density_per_m2);
    Tally densities = {0};
    for (const Trial *trial = batch->trials; trial < batch->trials + batch->count; trial++) {
        double quarter_s = trial->evacuation_s / 4;
        tally_add(&densities,
                  study_area(study, trial, area, quarter_s, 3 * quarter_s).density_per_m2);
    }
    return densities;
}

static bool add_second_passage(Study *study) {
    Layout layout = usual;
    layout.passages = 2;
    const Batch *batch = run_layout(study, layout);
    if (!batch) return false;
    Plot *plot =
        study_plot(study, (PlotDef){.title = "(c) Before two bottlenecks, in the first run",
                                    .x.label = TIME_AXIS,
                                    .y.label = DENSITY_AXIS});
    Plot *plan = figure_plan(study, batch, false);
    for (int i = 0; i < layout.passages; i++) {
        const char *name = i == 0 ? "first" : "second";
        double x_m = passage_start_m(layout, i);
        MeasuringArea area = measuring_box(x_m - 2, 3.5, x_m, 6.5);  // as in JuPedSim's suite
        figure_add_area(plan, area, i == 0 ? "measuring areas of (c)" : NULL);
        plot_series(plot,
                    (SeriesDef){.kind = SERIES_LINE, .label = name, .ink = i ? INK_RED : INK_BLUE});
        study_find(study, measure_queue(study, batch, area, plot),
                   i == 0 ? above(JAMMED_PER_M2) : below(JAMMED_PER_M2),
                   "(c) density before the %s bottleneck (persons/m²)", name);
    }
    return true;
}

static void vary_width(Study *study) {
    static const double widths_m[] = {0.8, 1, 1.2}, laboratory_per_m_s = 1.9;
    Plot *plot = study_plot(study, (PlotDef){.title = "(d) The width of the bottleneck",
                                             .x = {"Width (m)", .from = 0.6, .to = 1.4},
                                             .y.label = "Flow (persons/s)"});
    plot_series(plot, (SeriesDef){.kind = SERIES_DASHES,
                                  .label = "laboratory, 1.9 persons/(m·s)",
                                  .ink = INK_GREY});
    plot_point(plot, 0.6, 0.6 * laboratory_per_m_s);
    plot_point(plot, 1.4, 1.4 * laboratory_per_m_s);
    plot_series(plot, (SeriesDef){.kind = SERIES_POINTS, .label = "simulated", .ink = INK_BLUE});
    Layout layout = usual;
    Criterion criterion = reported();
    for (size_t i = 0; i < COUNT_OF(widths_m); i++) {
        layout.width_m = widths_m[i];
        const Batch *batch = run_layout(study, layout);
        if (!batch) return;
        Tally flows = study_flow_per_s(study, batch, passage_line(layout, 0));
        figure_add_tally(plot, layout.width_m, flows);
        study_find(study, flows, criterion, "(d) flow if it is %g m wide (persons/s)",
                   layout.width_m);
        criterion = above(tally_mean(flows));
    }
}

static void run_bottlenecks(Study *study) {
    if (vary_goal(study) && vary_length(study) && add_second_passage(study)) vary_width(study);
}

const ValidationTest rimea_12 = {
    .name = "rimea-12",
    .title = "Bottlenecks",
    .set_up =
        "150 people pass from one room of 10 m × 10 m to another through a bottleneck that is 1 m "
        "wide and 0.2 m long. Varied are (a) the place of their goal, (b) the bottleneck's length, "
        "(c) a second one behind it and (d) its width.",
    .criterion =
        "(a) None. (b) The longer one takes longer. (c) Only the first jams. Here a jam is over "
        "1.75 persons/m², where Weidmann's flow peaks, in the 2 m × 3 m before it during the "
        "middle half of the run. (d) The flow grows with the width.",
    .seeds = 4,
    .run = run_bottlenecks,
};

static void run_exit_flow(Study *study) {
    static const MeasuringLine exit = {.a = {8.1, 2}, .b = {8.1, 3}};
    const double limit_per_s = 1.33;
    const Batch *batch = study_run(study);
    if (!batch) return;
    Tally flows = study_flow_per_s(study, batch, exit);
    study_find(study, flows, at_most(limit_per_s), "flow (persons/s)");
    study_find(study, tally_of(flows.most), at_most(limit_per_s),
               "flow of the quickest run (persons/s)");
    figure_add_line(figure_plan(study, batch, false), exit, "measuring line");
    Plot *plot = figure_passings(study, "At the exit, in each run");
    figure_add_passings(study, plot, batch, exit, "design preset", INK_BLUE);

    batch = study_run_with(study, "populations.crowd.walker.preset=null");
    if (!batch) return;
    study_find(study, study_flow_per_s(study, batch, exit), compared_with("laboratory: about 1.9"),
               "flow without the design preset (persons/s)");
    figure_add_passings(study, plot, batch, exit, "without it", INK_GREY);
    figure_add_flow(plot, "limit", limit_per_s, batch->trials[0].participants.count);
}

const ValidationTest imo_04 = {
    .name = "imo-04",
    .title = "Flow through an exit",
    .set_up =
        "100 people leave a room of 8 m × 5 m by an exit of 1 m, with the walker's design preset. "
        "People in the laboratory are quicker than IMO allows, so no one set of parameters can "
        "meet both this test and the recordings.",
    .criterion = "The flow from the first person to the last is at most 1.33 persons/s.",
    .seeds = 10,
    .run = run_exit_flow,
};
