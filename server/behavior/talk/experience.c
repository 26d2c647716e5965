#include "behavior/talk/experience.h"

#include "behavior/talk/chat.h"
#include "behavior/talk/directions.h"
#include "behavior/wayfinding/beliefs.h"

// A person's words are there all at once.
static const float TYPED_S = 0.3f;

// All but the name may be left out.
typedef struct {
    const char *name;
    float utterances;  // how long it takes to say, if not one
    bool is_personal;  // it cannot be called out or announced
    bool is_prompt;    // it cannot be said or announced
    bool (*is_complete)(const Content *content);
    const char *needs;  // what incomplete content lacks, in the words of a refusal
    // Hooks for the functions of the same names in experience.h. The source runs `said` and the
    // listener `heard`, once the speech is over.
    void (*utter)(Behavior *behavior, uint32_t row, uint32_t to_row, Speech *speech);
    void (*illustrate)(Behavior *behavior, uint32_t row, const Speech *speech);
    bool (*still_means)(const Behavior *behavior, uint32_t row);
    void (*said)(const Exchange *exchange);
    void (*heard)(const Exchange *exchange);
} MessageRow;

static bool has_area(const Content *content) { return content->area != NO_AREA; }
static bool has_near(const Content *content) { return content->near.surface != NO_SURFACE; }
static bool has_locked_door(const Content *content) { return content->locked_door != NO_DOOR; }
static bool has_passage(const Content *content) {
    return (content->door != NO_DOOR) != (content->flight != NO_FLIGHT);
}

static const MessageRow message_types[MESSAGE_TYPE_END] = {
    [MESSAGE_WAVE] = {"WAVE", .is_personal = true},
    [MESSAGE_CHAT] = {"CHAT", .utterances = 2, .utter = chat_utter, .said = chat_said,
                      .heard = chat_heard},
    [MESSAGE_DIRECTION_REQ] = {"DIRECTION_REQ", .is_personal = true,
                               .utter = directions_utter_question,
                               .still_means = directions_are_wanted, .said = directions_await,
                               .heard = directions_answer},
    [MESSAGE_PATH] = {"PATH", .is_complete = has_area, .needs = "an area",
                      .illustrate = directions_illustrate, .heard = directions_follow},
    [MESSAGE_FINAL_AND_NEAR_TARGET] = {"FINAL_AND_NEAR_TARGET", .is_complete = has_near,
                                       .needs = "a near place", .illustrate = directions_illustrate,
                                       .heard = directions_follow},
    [MESSAGE_EXIT_THROUGH] = {"EXIT_THROUGH", .is_complete = has_passage,
                              .needs = "either a door or a flight",
                              .illustrate = directions_illustrate, .heard = directions_follow},
    [MESSAGE_FAILURE] = {"FAILURE", .is_personal = true, .heard = directions_fail},
    [MESSAGE_DOOR_LOCKED] = {"DOOR_LOCKED", .is_complete = has_locked_door,
                             .needs = "a locked door"},
    [MESSAGE_GET_OUT] = {"GET_OUT", .heard = directions_get_out},
    [MESSAGE_PROMPT] = {"PROMPT", .is_prompt = true},
};

const char *message_type_name(MessageType type) {
    return type > 0 && type < MESSAGE_TYPE_END ? message_types[type].name : NULL;
}

const char *experience_find_fault(const Speech *speech) {
    const MessageRow *type = &message_types[speech->type];
    if (type->is_personal && speech->audience != AUDIENCE_ONE) return "one receiver";
    if (type->is_prompt) return "an order to prompt";
    return type->is_complete && !type->is_complete(&speech->content) ? type->needs : NULL;
}

float experience_utter(Behavior *behavior, uint32_t row, uint32_t to_row, Speech *speech) {
    const MessageRow *type = &message_types[speech->type];
    if (type->utter) type->utter(behavior, row, to_row, speech);
    return is_avatar(behavior, row)
               ? TYPED_S
               : behavior->playbook->talk->utterance_s * maxf(type->utterances, 1);
}

void experience_illustrate(Behavior *behavior, uint32_t row, const Speech *speech) {
    if (message_types[speech->type].illustrate)
        message_types[speech->type].illustrate(behavior, row, speech);
}

void experience_said(Behavior *behavior, uint32_t row, uint32_t other, const Speech *speech,
                     Stance stance) {
    talk_note_meeting(behavior, row, speech->destination.value);
    if (message_types[speech->type].said)
        message_types[speech->type].said(&(Exchange){behavior, row, other, speech, stance});
}

void experience_heard(Behavior *behavior, uint32_t row, uint32_t other, const Speech *speech,
                      Stance stance) {
    if (speech->audience == AUDIENCE_ONE) talk_note_meeting(behavior, row, speech->source.value);
    if (has_locked_door(&speech->content))
        beliefs_learn(behavior, row, other, speech->content.locked_door, DOOR_CLOSED);
    if (message_types[speech->type].heard)
        message_types[speech->type].heard(&(Exchange){behavior, row, other, speech, stance});
}

bool experience_still_means(const Behavior *behavior, uint32_t row, const Speech *speech) {
    const MessageRow *type = &message_types[speech->type];
    return is_avatar(behavior, row) ||
           (can_talk(behavior, row) && (!type->still_means || type->still_means(behavior, row)));
}

void experience_step(Behavior *behavior, uint32_t row, Frame *frame) {
    if (frame->state == IN_CHAT)
        chat_step(behavior, row, frame);
    else
        directions_step(behavior, row, frame);
}
