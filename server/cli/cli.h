// What a subcommand is, and what they all share.
#pragma once

#include <popt.h>

#include "base/error.h"
#include "cli/results.h"
#include "host/recorder.h"
#include "scenario/scenario.h"

// The options that mean the same to every subcommand that takes them.
enum {
    CLI_SEED = 1 << 0,
    CLI_SET = 1 << 1,
    CLI_THREADS = 1 << 2,
    CLI_DB = 1 << 3,          // --db FILE
    CLI_DB_OR_NONE = 1 << 4,  // --db FILE|none
    CLI_JSON = 1 << 5,
    CLI_RECORD_RATE = 1 << 6,
    CLI_RECORD_WINDOW = 1 << 7,
    CLI_RECORD_BUDGET = 1 << 8,
    CLI_NATS = 1 << 9,
    CLI_RECORDING = CLI_RECORD_RATE | CLI_RECORD_WINDOW | CLI_RECORD_BUDGET,
};

// Takes the words that a shell may complete. `meaning` may be NULL.
typedef struct {
    void (*add)(void *context, const char *word, const char *meaning);
    void *context;
} Completer;

// What a subcommand's first argument may tell it to do.
typedef struct {
    const char *name;
    const char *arguments;                                    // for the help, or NULL
    int least, most;                                          // of those
    Status (*run)(const char *const *arguments, Error *err);  // which end with NULL
    const char *summary;
    const char *options[8];  // An option that a verb names goes with no verb that does not.
    bool (*is_implied_by)(const char *argument);  // so that it may be left out; may be NULL
} Verb;

typedef struct {
    const char *name;
    const char *arguments;  // for the usage line
    const char *summary;
    const char *details;  // the end of its help: a line is a paragraph, or else "term\tmeaning"
    int min_arguments, max_arguments;  // -1 for no most
    unsigned shared;                   // the CLI_ options that it takes; see cli_options()
    // Their values land in its own statics, and are not its to free. May be NULL.
    const struct poptOption *options;
    Status (*run)(const char *const *arguments, int count, Error *err);
    const Verb *verbs;  // in place of `run`. The first is the default, and the last has no name.
    void (*offer_names)(Completer completer);  // that its first argument may be; may be NULL

    // A service also takes its options from the environment and a file; see settings/settings.h.
    bool is_service;
    const char *arguments_setting;  // what its arguments are called there, or NULL
    // Refuses what `run` would, as far as it can tell without starting anything. May be NULL.
    Status (*check)(const char *const *arguments, int count, Error *err);
} Subcommand;

// Runs the subcommand that the command line names, and gives the exit status: 0 when it is done, 2
// for STATUS_INVALID, STATUS_NOT_FOUND, STATUS_CONFLICT and wrong usage, and 1 for any other
// failure. The table ends in NULL.
int cli_main(const Subcommand *const *subcommands, int argc, const char **argv);

// The shared options, checked before the subcommand runs.
typedef struct {
    bool has_seed;
    uint64_t seed;
    Overrides overrides;
    bool has_threads;
    uint32_t threads;            // without --threads, the cores that this process may use
    const char *db;              // without --db, $THRONG_DB or else throng.db; NULL for `none`
    RecordingOptions recording;  // its rate, window and budget
    bool has_window;
    bool json;
    const char *nats;  // the address of --nats, or NULL
} CliOptions;

const CliOptions *cli_options(void);

const char *cli_usual_database(void);  // the one that is used without --db
Status cli_need_database(Error *err);  // refuses --db none

#define CLI_SCENARIO_HELP "SCENARIO is a file, or the name of a bundled or saved scenario."

// Opens a file, or a bundled or saved scenario, with the overrides of --set, and prints its
// warnings.
Status cli_open_scenario(const char *path_or_name, Scenario **out, Error *err);

void cli_offer_scenarios(Completer completer);  // the bundled ones

// That of --seed, or else the scenario's.
uint64_t cli_seed(const Scenario *scenario);

// Reads a whole number in decimal. `what` names it in the refusal, as in "--seed".
Status cli_parse_whole(const char *what, const char *text, unsigned long long min,
                       unsigned long long max, unsigned long long *out, Error *err);

// The same for a number from 0 to 1e9.
Status cli_parse_amount(const char *what, const char *text, double *out, Error *err);

// The same for the number of a run, a job or a token.
Status cli_parse_id(const char *what, const char *text, uint64_t *out, Error *err);

// The same for any number. It leaves `out` alone if `text` is NULL.
Status cli_parse_number(const char *what, const char *text, double *out, Error *err);
