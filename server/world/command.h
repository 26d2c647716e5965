// The only way into a world.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "behavior/talk/message.h"

// Areas, doors, populations, journeys and cues are indices into those of the definition.
#define EVERY_POPULATION UINT32_MAX
#define NO_TEAM UINT32_MAX

enum { COMMAND_MOST_ADDED = 1000, COMMAND_LONGEST_COUNTDOWN_S = 86400 };

// What a fire may be, and is unless it is said otherwise.
#define FIRE_RADIUS_M 0.5f
#define FIRE_LEAST_RADIUS_M 0.1f
#define FIRE_MOST_RADIUS_M 20.0f
#define FIRE_SPREAD_MPS 0.3f
#define FIRE_LEAST_SPREAD_MPS 0.01f
#define FIRE_MOST_SPREAD_MPS 5.0f

// The values are those of throng.v1.Action.
typedef enum {
    ACTION_OPEN_DOOR = 1,  // door `subject`, or with NO_DOOR the nearest
    ACTION_CLOSE_DOOR = 2,
    ACTION_RAISE_ALARM = 3,
    ACTION_CLEAR_ROOM = 4,
    ACTION_REPORT = 5,
    ACTION_TELEPORT = 6,  // to `point`
    ACTION_RIDE = 7,      // in the vehicle `subject`, or with zero the nearest
    ACTION_ALIGHT = 8,
} Action;

// Changes to an avatar's body. What has neither of its two bits stays as it is.
enum { BODY_SOLID = 1, BODY_UNSOLID = 2, BODY_NOTICED = 4, BODY_UNNOTICED = 8 };

// The values are stored with recorded runs, and never change.
typedef enum {
    // In these two, `subject` is a team, from 1, or zero for the emptiest; `value` has BODY bits.
    COMMAND_JOIN = 1,           // adds an avatar at `point`, or as near as there is room
    COMMAND_JOIN_ANYWHERE = 2,  // at its team's start, or else in the place for avatars
    COMMAND_LEAVE = 3,
    // The three movements. Each holds until the avatar's next one.
    COMMAND_VELOCITY = 4,  // `point` is in m/s; zero stops
    // Straight to `point`, as fast as allowed. It only stops the avatar if `value` is a placing of
    // it that is over.
    COMMAND_POSITION = 5,
    COMMAND_WALK_TO = 6,  // to `point` round the walls, at a walking pace

    // The orders, which direct the world. Only these may be on a timeline.
    COMMAND_DOOR = 7,   // sets door `subject` to the DoorState `value`
    COMMAND_ALARM = 8,  // sounds it if `value` is 1, and silences it if 0
    // Starts the source of `population` afresh, or adds its scripted agent. A relative script is
    // laid out from `agent`, or else from the avatar that joined first.
    COMMAND_START = 9,
    COMMAND_STOP = 10,  // stops the source of `population`
    // These concern `agent` or, if that is zero, all of `population`, who may be EVERY_POPULATION.
    COMMAND_SEND_TO = 11,  // their journey is now to area `subject`; with `value` 1 they stay there
    COMMAND_SEND_ON = 12,  // their journey is now journey `subject`
    COMMAND_SPEED = 13,    // their speed is now `amount`, in m/s
    COMMAND_HEADING = 14,  // they walk straight on, at `amount` rad anticlockwise from +x
    COMMAND_TURN = 15,     // the same, at `amount` rad to the left of where they were going
    COMMAND_CUE = 16,      // sets off cue `subject`, as if `agent`, who may be zero, had done so
    COMMAND_ANNOUNCE = 17,  // everybody hears a message of MessageType `value`, with `content`

    // An avatar says the same to agent `subject` or, if that is zero, calls it out to all in
    // earshot. It can say one thing in a tick, which takes the place of any that it has yet to get
    // across.
    COMMAND_SAY = 18,

    // Two more orders. This adds `value` people to `population`: round `point` if it `has_surface`,
    // and else in area `subject` or, if that is NO_AREA, in the population's own.
    COMMAND_ADD = 19,
    COMMAND_REMOVE = 20,  // takes `agent`, or all of `population`, out of the world

    COMMAND_ACT = 21,  // an avatar does the Action `value`

    // More orders.
    COMMAND_FIRE = 22,     // at `point`, with a radius of `value` mm and a spread of `amount` m/s
    COMMAND_PUT_OUT = 23,  // the fire of number `subject`, or with zero all
    // Shows the note of `content`, with a countdown of `amount` s, to avatar `agent` or else to
    // team `subject`, which with NO_TEAM is all. On a timeline, `value` 1 is for whoever set the
    // cue off.
    COMMAND_PROMPT = 24,
    COMMAND_ASSIGN = 25,  // puts avatar `agent` in team `subject`, or its own, and at its start
    COMMAND_BODY = 26,    // gives the BODY bits `value` to avatar `agent`, or with zero to all

    // `agent` holds the velocity `point` and any facing; see world/driving.h.
    COMMAND_DRIVE = 27,
    COMMAND_RELEASE = 28,  // `agent`, or with zero everybody, goes its own way again
} CommandKind;

typedef struct {
    CommandKind kind;
    AgentId agent;    // the avatar that leaves, moves or speaks
    Vec2 point;       // a place is in metres from the origin
    bool has_facing;  // without one, an avatar faces the way it moves
    float facing_rad;
    // Of a place. Without one it is the avatars' level to join, and the avatar's own to walk.
    bool has_surface;
    uint32_t surface;

    uint32_t population;
    uint32_t subject;
    uint32_t value;
    float amount;
    Content content;
} Command;

static inline bool command_is_movement(CommandKind kind) {
    return kind >= COMMAND_VELOCITY && kind <= COMMAND_WALK_TO;
}

static inline bool command_is_order(CommandKind kind) {
    return kind >= COMMAND_DOOR && kind != COMMAND_SAY && kind != COMMAND_ACT;
}

// True if it puts its avatar somewhere else, and stops it there.
static inline bool command_places(const Command *command) {
    return command->kind == COMMAND_ASSIGN ||
           (command->kind == COMMAND_ACT && command->value >= ACTION_TELEPORT &&
            command->value <= ACTION_ALIGHT);
}
