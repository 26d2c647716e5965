// Events and messages that have been looked up in a recorded run, as the wire has them.
#pragma once

#include "host/review/open_runs.h"
#include "host/talk/filter.h"

typedef struct Finding Finding;

// All zeros is none. They point into the run's scene.
typedef struct {
    ARRAY(Finding *) found;
    Throng__V1__Event **events;  // one for each, once a search has succeeded
    bool has_more;
} Findings;

// Stops at `limit`, or once the steady clock has passed `until_s`. If there may be more, `search`
// is left as the one that finds them. Seconds without any event of its kinds cost next to nothing.
Status findings_search(const OpenRun *open, EventSearch *search, uint32_t limit, double until_s,
                       Findings *out, Error *err);

// The first of those that a timeline marks one by one: what the scenario or a person did, and not
// what agents do all the time.
Status findings_notable(const OpenRun *open, TickRange range, uint32_t limit, Findings *out,
                        Error *err);

// Takes out the texts that are not a guest's to read: all but announcements, and what its avatars
// said or were told. Does nothing for NULL.
void findings_withhold(Findings *findings, const Hearer *guest);

void findings_free(Findings *findings);
