#include "host/access/notice.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

// Lines are only ever added, and a later one counts for more.
#define LOOPBACK "loopback "
#define ADDRESS "address "
#define AUTHORITY "authority "
#define WORLD "world "

// Beside the file itself, under whatever name that was given. NULL if it is not there.
static char *path_for(const char *database) {
    char *real = database ? realpath(database, NULL) : NULL, *path = NULL;
    if (real && asprintf(&path, "%s-serving", real) < 0) path = NULL;
    free(real);
    return path;
}

static void release(Notice *notice) {
    if (notice->file) fclose(notice->file);
    free(notice->path);
    *notice = (Notice){0};
}

void notice_post(Notice *notice, const char *database, const PageAddress *address) {
    if (!notice->file) {
        notice->path = path_for(database);
        notice->file = notice->path ? fopen(notice->path, "ae") : NULL;
        if (!notice->file || flock(fileno(notice->file), LOCK_EX | LOCK_NB) != 0 ||
            ftruncate(fileno(notice->file), 0) != 0) {
            release(notice);
            return;
        }
    }
    if (*address->authority) fprintf(notice->file, AUTHORITY "%s\n", address->authority);
    fprintf(notice->file, "%s%s\n", address->is_loopback ? LOOPBACK : ADDRESS, address->url);
    fflush(notice->file);
}

void notice_add_world(Notice *notice, WorldName name) {
    if (!notice->file) return;
    fprintf(notice->file, WORLD "%" PRIu32 " %" PRIu64 "\n", name.world, name.run);
    fflush(notice->file);
}

void notice_remove(Notice *notice) {
    if (notice->file) unlink(notice->path);
    release(notice);
}

static char *after(char *line, const char *word) {
    return strncmp(line, word, strlen(word)) == 0 ? line + strlen(word) : NULL;
}

bool notice_read(const char *database, PageAddress *address, WorldName *world) {
    Notice notice = {.path = path_for(database)};
    notice.file = notice.path ? fopen(notice.path, "re") : NULL;
    bool is_held = notice.file && flock(fileno(notice.file), LOCK_SH | LOCK_NB) != 0;
    bool has_address = false;
    address->authority[0] = '\0';
    for (char line[ADDRESS_SIZE + 32]; is_held && fgets(line, sizeof line, notice.file);) {
        line[strcspn(line, "\n")] = '\0';
        char *near = after(line, LOOPBACK), *far = after(line, ADDRESS), *ids = after(line, WORLD);
        if (ids && strtoull(ids, &ids, 10) == world->world) world->run = strtoull(ids, NULL, 10);
        const char *authority = after(line, AUTHORITY);
        if (authority)
            snprintf(address->authority, ADDRESS_SIZE, "%.*s", ADDRESS_SIZE - 1, authority);
        if (!near && !far) continue;
        snprintf(address->url, sizeof address->url, "%.*s", ADDRESS_SIZE - 1, near ? near : far);
        address->is_loopback = near != NULL;
        has_address = true;
    }
    release(&notice);
    return has_address;
}
