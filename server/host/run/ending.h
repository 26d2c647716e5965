// Decides when a run that nobody takes part in is over.
#pragma once

#include "world/world.h"

// Without a duration, a world that would never end is ended by these.
enum {
    ENDING_ENDLESS_LIMIT_S = 300,    // after the last thing that its scenario has begin
    ENDING_STUCK_LIMIT_S = 120,      // without headway
    ENDING_TURNOVER_LIMIT_S = 86400  // without anybody coming or going
};

typedef enum {
    END_ARRIVED,
    END_DURATION,
    END_ENDLESS,
    END_NO_JOURNEYS,
    END_AWAITS_ORDERS,  // all that is left waits for an alarm, a start or a word that nothing will
                        // give
    END_STUCK,
    END_INTERRUPTED,
} End;

const char *end_name(End end);

typedef struct Ending Ending;

// The world is at tick 0, has no avatars, and must outlive it. NULL without memory.
Ending *ending_create(const World *world);
void ending_destroy(Ending *ending);

// Ask once at every tick, from 0 on.
bool ending_is_reached(Ending *ending, End *out);

double ending_share_done(const Ending *ending);  // from 0 to 1

// The first population that still waits for its first alarm or start, or NULL.
const PopulationDef *ending_never_started(const Ending *ending);
const PopulationDef *ending_never_alarmed(const Ending *ending);
