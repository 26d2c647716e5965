// GEOS knows the grammar, but it trusts its input: it recurses without limit, ignores what follows
// the shape, takes "nan" for a number and two points without a comma for one, and never says where
// a fault is. So the text is screened first, and GEOS gets a tidy copy.
#include "scenario/geometry/wkt.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "data/input.h"
#include "scenario/bounds.h"
#include "scenario/words.h"

#define SPACES " \t\r\n"

static const char *const polygon_types[] = {"POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"};
static const char *const dimensions[] = {"", "Z", "M", "ZM"};

typedef struct {
    const char *text, *file;
    const char *token;  // the one being looked at
    ARRAY(char) tidy;
    int depth;
    bool ended;

    // The ring being read.
    const char *point_text;
    double first[2], last[2];
    int point_count;
    int number_count;      // in the point being read
    int numbers_in_first;  // which all its points must have
} Screen;

#define refuse(screen, err, ...) error_at(err, position(screen), STATUS_INVALID, __VA_ARGS__)

static InputPos position(const Screen *screen) {
    if (!screen->file) return (InputPos){0};
    return (InputPos){.file = screen->file,
                      .line = input_line_at(screen->text, screen->token - screen->text)};
}

static bool is_word(const char *token, size_t size, const char *word) {
    return strlen(word) == size && strncasecmp(token, word, size) == 0;
}

// PostGIS puts the reference system first, as in SRID=25832;POLYGON.
static const char *skip_preamble(const char *text) {
    text += strspn(text, SPACES);
    if (strncasecmp(text, "SRID=", 5) != 0) return text;
    const char *end = text + 5 + strspn(text + 5, "0123456789");
    return *end == ';' ? end + 1 : text;
}

bool wkt_is_meant(const char *text) {
    const char *bracket = strchr(text, '(');
    if (!bracket) return strcasestr(text, "POLYGON EMPTY") || strcasestr(text, "COLLECTION EMPTY");
    char next = bracket[1 + strspn(bracket + 1, SPACES)];
    return next == '(' || strcasestr(text, "POLYGON") || strncasecmp(text, "POINT", 5) == 0 ||
           strncasecmp(text, "LINESTRING", 10) == 0;
}

static Status emit(Screen *screen, const char *token, size_t size, Error *err) {
    if (!ARRAY_RESERVE(&screen->tidy, screen->tidy.count + size + 2)) return error_no_memory(err);
    char *end = mempcpy(screen->tidy.items + screen->tidy.count, token, size);
    memcpy(end, " ", 2);
    screen->tidy.count += size + 1;
    return STATUS_OK;
}

// Z and M are left out, whether they stand alone or, as QGIS writes them, end the type.
static Status screen_word(Screen *screen, size_t size, Error *err) {
    const char *token = screen->token;
    if (is_word(token, size, "EMPTY")) {
        screen->ended = screen->depth == 0;
        return emit(screen, token, size, err);
    }
    for (size_t d = 0; d < COUNT_OF(dimensions); d++) {
        if (is_word(token, size, dimensions[d])) return STATUS_OK;
        size_t suffix = strlen(dimensions[d]);
        if (size <= suffix || !is_word(token + size - suffix, suffix, dimensions[d])) continue;
        for (size_t t = 0; t < COUNT_OF(polygon_types); t++)
            if (is_word(token, size - suffix, polygon_types[t]))
                return emit(screen, token, size - suffix, err);
    }
    return refuse(screen, err,
                  "found \"%s\"; need WKT: POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION%s",
                  phrase_span(token, size).text,
                  screen->depth == 0 && !screen->file && memchr(token, '.', size)
                      ? ", or {file: NAME} to read a file"
                      : "");
}

static Status screen_number(Screen *screen, size_t size, Error *err) {
    double number;
    if (!word_to_number(screen->token, size, &number))
        return refuse(screen, err, "found \"%s\"; need a finite number",
                      phrase_span(screen->token, size).text);
    if (screen->number_count == 0) screen->point_text = screen->token;
    if (screen->number_count++ >= 2) return STATUS_OK;
    if (fabs(number) > SCENARIO_MAX_COORDINATE_M)
        return refuse(screen, err, "the coordinate %s is more than %d m from zero",
                      phrase_span(screen->token, size).text, SCENARIO_MAX_COORDINATE_M);
    screen->last[screen->number_count - 1] = number;
    return emit(screen, screen->token, size, err);
}

