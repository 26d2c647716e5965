// The settings that outlast a command line: those of the environment, and those of a file.
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "cli/settings/parts.h"
#include "data/input.h"
#include "scenario/yaml/parse.h"

enum { MOST_FILE_MB = 1 };

// Where a value was written, and what it is called there.
typedef struct {
    const char *name;
    const char *file;  // or NULL for a variable
} Writing;

static const char *read_switch(const char *text) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0) return words[i % 2];
    return NULL;
}

// An argument may also name what is bundled or saved, and --db may be none.
static bool is_path(const Setting *setting, const char *text, const char *joined) {
    const char *kind = setting->option.argDescrip;
    if (kind)
        return option_takes_path(&setting->option) &&
               !(strstr(kind, "|none") && strcmp(text, "none") == 0);
    struct stat file;
    return strchr(text, '/') || strstr(text, ".yaml") || strstr(text, ".yml") ||
           (stat(joined, &file) == 0 && !S_ISDIR(file.st_mode));
}

// A path in a file is taken from the file's folder, as those in a scenario are.
static Status add_from_file(Setting *setting, const char *file, const char *text, int line,
                            Error *err) {
    const char *slash = strrchr(file, '/');
    bool may_be_path = setting->option.argDescrip || option_is_list(&setting->option);
    if (!slash || text[0] == '/' || !may_be_path) return setting_add(setting, text, line, err);
    char *joined = NULL;
    if (asprintf(&joined, "%.*s/%s", (int)(slash - file), file, text) < 0)
        return error_no_memory(err);
    Status status = setting_add(setting, is_path(setting, text, joined) ? joined : text, line, err);
    free(joined);
    return status;
}

static Status add_text(Setting *setting, Writing from, const char *text, int line, Error *err) {
    if (option_is_switch(&setting->option)) {
        const char *truth = read_switch(text);
        if (!truth)
            return error_at(err, ((InputPos){from.file, line, 0}), STATUS_INVALID,
                            "%s is '%s'; need true or false", from.name, phrase_excerpt(text).text);
        text = truth;
    }
    return from.file ? add_from_file(setting, from.file, text, line, err)
                     : setting_add(setting, text, 0, err);
}

static Status add_scalar(Setting *setting, Writing from, const Node *node, Error *err) {
    InputPos at = {from.file, node->at.line, 0};
    if (node->kind == NODE_SCALAR && !node_is_blank(node) && !node->is_null)
        return add_text(setting, from, node->text, at.line, err);
    const char *kind = setting->option.argDescrip ? setting->option.argDescrip : "NAME";
    const char *found = node->kind == NODE_LIST  ? "a list"
                        : node->kind == NODE_MAP ? "a map"
                                                 : "empty";
    if (option_is_list(&setting->option))
        return error_at(err, at, STATUS_INVALID, "%s has a value that is %s; need [%s, %s, ...]",
                        from.name, found, kind, kind);
    return error_at(err, at, STATUS_INVALID, "%s is %s; need %s", from.name, found,
                    option_is_switch(&setting->option) ? "true or false" : "one value");
}

static Status add_node(Setting *setting, Writing from, const Node *node, Error *err) {
    if (node->kind != NODE_LIST || !option_is_list(&setting->option))
        return add_scalar(setting, from, node, err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < node->count; i++)
        status = add_scalar(setting, from, node->entries[i].value, err);
    return status;
}

static Status read_variable(Setting *setting, Error *err) {
    Phrase name = setting_variable(&setting->option);
    const char *text = getenv(name.text);
    if (!text || !*text) return STATUS_OK;
    setting->source = SOURCE_VARIABLE;
    Writing from = {name.text, NULL};
    if (!option_is_list(&setting->option) || text[0] != '[')
        return add_text(setting, from, text, 0, err);
    Tree tree = {0};
    const Node *list = NULL;
    Status status = text_is_utf8(text, strlen(text))
                        ? parse_yaml(&tree, text, (InputPos){.file = name.text}, &list, err)
                        : error_set(err, STATUS_INVALID, "%s is not UTF-8", name.text);
    if (status == STATUS_OK && list) status = add_node(setting, from, list, err);
    tree_free(&tree);
    return status;
}

Status settings_read_variables(Settings *settings, Error *err) {
    Status first = STATUS_OK;
    for (Setting *it = settings->items; it < settings->items + settings->count; it++) {
        if (it->source != SOURCE_NONE || !setting_is_lasting(&it->option)) continue;
        Status status = read_variable(it, first == STATUS_OK ? err : NULL);
        if (first == STATUS_OK) first = status;
    }
    return first;
}

static bool is_for_file(const Setting *setting) {
    return setting_is_lasting(&setting->option) && strcmp(setting->option.longName, "config") != 0;
}

static Status refuse_key(const Settings *settings, const Node *key, Error *err) {
    Suggestion suggestion = {.typed = key->text + strspn(key->text, "-")};
    for (const Setting *it = settings->items; it < settings->items + settings->count; it++)
        if (is_for_file(it)) suggestion_offer(&suggestion, it->option.longName);
    const char *command = settings->subcommand->name;
    Phrase advice = suggestion.best
                        ? phrase_format("did you mean %s?", suggestion.best)
                        : phrase_format("`throng %s --show-settings` lists them", command);
    return node_refuse(key, err, "%s has no setting \"%s\"; %s", command,
                       phrase_span(key->text, strcspn(key->text, ":=")).text, advice.text);
}

static Status read_entry(Settings *settings, const Entry *entry, Error *err) {
    Setting *setting = settings_find(settings, entry->key->text);
    if (!setting || !is_for_file(setting)) return refuse_key(settings, entry->key, err);
    if (setting->source != SOURCE_NONE || entry->value->is_null) return STATUS_OK;
    setting->source = SOURCE_FILE;
    return add_node(setting, (Writing){entry->key->text, settings->file}, entry->value, err);
}

static Status read_map(Settings *settings, const Node *map, Error *err) {
    if (map->kind != NODE_MAP)
        return node_refuse(map, err, "need settings, one on each line, as in \"threads: 4\"");
    Status first = STATUS_OK;
    for (uint32_t i = 0; i < map->count; i++) {
        Status status = read_entry(settings, &map->entries[i], first == STATUS_OK ? err : NULL);
        if (first == STATUS_OK) first = status;
    }
    return first;
}

// The parser quotes a faulty line, which here may hold a secret.
static Status parse_discreetly(Tree *tree, const char *file, const char *text, const Node **out,
                               Error *err) {
    Error fault;
    Status status = parse_yaml(tree, text, (InputPos){file, 1, 0}, out, &fault);
    if (status == STATUS_OK) return status;
    const char *cause = fault.message + fault.cause_at;
    if (strstr(cause, ", in \"") || strstr(cause, "the alias *") || strstr(cause, "the tag "))
        cause =
            "this is not valid YAML; need NAME: VALUE, and quotes round a value with signs in it";
    return error_at(err, ((InputPos){file, fault.line, 0}), status, "%s", cause);
}

Status settings_read_file(Settings *settings, Error *err) {
    if (!*settings->file) return error_set(err, STATUS_INVALID, "--config is empty; need a file");
    Input input = {0};
    Tree tree = {0};
    const Node *map = NULL;
    Status status = input_read_file(settings->file, MOST_FILE_MB, &input, err);
    if (status == STATUS_OK)
        status = parse_discreetly(&tree, settings->file, input.text, &map, err);
    if (status == STATUS_OK && map && !node_is_blank(map)) status = read_map(settings, map, err);
    tree_free(&tree);
    free(input.text);
    return status;
}
