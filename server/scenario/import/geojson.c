// GeoJSON (RFC 7946), with the `crs` member of its first edition, and also a feature to a line. A
// feature's type serves as its layer.
#include <jansson.h>
#include <string.h>

#include "data/input.h"
#include "scenario/bounds.h"
#include "scenario/import/parts.h"

#define SPACES " \t\r\n\x1e"

static const double MERCATOR_RADIUS_M = 6378137;

typedef struct {
    Floorplan *plan;
    const char *text;
    const char *cursor;  // at the coordinates being read, since jansson keeps no lines
    bool is_mercator;
    Phrase storey;  // the one to read, or empty
    Choices storeys;
    Dictionary storeys_seen;
    PlanFigure figure;
} Reader;

#define refuse(reader, err, ...) \
    plan_refuse((reader)->plan, (reader)->figure.line, err, __VA_ARGS__)

bool geojson_is_meant(const char *text) {
    text += strspn(text, SPACES);
    return *text == '{' || (*text == '[' && text[1 + strspn(text + 1, SPACES)] == '{');
}

// In any letter case.
static json_t *member(json_t *object, const char *name) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        if (strcasecmp(key, name) == 0) return json_is_null(value) ? NULL : value;
    }
    return NULL;
}

static Phrase word_of(json_t *object, const char *name) {
    json_t *value = member(object, name);
    if (json_is_number(value)) return phrase_format("%g", json_number_value(value));
    return phrase_format("%s", json_is_string(value) ? json_string_value(value) : "");
}

// The first property that tells what it is, or else the first that there is. A property such as
// `door: yes` tells by its key.
static Phrase layer_of(json_t *properties) {
    static const char *const keys[] = {"type",     "layer",  "kind",         "role", "class",
                                       "category", "indoor", "feature_type", "usage"};
    static const char *const tags[] = {"entrance", "door", "barrier", "building"};
    Phrase first = {""};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        Phrase word = word_of(properties, keys[i]);
        if (role_of_name(word.text) != PLAN_UNKNOWN) return word;
        if (!first.text[0]) first = word;
    }
    if (first.text[0]) return first;
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        if (member(properties, tags[i])) return phrase_format("%s", tags[i]);
    Phrase name = word_of(properties, "name");
    PlanRole role = role_of_name(name.text);
    return phrase_format(
        "%s", role == PLAN_UNKNOWN || role == PLAN_IGNORE ? "features" : plan_role_words[role]);
}

static Phrase storey_of(json_t *feature) {
    static const char *const keys[] = {"level", "floor", "storey"};
    Phrase word = {""};
    for (size_t i = 0; i < COUNT_OF(keys) && !word.text[0]; i++)
        word = word_of(member(feature, "properties"), keys[i]);
    return word;
}

// Stairs name several, as in "0;1".
static bool is_on_storey(Phrase storeys, const char *wanted) {
    char *rest = storeys.text;
    for (const char *one; (one = strsep(&rest, ";"));)
        if (strcasecmp(one, wanted) == 0) return true;
    return false;
}

static Status read_point(Reader *reader, json_t *position, Point *out, Error *err) {
    json_t *x = json_array_get(position, 0), *y = json_array_get(position, 1);
    if (!json_is_number(x) || !json_is_number(y))
        return refuse(reader, err, "a position of this %s is not [x, y]", reader->figure.kind);
    *out = (Point){json_number_value(x), json_number_value(y)};
    if (fmax(fabs(out->x_m), fabs(out->y_m)) > SCENARIO_MAX_COORDINATE_M)
        return refuse(reader, err, "a position of this %s is more than %d from zero",
                      reader->figure.kind, SCENARIO_MAX_COORDINATE_M);
    // Web Mercator's metres are too long away from the equator, so they go back to degrees.
    if (reader->is_mercator)
        *out = (Point){out->x_m / MERCATOR_RADIUS_M * 180 / M_PI,
                       atan(sinh(out->y_m / MERCATOR_RADIUS_M)) * 180 / M_PI};
    return STATUS_OK;
}

