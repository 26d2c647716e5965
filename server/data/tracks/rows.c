// Harvests the rows of any table, once it is known what its columns mean.
#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

#include "base/maths.h"
#include "data/tracks/numbers.h"
#include "data/tracks/plain_rows.h"

enum { PLAIN_ROWS_AT_ONCE = 1 << 16, RELEASE_BYTES = 8 << 20 };

typedef struct {
    Reader *reader;
    const uint32_t *number;
    char mark[FIELD_COUNT];
    double factor[FIELD_COUNT];  // to the unit of x, to seconds, or to radians
    Row row;
    uint64_t unplaced;
    int first_unplaced;
} Rows;

static inline Slice cell_of(const Rows *rows, TrackField field) {
    uint32_t index = rows->number[field] - 1;
    return index < rows->row.count ? rows->row.cells[index] : (Slice){"", 0};
}

static Status refuse_cell(const Rows *rows, TrackField field, const char *need, Error *err) {
    Slice cell = cell_of(rows, field);
    Phrase found = cell.size ? phrase_format("\"%s\"", cell_excerpt(cell).text) : (Phrase){"empty"};
    return reader_refuse(rows->reader, rows->row.line, err, "%s, in column %u, is %s; need %s",
                         track_field_name(field), rows->number[field], found.text, need);
}

static inline Status take_number(const Rows *rows, TrackField field, double *out, Error *err) {
    Slice cell = cell_of(rows, field);
    if (number_read(cell, rows->mark[field], out))
        *out *= rows->factor[field];
    else if ((field != FIELD_TIME && field != FIELD_TIME2) || !clock_time_read(cell, out))
        return refuse_cell(rows, field, "a number", err);
    return fabs(*out) < NUMBER_LIMIT ? STATUS_OK
                                     : refuse_cell(rows, field, "a smaller number", err);
}

// One that is missing is 0.
static inline Status take_optional(const Rows *rows, TrackField field, double *out, Error *err) {
    *out = 0;
    if (!rows->number[field] || take_number(rows, field, out, NULL) == STATUS_OK) return STATUS_OK;
    *out = 0;
    return number_is_missing(cell_of(rows, field)) ? STATUS_OK : take_number(rows, field, out, err);
}

static Status take_label(Rows *rows, TrackField field, Slice text, Labels *labels, uint32_t *out,
                         Error *err) {
    if (!labels_find(labels, text, out)) return error_no_memory(err);
    if (*out < MOST_LABELS) return STATUS_OK;
    return reader_refuse(rows->reader, rows->row.line, err,
                         "%s, in column %u, has more than %d values; --columns %s=_ leaves it out",
                         track_field_name(field), rows->number[field], MOST_LABELS,
                         track_field_name(field));
}

// Where the class tells tracks apart, a slip in its spelling must not.
static double part_of(const Rows *rows) {
    Slice cell = cell_of(rows, FIELD_PART);
    double part = 0;
    if (number_read(cell, rows->mark[FIELD_PART], &part)) return part;
    Phrase text = cell_text(cell);
    if (rows->number[FIELD_PART] == rows->number[FIELD_CLASS]) return road_user_named(text.text);
    for (const char *c = text.text; *c; c++)
        part = fmod(part * 131 + tolower((unsigned char)*c), 0x1p44);
    return part;
}

static inline Status take_key(Rows *rows, TrackKey *key, Error *err) {
    *key = (TrackKey){.id = 1, .part = rows->number[FIELD_PART] ? part_of(rows) : 0};
    if (!rows->number[FIELD_ID]) return STATUS_OK;
    Slice cell = cell_of(rows, FIELD_ID);
    double id;
    bool is_number = number_read(cell, rows->mark[FIELD_ID], &id);
    if (!is_number && number_is_missing(cell))
        return refuse_cell(rows, FIELD_ID, "a number or a name", err);
    key->is_named = !is_number || id < 0 || id > INT32_MAX || !number_is_whole(id);
    if (!key->is_named) key->id = (uint32_t)id;
    if (!key->is_named || labels_find(&rows->reader->harvest.names, cell, &key->id))
        return STATUS_OK;
    return error_no_memory(err);
}

// A track has the class of its earliest row, in whatever order the rows come.
static Status take_class(Rows *rows, Strand *strand, Error *err) {
    Labels *groups = &rows->reader->harvest.groups;
    if (rows->number[FIELD_CLASS]) {
        Slice text = cell_of(rows, FIELD_CLASS);
        const char *const *classes = rows->reader->format->classes;
        double number = 0;
        number_read(text, '.', &number);
        for (int i = 0; classes && classes[i]; i++)
            if (number == i + 1) text = (Slice){classes[i], strlen(classes[i])};
        Status status = take_label(rows, FIELD_CLASS, text, groups, &strand->group, err);
        if (status != STATUS_OK) return status;
        strand->kind = road_user_named(groups->texts.items[strand->group]);
    }
    if (rows->number[FIELD_KIND])
        strand->kind = road_user_named(cell_text(cell_of(rows, FIELD_KIND)).text);
    return STATUS_OK;
}

