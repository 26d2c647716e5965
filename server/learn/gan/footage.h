// What a model learns from: the parts of a lesson's tracks that cross its region.
#pragma once

#include "learn/gan/settings.h"
#include "learn/gan/walks.h"

enum { FEWEST_CROSSINGS = 20 };

typedef struct {
    GanModel *model;  // with all but its weights
    Box box;          // round the region
    bool is_proposed;
    uint32_t track_count;    // that could have crossed it
    Walks crossings;         // from a track's last point before the region to its first after it
    Walks taught, held_out;  // the two parts of those
} Footage;

// `out` starts as zeros, and needs footage_free() even after a refusal.
Status footage_cut(const Lesson *lesson, Footage *out, Error *err);
void footage_free(Footage *footage);

// By runs of ten, so that few who walk together are parted.
void footage_halve(const Walks *all, Walks halves[2]);

Phrase footage_box_text(const Footage *footage);  // as the setting `region` takes it

// resampling.c. Replaces what `out` has, and counts the tracks.
Status footage_resample(const Lesson *lesson, Footage *footage, Walks *out, Error *err);

// region.c

// The part of a track that first crosses the model's region or, without a model, the box. It is
// empty if there is none.
Span region_crossing(const GanModel *model, Box box, const Vec2 *points_m, uint32_t count);

// The box within which the tracks that cross it go the longest way, all told.
Box region_propose(const Walks *tracks);

// gates.c
void gates_fit(const Walks *taught, GanForm form, uint32_t most, GanModel *model);  // and scales
void gates_entry_of(const Walks *walks, uint32_t index, float out_m[GAN_ENTRY_SIZE]);
uint32_t gates_nearest(const GanModel *model, const float entry_m[GAN_ENTRY_SIZE]);

// habits.c. False when out of memory.
bool habits_find(const Walks *crossings, float interval_s, GanHabits *out);
