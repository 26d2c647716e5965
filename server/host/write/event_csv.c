#include "host/write/event_csv.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

#include "host/write/csv_text.h"

enum { NUMBERS_ROOM = 1024 };  // "%.3f" may take over 300 bytes

CsvTable event_csv(Output *output) {
    return (CsvTable){.output = output, .header = "t,event,id,x,y,level,area,name,value\n"};
}

// EVENT_KIND_SET_OFF is "set_off".
static char *put_word(char *out, const ProtobufCEnumDescriptor *type, int number) {
    const ProtobufCEnumValue *value = protobuf_c_enum_descriptor_get_value(type, number);
    if (!value) return stpcpy(out, "unknown");
    size_t prefix = strlen(type->values[0].name) - strlen("UNSPECIFIED");
    for (const char *letter = value->name + prefix; *letter; letter++)
        *out++ = (char)tolower(*letter);
    return out;
}

static char *put_value(char *out, const Throng__V1__Event *event) {
    switch ((EventKind)event->kind) {
        case EVENT_DOOR:
            return put_word(out, &throng__v1__door_state__descriptor, event->door_state);
        case EVENT_ALARM: return stpcpy(out, event->alarm ? "on" : "off");
        case EVENT_CUE_FAILED: return out + sprintf(out, "%" PRIu32, event->order);
        case EVENT_FIRE:
            return out + sprintf(out, "%s %" PRIu32, event->burns ? "lit" : "out", event->fire);
        case EVENT_CLEARED: return out + sprintf(out, "%" PRIu32, event->count);
        case EVENT_CONTACT: return out + sprintf(out, "%" PRIu32, event->other);
        case EVENT_JOINED:
        case EVENT_ASSIGNED: return csv_put_text(out, event->team) - 1;  // without its comma
        default: return out;
    }
}

static char *put_row(char *out, const Throng__V1__Event *event, double tick_rate_hz) {
    out = csv_put_time(out, (double)event->tick / tick_rate_hz);
    out = put_word(out, &throng__v1__event_kind__descriptor, event->kind);
    *out++ = ',';
    if (event->agent) out += sprintf(out, "%" PRIu32, event->agent);
    out = event->place_m ? out + sprintf(out, ",%.3f,%.3f,", event->place_m->x, event->place_m->y)
                         : stpcpy(out, ",,,");
    out = csv_put_text(out, event->surface);
    out = csv_put_text(out, event->area);
    out = put_value(csv_put_text(out, event->name), event);
    *out++ = '\n';
    return out;
}

Status event_csv_write(CsvTable *table, const Throng__V1__Scene *scene, const StoredEvent *event,
                       Error *err) {
    EventView view;
    event_view(scene, event, &view);
    const Throng__V1__Event *message = &view.message;
    size_t room = NUMBERS_ROOM + csv_text_room(message->surface) + csv_text_room(message->area) +
                  csv_text_room(message->name) + csv_text_room(message->team);
    char *row = csv_table_begin_row(table, room);
    if (!row) return error_no_memory(err);
    return csv_table_end_row(table, put_row(row, message, scene->tick_rate_hz), err);
}
