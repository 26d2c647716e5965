// The search for a router's links, which is most of the work of building it.
#pragma once

#include "base/random.h"
#include "space/router.h"

// Gives a router that has its arcs its `links` and `link_starts`. It fails as router_build() does.
Status links_find(Router *router, RoutingCost *cost, Vec2 *where);

typedef struct {
    double sum, sum_of_squares;
} SampleTally;

typedef struct {
    RoutingCost cost;  // of the forecast itself
    Random random;
    SampleTally links, steps;
} LinksForecast;

// Adds a sample of the nodes of a router that has its arcs. It fails as routers_forecast() does.
Status links_forecast(const Router *router, LinksForecast *forecast, Vec2 *where);
