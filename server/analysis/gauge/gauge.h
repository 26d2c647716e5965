// Takes measures of runs and recordings alike, and compares them. Fill in a Gauge's query and
// subjects, call gauge_measure(), and read its measurements or draw them.
#pragma once

#include "analysis/plot/plot.h"
#include "analysis/rings.h"
#include "base/text.h"

enum { GAUGE_MOST_SUBJECTS = 8, GAUGE_MOST_PROBES = 16, PROBE_MOST_CORNERS = 2000 };

typedef struct {
    const char *const *items;
    uint32_t count;
} Texts;

// It borrows its texts. Start from gauge_query_default().
typedef struct {
    Texts measures;      // names in measure_kinds; none for those that suit the areas and lines
    Texts areas, lines;  // each is coordinates, WKT or a name, perhaps after "LABEL="
    Texts populations;   // or classes, or kinds of road user; none for everybody
    const char *level;   // or NULL
    const char *scale;   // of Fruin's; NULL for walkways
    double from_s, to_s;
    bool aligns;        // each subject's time counts from the first crossing of the first line
    double window_s;    // a speed is taken over this long before and after
    double interval_s;  // of the flow over time
    double cutoff_m;    // of Voronoi cells; INFINITY for none
    double cell_m;      // of maps; 0 for what suits the plan
    uint32_t most_samples, most_cells;  // of one subject, and of one Voronoi measurement
} GaugeQuery;

GaugeQuery gauge_query_default(void);
Status gauge_check_query(const GaugeQuery *query, Error *err);  // as far as that needs no subject

// A line or an area to measure at. One that is neither stands for everywhere.
typedef struct {
    Phrase name;
    Phrase level;  // empty for the query's
    bool is_line;
    Position a, b;
    Rings shape;
} Probe;

static inline bool probe_is_everywhere(const Probe *probe) {
    return !probe->is_line && rings_are_empty(&probe->shape);
}

typedef ARRAY(Probe) Probes;

// What is measured. The caller fills in the first part; the gauge frees all but `tracks`.
typedef struct {
    Phrase title;
    const Trajectories *tracks;
    bool is_run;
    Probes floors;  // the walkable area of each level, by its name; none if that is not known
    Probes named;   // the areas and doors that a query may name

    double zero_s;        // the time on its own clock that counts as 0
    FrameRange range;     // the frames of `tracks` that are measured
    Trajectories chosen;  // of the query's populations; it borrows their samples
    // The same two on a clock that has everybody in every frame. Its frame k is frame
    // `origin + k * step` of `tracks`.
    Trajectories all_even, even;
    Trajectories neighbours;  // those of `all_even` who take up room in a Voronoi diagram
    bool has_vehicles;        // among the chosen
    bool owns_even;
    int32_t origin;
    uint32_t step;
    FrameRange even_range;
} Subject;

static inline double subject_time_s(const Subject *subject, double frame) {
    return frame / subject->tracks->rate_hz - subject->zero_s;
}

typedef struct {
    const char *name;   // in tables, with the unit, as in "speed_mps"
    const char *label;  // on an axis
} Quantity;

enum { MEASURE_MOST_COLUMNS = 4, MEASURE_MOST_STATISTICS = 10 };

typedef enum { SCOPE_EVERYWHERE = 1, SCOPE_AREAS = 2, SCOPE_LINES = 4 } Scope;

// How a measure's columns are drawn. The values are those of throng.v1.MeasureForm.
typedef enum { FORM_CURVE = 1, FORM_COUNT, FORM_DIAGRAM, FORM_CLASSES, FORM_MAP, FORM_PATHS } Form;

typedef struct Gauge Gauge;
typedef struct Measurement Measurement;

typedef struct {
    const char *name, *title;
    unsigned scopes;  // one that is only for areas takes the whole floor if there is none
    Form form;
    const Quantity *columns[MEASURE_MOST_COLUMNS];  // NULL after the last
    const char *spread, *spread_unit;               // what its distribution is of
    bool is_voronoi;
    Status (*take)(Gauge *gauge, Measurement *measurement, Error *err);
} MeasureKind;

extern const MeasureKind measure_kinds[];
extern const uint32_t measure_kind_count;

uint32_t measure_column_count(const MeasureKind *kind);

typedef ARRAY(double) Numbers;

typedef struct {
    const char *name, *unit;
    double value;       // NAN where there is none
    double difference;  // from the first subject's; NAN for that one
} Statistic;

// One measure of one subject at one probe.
struct Measurement {
    const MeasureKind *kind;
    const Subject *subject;
    const Probe *probe;
    Statistic statistics[MEASURE_MOST_STATISTICS];
    uint32_t statistic_count;
    Numbers columns[MEASURE_MOST_COLUMNS];  // of one length; a map has only the cells with people
    Numbers spread;                         // the values of its distribution, in rising order
    // From the first subject's: Kolmogorov and Smirnov's, Wasserstein's and, of a map, the root of
    // the mean square over its cells. NAN where there is none.
    double ks, wasserstein, rms;
    bool out_of_memory;
};

static inline uint32_t measurement_row_count(const Measurement *it) { return it->columns[0].count; }

// Its distances as statistics, and how many it has.
enum { MEASURE_DISTANCES = 3 };
uint32_t measurement_distances(const Measurement *it, Statistic out[MEASURE_DISTANCES]);

// Every n-th row, and the last, are no more than `most`. Maps and paths are never thinned.
uint32_t measurement_stride(const Measurement *it, uint32_t most);

// Start from all zeros but the query, and free it also after a failure. It must not move.
struct Gauge {
    GaugeQuery query;
    Subject subjects[GAUGE_MOST_SUBJECTS];
    uint32_t subject_count;

    Probes probes;  // the areas, and then the lines
    Probe everywhere;
    double cell_m;
    ARRAY(Measurement) measurements;  // by measure, then by probe, then by subject
    ARRAY(Phrase) notes;              // of what was thinned, assumed or left out
    struct AreaCache *cache;
};

Status gauge_measure(Gauge *gauge, Error *err);
void gauge_free(Gauge *gauge);

void gauge_note(Gauge *gauge, const char *format, ...) PRINTF_LIKE(2);  // once for each text

// Where a probe lies for a subject. The floor is empty if it is not known.
typedef struct {
    uint32_t level;
    const char *name;
    const Rings *floor;
} Storey;

Storey gauge_storey(const Gauge *gauge, const Subject *subject, const Probe *probe);

Phrase gauge_title(const Gauge *gauge, const MeasureKind *kind);  // with the scale, if it has one

// Appends one figure of all the measurements. `title` replaces that of a lone plot; it may be NULL.
Status gauge_draw(const Gauge *gauge, const char *title, PlotStyle style, Bytes *out, Error *err);

// An area as users give it: X,Y,X,Y for a box, every corner, or WKT. `out` is the caller's to free,
// also after a failure.
Status gauge_read_area(const char *text, Rings *out, Error *err);
