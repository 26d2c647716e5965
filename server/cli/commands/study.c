// throng study: checks and starts studies, and writes their results. It works on the database
// alone, since a daemon reads a study from there when somebody first asks for it.
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "cli/message_json.h"
#include "data/input.h"
#include "host/access/notice.h"
#include "host/study/records.h"

static char *out_path;
static int all_attempts;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &out_path, 0,
     "write the results or markers to a .csv file (default: standard output)", "FILE"},
    {"attempts", 0, POPT_ARG_NONE, &all_attempts, 0,
     "give every attempt a row, and not only the last at each trial", NULL},
    POPT_TABLEEND,
};

// `path` becomes the file's absolute one, or stays NULL for a bundled study.
static Status open_plan(const char *argument, char **path, StudyPlan **out, Error *err) {
    StudySource source = {argument, .database = cli_options()->db};
    struct stat info;
    Bytes bytes = {0};
    Status status = STATUS_OK;
    bool is_file =
        stat(argument, &info) == 0 ? !S_ISDIR(info.st_mode) : strpbrk(argument, "./") != NULL;
    if (is_file) {
        status = input_read_bytes(argument, 1 << 20, &bytes, err);
        source.text = bytes.items ? (const char *)bytes.items : "";
        source.size = bytes.count;
        source.path = *path = realpath(argument, NULL);
    } else {
        status = study_find_bundled(argument, &source, err);
    }
    if (status == STATUS_OK) status = study_plan_load(source, out, err);
    free(bytes.items);
    for (uint32_t i = 0; status == STATUS_OK && i < (*out)->conditions.count; i++) {
        const StudyCondition *it = &(*out)->conditions.items[i];
        for (uint32_t k = 0; k < it->scenario->warnings.count; k++)
            cli_warn("in the condition %s: %s", it->name, it->scenario->warnings.items[k].message);
    }
    return status;
}

// Those of one cycle, or a few where there is none.
static json_t *list_orders(const StudyPlan *plan) {
    uint32_t count = plan->order == ORDER_RANDOM ? 4 : MAX(study_plan_cycle(plan), 1);
    json_t *orders = json_array();
    for (uint32_t group = 0; group < count; group++) {
        Slot slots[STUDY_MOST_TRIALS];
        study_plan_order(plan, group, slots);
        json_t *names = json_array();
        for (uint32_t i = 0; i < plan->length; i++)
            json_array_append_new(names, json_string(slots[i].trial->name));
        json_array_append_new(orders, names);
    }
    return orders;
}

static Status print_plan(const StudyPlan *plan, Error *err) {
    json_t *orders = list_orders(plan), *names, *name;
    uint32_t cycle = study_plan_cycle(plan) * plan->group_size;
    if (cli_options()->json)
        return cli_print_json(
            json_pack("{ss si si si si so}", "name", plan->name, "conditions",
                      (int)plan->conditions.count, "trials", (int)plan->length, "group_size",
                      (int)plan->group_size, "balanced_after", (int)cycle, "orders", orders),
            err);
    printf("%s is sound: %" PRIu32 " condition%s, and %" PRIu32 " trial%s for each participant.\n",
           plan->name, plan->conditions.count, plural(plan->conditions.count), plan->length,
           plural(plan->length));
    if (cycle > 1) printf("The order is balanced after every %" PRIu32 " participants.\n", cycle);
    size_t group, place;
    json_array_foreach(orders, group, names) {
        printf("%4zu ", group + 1);
        json_array_foreach(names, place, name) printf(" %s", json_string_value(name));
        putchar('\n');
    }
    json_decref(orders);
    return STATUS_OK;
}

static Status check(const char *const *arguments, Error *err) {
    char *path = NULL;
    StudyPlan *plan = NULL;
    Status status = open_plan(arguments[0], &path, &plan, err);
    if (status == STATUS_OK) status = print_plan(plan, err);
    study_plan_destroy(plan);
    free(path);
    return status;
}

static Status print_started(StoredStudy *row, Error *err) {
    Throng__V1__StudyInfo info = study_to_wire(row);
    if (cli_options()->json) return cli_print_json(message_json(&info.base), err);
    printf("Started %s as study %" PRIu32 " in %s.\n", row->name, row->id, cli_options()->db);
    PageAddress address;
    if (notice_read(cli_options()->db, &address, &(WorldName){0}))
        printf("Follow it at %s#studies=%" PRIu32 "\n", address.url, row->id);
    else
        puts("`throng serve` runs it, under Studies in the page.");
    printf("`throng invite --study %" PRIu32 "` makes the link to join.\n", row->id);
    return STATUS_OK;
}

static Status start(const char *const *arguments, Error *err) {
    char *path = NULL;
    StudyPlan *plan = NULL;
    StoredStudy row;
    Status status = open_plan(arguments[0], &path, &plan, err);
    if (status == STATUS_OK) status = study_save(cli_options()->db, plan, path, &row, err);
    if (status == STATUS_OK) status = print_started(&row, err);
    study_plan_destroy(plan);
    free(path);
    return status;
}

