// What a kind's coordinator may do. All of it is for the coordinator's thread alone.
//
// That thread runs at idle priority, so it never holds the database's lock: what it notes here is
// written twice a second by another thread, in one transaction and in order.
#pragma once

#include "jobs/executor.h"
#include "storage/jobs.h"

const JobDef *job_def(const Job *job);
uint64_t job_id(const Job *job);

// Once this is set, return soon, with task_stopped(). job_map() does so by itself.
const atomic_bool *job_stop_flag(const Job *job);

static inline bool job_is_stopping(const Job *job) { return atomic_load(job_stop_flag(job)); }

typedef struct {
    TaskShared shared;
    const TaskShared *each_shared;  // as in TaskBatch; tasks that share should follow each other
    const ByteView *tasks;
    uint32_t count;
    TaskTaker take;
    void *context;
    // 0, or a number for this map within the job. Its outcomes are then stored as they come, and a
    // resumed job is given those first and runs only the rest. It also reports the job's progress.
    uint32_t keep_as;
} JobMap;

// Runs the kind's `task` on each. A task that fails is an outcome, and no failure of the map.
Status job_map(Job *job, const JobMap *map, Error *err);

// In the kind's unit. The time left follows from it.
void job_report(Job *job, uint64_t done, uint64_t total);

// One line on what it is doing, as in "restart 2 of 5".
void job_note(Job *job, const char *format, ...) PRINTF_LIKE(2);

enum { JOB_MAX_SERIES = 16, JOB_MAX_POINTS = 100000 };

// Adds to the curve, whose x is in the kind's unit. Points beyond the bounds, and those that are
// not finite, are left out.
void job_add_point(Job *job, const char *series, double x, double y);

// It costs a copy, and only the latest is written. A resumed job has the curve as it was here.
Status job_save_checkpoint(Job *job, ByteView state, Error *err);
ByteView job_checkpoint(const Job *job);  // the one that it resumes from; empty at the start

// The results, which are stored once `run` has succeeded. The first file is the main one.
Status job_put_file(Job *job, const char *name, ByteView bytes, Error *err);
void job_set_summary(Job *job, json_t *summary);  // an object of up to 1 MB, which it takes over

// Has `write` called, on another thread, inside the transaction that marks the job as done, so
// that a result such as a model is stored exactly once. It may add to the summary, and a failure
// fails the job. `release` frees the context in any case.
typedef struct {
    Status (*write)(void *context, Store *store, json_t *summary, Error *err);
    void (*release)(void *context);
    void *context;
} JobFinale;

void job_set_finale(Job *job, JobFinale finale);
