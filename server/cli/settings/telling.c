// Tells people where their settings come from: all of them, or the one that an error is about.
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "cli/settings/parts.h"

enum { SOURCE_COLUMN = 40 };

static Phrase source_of(const Settings *settings, const Setting *setting, int line) {
    if (setting->source == SOURCE_VARIABLE) return setting_variable(&setting->option);
    if (setting->source == SOURCE_FLAG) return phrase_format("the command line");
    return line > 0 ? phrase_format("%s:%d", settings->file, line)
                    : phrase_format("%s", settings->file);
}

static bool is_in_word(char c) {
    return isalnum((unsigned char)c) || c == '-' || c == '_' || c == '/';
}

static bool mentions(const char *message, const char *word) {
    size_t size = strlen(word);
    for (const char *at = strstr(message, word); size > 0 && at; at = strstr(at + 1, word))
        if ((at == message || !is_in_word(at[-1])) && !is_in_word(at[size])) return true;
    return false;
}

// The longest of its values that the message has, or NULL.
static const SettingValue *mentioned_value(const Setting *setting, const char *message) {
    const SettingValue *best = NULL;
    for (uint32_t i = 0; i < setting->values.count; i++) {
        const SettingValue *value = &setting->values.items[i];
        if (mentions(message, value->text) && (!best || strlen(value->text) > strlen(best->text)))
            best = value;
    }
    return best;
}

// "--port is 'x'" becomes "THRONG_PORT is 'x'" or "lab.yaml:3: port is 'x'".
static bool rename_subject(const Settings *settings, const Setting *setting, Error *err) {
    const char *name = setting->option.longName, *message = err->message;
    size_t end = strlen("--") + strlen(name);
    if (strncmp(message, phrase_format("--%s", name).text, end) != 0 || is_in_word(message[end]))
        return false;
    const SettingValue *value = mentioned_value(setting, message);
    InputPos at = {settings->file, (value ? value : setting->values.items)->line, 0};
    if (setting->source == SOURCE_FILE)
        error_format(err, at, "%s%s", name, message + end);
    else if (setting->source == SOURCE_VARIABLE)
        error_format(err, (InputPos){0}, "%s%s", setting_variable(&setting->option).text,
                     message + end);
    return true;
}

// A short number could be anything, and a secret must not be confirmed.
static const SettingValue *suspect_value(const Setting *setting, const char *message) {
    const SettingValue *value = mentioned_value(setting, message);
    if (value && strlen(value->text) > 2 && !option_is_switch(&setting->option) &&
        !setting_value_is_secret(setting, value->text))
        return value;
    bool is_named = mentions(message, phrase_format("--%s", setting->option.longName).text);
    return is_named ? setting->values.items : NULL;
}

void settings_explain(const Settings *settings, Error *err) {
    const Setting *end = settings->items + settings->count;
    for (const Setting *it = settings->items; it < end; it++)
        if (it->option.longName && it->values.count > 0 && rename_subject(settings, it, err))
            return;
    Error original = *err;
    for (const Setting *it = settings->items; it < end; it++) {
        if (it->source < SOURCE_VARIABLE || it->values.count == 0) continue;
        const SettingValue *value = suspect_value(it, original.message);
        if (value)
            error_format(err, (InputPos){0}, "%s (%s is set by %s)", err->message,
                         it->option.longName, source_of(settings, it, value->line).text);
    }
}

// Gives the columns that it took. JSON's strings are YAML's too.
static int print_value(const Setting *setting, const char *text) {
    if (setting_value_is_secret(setting, text)) {
        const char *host = strrchr(text, '@');
        return printf("(hidden)%s",
                      host && strcmp(setting->option.longName, "token") != 0 ? host : "");
    }
    bool is_plain = (isalnum((unsigned char)*text) || *text == '/') &&
                    strcasecmp(text, "null") != 0 && strchr(text, '\0')[-1] != ':';
    for (const char *at = text; *at; at++) is_plain &= is_in_word(*at) || strchr(".:=", *at);
    json_t *string = is_plain ? NULL : json_string(text);
    char *quoted = json_dumps(string, JSON_ENCODE_ANY);
    int columns = printf("%s", quoted ? quoted : text);
    free(quoted);
    json_decref(string);
    return columns;
}

static void print_remark(int column, const char *remark) {
    printf("%*s  # %s\n", column < SOURCE_COLUMN ? SOURCE_COLUMN - column : 0, "", remark);
}

static void print_unset(const struct poptOption *option) {
    const char *note = option->descrip ? strstr(option->descrip, "(default: ") : NULL;
    Phrase remark = note ? phrase_format("%.*s", (int)strcspn(note + 1, ")"), note + 1)
                         : phrase_format(option_is_switch(option) ? "default: false" : "not set");
    print_remark(printf("# %s:", option->longName), remark.text);
}

// What cannot be read back is a comment.
static void print_set(const Settings *settings, const Setting *setting) {
    const struct poptOption *option = &setting->option;
    bool is_comment = strcmp(option->longName, "config") == 0, is_list = option_is_list(option);
    for (uint32_t i = 0; i < setting->values.count; i++)
        is_comment |= setting_value_is_secret(setting, setting->values.items[i].text);
    int column = printf("%s%s: %s", is_comment ? "# " : "", option->longName, is_list ? "[" : "");
    for (uint32_t i = 0; i < setting->values.count; i++) {
        if (i > 0) column += printf(", ");
        column += print_value(setting, setting->values.items[i].text);
    }
    if (is_list) column += printf("]");
    int line = setting->values.count > 0 ? setting->values.items[0].line : 0;
    print_remark(column, source_of(settings, setting, line).text);
}

void settings_show(const Settings *settings) {
    for (const Setting *it = settings->items; it < settings->items + settings->count; it++) {
        if (!setting_is_lasting(&it->option)) continue;
        if (it->source == SOURCE_NONE)
            print_unset(&it->option);
        else
            print_set(settings, it);
    }
}
