// Whether other travellers are about an agent, and whether any of them come the other way.
#pragma once

#include "behavior/behavior.h"

typedef enum { TRAFFIC_NONE, TRAFFIC_ONE_WAY, TRAFFIC_TWO_WAY } Traffic;

typedef Traffic TrafficSurvey(const Crowd *crowd, uint32_t row, Vec2 direction);
TrafficSurvey traffic_survey_x1, traffic_survey_x8, traffic_survey_x16;

static inline Traffic traffic_about(const Behavior *behavior, uint32_t row, Vec2 direction) {
    static TrafficSurvey *const survey[] = KERNEL_TABLE(traffic_survey);
    return survey[behavior->simd](behavior->crowd, row, direction);
}