static Status read_line(Reader *reader, json_t *positions, bool closes, Geom *out, Error *err) {
    Board *board = &reader->plan->board;
    uint32_t count = (uint32_t)json_array_size(positions), least = closes ? 3 : 2;
    if (count < least)
        return refuse(reader, err, "a %s of this %s has %u positions; need %u or more",
                      closes ? "ring" : "line", reader->figure.kind, count, least);
    Point *points = board_own(board, NEW(Point, count + 1));
    Status status = points ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; status == STATUS_OK && i < count; i++)
        status = read_point(reader, json_array_get(positions, i), &points[i], err);
    if (status != STATUS_OK) return status;
    if (closes && position_distance_m(points[0], points[count - 1]) > 0)
        points[count++] = points[0];
    *out = geom_line(board, points, count);
    return STATUS_OK;
}

static Status read_polygon(Reader *reader, json_t *rings, Geom *out, Error *err) {
    Board *board = &reader->plan->board;
    Geometries holes = {0};
    Status status = STATUS_OK;
    *out = board->nothing;
    for (size_t i = 0; status == STATUS_OK && i < json_array_size(rings); i++) {
        Geom ring = NULL;
        status = read_line(reader, json_array_get(rings, i), true, &ring, err);
        if (status != STATUS_OK) break;
        if (GEOSisSimple_r(board->handle, ring) == 0)
            plan_warn(reader->plan, reader->figure.line,
                      "a ring of this %s crosses or touches itself; look at the picture",
                      reader->figure.kind);
        if (i == 0)
            *out = geom_fill(board, ring);
        else
            BOARD_PUSH(board, &holes, geom_fill(board, ring));
    }
    if (holes.count > 0) *out = geom_minus(board, *out, geom_unite(board, &holes));
    return status;
}

static Status read_part(Reader *reader, int dimensions, json_t *coordinates, Error *err) {
    PlanFigure figure = reader->figure;
    Point point = {0};
    Status status = dimensions == 2   ? read_polygon(reader, coordinates, &figure.shape, err)
                    : dimensions == 1 ? read_line(reader, coordinates, false, &figure.shape, err)
                                      : read_point(reader, coordinates, &point, err);
    if (status != STATUS_OK) return status;
    if (dimensions == 0) figure.shape = geom_point(&reader->plan->board, point);
    if (!geom_is_empty(&reader->plan->board, figure.shape))
        return plan_add_figure(reader->plan, figure, err);
    plan_leave_out(reader->plan, figure.layer, figure.kind, "has no area");
    return STATUS_OK;
}

static void advance(Reader *reader) {
    const char *next = strcasestr(reader->cursor + 1, "\"coordinates\"");
    if (!next) return;
    reader->figure.line += input_line_at(reader->cursor, next - reader->cursor) - 1;
    reader->cursor = next;
}

static Status read_geometry(Reader *reader, json_t *geometry, bool is_wanted, Error *err) {
    static const char *const types[] = {"Point",           "MultiPoint", "LineString",
                                        "MultiLineString", "Polygon",    "MultiPolygon"};
    Phrase type = word_of(geometry, "type");
    json_t *parts = member(geometry, "geometries"), *coordinates = member(geometry, "coordinates");
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < json_array_size(parts); i++)
        status = read_geometry(reader, json_array_get(parts, i), is_wanted, err);
    if (parts) return status;
    advance(reader);
    int index = 0;
    while (index < (int)COUNT_OF(types) && strcasecmp(type.text, types[index]) != 0) index++;
    if (index == COUNT_OF(types))
        return refuse(reader, err,
                      "found the type \"%s\"; need GeoJSON: a FeatureCollection, a Feature or a "
                      "geometry such as a Polygon",
                      phrase_excerpt(type.text).text);
    reader->figure.kind = types[index];
    if (!json_is_array(coordinates))
        return refuse(reader, err, "this %s has no list of coordinates", types[index]);
    if (!is_wanted) {
        plan_leave_out(reader->plan, reader->figure.layer, types[index], "on another storey");
        return STATUS_OK;
    }
    if (index % 2 == 0) return read_part(reader, index / 2, coordinates, err);
    for (size_t i = 0; status == STATUS_OK && i < json_array_size(coordinates); i++)
        status = read_part(reader, index / 2, json_array_get(coordinates, i), err);
    return status;
}

