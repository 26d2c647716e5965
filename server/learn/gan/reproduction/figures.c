// The paper's two figures, each with a score: where people enter, and where they spend their time.
#include "learn/gan/heat.h"
#include "learn/gan/reproduction/contest.h"

enum { ENTRIES = 500, HEATED = 352, DRAWS = 20, BANDS = 12 };

static const double MIXTURES_ENTRY_SCORE = 0.40, LINES_HEAT_SCORE = 0.25;

static const Venue ALL_OF_ETH = {"eth/seq_eth/obsmat.txt", .region = "0,0,10,12", .bundled = "eth"};

// Adds the share of the first points in each metre of the region's left side, and of its right.
static void add_bins(Box box, const Walks *walks, double sign, double bins[2 * BANDS]) {
    for (uint32_t i = 0; i < walks->list.count; i++) {
        Vec2 at_m = vec2_sub(*walk_points(walks, i), box.low);
        uint32_t side = at_m.x < box_size(box).x / 2 ? 0 : BANDS;
        bins[side + (uint32_t)clampf(at_m.y, 0, BANDS - 1)] += sign / walks->list.count;
    }
}

static double entry_score(const Footage *footage, const Walks *made) {
    double bins[2 * BANDS] = {0}, sum = 0;
    add_bins(footage->box, made, 1, bins);
    add_bins(footage->box, &footage->crossings, -1, bins);
    for (size_t i = 0; i < COUNT_OF(bins); i++) sum += fabs(bins[i]);
    return sum;
}

static void draw_entries(const Contest *it, const char *name, const Walks *walks, Ink ink) {
    Plot *plot = contest_plan(it, phrase_format("Entries: %s", name).text);
    plot_series(plot, (SeriesDef){SERIES_TRACES, .ink = ink});
    for (uint32_t i = 0; i < walks->list.count; i++) {
        for (uint32_t k = 0; k < 2; k++) contest_plot_point(it, plot, walk_points(walks, i)[k]);
        plot_break(plot);
    }
    plot_series(plot, (SeriesDef){SERIES_CLOUD, .ink = ink});
    for (uint32_t i = 0; i < walks->list.count; i++)
        contest_plot_point(it, plot, *walk_points(walks, i));
}

static void run_entries(Study *study) {
    Contest *it = contest_open(study, RIVAL_COUNT);
    if (!it) return;
    draw_entries(it, "recorded", &it->footage.crossings, INK_BLACK);
    Walks made = {0};
    for (GanRival rival = 0; rival < it->rival_count; rival++) {
        if (rival == RIVAL_NEIGHBOURS) continue;
        Tally score = {0};
        for (uint32_t seed = 0; seed < it->seed_count; seed++) {
            Maker maker = contest_maker(it, rival, seed);
            for (uint32_t draw = 1; draw <= DRAWS; draw++) {
                walks_draw(maker, draw, ENTRIES, &made);
                tally_add(&score, entry_score(&it->footage, &made));
            }
        }
        study_find(study, score, rival == RIVAL_GAN ? below(MIXTURES_ENTRY_SCORE) : reported(),
                   "%s, entry score", gan_rival_names[rival]);
        draw_entries(it, gan_rival_names[rival], &made,
                     rival == RIVAL_MIXTURE ? INK_ORANGE : INK_BLUE);
    }
    contest_note_memory(it, !made.out_of_memory);
    walks_free(&made);
    contest_close(it);
}

static void add_trial(const GanModel *model, const Trial *trial, Walks *out) {
    for (uint32_t i = 0; i < trial->trajectories.tracks.count; i++) {
        const Track *track = &trial->trajectories.tracks.items[i];
        Vec2 *points_m = NEW(Vec2, track->samples.count);
        for (uint32_t k = 0; points_m && k < track->samples.count; k++)
            points_m[k] = vec2((float)(track->samples.items[k].at.x_m - model->origin_x_m),
                               (float)(track->samples.items[k].at.y_m - model->origin_y_m));
        out->out_of_memory |= !points_m;
        walks_add(out, (Walk){.count = track->samples.count}, points_m);
        free(points_m);
    }
}

