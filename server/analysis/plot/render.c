// From a drawing to the bytes of a file.
#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

#include "analysis/plot/parts.h"

// Two narrow plots, or one wide one, fill the text of an A4 or a Letter page.
static const double NARROW_PT = 246, WIDE_PT = 500;
static const double PT_PER_MM = 72 / 25.4, GUTTER_PT = 8;

// Of one plot, in the layout's points. In less, its labels would run into each other.
static const double LEAST_WIDTH_PT = 150, LEAST_PAIRED_PT = 200, LEAST_HEIGHT_PT = 95;
static const double MOST_DOTS = 64e6, MOST_DOTS_ACROSS = 32000;

// The plots in their rows. The layout's points become `scale` points on paper.
typedef struct {
    const Plot *const *plots;
    uint32_t count, columns;
    Page *pages;
    double width, height, scale;
} Sheet;

#ifdef __SANITIZE_ADDRESS__
// Fontconfig reaches its caches through offsets, so LeakSanitizer takes them for lost.
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void) { return "leak:libfontconfig\n"; }
#endif

static cairo_status_t append(void *bytes, const unsigned char *data, unsigned size) {
    return bytes_append(bytes, data, size) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_NO_MEMORY;
}

// Without hinting, text is as wide in every format. The context takes over the surface.
static cairo_t *start_drawing(cairo_surface_t *surface) {
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    return cairo;
}

Status plot_check_style(PlotStyle style, Error *err) {
    const struct {
        const char *name, *unit;
        double value, least, most;
    } limits[] = {{"width", "mm", style.width_mm, 20, 2000},
                  {"height", "mm", style.height_mm, 20, 2000},
                  {"type size", "pt", style.type_pt, 4, 72},
                  {"resolution", "dpi", style.dpi, 36, 2400}};
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (limits[i].value != 0 &&
            !(limits[i].value >= limits[i].least && limits[i].value <= limits[i].most))
            return error_set(err, STATUS_INVALID, "the figure's %s is %g %s; need %g to %g",
                             limits[i].name, limits[i].value, limits[i].unit, limits[i].least,
                             limits[i].most);
    return STATUS_OK;
}

static double row_height(const Sheet *sheet, uint32_t first) {
    double height = 0;
    for (uint32_t i = first; i < first + sheet->columns && i < sheet->count; i++)
        height = fmax(height, sheet->pages[i].height);
    return height;
}

static Status lay_out(Sheet *sheet, PlotStyle style, Error *err) {
    sheet->scale = style.type_pt > 0 ? style.type_pt / TEXT_PT : 1;
    double per_mm = PT_PER_MM / sheet->scale;
    sheet->width = style.width_mm > 0                             ? style.width_mm * per_mm
                   : sheet->count > 1 || sheet->plots[0]->is_wide ? WIDE_PT
                                                                  : NARROW_PT;
    sheet->columns = sheet->count > 1 && sheet->width >= 2 * LEAST_PAIRED_PT ? 2 : 1;
    uint32_t rows = (sheet->count + sheet->columns - 1) / sheet->columns;
    double width = (sheet->width + GUTTER_PT) / sheet->columns - GUTTER_PT;
    double height = style.height_mm * per_mm / rows;
    if (width < LEAST_WIDTH_PT || (height > 0 && height < LEAST_HEIGHT_PT))
        return error_set(err, STATUS_INVALID,
                         "the figure is too small for type of %g pt; need %.0f mm by %.0f mm or "
                         "more, or smaller type",
                         TEXT_PT * sheet->scale, ceil(LEAST_WIDTH_PT / per_mm),
                         ceil(rows * LEAST_HEIGHT_PT / per_mm));
    cairo_t *cairo = start_drawing(cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1));
    for (uint32_t i = 0; i < sheet->count; i++)
        sheet->pages[i] = page_lay_out(cairo, sheet->plots[i], width, height);
    cairo_destroy(cairo);
    for (uint32_t i = 0; i < sheet->count; i += sheet->columns)
        sheet->height += row_height(sheet, i);
    if (height == 0) sheet->height = ceil(sheet->height);
    if (height == 0 || sheet->height < rows * height + 0.01) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "the figure is too low for its legend; need %.0f mm or more",
                     ceil(sheet->height / per_mm));
}

static void draw_sheet(cairo_t *cairo, const Sheet *sheet) {
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    cairo_scale(cairo, sheet->scale, sheet->scale);
    for (uint32_t i = 0; i < sheet->count; i++) {
        uint32_t column = i % sheet->columns;
        if (i > 0 && column == 0) cairo_translate(cairo, 0, row_height(sheet, i - sheet->columns));
        cairo_save(cairo);
        cairo_translate(cairo, column * (sheet->pages[i].width + GUTTER_PT), 0);
        page_draw(cairo, sheet->plots[i], &sheet->pages[i]);
        cairo_restore(cairo);
    }
}

