#include "scenario/yaml/parse.h"

#include <string.h>
#include <yaml.h>

#include "data/input.h"
#include "scenario/bounds.h"

typedef struct {
    yaml_parser_t yaml;
    yaml_event_t event;  // the one being looked at
    const char *text;
    InputPos start;
    Tree *tree;
    Dictionary anchors;
} Parser;

static InputPos position(const Parser *parser, yaml_mark_t mark) {
    if (!parser->start.line) return parser->start;
    return (InputPos){parser->start.file, (int)mark.line + 1, (int)mark.column + 1};
}

static const char *line_start(const char *text, size_t line_from_zero) {
    for (; *text && line_from_zero > 0; text++)
        line_from_zero -= *text == '\n' || (*text == '\r' && text[1] != '\n');
    return text;
}

// libyaml's own words for the commonest slips are hard to act on.
static Status refuse_syntax(const Parser *parser, Error *err) {
    const yaml_parser_t *yaml = &parser->yaml;
    if (yaml->error == YAML_MEMORY_ERROR) return error_no_memory(err);
    InputPos at = position(parser, yaml->problem_mark);
    size_t line = yaml->problem_mark.line;
    if (yaml->error == YAML_READER_ERROR) {
        line = (size_t)input_line_at(parser->text, yaml->problem_offset) - 1;
        at = position(parser, (yaml_mark_t){.line = line});
        at.column = 0;
    }
    const char *text = line_start(parser->text, line);
    if (memchr(text, '\t', strspn(text, " \t-")))
        return error_at(err, at, STATUS_INVALID,
                        "this line is indented with a tab; YAML needs spaces");
    if (strcmp(yaml->problem, "could not find expected ':'") == 0)
        return error_at(err, position(parser, yaml->context_mark), STATUS_INVALID,
                        "this is not valid YAML: a key needs a colon and a space after it, and a "
                        "value that goes on from the line above needs to be indented");
    if (yaml->context && strstr(yaml->context, "parsing a block") &&
        yaml->problem_mark.column == strspn(text, " "))
        return error_at(err, at, STATUS_INVALID,
                        "this is not valid YAML: the line's indentation or its dash does not fit "
                        "the lines above it");
    if (yaml->context && yaml->context_mark.line != line && parser->start.line)
        return error_at(err, at, STATUS_INVALID,
                        "this is not valid YAML: %s %s that starts on line %zu", yaml->problem,
                        yaml->context, yaml->context_mark.line + 1);
    text += strspn(text, " ");
    return error_at(err, at, STATUS_INVALID, "this is not valid YAML: %s, in \"%s\"", yaml->problem,
                    phrase_span(text, strcspn(text, "\r\n")).text);
}

static Status advance(Parser *parser, Error *err) {
    yaml_event_delete(&parser->event);
    return yaml_parser_parse(&parser->yaml, &parser->event) ? STATUS_OK
                                                            : refuse_syntax(parser, err);
}

static bool is_merge(const Entry *entry) { return strcmp(entry->key->text, "<<") == 0; }

// Appends those entries of `map` whose keys are not yet `seen`.
static Status merge_map(const Node *map, Dictionary *seen, Entries *entries, Error *err) {
    if (map->kind != NODE_MAP)
        return node_refuse(map, err, "<< is %s; need a map, or a list of maps",
                           node_describe(map).text);
    for (const Entry *entry = map->entries; entry < map->entries + map->count; entry++) {
        if (dictionary_find(seen, entry->key->text)) continue;
        if (!dictionary_set(seen, entry->key->text, entry->key) || !ARRAY_PUSH(entries, *entry))
            return error_no_memory(err);
    }
    return STATUS_OK;
}

static Status note_key(const Node *key, Dictionary *seen, Error *err) {
    if (key->kind != NODE_SCALAR)
        return node_refuse(key, err, "a key is %s; need a word", node_describe(key).text);
    const Node *first = dictionary_find(seen, key->text);
    if (first && first->at.line > 0)
        return node_refuse(key, err, "duplicate key %s; it is already on line %d",
                           node_describe(key).text, first->at.line);
    if (first) return node_refuse(key, err, "duplicate key %s", node_describe(key).text);
    return dictionary_set(seen, key->text, key) ? STATUS_OK : error_no_memory(err);
}

// Refuses a repeated key, and replaces `<<` by the keys that it brings and the map lacks.
static Status settle_keys(Entries *entries, Error *err) {
    Dictionary seen = {0};
    const Node *merged = NULL;
    Status status = STATUS_OK;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < entries->count && status == STATUS_OK; i++) {
        status = note_key(entries->items[i].key, &seen, err);
        if (is_merge(&entries->items[i]))
            merged = entries->items[i].value;
        else
            entries->items[kept++] = entries->items[i];
    }
    entries->count = kept;
    bool several = merged && merged->kind == NODE_LIST;
    uint32_t count = several ? merged->count : merged != NULL;
    for (uint32_t i = 0; i < count && status == STATUS_OK; i++)
        status = merge_map(several ? merged->entries[i].value : merged, &seen, entries, err);
    dictionary_free(&seen);
    return status;
}

static Status parse_node(Parser *parser, int depth, const Node **out, Error *err);