static Status take_size(Rows *rows, Strand *strand, Error *err) {
    double length, width;
    Status status = take_optional(rows, FIELD_LENGTH, &length, err);
    if (status == STATUS_OK) status = take_optional(rows, FIELD_WIDTH, &width, err);
    if (status != STATUS_OK || (length <= 0 && width <= 0)) return status;
    strand->length_sum += round(MAX(length, 0) * 1e6);
    strand->width_sum += round(MAX(width, 0) * 1e6);
    strand->sized_count++;
    return STATUS_OK;
}

static inline Status take_sighting(Rows *rows, Sighting *out, Error *err) {
    TrackField clock = rows->number[FIELD_TIME] ? FIELD_TIME : FIELD_FRAME;
    double z = 0, heading = 0;
    uint32_t level = 0;
    Status status = take_number(rows, clock, &out->clock, err);
    if (status == STATUS_OK && clock == FIELD_FRAME && !number_is_whole(out->clock))
        status = refuse_cell(rows, clock, "a whole number, or --columns with t for a time", err);
    if (status == STATUS_OK) status = take_number(rows, FIELD_X, &out->x, err);
    if (status == STATUS_OK) status = take_number(rows, FIELD_Y, &out->y, err);
    if (status == STATUS_OK) status = take_optional(rows, FIELD_Z, &z, err);
    if (status == STATUS_OK) status = take_optional(rows, FIELD_HEADING, &heading, err);
    if (status == STATUS_OK && rows->number[FIELD_LEVEL])
        status = take_label(rows, FIELD_LEVEL, cell_of(rows, FIELD_LEVEL),
                            &rows->reader->harvest.levels, &level, err);
    out->z = (float)z;
    out->heading_rad = (float)(fabs(heading) <= M_PI ? heading : remainder(heading, 2 * M_PI));
    out->level = (uint16_t)level;
    out->line = (uint32_t)rows->row.line;
    return status;
}

// Moves `start` to the middle of a box, or makes `end` the end of a step.
static Status take_second(Rows *rows, Sighting *start, Sighting *end, Error *err) {
    *end = *start;
    Status status = take_number(rows, FIELD_X2, &end->x, err);
    if (status == STATUS_OK) status = take_number(rows, FIELD_Y2, &end->y, err);
    end->is_end = rows->number[FIELD_TIME2] > 0;
    if (status == STATUS_OK && end->is_end)
        status = take_number(rows, FIELD_TIME2, &end->clock, err);
    if (status != STATUS_OK || end->is_end) return status;
    start->x = (start->x + end->x) / 2;
    start->y = (start->y + end->y) / 2;
    return STATUS_OK;
}

static inline Status take_row(Rows *rows, Error *err) {
    TrackKey key;
    Sighting sighting = {0}, end = {0};
    double lost;
    Status status = take_key(rows, &key, err);
    if (status == STATUS_OK) status = take_sighting(rows, &sighting, err);
    if (status == STATUS_OK && rows->number[FIELD_X2])
        status = take_second(rows, &sighting, &end, err);
    if (status == STATUS_OK) status = take_optional(rows, FIELD_LOST, &lost, err);
    if (status != STATUS_OK || lost != 0) return status;

    Strand *strand = harvest_strand(&rows->reader->harvest, key);
    if (!strand || !strand_add(strand, sighting) || (end.is_end && !strand_add(strand, end)))
        return error_no_memory(err);
    if (sighting.clock < strand->first_clock) {
        strand->first_clock = sighting.clock;
        status = take_class(rows, strand, err);
    }
    bool has_size = rows->number[FIELD_LENGTH] || rows->number[FIELD_WIDTH];
    return status == STATUS_OK && has_size ? take_size(rows, strand, err) : status;
}

static inline Status check_shape(const Rows *rows, bool is_last, Error *err) {
    const Row *row = &rows->row;
    const Table *table = &rows->reader->table;
    if (row->fault) return reader_refuse(rows->reader, row->line, err, "%s", row->fault);
    if (row->count >= table->least_width && row->filled <= table->width) return STATUS_OK;
    return reader_refuse(rows->reader, row->line, err, "the row \"%s\" has %u field%s; need %u%s",
                         cell_excerpt(row->text).text, row->filled, row->filled == 1 ? "" : "s",
                         table->width,
                         is_last && row->filled < table->width ? ". Is the file cut short?" : "");
}