// In cells of 1 m.
static double heat_score(const Footage *footage, const Walks *made) {
    Vec2 size_m = box_size(footage->box);
    GanHeat real = {footage->box.low, 1, (uint32_t)size_m.x, .rows = (uint32_t)size_m.y},
            other = real;
    heat_fill(&real, &footage->crossings);
    heat_fill(&other, made);
    return heat_difference(&real, &other);
}

// All have the recording's colour bar.
static void draw_heat(const Contest *it, const char *name, const Walks *walks) {
    const GanModel *model = it->footage.model;
    GanHeat heat = model->heat;
    heat_fill(&heat, walks);
    double percents[COUNT_OF(heat.shares)], most = 0;
    for (size_t i = 0; i < COUNT_OF(percents); i++) {
        percents[i] = heat.shares[i] > 0 ? 100.0 * heat.shares[i] : NAN;
        most = MAX(most, 100.0 * model->heat.shares[i]);
    }
    plot_heat(contest_plan(it, phrase_format("Heat map: %s", name).text),
              (HeatDef){"Share of the time (%)", model->origin_x_m + heat.low_m.x,
                        model->origin_y_m + heat.low_m.y, heat.cell_m, heat.columns, heat.rows,
                        percents, most});
}

static void draw_tracks(const Contest *it, const char *name, const Walks *walks, Ink ink) {
    Plot *plot = contest_plan(it, phrase_format("Tracks: %s", name).text);
    plot_series(plot, (SeriesDef){SERIES_TRACES, .ink = ink});
    for (uint32_t i = 0; i < MIN(walks->list.count, it->footage.crossings.list.count); i++) {
        for (uint32_t k = 0; k < walk_count(walks, i); k++)
            contest_plot_point(it, plot, walk_points(walks, i)[k]);
        plot_break(plot);
    }
}

static void show(Contest *it, const char *name, const Walks *walks, Ink ink) {
    draw_heat(it, name, walks);
    draw_tracks(it, name, walks, ink);
    contest_note_memory(it, !walks->out_of_memory);
}

static void run_heat_maps(Study *study) {
    Contest *it = contest_open(study, RIVAL_GAN + 1);
    if (!it) return;
    show(it, "recorded", &it->footage.crossings, INK_BLACK);
    Walks made = {0};
    Tally generated = {0}, simulated = {0};
    for (uint32_t draw = 1; draw <= DRAWS; draw++) {
        walks_draw(contest_maker(it, RIVAL_GAN, draw % it->seed_count), draw, HEATED, &made);
        tally_add(&generated, heat_score(&it->footage, &made));
    }
    show(it, "generated", &made, INK_BLUE);
    study_find(study, generated, below(LINES_HEAT_SCORE), "generated, heat score");
    const Batch *batch =
        study_run_with(study, "populations.crowd.source.limit=%d\nduration=3600", HEATED);
    for (uint32_t i = 0; batch && i < batch->count; i++) {
        walks_free(&made);
        add_trial(it->footage.model, &batch->trials[i], &made);
        tally_add(&simulated, heat_score(&it->footage, &made));
    }
    if (batch) show(it, "simulated", &made, INK_GREEN);
    study_find(study, simulated, below(LINES_HEAT_SCORE), "simulated, heat score");
    walks_free(&made);
    contest_close(it);
}

const ValidationTest gan_entries = {
    .name = "entries",
    .title = "Where people enter",
    .set_up =
        "Each generator is fitted to all 241 tracks that cross the box, and draws 500 entries "
        "20 times. The score is the sum of the differences between its shares and the "
        "recording's, in each metre of the two sides.",
    .criterion = "The GAN's score is below the mixture's 0.40.",
    .seeds = 1,
    .details = &ALL_OF_ETH,
    .run = run_entries,
    .scenario = "gan-eth",
    .sets_duration = true,
    .simulates_nobody = true};

const ValidationTest gan_heat_maps = {
    .name = "heat-maps",
    .title = "Where people spend their time",
    .set_up =
        "352 trajectories are generated 20 times, and as many people are simulated, in groups "
        "and avoiding one another, with the bundled model. The score is the sum of the "
        "differences from the recording's shares, in cells of 1 m.",
    .criterion =
        "Both scores are below the 0.25 of straight lines between entries and exits that "
        "are drawn from a mixture.",
    .seeds = 1,
    .details = &ALL_OF_ETH,
    .run = run_heat_maps,
    .scenario = "gan-eth",
    .sets_duration = true};
