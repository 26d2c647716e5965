#include "cli/open/source.h"

#include <string.h>
#include <sys/stat.h>

static struct { char *format, *columns, *unit, *fps, *homography; } flags;

const struct poptOption cli_read_options[] = {
    {"format", 0, POPT_ARG_STRING, &flags.format, 0,
     "the file's format, if its content misleads; see `throng data formats`", "NAME"},
    {"columns", 0, POPT_ARG_STRING, &flags.columns, 0,
     "what its columns are, as in id,frame,x,y or id=tag,t=1,x=east,y=north", "LIST"},
    {"unit", 0, POPT_ARG_STRING, &flags.unit, 0,
     "of its positions: m, cm, mm, km, ft, in, or the metres in one unit", "UNIT"},
    {"fps", 0, POPT_ARG_STRING, &flags.fps, 0, "its frames each second", "N"},
    {"homography", 0, POPT_ARG_STRING, &flags.homography, 0,
     "a 3 x 3 matrix from its positions to metres, as a file or nine numbers", "FILE"},
    POPT_TABLEEND,
};

Status cli_read_options_get(ReadOptions *out, Error *err) {
    *out = (ReadOptions){0};
    Status status = STATUS_OK;
    for (const struct poptOption *row = cli_read_options; status == STATUS_OK && row->longName;
         row++) {
        const char *value = *(char **)row->arg;
        if (value) status = read_options_set(out, row->longName, value, true, err);
    }
    return status;
}

const char *cli_source_path(const char *source) {
    return source + (strncmp(source, "file:", 5) == 0 ? 5 : 0);
}

bool cli_source_is_file(const char *source, const char *path) {
    struct stat first, second;
    return stat(cli_source_path(source), &first) == 0 && stat(path, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

Status cli_open_source(SourceQuery query, Source *out, Error *err) {
    *out = (Source){0};
    query.database = cli_options()->db;
    query.may_name_file = true;
    Status status = cli_read_options_get(&query.options, err);
    if (status == STATUS_OK) status = source_open(&query, out, err);
    for (uint32_t i = 0; status == STATUS_OK && i < out->reading.warnings.count; i++)
        cli_warn("%s: %s", query.name, out->reading.warnings.items[i].text);
    return status;
}
