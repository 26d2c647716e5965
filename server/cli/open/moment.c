#include "cli/open/moment.h"

#include <inttypes.h>
#include <string.h>

#include "scenario/words.h"

static char *parent, *at;

const struct poptOption cli_fork_options[] = {
    {"fork", 0, POPT_ARG_STRING, &parent, 0, "carry on from a stored run, in place of a scenario",
     "RUN"},
    {"at", 0, POPT_ARG_STRING, &at, 0, "the tick or bookmark to fork at (default: its last tick)",
     "TICK"},
    POPT_TABLEEND,
};

bool cli_wants_fork(void) { return parent != NULL; }

Status cli_check_fork(int scenario_count, Error *err) {
    const CliOptions *shared = cli_options();
    if (!parent) return at ? error_set(err, STATUS_INVALID, "--at needs --fork RUN") : STATUS_OK;
    if (scenario_count == 0 && !shared->has_seed && shared->overrides.count == 0) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "a fork has its parent's scenario and seed, so --fork takes no %s",
                     scenario_count > 0 ? "scenario"
                     : shared->has_seed ? "--seed"
                                        : "--set");
}

static Status find_bookmark(const char *name, uint64_t run, uint64_t *out, Error *err) {
    Bookmarks all = {0};
    Choices choices = choices_for(name);
    Status status = bookmarks_load(cli_options()->db, run, &all, err);
    uint32_t i = 0;
    for (; i < all.count && strcmp(all.items[i].name, name) != 0; i++)
        choices_offer(&choices, all.items[i].name);
    if (i < all.count)
        *out = all.items[i].tick;
    else if (status == STATUS_OK)
        status = error_set(err, STATUS_NOT_FOUND,
                           "--at is \"%s\", which is neither a tick nor a bookmark of run %" PRIu64
                           "%s%s",
                           phrase_excerpt(name).text, run, all.count > 0 ? "; " : "",
                           all.count > 0 ? choices_advice(&choices).text : "");
    free(all.items);
    return status;
}

Status cli_parse_tick(const char *text, uint64_t run, uint64_t *out, Error *err) {
    *out = LAST_TICK;
    if (!text) return STATUS_OK;
    if (text[strspn(text, "0123456789")] != '\0') return find_bookmark(text, run, out, err);
    unsigned long long tick = 0;
    Status status = cli_parse_whole("--at", text, 0, INT64_MAX, &tick, err);
    *out = tick;
    return status;
}

Status cli_open_moment(Moment *out, Error *err) {
    uint64_t run = 0;
    Status status = cli_parse_id("--fork", parent, &run, err);
    *out = (Moment){.run = run};
    if (status == STATUS_OK) status = cli_parse_tick(at, run, &out->tick, err);
    return status == STATUS_OK ? moment_reach(out, cli_options()->db, NULL, err) : status;
}
