// ASCII DXF: its unit, its layers, and the entities of model space with their blocks written out.
#include "scenario/import/dxf.h"

#include <ctype.h>
#include <string.h>

static const double CHORD_TOLERANCE_M = 0.005;

enum {
    MOST_DEPTH = 32,
    MOST_GROUPS_VISITED = 50000000,
    LAYER_IS_FROZEN = 1,
    BLOCK_IS_EXTERNAL = 4
};

typedef struct {
    Floorplan *plan;
    Dictionary blocks;  // by their names in capitals
    Pen pen;
    uint64_t groups_visited;
} Reader;

// What an entity takes from the insertions that it lies within.
typedef struct Setting {
    Placement placement;
    uint32_t layer;
    PlanRole role;
    const Record *block;
    const struct Setting *outer;
    int depth;
} Setting;

static Phrase in_capitals(const char *name) {
    Phrase key = phrase_format("%s", name);
    for (char *at = key.text; *at; at++) *at = (char)toupper((unsigned char)*at);
    return key;
}

// Without the codes for fonts and paragraphs, and with \U+00FC as the letter that it stands for.
static Phrase plain_text(const char *text) {
    Phrase plain = {""};
    for (size_t size = 0; *text && size < sizeof plain.text - 8; text++) {
        char *to = plain.text + size;
        if (strncmp(text, "\\U+", 3) == 0 && strspn(text + 3, "0123456789abcdefABCDEF") >= 4) {
            long code = strtol(phrase_format("%.4s", text + 3).text, NULL, 16);
            if (code >= 0x800) *to++ = (char)(0xe0 | code >> 12);
            if (code >= 0x80)
                *to++ = (char)(code >= 0x800 ? 0x80 | (code >> 6 & 63) : 0xc0 | code >> 6);
            *to++ = (char)(code >= 0x80 ? 0x80 | (code & 63) : code);
            text += 6;
        } else if (*text == '\\' && text[1]) {
            const char *end = strchr("fFHWQTACcp", *++text) ? strchr(text, ';') : NULL;
            if (end) text = end;
            if (*text == 'P' || *text == '~') *to++ = ' ';
        } else if (*text != '{' && *text != '}') {
            *to++ = *text;
        }
        size = (size_t)(to - plain.text);
    }
    plain.text[text_utf8_prefix(plain.text, strlen(plain.text))] = '\0';
    return plain;
}

static Status find_layer(Reader *reader, const Record *record, int code, uint32_t *out,
                         Error *err) {
    Phrase name = plain_text(record_text(record, code, ""));
    return plan_layer(reader->plan, name.text[0] ? name.text : "0", record->line, out, err);
}

static Status read_entities(Reader *reader, const Record *first, const Setting *setting,
                            Error *err);

static bool ends_entities(const Record *record) {
    return record_is(record, "ENDBLK") || record_is(record, "ENDSEC") || record_is(record, "EOF");
}

static Status charge(Reader *reader, const Record *record, Error *err) {
    reader->groups_visited += 10 + record->count;
    if (reader->groups_visited <= MOST_GROUPS_VISITED) return STATUS_OK;
    return plan_refuse(reader->plan, record->line, err,
                       "the drawing is too large with its blocks written out, at over %d values; "
                       "save only the layers of one floor's walls and doors",
                       MOST_GROUPS_VISITED);
}

static Status check_nesting(Reader *reader, const Record *insert, const Setting *inner,
                            Error *err) {
    Phrase name = phrase_excerpt(record_text(insert, 2, ""));
    for (const Setting *outer = inner->outer; outer; outer = outer->outer)
        if (outer->block == inner->block)
            return plan_refuse(reader->plan, insert->line, err, "the block \"%s\" contains itself",
                               name.text);
    if (inner->depth <= MOST_DEPTH) return STATUS_OK;
    return plan_refuse(reader->plan, insert->line, err,
                       "the block \"%s\" is nested more than %d deep", name.text, MOST_DEPTH);
}

static Placement place_copy(const Record *insert, const Record *block, double column, double row) {
    double turn_rad = record_number(insert, 50, 0) * M_PI / 180;
    Point along = {cos(turn_rad), sin(turn_rad)};
    Placement turned = {record_point(insert, 10), along, point_left(along)};
    Placement scaled = {{column * record_number(insert, 44, 0), row * record_number(insert, 45, 0)},
                        {record_number(insert, 41, 1), 0},
                        {0, record_number(insert, 42, 1)}};
    Placement based = {point_way(record_point(block, 10), (Point){0}), {1, 0}, {0, 1}};
    return placement_within(placement_within(placement_of_plane(insert), turned),
                            placement_within(scaled, based));
}

static Status read_insert(Reader *reader, const Record *insert, const Setting *outer,
                          uint32_t layer, Error *err) {
    const char *name = record_text(insert, 2, "");
    const Record *block = dictionary_find(&reader->blocks, in_capitals(name).text);
    if (!block || record_flags(block, 70) & BLOCK_IS_EXTERNAL) {
        plan_warn(reader->plan, insert->line,
                  "the block \"%s\" is not in this file; bind external references before saving",
                  phrase_excerpt(name).text);
        plan_leave_out(reader->plan, layer, "INSERT", "its block is in another file");
        return STATUS_OK;
    }
    if (ends_entities(block + 1)) {
        plan_leave_out(reader->plan, layer, "INSERT", "its block is empty");
        return STATUS_OK;
    }
    Setting inner = {.layer = layer,
                     .role = outer->role ? outer->role : role_of_name(name),
                     .block = block,
                     .outer = outer,
                     .depth = outer->depth + 1};
    if (inner.role != PLAN_DOORS && inner.role != PLAN_OBSTACLES) inner.role = PLAN_UNKNOWN;
    Status status = check_nesting(reader, insert, &inner, err);
    int columns = record_flags(insert, 70), rows = record_flags(insert, 71);
    for (int row = 0; status == STATUS_OK && (row == 0 || row < rows); row++)
        for (int column = 0; status == STATUS_OK && (column == 0 || column < columns); column++) {
            inner.placement =
                placement_within(outer->placement, place_copy(insert, block, column, row));
            status = charge(reader, insert, err);
            if (status == STATUS_OK) status = read_entities(reader, block + 1, &inner, err);
        }
    return status;
}

