// What a cue does. One order of the text may be two commands, as a change of speed and of course
// is.
#include <stdio.h>

#include <string.h>

#include "scenario/bounds.h"
#include "scenario/loader.h"

enum { MOST_COMMANDS_OF_ORDER = 2 };

typedef struct {
    Command command;
    bool stays;
    bool gets_out;
    float speed_mps, degrees, radius_m;
} Order;

static Status read_door_name(const Field *field, void *out, Error *err) {
    const BuildingDef *def = &field->loader->def->building;
    return read_reference(field, NAMES_OF(def->doors, def->door_count, "door"), out, err);
}

static Status read_cue_name(const Field *field, void *out, Error *err) {
    const WorldDef *def = field->loader->def;
    Names names = NAMES_OF(def->cues, def->cue_count, "cue");
    return read_reference(field, names_indexed(names, &field->loader->cue_index), out, err);
}

static Status read_alarm(const Field *field, void *out, Error *err) {
    bool sounds = false;
    if (read_bool(field, &sounds, err) != STATUS_OK) return field_refuse(field, "on or off", err);
    *(uint32_t *)out = sounds;
    return STATUS_OK;
}

static Status read_source_name(const Field *field, void *out, Error *err) {
    Command *command = out;
    Status status =
        read_reference(field, loader_populations(field->loader), &command->population, err);
    if (status != STATUS_OK) return status;
    const PopulationDef *it = &field->loader->def->populations[command->population];
    bool starts = command->kind == COMMAND_START;
    if (it->source.rate_per_s > 0 || (starts && it->script.point_count > 0)) return STATUS_OK;
    return node_refuse(field->node, err, "%s: population \"%s\" has no %s", field->path, it->name,
                       starts ? "source or script to start"
                              : "source to stop; to halt its people, `steer` them to a speed of 0");
}

static Status check_simulated(const Field *field, uint32_t population, Error *err) {
    const PopulationDef *it = &field->loader->def->populations[population];
    if (!it->playback.tape && !it->vehicle.kind) return STATUS_OK;
    return node_refuse(field->node, err, "%s: population \"%s\" is %s, and takes no orders",
                       field->path, it->name, it->vehicle.kind ? "traffic" : "a recording");
}

static Status read_population_to_grow(const Field *field, void *out, Error *err) {
    Status status = read_reference(field, loader_populations(field->loader), out, err);
    if (status == STATUS_OK) status = check_simulated(field, *(uint32_t *)out, err);
    if (status != STATUS_OK) return status;
    const PopulationDef *it = &field->loader->def->populations[*(uint32_t *)out];
    if (source_is_generated(&it->source))
        return node_refuse(field->node, err,
                           "%s: population \"%s\" comes from a model, which alone adds to it",
                           field->path, it->name);
    if (it->script.point_count == 0) return STATUS_OK;
    return node_refuse(field->node, err,
                       "%s: population \"%s\" follows a script; `start` it instead", field->path,
                       it->name);
}

// A population's name comes before all else that the word may mean.
static Status read_addressee(const Field *field, void *out, Error *err) {
    static const Key id_key = {"agent", read_uint32, .range = {.min = 1, .max = 4e9},
                               .required = true};
    Command *command = out;
    Names names = loader_populations(field->loader);
    names.also[0] = "everybody";
    command->population = EVERY_POPULATION;
    if (field->node->kind == NODE_MAP)
        return keys_read(field, &id_key, 1, &command->agent.value, err);
    if (names_find(names, field->node->text) == names.count) {
        if (node_is_word(field->node, "everybody")) return STATUS_OK;
        if (node_to_number(field->node, &(double){0}))
            return read_uint32(&(Field){field->node, field->path, .key = &id_key},
                               &command->agent.value, err);
    }
    Status status = read_reference(field, names, &command->population, err);
    if (status != STATUS_OK || strcmp(field->key->name, "remove") == 0) return status;
    return check_simulated(field, command->population, err);
}

static Status read_new_journey(const Field *field, void *out, Error *err) {
    Command *command = out;
    command->kind = COMMAND_SEND_ON;
    command->subject = NO_JOURNEY;
    Status status = read_journey(field, &command->subject, err);
    if (status != STATUS_OK || command->subject != NO_JOURNEY) return status;
    return field_refuse(field, "one stop or more", err);
}

