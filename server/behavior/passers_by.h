// Whether other travellers are about an agent, and whether any of them come the other way.
#pragma once

#include "behavior/behavior.h"

typedef enum { PASSERS_NONE, PASSERS_ONE_WAY, PASSERS_TWO_WAY } PassersBy;

typedef PassersBy PassersBySurvey(const Crowd *crowd, uint32_t row, Vec2 direction);
PassersBySurvey passers_by_survey_x1, passers_by_survey_x8, passers_by_survey_x16;

static inline PassersBy passers_by_about(const Behavior *behavior, uint32_t row, Vec2 direction) {
    static PassersBySurvey *const survey[] = KERNEL_TABLE(passers_by_survey);
    return survey[behavior->simd](behavior->crowd, row, direction);
}
