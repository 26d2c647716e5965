// What the files that make a report share.
#pragma once

#include "analysis/html.h"
#include "host/debrief/head_count.h"
#include "host/debrief/report.h"
#include "host/review/open_runs.h"

enum { MOST_DEEDS = 200 };

// One participant's report in the making.
typedef struct {
    Throng__V1__PersonReport *person;
    const Conduct *conduct;
    TickRange way;  // that the route is of
} Subject;

typedef struct {
    Throng__V1__DrillReport *report;
    const Throng__V1__HeadCount *heads;  // of everybody, whoever the report is of
    const Hearer *guest;                 // or NULL
    ARRAY(Subject) subjects;             // in the order of the avatars
} Reporting;

// Each of these is called for the run's forebears and then for the run, with the ticks of each.
Status routes_add(Reporting *reporting, OpenRun *open, TickRange range, Error *err);
Status deeds_add(Reporting *reporting, OpenRun *open, TickRange range, Error *err);

// Adds a place to a way, which takes the next stretch on another surface. False without memory.
bool way_extend(Throng__V1__Stretch ***way, size_t *count, const char *surface, bool is_flight,
                double x_m, double y_m);

// NULL for an agent.
const Throng__V1__Head *heads_find(const Throng__V1__HeadCount *heads, uint32_t avatar);

void report_write_html(Html *html, const Throng__V1__DrillReport *report,
                       const Throng__V1__Scene *scene, bool is_page);

// The floors once, for all the plans that follow.
void plans_write_floors(Html *html, const Throng__V1__Scene *scene);

// A plan of each level that these people's routes touch. One person's has the best route too.
void plans_write(Html *html, const Throng__V1__Scene *scene,
                 Throng__V1__PersonReport *const *people, size_t count);
