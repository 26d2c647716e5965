// Takes agents from stop to stop of their journeys. All of this runs on one thread.
#pragma once

#include "behavior/behavior.h"

typedef struct {
    uint32_t group, group_size;
    float reaction_s;
} Newcomer;

// Gives a new agent an itinerary, for which the agenda must have room, and has it stand idle.
void itinerary_create(Behavior *behavior, uint32_t row, Newcomer newcomer);

// Starts the first journey of an agent, which may be NO_JOURNEY, once it has reacted.
void itinerary_begin(Behavior *behavior, uint32_t row, uint32_t journey);

// Drops whatever the agent was doing or about to do, for a journey.
void itinerary_send(Behavior *behavior, uint32_t row, uint32_t journey);

// After the move: the agent has arrived, and is shown for the last time.
void itinerary_leave(Behavior *behavior, uint32_t row);

// Between ticks: takes the agent out of the world. The last row takes its place.
void itinerary_remove(Behavior *behavior, uint32_t row);

// Has the agent stand where it is, in one of the phases without a route.
void itinerary_stand(Behavior *behavior, uint32_t row, Phase phase, uint64_t until_tick);

// For wayfinding. The agent leaves its route, takes one to an option of its stop, or takes up its
// leg again.
void itinerary_seek(Behavior *behavior, uint32_t row);
void itinerary_take_option(Behavior *behavior, uint32_t row, uint32_t option);
void itinerary_resume(Behavior *behavior, uint32_t row);

// Cuts a reaction time short.
void itinerary_set_off(Behavior *behavior, uint32_t row);

void itinerary_hear_alarm(Behavior *behavior, uint32_t row);
void itinerary_rouse(Behavior *behavior, uint32_t row);  // the same, even for one who would stay
void itinerary_note_doors(Behavior *behavior, uint32_t row);  // one of them has changed

// After the move: goes on to what comes next, if the agent has got there or its time is up.
// It changes no other agent.
void itinerary_advance(Behavior *behavior, uint32_t row);
bool itinerary_may_advance(const Behavior *behavior, uint32_t row);  // false if that is needless

// Raises the events that the agent's last review called for.
void itinerary_tell_news(Behavior *behavior, uint32_t row);
bool itinerary_has_news(const Travel *travel);
