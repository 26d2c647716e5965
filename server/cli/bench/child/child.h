// The processes that benchmarks start, and their folders.
#pragma once

#include <jansson.h>
#include <limits.h>
#include <sys/types.h>

#include "base/error.h"

enum { CHILD_NOT_INSTALLED = 127 };  // the exit status of a program that is not there

#define CHILD_SELF "/proc/self/exe"

// Runs the first of `programs` that exists, and discards its output. Both lists end with NULL. It
// dies with the calling thread. Gives -1 on failure.
pid_t child_start(const char *const *programs, const char *const *arguments);

// This program again, as in CHILD_THRONG("worker", "--nats", url).
#define CHILD_THRONG(...) \
    child_start((const char *[]){CHILD_SELF, NULL}, (const char *[]){"throng", __VA_ARGS__, NULL})

bool child_succeeds(pid_t child);  // waits for it
void child_end(pid_t child);       // with SIGTERM, and waits; accepts 0 and -1

// A temporary one. After a failure its name is empty, which removing accepts.
Status child_folder_make(char folder[PATH_MAX], Error *err);
void child_folder_remove(const char *folder);

typedef struct {
    char text[PATH_MAX + NAME_MAX + 1];
} ChildPath;

ChildPath child_path(const char *folder, const char *name);
Status child_file_write(const char *path, const void *bytes, size_t size, Error *err);

// Writes one of the scripts in bench/scripts to the folder, runs it, and gives the JSON that it
// prints. The arguments end with NULL.
Status child_run_script(const char *name, const char *folder, const char *const *arguments,
                        json_t **out, Error *err);
double child_figure(const json_t *figures, const char *name);  // NAN if it is not there
