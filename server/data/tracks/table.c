#include "data/tracks/table.h"

#include <string.h>

#include "base/maths.h"
#include "base/order.h"
#include "data/tracks/notes.h"
#include "data/tracks/numbers.h"

enum { MOST_ABOVE = 1000, SPLIT_ROWS = 200, SURVEY_ROWS = 2000, ORDER_ROWS = 20000 };

static uint32_t count_numbers(const Row *row) {
    uint32_t count = 0;
    double value;
    for (uint32_t i = 0; i < row->filled; i++)
        count += number_read(row->cells[i], '.', &value) || clock_time_read(row->cells[i], &value);
    return count;
}

// Excel's first line, as in "sep=;".
static char stated_separator(Lines lines) {
    Slice line;
    if (!lines_next(&lines, &line)) return 0;
    size_t at = line.size > 0 && line.at[0] == '"';
    if (line.size < at + 5 || strncasecmp(line.at + at, "sep=", 4) != 0) return 0;
    return line.at[at + 4];
}

// The right one makes numbers of the most cells.
static char find_separator(Lines text) {
    char best = stated_separator(text);
    if (best) return best;
    uint32_t best_count = 0;
    best = ',';
    for (const char *separator = "\t;,| "; *separator; separator++) {
        Lines lines = text;
        Row row;
        uint32_t count = 0;
        for (int rows = 0; rows < SPLIT_ROWS && row_next(&lines, *separator, &row);) {
            rows += !row.is_comment;
            if (!row.is_comment && row.filled > 1) count += count_numbers(&row);
        }
        if (count > best_count) best = *separator, best_count = count;
    }
    return best;
}

// PeTrack's header is a comment, and has blanks between its words whatever the rows have.
static uint32_t split_header(const Row *row, char separator, Row *out) {
    *out = *row;
    if (row->is_comment && !memchr(row->text.at, '"', row->text.size)) {
        Lines words = {row->text.at, row->text.at + row->text.size, row->line - 1};
        while (words.next < words.end && strchr("#%/ \t", *words.next)) words.next++;
        if (!row_next(&words, row->filled >= 3 && separator != '\t' ? separator : ' ', out))
            return 0;
        out->is_comment = true;
    }
    Columns columns = columns_recognise(out);
    bool places = columns.number[FIELD_X] && columns.number[FIELD_Y];
    return row->is_comment && !places ? 0 : columns_count(&columns);
}

// As in "[cm]".
static const Unit *unit_in(Slice cell) {
    Phrase text = cell_text(cell);
    char *word = text.text + strspn(text.text, "([ ");
    word[strcspn(word, ")] ")] = '\0';
    return unit_find(word);
}

static bool is_row_of_units(const Row *row) {
    uint32_t units = 0, blanks = 0;
    for (uint32_t i = 0; i < row->filled; i++) {
        units += unit_in(row->cells[i]) != NULL;
        blanks += row->cells[i].size == 0 || slice_is(row->cells[i], "-");
    }
    return (units > 0 || blanks == row->filled) && count_numbers(row) == 0;
}

// A title may have numbers in it too, and a row of data may be damaged.
static bool looks_like_data(const Row *row, uint32_t numbers, const Row *words_above) {
    if (numbers < 2) return false;
    bool starts_with_number = number_read(row->cells[0], '.', &(double){0});
    return 2 * numbers + starts_with_number > row->filled || row->filled == words_above->filled;
}

// All that follows a header is data, so that a damaged first row cannot pass for a title.
static void find_body(Lines lines, Table *table) {
    Row row, candidate, last_words = {0};
    uint32_t best = 2;
    for (int i = 0; table->body = lines, i < MOST_ABOVE && row_next(&lines, table->separator, &row);
         i++) {
        uint32_t numbers = count_numbers(&row);
        bool under_header = table->header.filled > 0 && !table->header.is_comment;
        if (!row.is_comment && under_header && !table->units.filled && is_row_of_units(&row)) {
            table->units = row;
            continue;
        }
        bool is_data = looks_like_data(&row, numbers, &last_words);
        if (!row.is_comment && (is_data || (under_header && numbers > 0))) break;
        uint32_t known = numbers <= 1 ? split_header(&row, table->separator, &candidate) : 0;
        if (known > best || (known == best && best > 2 && !row.is_comment)) {
            table->header = candidate;
            best = known;
            continue;
        }
        if (!row.is_comment && under_header) break;
        if (!row.is_comment && numbers == 0) last_words = row;
        Phrase text = cell_text(row.text);
        if (table->fps == 0) table->fps = notes_fps(text.text);
        if (!table->unit) table->unit = notes_unit(text.text);
    }
    if (table->header.filled == 0) table->header = last_words;
}

static bool next_data(Lines *lines, const Table *table, Row *row) {
    while (row_next(lines, table->separator, row))
        if (!row->is_comment) return true;
    return false;
}

