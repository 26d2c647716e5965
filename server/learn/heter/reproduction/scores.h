// The paper's scores: how unlike two sets of tracks are in their speeds, and in their distances to
// the nearest other. Each is the sum of the differences between the shares of 30 bins, from 0 to 2.
#pragma once

#include "analysis/validation/study.h"

enum { SCORE_BINS = 30 };

typedef enum { SCORE_SPEED, SCORE_DISTANCE, SCORE_COUNT } ScoreKind;

#define SCORE_CLOSE_M 0.3

typedef struct {
    double shares[SCORE_COUNT][SCORE_BINS];
    double close_percent;  // of the distances, that are under SCORE_CLOSE_M
} Profile;

// Of tracks with a sample in every frame. The last bin, at `tops`, also takes all that is larger.
Profile profile_of(Study *study, const Trajectories *tracks, const double tops[SCORE_COUNT]);

// What the runs of one variant come to. All zeros but the name is one without runs.
typedef struct {
    const char *name;
    Tally scores[SCORE_COUNT], close_percent;
    Profile first;
} Showing;

void showing_add(Showing *showing, const Profile *simulated, const Profile *real);

// A plot for each score, with the first run of each showing.
void showings_draw(Study *study, const Profile *real, const Showing *showings, uint32_t count,
                   const double tops[SCORE_COUNT]);
