#include "host/write/csv_table.h"

#include <string.h>

enum { FLUSH_AT_BYTES = 64 << 10 };

static Status flush(CsvTable *table, Error *err) {
    Status status = table->has_header
                        ? STATUS_OK
                        : output_write(table->output, table->header, strlen(table->header), err);
    table->has_header = true;
    if (status == STATUS_OK)
        status = output_write(table->output, table->buffer.items, table->buffer.count, err);
    table->buffer.count = 0;
    return status;
}

char *csv_table_begin_row(CsvTable *table, size_t room) {
    if (!ARRAY_RESERVE(&table->buffer, table->buffer.count + room)) return NULL;
    return (char *)table->buffer.items + table->buffer.count;
}

Status csv_table_end_row(CsvTable *table, const char *end, Error *err) {
    table->buffer.count = (uint32_t)(end - (const char *)table->buffer.items);
    table->row_count++;
    return table->buffer.count >= FLUSH_AT_BYTES ? flush(table, err) : STATUS_OK;
}

Status csv_table_finish(CsvTable *table, Error *err) {
    if (!table->output) return STATUS_OK;
    Status status = flush(table, err);
    return status == STATUS_OK ? output_commit(table->output, err) : status;
}

void csv_table_free(CsvTable *table) { free(table->buffer.items); }