// A column goes by its own numbers, and where those could be read both ways, by the table's.
static void find_marks(Table *table) {
    int commas[MOST_COLUMNS] = {0}, all = 0;  // less the points
    bool has_comma = false, has_point = false;
    Lines lines = table->body;
    Row row;
    for (int n = 0; n < SPLIT_ROWS && next_data(&lines, table, &row); n++)
        for (uint32_t i = 0; i < row.filled; i++) {
            Slice cell = row.cells[i];
            char mark = number_decimal_mark(cell);
            commas[i] += (mark == ',') - (mark == '.');
            all += (mark == ',') - (mark == '.');
            if (mark || !number_read(cell, '.', &(double){0})) continue;
            has_comma |= memchr(cell.at, ',', cell.size) != NULL;
            has_point |= memchr(cell.at, '.', cell.size) != NULL;
        }
    if (all == 0) all = has_comma && (!has_point || table->separator == ';');
    for (uint32_t i = 0; i < MOST_COLUMNS; i++)
        table->columns[i].mark = (commas[i] ? commas[i] : all) > 0 ? ',' : '.';
}

static void survey_cell(Slice cell, ColumnSurvey *column) {
    double value;
    column->filled += cell.size > 0;
    if (!number_read(cell, column->mark, &value)) return;
    column->low = column->numbers == 0 ? value : MIN(column->low, value);
    column->high = column->numbers++ == 0 ? value : MAX(column->high, value);
    column->whole += number_is_whole(value);
    column->zeros += value == 0;
}

static void survey_rows(Table *table) {
    uint32_t widths[MOST_COLUMNS + 1] = {0}, usual = 0;
    Lines lines = table->body;
    Row row;
    for (; table->row_count < SURVEY_ROWS && next_data(&lines, table, &row); table->row_count++) {
        if (++widths[row.filled] > widths[usual]) usual = row.filled;
        for (uint32_t i = 0; i < row.filled; i++) survey_cell(row.cells[i], &table->columns[i]);
    }
    Columns known = columns_recognise(&table->header);
    if (columns_count(&known) <= 2 && table->header.filled < usual)
        table->header.filled = 0;  // it was a title
    if (columns_count(&known) == 0 && table->header.filled != usual) table->header.filled = 0;
    bool has_header = table->header.filled > 0 && !table->header.is_comment;
    table->width = has_header ? table->header.filled : usual;
    for (uint32_t i = 0; i < table->width; i++)
        if (table_mostly(table, table->columns[i].filled)) table->least_width = i + 1;
}

static void survey_with(Lines text, char separator, Table *table) {
    *table = (Table){.separator = separator};
    find_body(text, table);
    find_marks(table);
    survey_rows(table);
}

void table_survey(Slice text, Table *out) {
    Lines lines = {text.at, text.at + text.size, 0};
    survey_with(lines, find_separator(lines), out);
    if (out->separator != '\t' || (out->header.filled > 0 && !out->header.is_comment)) return;
    // Without a header, empty cells between tabs are only there to line the columns up.
    for (uint32_t i = 0; i < out->width; i++)
        if (!table_mostly(out, out->columns[i].filled)) {
            survey_with(lines, ' ', out);
            return;
        }
}

Heading table_heading(const Table *table, uint32_t number) {
    if (number == 0 || number > table->header.filled) return (Heading){0};
    Heading heading = heading_read(table->header.cells[number - 1]);
    if (heading.unit || number > table->units.filled) return heading;
    heading.unit = unit_in(table->units.cells[number - 1]);
    return heading;
}

typedef struct {
    double values[4];  // the first two columns, x and y
} Spot;

static int compare_spots(const void *a, const void *b, void *id_column) {
    int id = *(int *)id_column;
    const double *p = ((const Spot *)a)->values, *q = ((const Spot *)b)->values;
    int column = p[id] != q[id] ? id : 1 - id;
    return COMPARE(p[column], q[column]);
}

static double mean_stride(Spot *spots, uint32_t count, int id_column) {
    qsort_r(spots, count, sizeof *spots, compare_spots, &id_column);
    double sum = 0, pairs = 0;
    for (uint32_t i = 1; i < count; i++) {
        const double *p = spots[i - 1].values, *q = spots[i].values;
        if (p[id_column] != q[id_column]) continue;
        sum += hypot(q[2] - p[2], q[3] - p[3]);
        pairs++;
    }
    return pairs > 0 ? sum / pairs : INFINITY;
}

// Taken the wrong way round, tracks leap from person to person. That holds in any order of the
// rows.
bool table_starts_with_frames(const Table *table) {
    Spot *spots = NEW(Spot, ORDER_ROWS);
    if (!spots) return false;
    uint32_t count = 0, tens[2] = {0};
    Lines lines = table->body;
    Row row;
    for (int n = 0; n < ORDER_ROWS && next_data(&lines, table, &row); n++) {
        bool fits = row.filled >= 4;
        for (int i = 0; fits && i < 4; i++)
            fits = number_read(row.cells[i], table->columns[i].mark, &spots[count].values[i]);
        for (int i = 0; fits && i < 2; i++)
            tens[i] += fmod(spots[count].values[i] - spots[0].values[i], 10) == 0;
        count += fits;
    }
    // People who walk abreast are nearer to each other than to where they were ten frames ago.
    bool in_tens =
        tens[0] == count && tens[1] < count && table->columns[0].high > table->columns[0].low;
    bool starts = in_tens || mean_stride(spots, count, 1) < mean_stride(spots, count, 0);
    free(spots);
    return starts;
}