// Rows that fail are looked at again: files that were joined repeat their header, and trackers
// write a row without a position for whom they have lost.
static bool excuse(Rows *rows) {
    const Row *row = &rows->row, *header = &rows->reader->table.header;
    bool repeats = header->filled > 0 && row->filled == header->filled;
    for (uint32_t i = 0; repeats && i < row->filled; i++)
        repeats =
            strcmp(heading_read(row->cells[i]).word, heading_read(header->cells[i]).word) == 0;
    if (repeats) return true;
    TrackField clock = rows->number[FIELD_TIME] ? FIELD_TIME : FIELD_FRAME;
    if (check_shape(rows, false, NULL) != STATUS_OK ||
        row->count < MAX(rows->number[FIELD_X], rows->number[FIELD_Y]) ||
        !number_is_missing(cell_of(rows, FIELD_X)) || !number_is_missing(cell_of(rows, FIELD_Y)) ||
        take_number(rows, clock, &(double){0}, NULL) != STATUS_OK)
        return false;
    if (rows->unplaced++ == 0) rows->first_unplaced = row->line;
    rows->reader->out->rows++;
    return true;
}

static size_t count_decimals(Slice cell, char mark) {
    const char *at = memchr(cell.at, mark, cell.size);
    return at ? (size_t)(cell.at + cell.size - at) : 0;
}

// A file may end without a line break. But if its last number is shorter than all above it, which
// have one length, then it was cut there.
static Status check_ending(const Rows *rows, Error *err) {
    const Table *table = &rows->reader->table;
    const Row *last = &rows->row;
    uint32_t column = last->count - 1, compared = 0;
    char mark = table->columns[column].mark;
    size_t decimals = count_decimals(last->cells[column], mark), usual = 0;
    Lines lines = table->body;
    for (Row row;
         compared < 200 && row_next(&lines, table->separator, &row) && row.line < last->line;) {
        if (row.is_comment) continue;
        size_t each = column < row.count ? count_decimals(row.cells[column], mark) : 0;
        if (each <= MAX(decimals, 2) || (compared++ > 0 && each != usual)) return STATUS_OK;
        usual = each;
    }
    if (compared < 20) return STATUS_OK;
    return reader_refuse(rows->reader, last->line, err,
                         "the file ends in the middle of a number, \"%s\". Is it cut short?",
                         cell_excerpt(last->cells[column]).text);
}

// The file's pages would otherwise count towards our memory until the end.
static void release_pages(const Reader *reader, const char **from, const char *to) {
    if (!reader->is_mapped || to - *from < RELEASE_BYTES) return;
    const char *first = *from + (-(uintptr_t)*from & 0xffff);
    *from = to - ((uintptr_t)to & 0xffff);
    madvise((void *)first, *from - first, MADV_DONTNEED);
}

static Status take_all(Rows *rows, Error *err) {
    Reader *reader = rows->reader;
    Lines lines = reader->table.body;
    const char *kept = lines.next;
    PlainRows plain;
    plain_rows_prepare(reader, rows->factor, &plain);
    while (row_next(&lines, reader->table.separator, &rows->row)) {
        if (rows->row.is_comment && !rows->row.fault) continue;
        Status status = check_shape(rows, lines.next == lines.end, err);
        if (status == STATUS_OK) status = take_row(rows, err);
        if (status == STATUS_INVALID && excuse(rows)) continue;
        if (status == STATUS_OK && rows->row.text.at + rows->row.text.size == lines.end)
            status = check_ending(rows, err);
        if (status != STATUS_OK) return status;
        reader->out->rows += 1 + plain_rows_take(&plain, &lines, PLAIN_ROWS_AT_ONCE);
        release_pages(reader, &kept, lines.next);
    }
    if (rows->unplaced > 0)
        reader_warn(reader, "%" PRIu64 " %s no position, first on line %d", rows->unplaced,
                    rows->unplaced == 1 ? "row has" : "rows have", rows->first_unplaced);
    return STATUS_OK;
}

// Among ids that are numbers, a word that only one row has is damage, and no track.
static Status check_names(const Reader *reader, Error *err) {
    const Harvest *harvest = &reader->harvest;
    uint32_t column = reader->columns.number[FIELD_ID];
    if (!column || !table_mostly(&reader->table, reader->table.columns[column - 1].numbers))
        return STATUS_OK;
    for (uint32_t i = 0; i < harvest->strands.count; i++) {
        const Strand *strand = &harvest->strands.items[i];
        const Sighting *first = strand->sightings.items;
        if (!strand->key.is_named || first->line != first[strand->sightings.count - 1].line)
            continue;
        const char *text = harvest->names.texts.items[strand->key.id];
        Slice name = {text, strlen(text)};
        if (!number_read(name, '.', &(double){0}))
            return reader_refuse(reader, first->line, err,
                                 "id, in column %u, is \"%s\"; need a number", column,
                                 cell_excerpt(name).text);
    }
    return STATUS_OK;
}

Status harvest_rows(Reader *reader, Error *err) {
    Rows rows = {.reader = reader, .number = reader->columns.number};
    Status status = reader_settle_columns(reader, rows.factor, err);
    if (status != STATUS_OK || reader->out->needs & NEED_COLUMNS) return status;
    const Table *table = &reader->table;
    for (TrackField field = 0; field < FIELD_COUNT; field++)
        if (rows.number[field]) rows.mark[field] = table->columns[rows.number[field] - 1].mark;
    status = take_all(&rows, err);
    return status == STATUS_OK ? check_names(reader, err) : status;
}
