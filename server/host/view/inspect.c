#include "host/view/inspect.h"

#include <stdio.h>
#include <string.h>

#include "host/places.h"
#include "host/reply_memory.h"
#include "host/view/scene.h"

struct Inspection {
    Throng__V1__AgentReport report;
    Throng__V1__Knowledge knowledge;
    Throng__V1__Conversation conversation;
    AgentMind mind;
    const WorldDef *def;
    const Throng__V1__Scene *scene;
    ReplyMemory memory;  // that the report points into
};

static const char *const state_names[TALK_STATE_COUNT] = {
#define NAME(state) [state] = #state
    NAME(NOT_COMMUNICATING),
    NAME(WANTS_TO_COMMUNICATE),
    NAME(FOUND_COMM_TARGET),
    NAME(IN_HEARING_RANGE_OF_TARGET),
    NAME(WAITING_FOR_TRANSMISSION),
    NAME(WAITING_FOR_TRANSMISSION_MOVING_CLOSER),
    NAME(IN_SIGHT_OF_TARGET),
    NAME(MOVING_CLOSER),
    NAME(NOT_IN_SIGHT_OR_HEARING_RANGE),
    NAME(RECEIVED_A_MESSAGE),
    NAME(ATTENTION_CAUGHT),
    NAME(DIRECTION_REQUESTED),
    NAME(IN_CHAT),
#undef NAME
};

static void print_name(FILE *text, const char *name, int line) {
    if (name && *name)
        fputs(name, text);
    else
        fprintf(text, "line %d", line);
}

static char *name_options(Inspection *it, const StopDef *stop, Span options) {
    char *name = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&name, &size);
    for (uint32_t i = 0; text && i < options.count; i++) {
        uint32_t target = stop->options[options.first + i].target;
        if (i > 0) fputs(" or ", text);
        if (stop->kind == STOP_QUEUE)
            print_name(text, it->def->queues[target].name, it->def->queues[target].line);
        else
            print_name(text, it->def->areas[target].name, it->def->areas[target].line);
    }
    if (text) it->memory.has_failed |= fclose(text) != 0;
    return reply_keep(&it->memory, name);
}

static char *name_one(Inspection *it, const char *name, int line) {
    char by_line[24];
    snprintf(by_line, sizeof by_line, "line %d", line);
    return reply_keep(&it->memory, strdup(name && *name ? name : by_line));
}

static void tell_journey(Inspection *it) {
    const Journey *journey = it->mind.journey;
    if (!journey || !(it->report.stops = REPLY_NEW(&it->memory, char *, journey->length))) return;
    it->report.n_stops = journey->length;
    for (uint32_t i = 0; i < journey->length; i++) {
        const StopDef *stop = journey->stops[i].def;
        it->report.stops[i] = name_options(it, stop, (Span){0, stop->option_count});
    }
    it->report.stop = it->mind.stop;
    // One that has yet to set off has not chosen, and nor has one that will take any that it finds.
    const StopDef *stop = journey->stops[it->mind.stop].def;
    bool has_chosen = it->mind.task != TASK_REACTING && it->mind.task != TASK_SEARCHING &&
                      it->mind.task != TASK_FOLLOWING;
    it->report.goal = has_chosen ? name_options(it, stop, (Span){it->mind.option, 1})
                                 : it->report.stops[it->mind.stop];
}

static Throng__V1__Place *tell_place(Inspection *it, PlanPoint point) {
    struct {
        Throng__V1__Place place;
        Throng__V1__Vector at_m;
    } *view = reply_keep(&it->memory, malloc(sizeof *view));
    if (!view) return NULL;
    throng__v1__place__init(&view->place);
    view->at_m = place_to_wire(it->def, point.at_m);
    view->place.at_m = &view->at_m;
    view->place.surface = scene_surface_name(it->scene, point.surface);
    return &view->place;
}

