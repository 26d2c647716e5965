// What surrounds the data: the title above, the axes, and below them the legend, which so never
// hides a point.
#include <string.h>

#include "analysis/plot/parts.h"

static const double CHART_HEIGHT_PT = 130, PLAN_HEIGHT_PT = 190, LEAST_HEIGHT_PT = 32;
static const double LINE_PT = 11, GAP_PT = 4, TICK_PT = 2.5, KEY_PT = 13, BAR_PT = 7,
                    BAR_ROOM_PT = 42;
static const double TOP_PT = 20, RIGHT_PT = 10, X_AXIS_PT = 28;
static const double X_STEP_PT = 26, Y_STEP_PT = 16;  // the least room between ticks

static void use_font(cairo_t *cairo, double size_pt, cairo_font_weight_t weight) {
    cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, weight);
    cairo_set_font_size(cairo, size_pt);
}

static double text_width(cairo_t *cairo, const char *text) {
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, text, &extents);
    return extents.x_advance;
}

// `y` is the middle of a digit. `anchor` is 0 to start at `x`, 0.5 to centre and 1 to end there.
static void draw_text(cairo_t *cairo, double x, double y, double anchor, const char *text) {
    ink_use(cairo, INK_BLACK, 1);
    cairo_move_to(cairo, x - anchor * text_width(cairo, text), y + 0.36 * TEXT_PT);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
}

// Text that is too wide loses its middle, since names tend to differ at their ends.
static Phrase shorten(cairo_t *cairo, const char *text, double room) {
    Phrase fitted = phrase_format("%s", text);
    size_t size = strlen(text);
    for (size_t kept = size / 2; kept-- > 1 && text_width(cairo, fitted.text) > room;) {
        const char *end = text + size - kept;
        while ((*end & 0xc0) == 0x80) end++;
        int start_size = (int)text_utf8_prefix(text, kept);
        fitted = phrase_format("%.*s…%s", start_size, text, end);
        fitted.text[text_utf8_prefix(fitted.text, strlen(fitted.text))] = '\0';
    }
    return fitted;
}

static void draw_rule(cairo_t *cairo, double x, double y, double dx, double dy, double opacity) {
    ink_use(cairo, INK_BLACK, opacity);
    cairo_move_to(cairo, x, y);
    cairo_rel_line_to(cairo, dx, dy);
    cairo_stroke(cairo);
}

typedef struct {
    double from, to;
} Interval;

static void interval_cover(Interval *span, double low, double high) {
    *span = (Interval){fmin(span->from, low), fmax(span->to, high)};
}

static bool axis_is_fixed(const Axis *axis) { return axis->from != axis->to; }

static void find_spans(const Plot *plot, Interval *x, Interval *y) {
    const Interval nothing = {INFINITY, -INFINITY};
    *x = plot->is_plan || plot->x.is_tight ? nothing : (Interval){0, 0};
    *y = plot->is_plan || plot->y.is_tight ? nothing : (Interval){0, 0};
    const HeatDef *heat = &plot->heat.def;
    if (heat->values) {
        interval_cover(x, heat->left, heat->left + heat->columns * heat->cell);
        interval_cover(y, heat->bottom, heat->bottom + heat->rows * heat->cell);
    }
    for (uint32_t s = 0; s < plot->series.count; s++) {
        const Series *series = &plot->series.items[s];
        for (uint32_t i = 0; i < series->data.count; i++) {
            Datum datum = series->data.items[i];
            if (datum_is_gap(datum)) continue;
            interval_cover(x, datum.x - series->bar_width / 2, datum.x + series->bar_width / 2);
            interval_cover(y, fmin(datum.low, datum.y), fmax(datum.high, datum.y));
        }
    }
    if (x->from > x->to || y->from > y->to) *x = *y = (Interval){0, 1};
    if (axis_is_fixed(&plot->x)) *x = (Interval){plot->x.from, plot->x.to};
    if (axis_is_fixed(&plot->y)) *y = (Interval){plot->y.from, plot->y.to};
}

static Scale chart_scale(const Axis *axis, Interval span, double most_steps) {
    return (axis_is_fixed(axis) ? scale_exact : scale_rounded)(span.from, span.to, most_steps);
}

// Numbers far from zero have long labels.
static double x_step_pt(Interval x) {
    return fmax(X_STEP_PT, 0.8 * TEXT_PT * (log10(fmax(fabs(x.from), fabs(x.to)) + 1) + 2));
}

