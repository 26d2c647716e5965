// All that a timeline and charts show of a recorded run. It reads neither frames nor the mass of
// the events, but only what the recorder has counted.
#pragma once

#include "host/review/findings.h"
#include "storage/resumptions.h"
#include "throng/v1/review.pb-c.h"

enum { SURVEY_DEFAULT_BINS = 512, SURVEY_MOST_BINS = 4096, SURVEY_KINDS = 64 };

typedef struct {
    Throng__V1__Resumption message;
    StoredResumption stored;
} ResumptionView;

// The message points into the rest, and into the open run.
typedef struct {
    Throng__V1__RunSurvey message;
    Throng__V1__RunInfo info;
    Throng__V1__History history;
    Throng__V1__KindCounts counts[SURVEY_KINDS], *count_list[SURVEY_KINDS];
    Throng__V1__Gap *gaps;
    ResumptionView *resumptions;
    Findings notable;
} Survey;

// `range` lies within the run. Free the survey whatever the status.
Status survey_take(OpenRun *open, TickRange range, uint32_t bins, Survey *out, Error *err);
void survey_free(Survey *survey);  // accepts all zeros

// It points into `run`.
Throng__V1__RunInfo survey_info(StoredRun *run);