static Status read_feature(Reader *reader, json_t *feature, Error *err) {
    Floorplan *plan = reader->plan;
    json_t *properties = member(feature, "properties");
    bool is_feature = strcasecmp(word_of(feature, "type").text, "Feature") == 0;
    json_t *geometry = member(feature, "geometry");
    Phrase name = word_of(properties, "name"), storey = storey_of(feature);
    reader->figure.name = name.text[0] ? board_text(&plan->board, name.text) : NULL;
    Status status = plan_layer(plan, layer_of(properties).text, reader->figure.line,
                               &reader->figure.layer, err);
    if (status != STATUS_OK) return status;
    if (geometry || !is_feature)
        return read_geometry(reader, geometry ? geometry : feature,
                             !storey.text[0] || is_on_storey(storey, reader->storey.text), err);
    plan_leave_out(plan, reader->figure.layer, "Feature", "has no geometry");
    return STATUS_OK;
}

static Status note_storey(Reader *reader, json_t *feature, Error *err) {
    Phrase storey = storey_of(feature);
    storey.text[strcspn(storey.text, ";")] = '\0';
    if (!storey.text[0] || dictionary_find(&reader->storeys_seen, storey.text)) return STATUS_OK;
    const char *kept = board_text(&reader->plan->board, storey.text);
    if (!dictionary_set(&reader->storeys_seen, kept, kept)) return error_no_memory(err);
    choices_offer(&reader->storeys, kept);
    BOARD_PUSH(&reader->plan->board, &reader->plan->storeys, kept);
    if (reader->plan->storeys.count == 1 ||
        fabs(strtod(kept, NULL)) < fabs(strtod(reader->storey.text, NULL)))
        reader->storey = storey;
    return STATUS_OK;
}

static Status for_each_feature(Reader *reader, json_t *value,
                               Status (*visit)(Reader *, json_t *, Error *), Error *err) {
    json_t *list = json_is_array(value) ? value : member(value, "features");
    Status status = json_is_array(list) ? STATUS_OK : visit(reader, value, err);
    for (size_t i = 0; status == STATUS_OK && i < json_array_size(list); i++)
        status = for_each_feature(reader, json_array_get(list, i), visit, err);
    return status;
}

static Status choose_storey(Reader *reader, Error *err) {
    Floorplan *plan = reader->plan;
    const char *wanted = plan->options.storey;
    if (wanted && !dictionary_find(&reader->storeys_seen, wanted))
        return plan_refuse(
            plan, 0, err, "no feature is on the storey \"%s\"; %s", phrase_excerpt(wanted).text,
            plan->storeys.count > 0 ? choices_advice(&reader->storeys).text : "none has a `level`");
    if (wanted)
        reader->storey = phrase_format("%s", wanted);
    else if (plan->storeys.count > 1)
        plan_warn(plan, 0, "of its %u storeys only \"%s\" is read; with %s, %s",
                  plan->storeys.count, reader->storey.text, plan_option(plan, "storey", NULL).text,
                  choices_advice(&reader->storeys).text);
    return STATUS_OK;
}

static void read_reference_system(Reader *reader, json_t *root) {
    Floorplan *plan = reader->plan;
    Phrase name = word_of(member(member(root, "crs"), "properties"), "name");
    reader->is_mercator = strstr(name.text, ":3857") || strstr(name.text, ":900913");
    // Any other system is in degrees or in metres, which the size of its numbers tells.
    plan->unit = "deg";
    plan->unit_source = name.text[0] ? "file" : "format";
}

static Status parse(Floorplan *plan, const char *text, json_t *values, Error *err) {
    const char *end = text + strlen(text);
    for (const char *at = text; *(at += strspn(at, SPACES));) {
        json_error_t fault;
        json_t *value =
            json_loadb(at, end - at, JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &fault);
        if (!value)
            return plan_refuse(plan, input_line_at(text, at - text + fault.position - 1), err,
                               "the JSON is %s: %s",
                               at + fault.position >= end ? "cut short" : "damaged",
                               phrase_excerpt(fault.text).text);
        if (json_array_append_new(values, value) != 0) return error_no_memory(err);
        at += fault.position;
    }
    return STATUS_OK;
}

Status geojson_read(Floorplan *plan, char *text, Error *err) {
    Reader reader = {plan, text, text, .storeys = choices_for(""), .figure.line = 1};
    json_t *values = json_array();
    Status status = values ? parse(plan, text, values, err) : error_no_memory(err);
    if (status == STATUS_OK) {
        read_reference_system(&reader, json_array_get(values, 0));
        status = for_each_feature(&reader, values, note_storey, err);
    }
    if (status == STATUS_OK) status = choose_storey(&reader, err);
    if (status == STATUS_OK) status = for_each_feature(&reader, values, read_feature, err);
    dictionary_free(&reader.storeys_seen);
    json_decref(values);
    return status;
}
