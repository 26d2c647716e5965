// Settles what a table's columns mean, and in which units they are.
#include <string.h>

#include "base/maths.h"
#include "data/tracks/reader.h"

void reader_find_columns(Reader *reader) {
    const Table *table = &reader->table;
    reader->columns = columns_recognise(&table->header);
    const char *usual = reader->format->columns;
    if (usual && !(reader->columns.number[FIELD_X] && reader->columns.number[FIELD_Y]))
        columns_assign(&reader->columns, usual, &table->header, MOST_COLUMNS, NULL);
    for (TrackField field = 0; field < FIELD_COUNT; field++)
        if (reader->columns.number[field] > table->width) reader->columns.number[field] = 0;
}

static bool add_text(TrackNames *names, const Row *row, uint32_t index) {
    char *text = strdup(index < row->filled ? cell_text(row->cells[index]).text : "");
    if (text && ARRAY_PUSH(names, text)) return true;
    free(text);
    return false;
}

// For those who must say what the columns mean.
static Status show_columns(Reader *reader, Error *err) {
    const Table *table = &reader->table;
    Row first = {0};
    row_next(&(Lines){table->body.next, table->body.end, 0}, table->separator, &first);
    reader->out->columns = columns_text(&reader->columns);
    for (uint32_t i = 0; i < table->width; i++)
        if (!add_text(&reader->out->headings, &table->header, i) ||
            !add_text(&reader->out->examples, &first, i))
            return error_no_memory(err);
    return STATUS_OK;
}

static Phrase list_lacking(const Reader *reader) {
    const uint32_t *number = reader->columns.number;
    // Who lists the columns and leaves out the id has one track.
    bool has_id = number[FIELD_ID] || columns_text_is_list(reader->options->columns);
    const char *lacking[] = {
        has_id ? NULL : "id",
        number[FIELD_TIME] || number[FIELD_FRAME] ? NULL : "t (or frame)",
        number[FIELD_X] ? NULL : "x",
        number[FIELD_Y] ? NULL : "y",
        number[FIELD_X2] || !(number[FIELD_Y2] || number[FIELD_TIME2]) ? NULL : "x2",
        number[FIELD_Y2] || !number[FIELD_X2] ? NULL : "y2"};
    Phrase list = {""};
    for (size_t i = 0; i < COUNT_OF(lacking); i++)
        if (lacking[i])
            list = phrase_format("%s%s%s", list.text, *list.text ? ", " : "", lacking[i]);
    return list;
}

static Status check_columns(Reader *reader, Error *err) {
    const Table *table = &reader->table;
    const Columns *columns = &reader->columns;
    Phrase lacking = list_lacking(reader);
    TrackField twice = 0;
    while (twice <= FIELD_Y && !(columns->number[twice] && columns->rival[twice])) twice++;
    if (!lacking.text[0] && twice > FIELD_Y) return STATUS_OK;
    reader->out->needs |= NEED_COLUMNS;
    if (reader->options->draft) return STATUS_OK;
    if (!lacking.text[0])
        return reader_refuse(
            reader, table->header.line, err,
            "columns %u and %u could both be %s; choose one, as with --columns %s=%u",
            columns->number[twice], columns->rival[twice], track_field_name(twice),
            track_field_name(twice), columns->number[twice]);
    if (table->header.filled == 0 && !reader->options->columns)
        return reader_refuse(reader, table->body.number + 1, err,
                             "these %u columns have no header and are in no known format; say what "
                             "they are, as with --columns id,frame,x,y",
                             table->width);
    return reader_refuse(reader, table->header.filled ? table->header.line : 0, err,
                         "no column is known to be %s; name them by heading or number, as with "
                         "--columns id=1,t=2,x=east,y=north",
                         lacking.text);
}

static const Unit *unit_of(const Reader *reader, TrackField field, Dimension dimension) {
    const Unit *unit = table_heading(&reader->table, reader->columns.number[field]).unit;
    return unit && unit->dimension == dimension ? unit : NULL;
}

static double largest_of(const Reader *reader, TrackField field) {
    const ColumnSurvey *column = &reader->table.columns[reader->columns.number[field] - 1];
    return MAX(fabs(column->low), fabs(column->high));
}

