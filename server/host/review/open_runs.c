#include "host/review/open_runs.h"

#include <pthread.h>
#include <string.h>

#include "host/view/scene.h"
#include "jobs/steady_clock.h"

struct OpenRuns {
    const char *database_path;
    pthread_mutex_t lock;
    OpenRun *runs[OPEN_RUNS_MOST];  // in the order of their return
    uint32_t count;
};

static void close_run(OpenRun *open) {
    if (!open) return;
    run_frames_free(&open->frames);
    scene_destroy(open->scene);
    recorded_run_close(&open->run);
    free(open);
}

static Status load_run(const OpenRuns *all, uint64_t run, OpenRun *open, Error *err) {
    Status status = recorded_run_open(all->database_path, run, &open->run, err);
    open->frames = run_frames(&open->run);
    if (status == STATUS_OK) status = simd_from_environment(&open->run.simd, err);
    return status == STATUS_OK ? recorded_run_scene(&open->run, &open->scene, err) : status;
}

// Under the lock.
static OpenRun *take_at(OpenRuns *all, uint32_t index) {
    OpenRun *open = all->runs[index];
    for (all->count--; index < all->count; index++) all->runs[index] = all->runs[index + 1];
    return open;
}

OpenRuns *open_runs_create(const char *database_path) {
    OpenRuns *all = NEW(OpenRuns, 1);
    if (!all) return NULL;
    *all = (OpenRuns){.database_path = database_path};
    pthread_mutex_init(&all->lock, NULL);
    return all;
}

void open_runs_destroy(OpenRuns *all) {
    if (!all) return;
    open_runs_sweep(all, INFINITY);
    pthread_mutex_destroy(&all->lock);
    free(all);
}

Status open_runs_take(OpenRuns *all, uint64_t run, OpenRun **out, Error *err) {
    OpenRun *open = NULL;
    pthread_mutex_lock(&all->lock);
    for (uint32_t i = all->count; !open && i-- > 0;)
        if (all->runs[i]->run.row.id == run) open = take_at(all, i);
    pthread_mutex_unlock(&all->lock);

    Status status;
    if (open) {
        status = recorded_run_refresh(&open->run, err);
    } else {
        open = NEW(OpenRun, 1);
        status = open ? load_run(all, run, open, err) : error_no_memory(err);
    }
    if (status == STATUS_OK)
        *out = open;
    else
        close_run(open);
    return status;
}

void open_runs_return(OpenRuns *all, OpenRun *open, Status status) {
    if (!open || status == STATUS_IO || status == STATUS_NO_MEMORY) {
        close_run(open);
        return;
    }
    recorded_run_rest(&open->run);
    open->returned_s = steady_now_s();
    pthread_mutex_lock(&all->lock);
    OpenRun *oldest = all->count == OPEN_RUNS_MOST ? take_at(all, 0) : NULL;
    all->runs[all->count++] = open;
    pthread_mutex_unlock(&all->lock);
    close_run(oldest);
}

void open_runs_sweep(OpenRuns *all, double now_s) {
    for (bool found = true; found;) {
        pthread_mutex_lock(&all->lock);
        found = all->count > 0 && now_s >= all->runs[0]->returned_s + OPEN_RUNS_KEEP_S;
        OpenRun *oldest = found ? take_at(all, 0) : NULL;
        pthread_mutex_unlock(&all->lock);
        close_run(oldest);
    }
}
