// Writes a trajectory file of JuPedSim, in version 2 of its schema. The first failure sticks, and
// later calls do nothing.
#pragma once

#include <stdint.h>

typedef struct JupedsimOutput JupedsimOutput;

typedef struct {
    double fps;
    const char *wkt;
    double x_min, y_min, x_max, y_max;
} JupedsimHead;

typedef struct {
    int64_t frame, id;
    double x, y, facing_x, facing_y;
} JupedsimSample;

// `path` is an empty file, which nobody else uses. It keeps no journal, so it is of no use unless
// it is finished. NULL without memory.
JupedsimOutput *jupedsim_create(const char *path, JupedsimHead head);
void jupedsim_destroy(JupedsimOutput *file);  // accepts NULL

void jupedsim_add_frame(JupedsimOutput *file, int64_t frame);
void jupedsim_add_row(JupedsimOutput *file, JupedsimSample row);
void jupedsim_finish(JupedsimOutput *file);

const char *jupedsim_failure(const JupedsimOutput *file);  // NULL if there has been none
