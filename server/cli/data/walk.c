// throng data walk: writes a scenario in which to walk among a recording.
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "cli/data/verbs.h"
#include "scenario/among.h"

// From the scenario's folder if the file is in it or below it, so that the two can move together.
static Status name_file(const char *file, const char *scenario, char out[PATH_MAX], Error *err) {
    char copy[PATH_MAX], folder[PATH_MAX];
    if (!realpath(file, out))
        return error_set(err, STATUS_INVALID, "a scenario cannot name %s: %s", file,
                         strerror(errno));
    snprintf(copy, sizeof copy, "%s", scenario);
    size_t size = realpath(dirname(copy), folder) ? strlen(folder) : 0;
    if (size > 0 && strncmp(out, folder, size) == 0 && out[size] == '/')
        memmove(out, out + size + 1, strlen(out + size));
    return STATUS_OK;
}

static Status compose(const char *name, const Source *source, const char *scenario, char **yaml,
                      Error *err) {
    if (source->kind == SOURCE_RUN)
        return error_set(
            err, STATUS_INVALID,
            "a scenario plays a file or a dataset; export %s first, or join a fork of it",
            source->title);
    char file[PATH_MAX];
    AmongSource among = {.name = source->title, .file = file};
    Status status = cli_read_options_get(&among.options, err);
    if (source->kind == SOURCE_DATASET)
        among.dataset = source->title;
    else if (status == STATUS_OK)
        status = name_file(cli_source_path(name), scenario, file, err);
    return status == STATUS_OK ? among_write(&source->reading.tracks, &among, yaml, err) : status;
}

Status data_walk(const char *const *arguments, Error *err) {
    const DataFlags *flags = data_flags();
    if (cli_options()->json)
        return error_set(err, STATUS_INVALID, "data walk writes YAML, and takes no --json");
    const char *path = flags->out ? flags->out : "-";
    Output *output = NULL;
    Source source = {0};
    char *yaml = NULL;
    Status status =
        output_open((OutputTarget){path, ".yaml", cli_options()->db, NULL}, &output, err);
    if (status == STATUS_OK) status = data_open(arguments[0], &source, err);
    if (status == STATUS_OK) status = compose(arguments[0], &source, path, &yaml, err);
    if (status == STATUS_OK) status = cli_output_finish(output, yaml, strlen(yaml), err);
    if (status == STATUS_OK && !output_is_stdout(output))
        printf("Wrote %s. To walk in it: throng serve %s\n", path, path);
    free(yaml);
    source_close(&source);
    output_destroy(output);
    return status;
}
