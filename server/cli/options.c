#include "cli/options.h"

#include <errno.h>
#include <sched.h>
#include <string.h>

#include "jobs/nats/link.h"
#include "scenario/words.h"

enum { MOST_THREADS = 256, DEFAULT_BUDGET_MB = 2000 };

static const struct poptOption shared_rows[OPTIONS_SHARED_COUNT] = {
    {"seed", 0, POPT_ARG_STRING, NULL, CLI_SEED, "seed of the random numbers, from 0 to 2^63 - 1",
     "N"},
    {"set", 0, POPT_ARG_ARGV, NULL, CLI_SET,
     "change the scenario, as in populations.crowd.count=50; may be repeated", "KEY=VALUE"},
    {"threads", 0, POPT_ARG_STRING, NULL, CLI_THREADS,
     "threads that step a world or run tasks, which change no result (default: one for each core)",
     "N"},
    {"db", 0, POPT_ARG_STRING, NULL, CLI_DB, "the database (default: $THRONG_DB, or throng.db)",
     "FILE"},
    {"db", 0, POPT_ARG_STRING, NULL, CLI_DB_OR_NONE,
     "the database, or none to record nothing (default: $THRONG_DB, or throng.db)", "FILE|none"},
    {"record-rate", 0, POPT_ARG_STRING, NULL, CLI_RECORD_RATE,
     "frames to store each simulated second, rounded to whole ticks (default: every tick)", "HZ"},
    {"record-window", 0, POPT_ARG_STRING, NULL, CLI_RECORD_WINDOW,
     "keep only the last S seconds; 0 keeps all (default: 0, but 600 of a served demo)", "S"},
    {"record-budget", 0, POPT_ARG_STRING, NULL, CLI_RECORD_BUDGET,
     "the most that a run's frames may take; 0 for no limit (default: 2000)", "MB"},
    {"nats", 0, POPT_ARG_STRING, NULL, CLI_NATS,
     "the NATS server through which workers take the tasks of jobs", "URL"},
    {"json", 0, POPT_ARG_NONE, NULL, CLI_JSON, "print the result as JSON", NULL},
};

static CliOptions options;
static ARRAY(const char *) overrides;
static double budget_mb = DEFAULT_BUDGET_MB;

const CliOptions *cli_options(void) { return &options; }

Status cli_parse_whole(const char *what, const char *text, unsigned long long min,
                       unsigned long long max, unsigned long long *out, Error *err) {
    bool digits = text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
    errno = 0;
    unsigned long long value = strtoull(text, NULL, 10);
    if (!digits || errno != 0 || value < min || value > max)
        return error_set(err, STATUS_INVALID, "%s is '%s'; need a whole number from %llu to %llu",
                         what, text, min, max);
    *out = value;
    return STATUS_OK;
}

Status cli_parse_amount(const char *what, const char *text, double *out, Error *err) {
    char *end = NULL;
    *out = strtod(text, &end);
    if (end != text && *end == '\0' && *out >= 0 && *out <= 1e9) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "%s is '%s'; need a number from 0 to 1e9", what, text);
}

Status cli_parse_id(const char *what, const char *text, uint64_t *out, Error *err) {
    unsigned long long id = 0;
    Status status = cli_parse_whole(what, text, 1, INT64_MAX, &id, err);
    *out = id;
    return status;
}

Status cli_parse_number(const char *what, const char *text, double *out, Error *err) {
    if (!text || word_to_number(text, strlen(text), out)) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "%s is '%s'; need a number", what,
                     phrase_excerpt(text).text);
}

size_t options_describe(unsigned shared, struct poptOption rows[OPTIONS_SHARED_COUNT]) {
    size_t count = 0;
    for (size_t i = 0; i < OPTIONS_SHARED_COUNT; i++)
        if (shared & shared_rows[i].val) rows[count++] = shared_rows[i];
    return count;
}

Status options_take(unsigned flag, const char *value, Error *err) {
    Status status = STATUS_OK;
    unsigned long long number = 0;
    switch (flag) {
        case CLI_SEED:  // the limit is that of an integer in SQLite and in jansson
            status = cli_parse_whole("--seed", value, 0, INT64_MAX, &number, err);
            options.has_seed = true;
            options.seed = number;
            break;
        case CLI_THREADS:
            status = cli_parse_whole("--threads", value, 1, MOST_THREADS, &number, err);
            options.has_threads = true;
            options.threads = (uint32_t)number;
            break;
        case CLI_RECORD_RATE:
            status =
                cli_parse_amount("--record-rate", value, &options.recording.frame_rate_hz, err);
            break;
        case CLI_RECORD_WINDOW:
            status = cli_parse_amount("--record-window", value, &options.recording.window_s, err);
            options.has_window = true;
            break;
        case CLI_RECORD_BUDGET:
            status = cli_parse_amount("--record-budget", value, &budget_mb, err);
            break;
        case CLI_SET:
            if (!ARRAY_PUSH(&overrides, value)) status = error_no_memory(err);
            break;
        case CLI_DB:
        case CLI_DB_OR_NONE: options.db = value; break;
        case CLI_NATS:
            status = link_read_url(value, &(Phrase){0}, err);
            options.nats = value;
            break;
        default: options.json = true;
    }
    return status;
}

static uint32_t usable_cores(void) {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
    return CLAMP(CPU_COUNT(&cores), 1, MOST_THREADS);
}

const char *cli_usual_database(void) {
    const char *named = getenv("THRONG_DB");
    return named && *named ? named : "throng.db";
}

Status cli_need_database(Error *err) {
    if (options.db) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "the database is 'none'; need a file, with --db");
}

Status options_complete(unsigned shared, Error *err) {
    options.overrides = (Overrides){overrides.items, overrides.count};
    if (!options.has_threads) options.threads = usable_cores();
    options.recording.frame_budget_bytes = (uint64_t)ceil(budget_mb * 1e6);

    if (!options.db) options.db = cli_usual_database();
    if (options.db[0] == '\0') return error_set(err, STATUS_INVALID, "--db is empty; need a file");
    if (strcmp(options.db, "none") == 0) options.db = NULL;
    return shared & CLI_DB ? cli_need_database(err) : STATUS_OK;
}

void options_release(void) {
    free(overrides.items);
    memset(&overrides, 0, sizeof overrides);
    budget_mb = DEFAULT_BUDGET_MB;
    options = (CliOptions){0};
}
