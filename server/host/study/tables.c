// Rows as messages, and those as CSV, so that the wire, JSON and CSV have the same columns.
#include <inttypes.h>
#include <stdio.h>

#include "host/study/records.h"
#include "host/write/csv_text.h"

Throng__V1__StudyInfo study_to_wire(StoredStudy *row) {
    Throng__V1__StudyInfo info = THRONG__V1__STUDY_INFO__INIT;
    info.id = row->id;
    info.name = row->name;
    info.description = row->description;
    info.created = row->created;
    info.trials = row->trials;
    info.group_size = row->group_size;
    info.participants = row->participants;
    return info;
}

Throng__V1__TrialResult attempt_to_wire(StoredAttempt *row) {
    Throng__V1__TrialResult result = THRONG__V1__TRIAL_RESULT__INIT;
    result.participant = row->seat.code;
    result.number = row->seat.number;
    result.group = row->group;
    result.order = row->order;
    result.trial = row->trial;
    result.condition = row->condition;
    result.repeat = row->repeat;
    result.practice = row->practice;
    result.attempt = row->attempt;
    result.status = (char *)attempt_status_words[row->status];
    result.run = row->run;
    result.avatar = row->avatar;
    result.seed = row->seed;
    result.outcome = row->outcome;
    result.time_s = row->time_s;
    result.path_m = row->path_m;
    result.rating = row->rating;
    result.away_s = row->away_s;
    return result;
}

Throng__V1__Marker marker_to_wire(StoredMarker *row) {
    Throng__V1__Marker marker = THRONG__V1__MARKER__INIT;
    marker.label = row->label;
    marker.run = row->run;
    marker.tick = row->tick;
    marker.time_s = row->time_s;
    marker.server_time_s = row->server_time_s;
    marker.wall_time_s = row->wall_time_s;
    marker.client_time_s = row->client_time_s;
    marker.source = row->source;
    marker.study = row->study;
    marker.code = row->code;
    return marker;
}

static char *put_cell(char *out, const ProtobufCFieldDescriptor *field, const void *value) {
    switch (field->type) {
        case PROTOBUF_C_TYPE_STRING: return csv_put_text(out, *(char *const *)value);
        case PROTOBUF_C_TYPE_UINT64:
            return out + snprintf(out, CSV_TIME_ROOM, "%" PRIu64 ",", *(const uint64_t *)value);
        case PROTOBUF_C_TYPE_DOUBLE:
            return isnan(*(const double *)value) ? csv_put_text(out, "")
                                                 : csv_put_time(out, *(const double *)value);
        default:
            return out + snprintf(out, CSV_TIME_ROOM, "%" PRIu32 ",", *(const uint32_t *)value);
    }
}

// Without a message it is the header.
static bool put_line(const ProtobufCMessageDescriptor *kind, const void *message, Bytes *out) {
    for (uint32_t i = 0; i < kind->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &kind->fields[i];
        char cell[2 * STUDY_TEXT_SIZE + 4];
        char *end = message ? put_cell(cell, field, (const char *)message + field->offset)
                            : csv_put_text(cell, field->name);
        if (i + 1 == kind->n_fields) end[-1] = '\n';
        if (!bytes_append(out, cell, (size_t)(end - cell))) return false;
    }
    return true;
}

bool attempts_to_csv(AttemptRows *rows, Bytes *out) {
    bool fits = put_line(&throng__v1__trial_result__descriptor, NULL, out);
    for (uint32_t i = 0; fits && i < rows->count; i++) {
        Throng__V1__TrialResult result = attempt_to_wire(&rows->items[i]);
        fits = put_line(result.base.descriptor, &result, out);
    }
    return fits && bytes_append(out, "", 1);
}

bool markers_to_csv(MarkerRows *rows, Bytes *out) {
    bool fits = put_line(&throng__v1__marker__descriptor, NULL, out);
    for (uint32_t i = 0; fits && i < rows->count; i++) {
        Throng__V1__Marker marker = marker_to_wire(&rows->items[i]);
        fits = put_line(marker.base.descriptor, &marker, out);
    }
    return fits && bytes_append(out, "", 1);
}
