#include "behavior/talk/talk.h"

#include <string.h>

#include "behavior/talk/audiovisual.h"
#include "behavior/talk/chat.h"
#include "behavior/talk/experience.h"
#include "behavior/talk/perception.h"
#include "behavior/wayfinding/beliefs.h"
#include "behavior/wayfinding/wayfinding.h"

// How often a talker that is at leisure looks for somebody to chat with, and minds its way.
static const float LEISURE_S = 0.75f, MINDING_S = 0.25f;

// Room for a talker for each agent that the crowd has room for. False when out of memory.
static bool talk_reserve(Behavior *behavior) {
    // Those who have just left keep their talkers until the stage has run. A restored world
    // has room only for those who are still in it, and may have more talkers than that, unused.
    uint32_t count = MAX(behavior->crowd->agents.capacity + talkers_of(behavior)->user_count,
                         talkers_of(behavior)->voices.count);
    return talkers_reserve(talkers_of(behavior), count, behavior->playbook->memory_words) &&
           ARRAY_RESERVE(&behavior->scratch->talker_rows, (size_t)count + 1);
}

uint32_t talk_enlist(Behavior *behavior, uint32_t row) {
    Agents *agents = &behavior->crowd->agents;
    if (agents->talker[row] != 0) return agents->talker[row];
    uint32_t index =
        talkers_add(talkers_of(behavior), agents->id[row], behavior->playbook->memory_words);
    agents->talker[row] = index;
    behavior->scratch->talker_rows.items[index] = row;
    Voice *voice = voice_of(behavior, row);
    voice->rest_until_tick = (uint32_t)behavior->tick;
    // Each has its own place in the period, so that every tick has an even share of the work.
    Random random = random_stream(behavior->seed, RANDOM_TALK, agents->id[row], 0);
    voice->due_tick = (uint32_t)talk_tick_after(behavior, LEISURE_S * random_unit(&random));
    return index;
}

void talk_welcome(Behavior *behavior, uint32_t row) {
    if (!is_avatar(behavior, row) && !role_of(behavior, row)->talks) return;
    if (!talk_reserve(behavior)) {
        behavior->out_of_memory = true;
        return;
    }
    talk_enlist(behavior, row);
    if (!is_avatar(behavior, row)) wayfinding_welcome(behavior, row);
}

bool talk_has_met(const Behavior *behavior, uint32_t row, uint32_t id) {
    const Talker *talker = talker_of(behavior, row);
    bool has = false;
    for (int i = 0; i < PARTNERS_REMEMBERED; i++) has |= talker->met[i] == id;
    return has;
}

void talk_note_meeting(Behavior *behavior, uint32_t row, uint32_t id) {
    Talker *talker = talker_of(behavior, row);
    if (!talk_has_met(behavior, row, id))
        talker->met[talker->met_count++ % PARTNERS_REMEMBERED] = id;
}

Speech talk_compose(Behavior *behavior, uint32_t row, Speech speech) {
    speech.source.value = row == NO_ROW ? 0 : behavior->crowd->agents.id[row];
    speech.number = ++talkers_of(behavior)->last_number;
    if (speech.conversation == 0) speech.conversation = speech.number;
    return speech;
}

static bool witnesses(const Behavior *behavior, uint32_t avatar, uint32_t row,
                      const Message *message) {
    const Speech *speech = &message->speech;
    uint32_t id = behavior->crowd->agents.id[avatar];
    if (id == speech->source.value || speech->audience == AUDIENCE_EVERYBODY) return true;
    if (message->outcome != OUTCOME_DELIVERED && message->outcome != OUTCOME_UNANSWERED)
        return false;
    if (id == speech->destination.value) return true;
    if (message->outcome != OUTCOME_DELIVERED || row == NO_ROW) return false;
    return speech->type == MESSAGE_WAVE ? perception_sees(behavior, avatar, row)
                                        : perception_hears(behavior, avatar, row);
}

static void record(Behavior *behavior, uint32_t row, Message message) {
    Event event = {.kind = EVENT_MESSAGE,
                   .agent = message.speech.source,
                   .area = NO_AREA,
                   .subject = behavior->messages->list.count};
    bool ok = ARRAY_PUSH(&behavior->messages->list, message);
    if (ok && row != NO_ROW) behavior_emit(behavior, row, event);
    if (!ok || (row == NO_ROW && !events_add(behavior->events, event)))
        behavior->out_of_memory = true;
}

void talk_emit(Behavior *behavior, uint32_t row, const Speech *speech, Outcome outcome) {
    Messages *messages = behavior->messages;
    Message message = {*speech, outcome, .path.first = messages->points.count,
                       .witnesses.first = messages->avatars.count};
    if (outcome == OUTCOME_DELIVERED) {
        talkers_of(behavior)->delivered[speech->type]++;
        if (row != NO_ROW) experience_illustrate(behavior, row, speech);
    }
    message.path.count = messages->points.count - message.path.first;
    bool ok = true;
    for (uint32_t i = 0; ok && i < behavior->scratch->avatar_rows.count; i++) {
        uint32_t avatar = behavior->scratch->avatar_rows.items[i];
        if (!witnesses(behavior, avatar, row, &message)) continue;
        ok = ARRAY_PUSH(&messages->avatars, (AgentId){behavior->crowd->agents.id[avatar]});
        message.witnesses.count += ok;
    }
    if (ok)
        record(behavior, row, message);
    else
        behavior->out_of_memory = true;
}

void talk_prompt(Behavior *behavior, Speech speech, Span witnesses) {
    speech.audience = AUDIENCE_CHOSEN;
    talkers_of(behavior)->delivered[speech.type]++;
    record(behavior, NO_ROW,
           (Message){talk_compose(behavior, NO_ROW, speech), OUTCOME_DELIVERED,
                     .witnesses = witnesses});
}

