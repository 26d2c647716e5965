// PeTrack's text: id, frame, x, y and z, under comments that give the frame rate and the unit.
// PedPy searches those comments for its words, so none holds a user's text.
#include <stdio.h>

#include "host/write/csv_text.h"
#include "host/write/writer.h"

static Status begin(Writer *writer, Error *err) {
    char rate[CSV_TIME_ROOM], *header;
    csv_put_time(rate, writer->layout.rate_hz)[-1] = '\0';
    if (asprintf(&header, "# written by throng\n# framerate: %s fps\n# id frame x/m y/m z/m\n",
                 rate) < 0)
        return error_no_memory(err);
    writer->text.header = writer->state = header;
    return STATUS_OK;
}

static Status add(Writer *writer, const Row *row, Error *err) {
    const Layout *layout = &writer->layout;
    char *out = csv_table_begin_row(&writer->text, 5 * (size_t)NUMBER_ROOM);
    if (!out) return error_no_memory(err);
    out = put_number(put_number(out, row->id, 0, '\t'), row->frame, 0, '\t');
    out = put_metres(put_metres(out, layout, row->x, '\t'), layout, row->y, '\t');
    return csv_table_end_row(&writer->text, put_metres(out, layout, row->z, '\n'), err);
}

static Status finish(Writer *writer, Error *err) { return csv_table_finish(&writer->text, err); }

const WriterMethods petrack_methods = {true, begin, add, finish, free};
