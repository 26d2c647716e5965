// What the subcommands that read tracks share: their options, and the source that an argument
// names.
#pragma once

#include "cli/cli.h"
#include "host/data/source.h"

// --format, --columns, --unit, --fps and --homography. Make CLI_READ_OPTIONS a row of your table.
extern const struct poptOption cli_read_options[];
#define CLI_READ_OPTIONS \
    { NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_read_options, 0, NULL, NULL }

#define CLI_SOURCE_HELP                                                                          \
    "SOURCE is a run's number, a dataset's name or a recording's file; run:3, dataset:NAME and " \
    "file:PATH leave no doubt. --format, --columns, --unit, --fps and --homography say what a "  \
    "file does not say of itself."

const char *cli_source_path(const char *source);                // without any "file:"
bool cli_source_is_file(const char *source, const char *path);  // by whatever name

// What the options above were set to.
Status cli_read_options_get(ReadOptions *out, Error *err);

// Fills in the query's database, options and `may_name_file`, opens it, and prints its warnings.
// Close the source also after a failure.
Status cli_open_source(SourceQuery query, Source *out, Error *err);
