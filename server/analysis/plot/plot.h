// A chart or a plan, fit for print. Describe it series by series, and then render it:
//
//     Plot *plot = plot_create((PlotDef){.title = "Door", .x = {"Time (s)"}, .y = {"People"}});
//     plot_series(plot, (SeriesDef){SERIES_LINE, "simulated", INK_BLUE});
//     plot_point(plot, 0, 0);
//     plot_point(plot, 60, 100);
//     Status status = plot_render(plot, PLOT_PDF, &bytes, err);
//
// Only plot_render() reports a lack of memory, so the rest accept the NULL of a failed
// plot_create(). All text is UTF-8, and is copied.
#pragma once

#include "base/archive.h"
#include "base/error.h"

typedef struct Plot Plot;

// It covers its data, from round number to round number, and zero as well unless it is a plan's.
typedef struct {
    const char *label;  // with the unit, as in "Speed (m/s)"
    double from, to;    // if they differ, it covers just this, and what lies outside is cut off
    bool is_tight;      // it need not reach zero
} AxisDef;

typedef struct {
    const char *title;
    AxisDef x, y;
    bool is_plan;  // both axes have one scale, and the height follows from it
    bool is_wide;  // it fills the width of a page, and not one of two columns
} PlotDef;

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
typedef enum {
    INK_BLUE,
    INK_ORANGE,
    INK_GREEN,
    INK_RED,
    INK_PURPLE,
    INK_SKY,
    INK_BLACK,
    INK_GREY,
    INK_COUNT,
} Ink;

typedef enum {
    SERIES_LINE,
    SERIES_DASHES,
    SERIES_TRACES,  // thin, translucent lines, for many that overlap
    SERIES_POINTS,  // with error bars where they have a range
    SERIES_BARS,    // the same, from zero
    SERIES_BAND,    // between the ends of its points' ranges
    SERIES_REGION,  // the inside of its rings, tinted and outlined; a ring within a ring is a hole
    SERIES_FLOOR,   // the same, but pale, and it hides what is under it
    SERIES_WALLS,   // its rings are outlined, and all that is outside them is veiled
    SERIES_CLOUD,   // small, translucent points, for many that overlap
    SERIES_MARKS,   // lines with a white rim, which show on any ground
    SERIES_KIND_COUNT,
} SeriesKind;

typedef struct {
    SeriesKind kind;
    const char *label;  // for the legend, or NULL
    Ink ink;
    double bar_width;  // along x
    uint32_t pattern;  // above 0, dashes or hatching of its own, for those who print in grey
} SeriesDef;

Plot *plot_create(PlotDef def);
void plot_destroy(Plot *plot);

const char *plot_title(const Plot *plot);

// Starts a series, which gets the points that follow. Later ones are drawn on top.
void plot_series(Plot *plot, SeriesDef def);

// A point that is not finite is left out, and breaks a line.
void plot_point(Plot *plot, double x, double y);
void plot_point_in_range(Plot *plot, double x, double y, double low, double high);
void plot_break(Plot *plot);  // ends a line or a ring

// Puts names in place of the numbers on the x axis: the first at 0, the next at 1 and so on.
void plot_category(Plot *plot, const char *name);

// Values in square cells, row by row from the bottom. A cell that has NAN is left blank.
typedef struct {
    const char *label;  // of the colour bar, with the unit
    double left, bottom, cell;
    uint32_t columns, rows;
    const double *values;
    double most;  // the top of the colour bar, which starts at 0
} HeatDef;

// Adds the plot's one heat map, which lies on top of the series so far. Its colours darken evenly.
void plot_heat(Plot *plot, HeatDef def);

typedef enum { PLOT_SVG, PLOT_PNG, PLOT_PDF } PlotFormat;

// By a file's ending without its dot, in either case. False if it is no figure's.
bool plot_format_named(const char *ending, PlotFormat *out);
const char *plot_media_type(PlotFormat format);

// A zero takes the default.
typedef struct {
    PlotFormat format;
    double width_mm;   // one column of a page, or two for a wide plot or for several
    double height_mm;  // what suits the plots
    double type_pt;    // 7.5; lines and markers keep in proportion
    double dpi;        // of a PNG: 300
} PlotStyle;

Status plot_check_style(PlotStyle style, Error *err);  // as far as that needs no plot

// Both append a whole file. Several plots stand in rows of two, or of one where that is too narrow.
Status plots_render(const Plot *const *plots, uint32_t count, PlotStyle style, Bytes *out,
                    Error *err);
Status plot_render(const Plot *plot, PlotFormat format, Bytes *out, Error *err);