// Its `level` comes first.
static Status read_fire(const Field *field, void *out, Error *err) {
    Command *command = out;
    Phrase path;
    Field level = {node_get(field->parent, "level"), path.text, .loader = field->loader};
    snprintf(path.text, sizeof path.text, "the level of %.200s", field->path);
    Status status = level.node ? read_level(&level, &command->surface, err) : STATUS_OK;
    return status == STATUS_OK ? read_walkable(field, &command->point, err) : status;
}

static Status read_fire_number(const Field *field, void *out, Error *err) {
    if (node_is_word(field->node, "all") || read_uint32(field, out, err) == STATUS_OK)
        return STATUS_OK;
    return field_refuse(field, "all, or a fire's number, from 1 in the order of lighting", err);
}

// A team's name comes before all else that the word may mean.
static Status read_prompted(const Field *field, void *out, Error *err) {
    const DrillDef *drill = &field->loader->def->drill;
    Command *command = out;
    Names names = NAMES_OF(drill->teams, drill->team_count, "team");
    names.also[0] = "everybody";
    names.also[1] = "whoever";
    if (names_find(names, field->node->text) == names.count) {
        command->value = node_is_word(field->node, "whoever");
        if (command->value || node_is_word(field->node, "everybody")) return STATUS_OK;
    }
    return read_reference(field, names, &command->subject, err);
}

typedef enum {
    ALARM,
    CLOSE,
    OPEN,
    DOOR,
    START,
    STOP,
    SEND,
    STEER,
    CUE,
    ANNOUNCE,
    ADD,
    REMOVE,
    LOCK,
    SHUT,
    FIRE,
    PUT_OUT,
    PROMPT,
    VERB_COUNT
} Verb;

// An order has exactly one of the verbs.
static const Key order_keys[] = {
    [ALARM] = {"alarm", read_alarm, .offset = offsetof(Order, command.value)},
    [CLOSE] = {"close", read_door_name, .offset = offsetof(Order, command.subject)},
    [OPEN] = {"open", read_door_name, .offset = offsetof(Order, command.subject)},
    [DOOR] = {"door", read_door_name, .offset = offsetof(Order, command.subject)},
    [START] = {"start", read_source_name, .offset = offsetof(Order, command)},
    [STOP] = {"stop", read_source_name, .offset = offsetof(Order, command)},
    [SEND] = {"send", read_addressee, .offset = offsetof(Order, command)},
    [STEER] = {"steer", read_addressee, .offset = offsetof(Order, command)},
    [CUE] = {"cue", read_cue_name, .offset = offsetof(Order, command.subject)},
    [ANNOUNCE] = {"announce", read_announcement, .offset = offsetof(Order, command.content)},
    [ADD] = {"add", read_population_to_grow, .offset = offsetof(Order, command.population)},
    [REMOVE] = {"remove", read_addressee, .offset = offsetof(Order, command)},
    [LOCK] = {"lock", read_door_name, .offset = offsetof(Order, command.subject)},
    [SHUT] = {"shut", read_door_name, .offset = offsetof(Order, command.subject)},
    [FIRE] = {"fire", read_fire, .offset = offsetof(Order, command)},
    [PUT_OUT] = {"put_out", read_fire_number, offsetof(Order, command.subject),
                 .range = {.min = 1, .max = 4e9}},
    [PROMPT] = {"prompt", read_announcement, .offset = offsetof(Order, command.content)},
    {"count", read_uint32, offsetof(Order, command.value),
     .range = {.min = 1, .max = COMMAND_MOST_ADDED}},
    {"in", read_area, .offset = offsetof(Order, command.subject)},
    {"through", read_passage, .offset = offsetof(Order, command.content)},
    {"locked", read_door_name, .offset = offsetof(Order, command.content.locked_door)},
    {"state", read_door_state, .offset = offsetof(Order, command.value)},
    {"to", read_goal, .offset = offsetof(Order, command.subject)},
    {"stay", read_bool, .offset = offsetof(Order, stays)},
    {"journey", read_new_journey, .offset = offsetof(Order, command)},
    {"speed", read_float, offsetof(Order, speed_mps), .range = SPEED_RANGE},
    {"heading", read_float, offsetof(Order, degrees), .range = ANGLE_RANGE},
    {"turn", read_float, offsetof(Order, degrees), .range = ANGLE_RANGE},
    {"get_out", read_bool, .offset = offsetof(Order, gets_out)},
    {"level", .read = read_nothing},
    {"radius", read_float, offsetof(Order, radius_m),
     .range = {.min = FIRE_LEAST_RADIUS_M, .max = FIRE_MOST_RADIUS_M, .unit = "m"}},
    {"spread", read_float, offsetof(Order, command.amount),
     .range = {.min = FIRE_LEAST_SPREAD_MPS, .max = FIRE_MOST_SPREAD_MPS, .unit = "m/s"}},
    {"for", read_prompted, .offset = offsetof(Order, command)},
    {"countdown", read_float, offsetof(Order, command.amount),
     .range = {.max = COMMAND_LONGEST_COUNTDOWN_S, .unit = "s"}},
};

