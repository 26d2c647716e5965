// throng data: looks at recordings, converts them, and keeps them as datasets.
#include "cli/data/verbs.h"

static DataFlags flags;

static const struct poptOption options[] = {
    CLI_READ_OPTIONS,
    {"out", 0, POPT_ARG_STRING, &flags.out, 0, "the file to write, or - for standard output",
     "FILE"},
    {"out-format", 0, POPT_ARG_STRING, &flags.out_format, 0,
     "the format to write (default: by the file's ending)", "NAME"},
    {"level", 0, POPT_ARG_STRING, &flags.level, 0, "write only this level", "NAME"},
    {"name", 0, POPT_ARG_STRING, &flags.name, 0,
     "the dataset's name (default: the file's, without its ending)", "NAME"},
    {"overwrite", 0, POPT_ARG_NONE, &flags.overwrite, 0, "let import replace another dataset",
     NULL},
    POPT_TABLEEND,
};

const DataFlags *data_flags(void) { return &flags; }

#define READING "format", "columns", "unit", "fps", "homography"

static const Verb verbs[] = {
    {"list", .run = data_list, .summary = "list the datasets"},
    {"info", "SOURCE", 1, 1, data_info, "say how it was read, and sum it up", .options = {READING}},
    {"convert", "SOURCE --out FILE", 1, 2, data_convert, "write it in another format",
     .options = {READING, "out", "out-format", "level"}},
    {"import", "SOURCE", 1, 1, data_import, "keep it in the database, as a dataset",
     .options = {READING, "name", "overwrite"}},
    {"walk", "SOURCE", 1, 1, data_walk,
     "write a scenario that plays it, so that one can walk in it", .options = {READING, "out"}},
    {"rename", "NAME NEW_NAME", 2, 2, data_rename, .summary = "rename a dataset"},
    {"delete", "NAME", 1, 1, data_delete, .summary = "delete a dataset"},
    {"formats", .run = data_formats, .summary = "list the formats that are read and written"},
    {0},
};

const Subcommand data_subcommand = {
    .name = "data",
    .arguments = "[info|convert|import|walk|list|rename|delete|formats] [SOURCE...]",
    .summary = "Look at a recording, convert it, or keep it as a dataset",
    .details = CLI_SOURCE_HELP
    "\n"
    "With --json a dataset has name, hash, source, format, options, rows, tracks, "
    "duration_s, mean_speed, bytes and modified.",
    .max_arguments = -1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .verbs = verbs,
};
