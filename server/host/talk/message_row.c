#include "host/talk/message_row.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/view/scene.h"

static const char *const outcome_words[] = {
    [OUTCOME_DELIVERED] = "delivered",       [OUTCOME_ABSENT] = "absent",
    [OUTCOME_OUT_OF_REACH] = "out_of_reach", [OUTCOME_BUSY] = "busy",
    [OUTCOME_WITHDRAWN] = "withdrawn",       [OUTCOME_UNANSWERED] = "unanswered",
};

static const char *const audience_words[] = {[AUDIENCE_ONE] = "one",
                                             [AUDIENCE_EARSHOT] = "earshot",
                                             [AUDIENCE_EVERYBODY] = "everybody",
                                             [AUDIENCE_CHOSEN] = "chosen"};

static StoredCell whole(uint64_t value) { return (StoredCell){CELL_INTEGER, .integer = value}; }
static StoredCell id_or_null(uint32_t id) {
    return (StoredCell){id ? CELL_INTEGER : CELL_NULL, .integer = id};
}
static StoredCell real(double value) { return (StoredCell){CELL_REAL, .real = value}; }
static StoredCell text_or_null(const char *text) {
    return (StoredCell){text && *text ? CELL_TEXT : CELL_NULL, .text = text};
}

#define NAME_CELL(list, count, index) text_or_null((index) < (count) ? (list)[index].name : NULL)

static double to_millimeters(double value_m) { return round(value_m * 1000) / 1000 + 0.0; }

static void put_place(const WorldDef *def, PlanPoint point, StoredCell cells[3]) {
    const BuildingDef *building = &def->building;
    if (point.surface == NO_SURFACE) return;
    cells[0] = real(to_millimeters(def->origin_x_m + point.at_m.x));
    cells[1] = real(to_millimeters(def->origin_y_m + point.at_m.y));
    cells[2] = point.surface < building->level_count
                   ? text_or_null(building->levels[point.surface].name)
                   : NAME_CELL(building->flights, building->flight_count,
                               point.surface - building->level_count);
}

static void put_content(const WorldDef *def, const Content *content, StoredCell *cells) {
    const BuildingDef *building = &def->building;
    cells[SAID_AREA] = NAME_CELL(def->areas, def->area_count, content->area);
    cells[SAID_DOOR] = NAME_CELL(building->doors, building->door_count, content->door);
    cells[SAID_FLIGHT] = NAME_CELL(building->flights, building->flight_count, content->flight);
    cells[SAID_LOCKED_DOOR] =
        NAME_CELL(building->doors, building->door_count, content->locked_door);
    put_place(def, content->near, &cells[SAID_NEAR]);
    put_place(def, content->final, &cells[SAID_FINAL]);
    cells[SAID_TICKET] = id_or_null(note_ticket(content->note));
}

// Each item of a JSON list has been written with a comma before it.
static StoredCell close_list(char *start, char *end) {
    if (start == end) return text_or_null(NULL);
    *start = '[';
    end[0] = ']';
    end[1] = '\0';
    return text_or_null(start);
}

static StoredCell list_path(const WorldDef *def, const KeptMessage *message, char *out) {
    char *end = out;
    for (uint32_t i = 0; i < message->path_count; i++) {
        const PlanPoint *point = &message->path[i];
        end += sprintf(end, ",[%.15g,%.15g,%" PRIu32 "]",
                       to_millimeters(def->origin_x_m + point->at_m.x),
                       to_millimeters(def->origin_y_m + point->at_m.y), point->surface);
    }
    return close_list(out, end);
}

static StoredCell list_witnesses(const KeptMessage *message, char *out) {
    char *end = out;
    for (uint32_t i = 0; i < message->witness_count; i++)
        end += sprintf(end, ",%" PRIu32, message->witnesses[i].value);
    return close_list(out, end);
}

void message_row(const World *world, const Event *event, uint64_t number, const Notes *notes,
                 MessageRow *out) {
    const WorldDef *def = world_def(world);
    KeptMessage message = message_of_event(world, event, notes, &out->text);
    const Speech *speech = &message.speech;
    out->stored = (StoredMessage){{
        [SAID_TICK] = whole(event->tick),
        [SAID_NUMBER] = whole(number),
        [SAID_TIME] = real((double)event->tick / def->tick_rate_hz),
        [SAID_TYPE] = text_or_null(message_type_name(speech->type)),
        [SAID_OUTCOME] = text_or_null(outcome_words[message.outcome]),
        [SAID_AUDIENCE] = text_or_null(audience_words[speech->audience]),
        [SAID_SOURCE] = id_or_null(speech->source.value),
        [SAID_DESTINATION] = id_or_null(speech->destination.value),
        [SAID_CONVERSATION] = whole(speech->conversation),
        [SAID_REPLY_WITH] = whole(speech->number),
        [SAID_IN_REPLY_TO] = id_or_null(speech->in_reply_to),
        [SAID_PATH] = list_path(def, &message, out->path),
        [SAID_WITNESSES] = list_witnesses(&message, out->witnesses),
        [SAID_TEXT] = text_or_null(message.text),
    }};
    StoredCell *cells = out->stored.cells;
    if (speech->reply_by_tick)
        cells[SAID_REPLY_BY] = real((double)speech->reply_by_tick / def->tick_rate_hz);
    if (event_has_place(event))
        put_place(def, (PlanPoint){event->surface, event->place_m}, &cells[SAID_PLACE]);
    put_content(def, &speech->content, cells);
}