static void tell_route(Inspection *it) {
    uint32_t count = it->mind.route.count;
    if (!(it->report.route = REPLY_NEW(&it->memory, Throng__V1__Place *, count))) return;
    it->report.n_route = count;
    for (uint32_t i = 0; i < count; i++)
        it->report.route[i] = tell_place(it, it->mind.route.items[i]);
    it->report.route_m = it->mind.route_m;
}

static void tell_knowledge(Inspection *it) {
    const AgentMind *mind = &it->mind;
    Throng__V1__Knowledge *knowledge = it->report.knowledge = &it->knowledge;
    throng__v1__knowledge__init(knowledge);
    knowledge->knows_building = !mind->is_stranger;
    knowledge->seen_share = mind->seen_share;
    knowledge->leader = mind->leader.value;
    knowledge->locked_door = NAME_IN(it->scene, doors, mind->locked_door);
    knowledge->areas = REPLY_NEW(&it->memory, char *, mind->areas.count);
    knowledge->signs = REPLY_NEW(&it->memory, char *, mind->signs.count);
    REPLY_LIST(&it->memory, knowledge, wrong_doors, door_belief, mind->wrong_doors.count);
    if (it->memory.has_failed) return;
    for (uint32_t i = 0; i < mind->areas.count; i++) {
        const AreaDef *area = &it->def->areas[mind->areas.items[i]];
        knowledge->areas[knowledge->n_areas++] = name_one(it, area->name, area->line);
    }
    for (uint32_t i = 0; i < mind->signs.count; i++) {
        const SignDef *sign = &it->def->signs[mind->signs.items[i]];
        knowledge->signs[knowledge->n_signs++] = name_one(it, sign->name, sign->line);
    }
    for (uint32_t i = 0; i < mind->wrong_doors.count; i++) {
        Throng__V1__DoorBelief *belief = knowledge->wrong_doors[i];
        belief->door = NAME_IN(it->scene, doors, mind->wrong_doors.items[i].door);
        belief->state = (Throng__V1__DoorState)mind->wrong_doors.items[i].state;
    }
}

static void tell_conversation(Inspection *it) {
    Throng__V1__Conversation *conversation = it->report.conversation = &it->conversation;
    throng__v1__conversation__init(conversation);
    conversation->state = (char *)state_names[it->mind.talk_state];
    conversation->partner = it->mind.partner.value;
    conversation->type = (Throng__V1__MessageType)it->mind.message;
}

static void tell_all(Inspection *it) {
    const AgentMind *mind = &it->mind;
    Throng__V1__AgentReport *report = &it->report;
    report->population = mind->population;
    report->place = tell_place(it, mind->place);
    report->speed_mps = mind->speed_mps;
    report->preferred_speed_mps = mind->preferred_speed_mps;
    report->task = (Throng__V1__Task)mind->task;
    report->signal = it->mind.signal.values;
    report->n_signal = mind->signal.channels;
    report->companions = mind->companions.items;
    report->n_companions = mind->companions.count;
    tell_journey(it);
    tell_route(it);
    if (!mind->is_avatar) tell_knowledge(it);
    if (mind->talk_state != NOT_COMMUNICATING) tell_conversation(it);
}

Status inspection_create(World *world, const Throng__V1__Scene *scene, AgentId agent,
                         Inspection **out, Error *err) {
    Inspection *it = NEW(Inspection, 1);
    if (!it) return error_no_memory(err);
    *it = (Inspection){
        .report = THRONG__V1__AGENT_REPORT__INIT, .def = world_def(world), .scene = scene};
    it->report.agent = agent.value;
    it->report.tick = world_tick(world);
    Status status = world_read_mind(world, agent, &it->mind, err);
    if (status == STATUS_OK) tell_all(it);
    if (it->memory.has_failed) status = error_no_memory(err);
    if (status == STATUS_OK)
        *out = it;
    else
        inspection_destroy(it);
    return status;
}

void inspection_destroy(Inspection *inspection) {
    if (!inspection) return;
    reply_memory_free(&inspection->memory);
    agent_mind_free(&inspection->mind);
    free(inspection);
}

Throng__V1__AgentReport *inspection_report(Inspection *inspection) { return &inspection->report; }