static Status create_surface(const Sheet *sheet, PlotStyle style, Bytes *bytes,
                             cairo_surface_t **out, Error *err) {
    double width = sheet->width * sheet->scale, height = sheet->height * sheet->scale;
    if (style.format != PLOT_PNG) {
        *out = (style.format == PLOT_SVG
                    ? cairo_svg_surface_create_for_stream
                    : cairo_pdf_surface_create_for_stream)(append, bytes, width, height);
        return STATUS_OK;
    }
    double per_pt = style.dpi / 72, across = round(width * per_pt), down = round(height * per_pt);
    if (across * down > MOST_DOTS || fmax(across, down) > MOST_DOTS_ACROSS)
        return error_set(err, STATUS_INVALID,
                         "the picture would have %.0f by %.0f dots; need fewer dpi, or SVG or PDF",
                         across, down);
    *out = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)across, (int)down);
    cairo_surface_set_device_scale(*out, per_pt, per_pt);
    return STATUS_OK;
}

static void put_big_endian(uint8_t *out, uint32_t value) {
    for (int i = 0; i < 4; i++) out[i] = (uint8_t)(value >> (24 - 8 * i));
}

// Cairo writes no pHYs chunk, without which a PNG has no size on paper. It follows the header.
static bool state_resolution(Bytes *file, size_t start, double dpi) {
    enum { HEADER_SIZE = 33 };
    uint8_t chunk[21] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1};
    put_big_endian(chunk + 8, (uint32_t)lround(dpi / 0.0254));
    memcpy(chunk + 12, chunk + 8, 4);
    uint32_t crc = UINT32_MAX;
    for (int i = 4; i < 17; i++) {
        crc ^= chunk[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    put_big_endian(chunk + 17, ~crc);
    size_t rest = file->count - start - HEADER_SIZE;
    if (!bytes_append(file, chunk, sizeof chunk)) return false;
    uint8_t *place = file->items + start + HEADER_SIZE;
    memmove(place + sizeof chunk, place, rest);
    memcpy(place, chunk, sizeof chunk);
    return true;
}

static Status write_sheet(const Sheet *sheet, PlotStyle style, Bytes *out, Error *err) {
    size_t start = out->count;
    cairo_surface_t *surface = NULL;
    Status status = create_surface(sheet, style, out, &surface, err);
    if (status != STATUS_OK) return status;
    cairo_t *cairo = start_drawing(surface);
    draw_sheet(cairo, sheet);
    cairo_status_t fault = cairo_status(cairo);
    if (!fault && style.format == PLOT_PNG) {
        fault = cairo_surface_write_to_png_stream(surface, append, out);
        if (!fault && !state_resolution(out, start, style.dpi)) fault = CAIRO_STATUS_NO_MEMORY;
    }
    cairo_surface_finish(surface);
    if (!fault) fault = cairo_surface_status(surface);
    cairo_destroy(cairo);
    if (!fault) return STATUS_OK;
    return error_set(err, fault == CAIRO_STATUS_NO_MEMORY ? STATUS_NO_MEMORY : STATUS_IO,
                     "cannot draw the plot \"%s\": %s", sheet->plots[0]->title.text,
                     cairo_status_to_string(fault));
}

Status plots_render(const Plot *const *plots, uint32_t count, PlotStyle style, Bytes *out,
                    Error *err) {
    for (uint32_t i = 0; i < count; i++)
        if (!plots[i] || plots[i]->out_of_memory) return error_no_memory(err);
    Sheet sheet = {plots, count, .pages = NEW(Page, count)};
    Status status = sheet.pages ? plot_check_style(style, err) : error_no_memory(err);
    if (style.dpi == 0) style.dpi = 300;
    if (status == STATUS_OK) status = lay_out(&sheet, style, err);
    if (status == STATUS_OK) status = write_sheet(&sheet, style, out, err);
    free(sheet.pages);
    return status;
}

Status plot_render(const Plot *plot, PlotFormat format, Bytes *out, Error *err) {
    return plots_render(&plot, 1, (PlotStyle){.format = format}, out, err);
}

bool plot_format_named(const char *ending, PlotFormat *out) {
    static const char *const endings[] = {
        [PLOT_SVG] = "svg", [PLOT_PNG] = "png", [PLOT_PDF] = "pdf"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        *out = (PlotFormat)i;
        if (strcasecmp(endings[i], ending) == 0) return true;
    }
    return false;
}

const char *plot_media_type(PlotFormat format) {
    static const char *const types[] = {
        [PLOT_SVG] = "image/svg+xml", [PLOT_PNG] = "image/png", [PLOT_PDF] = "application/pdf"};
    return types[format];
}