static uint64_t whole_in(StoredCell cell) { return cell.type == CELL_INTEGER ? cell.integer : 0; }
static char *text_in(StoredCell cell) { return cell.type == CELL_TEXT ? (char *)cell.text : ""; }

static int word_in(StoredCell cell, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (words[i] && strcmp(words[i], text_in(cell)) == 0) return (int)i;
    return 0;
}

static Throng__V1__MessageType type_in(StoredCell cell) {
    const char *names[MESSAGE_TYPE_END];
    for (MessageType type = 0; type < MESSAGE_TYPE_END; type++)
        names[type] = message_type_name(type);
    return (Throng__V1__MessageType)word_in(cell, names, COUNT_OF(names));
}

static Throng__V1__Place *make_place(double x_m, double y_m, char *surface, PlaceView *out) {
    *out = (PlaceView){THRONG__V1__PLACE__INIT, THRONG__V1__VECTOR__INIT};
    out->at.x = x_m;
    out->at.y = y_m;
    out->place.at_m = &out->at;
    out->place.surface = surface;
    return &out->place;
}

static Throng__V1__Place *place_in(const StoredCell cells[3], PlaceView *out) {
    if (cells[0].type != CELL_REAL || cells[1].type != CELL_REAL) return NULL;
    return make_place(cells[0].real, cells[1].real, text_in(cells[2]), out);
}

static void read_content(const StoredCell *cells, ContentView *out) {
    throng__v1__content__init(&out->content);
    out->content.area = text_in(cells[SAID_AREA]);
    out->content.door = text_in(cells[SAID_DOOR]);
    out->content.flight = text_in(cells[SAID_FLIGHT]);
    out->content.locked_door = text_in(cells[SAID_LOCKED_DOOR]);
    out->content.near_target = place_in(&cells[SAID_NEAR], &out->near);
    out->content.final_target = place_in(&cells[SAID_FINAL], &out->final);
    out->content.text = text_in(cells[SAID_TEXT]);
}

// As list_path() writes it: [[x,y,surface],...].
static void read_path(const Throng__V1__Scene *scene, char *text, MessageView *out) {
    out->message.path = out->path;
    for (size_t *count = &out->message.n_path; *count < TRACE_POINTS; ++*count) {
        double numbers[3];
        for (size_t i = 0; i < COUNT_OF(numbers); i++) {
            const char *start = text + strspn(text, "[], ");
            numbers[i] = strtod(start, &text);
            if (text == start) return;
        }
        uint32_t surface = numbers[2] >= 0 && numbers[2] < UINT32_MAX ? (uint32_t)numbers[2] : 0;
        out->path[*count] = make_place(numbers[0], numbers[1], scene_surface_name(scene, surface),
                                       &out->points[*count]);
    }
}

void message_row_view(const Throng__V1__Scene *scene, const StoredMessage *row, EventView *event,
                      MessageView *out) {
    const StoredCell *cells = row->cells;
    Throng__V1__Message *message = &out->message;
    throng__v1__message__init(message);
    message->type = type_in(cells[SAID_TYPE]);
    message->source = (uint32_t)whole_in(cells[SAID_SOURCE]);
    message->destination = (uint32_t)whole_in(cells[SAID_DESTINATION]);
    message->audience = word_in(cells[SAID_AUDIENCE], audience_words, COUNT_OF(audience_words));
    message->conversation = (uint32_t)whole_in(cells[SAID_CONVERSATION]);
    message->reply_with = (uint32_t)whole_in(cells[SAID_REPLY_WITH]);
    message->in_reply_to = (uint32_t)whole_in(cells[SAID_IN_REPLY_TO]);
    if (cells[SAID_REPLY_BY].type == CELL_REAL)
        message->reply_by_tick = (uint64_t)llround(cells[SAID_REPLY_BY].real * scene->tick_rate_hz);
    message->outcome = word_in(cells[SAID_OUTCOME], outcome_words, COUNT_OF(outcome_words));
    message->ticket = (uint32_t)whole_in(cells[SAID_TICKET]);
    read_content(cells, &out->content);
    message->content = &out->content.content;
    read_path(scene, text_in(cells[SAID_PATH]), out);

    throng__v1__event__init(&event->message);
    event->message.number = whole_in(cells[SAID_NUMBER]);
    event->message.tick = whole_in(cells[SAID_TICK]);
    event->message.kind = THRONG__V1__EVENT_KIND__EVENT_KIND_MESSAGE;
    event->message.agent = message->source;
    event->message.message = message;
    PlaceView source;
    if (!place_in(&cells[SAID_PLACE], &source)) return;
    event->place = source.at;
    event->message.place_m = &event->place;
    event->message.surface = source.place.surface;
}
