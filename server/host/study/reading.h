// What the readers of a study's parts share.
#pragma once

#include "host/study/plan.h"
#include "scenario/yaml/keys.h"

enum { STUDY_TEXT_BYTES = 2000 };

Status read_prose(const Field *field, void *out, Error *err);  // as read_text(), with a limit

// Both add to the plan. `study` is the top of the file, whose keys are the defaults.
Status conditions_read(const Field *study, StudySource source, StudyPlan *plan, Error *err);
Status trials_read(const Field *study, StudyPlan *plan, Error *err);