static Status show(const char *const *arguments, Error *err) {
    char *stored = NULL;
    StudySource source = {0};
    unsigned long long id = 0;
    Status status = cli_parse_whole("the study", arguments[0], 1, UINT32_MAX, &id, err) == STATUS_OK
                        ? study_read_text(cli_options()->db, (uint32_t)id, &stored, err)
                        : study_find_bundled(arguments[0], &source, err);
    const char *text = stored ? stored : source.text;
    if (status == STATUS_OK && cli_options()->json)
        status = cli_print_json(json_pack("{ss}", "yaml", text), err);
    else if (status == STATUS_OK)
        fputs(text, stdout);
    free(stored);
    return status;
}

static void print_studies(const StudyRows *rows) {
    if (rows->count == 0)
        printf("There are no studies in %s. Try `throng study start %s`.\n", cli_options()->db,
               study_bundled_name(bundled_studies.items).text);
    else
        printf("%5s  %-20s  %6s  %12s  %s\n", "STUDY", "STARTED", "TRIALS", "PARTICIPANTS", "NAME");
    for (const StoredStudy *it = rows->items; it && it < rows->items + rows->count; it++) {
        printf("%5" PRIu32 "  %-20s  %6" PRIu32 "  %12" PRIu32 "  ", it->id, it->created,
               it->trials, it->participants);
        cli_put_plain(it->name, 0, stdout);
        putchar('\n');
    }
}

static Status list(const char *const *arguments, Error *err) {
    (void)arguments;
    StudyRows rows = {0};
    Status status = study_list(cli_options()->db, &rows, err);
    if (status == STATUS_OK && cli_options()->json) {
        json_t *all = json_array();
        for (uint32_t i = 0; i < rows.count; i++) {
            Throng__V1__StudyInfo info = study_to_wire(&rows.items[i]);
            json_array_append_new(all, message_json(&info.base));
        }
        status = cli_print_json(all, err);
    } else if (status == STATUS_OK) {
        print_studies(&rows);
    }
    free(rows.items);
    return status;
}

// Takes the text, which `is_whole` unless memory ran out.
static Status write_csv(bool is_whole, Bytes *csv, Error *err) {
    OutputTarget target = {out_path ? out_path : "-", ".csv", .database = cli_options()->db};
    Status status =
        is_whole ? cli_write_file(target, csv->items, csv->count - 1, err) : error_no_memory(err);
    free(csv->items);
    return status;
}

static Status begin_table(const char *study, unsigned long long *id, Error *err) {
    if (out_path && cli_options()->json)
        return error_set(err, STATUS_INVALID, "--out writes CSV, so it does not go with --json");
    return cli_parse_whole("the study", study, 1, UINT32_MAX, id, err);
}

static Status results(const char *const *arguments, Error *err) {
    unsigned long long id = 0;
    AttemptRows rows = {0};
    Status status = begin_table(arguments[0], &id, err);
    if (status == STATUS_OK)
        status = study_read_attempts(cli_options()->db, (uint32_t)id, !all_attempts, &rows, err);
    if (status == STATUS_OK && cli_options()->json) {
        json_t *all = json_array();
        for (uint32_t i = 0; i < rows.count; i++) {
            Throng__V1__TrialResult result = attempt_to_wire(&rows.items[i]);
            json_array_append_new(all, message_json(&result.base));
        }
        status = cli_print_json(all, err);
    } else if (status == STATUS_OK) {
        Bytes csv = {0};
        status = write_csv(attempts_to_csv(&rows, &csv), &csv, err);
    }
    free(rows.items);
    return status;
}

static Status markers(const char *const *arguments, Error *err) {
    unsigned long long id = 0;
    MarkerRows rows = {0};
    Status status = begin_table(arguments[0], &id, err);
    if (status == STATUS_OK) status = markers_read(cli_options()->db, 0, (uint32_t)id, &rows, err);
    if (status == STATUS_OK && cli_options()->json) {
        json_t *all = json_array();
        for (uint32_t i = 0; i < rows.count; i++) {
            Throng__V1__Marker marker = marker_to_wire(&rows.items[i]);
            json_array_append_new(all, message_json(&marker.base));
        }
        status = cli_print_json(all, err);
    } else if (status == STATUS_OK) {
        Bytes csv = {0};
        status = write_csv(markers_to_csv(&rows, &csv), &csv, err);
    }
    free(rows.items);
    return status;
}

static const Verb verbs[] = {
    {"list", .run = list, .summary = "list the studies, the newest first"},
    {"show", "NAME|STUDY", 1, 1, show,
     .summary = "print a bundled study's file, or by its number a started one's"},
    {"check", "FILE|NAME", 1, 1, check,
     .summary = "check a file or a bundled study, and print the orders of its trials"},
    {"start", "FILE|NAME", 1, 1, start, .summary = "check it, and keep it under a new number"},
    {"results", "STUDY", 1, 1, results, "write a row for each participant and trial",
     .options = {"out", "attempts"}},
    {"markers", "STUDY", 1, 1, markers, "write the markers of its runs", .options = {"out"}},
    {0},
};

const Subcommand study_subcommand = {
    .name = "study",
    .arguments = "[list|show|check|start|results|markers] [FILE|STUDY]",
    .summary = "Check or start a study with people, or write its results",
    .details =
        "It works on the database, so give it the daemon's --db. A running daemon has a new "
        "study at once.\n"
        "With --json, check has name, conditions, trials, group_size, balanced_after and "
        "orders, and results and markers are lists in place of CSV.",
    .max_arguments = 2,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .verbs = verbs,
};