// Only a count since 1970 gives its unit away.
static double time_unit_s(Reader *reader) {
    const Unit *unit = unit_of(reader, FIELD_TIME, OF_TIME);
    if (unit || reader->clock_unit_s > 0) return unit ? unit->size : reader->clock_unit_s;
    double largest = largest_of(reader, FIELD_TIME);
    if (largest < 1e11) return 1;
    unit = unit_find(largest < 1e14 ? "ms" : largest < 1e17 ? "us" : "ns");
    reader_warn(reader, "the times name no unit, and were read as %s since 1970", unit->name);
    return unit->size;
}

static double angle_unit_rad(Reader *reader) {
    const Unit *unit = unit_of(reader, FIELD_HEADING, OF_ANGLE);
    if (unit || largest_of(reader, FIELD_HEADING) < 4 * M_PI) return unit ? unit->size : 1;
    reader_warn(reader, "the headings name no unit, and were read as degrees");
    return M_PI / 180;
}

static void settle_lengths(Reader *reader, double factor[FIELD_COUNT]) {
    static const TrackField lengths[] = {FIELD_Y,  FIELD_Z,      FIELD_X2,
                                         FIELD_Y2, FIELD_LENGTH, FIELD_WIDTH};
    const Unit *unit = unit_of(reader, FIELD_X, OF_LENGTH);
    if (!unit) unit = unit_of(reader, FIELD_Y, OF_LENGTH);
    if (!unit) unit = reader->table.unit;
    if (unit) reader->unit = unit;
    Heading x = table_heading(&reader->table, reader->columns.number[FIELD_X]);
    if (!unit && (x.has_odd_unit || x.unit)) reader->defaults_to_m = false;
    for (size_t i = 0; unit && unit->size > 0 && i < COUNT_OF(lengths); i++) {
        const Unit *own = unit_of(reader, lengths[i], OF_LENGTH);
        if (own && own->size > 0) factor[lengths[i]] = own->size / unit->size;
    }
}

// Game engines have y for the height.
static void doubt_axes(Reader *reader) {
    const uint32_t *number = reader->columns.number;
    if (!number[FIELD_Z]) return;
    const ColumnSurvey *y = &reader->table.columns[number[FIELD_Y] - 1];
    const ColumnSurvey *z = &reader->table.columns[number[FIELD_Z] - 1];
    if (y->high == y->low && z->high > z->low)
        reader_warn(reader,
                    "y stays the same while z changes; if y is the height, give --columns y=%u",
                    number[FIELD_Z]);
}

Status reader_settle_columns(Reader *reader, double factor[FIELD_COUNT], Error *err) {
    const Table *table = &reader->table;
    if (table->row_count == 0 || table->width < 3) {
        if (table->header.filled > 2 && table->row_count == 0)
            return reader_refuse(reader, table->header.line, err,
                                 "there are no rows under the header");
        return reader_refuse(reader, 0, err,
                             "this is no recording that throng knows; need a table with an id, a "
                             "time, x and y, or one of the formats of `throng data formats`");
    }
    Status status = STATUS_OK;
    if (reader->options->columns)
        status = columns_assign(&reader->columns, reader->options->columns, &table->header,
                                table->width, err);
    if (status != STATUS_OK) return reader_refuse(reader, 0, err, "%s", err ? err->message : "");
    status = show_columns(reader, err);
    if (status == STATUS_OK) status = check_columns(reader, err);
    if (status != STATUS_OK || reader->out->needs & NEED_COLUMNS) return status;

    const uint32_t *number = reader->columns.number;
    for (TrackField field = 0; field < FIELD_COUNT; field++) factor[field] = 1;
    if (number[FIELD_TIME]) factor[FIELD_TIME] = factor[FIELD_TIME2] = time_unit_s(reader);
    if (number[FIELD_HEADING]) factor[FIELD_HEADING] = angle_unit_rad(reader);
    settle_lengths(reader, factor);
    doubt_axes(reader);
    if (table->fps > 0) reader->fps = table->fps;
    reader->out->counts_frames = !number[FIELD_TIME];
    reader->out->tracks.has_headings = number[FIELD_HEADING] > 0;
    reader->out->tracks.has_heights = number[FIELD_Z] > 0;
    return STATUS_OK;
}
