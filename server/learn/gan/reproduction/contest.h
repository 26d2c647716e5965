// The generators that are compared, each fitted to one recording with several seeds.
#pragma once

#include "analysis/validation/study.h"
#include "learn/gan/baselines.h"

// Those from RIVAL_PAPER on are slow to train, and are only in a full run.
typedef enum {
    RIVAL_MIXTURE,
    RIVAL_NEIGHBOURS,
    RIVAL_GAN,
    RIVAL_NOT_UNROLLED,
    RIVAL_PAPER,
    RIVAL_PAPER_NOT_UNROLLED,
    RIVAL_COUNT,
} GanRival;

#define GAN_RIVAL_NAMES                                                                           \
    "Gaussian mixture", "nearest-neighbour steps", "GAN", "GAN without unrolling", "paper's GAN", \
        "paper's GAN without unrolling"

extern const char *const gan_rival_names[RIVAL_COUNT];

typedef struct {
    const char *file;  // below THRONG_DATA
    double fps;        // 0 if the file's format tells
    const char *region;
    bool holds_out;
    const char *bundled;  // the model that stands for RIVAL_GAN unless the run is full, or NULL
} Venue;

typedef struct {
    Weights *weights;
    bool is_poor;
    Status status;
    Error error;
} Entrant;

typedef struct {
    Study *study;
    const Venue *venue;  // the test's details
    Lesson lesson;
    Footage footage;
    uint32_t rival_count, seed_count;
    Entrant entrants[RIVAL_COUNT][VALIDATION_MOST_SEEDS];
    Baseline baseline;
    Mill mill;
} Contest;

// Trains the rivals before `end`. NULL after a failure, which is the study's, and without the
// recording, which is then a finding.
Contest *contest_open(Study *study, GanRival end);
void contest_close(Contest *it);

// `seed` counts from 0. It lasts until the next call.
Maker contest_maker(Contest *it, GanRival rival, uint32_t seed);

void contest_note_memory(Contest *it, bool fits);  // fails the study unless it does

Plot *contest_plan(const Contest *it, const char *title);  // an empty one, round the region
void contest_plot_point(const Contest *it, Plot *plot, Vec2 at_m);
