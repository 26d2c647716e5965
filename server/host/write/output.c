#include "host/write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum { MOST_LINKS = 40 };

struct Output {
    int file;
    OutputSink sink;  // in place of the file
    void *context;
    char name[PATH_MAX];            // for messages
    char path[PATH_MAX];            // with its links followed
    char temporary[PATH_MAX + 64];  // empty if it is written directly, or is still to be made
    bool awaits_temporary;
    mode_t mode;          // of the file that it replaces, or 0
    char lent[PATH_MAX];  // then, a file that is copied to it at the end; or empty
};

// Like realpath(), but the file itself need not exist, even at the end of a link.
static bool resolve(const char *path, char out[PATH_MAX]) {
    char now[2 * PATH_MAX], copy[2 * PATH_MAX], folder[PATH_MAX], target[PATH_MAX];
    snprintf(now, sizeof now, "%s", path);
    for (int links = 0; links < MOST_LINKS; links++) {
        if (!realpath(dirname(memcpy(copy, now, sizeof copy)), folder)) return false;
        ssize_t size = readlink(now, target, sizeof target - 1);
        if (size < 0) {
            errno = ENAMETOOLONG;
            return snprintf(out, PATH_MAX, "%s/%s", folder, basename(now)) < PATH_MAX;
        }
        target[size] = '\0';
        snprintf(now, sizeof now, "%s/%s", target[0] == '/' ? "" : folder, target);
    }
    errno = ELOOP;
    return false;
}

static bool same_inode(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool same_file(const char *a, const char *b) {
    struct stat a_file, b_file;
    char a_path[PATH_MAX], b_path[PATH_MAX];
    if (!b) return false;
    if (stat(a, &a_file) == 0 && stat(b, &b_file) == 0)
        return S_ISREG(a_file.st_mode) && same_inode(&a_file, &b_file);
    return resolve(a, a_path) && resolve(b, b_path) && strcmp(a_path, b_path) == 0;
}

static bool ends_with(const char *text, const char *end) {
    size_t size = strlen(text), end_size = strlen(end);
    return size >= end_size && strcasecmp(text + size - end_size, end) == 0;
}

// These may lead to a regular file, but renaming onto it would part it from its open descriptor.
static bool names_a_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/dev/std", 8) == 0 ||
           strncmp(path, "/proc/self/fd/", 14) == 0;
}

static Status cannot_write(const Output *output, Status status, const char *reason, Error *err) {
    return error_set(err, status, "cannot write %s: %s", output->name, reason);
}

// Does nothing unless it is still to be made.
static Status make_temporary(Output *output, Status failure, Error *err) {
    if (!output->awaits_temporary) return STATUS_OK;
    int folder_size = (int)(strrchr(output->path, '/') - output->path);
    for (int attempt = 0; output->file < 0 && (attempt == 0 || errno == EEXIST); attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s/.throng-%d-%d.part",
                 folder_size, output->path, getpid(), attempt);
        output->file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (output->file < 0) {
        output->temporary[0] = '\0';
        return cannot_write(output, failure, strerror(errno), err);
    }
    if (output->mode != 0) fchmod(output->file, output->mode & ACCESSPERMS);
    output->awaits_temporary = false;
    return STATUS_OK;
}

static void drop_file(Output *output) {
    if (output->file >= 0 && !output_is_stdout(output)) close(output->file);
    if (output->temporary[0] != '\0') unlink(output->temporary);
    output->file = -1;
    output->temporary[0] = '\0';
}

// The file is made for good at the first write, so a job that is killed before leaves none behind.
static Status try_temporary(Output *output, const char *path, const struct stat *old, Error *err) {
    if (!resolve(path, output->path))
        return cannot_write(output, STATUS_INVALID,
                            errno == ENOENT ? "its folder does not exist" : strerror(errno), err);
    if (old && access(path, W_OK) != 0)
        return cannot_write(output, STATUS_INVALID, strerror(errno), err);
    output->mode = old ? old->st_mode : 0;
    output->awaits_temporary = true;
    Status status = make_temporary(output, STATUS_INVALID, err);
    drop_file(output);
    output->awaits_temporary = true;
    return status;
}

static Status open_target(Output *output, OutputTarget target, Error *err) {
    const char *path = target.path;
    if (same_file(path, target.database))
        return cannot_write(output, STATUS_INVALID, "it is the database", err);
    if (same_file(path, target.scenario))
        return cannot_write(output, STATUS_INVALID, "it is the scenario", err);

    struct stat file, standard;
    bool exists = stat(path, &file) == 0;
    if (!exists && errno != ENOENT)
        return cannot_write(output, STATUS_INVALID, strerror(errno), err);
    if (exists && (!S_ISREG(file.st_mode) || names_a_descriptor(path))) {
        bool is_stdout = fstat(STDOUT_FILENO, &standard) == 0 && same_inode(&file, &standard) &&
                         names_a_descriptor(path);
        output->file = is_stdout ? STDOUT_FILENO : open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
        if (output->file >= 0) return STATUS_OK;
        return cannot_write(output, STATUS_INVALID,
                            errno == EISDIR ? "it is a folder" : strerror(errno), err);
    }
    if (target.extension && !ends_with(path, target.extension))
        return error_set(
            err, STATUS_INVALID,
            "cannot tell the format from the name '%s'; need one that ends in %s, or - "
            "for standard output",
            path, target.extension);
    return try_temporary(output, path, exists ? &file : NULL, err);
}

