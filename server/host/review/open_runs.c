#include "host/review/open_runs.h"

#include <inttypes.h>
#include <pthread.h>
#include <string.h>

#include "host/view/scene.h"
#include "jobs/steady_clock.h"

struct Shelf {
    const char *database_path;
    pthread_mutex_t lock;
    OpenRun *runs[SHELF_ROOM];  // in the order of their return
    uint32_t count;
};

static void close_run(OpenRun *open) {
    if (!open) return;
    run_frames_free(&open->frames);
    scene_destroy(open->scene);
    recorded_run_close(&open->run);
    free(open);
}

static Status load_run(const Shelf *shelf, uint64_t run, OpenRun *open, Error *err) {
    if (!shelf->database_path)
        return error_set(err, STATUS_NOT_FOUND,
                         "there is no run %" PRIu64 ": this server has no database", run);
    Status status = recorded_run_open(shelf->database_path, run, &open->run, err);
    open->frames = run_frames(&open->run);
    if (status == STATUS_OK) status = simd_from_environment(&open->run.simd, err);
    return status == STATUS_OK ? recorded_run_scene(&open->run, &open->scene, err) : status;
}

// Under the lock.
static OpenRun *take_at(Shelf *shelf, uint32_t index) {
    OpenRun *open = shelf->runs[index];
    for (shelf->count--; index < shelf->count; index++) shelf->runs[index] = shelf->runs[index + 1];
    return open;
}

Shelf *shelf_create(const char *database_path) {
    Shelf *shelf = NEW(Shelf, 1);
    if (!shelf) return NULL;
    *shelf = (Shelf){.database_path = database_path};
    pthread_mutex_init(&shelf->lock, NULL);
    return shelf;
}

void shelf_destroy(Shelf *shelf) {
    if (!shelf) return;
    shelf_sweep(shelf, INFINITY);
    pthread_mutex_destroy(&shelf->lock);
    free(shelf);
}

Status shelf_take(Shelf *shelf, uint64_t run, OpenRun **out, Error *err) {
    OpenRun *open = NULL;
    pthread_mutex_lock(&shelf->lock);
    for (uint32_t i = shelf->count; !open && i-- > 0;)
        if (shelf->runs[i]->run.row.id == run) open = take_at(shelf, i);
    pthread_mutex_unlock(&shelf->lock);

    Status status;
    if (open) {
        status = recorded_run_refresh(&open->run, err);
    } else {
        open = NEW(OpenRun, 1);
        status = open ? load_run(shelf, run, open, err) : error_no_memory(err);
    }
    if (status == STATUS_OK)
        *out = open;
    else
        close_run(open);
    return status;
}

void shelf_return(Shelf *shelf, OpenRun *open, Status status) {
    if (!open || status == STATUS_IO || status == STATUS_NO_MEMORY) {
        close_run(open);
        return;
    }
    recorded_run_rest(&open->run);
    open->returned_s = steady_now_s();
    pthread_mutex_lock(&shelf->lock);
    OpenRun *oldest = shelf->count == SHELF_ROOM ? take_at(shelf, 0) : NULL;
    shelf->runs[shelf->count++] = open;
    pthread_mutex_unlock(&shelf->lock);
    close_run(oldest);
}

void shelf_sweep(Shelf *shelf, double now_s) {
    for (bool found = true; found;) {
        pthread_mutex_lock(&shelf->lock);
        found = shelf->count > 0 && now_s >= shelf->runs[0]->returned_s + SHELF_KEEP_S;
        OpenRun *oldest = found ? take_at(shelf, 0) : NULL;
        pthread_mutex_unlock(&shelf->lock);
        close_run(oldest);
    }
}
