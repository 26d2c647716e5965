// A farm of this process's threads, for training and testing that is no job.
#pragma once

#include "base/pool.h"
#include "learn/trainer.h"

// What it is given must outlast it. `pool` and `stop` may be NULL; once `stop` is set, maps fail.
Status local_farm_open(const Trainer *trainer, const Lesson *lesson, Pool *pool,
                       const atomic_bool *stop, Farm *out, Error *err);
void local_farm_close(Farm farm);  // accepts all zeros

// The whole of a training, on a farm of its own. It gives the model that a job would.
Status local_farm_train(const Trainer *trainer, const Lesson *lesson, Pool *pool,
                        const atomic_bool *stop, Learned *out, Error *err);
