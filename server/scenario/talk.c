// How people perceive and talk, and what they are told.
#include <ctype.h>
#include <string.h>

#include "scenario/loader.h"

#define REACH_RANGE(most) \
    { .min = 0.5, .max = (most), .unit = "m" }
#define WAIT_RANGE \
    { .min = 0.1, .max = 600, .unit = "s" }

Status read_talk(const Field *field, void *out, Error *err) {
    static const Key keys[] = {
        {"hearing", read_float, offsetof(TalkDef, hearing_m), .range = REACH_RANGE(20)},
        {"sight", read_float, offsetof(TalkDef, sight_m), .range = REACH_RANGE(200)},
        {"field", read_degrees, offsetof(TalkDef, field_rad),
         .range = {30, 360, .unit = "degrees"}},
        {"utterance", read_float, offsetof(TalkDef, utterance_s), .range = WAIT_RANGE},
        {"patience", read_float, offsetof(TalkDef, patience_s), .range = WAIT_RANGE},
        {"person_wait", read_float, offsetof(TalkDef, person_wait_s), .range = WAIT_RANGE},
        {"ask_within", read_float, offsetof(TalkDef, ask_within_m), .range = REACH_RANGE(20)},
        {"rest", read_float, offsetof(TalkDef, rest_s), .range = {.max = 3600, .unit = "s"}},
        {"chat_time", read_distribution, offsetof(TalkDef, chat_s),
         .range = {.max = 3600, .unit = "s"}},
        {"walking_chat", read_chance, .offset = offsetof(TalkDef, walking_chat)},
        {"shares_search", read_flag, .offset = offsetof(TalkDef, shares_search)},
    };
    const TalkDef *talk = out;
    Status status = keys_read(field, keys, COUNT_OF(keys), out, err);
    if (status != STATUS_OK || talk->sight_m >= talk->hearing_m) return status;
    return field_warn(
        field, err, "sight is %g m and hearing %g m, but people speak only to those whom they see",
        (double)talk->sight_m, (double)talk->hearing_m);
}

// Whoever may be a stranger has no way of knowing the doors, unless the scenario says so.
Status read_knows(const Field *field, void *out, Error *err) {
    MannerDef *manner = out;
    Status status = read_chance(field, &manner->knows, err);
    manner->knows_doors = manner->knows >= 1;
    return status;
}

Status read_passage(const Field *field, void *out, Error *err) {
    if (field->node->kind != NODE_SCALAR)
        return field_refuse(field, "the name of one door or flight", err);
    Content *content = out;
    const BuildingDef *def = &field->loader->def->building;
    Names doors = NAMES_OF(def->doors, def->door_count, "door"),
          flights = NAMES_OF(def->flights, def->flight_count, "flight");
    uint32_t door = names_find(doors, field->node->text),
             flight = names_find(flights, field->node->text);
    if (door < doors.count && flight < flights.count)
        return node_refuse(field->node, err,
                           "%s is %s, which is both a door and a flight; need them named apart",
                           field->path, node_describe(field->node).text);
    if (door < doors.count) content->door = door;
    if (flight < flights.count) content->flight = flight;
    if (door < doors.count || flight < flights.count) return STATUS_OK;
    Choices choices = choices_for(field->node->text);
    names_offer(doors, &choices);
    names_offer(flights, &choices);
    return node_refuse(field->node, err, "%s is %s, which is no door or flight; %s", field->path,
                       node_describe(field->node).text, choices_advice(&choices).text);
}

Status read_announcement(const Field *field, void *out, Error *err) {
    WorldDef *def = field->loader->def;
    char **notes = realloc(def->notes, (def->note_count + 1) * sizeof *notes);
    if (!notes) return error_no_memory(err);
    def->notes = notes;
    char **text = &notes[def->note_count];
    *text = NULL;
    Status status = read_text(field, text, err);
    if (status != STATUS_OK) return status;
    ((Content *)out)->note = NOTE_OF_DEFINITION | def->note_count++;
    if (strlen(*text) > NOTE_MAX_BYTES)
        return node_refuse(field->node, err, "%s has %zu bytes; need at most %d", field->path,
                           strlen(*text), NOTE_MAX_BYTES);
    for (char *c = *text; *c; c++)
        if (iscntrl((unsigned char)*c)) *c = ' ';  // as where a block of text breaks its lines
    return STATUS_OK;
}
