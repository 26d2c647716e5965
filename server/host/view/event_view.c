#include "host/view/event_view.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/view/scene.h"
#include "scenario/words.h"

static void name_cue(const Throng__V1__Scene *scene, uint32_t cue, EventView *view) {
    view->message.name = NAME_IN(scene, cues, cue);
    if (cue >= scene->n_cues || *view->message.name) return;
    snprintf(view->cue, sizeof view->cue, "line %" PRIu32, scene->cues[cue]->line);
    view->message.name = view->cue;
}

static void add_subject(const Throng__V1__Scene *scene, const StoredEvent *event, EventView *view) {
    Throng__V1__Event *message = &view->message;
    switch (event->kind) {
        case EVENT_SERVED: message->name = NAME_IN(scene, queues, event->subject); break;
        case EVENT_DOOR:
            message->name = NAME_IN(scene, doors, event->subject);
            message->door_state = (Throng__V1__DoorState)event->value;
            break;
        case EVENT_ALARM:
            message->alarm = event->value != 0;
            if (scene->drill)
                message->name = NAME_IN(scene->drill, call_points, event->subject - 1);
            break;
        case EVENT_JOINED:
        case EVENT_ASSIGNED:
            if (scene->drill) message->team = NAME_IN(scene->drill, teams, event->subject - 1);
            break;
        case EVENT_FIRE:
            message->fire = event->subject;
            message->burns = event->value != 0;
            break;
        case EVENT_CLEARED: message->count = event->value; break;
        case EVENT_CONTACT: message->other = event->subject; break;
        case EVENT_CUE: name_cue(scene, event->subject, view); break;
        case EVENT_CUE_FAILED:
            name_cue(scene, event->subject, view);
            message->order = event->value + 1;
            break;
        default: break;
    }
}

void event_view(const Throng__V1__Scene *scene, const StoredEvent *event, EventView *out) {
    Throng__V1__Event *message = &out->message;
    throng__v1__event__init(message);
    message->number = event->number;
    message->tick = event->tick;
    message->kind = (Throng__V1__EventKind)event->kind;
    message->agent = event->agent;
    message->area = NAME_IN(scene, areas, event->area);
    add_subject(scene, event, out);
    if (!event->has_place) return;
    throng__v1__vector__init(&out->place);
    out->place.x = event->x_m;
    out->place.y = event->y_m;
    message->place_m = &out->place;
    message->surface = scene_surface_name(scene, event->surface);
}

// As in ` on "ground"`, or nothing for an empty name.
static Phrase mention(const char *lead_in, const char *name) {
    Phrase phrase = {""};
    if (*name)
        snprintf(phrase.text, sizeof phrase.text, " %s \"%.200s\"", lead_in,
                 phrase_excerpt(name).text);
    return phrase;
}

static double to_centimeters(double value_m) { return round(value_m * 100) / 100 + 0.0; }

void event_explain(const Throng__V1__Scene *scene, const StoredEvent *event, Error *out) {
    EventView view;
    event_view(scene, event, &view);
    double time_s = (double)event->tick / scene->tick_rate_hz;
    if (event->kind == EVENT_CUE_FAILED) {
        const Throng__V1__Cue *cue = scene->cues[event->subject];
        error_format(out, (InputPos){0},
                     "at t = %g s, order %" PRIu32 " of the cue%s on line %" PRIu32
                     " could not be obeyed",
                     time_s, view.message.order, mention("called", cue->name).text, cue->line);
        return;
    }
    error_format(out, (InputPos){0}, "at t = %g s, agent %" PRIu32 " is stuck at %s%s%s", time_s,
                 event->agent,
                 phrase_point(to_centimeters(event->x_m), to_centimeters(event->y_m)).text,
                 mention("on", scene->n_levels > 1 ? view.message.surface : "").text,
                 mention("while bound for", view.message.area).text);
}
