// throng bookmarks: lists a run's bookmarks, and adds or removes one.
#include <inttypes.h>
#include <stdio.h>

#include "cli/open/moment.h"

static char *added, *at;
static int removes;

static const struct poptOption options[] = {
    {"add", 0, POPT_ARG_STRING, &added, 0, "give this name to the tick of --at", "NAME"},
    {"remove", 0, POPT_ARG_NONE, &removes, 0, "remove the bookmark of --at", NULL},
    {"at", 0, POPT_ARG_STRING, &at, 0, "a tick, or a bookmark's name", "TICK"},
    POPT_TABLEEND,
};

static Status change(uint64_t run, Bookmarks *out, Error *err) {
    if (!at || (added != NULL) == removes || (added && !*added))
        return error_set(err, STATUS_INVALID,
                         "to change a bookmark, give --at with --add NAME or --remove");
    StoredBookmark bookmark;
    Status status = bookmark_parse(added ? added : "", &bookmark, err);
    if (status == STATUS_OK) status = cli_parse_tick(at, run, &bookmark.tick, err);
    return status == STATUS_OK ? bookmarks_save(cli_options()->db, run, bookmark, false, out, err)
                               : status;
}

static Status print(const Bookmarks *all, Error *err) {
    json_t *list = cli_options()->json ? json_array() : NULL;
    for (uint32_t i = 0; i < all->count; i++) {
        const StoredBookmark *it = &all->items[i];
        // The database may have been edited.
        const char *name =
            bookmark_parse(it->name, &(StoredBookmark){0}, NULL) == STATUS_OK ? it->name : "?";
        if (cli_options()->json)
            json_array_append_new(list,
                                  json_pack("{sI ss}", "tick", (json_int_t)it->tick, "name", name));
        else
            printf("%8" PRIu64 "  %s\n", it->tick, name);
    }
    if (cli_options()->json) return cli_print_json(list, err);
    if (all->count == 0) puts("The run has no bookmarks.");
    return STATUS_OK;
}

static Status list_or_change(const char *const *arguments, int count, Error *err) {
    (void)count;
    uint64_t run = 0;
    Bookmarks all = {0};
    Status status = cli_parse_id("the run", arguments[0], &run, err);
    if (status == STATUS_OK)
        status = added || removes || at ? change(run, &all, err)
                                        : bookmarks_load(cli_options()->db, run, &all, err);
    if (status == STATUS_OK) status = print(&all, err);
    free(all.items);
    return status;
}

const Subcommand bookmarks_subcommand = {
    .name = "bookmarks",
    .arguments = "RUN",
    .summary = "List a run's bookmarks, or add or remove one",
    .details = "It lists them after any change. --json prints a list of {tick, name}.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = list_or_change,
};
