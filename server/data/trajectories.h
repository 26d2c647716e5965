// Where people and vehicles were, frame by frame, whether simulated or recorded. It knows nothing
// of worlds.
#pragma once

#include <math.h>

#include "base/memory.h"
#include "base/text.h"
#include "data/position.h"

typedef struct {
    Position at;
    int32_t frame;
    uint32_t level;     // in Trajectories.levels; 0 where there is only one
    float heading_rad;  // anticlockwise from +x; see Trajectories.has_headings
    float z_m;          // see Trajectories.has_heights
} Sample;

typedef enum {
    ROAD_USER_PEDESTRIAN,  // also where a file does not say
    ROAD_USER_BICYCLE,
    ROAD_USER_MOTORCYCLE,
    ROAD_USER_TRICYCLE,
    ROAD_USER_CAR,
    ROAD_USER_BUS,
    ROAD_USER_TRUCK,
    ROAD_USER_OTHER,
    ROAD_USER_COUNT,
} RoadUser;

const char *road_user_name(RoadUser kind);  // "pedestrian" and so on

// Its samples are in the order of their frames, and may skip some.
typedef struct {
    uint32_t id;  // the file's, unless it has a `name` or another track has that id
    ARRAY(Sample) samples;
    char *name;      // the file's id where that is no whole number; else NULL
    uint32_t group;  // in Trajectories.groups; 0 where there are none
    RoadUser kind;
    float length_m, width_m;  // 0 where they are not known
    bool arrived;             // of a run: it ends because its journey does
} Track;

Phrase track_label(const Track *track);  // its name, or else its id

typedef ARRAY(char *) TrackNames;

// Start from all zeros but the rate. Frame 0 is at 0 s.
//
// Frames are the ticks of a clock, and a track need not have a sample in each: a video of 15 frames
// a second may be annotated in every sixth, and times that follow no rule are counted in 0.1 ms.
typedef struct {
    double rate_hz;
    ARRAY(Track) tracks;  // in the order of their ids; none is empty
    uint32_t step;        // the usual frames from a sample to the next; 0 if there is no such rule
    double epoch_s;       // what the file's own clock shows at frame 0, if it counts from long ago
    bool has_headings, has_heights;
    TrackNames levels;   // none if the file names none
    TrackNames groups;   // a run's populations, or a file's classes in its own words
    char *walkable_wkt;  // the floor in metres, if the file has one; else NULL
} Trajectories;

// Both ends are included.
typedef struct {
    int32_t first, last;
} FrameRange;

// The sample must be later than those of its id so far. False when out of memory.
bool trajectories_add(Trajectories *trajectories, uint32_t id, Sample sample);
void trajectories_free(Trajectories *trajectories);

// Finds a name, or appends a copy. False when out of memory.
bool track_names_add(TrackNames *names, const char *name, uint32_t *index);
void track_names_free(TrackNames *names);
Phrase track_names_join(const TrackNames *names);  // with commas, as many as fit

// NULL if there is no such track, or it has no sample in that frame.
Track *trajectories_track(const Trajectories *trajectories, uint32_t id);
const Sample *trajectories_sample(const Trajectories *trajectories, uint32_t id, int32_t frame);

// Whether the word is the track's group or its kind of road user, in any letter case.
bool track_is_of(const Trajectories *trajectories, const Track *track, const char *word);

// The frames nearest to two times.
FrameRange trajectories_between(const Trajectories *trajectories, double from_s, double to_s);

// From the first sample to the last; empty if there are none.
FrameRange trajectories_frames(const Trajectories *trajectories);

// Whether a track was lost from sight between two samples that follow each other.
static inline bool trajectories_is_gap(const Trajectories *trajectories, const Sample *before,
                                       const Sample *after) {
    return trajectories->step > 0 &&
           2 * ((int64_t)after->frame - before->frame) > 3 * (int64_t)trajectories->step;
}

// How many of its samples are no later than this frame.
uint32_t track_count_until(const Track *track, double frame);

// Where a track is at any time, on the straight line between two samples. False before its first,
// after its last and in a gap. `out->frame` is that of the sample before.
bool trajectories_at(const Trajectories *trajectories, const Track *track, double time_s,
                     Sample *out);

static inline uint32_t frame_range_count(FrameRange range) {
    return range.last < range.first ? 0 : (uint32_t)range.last - (uint32_t)range.first + 1;
}

static inline bool frame_range_has(FrameRange range, int32_t frame) {
    return frame >= range.first && frame <= range.last;
}
