#include "host/talk/message_csv.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/write/csv_text.h"

enum { REAL_ROOM = 320 };  // "%.3f" may take over 300 bytes

CsvTable message_csv(Output *output) {
    return (CsvTable){
        .output = output,
        .header =
            "t,type,outcome,audience,source,destination,conversation,reply_with,in_reply_to,"
            "reply_by,x,y,level,area,door,flight,locked_door,near_x,near_y,near_level,"
            "final_x,final_y,final_level,text\n"};
}

static bool is_written(SaidColumn column) {
    return column >= SAID_TIME && (column < SAID_PATH || column == SAID_TEXT);
}

static char *put_cell(char *out, SaidColumn column, StoredCell cell) {
    switch (cell.type) {
        case CELL_INTEGER: return out + sprintf(out, "%" PRIu64 ",", cell.integer);
        case CELL_TEXT: return csv_put_text(out, cell.text);
        case CELL_REAL:
            if (column == SAID_TIME || column == SAID_REPLY_BY) return csv_put_time(out, cell.real);
            return out + sprintf(out, "%.3f,", cell.real);
        default: return stpcpy(out, ",");
    }
}

Status message_csv_write(CsvTable *table, const StoredMessage *message, Error *err) {
    const StoredCell *cells = message->cells;
    size_t room = 0;
    for (SaidColumn column = 0; column < SAID_COLUMN_COUNT; column++)
        room += cells[column].type == CELL_TEXT ? csv_text_room(cells[column].text) : REAL_ROOM;
    char *end = csv_table_begin_row(table, room);
    if (!end) return error_no_memory(err);
    for (SaidColumn column = 0; column < SAID_COLUMN_COUNT; column++)
        if (is_written(column)) end = put_cell(end, column, cells[column]);
    end[-1] = '\n';
    return csv_table_end_row(table, end, err);
}