static Status add_figure(Reader *reader, const Record *entity, const Setting *setting,
                         uint32_t layer, Error *err) {
    Floorplan *plan = reader->plan;
    Board *board = &plan->board;
    Pen *pen = &reader->pen;
    PlanFigure figure = {.layer = layer,
                         .line = entity->line,
                         .role = setting->role,
                         .is_in_symbol = setting->depth > 0};
    pen->placement = setting->placement;
    figure.is_label = record_is(entity, "TEXT") || record_is(entity, "MTEXT");
    if (figure.is_label) {
        figure.kind = record_is(entity, "TEXT") ? "TEXT" : "MTEXT";
        figure.name = board_text(board, plain_text(record_text(entity, 1, "")).text);
        Point at = placement_apply(pen->placement, record_point(entity, 10));
        pen->failed = !isfinite(at.x_m + at.y_m);
        figure.shape = geom_point(board, at);
    } else {
        dxf_draw(board, pen, entity, &figure);
    }
    if (pen->failed)
        return plan_refuse(plan, entity->line, err,
                           "this %s has too many vertices, or one that is nowhere", figure.kind);
    if (figure.shape && !geom_is_empty(board, figure.shape))
        return plan_add_figure(plan, figure, err);
    plan_leave_out(plan, layer, in_capitals(entity->type).text,
                   figure.shape ? "has no size" : "not an outline");
    return STATUS_OK;
}

static Status read_entity(Reader *reader, const Record *entity, const Setting *setting,
                          Error *err) {
    Floorplan *plan = reader->plan;
    if (record_is(entity, "VERTEX") || record_is(entity, "SEQEND")) return STATUS_OK;
    // Within a block, layer 0 stands for the insertion's. What is hidden hides all that it holds.
    uint32_t layer = setting->layer;
    bool inherits = setting->depth > 0 && (plan->layers.items[layer].is_hidden ||
                                           strcmp(record_text(entity, 8, "0"), "0") == 0);
    Status status = inherits ? STATUS_OK : find_layer(reader, entity, 8, &layer, err);
    if (status != STATUS_OK) return status;
    const char *why = record_flags(entity, 67) == 1   ? "in paper space"
                      : record_flags(entity, 60) == 1 ? "invisible"
                                                      : NULL;
    if (!why)
        return record_is(entity, "INSERT") ? read_insert(reader, entity, setting, layer, err)
                                           : add_figure(reader, entity, setting, layer, err);
    plan_leave_out(plan, layer, in_capitals(entity->type).text, why);
    return STATUS_OK;
}

static Status read_entities(Reader *reader, const Record *first, const Setting *setting,
                            Error *err) {
    Status status = STATUS_OK;
    for (const Record *entity = first; status == STATUS_OK && !ends_entities(entity); entity++) {
        status = charge(reader, entity, err);
        if (status == STATUS_OK) status = read_entity(reader, entity, setting, err);
    }
    return status;
}

static void read_header(Floorplan *plan, const Record *header) {
    for (uint32_t i = 0; i + 1 < header->count; i++)
        if (strcasecmp(header->groups[i].text, "$INSUNITS") == 0)
            plan->unit =
                units_of_dxf(record_flags(&(Record){.groups = header->groups + i + 1, 1}, 70));
    plan->unit_source = "file";
}

static Status read_definition(Reader *reader, const Record *record, Error *err) {
    Floorplan *plan = reader->plan;
    if (record_is(record, "BLOCK")) {
        const char *key = board_text(&plan->board, in_capitals(record_text(record, 2, "")).text);
        return dictionary_set(&reader->blocks, key, record) ? STATUS_OK : error_no_memory(err);
    }
    if (record_is(record, "SECTION")) read_header(plan, record);
    if (!record_is(record, "LAYER")) return STATUS_OK;
    uint32_t layer;
    Status status = find_layer(reader, record, 2, &layer, err);
    if (status == STATUS_OK)
        plan->layers.items[layer].is_hidden =
            record_flags(record, 70) & LAYER_IS_FROZEN || record_flags(record, 62) < 0;
    return status;
}

Status dxf_read(Floorplan *plan, char *text, Error *err) {
    DxfFile file = {0};
    Reader reader = {.plan = plan};
    Status status = dxf_split(plan, text, &file, err);
    for (uint32_t i = 0; status == STATUS_OK && i < file.records.count; i++)
        status = read_definition(&reader, &file.records.items[i], err);
    double unit_m = units_metres_in(plan->options.unit ? plan->options.unit : plan->unit);
    reader.pen.tolerance = CHORD_TOLERANCE_M / (unit_m > 0 ? unit_m : 1);
    Setting model = {.placement = {.x_axis = {1, 0}, .y_axis = {0, 1}}};
    for (uint32_t i = 0; status == STATUS_OK && i < file.records.count; i++) {
        const Record *record = &file.records.items[i];
        if (record_is(record, "SECTION") && strcasecmp(record_text(record, 2, ""), "ENTITIES") == 0)
            status = read_entities(&reader, record + 1, &model, err);
    }
    dictionary_free(&reader.blocks);
    free(reader.pen.points.items);
    free(file.records.items);
    free(file.groups.items);
    return status;
}
