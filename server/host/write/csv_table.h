// A CSV file of events or of messages, written row by row.
#pragma once

#include "base/archive.h"
#include "host/write/output.h"

// Set the first two, which it borrows, and leave the rest zero.
typedef struct {
    Output *output;
    const char *header;
    Bytes buffer;
    bool has_header;
    uint64_t row_count;
} CsvTable;

// Where a row of up to `room` bytes can be put, or NULL without memory.
char *csv_table_begin_row(CsvTable *table, size_t room);
Status csv_table_end_row(CsvTable *table, const char *end, Error *err);

// Writes what is left, and commits the output, if there is one.
Status csv_table_finish(CsvTable *table, Error *err);
void csv_table_free(CsvTable *table);
