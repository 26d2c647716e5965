#include "host/talk/message_view.h"

#include <string.h>

#include "host/view/scene.h"

KeptMessage message_of_event(const World *world, const Event *event, const Notes *notes,
                             NoteText *text) {
    const Messages *all = world_messages(world);
    const Message *it = &all->list.items[event->subject];
    notes_read(notes, world_def(world), it->speech.content.note, text);
    return (KeptMessage){
        .speech = it->speech,
        .outcome = it->outcome,
        .path_count = MIN(it->path.count, TRACE_POINTS),
        .witness_count = it->witnesses.count,
        .path = it->path.count > 0 ? &all->points.items[it->path.first] : NULL,
        .witnesses = it->witnesses.count > 0 ? &all->avatars.items[it->witnesses.first] : NULL,
        .text = text->text,
    };
}

static const void *append(char **room, const void *data, size_t size) {
    void *copy = size > 0 ? memcpy(*room, data, size) : NULL;
    *room += size;
    return copy;
}

KeptMessage *message_copy(const KeptMessage *message) {
    size_t path_size = message->path_count * sizeof *message->path;
    size_t witnesses_size = message->witness_count * sizeof *message->witnesses;
    size_t text_size = strlen(message->text) + 1;
    KeptMessage *copy = malloc(sizeof *copy + path_size + witnesses_size + text_size);
    if (!copy) return NULL;
    *copy = *message;
    char *room = (char *)(copy + 1);
    copy->path = append(&room, message->path, path_size);
    copy->witnesses = append(&room, message->witnesses, witnesses_size);
    copy->text = append(&room, message->text, text_size);
    return copy;
}

// NULL for no place.
static Throng__V1__Place *place_view(const Throng__V1__Scene *scene, PlanPoint point,
                                     PlaceView *out) {
    if (point.surface == NO_SURFACE) return NULL;
    *out = (PlaceView){THRONG__V1__PLACE__INIT, THRONG__V1__VECTOR__INIT};
    out->at.x = scene->origin_m->x + point.at_m.x;
    out->at.y = scene->origin_m->y + point.at_m.y;
    out->place.at_m = &out->at;
    out->place.surface = scene_surface_name(scene, point.surface);
    return &out->place;
}

void content_view(const Throng__V1__Scene *scene, const Content *content, ContentView *out) {
    throng__v1__content__init(&out->content);
    out->content.area = NAME_IN(scene, areas, content->area);
    out->content.door = NAME_IN(scene, doors, content->door);
    out->content.flight = NAME_IN(scene, flights, content->flight);
    out->content.locked_door = NAME_IN(scene, doors, content->locked_door);
    out->content.near_target = place_view(scene, content->near, &out->near);
    out->content.final_target = place_view(scene, content->final, &out->final);
}

void message_view(const Throng__V1__Scene *scene, const KeptMessage *kept, MessageView *out) {
    const Speech *speech = &kept->speech;
    Throng__V1__Message *message = &out->message;
    throng__v1__message__init(message);
    message->type = (Throng__V1__MessageType)speech->type;
    message->source = speech->source.value;
    message->destination = speech->destination.value;
    message->audience = (Throng__V1__Audience)speech->audience;
    message->conversation = speech->conversation;
    message->reply_with = speech->number;
    message->in_reply_to = speech->in_reply_to;
    message->reply_by_tick = speech->reply_by_tick;
    message->outcome = (Throng__V1__Outcome)kept->outcome;
    message->ticket = note_ticket(speech->content.note);
    content_view(scene, &speech->content, &out->content);
    out->content.content.text = (char *)kept->text;
    message->content = &out->content.content;
    message->path = out->path;
    for (uint32_t i = 0; i < kept->path_count; i++)
        out->path[message->n_path++] = place_view(scene, kept->path[i], &out->points[i]);
}
