// The state of talk and of wayfinding. An agent has a share of it from when it first needs one, at
// the index that its `talker` column holds. Index zero is nobody's.
#pragma once

#include "base/archive.h"
#include "behavior/talk/message.h"
#include "space/roadmap.h"

// The states of the paper's two layers.
typedef enum {
    NOT_COMMUNICATING,
    WANTS_TO_COMMUNICATE,        // goes on its way, and looks about for the destination
    FOUND_COMM_TARGET,           // has seen it, and takes the state that their distance calls for
    IN_HEARING_RANGE_OF_TARGET,  // speaks
    WAITING_FOR_TRANSMISSION,    // can be heard, but the other is busy
    WAITING_FOR_TRANSMISSION_MOVING_CLOSER,  // can only be seen, and the other is busy
    IN_SIGHT_OF_TARGET,                      // can be seen but not heard, so it waves
    MOVING_CLOSER,                           // has waved
    NOT_IN_SIGHT_OR_HEARING_RANGE,           // hurries closer
    RECEIVED_A_MESSAGE,                      // listens
    ATTENTION_CAUGHT,  // was waved at and waits, or is an avatar that owes an answer
    // The field of experience's.
    DIRECTION_REQUESTED,  // waits for an answer
    IN_CHAT,              // between turns
    TALK_STATE_COUNT,
} TalkState;

// How two people carry themselves while they talk.
typedef enum { STANCE_STAND, STANCE_WALK_BESIDE, STANCE_CARRY_ON } Stance;

// What talk asks of navigation.
typedef enum { GAIT_OWN, GAIT_APPROACH, GAIT_BESIDE, GAIT_FACE, GAIT_FACING } Gait;

// An agent, with the index of its talker, which another may have by now.
typedef struct {
    uint32_t id, talker;
} Partner;

// One entry of the stack.
typedef struct {
    uint64_t deadline_tick;  // every state ends by then
    Speech speech;           // that it has to say, is hearing, or that led to the state
    Partner partner;
    uint8_t state, stance;
    bool is_speaking, has_waved;
    uint32_t padding;
} Frame;

enum { STACK_DEPTH = 3, PARTNERS_REMEMBERED = 16, AREAS_REMEMBERED = 4, MOST_LETDOWNS = 8 };

typedef struct {
    Frame stack[STACK_DEPTH];
    uint32_t met[PARTNERS_REMEMBERED];  // ids, in a ring
    uint32_t met_count;
    uint32_t gaze;  // counts its looks about
    // 1 for an avatar that gives no facing: its person may be looking anywhere, as at a map.
    uint32_t sees_all_round;
    uint32_t padding;
} Talker;

// What is read of a talker in every tick, or by its neighbours.
typedef struct {
    uint32_t id;  // zero for an unused index
    uint32_t due_tick, rest_until_tick;
    uint32_t stood_tick;  // when it last stopped to talk
    uint32_t partner;     // the talker that its gait concerns
    Vec2 keeping;  // for GAIT_BESIDE: the turn and the factor of its wish, as a complex number
    uint8_t depth, gait;
    bool has_outbox;
    bool minds_way;  // its finder has something to do
} Voice;

typedef enum {
    SEEK_EXPLORING,
    SEEK_ADVISED,
    SEEK_FOLLOWING,
    SEEK_GIVEN_UP,  // it has been everywhere, and waits a while before it looks again
} SeekMode;

typedef struct {
    uint64_t due_tick, plan_tick;
    uint64_t new_ground_tick;  // when it last saw a landmark for the first time
    uint64_t mode_tick;        // when its mode began
    uint64_t warn_until_tick;  // how long it tells others of its `locked_door`
    Trail trail;
    uint32_t next;  // index into the trail's places
    uint32_t mode;  // a SeekMode
    Vec2 near_m;    // where it was sent, or last saw its leader, on the plane of the charts
    PlanPoint final;
    Vec2 progress_m;  // where its progress was last counted afresh
    Partner leader, group_lead;
    uint32_t rounds;                   // of the whole building, in vain
    uint32_t known[AREAS_REMEMBERED];  // in a ring; NO_AREA for none
    uint32_t shunned;      // the area before which it got stuck in this search, or NO_AREA
    uint32_t belief;       // index into the beliefs; zero for the truth
    uint32_t locked_door;  // the last that it learnt of, or NO_DOOR
    uint16_t vain_questions, vain_leaders;  // in this search; it gets slower to try another
    uint16_t known_count;
    uint16_t is_stranger;  // 1 if it does not know the building
} Finder;

typedef struct {
    Speech speech;
    uint32_t talker, padding;
} Outgoing;

typedef struct {
    ARRAY(Voice) voices;
    ARRAY(Talker) talkers;
    ARRAY(Finder) finders;
    ARRAY(uint64_t) memories;  // the playbook's `memory_words` each: signs read, landmarks seen
    ARRAY(uint32_t) unused;
    ARRAY(Outgoing) outbox;  // what avatars will say in the coming tick

    // Each belief is a state for every door. All who hold the same one share its routes.
    ARRAY(uint8_t) belief_doors;
    ARRAY(uint32_t) belief_holders;

    uint32_t last_number;
    uint32_t user_count;
    uint64_t delivered[MESSAGE_TYPE_END];
} Talkers;

void talkers_free(Talkers *talkers);
void talkers_archive(Archive *archive, Talkers *talkers);

// Room for so many in all, so that adding one moves no other. False when out of memory.
bool talkers_reserve(Talkers *talkers, uint32_t count, uint32_t memory_words);

// A blank one, for which there must be room.
uint32_t talkers_add(Talkers *talkers, uint32_t id, uint32_t memory_words);
void talkers_remove(Talkers *talkers, uint32_t index);

// The frame on top of a talker's stack, or NULL. Talker zero has none.
static inline Frame *talkers_top(const Talkers *talkers, uint32_t talker) {
    uint32_t depth = talker == 0 ? 0 : talkers->voices.items[talker].depth;
    return depth > 0 ? &talkers->talkers.items[talker].stack[depth - 1] : NULL;
}