static void fit_chart(Panel *panel, const Plot *plot, Interval x, Interval y, double height_pt) {
    panel->height = height_pt > 0 ? height_pt : CHART_HEIGHT_PT;
    panel->y = chart_scale(&plot->y, y, panel->height / Y_STEP_PT);
    panel->x = plot->categories.count > 0 ? (Scale){-0.5, plot->categories.count - 0.5, 1}
                                          : chart_scale(&plot->x, x, panel->width / x_step_pt(x));
}

static Scale scale_about(Interval span, double length, double most_steps) {
    double middle = (span.from + span.to) / 2;
    return scale_exact(middle - length / 2, middle + length / 2, most_steps);
}

static void fit_plan(Panel *panel, Interval x, Interval y, double height_pt) {
    double width = fmax(x.to - x.from, 1e-3), height = fmax(y.to - y.from, 1e-3);
    double margin_pt = 2 * GAP_PT;
    double room_pt = height_pt > 0 ? height_pt : PLAN_HEIGHT_PT;
    double pt_per_unit = fmin((panel->width - margin_pt) / width, (room_pt - margin_pt) / height);
    panel->height =
        height_pt > 0 ? height_pt : fmax(height * pt_per_unit + margin_pt, LEAST_HEIGHT_PT);
    panel->x = scale_about(x, panel->width / pt_per_unit, panel->width / x_step_pt(x));
    panel->y = scale_about(y, panel->height / pt_per_unit, panel->height / Y_STEP_PT);
}

// Goes through the legend's entries in rows, and gives its height.
static double flow_legend(cairo_t *cairo, const Plot *plot, const Page *page, bool draws) {
    double top = page->panel.top + page->panel.height + X_AXIS_PT, x = INFINITY, height = 0;
    for (uint32_t i = 0; i < plot->series.count; i++) {
        const Series *series = &plot->series.items[i];
        if (!*series->label.text) continue;
        Phrase label = shorten(cairo, series->label.text,
                               page->width - page->panel.left - KEY_PT - 2 * GAP_PT);
        double width = KEY_PT + GAP_PT + text_width(cairo, label.text);
        if (x + width > page->width) {
            x = page->panel.left;
            height += LINE_PT;
        }
        double y = top + height - LINE_PT / 2;
        if (draws) {
            series_draw_key(cairo, (Panel){.left = x, .top = y - 3, .width = KEY_PT, .height = 6},
                            series);
            draw_text(cairo, x + KEY_PT + GAP_PT, y, 0, label.text);
        }
        x += width + 2 * GAP_PT;
    }
    return height;
}

// Its label needs a longer bar than a flat plan is tall.
static double least_height_pt(cairo_t *cairo, const Plot *plot) {
    return plot->heat.def.values ? text_width(cairo, plot->heat.label.text) - 2 * LINE_PT : 0;
}

Page page_lay_out(cairo_t *cairo, const Plot *plot, double width, double height) {
    Page page = {.width = width, .panel = {.top = TOP_PT}};
    Panel *panel = &page.panel;
    Interval x, y;
    find_spans(plot, &x, &y);
    use_font(cairo, TEXT_PT, CAIRO_FONT_WEIGHT_NORMAL);
    // The labels of the y axis decide the room that is left, which may in turn change them.
    double labels_pt = text_width(cairo, "0.00"), around_pt = 0;
    for (int pass = 0; pass < 2; pass++) {
        panel->left = LINE_PT + 2 * GAP_PT + fmin(labels_pt, page.width / 3);
        panel->width =
            page.width - panel->left - RIGHT_PT - (plot->heat.def.values ? BAR_ROOM_PT : 0);
        around_pt = TOP_PT + X_AXIS_PT + flow_legend(cairo, plot, &page, false) + GAP_PT;
        double height_pt = height > 0 ? fmax(height - around_pt, LEAST_HEIGHT_PT) : 0;
        if (plot->is_plan)
            fit_plan(panel, x, y, height_pt);
        else
            fit_chart(panel, plot, x, y, height_pt);
        if (height == 0 && panel->height < least_height_pt(cairo, plot))
            fit_plan(panel, x, y, least_height_pt(cairo, plot));
        for (int i = 0; i < scale_tick_count(panel->y); i++)
            labels_pt = fmax(labels_pt, text_width(cairo, scale_tick_label(panel->y, i).text));
    }
    page.height = around_pt + panel->height;
    return page;
}

