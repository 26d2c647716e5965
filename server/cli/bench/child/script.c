// Runs the benchmarks' scripts, for Python and Node, which are built into the program.
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/embedded.h"
#include "cli/bench/child/child.h"

extern const EmbeddedFiles bench_scripts;

enum { MOST_ARGUMENTS = 8 };

// What a program prints, or NULL if it fails.
static json_t *json_printed_by(char *const argv[]) {
    int ends[2], status = -1;
    if (pipe2(ends, O_CLOEXEC) != 0) return NULL;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child;
    bool started = posix_spawnp(&child, argv[0], &actions, NULL, argv, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    json_t *printed = json_loadfd(ends[0], 0, NULL);
    close(ends[0]);
    while (started && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    if (status == 0) return printed;
    json_decref(printed);
    return NULL;
}

Status child_run_script(const char *name, const char *folder, const char *const *arguments,
                        json_t **out, Error *err) {
    ChildPath script = child_path(folder, name);
    const char *source = embedded_find(&bench_scripts, name)->data;
    Status status = child_file_write(script.text, source, strlen(source), err);
    if (status != STATUS_OK) return status;
    char *python = access("/usr/bin/python3", X_OK) == 0 ? "/usr/bin/python3" : "python3";
    char *program = strstr(name, ".mjs") ? "node" : python;
    char *argv[MOST_ARGUMENTS + 3] = {program, script.text};
    for (size_t i = 0; i < MOST_ARGUMENTS && arguments[i]; i++) argv[i + 2] = (char *)arguments[i];
    *out = json_printed_by(argv);
    return *out ? STATUS_OK : error_set(err, STATUS_IO, "%s could not run the benchmark", program);
}

double child_figure(const json_t *figures, const char *name) {
    const json_t *value = json_object_get(figures, name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}
