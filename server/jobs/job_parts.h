// What the coordinator's thread (job.c and map.c) and the thread that writes (run.c) share.
#pragma once

#include <pthread.h>

#include "jobs/run.h"
#include "jobs/steady_clock.h"

typedef ARRAY(JobPoint) JobPoints;
typedef ARRAY(StoredOutcome) Outcomes;

// What waits to be written.
typedef struct {
    JobPoints points;
    Outcomes outcomes;
    size_t outcome_bytes;
    bool has_checkpoint;
    Bytes checkpoint;
    uint32_t checkpoint_points;
} JobNotes;

struct Job {
    const JobDef *def;
    const JobRun *run;
    atomic_bool stop;

    // The coordinator's, while it runs.
    Executor *executor;  // opened by the first map
    StoreBlob checkpoint;
    Outcomes kept;  // from before this start, by map and task
    JobPoints points;
    uint32_t series_count;
    JobPoint series[JOB_MAX_SERIES];  // for their names
    JobResults results;
    JobFinale finale;
    Status status;
    Error error;

    pthread_mutex_t lock;  // of all below; it is never taken inside a transaction
    pthread_cond_t changed;
    bool has_returned;
    JobNotes notes;
    JobProgress progress;
    char waits_for[256];
    // The pace is that between the first report of this start and the last.
    bool has_reported;
    uint64_t first_done;
    double first_report_s, last_report_s;
};

bool outcomes_add(Outcomes *outcomes, const StoredOutcome *outcome);  // a copy of it
void outcomes_free(Outcomes *outcomes);

// Adds to job->points alone. False if the point is left out.
bool job_remember_point(Job *job, const JobPoint *point);