static const Command blank_commands[VERB_COUNT + 1] = {
    [ALARM] = {.kind = COMMAND_ALARM},
    [CLOSE] = {.kind = COMMAND_DOOR, .value = DOOR_CLOSED},
    [OPEN] = {.kind = COMMAND_DOOR, .value = DOOR_OPEN},
    [DOOR] = {.kind = COMMAND_DOOR},
    [START] = {.kind = COMMAND_START},
    [STOP] = {.kind = COMMAND_STOP},
    [SEND] = {.kind = COMMAND_SEND_TO},
    [STEER] = {.kind = COMMAND_SPEED},
    [CUE] = {.kind = COMMAND_CUE},
    [ANNOUNCE] = {.kind = COMMAND_ANNOUNCE},
    [ADD] = {.kind = COMMAND_ADD, .subject = NO_AREA, .value = 1},
    [REMOVE] = {.kind = COMMAND_REMOVE},
    [LOCK] = {.kind = COMMAND_DOOR, .value = DOOR_CLOSED},
    [SHUT] = {.kind = COMMAND_DOOR, .value = DOOR_SHUT},
    [FIRE] = {.kind = COMMAND_FIRE, .has_surface = true, .amount = FIRE_SPREAD_MPS},
    [PUT_OUT] = {.kind = COMMAND_PUT_OUT},
    [PROMPT] = {.kind = COMMAND_PROMPT, .subject = NO_TEAM},
};

// What the order lacks, or NULL.
static const char *find_lack(const Node *node, Verb verb) {
    bool heading = node_get(node, "heading"), turn = node_get(node, "turn");
    if (verb == VERB_COUNT)
        return "one of alarm, close, open, door, start, stop, send, steer, cue, announce, add, "
               "remove, lock, shut, fire, put_out and prompt";
    if (verb == DOOR && !node_get(node, "state"))
        return "a state: open, shut, locked, forward or backward";
    if (verb == SEND && !node_get(node, "to") == !node_get(node, "journey"))
        return "either `to`, with a place, or `journey`";
    if (verb == STEER && !node_get(node, "speed") && !heading && !turn)
        return "a speed, a heading or a turn";
    if (verb == ANNOUNCE && node_get(node, "to") && node_get(node, "through"))
        return "either `to` or `through`";
    if (verb == PROMPT && !*node_get(node, "prompt")->text) return "a text";
    return heading && turn ? "either a heading or a turn" : NULL;
}

static Status check_order(const Field *field, Verb verb, Error *err) {
    const char *lack = find_lack(field->node, verb);
    if (lack) return node_refuse(field->node, err, "%s needs %s", field->path, lack);
    const KeyRule rules[] = {
        {"state", "door", verb == DOOR},
        {"to", "send or announce", verb == SEND || verb == ANNOUNCE},
        {"through", "announce", verb == ANNOUNCE},
        {"locked", "announce", verb == ANNOUNCE},
        {"stay", "send and to", verb == SEND && node_get(field->node, "to")},
        {"journey", "send", verb == SEND},
        {"speed", "steer", verb == STEER},
        {"heading", "steer", verb == STEER},
        {"turn", "steer", verb == STEER},
        {"count", "add", verb == ADD},
        {"in", "add", verb == ADD},
        {"get_out", "announce, and neither to nor through",
         verb == ANNOUNCE && !node_get(field->node, "to") && !node_get(field->node, "through")},
        {"level", "fire", verb == FIRE},
        {"radius", "fire", verb == FIRE},
        {"spread", "fire", verb == FIRE},
        {"for", "prompt", verb == PROMPT},
        {"countdown", "prompt", verb == PROMPT},
    };
    return keys_check_rules(field, rules, COUNT_OF(rules), err);
}

