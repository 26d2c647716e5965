#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/options.h"

enum { EXIT_FAILED = 1, EXIT_REFUSED = 2 };
enum { OPTION_HELP = 1 << 16, MOST_OPTIONS = 48 };

typedef struct {
    struct poptOption rows[MOST_OPTIONS];  // ends in a row of zeros
} OptionTable;

Status cli_print_json(json_t *value, Error *err) {
    // Fifteen digits print 0.1 as it was written.
    char *text = value ? json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)) : NULL;
    json_decref(value);
    if (!text) return error_no_memory(err);
    puts(text);
    free(text);
    return STATUS_OK;
}

void cli_put_name(const char *name, FILE *out) {
    for (const char *at = name; *at; at++) fputc((unsigned char)*at < ' ' ? '?' : *at, out);
}

void cli_warn(const char *format, ...) {
    va_list args;
    va_start(args, format);
    flockfile(stderr);
    fputs("throng: warning: ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    funlockfile(stderr);
    va_end(args);
}

// Those of included tables take their place, so that help and suggestions see them. Gives the
// count.
static size_t add_options(const struct poptOption *rows, OptionTable *table, size_t count) {
    const size_t room = MOST_OPTIONS - OPTIONS_SHARED_COUNT - 2;
    for (; rows && (rows->longName || rows->arg) && count < room; rows++) {
        if (rows->longName)
            table->rows[count++] = *rows;
        else
            count = add_options(rows->arg, table, count);
    }
    return count;
}

static OptionTable option_table(const Subcommand *subcommand) {
    OptionTable table = {0};
    size_t count = add_options(subcommand->options, &table, 0);
    count += options_describe(subcommand->shared, table.rows + count);
    table.rows[count] =
        (struct poptOption){"help", 'h', POPT_ARG_NONE, NULL, OPTION_HELP, "show this help", NULL};
    return table;
}

static void print_overview(const Subcommand *const *all) {
    fputs("throng simulates crowds, serves them live and records every run.\n\n", stdout);
    fputs("Usage: throng COMMAND [ARGUMENT...] [OPTION...]\n\nCommands:\n", stdout);
    for (size_t i = 0; all[i]; i++) printf("  %-11s %s\n", all[i]->name, all[i]->summary);
    fputs(
        "\n`throng help COMMAND` lists a command's options; `throng --version` names the "
        "release.\n",
        stdout);
}

static void print_help(const Subcommand *subcommand) {
    const char *arguments = subcommand->arguments ? subcommand->arguments : "";
    printf("Usage: throng %s %s%s[OPTION...]\n\n%s\n\nOptions:\n", subcommand->name, arguments,
           *arguments ? " " : "", subcommand->summary);
    OptionTable table = option_table(subcommand);
    for (const struct poptOption *row = table.rows; row->longName; row++) {
        char form[64];
        snprintf(form, sizeof form, "--%s %s", row->longName,
                 row->argDescrip ? row->argDescrip : "");
        printf("  %-19s %s\n", form, row->descrip ? row->descrip : "");
    }
}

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

static Status refuse_option(const Subcommand *subcommand, const OptionTable *table,
                            const char *option, int fault, Error *err) {
    if (fault == POPT_ERROR_NOARG)
        return error_set(err, STATUS_INVALID, "%s needs a value", option);
    if (fault != POPT_ERROR_BADOPT)
        return error_set(err, STATUS_INVALID, "%s: %s", option, poptStrerror(fault));

    char name[64];
    const char *bare = option + strspn(option, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare);
    Suggestion suggestion = {.typed = name};
    for (const struct poptOption *row = table->rows; row->longName; row++)
        suggestion_offer(&suggestion, row->longName);
    if (suggestion.best)
        return error_set(err, STATUS_INVALID, "%s has no option '%s'; did you mean '--%s'?",
                         subcommand->name, option, suggestion.best);
    return error_set(err, STATUS_INVALID, "%s has no option '%s'; `throng help %s` lists them",
                     subcommand->name, option, subcommand->name);
}

static Status run_with_arguments(const Subcommand *subcommand, const char **arguments, Error *err) {
    static const char *const none[] = {NULL};
    int count = 0;
    while (arguments && arguments[count]) count++;
    if (count < subcommand->min_arguments)
        return error_set(err, STATUS_INVALID, "%s needs %s; see `throng help %s`", subcommand->name,
                         subcommand->arguments, subcommand->name);
    if (arguments && subcommand->max_arguments >= 0 && count > subcommand->max_arguments)
        return error_set(err, STATUS_INVALID, "'%s' is one argument too many; see `throng help %s`",
                         arguments[subcommand->max_arguments], subcommand->name);
    Status status = options_complete(subcommand->shared, err);
    return status == STATUS_OK ? subcommand->run(arguments ? arguments : none, count, err) : status;
}

static Status run_subcommand(const Subcommand *subcommand, int argc, const char **argv,
                             Error *err) {
    OptionTable table = option_table(subcommand);
    poptContext context = poptGetContext("throng", argc, argv, table.rows, POPT_CONTEXT_NO_EXEC);
    if (!context) return error_no_memory(err);

    Status status = STATUS_OK;
    int code = 0;
    while (status == STATUS_OK && (code = poptGetNextOpt(context)) > 0 && code != OPTION_HELP)
        status = options_take(code, poptGetOptArg(context), err);

    if (code == OPTION_HELP)
        print_help(subcommand);
    else if (code < -1)
        status = refuse_option(subcommand, &table, poptBadOption(context, 0), code, err);
    else if (status == STATUS_OK)
        status = run_with_arguments(subcommand, poptGetArgs(context), err);
    options_release();
    poptFreeContext(context);
    return status;
}

static Status dispatch(const Subcommand *const *all, int argc, const char **argv, Error *err) {
    const char *word = argc > 1 ? argv[1] : "help";
    bool help = strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
    if (strcmp(word, "--version") == 0) {
        printf("throng %s (engine %d)\n", THRONG_VERSION, ENGINE_VERSION);
        return STATUS_OK;
    }
    if (help && (argc <= 2 || strcmp(argv[2], "help") == 0)) {
        print_overview(all);
        return STATUS_OK;
    }
    const Subcommand *subcommand = NULL;
    Status status = find_subcommand(all, help ? argv[2] : word, &subcommand, err);
    if (status != STATUS_OK) return status;
    if (!help) return run_subcommand(subcommand, argc - 1, argv + 1, err);
    print_help(subcommand);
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
    fprintf(stderr, "throng: %s\n", err.message);
    bool refused =
        status == STATUS_INVALID || status == STATUS_NOT_FOUND || status == STATUS_CONFLICT;
    return refused ? EXIT_REFUSED : EXIT_FAILED;
}
