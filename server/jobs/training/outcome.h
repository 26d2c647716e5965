// The end of a training job: the model's file, which is stored as the job is marked done.
#pragma once

#include "jobs/job.h"
#include "learn/trainer.h"

typedef ARRAY(Round) LearningCurve;

Status training_conclude(Job *job, const Trainer *trainer, const LearningCurve *curve,
                         const Learned *learned, Error *err);
