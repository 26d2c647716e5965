// What the formats share. Runs and recordings both come to them as rows.
#pragma once

#include "base/maths.h"
#include "codec/block.h"
#include "host/write/csv_table.h"
#include "host/write/csv_text.h"
#include "host/write/formats.h"

// What is known before the first row. The writer borrows all of it.
typedef struct {
    double rate_hz;
    bool is_regular;  // samples come at even steps of frames
    int decimals;     // of a metre, in a row's places
    TrackNames levels, groups;
    const char *walkable_wkt;
    Position low, high;  // of that floor
    bool has_velocities, has_headings, has_heights, has_kinds, has_sizes, has_origins;
    uint32_t signal_channels;
} Layout;

typedef struct {
    int64_t frame;
    uint32_t id;
    int64_t x, y, z;  // in units of the last decimal
    uint32_t level, group;
    int32_t vx_cmps, vy_cmps;
    double heading_rad;                    // where none was recorded, the way in which it goes
    const Track *track;                    // of a recording; NULL in a run
    const char *origin;                    // in a run: the id that a recorded person had, or NULL
    int32_t signal[SIGNAL_MOST_CHANNELS];  // in thousandths
} Row;

typedef struct {
    const WriteFormat *format;
    Output *output;
    Layout layout;
    CsvTable text;  // for a format that is lines of it
    void *state;    // the format's
    uint64_t row_count;
} Writer;

struct WriterMethods {
    bool by_track;  // it prefers rows in that order, where there is a choice; else by frame
    Status (*begin)(Writer *writer, Error *err);
    Status (*add)(Writer *writer, const Row *row, Error *err);
    Status (*finish)(Writer *writer, Error *err);  // commits the output
    void (*release)(void *state);                  // accepts NULL
};

extern const WriterMethods csv_methods, petrack_methods, jupedsim_methods;

// Set the writer's output and layout first. Release it also after a failure.
Status writer_begin(Writer *writer, const WriteFormat *format, Error *err);
void writer_release(Writer *writer);

static inline Status writer_add(Writer *writer, const Row *row, Error *err) {
    writer->row_count++;
    return writer->format->methods->add(writer, row, err);
}

static inline Status writer_finish(Writer *writer, Error *err) {
    return writer->format->methods->finish(writer, err);
}

#define EVERY_LEVEL UINT32_MAX

// Which of `levels` the options choose. A format that cannot tell them apart needs one of several.
Status writer_choose_level(WriteOptions options, const TrackNames *levels, bool has_heights,
                           uint32_t *out, Error *err);

// A place of a row, to the millimetre and beyond that without zeros at its end.
static inline char *put_metres(char *out, const Layout *layout, int64_t value, char after) {
    int decimals = layout->decimals;
    for (; decimals > 3 && value % 10 == 0; decimals--) value /= 10;
    return decimals == 3 ? put_number(out, value, 3, after)
                         : put_number(out, value, decimals, after);
}

// For heights and sizes, to which no reader sets a limit.
static inline int64_t whole_units(double value) { return llround(CLAMP(value, -1e18, 1e18)); }
