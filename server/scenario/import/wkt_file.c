// A file of WKT: one shape, or several as a GIS or a spreadsheet saves them, among titles, quotes
// and other columns.
#include <ctype.h>
#include <string.h>

#include "data/input.h"
#include "scenario/geometry/mend.h"
#include "scenario/geometry/wkt.h"
#include "scenario/import/parts.h"

static bool starts_shape(const char *text) {
    static const char *const types[] = {"POLYGON",         "MULTIPOLYGON", "GEOMETRYCOLLECTION",
                                        "MULTILINESTRING", "LINESTRING",   "POINT"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        size_t size = strlen(types[i]);
        if (strncasecmp(text, types[i], size) == 0)
            return text[size + strspn(text + size, " \t\r\nZMzm")] == '(';
    }
    return false;
}

// Or the end of the text. Lines that start with # are comments.
static char *find_shape(const char *text, char *from) {
    for (; *from; from++) {
        bool starts_line = from == text || from[-1] == '\n' || from[-1] == '\r';
        if (*from == '#' && starts_line)
            from += strcspn(from, "\r\n") - 1;
        else if ((from == text || !isalpha((unsigned char)from[-1])) && starts_shape(from))
            break;
    }
    return from;
}

// What follows on the line belongs to the shape, and so is refused, unless it is another column.
static char *find_end(char *shape) {
    char *at = shape;
    for (int depth = 0; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (*at == ')' && depth == 0) break;
    }
    if (!*at) return at;
    char *next = at + 1 + strspn(at + 1, " ");
    return strchr("\"',;\t\r\n", *next) ? at + 1 : next + strcspn(next, "\r\n");
}

static Status read_shape(Floorplan *plan, const char *text, char *from, char *to, Geom *out,
                         Error *err) {
    char after = *to;
    *to = '\0';
    Status status = wkt_read(&plan->board.geos, from, plan->file, out, &(size_t){0}, err);
    *to = after;
    if (status != STATUS_INVALID) return status;
    Error cause = *err;
    int line = input_line_at(text, from - text) + (cause.line > 0 ? cause.line - 1 : 0);
    return error_near(err, ((InputPos){.file = plan->file, .line = line}), cause.place, "%s",
                      floorplan_cause(plan, &cause));
}

// Brackets between shapes are the remains of one whose start is damaged.
static Status check_between(Floorplan *plan, const char *text, char *from, char *to, Error *err) {
    char *remains = memmem(from, to - from, "))", 2);
    if (!remains) remains = memmem(from, to - from, "((", 2);
    if (!remains) return STATUS_OK;
    while (remains > from && remains[-1] != '\n') remains--;
    return plan_refuse(plan, input_line_at(text, remains - text), err,
                       "found \"%s\"; need WKT: POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION",
                       phrase_excerpt(remains).text);
}

static Status read_shapes(Floorplan *plan, char *text, Geometries *shapes, Error *err) {
    char *from = find_shape(text, text), *to = text;
    if (!*from && *text && !wkt_is_meant(text) && text[strspn(text, " \t\r\n")])
        return plan_refuse(plan, 1, err, "found \"%s\"; need a plan in WKT, GeoJSON or DXF",
                           phrase_excerpt(text).text);
    Geom shape = NULL;
    if (!*from) {
        Status status = read_shape(plan, text, text, from, &shape, err);
        if (status == STATUS_OK) BOARD_PUSH(&plan->board, shapes, shape);
        return status;
    }
    for (;; from = find_shape(text, to)) {
        Status status = check_between(plan, text, to, from, err);
        if (status != STATUS_OK || !*from) return status;
        to = find_end(from);
        status = read_shape(plan, text, from, to, &shape, err);
        if (status != STATUS_OK) return status;
        BOARD_PUSH(&plan->board, shapes, shape);
    }
}

Status wkt_file_read(Floorplan *plan, char *text, Error *err) {
    Geometries shapes = {0};
    PlanFigure figure = {.kind = "POLYGON", .line = 1};
    Status status = read_shapes(plan, text, &shapes, err);
    Geom drawn = geom_collect(&plan->board, &shapes);
    if (status != STATUS_OK) return status;
    status = mend_shape(&plan->board.geos, drawn, &figure.shape, err);
    if (status == STATUS_INVALID) {
        Error cause = *err;
        return error_near(err, (InputPos){.file = plan->file}, cause.place, "%s", cause.message);
    }
    plan->unit = "m";
    plan->unit_source = "format";
    if (status == STATUS_OK) status = plan_layer(plan, "walkable", 1, &figure.layer, err);
    return status == STATUS_OK ? plan_add_figure(plan, figure, err) : status;
}