Status output_open(OutputTarget target, Output **out, Error *err) {
    Output *output = NEW(Output, 1);
    if (!output) return error_no_memory(err);
    bool is_dash = strcmp(target.path, "-") == 0;
    output->file = is_dash ? STDOUT_FILENO : -1;
    snprintf(output->name, sizeof output->name, "%s", is_dash ? "to standard output" : target.path);
    Status status = is_dash ? STATUS_OK : open_target(output, target, err);
    if (status == STATUS_OK)
        *out = output;
    else
        output_destroy(output);
    return status;
}

Output *output_to_sink(OutputSink sink, void *context) {
    Output *output = NEW(Output, 1);
    if (output)
        *output = (Output){.file = -1, .sink = sink, .context = context, .name = "the download"};
    return output;
}

bool output_is_stdout(const Output *output) { return output->file == STDOUT_FILENO; }

bool outputs_collide(const Output *a, const Output *b) {
    return (output_is_stdout(a) && output_is_stdout(b)) ||
           (a->path[0] != '\0' && strcmp(a->path, b->path) == 0);
}

Status output_write(Output *output, const void *data, size_t size, Error *err) {
    if (output->sink) return output->sink(output->context, data, size, err);
    Status status = make_temporary(output, STATUS_IO, err);
    if (status != STATUS_OK) return status;
    for (size_t done = 0; done < size;) {
        ssize_t written = write(output->file, (const char *)data + done, size - done);
        if (written >= 0)
            done += written;
        else if (errno == EAGAIN)  // a pipe that our parent made non-blocking
            poll(&(struct pollfd){.fd = output->file, .events = POLLOUT}, 1, -1);
        else
            return cannot_write(output, STATUS_IO, strerror(errno), err);
    }
    return STATUS_OK;
}

Status output_fail(const Output *output, const char *reason, Error *err) {
    return cannot_write(output, STATUS_IO, reason, err);
}

Status output_lend_file(Output *output, const char **path, Error *err) {
    Status status = make_temporary(output, STATUS_IO, err);
    *path = output->temporary[0] != '\0' ? output->temporary : output->lent;
    if (status != STATUS_OK || *path == output->temporary) return status;
    const char *folder = getenv("TMPDIR");
    snprintf(output->lent, sizeof output->lent, "%s/throng-XXXXXX",
             folder && *folder ? folder : "/tmp");
    int file = mkostemp(output->lent, O_CLOEXEC);
    if (file >= 0) {
        close(file);
        return STATUS_OK;
    }
    status = error_set(err, STATUS_IO, "cannot make the temporary file %s: %s", output->lent,
                       strerror(errno));
    output->lent[0] = '\0';
    return status;
}

static Status copy_lent(Output *output, Error *err) {
    FILE *file = fopen(output->lent, "rbe");
    if (!file) return output_fail(output, strerror(errno), err);
    Status status = STATUS_OK;
    char buffer[64 << 10];
    for (size_t size; status == STATUS_OK && (size = fread(buffer, 1, sizeof buffer, file)) > 0;)
        status = output_write(output, buffer, size, err);
    if (status == STATUS_OK && ferror(file)) status = output_fail(output, strerror(errno), err);
    fclose(file);
    return status;
}

Status output_commit(Output *output, Error *err) {
    if (output->lent[0] != '\0') return copy_lent(output, err);
    Status status = make_temporary(output, STATUS_IO, err);
    if (output->temporary[0] == '\0') return status;
    bool closed = close(output->file) == 0;  // where a network disk reports that it is full
    output->file = -1;
    if (!closed || rename(output->temporary, output->path) != 0)
        return cannot_write(output, STATUS_IO, strerror(errno), err);
    output->temporary[0] = '\0';
    return STATUS_OK;
}

void output_destroy(Output *output) {
    if (!output) return;
    drop_file(output);
    if (output->lent[0] != '\0') unlink(output->lent);
    free(output);
}

bool tables_use_stdout(Tables tables) {
    Output *all[] = {tables.trajectories, tables.events, tables.messages,     tables.history,
                     tables.scenario,     tables.poses,  tables.participants, tables.markers};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i] && output_is_stdout(all[i])) return true;
    return false;
}

void tables_destroy(Tables tables) {
    output_destroy(tables.trajectories);
    output_destroy(tables.events);
    output_destroy(tables.messages);
    output_destroy(tables.history);
    output_destroy(tables.scenario);
    output_destroy(tables.poses);
    output_destroy(tables.participants);
    output_destroy(tables.markers);
}
