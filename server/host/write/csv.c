// A row for each agent and time. It starts with t,id,x,y,level,population, and the other columns
// are those that the source has.
#include <stdio.h>

#include "base/maths.h"
#include "host/write/csv_text.h"
#include "host/write/writer.h"

enum { NUMBERS_ROOM = CSV_TIME_ROOM + (12 + SIGNAL_MOST_CHANNELS) * NUMBER_ROOM };

typedef struct {
    char *text;
    size_t size;
} Field;

typedef ARRAY(Field) Fields;

typedef struct {
    char header[128];
    Fields levels, groups;
    size_t room;  // for a row, but for the names of its track
    int64_t frame;
    char time[CSV_TIME_ROOM];  // of that frame
    size_t time_size;
} Csv;

static bool make_fields(Csv *csv, const TrackNames *names, Fields *out) {
    size_t longest = 1;
    if (!ARRAY_RESERVE(out, names->count)) return false;
    for (uint32_t i = 0; i < names->count; i++) {
        char *text = malloc(csv_text_room(names->items[i]));
        if (!text) return false;
        out->items[out->count++] = (Field){text, csv_put_text(text, names->items[i]) - text};
        longest = MAX(longest, out->items[i].size);
    }
    csv->room += longest;
    return true;
}

static Status begin(Writer *writer, Error *err) {
    const Layout *layout = &writer->layout;
    Csv *csv = writer->state = NEW(Csv, 1);
    if (!csv) return error_no_memory(err);
    csv->room = NUMBERS_ROOM;
    snprintf(csv->header, sizeof csv->header, "t,id,x,y,level,population%s%s%s%s%s%s%.*s\n",
             layout->has_kinds ? ",kind" : "", layout->has_velocities ? ",vx,vy" : "",
             layout->has_headings ? ",heading" : "", layout->has_heights ? ",z" : "",
             layout->has_sizes ? ",length,width" : "", layout->has_origins ? ",track" : "",
             (int)(layout->signal_channels * strlen(",signal_1")),
             ",signal_1,signal_2,signal_3,signal_4");
    writer->text.header = csv->header;
    return make_fields(csv, &layout->levels, &csv->levels) &&
                   make_fields(csv, &layout->groups, &csv->groups)
               ? STATUS_OK
               : error_no_memory(err);
}

// A recording may have no names, and a damaged run an index without one.
static char *put_field(char *out, const Fields *fields, uint32_t index) {
    if (index >= fields->count) return csv_put_text(out, "");
    return mempcpy(out, fields->items[index].text, fields->items[index].size);
}

static char *put_extras(char *out, const Layout *layout, const Row *row) {
    if (layout->has_kinds && row->track) out = csv_put_text(out, road_user_name(row->track->kind));
    if (layout->has_velocities)
        out = put_number(put_number(out, row->vx_cmps, 2, ','), row->vy_cmps, 2, ',');
    // Cut short, so that it stays within pi.
    if (layout->has_headings)
        out = put_number(out, (int64_t)(row->heading_rad * 1000.00001), 3, ',');
    if (layout->has_heights) out = put_metres(out, layout, row->z, ',');
    if (layout->has_sizes && row->track) {
        out = put_number(out, whole_units(row->track->length_m * 1e3), 3, ',');
        out = put_number(out, whole_units(row->track->width_m * 1e3), 3, ',');
    }
    if (layout->has_origins) out = csv_put_text(out, row->origin ? row->origin : "");
    for (uint32_t k = 0; k < layout->signal_channels; k++)
        out = put_number(out, row->signal[k], 3, ',');
    return out;
}

static Status add(Writer *writer, const Row *row, Error *err) {
    const Layout *layout = &writer->layout;
    Csv *csv = writer->state;
    if (csv->time_size == 0 || row->frame != csv->frame) {
        csv->frame = row->frame;
        csv->time_size = csv_put_time(csv->time, (double)row->frame / layout->rate_hz) - csv->time;
    }
    const char *name = row->track ? row->track->name : row->origin;
    char *out = csv_table_begin_row(&writer->text, csv->room + (name ? csv_text_room(name) : 0));
    if (!out) return error_no_memory(err);
    out = (char *)memcpy(out, csv->time, sizeof csv->time) + csv->time_size;
    out = row->track && name ? csv_put_text(out, name) : put_number(out, row->id, 0, ',');
    out = put_metres(put_metres(out, layout, row->x, ','), layout, row->y, ',');
    out = put_field(put_field(out, &csv->levels, row->level), &csv->groups, row->group);
    out = put_extras(out, layout, row);
    out[-1] = '\n';
    return csv_table_end_row(&writer->text, out, err);
}

static Status finish(Writer *writer, Error *err) { return csv_table_finish(&writer->text, err); }

static void free_fields(Fields *fields) {
    for (uint32_t i = 0; i < fields->count; i++) free(fields->items[i].text);
    free(fields->items);
}

static void release(void *state) {
    Csv *csv = state;
    if (!csv) return;
    free_fields(&csv->levels);
    free_fields(&csv->groups);
    free(csv);
}

const WriterMethods csv_methods = {false, begin, add, finish, release};
