#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "data/stored_status.h"
#include "host/recorder.h"
#include "host/upkeep/upkeep.h"
#include "storage/upkeep.h"

static bool carries_on(void *progress, double done) {
    return progress_report(*(Progress *)progress, 0, done);
}

static Status copy_to(const char *database, const char *path, bool unlinks, Progress progress,
                      Error *err) {
    Store *store = store_open(database, STORE_AS_IS);
    if (store) store_copy(store, (StoreCopy){path, unlinks, carries_on, &progress});
    Status status = stored_status(store, err);
    store_close(store);
    return status;
}

Status upkeep_back_up(const char *database, Output *output, Progress progress, Error *err) {
    const char *path = NULL;
    Status status = output_lend_file(output, &path, err);
    if (status == STATUS_OK) status = copy_to(database, path, false, progress, err);
    if (status != STATUS_OK) return status;
    // It must outlast a power cut before it takes the place of an earlier one.
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0 || fsync(file) != 0) status = output_fail(output, strerror(errno), err);
    if (file >= 0) close(file);
    return status == STATUS_OK ? output_commit(output, err) : status;
}

typedef struct {
    char text[4096];
} Pattern;  // for mkstemp()

// The copy must not bring the database's own disk into trouble, and /tmp may be memory.
static Status find_room(const char *database, Pattern *out, Error *err) {
    Store *store = store_open(database, STORE_AS_IS);
    uint64_t bytes = store ? store_size(store).bytes : 0;
    Status status = stored_status(store, err);
    store_close(store);
    if (status != STATUS_OK) return status;
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder) folder = "/var/tmp";
    const char *const places[] = {database, folder};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        struct statvfs disk;
        uint64_t needed = bytes + recorder_limits_default().free_disk_bytes;
        if (statvfs(places[i], &disk) != 0 ||
            (disk.f_blocks > 0 && (uint64_t)disk.f_bavail * disk.f_frsize < needed))
            continue;
        snprintf(out->text, sizeof out->text, "%s%s-copy-XXXXXX", places[i],
                 i > 0 ? "/throng" : "");
        return STATUS_OK;
    }
    return error_set(err, STATUS_FULL,
                     "the server has no room for a copy of %.0f MB; run `throng db backup` there, "
                     "with a file on another disk",
                     (double)bytes / 1e6);
}

Status upkeep_check_room(const char *database, Error *err) {
    return find_room(database, &(Pattern){0}, err);
}

static Status pour(int file, Output *output, Error *err) {
    char piece[64 << 10];
    Status status = STATUS_OK;
    for (ssize_t size; status == STATUS_OK && (size = read(file, piece, sizeof piece)) != 0;)
        status = size > 0 ? output_write(output, piece, (size_t)size, err)
                          : error_set(err, STATUS_IO, "cannot read the copy: %s", strerror(errno));
    return status == STATUS_OK ? output_commit(output, err) : status;
}

Status upkeep_send_backup(const char *database, Output *output, Progress progress, Error *err) {
    Pattern path;
    Status status = find_room(database, &path, err);
    if (status != STATUS_OK) return status;
    int file = mkostemp(path.text, O_CLOEXEC);
    if (file < 0) return error_set(err, STATUS_IO, "cannot make a copy: %s", strerror(errno));
    status = copy_to(database, path.text, true, progress, err);
    if (status == STATUS_OK)
        status = pour(file, output, err);
    else
        unlink(path.text);
    close(file);
    return status;
}
