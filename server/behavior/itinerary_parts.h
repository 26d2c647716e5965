// What itinerary.c lends to itinerary_advance.c.
#pragma once

#include "behavior/itinerary.h"

void itinerary_begin_journey(Behavior *behavior, uint32_t row, uint32_t journey);
void itinerary_begin_stop(Behavior *behavior, uint32_t row, uint32_t stop);
void itinerary_begin_leg(Behavior *behavior, uint32_t row);  // another walk for the same stop
void itinerary_walk_to(Behavior *behavior, uint32_t row, Phase phase, uint32_t target);
void itinerary_act_on_alarm(Behavior *behavior, uint32_t row);

// Raises an event, with the area that the agent is bound for or waits in.
void itinerary_tell(Behavior *behavior, uint32_t row, EventKind kind);
