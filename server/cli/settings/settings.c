#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/options.h"
#include "cli/settings/parts.h"
#include "log/log.h"

const struct poptOption settings_options[] = {
    {"log-format", 0, POPT_ARG_STRING, NULL, 0,
     "lines of text, or one JSON object on each line (default: plain)", "plain|json"},
    {"log-level", 0, POPT_ARG_STRING, NULL, 0, "the least that is logged (default: info)",
     "debug|info|warning|error"},
    {"config", 0, POPT_ARG_STRING, NULL, 0, "read settings from this YAML file", "FILE"},
    {"show-settings", 0, POPT_ARG_NONE, NULL, 0,
     "check and print the settings and their sources, without secrets, and do not start", NULL},
    POPT_TABLEEND,
};

bool setting_is_lasting(const struct poptOption *option) {
    return option->longName && strcmp(option->longName, "help") != 0 &&
           strcmp(option->longName, "show-settings") != 0;
}

Phrase setting_variable(const struct poptOption *option) {
    Phrase name = phrase_format("THRONG_%s", option->longName);
    for (char *at = name.text; *at; at++) *at = (char)(*at == '-' ? '_' : toupper(*at));
    return name;
}

Setting *settings_find(const Settings *settings, const char *name) {
    for (uint32_t i = 0; i < settings->count; i++) {
        const char *own = settings->items[i].option.longName;
        if (own && strcmp(own, name) == 0) return (Setting *)&settings->items[i];
    }
    return NULL;
}

const char *settings_text(const Settings *settings, const char *name) {
    const Setting *setting = settings_find(settings, name);
    return setting && setting->values.count > 0 ? setting->values.items[0].text : NULL;
}

Status setting_add(Setting *setting, const char *text, int line, Error *err) {
    if (!option_is_list(&setting->option) && setting->values.count > 0)
        free(setting->values.items[--setting->values.count].text);
    char *copy = strdup(text);
    if (copy && ARRAY_PUSH(&setting->values, (SettingValue){copy, line})) return STATUS_OK;
    free(copy);
    return error_no_memory(err);
}

bool setting_value_is_secret(const Setting *setting, const char *text) {
    const struct poptOption *option = &setting->option;
    bool is_url = option->argDescrip && strcmp(option->argDescrip, "URL") == 0;
    return is_url ? strchr(text, '@') != NULL : strcmp(option->longName, "token") == 0;
}

static Status configure_log(const Settings *settings, Error *err) {
    const char *format = settings_text(settings, "log-format");
    const char *level = settings_text(settings, "log-level");
    LogDef def = log_def_default();
    def.is_json = format && strcmp(format, "json") == 0;
    for (LogLevel it = 0; level && it < LEVEL_COUNT; it++)
        if (strcmp(level, log_level_names[it]) == 0) def.least = it;
    log_configure(def);
    if (format && !def.is_json && strcmp(format, "plain") != 0)
        return error_set(err, STATUS_INVALID, "--log-format is '%s'; need plain or json", format);
    if (level && strcmp(level, log_level_names[def.least]) != 0)
        return error_set(err, STATUS_INVALID,
                         "--log-level is '%s'; need debug, info, warning or error", level);
    return STATUS_OK;
}

static void warn_of_open_secrets(const Settings *settings) {
    struct stat file;
    if (stat(settings->file, &file) != 0 || !(file.st_mode & S_IROTH)) return;
    for (const Setting *it = settings->items; it < settings->items + settings->count; it++)
        for (uint32_t i = 0; it->source == SOURCE_FILE && i < it->values.count; i++)
            if (setting_value_is_secret(it, it->values.items[i].text))
                cli_warn(
                    "%s:%d: %s holds a secret, and every user of this machine may read the file",
                    settings->file, it->values.items[i].line, it->option.longName);
}

// Even a refusal is logged in the format that was asked for, so all sources are read in any case.
static Status read_the_rest(Settings *settings, Status status, Error *err) {
    Status next = settings_read_variables(settings, status == STATUS_OK ? err : NULL);
    if (status == STATUS_OK) status = next;
    settings->file = settings_text(settings, "config");
    if (settings->file) next = settings_read_file(settings, status == STATUS_OK ? err : NULL);
    if (status == STATUS_OK) status = next;
    next = configure_log(settings, status == STATUS_OK ? err : NULL);
    if (status != STATUS_OK) return status;
    if (next != STATUS_OK) settings_explain(settings, err);
    if (next == STATUS_OK && settings->file) warn_of_open_secrets(settings);
    return next;
}

Status settings_read(const Subcommand *subcommand, int argc, const char **argv, Settings *out,
                     Error *err) {
    OptionTable table = option_table(subcommand);
    *out = (Settings){subcommand, .count = table.count + 1};
    for (uint32_t i = 0; i < table.count; i++) out->items[i].option = table.rows[i];
    out->items[table.count].option =
        (struct poptOption){subcommand->arguments_setting, .argInfo = POPT_ARG_ARGV};
    Status status = settings_read_flags(out, argc, argv, err);
    if (!subcommand->is_service || settings_text(out, "help")) return status;
    return read_the_rest(out, status, err);
}

void settings_free(Settings *settings) {
    for (Setting *it = settings->items; it < settings->items + settings->count; it++) {
        for (uint32_t i = 0; i < it->values.count; i++) free(it->values.items[i].text);
        free(it->values.items);
    }
    *settings = (Settings){0};
}

static Status apply(const struct poptOption *option, char *text, Error *err) {
    if (!option->arg && option->val == 0) return STATUS_OK;  // it is read from the settings
    if (option_is_switch(option)) {
        if (strcmp(text, "true") != 0) return STATUS_OK;
        if (!option->arg) return options_take(option->val, NULL, err);
        *(int *)option->arg = 1;
        return STATUS_OK;
    }
    if (option->arg && option_is_list(option))
        return poptSaveString(option->arg, 0, text) == 0 ? STATUS_OK : error_no_memory(err);
    if (!option->arg) return options_take(option->val, text, err);
    *(char **)option->arg = text;
    return STATUS_OK;
}

Status settings_hand_over(const Settings *settings, Error *err) {
    Status status = STATUS_OK;
    for (const Setting *it = settings->items; it < settings->items + settings->count; it++)
        for (uint32_t i = 0; status == STATUS_OK && i < it->values.count; i++)
            status = apply(&it->option, it->values.items[i].text, err);
    return status == STATUS_OK ? options_complete(settings->subcommand->shared, err) : status;
}
