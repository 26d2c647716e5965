#include "cli/bench/child/nats_server.h"

#include <jansson.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOOKS = 6000, LOOK_US = 10000 };

// The server writes its address to a file once it listens.
static bool read_url(ChildNats *nats) {
    char path[sizeof nats->folder + 64];
    snprintf(path, sizeof path, "%s/nats-server_%d.ports", nats->folder, nats->pid);
    json_t *ports = json_load_file(path, 0, NULL);
    const char *url = json_string_value(json_array_get(json_object_get(ports, "nats"), 0));
    if (url) snprintf(nats->url, sizeof nats->url, "%s", url);
    json_decref(ports);
    return nats->url[0] != '\0';
}

Status child_nats_start(ChildNats *nats, Error *err) {
    Status status = child_folder_make(nats->folder, err);
    if (status != STATUS_OK) return status;
    nats->pid = child_start(
        (const char *[]){"nats-server", "/usr/sbin/nats-server", NULL},
        (const char *[]){"nats-server", "--addr=127.0.0.1", "--port=-1", "--jetstream",
                         "--store_dir", nats->folder, "--ports_file_dir", nats->folder, NULL});
    int ending = 0;
    for (int i = 0; nats->pid > 0 && i < LOOKS; i++) {
        if (read_url(nats)) return STATUS_OK;
        if (waitpid(nats->pid, &ending, WNOHANG) > 0) nats->pid = 0;
        usleep(LOOK_US);
    }
    if (WIFEXITED(ending) && WEXITSTATUS(ending) == CHILD_NOT_INSTALLED)
        return error_set(err, STATUS_NOT_FOUND, "nats-server is not installed");
    return error_set(err, STATUS_IO, "nats-server did not start");
}

void child_nats_stop(ChildNats *nats) {
    child_end(nats->pid);
    child_folder_remove(nats->folder);
    *nats = (ChildNats){0};
}
