#include "cli/option_table.h"

#include <assert.h>
#include <string.h>

#include "cli/options.h"
#include "cli/settings/settings.h"

static const struct poptOption help_rows[] = {
    {"help", 'h', POPT_ARG_NONE, NULL, 0, "show this help", NULL},
    POPT_TABLEEND,
};

// Those of included tables take their place.
static void add_rows(OptionTable *table, const struct poptOption *rows) {
    for (; rows && (rows->longName || rows->arg); rows++) {
        assert(table->count < MOST_OPTIONS);
        if (rows->longName)
            table->rows[table->count++] = *rows;
        else
            add_rows(table, rows->arg);
    }
}

OptionTable option_table(const Subcommand *subcommand) {
    OptionTable table = {0};
    struct poptOption shared[OPTIONS_SHARED_COUNT + 1] = {0};
    options_describe(subcommand->shared, shared);
    add_rows(&table, subcommand->options);
    add_rows(&table, shared);
    if (subcommand->is_service) add_rows(&table, settings_options);
    add_rows(&table, help_rows);
    return table;
}

const struct poptOption *option_find(const OptionTable *table, const char *name) {
    for (uint32_t i = 0; i < table->count; i++)
        if (strcmp(table->rows[i].longName, name) == 0) return &table->rows[i];
    return NULL;
}

bool option_takes_path(const struct poptOption *row) {
    static const char *const kinds[] = {"FILE", "FIGURE", "PLAN", "REPORT"};
    for (size_t i = 0; row->argDescrip && i < COUNT_OF(kinds); i++)
        if (strstr(row->argDescrip, kinds[i])) return true;
    return false;
}