static void add_steering(const Node *node, const Order *order, CueDef *cue) {
    Command command = order->command;
    command.amount = order->speed_mps;
    if (node_get(node, "speed")) cue->orders[cue->order_count++] = command;
    if (!node_get(node, "heading") && !node_get(node, "turn")) return;
    command.kind = node_get(node, "turn") ? COMMAND_TURN : COMMAND_HEADING;
    command.amount = order->degrees * (PI_F / 180);
    cue->orders[cue->order_count++] = command;
}

// Its type follows from what it says besides its text.
static Status finish_announcement(const Field *field, Order *order, Error *err) {
    const Node *node = field->node;
    Command *command = &order->command;
    Content *content = &command->content;
    command->value = MESSAGE_CHAT;
    if (node_get(node, "locked")) command->value = MESSAGE_DOOR_LOCKED;
    if (order->gets_out) command->value = MESSAGE_GET_OUT;
    if (node_get(node, "through")) command->value = MESSAGE_EXIT_THROUGH;
    if (node_get(node, "to")) {
        command->value = MESSAGE_PATH;
        content->area = command->subject;
        command->subject = 0;
    }
    if (content->door != NO_DOOR && content->door == content->locked_door)
        return node_refuse(node, err, "%s sends people through the door that it calls locked",
                           field->path);
    if (command->value == MESSAGE_CHAT && !*node_get(node, "announce")->text)
        return node_refuse(node, err, "%s says nothing; need a text, `to`, `through` or `locked`",
                           field->path);
    return STATUS_OK;
}

static Status read_order(const Field *field, CueDef *cue, Error *err) {
    if (field->node->kind != NODE_MAP)
        return field_refuse(field, "an order, such as {alarm: on} or {close: DOOR}", err);
    if (++field->loader->order_count > SCENARIO_MAX_ORDERS)
        return node_refuse(field->node, err, "the timeline passes the limit of %d orders",
                           SCENARIO_MAX_ORDERS);
    uint32_t verb;
    Status status = keys_pick(field, order_keys, VERB_COUNT, &verb, err);
    if (status != STATUS_OK) return status;
    Order order = {.command = blank_commands[verb], .radius_m = FIRE_RADIUS_M};
    if (verb == ANNOUNCE || verb == PROMPT) order.command.content = CONTENT_NONE;
    field->loader->level = 0;
    status = keys_read(field, order_keys, COUNT_OF(order_keys), &order, err);
    if (status == STATUS_OK) status = check_order(field, verb, err);
    if (status == STATUS_OK && verb == ANNOUNCE) status = finish_announcement(field, &order, err);
    if (status != STATUS_OK) return status;
    const PopulationDef *populations = field->loader->def->populations;
    if (verb == ADD && order.command.subject == NO_AREA &&
        populations[order.command.population].area == NO_AREA)
        return node_refuse(field->node, err,
                           "%s needs `in`: population \"%s\" has no area of its own", field->path,
                           populations[order.command.population].name);
    if (verb == SEND) order.command.value = order.stays;
    if (verb == FIRE) order.command.value = (uint32_t)lroundf(1000 * order.radius_m);
    if (verb == STEER)
        add_steering(field->node, &order, cue);
    else
        cue->orders[cue->order_count++] = order.command;
    return STATUS_OK;
}

Status read_orders(const Field *field, CueDef *cue, Error *err) {
    uint32_t count = field_listed_count(field);
    cue->orders = NEW(Command, (size_t)MOST_COMMANDS_OF_ORDER * count);
    Status status = cue->orders ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; i < count && status == STATUS_OK; i++) {
        Phrase path;
        Field order = field_listed(field, i, &path);
        if (!order.node->is_null) status = read_order(&order, cue, err);
    }
    return status;
}
