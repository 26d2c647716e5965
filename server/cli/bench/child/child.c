#include "cli/bench/child/child.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OPEN_FOLDERS = 8 };

pid_t child_start(const char *const *programs, const char *const *arguments) {
    pid_t child = fork();
    if (child != 0) return child;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    for (; *programs; programs++) execvp(*programs, (char *const *)arguments);
    _exit(CHILD_NOT_INSTALLED);
}

bool child_succeeds(pid_t child) {
    int ending = -1;
    while (child > 0 && waitpid(child, &ending, 0) < 0 && errno == EINTR) continue;
    return ending == 0;
}

void child_end(pid_t child) {
    if (child > 0 && kill(child, SIGTERM) == 0) child_succeeds(child);
}

Status child_folder_make(char folder[PATH_MAX], Error *err) {
    const char *parent = getenv("TMPDIR");
    snprintf(folder, PATH_MAX, "%s/throng-bench-XXXXXX", parent && *parent ? parent : "/tmp");
    if (mkdtemp(folder)) return STATUS_OK;
    folder[0] = '\0';
    return error_set(err, STATUS_IO, "cannot make a temporary folder: %s", strerror(errno));
}

ChildPath child_path(const char *folder, const char *name) {
    ChildPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

Status child_file_write(const char *path, const void *bytes, size_t size, Error *err) {
    FILE *file = fopen(path, "wbe");
    bool written = file && fwrite(bytes, 1, size, file) == size;
    if (file && fclose(file) == 0 && written) return STATUS_OK;
    return error_set(err, STATUS_IO, "cannot write %s: %s", path, strerror(errno));
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *place) {
    (void)about, (void)type, (void)place;
    return remove(path);
}

void child_folder_remove(const char *folder) {
    if (folder[0]) nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