static Status parse_collection(Parser *parser, InputPos at, int depth, const Node **out,
                               Error *err) {
    if (depth >= SCENARIO_MAX_DEPTH)
        return error_at(err, at, STATUS_INVALID, "lists and maps are nested more than %d deep",
                        SCENARIO_MAX_DEPTH);
    NodeKind kind = parser->event.type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
    yaml_event_type_t end = kind == NODE_MAP ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT;
    Entries entries = {0};
    Status status = advance(parser, err);
    while (status == STATUS_OK && parser->event.type != end) {
        Entry entry = {0};
        if (kind == NODE_MAP) status = parse_node(parser, depth + 1, &entry.key, err);
        if (status == STATUS_OK) status = parse_node(parser, depth + 1, &entry.value, err);
        if (status == STATUS_OK && !ARRAY_PUSH(&entries, entry)) status = error_no_memory(err);
    }
    if (status == STATUS_OK && kind == NODE_MAP) status = settle_keys(&entries, err);
    if (status == STATUS_OK)
        status =
            tree_add_collection(parser->tree, at, kind, entries.items, entries.count, out, err);
    free(entries.items);
    return status;
}

static Status parse_scalar(Parser *parser, InputPos at, const Node **out, Error *err) {
    const char *text = (const char *)parser->event.data.scalar.value;
    size_t size = parser->event.data.scalar.length;
    if (strlen(text) != size)
        return error_at(err, at, STATUS_INVALID, "a text holds the character \\0");
    bool plain = parser->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    return tree_add_scalar(parser->tree, at, text, size, plain, out, err);
}

// An anchor is known only once its value has ended, so no value can hold itself.
static Status parse_alias(Parser *parser, InputPos at, const Node **out, Error *err) {
    const char *name = (const char *)parser->event.data.alias.anchor;
    *out = dictionary_find(&parser->anchors, name);
    if (*out) return tree_charge(parser->tree, (*out)->weight, at, err);
    return error_at(err, at, STATUS_INVALID, "the alias *%s has no finished anchor before it",
                    phrase_excerpt(name).text);
}

// Gives the anchor of the value that starts here, if it has one. YAML's own tags change nothing,
// since each key knows its type; any other would promise something that does not happen.
static Status parse_properties(Parser *parser, InputPos at, const Node **anchor, Error *err) {
    static const char standard[] = "tag:yaml.org,2002:";
    const yaml_event_t *event = &parser->event;
    if (event->type == YAML_ALIAS_EVENT) return STATUS_OK;
    // The three kinds of value all begin with these two fields.
    const char *name = (const char *)event->data.scalar.anchor;
    const char *tag = (const char *)event->data.scalar.tag;
    if (tag && strncmp(tag, standard, sizeof standard - 1) != 0)
        return error_at(err, at, STATUS_INVALID, "the tag %s means nothing in a scenario",
                        phrase_excerpt(tag).text);
    if (!name) return STATUS_OK;
    return tree_add_scalar(parser->tree, at, name, strlen(name), false, anchor, err);
}

// Reads the value that starts at the present event, and moves past it.
static Status parse_node(Parser *parser, int depth, const Node **out, Error *err) {
    InputPos at = position(parser, parser->event.start_mark);
    const Node *anchor = NULL;
    Status status = parse_properties(parser, at, &anchor, err);
    if (status != STATUS_OK) return status;
    switch (parser->event.type) {
        case YAML_ALIAS_EVENT: status = parse_alias(parser, at, out, err); break;
        case YAML_SCALAR_EVENT: status = parse_scalar(parser, at, out, err); break;
        default: status = parse_collection(parser, at, depth, out, err); break;
    }
    if (status != STATUS_OK) return status;
    if (anchor && !dictionary_set(&parser->anchors, anchor->text, *out))
        return error_no_memory(err);
    return advance(parser, err);
}

// A stray `---` makes an empty document, which does not count.
static Status parse_stream(Parser *parser, const Node **out, Error *err) {
    const Node *root = NULL;
    Status status = STATUS_OK;
    while (status == STATUS_OK && parser->event.type != YAML_STREAM_END_EVENT) {
        bool starts_document = parser->event.type == YAML_DOCUMENT_START_EVENT;
        status = advance(parser, err);
        if (status != STATUS_OK || !starts_document) continue;
        const Node *node = NULL;
        bool quoted = parser->event.type == YAML_SCALAR_EVENT &&
                      parser->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
        status = parse_node(parser, 0, &node, err);
        if (status != STATUS_OK || (node_is_blank(node) && !quoted)) continue;
        if (root) return node_refuse(node, err, "a second document starts here; need only one");
        root = node;
    }
    if (status == STATUS_OK) *out = root;
    return status;
}

// libyaml refuses a tab even on a line that is blank or only a comment, where nobody can see it.
// It also compares each %TAG line with all before it, so those, which no scenario needs, are
// refused before it sees them.
static Status prepare_lines(const Parser *parser, char *text, Error *err) {
    for (char *line = text; *line; line += strspn(line, "\r\n")) {
        if (strncmp(line, "%TAG", 4) == 0)
            return error_at(
                err, position(parser, (yaml_mark_t){.line = input_line_at(text, line - text) - 1}),
                STATUS_INVALID, "a %%TAG directive means nothing in a scenario");
        size_t indent = strspn(line, " \t");
        if (strchr("#\r\n", line[indent])) memset(line, ' ', indent);
        line += strcspn(line, "\r\n");
    }
    return STATUS_OK;
}

Status parse_yaml(Tree *tree, const char *text, InputPos start, const Node **out, Error *err) {
    char *copy = strdup(text);
    Parser parser = {.text = copy, .start = start, .tree = tree};
    Status status = copy && yaml_parser_initialize(&parser.yaml) ? prepare_lines(&parser, copy, err)
                                                                 : error_no_memory(err);
    if (status == STATUS_OK) {
        yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)copy, strlen(copy));
        status = parse_stream(&parser, out, err);
    }
    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    dictionary_free(&parser.anchors);
    free(copy);
    return status;
}
