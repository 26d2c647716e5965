#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/help/help.h"
#include "cli/options.h"
#include "cli/settings/settings.h"
#include "cli/verbs.h"
#include "log/log.h"

enum { EXIT_FAILED = 1, EXIT_REFUSED = 2 };

static Status find_subcommand(const Subcommand *const *all, const char *name,
                              const Subcommand **out, Error *err) {
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; all[i]; i++) {
        *out = all[i];
        if (strcmp(all[i]->name, name) == 0) return STATUS_OK;
        suggestion_offer(&suggestion, all[i]->name);
    }
    suggestion_offer(&suggestion, "help");
    suggestion_offer(&suggestion, "--help");
    suggestion_offer(&suggestion, "--version");
    if (suggestion.best)
        return error_set(err, STATUS_INVALID, "there is no command '%s'; did you mean '%s'?", name,
                         suggestion.best);
    return error_set(err, STATUS_INVALID, "there is no command '%s'; `throng --help` lists them",
                     name);
}

static Status check_count(const Subcommand *subcommand, const char *const *arguments, int count,
                          Error *err) {
    if (count < subcommand->min_arguments)
        return error_set(err, STATUS_INVALID, "%s needs %s; see `throng help %s`", subcommand->name,
                         subcommand->arguments, subcommand->name);
    if (subcommand->max_arguments >= 0 && count > subcommand->max_arguments)
        return error_set(err, STATUS_INVALID, "'%s' is one argument too many; see `throng help %s`",
                         arguments[subcommand->max_arguments], subcommand->name);
    return STATUS_OK;
}

static Status obey(const Settings *settings, Error *err) {
    const Subcommand *subcommand = settings->subcommand;
    const Setting *given = settings_arguments(settings);
    int count = (int)given->values.count;
    const char **arguments = NEW(const char *, count + 1);
    if (!arguments) return error_no_memory(err);
    for (int i = 0; i < count; i++) arguments[i] = given->values.items[i].text;

    Status status = settings_hand_over(settings, err);
    if (status == STATUS_OK) status = check_count(subcommand, arguments, count, err);
    if (settings_text(settings, "show-settings")) {
        if (status == STATUS_OK && subcommand->check)
            status = subcommand->check(arguments, count, err);
        if (status == STATUS_OK) settings_show(settings);
    } else if (status == STATUS_OK) {
        status = subcommand->verbs ? verbs_run(settings, arguments, count, err)
                                   : subcommand->run(arguments, count, err);
    }
    if (status != STATUS_OK) settings_explain(settings, err);
    free(arguments);
    return status;
}

static Status run_subcommand(const Subcommand *subcommand, int argc, const char **argv,
                             Error *err) {
    Settings settings;
    Status status = settings_read(subcommand, argc, argv, &settings, err);
    if (status == STATUS_OK && settings_text(&settings, "help"))
        help_print_subcommand(subcommand);
    else if (status == STATUS_OK)
        status = obey(&settings, err);
    options_release();
    settings_free(&settings);
    return status;
}

// Those that are no subcommand. The last two are for the shells and for the build.
static bool answer_flag(const Subcommand *const *all, int argc, const char **argv) {
    const char *word = argc > 1 ? argv[1] : "";
    if (strcmp(word, "--version") == 0)
        printf("throng %s (engine %d)\n", THRONG_VERSION, ENGINE_VERSION);
    else if (strcmp(word, "--complete") == 0)
        help_print_completions(all, argv + 2, argc - 2);
    else if (strcmp(word, "--roff") == 0)
        help_print_roff(all);
    else
        return false;
    return true;
}

static Status dispatch(const Subcommand *const *all, int argc, const char **argv, Error *err) {
    const char *word = argc > 1 ? argv[1] : "help";
    bool help = strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    if (answer_flag(all, argc, argv)) return STATUS_OK;
    if (help && (argc <= 2 || strcmp(argv[2], "help") == 0)) {
        help_print_overview(all);
        return STATUS_OK;
    }
    const Subcommand *subcommand = NULL;
    Status status = find_subcommand(all, help ? argv[2] : word, &subcommand, err);
    if (status != STATUS_OK) return status;
    if (!help) return run_subcommand(subcommand, argc - 1, argv + 1, err);
    help_print_subcommand(subcommand);
    return STATUS_OK;
}

int cli_main(const Subcommand *const *subcommands, int argc, const char **argv) {
    // A closed pipe or a file-size limit is then a failed write, after which a run ends properly.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    Error err = {0};
    Status status = dispatch(subcommands, argc, argv, &err);
    errno = EIO;  // for a write that failed earlier, and whose reason is gone
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == STATUS_OK)
        status = error_set(&err, STATUS_IO, "cannot write to standard output: %s", strerror(errno));
    if (status == STATUS_OK) return EXIT_SUCCESS;
    log_write(LEVEL_ERROR, NULL, "%s", err.message);
    bool refused =
        status == STATUS_INVALID || status == STATUS_NOT_FOUND || status == STATUS_CONFLICT;
    return refused ? EXIT_REFUSED : EXIT_FAILED;
}
