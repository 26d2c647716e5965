#include "host/review/download.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "host/data/datasets.h"
#include "host/run/export.h"
#include "host/upkeep/upkeep.h"

enum { READY_BYTES = 256 << 10 };  // beyond which the export waits

struct Download {
    const char *database_path;
    Offer offer;
    uv_async_t *bell;
    pthread_t thread;
    atomic_bool cancelled;

    pthread_mutex_t lock;
    pthread_cond_t taken;
    Bytes ready;
    DownloadPhase phase;
    Error err;  // once it has failed
};

static bool carries_on(void *context, uint64_t tick, double done) {
    (void)tick, (void)done;
    return !((Download *)context)->cancelled;
}

static Status put(void *context, const void *data, size_t size, Error *err) {
    Download *download = context;
    pthread_mutex_lock(&download->lock);
    while (download->ready.count >= READY_BYTES && !download->cancelled)
        pthread_cond_wait(&download->taken, &download->lock);
    bool appended = bytes_append(&download->ready, data, size);
    pthread_mutex_unlock(&download->lock);
    uv_async_send(download->bell);
    if (download->cancelled) return error_set(err, STATUS_IO, "the download was cancelled");
    return appended ? STATUS_OK : error_no_memory(err);
}

static Tables tables_of(const Offer *offer, Output *output) {
    switch (offer->table) {
        case TABLE(EVENTS): return (Tables){.events = output};
        case TABLE(MESSAGES): return (Tables){.messages = output};
        case TABLE(HISTORY): return (Tables){.history = output};
        case TABLE(SCENARIO): return (Tables){.scenario = output};
        case TABLE(POSES): return (Tables){.poses = output};
        case TABLE(PARTICIPANTS): return (Tables){.participants = output};
        default: return (Tables){.trajectories = output, .writing = offer_writing(offer)};
    }
}

static Status write_run(Download *download, Output *output, Error *err) {
    Offer *offer = &download->offer;
    RecordedRun run;
    Status status = recorded_run_open(download->database_path, offer->run, &run, err);
    if (status == STATUS_OK) status = simd_from_environment(&run.simd, err);
    if (status == STATUS_OK) status = run_cut_range(&run.row, &offer->range, err);
    if (status == STATUS_OK)
        status = export_run(&run, offer->range, tables_of(offer, output),
                            (Progress){carries_on, download}, &(Export){0}, err);
    recorded_run_close(&run);
    return status;
}

static Status write_dataset(Download *download, Output *output, Error *err) {
    Reading reading = {0};
    Status status = datasets_read(download->database_path, download->offer.dataset,
                                  &(StoredDataset){0}, &reading, err);
    if (status == STATUS_OK)
        status = write_trajectories(&reading.tracks, offer_writing(&download->offer), output,
                                    &(Written){0}, err);
    reading_free(&reading);
    return status;
}

static Status write_offer(Download *download, Output *output, Error *err) {
    if (download->offer.is_backup)
        return upkeep_send_backup(download->database_path, output, (Progress){carries_on, download},
                                  err);
    return download->offer.run ? write_run(download, output, err)
                               : write_dataset(download, output, err);
}

static void *export_offer(void *context) {
    Download *download = context;
    Error err;
    Output *output = output_to_sink(put, download);
    Status status = output ? write_offer(download, output, &err) : error_no_memory(&err);
    output_destroy(output);

    pthread_mutex_lock(&download->lock);
    download->phase = status == STATUS_OK ? DOWNLOAD_DONE : DOWNLOAD_FAILED;
    if (status != STATUS_OK) download->err = err;
    pthread_mutex_unlock(&download->lock);
    uv_async_send(download->bell);
    return NULL;
}

static void release(Download *download) {
    pthread_mutex_destroy(&download->lock);
    pthread_cond_destroy(&download->taken);
    free(download->ready.items);
    free(download);
}

Status download_start(const char *database_path, const Offer *offer, uv_async_t *bell,
                      Download **out, Error *err) {
    Download *download = NEW(Download, 1);
    if (!download) return error_no_memory(err);
    download->database_path = database_path;
    download->offer = *offer;
    download->bell = bell;
    pthread_mutex_init(&download->lock, NULL);
    pthread_cond_init(&download->taken, NULL);
    int failure = pthread_create(&download->thread, NULL, export_offer, download);
    if (failure != 0) {
        release(download);
        return error_set(err, STATUS_IO, "cannot start a thread: %s", strerror(failure));
    }
    *out = download;
    return STATUS_OK;
}

DownloadPhase download_take(Download *download, Bytes *out, Error *err) {
    pthread_mutex_lock(&download->lock);
    DownloadPhase phase = download->phase;
    if (phase == DOWNLOAD_FAILED) *err = download->err;
    if (!bytes_append(out, download->ready.items, download->ready.count)) {
        phase = DOWNLOAD_FAILED;
        (void)error_no_memory(err);
    }
    download->ready.count = 0;
    pthread_cond_signal(&download->taken);
    pthread_mutex_unlock(&download->lock);
    return phase;
}

void download_cancel(Download *download) {
    pthread_mutex_lock(&download->lock);
    download->cancelled = true;
    pthread_cond_signal(&download->taken);
    pthread_mutex_unlock(&download->lock);
}

bool download_has_stopped(Download *download) {
    pthread_mutex_lock(&download->lock);
    bool stopped = download->phase != DOWNLOAD_RUNNING;
    pthread_mutex_unlock(&download->lock);
    return stopped;
}

void download_destroy(Download *download) {
    download_cancel(download);
    pthread_join(download->thread, NULL);
    release(download);
}
