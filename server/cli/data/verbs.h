// The verbs of `throng data`, for the table in commands/data.c.
#pragma once

#include "cli/open/source.h"

typedef struct {
    char *out, *out_format, *level, *name;
    int overwrite;
} DataFlags;

const DataFlags *data_flags(void);

// `arguments` are those after the verb.
Status data_info(const char *const *arguments, Error *err);
Status data_formats(const char *const *arguments, Error *err);
Status data_convert(const char *const *arguments, Error *err);
Status data_import(const char *const *arguments, Error *err);
Status data_walk(const char *const *arguments, Error *err);
Status data_list(const char *const *arguments, Error *err);
Status data_rename(const char *const *arguments, Error *err);
Status data_delete(const char *const *arguments, Error *err);

// Refuses the options of a file for a dataset or a run, which have been read already.
Status data_open(const char *name, Source *out, Error *err);
