#include "learn/heter/reproduction/scores.h"

typedef struct {
    Profile sums;
    double counts[SCORE_COUNT];
    const double *tops;
} Counter;

static void count_value(Counter *counter, ScoreKind score, double value) {
    counter->sums
        .shares[score][(int)fmin(value / counter->tops[score] * SCORE_BINS, SCORE_BINS - 1)]++;
    counter->counts[score]++;
}

static void count_distances(Counter *counter, const Position *places, uint32_t count) {
    for (uint32_t i = 0; count > 1 && i < count; i++) {
        double nearest_m2 = INFINITY;
        for (uint32_t k = 0; k < count; k++) {
            double x_m = places[k].x_m - places[i].x_m, y_m = places[k].y_m - places[i].y_m;
            if (k != i) nearest_m2 = MIN(nearest_m2, x_m * x_m + y_m * y_m);
        }
        count_value(counter, SCORE_DISTANCE, sqrt(nearest_m2));
        counter->sums.close_percent += 100 * (sqrt(nearest_m2) < SCORE_CLOSE_M);
    }
}

Profile profile_of(Study *study, const Trajectories *tracks, const double tops[SCORE_COUNT]) {
    Counter counter = {.tops = tops};
    Position *places = NEW(Position, tracks->tracks.count);
    if (!places && study->status == STATUS_OK) study->status = error_no_memory(&study->error);
    FrameRange frames = trajectories_frames(tracks);
    for (int32_t frame = frames.first; places && frame <= frames.last; frame++) {
        uint32_t count = 0;
        for (uint32_t i = 0; i < tracks->tracks.count; i++) {
            const Track *track = &tracks->tracks.items[i];
            uint32_t index = (uint32_t)(frame - track->samples.items[0].frame);
            if (index >= track->samples.count) continue;
            const Sample *now = &track->samples.items[index];
            places[count++] = now->at;
            if (index > 0)
                count_value(&counter, SCORE_SPEED,
                            position_distance_m(now[-1].at, now->at) * tracks->rate_hz);
        }
        count_distances(&counter, places, count);
    }
    free(places);
    for (ScoreKind score = 0; score < SCORE_COUNT; score++)
        for (int bin = 0; bin < SCORE_BINS; bin++)
            counter.sums.shares[score][bin] /= counter.counts[score];
    counter.sums.close_percent /= counter.counts[SCORE_DISTANCE];
    return counter.sums;
}

void showing_add(Showing *showing, const Profile *simulated, const Profile *real) {
    if (showing->close_percent.count == 0) showing->first = *simulated;
    tally_add(&showing->close_percent, simulated->close_percent);
    for (ScoreKind score = 0; score < SCORE_COUNT; score++) {
        double sum = 0;
        for (int bin = 0; bin < SCORE_BINS; bin++)
            sum += fabs(simulated->shares[score][bin] - real->shares[score][bin]);
        tally_add(&showing->scores[score], sum);
    }
}

static void draw_shares(Plot *plot, SeriesDef def, const double *shares, double top) {
    plot_series(plot, def);
    for (int bin = 0; bin < SCORE_BINS; bin++)
        plot_point(plot, (bin + 0.5) * top / SCORE_BINS, 100 * shares[bin]);
}

void showings_draw(Study *study, const Profile *real, const Showing *showings, uint32_t count,
                   const double tops[SCORE_COUNT]) {
    static const PlotDef defs[SCORE_COUNT] = {
        {.title = "Speeds", .x.label = "Speed (m/s)", .y.label = "Share (%)"},
        {.title = "Distances", .x.label = "To the nearest other (m)", .y.label = "Share (%)"}};
    for (ScoreKind score = 0; score < SCORE_COUNT; score++) {
        Plot *plot = study_plot(study, defs[score]);
        SeriesDef bars = {SERIES_BARS, "recorded", INK_GREY, .bar_width = tops[score] / SCORE_BINS};
        draw_shares(plot, bars, real->shares[score], tops[score]);
        for (uint32_t i = 0; i < count; i++)
            draw_shares(plot, (SeriesDef){SERIES_LINE, showings[i].name, .ink = i % INK_GREY},
                        showings[i].first.shares[score], tops[score]);
    }
}
