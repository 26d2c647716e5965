// An agent's mind as the protocol tells it, from a live world or a replayed one.
#pragma once

#include "throng/v1/insight.pb-c.h"
#include "world/mind.h"

typedef struct Inspection Inspection;

// `scene` is the world's, and must outlive the inspection. NOT_FOUND if the agent is not there.
Status inspection_create(World *world, const Throng__V1__Scene *scene, AgentId agent,
                         Inspection **out, Error *err);
void inspection_destroy(Inspection *inspection);  // accepts NULL

Throng__V1__AgentReport *inspection_report(Inspection *inspection);
