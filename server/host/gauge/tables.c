// Measurements as CSV.
#include <stdio.h>

#include "host/gauge/sitting.h"
#include "host/write/csv_text.h"

enum { MOST_QUANTITIES = 16 };

typedef struct {
    Bytes *out;
    bool failed;
} Table;

static void put(Table *table, const char *start, const char *end) {
    table->failed |= !bytes_append(table->out, start, (size_t)(end - start));
}

static void put_text(Table *table, const char *text) {
    char field[2 * sizeof(Phrase) + 4];
    put(table, field, csv_put_text(field, text));
}

// Twelve digits keep a millimetre on any map grid.
static void put_real(Table *table, double value) {
    char field[32] = ",";
    put(table, field, field + (isnan(value) ? 1 : snprintf(field, sizeof field, "%.12g,", value)));
}

static void end_row(Table *table) {
    if (!table->failed) table->out->items[table->out->count - 1] = '\n';
}

static void begin_row(Table *table, const Measurement *it) {
    put_text(table, it ? it->subject->title.text : "source");
    put_text(table, it ? it->kind->name : "measure");
    put_text(table, it ? it->probe->name.text : "place");
}

static void put_statistic(Table *table, const Gauge *gauge, const Measurement *it,
                          Statistic statistic) {
    begin_row(table, it);
    put_text(table, statistic.name);
    put_real(table, statistic.value);
    put_text(table, statistic.unit);
    if (gauge->subject_count > 1) put_real(table, statistic.difference);
    end_row(table);
}

Status gauge_write_statistics(const Gauge *gauge, Bytes *out, Error *err) {
    static const char *const headings[] = {"statistic", "value", "unit", "difference"};
    Table table = {.out = out};
    begin_row(&table, NULL);
    for (size_t i = 0; i < COUNT_OF(headings) - (gauge->subject_count == 1); i++)
        put_text(&table, headings[i]);
    end_row(&table);
    for (uint32_t m = 0; m < gauge->measurements.count; m++) {
        const Measurement *it = &gauge->measurements.items[m];
        for (uint32_t i = 0; i < it->statistic_count; i++)
            put_statistic(&table, gauge, it, it->statistics[i]);
        Statistic distances[MEASURE_DISTANCES];
        for (uint32_t i = 0, count = measurement_distances(it, distances);
             it->subject > gauge->subjects && i < count; i++)
            put_statistic(&table, gauge, it, distances[i]);
    }
    return table.failed ? error_no_memory(err) : STATUS_OK;
}

// Those of all the measures, each once.
static uint32_t list_quantities(const Gauge *gauge, const Quantity *all[MOST_QUANTITIES]) {
    uint32_t count = 0;
    for (uint32_t m = 0; m < gauge->measurements.count; m++) {
        const MeasureKind *kind = gauge->measurements.items[m].kind;
        for (uint32_t c = 0; c < measure_column_count(kind); c++) {
            uint32_t i = 0;
            while (i < count && all[i] != kind->columns[c]) i++;
            if (i == count && count < MOST_QUANTITIES) all[count++] = kind->columns[c];
        }
    }
    return count;
}

static double value_at(const Measurement *it, const Quantity *quantity, uint32_t row) {
    for (int c = 0; c < MEASURE_MOST_COLUMNS; c++)
        if (it->kind->columns[c] == quantity) return it->columns[c].items[row];
    return NAN;
}

Status gauge_write_rows(const Gauge *gauge, size_t most_bytes, Bytes *out, Error *err) {
    const Quantity *quantities[MOST_QUANTITIES];
    uint32_t count = list_quantities(gauge, quantities);
    Table table = {.out = out};
    begin_row(&table, NULL);
    for (uint32_t i = 0; i < count; i++) put_text(&table, quantities[i]->name);
    end_row(&table);
    for (uint32_t m = 0; m < gauge->measurements.count; m++) {
        const Measurement *it = &gauge->measurements.items[m];
        for (uint32_t row = 0; row < measurement_row_count(it) && !table.failed; row++) {
            begin_row(&table, it);
            for (uint32_t i = 0; i < count; i++) put_real(&table, value_at(it, quantities[i], row));
            end_row(&table);
            if (out->count > most_bytes)
                return error_set(
                    err, STATUS_FULL,
                    "the table would be over %zu MB; need fewer measures, or less time",
                    most_bytes >> 20);
        }
    }
    return table.failed ? error_no_memory(err) : STATUS_OK;
}
