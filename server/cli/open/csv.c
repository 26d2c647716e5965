#include "cli/open/csv.h"

#include "cli/cli.h"
#include "host/write/formats.h"

static TablePaths paths;
static char *format, *level;

const struct poptOption cli_table_options[] = {
    {"out", 0, POPT_ARG_STRING, &paths.trajectories, 0,
     "write the trajectories to a .csv, .txt or .sqlite file, or - for standard output", "FILE"},
    {"format", 0, POPT_ARG_STRING, &format, 0,
     "of --out, whatever its ending: csv, petrack or jupedsim", "NAME"},
    {"level", 0, POPT_ARG_STRING, &level, 0, "write only the trajectories on this level", "NAME"},
    {"events", 0, POPT_ARG_STRING, &paths.events, 0, "write the events to a .csv file", "FILE"},
    {"messages", 0, POPT_ARG_STRING, &paths.messages, 0, "write what was said likewise", "FILE"},
    POPT_TABLEEND,
};

const struct poptOption cli_record_table_options[] = {
    {"history", 0, POPT_ARG_STRING, &paths.history, 0,
     "write the head counts of each second likewise", "FILE"},
    {"scenario", 0, POPT_ARG_STRING, &paths.scenario, 0, "write the scenario to a .yaml file",
     "FILE"},
    {"poses", 0, POPT_ARG_STRING, &paths.poses, 0,
     "write the samples of heads and hands to a .csv file", "FILE"},
    {"participants", 0, POPT_ARG_STRING, &paths.participants, 0,
     "write the code of each avatar likewise", "FILE"},
    {"markers", 0, POPT_ARG_STRING, &paths.markers, 0, "write all its markers likewise", "FILE"},
    POPT_TABLEEND,
};

const TablePaths *cli_table_paths(void) { return &paths; }

const char *cli_first_table_option(void) {
    return paths.trajectories   ? "--out"
           : paths.events       ? "--events"
           : paths.messages     ? "--messages"
           : paths.history      ? "--history"
           : paths.scenario     ? "--scenario"
           : paths.poses        ? "--poses"
           : paths.participants ? "--participants"
           : paths.markers      ? "--markers"
                                : NULL;
}

typedef struct {
    const char *option, *path, *extension;
    Output **output;
    WriteOptions *writing;  // of trajectories, which have a choice of formats
} Table;

static Status open_table(Table table, const char *scenario, Error *err) {
    if (!table.path) return STATUS_OK;
    OutputTarget target = {table.path, table.extension, cli_options()->db, scenario};
    Status status = table.writing
                        ? write_open(target, format, table.output, &table.writing->format, err)
                        : output_open(target, table.output, err);
    if (status != STATUS_OK || !output_is_stdout(*table.output) || !cli_options()->json)
        return status;
    return error_set(err, STATUS_INVALID, "--json and %s %s would both write to standard output",
                     table.option, table.path);
}

static Status check_apart(Table a, Table b, Error *err) {
    if (!a.path || !b.path || !outputs_collide(*a.output, *b.output)) return STATUS_OK;
    bool is_stdout = output_is_stdout(*a.output) || output_is_stdout(*b.output);
    return error_set(err, STATUS_INVALID, "%s and %s would both write to %s", a.option, b.option,
                     is_stdout ? "standard output" : b.path);
}

Status cli_open_tables(const char *scenario, Tables *out, Error *err) {
    const Table tables[] = {
        {"--out", paths.trajectories, NULL, &out->trajectories, &out->writing},
        {"--events", paths.events, ".csv", &out->events, NULL},
        {"--messages", paths.messages, ".csv", &out->messages, NULL},
        {"--history", paths.history, ".csv", &out->history, NULL},
        {"--scenario", paths.scenario, ".yaml", &out->scenario, NULL},
        {"--poses", paths.poses, ".csv", &out->poses, NULL},
        {"--participants", paths.participants, ".csv", &out->participants, NULL},
        {"--markers", paths.markers, ".csv", &out->markers, NULL}};
    if ((format || level) && !paths.trajectories)
        return error_set(err, STATUS_INVALID, "%s is for the trajectories, so it needs --out FILE",
                         format ? "--format" : "--level");
    out->writing.level = level;
    Status status = STATUS_OK;
    for (size_t i = 0; i < COUNT_OF(tables) && status == STATUS_OK; i++) {
        status = open_table(tables[i], scenario, err);
        for (size_t earlier = 0; earlier < i && status == STATUS_OK; earlier++)
            status = check_apart(tables[earlier], tables[i], err);
    }
    return status;
}
