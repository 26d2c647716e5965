// throng data convert and formats.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/data/verbs.h"
#include "host/write/formats.h"

static Status report(const char *path, const WriteFormat *format, Written written, Error *err) {
    if (written.skips_frames)
        cli_warn(
            "%s: the tracks have no sample in some frames, which programs such as PedPy may not "
            "expect",
            path);
    if (written.renumbered) cli_warn("%s: ids that are no whole numbers were given numbers", path);
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{s:s, s:I}", "format", format->name, "rows", (json_int_t)written.rows), err);
    if (strcmp(path, "-") != 0)
        printf("Wrote %" PRIu64 " rows to %s, as %s.\n", written.rows, path, format->title);
    return STATUS_OK;
}

Status data_convert(const char *const *arguments, Error *err) {
    const DataFlags *flags = data_flags();
    const char *path = flags->out ? flags->out : arguments[1];
    if (!path || (flags->out && arguments[1]))
        return error_set(err, STATUS_INVALID,
                         "data convert needs one file to write, as in --out tracks.csv");
    if (cli_check_out(path, err) != STATUS_OK) return STATUS_INVALID;
    if (cli_source_is_file(arguments[0], path))
        return error_set(err, STATUS_INVALID,
                         "cannot write %s: it is the recording that is being read", path);
    OutputTarget target = {path, .database = cli_options()->db};
    Output *output = NULL;
    WriteOptions options = {.level = flags->level};
    Source source = {0};
    Written written;
    Status status = write_open(target, flags->out_format, &output, &options.format, err);
    if (status == STATUS_OK) status = data_open(arguments[0], &source, err);
    if (status == STATUS_OK)
        status = write_trajectories(&source.reading.tracks, options, output, &written, err);
    output_destroy(output);
    source_close(&source);
    return status == STATUS_OK ? report(path, options.format, written, err) : status;
}

Status data_formats(const char *const *arguments, Error *err) {
    (void)arguments;
    if (cli_options()->json) {
        json_t *reads = json_array(), *writes = json_array();
        for (size_t i = 0; track_format(i); i++)
            json_array_append_new(reads, json_string(track_format(i)->name));
        for (size_t i = 0; write_format(i); i++)
            json_array_append_new(writes, json_string(write_format(i)->name));
        return cli_print_json(json_pack("{s:o, s:o}", "reads", reads, "writes", writes), err);
    }
    puts("Read, by their content or with --format:");
    for (size_t i = 0; track_format(i); i++)
        printf("  %-12s %s\n", track_format(i)->name, track_format(i)->title);
    puts("\nWritten, by the file's ending or with --out-format:");
    for (size_t i = 0; write_format(i); i++)
        printf("  %-12s %s (%s)\n", write_format(i)->name, write_format(i)->title,
               write_format(i)->extensions[0]);
    return STATUS_OK;
}
