// Ways, density maps and the fundamental diagram.
#include "analysis/validation/figures.h"
#include "learn/marl/reproduction/rivals.h"
#include "world/growth.h"

enum { FEWEST_IN_BIN = 20 };

static const Ink INKS[] = {INK_BLUE, INK_RED, INK_GREEN, INK_ORANGE};

static void draw_ways(Study *study, const Observer *seen, const char *name) {
    Phrase title = phrase_format("The %s: ways at ×1", name);
    Plot *plot = figure_floor(study, &study->batch, 0, (PlotDef){.title = title.text});
    const TrailPoint *points = seen->trails.items, *end = points + seen->trails.count;
    for (const TrailPoint *first = points; first < end; first++) {
        if (first > points && first->id <= first[-1].id) break;
        plot_series(plot,
                    (SeriesDef){SERIES_TRACES, .ink = INKS[first->population % COUNT_OF(INKS)]});
        for (const TrailPoint *it = first; it < end; it++)
            if (it->id == first->id) plot_point(plot, it->at_m.x, it->at_m.y);
    }
}

// The three rivals share a colour bar.
static double densest_per_m2(const Rivals *rivals, uint32_t scale) {
    double most = 0;
    for (uint32_t rival = 0; rival <= RIVAL_IMPROVED; rival++) {
        const Observer *seen = &rivals->outings[rival][scale].seen;
        for (size_t i = 0; i < COUNT_OF(seen->visits_s); i++)
            most = MAX(most, seen->visits_s[i] / seen->watched_s / seen->cell_m / seen->cell_m);
    }
    return most;
}

static void draw_density(const Rivals *rivals, uint32_t rival, uint32_t scale,
                         const WorldDef *def) {
    const Observer *seen = &rivals->outings[rival][scale].seen;
    double values[COUNT_OF(seen->visits_s)];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = seen->visits_s[i] > 0
                        ? seen->visits_s[i] / seen->watched_s / seen->cell_m / seen->cell_m
                        : NAN;
    Phrase title = phrase_format("The %s: density at ×%g", rival_names[rival], rival_scales[scale]);
    Plot *plot =
        figure_floor(rivals->study, &(Batch){.def = def}, 0, (PlotDef){.title = title.text});
    plot_heat(plot, (HeatDef){"Mean density (1/m²)", seen->box.low.x, seen->box.low.y, seen->cell_m,
                              MAP_CELLS, (uint32_t)lroundf(box_size(seen->box).y / seen->cell_m),
                              values, densest_per_m2(rivals, scale)});
}

void rivals_draw_floors(const Rivals *rivals) {
    Study *study = rivals->study;
    for (uint32_t rival = 0; rival <= RIVAL_IMPROVED; rival++) {
        draw_ways(study, &rivals->outings[rival][0].seen, rival_names[rival]);
        for (uint32_t scale = 0; scale < SCALE_COUNT && study->status == STATUS_OK; scale++) {
            WorldDef *def = NULL;
            study->status = world_def_copy(study->batch.def, &def, &study->error);
            if (study->status != STATUS_OK) return;
            growth_apply(def, rival_scales[scale]);
            draw_density(rivals, rival, scale, def);
            world_def_destroy(def);
        }
    }
}

void rivals_draw_diagrams(const Rivals *rivals) {
    static const char *const titles[DIAGRAM_SPOTS] = {"Speed against density at the centre, ×10",
                                                      "The same 2 m north of it"};
    static const Ink inks[] = {INK_GREY, INK_ORANGE, INK_BLUE};
    for (uint32_t spot = 0; spot < DIAGRAM_SPOTS; spot++) {
        Plot *plot = study_plot(
            rivals->study,
            (PlotDef){.title = titles[spot], .x.label = DENSITY_AXIS, .y.label = SPEED_AXIS});
        figure_add_weidmann(plot);
        for (uint32_t rival = 0; rival <= RIVAL_IMPROVED; rival++) {
            const Tally *bins = rivals->outings[rival][1].seen.speeds_mps[spot];
            plot_series(plot, (SeriesDef){SERIES_POINTS, rival_names[rival], .ink = inks[rival]});
            for (uint32_t i = 0; i < DENSITY_BINS; i++)
                if (bins[i].count >= FEWEST_IN_BIN)
                    plot_point_in_range(plot, (i + 0.5) * DENSITY_BIN_PER_M2, bins[i].mean,
                                        bins[i].mean - tally_sd(bins[i]),
                                        bins[i].mean + tally_sd(bins[i]));
        }
    }
}
