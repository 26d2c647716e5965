// What must hold of any input, besides that no sanitizer objects.
#pragma once

#include <stdio.h>

#include "data/trajectories.h"
#include "host/write/output.h"
#include "scenario/scenario.h"

#define REQUIRE(condition)                                                                  \
    ((condition)                                                                            \
         ? (void)0                                                                          \
         : (fprintf(stderr, "%s:%d: broken promise: %s\n", __FILE__, __LINE__, #condition), \
            abort()))

// False for a refusal, which must give its cause in UTF-8.
bool is_accepted(Status status, const Error *err);

// Its world is refused, or steps with everybody at a place that is a number.
Status try_site(Site *site, Error *err);

// Besides, a worker would take its definition, and its scene can be read back. This takes the
// scenario.
void try_scenario(Scenario *scenario);

// They are as Trajectories describes them, and can be summed up, written and stored.
void try_tracks(const Trajectories *tracks);

Output *output_to_nowhere(void);