static Status end_point(Screen *screen, Error *err) {
    int count = screen->number_count;
    if (count == 0) return STATUS_OK;
    screen->number_count = 0;
    if (screen->point_count++ == 0) {
        memcpy(screen->first, screen->last, sizeof screen->first);
        screen->numbers_in_first = count;
    }
    if (count >= 2 && count <= 4 && count == screen->numbers_in_first) return STATUS_OK;
    return refuse(screen, err,
                  "the point \"%s\" has %d number%s, and its ring starts with one that has %d; "
                  "need `x y` with decimal points, and a comma between points",
                  phrase_span(screen->point_text, screen->token - screen->point_text).text, count,
                  count == 1 ? "" : "s", screen->numbers_in_first);
}

static Status end_ring(Screen *screen, Error *err) {
    int count = screen->point_count;
    const double *first = screen->first, *last = screen->last;
    screen->point_count = 0;
    if (count > 0 && (first[0] != last[0] || first[1] != last[1]))
        return error_near(err, position(screen), input_place(last[0], last[1], NULL),
                          "the ring from %s ends at %s; close it with its first point",
                          phrase_point(first[0], first[1]).text,
                          phrase_point(last[0], last[1]).text);
    if (count > 0 && count < 4)
        return error_near(err, position(screen), input_place(first[0], first[1], NULL),
                          "the ring from %s has fewer than three corners",
                          phrase_point(first[0], first[1]).text);
    return STATUS_OK;
}

static Status screen_mark(Screen *screen, Error *err) {
    char mark = *screen->token;
    if (mark == '(' && ++screen->depth > SCENARIO_MAX_DEPTH)
        return refuse(screen, err, "brackets are nested more than %d deep", SCENARIO_MAX_DEPTH);
    Status status = mark == '(' ? STATUS_OK : end_point(screen, err);
    if (status == STATUS_OK && mark == ')') {
        screen->ended = --screen->depth <= 0;
        status = end_ring(screen, err);
    }
    return status == STATUS_OK ? emit(screen, screen->token, 1, err) : status;
}

static Status screen_token(Screen *screen, size_t size, Error *err) {
    const char *token = screen->token;
    if (screen->ended)
        return refuse(screen, err,
                      "\"%s\" follows the end of the WKT; several shapes need a "
                      "GEOMETRYCOLLECTION around them",
                      phrase_excerpt(token).text);
    if (size == 0) return screen_mark(screen, err);
    bool in_ring = screen->point_count > 0 || screen->number_count > 0;
    bool numeric = in_ring || !isalpha((unsigned char)*token) || is_word(token, size, "nan") ||
                   is_word(token, size, "inf");
    return screen->depth > 0 && numeric ? screen_number(screen, size, err)
                                        : screen_word(screen, size, err);
}

static Status screen_text(Screen *screen, Error *err) {
    for (const char *next = skip_preamble(screen->text);;) {
        next += strspn(next, SPACES);
        if (!*next) break;
        screen->token = next;
        size_t size = strcspn(next, SPACES "(),");
        Status status = screen_token(screen, size, err);
        if (status != STATUS_OK) return status;
        next += size > 0 ? size : 1;
    }
    if (screen->tidy.count == 0) return refuse(screen, err, "the shape is empty");
    if (screen->ended) return STATUS_OK;
    return refuse(screen, err, "the WKT ends before its last closing bracket%s",
                  screen->file ? "" : "; within [ ] or { } it needs quotes around it");
}

Status wkt_read(Geos *geos, const char *text, const char *file, const GEOSGeometry **out,
                size_t *fault_at, Error *err) {
    Screen screen = {.text = text, .file = file, .token = text};
    GEOSWKTReader *reader = GEOSWKTReader_create_r(geos->handle);
    Status status = reader ? screen_text(&screen, err) : error_no_memory(err);
    if (status == STATUS_INVALID) *fault_at = (size_t)(screen.token - text);
    if (status == STATUS_OK) {
        *out = geos_keep(geos, GEOSWKTReader_read_r(geos->handle, reader, screen.tidy.items));
        if (!*out)
            status = error_at(err, ((InputPos){.file = file}), STATUS_INVALID,
                              "this is not valid WKT (%s); a polygon is written as "
                              "POLYGON ((0 0, 1 0, 1 1, 0 0))",
                              geos->complaint);
    }
    if (reader) GEOSWKTReader_destroy_r(geos->handle, reader);
    free(screen.tidy.items);
    return status;
}