void talk_call(Behavior *behavior, uint32_t row, Speech speech) {
    speech.audience = AUDIENCE_EARSHOT;
    speech = talk_compose(behavior, row, speech);
    talk_emit(behavior, row, &speech, OUTCOME_DELIVERED);
    uint32_t other;
    for (Nearby near = perception_nearby(behavior, row, behavior->playbook->talk->hearing_m);
         nearby_next(&near, &other);)
        if (can_talk(behavior, other) && perception_hears(behavior, other, row))
            audiovisual_overhear(behavior, other, row, &speech);
}

// Finds where each talker is now. Those that are nowhere get NO_ROW.
static bool find_rows(Behavior *behavior) {
    const Agents *agents = &behavior->crowd->agents;
    BehaviorScratch *scratch = behavior->scratch;
    if (!talk_reserve(behavior)) return false;
    memset(scratch->talker_rows.items, 0xff, talkers_of(behavior)->voices.count * sizeof(uint32_t));
    scratch->avatar_rows.count = 0;
    for (uint32_t row = 0; row < agents->count; row++) {
        if (agents->talker[row] == 0 || agents->activity[row] == ACTIVITY_ARRIVED) continue;
        scratch->talker_rows.items[agents->talker[row]] = row;
        if (is_avatar(behavior, row) && !ARRAY_PUSH(&scratch->avatar_rows, row)) return false;
    }
    return true;
}

void talk_announce(Behavior *behavior, Speech speech) {
    if (!find_rows(behavior) || !beliefs_refresh(behavior)) {
        behavior->out_of_memory = true;
        return;
    }
    speech.audience = AUDIENCE_EVERYBODY;
    speech = talk_compose(behavior, NO_ROW, speech);
    talk_emit(behavior, NO_ROW, &speech, OUTCOME_DELIVERED);
    for (uint32_t row = 0; row < behavior->crowd->agents.count; row++)
        if (can_talk(behavior, row)) audiovisual_overhear(behavior, row, NO_ROW, &speech);
}

bool talk_post(Behavior *behavior, uint32_t row, Speech speech) {
    Voice *voice = voice_of(behavior, row);
    if (voice->has_outbox) return false;
    Outgoing outgoing = {speech, behavior->crowd->agents.talker[row], 0};
    outgoing.speech.source.value = voice->id;
    voice->has_outbox = ARRAY_PUSH(&talkers_of(behavior)->outbox, outgoing);
    if (!voice->has_outbox) behavior->out_of_memory = true;
    return true;
}

static void say_for_avatar(Behavior *behavior, uint32_t row, Speech speech) {
    voice_of(behavior, row)->has_outbox = false;
    if (speech.audience == AUDIENCE_EARSHOT) {
        talk_call(behavior, row, speech);
        return;
    }
    const Agents *agents = &behavior->crowd->agents;
    uint32_t other = agents_find(agents, speech.destination);
    if (other == agents->count || other == row) {
        speech = talk_compose(behavior, row, speech);
        talk_emit(behavior, row, &speech, OUTCOME_ABSENT);
        return;
    }
    audiovisual_take_over(behavior, row, speech.destination, &speech.conversation,
                          &speech.in_reply_to);
    audiovisual_send(behavior, row, other, speech, STANCE_STAND);
}

static void see_off(Behavior *behavior) {
    Talkers *talkers = talkers_of(behavior);
    for (uint32_t index = 1; index < talkers->voices.count; index++) {
        if (behavior->scratch->talker_rows.items[index] != NO_ROW ||
            talkers->voices.items[index].id == 0)
            continue;
        audiovisual_withdraw(behavior, index);
        talkers_remove(talkers, index);
    }
}

static void act(Behavior *behavior, uint32_t row) {
    Voice *voice = voice_of(behavior, row);
    voice->due_tick = (uint32_t)talk_tick_after(behavior, voice->minds_way ? MINDING_S : LEISURE_S);
    if (voice->minds_way) wayfinding_think(behavior, row);
    if (voice->depth > 0)
        audiovisual_step(behavior, row);
    else if (!is_avatar(behavior, row))
        chat_consider(behavior, row);
}

void talk_run(Behavior *behavior) {
    Talkers *talkers = talkers_of(behavior);
    if (!find_rows(behavior) || !beliefs_refresh(behavior)) {
        behavior->out_of_memory = true;
        return;
    }
    see_off(behavior);
    for (uint32_t i = 0; i < talkers->outbox.count; i++) {
        const Outgoing *outgoing = &talkers->outbox.items[i];
        uint32_t row =
            partner_row(behavior, (Partner){outgoing->speech.source.value, outgoing->talker});
        if (row != NO_ROW) {
            say_for_avatar(behavior, row, outgoing->speech);
            continue;
        }
        Speech unsaid = talk_compose(behavior, NO_ROW, outgoing->speech);
        unsaid.source = outgoing->speech.source;
        talk_emit(behavior, NO_ROW, &unsaid, OUTCOME_WITHDRAWN);
    }
    talkers->outbox.count = 0;
    const uint32_t *talker = behavior->crowd->agents.talker, tick = (uint32_t)behavior->tick;
    for (uint32_t row = 0, count = behavior->crowd->agents.count; row < count; row++)
        if (talker[row] != 0 && (int32_t)(tick - talkers->voices.items[talker[row]].due_tick) >= 0)
            act(behavior, row);
}

TalkState talk_state(const Talkers *talkers, uint32_t talker, AgentId *partner) {
    const Frame *top = talkers_top(talkers, talker);
    partner->value = top ? top->partner.id : 0;
    return top ? top->state : NOT_COMMUNICATING;
}