static void draw_x_axis(cairo_t *cairo, const Plot *plot, const Panel *panel) {
    double bottom = panel->top + panel->height;
    bool named = !plot->is_plan && plot->categories.count > 0;
    for (int i = 0; i < scale_tick_count(panel->x); i++) {
        double x = panel_x(panel, scale_tick(panel->x, i));
        if (!plot->is_plan && !named) draw_rule(cairo, x, panel->top, 0, panel->height, 0.1);
        draw_rule(cairo, x, bottom, 0, TICK_PT, 1);
        Phrase label = named ? plot->categories.items[i] : scale_tick_label(panel->x, i);
        draw_text(cairo, x, bottom + 2 * GAP_PT, 0.5, label.text);
    }
    draw_rule(cairo, panel->left, bottom, panel->width, 0, 1);
    draw_text(cairo, panel->left + panel->width / 2, bottom + 2 * GAP_PT + LINE_PT, 0.5,
              plot->x.label.text);
}

static void draw_upright(cairo_t *cairo, double x, const Panel *panel, const char *text) {
    cairo_save(cairo);
    cairo_translate(cairo, x, panel->top + panel->height / 2);
    cairo_rotate(cairo, -M_PI / 2);
    draw_text(cairo, 0, 0, 0.5, text);
    cairo_restore(cairo);
}

static void draw_y_axis(cairo_t *cairo, const Plot *plot, const Panel *panel) {
    for (int i = 0; i < scale_tick_count(panel->y); i++) {
        double y = panel_y(panel, scale_tick(panel->y, i));
        if (!plot->is_plan) draw_rule(cairo, panel->left, y, panel->width, 0, 0.1);
        draw_rule(cairo, panel->left, y, -TICK_PT, 0, 1);
        draw_text(cairo, panel->left - GAP_PT, y, 1, scale_tick_label(panel->y, i).text);
    }
    draw_rule(cairo, panel->left, panel->top, 0, panel->height, 1);
    draw_upright(cairo, LINE_PT / 2, panel, plot->y.label.text);
}

static void draw_colour_bar(cairo_t *cairo, const Heat *heat, const Page *page) {
    Panel bar = page->panel;
    bar.left += bar.width + 2 * GAP_PT;
    bar.width = BAR_PT;
    bar.y = scale_exact(0, heat->def.most, bar.height / Y_STEP_PT);
    heat_draw_key(cairo, &bar);
    double right = bar.left + bar.width, labels_pt = 0;
    draw_rule(cairo, right, bar.top, 0, bar.height, 1);
    for (int i = 0; i < scale_tick_count(bar.y); i++) {
        double y = panel_y(&bar, scale_tick(bar.y, i));
        draw_rule(cairo, right, y, TICK_PT, 0, 1);
        draw_text(cairo, right + GAP_PT, y, 0, scale_tick_label(bar.y, i).text);
        labels_pt = fmax(labels_pt, text_width(cairo, scale_tick_label(bar.y, i).text));
    }
    draw_upright(cairo, fmin(right + labels_pt + LINE_PT, page->width - LINE_PT / 2), &bar,
                 heat->label.text);
}

// A long title gets smaller type, as long as that can be read.
static void draw_title(cairo_t *cairo, const Plot *plot, const Page *page) {
    use_font(cairo, TEXT_PT, CAIRO_FONT_WEIGHT_BOLD);
    double room = page->width - page->panel.left, width = text_width(cairo, plot->title.text);
    if (width > room) cairo_set_font_size(cairo, TEXT_PT * fmax((room - 1) / width, 0.7));
    draw_text(cairo, page->panel.left, TOP_PT / 2 - 1, 0,
              shorten(cairo, plot->title.text, room).text);
}

void page_draw(cairo_t *cairo, const Plot *plot, const Page *page) {
    const Panel *panel = &page->panel;
    cairo_set_line_width(cairo, 0.5);
    draw_title(cairo, plot, page);
    use_font(cairo, TEXT_PT, CAIRO_FONT_WEIGHT_NORMAL);
    draw_x_axis(cairo, plot, panel);
    draw_y_axis(cairo, plot, panel);
    flow_legend(cairo, plot, page, true);
    if (plot->heat.def.values) draw_colour_bar(cairo, &plot->heat, page);

    // A marker on the edge stays whole.
    cairo_rectangle(cairo, panel->left - GAP_PT, panel->top - GAP_PT, panel->width + 2 * GAP_PT,
                    panel->height + 2 * GAP_PT);
    cairo_clip(cairo);
    for (uint32_t i = 0; i <= plot->series.count; i++) {
        if (plot->heat.def.values && plot->heat.layer == i)
            heat_draw(cairo, panel, &plot->heat.def);
        if (i < plot->series.count) series_draw(cairo, panel, &plot->series.items[i]);
    }
}
