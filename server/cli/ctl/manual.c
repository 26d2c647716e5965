#include "cli/ctl/manual.h"

#include <stdio.h>

#include "base/embedded.h"
#include "base/text.h"
#include "cli/ctl/scalar.h"
#include "cli/ctl/script.h"

extern const EmbeddedFiles protocol_files;

enum { LIST_COLUMNS = 4, LIST_WIDTH = 22 };

void manual_offer_requests(Completer completer) {
    const ProtobufCMessageDescriptor *type = &throng__v1__request__descriptor;
    for (unsigned i = 0; i < type->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &type->fields[type->fields_sorted_by_name[i]];
        if (field->type == PROTOBUF_C_TYPE_MESSAGE)
            completer.add(completer.context, field->name, NULL);
    }
}

static void add_name(void *names, const char *name, const char *meaning) {
    (void)meaning;
    json_array_append_new(names, json_string(name));
}

Status manual_list_requests(Error *err) {
    json_t *names = json_array();
    manual_offer_requests((Completer){add_name, names});
    if (cli_options()->json) return cli_print_json(names, err);
    puts("Usage: throng ctl REQUEST [FIELD=VALUE...] [then REQUEST ...] [OPTION...]\n\nRequests:");
    size_t count = json_array_size(names), rows = (count + LIST_COLUMNS - 1) / LIST_COLUMNS;
    for (size_t row = 0; row < rows; row++)
        for (size_t i = row; i < count; i += rows)
            printf("  %-*s%s", i + rows < count ? LIST_WIDTH : 0,
                   json_string_value(json_array_get(names, i)), i + rows < count ? "" : "\n");
    puts(
        "\n`input` and `poses` move an avatar. `throng ctl help REQUEST` lists a request's "
        "fields,\n"
        "and `throng help ctl` the options.");
    json_decref(names);
    return STATUS_OK;
}

// With the comment above it. It relies on the layout that `buf format` gives.
static void quote(const char *keyword, const char *name) {
    Phrase head = phrase_format("\n%s %s {", keyword, name);
    for (size_t i = 0; i < protocol_files.count; i++) {
        const char *text = protocol_files.items[i].data, *start = strstr(text, head.text);
        if (!start) continue;
        const char *inside = start + strlen(head.text);
        const char *end = *inside == '}' ? inside - 1 : strstr(inside, "\n}");
        while (start > text && strncmp(start - 1, "\n\n", 2) != 0) start--;
        if (end) printf("%.*s}\n", (int)(end - start), start + 1);
    }
}

// Each type that it reaches once, as the keys of `seen`. It stops at one that is called `wanted`,
// and without such a name it quotes them.
static const ProtobufCMessageDescriptor *walk(const ProtobufCMessageDescriptor *type,
                                              const char *wanted, json_t *seen) {
    if (wanted && scalar_names_match(type->short_name, wanted)) return type;
    if (!wanted) quote("message", type->short_name);
    for (unsigned i = 0; i < type->n_fields; i++) {
        const void *inner = type->fields[i].descriptor;
        if (!inner) continue;
        bool is_enum = type->fields[i].type == PROTOBUF_C_TYPE_ENUM;
        const char *name = is_enum ? ((const ProtobufCEnumDescriptor *)inner)->short_name
                                   : ((const ProtobufCMessageDescriptor *)inner)->short_name;
        if (json_object_get(seen, name)) continue;
        json_object_set_new(seen, name, json_true());
        if (!wanted) putchar('\n');
        if (!wanted && is_enum) quote("enum", name);
        const ProtobufCMessageDescriptor *found = is_enum ? NULL : walk(inner, wanted, seen);
        if (found) return found;
    }
    return NULL;
}

Status manual_describe(const char *name, Error *err) {
    json_t *seen = json_object();
    if (!seen) return error_no_memory(err);
    const ProtobufCFieldDescriptor *field = NULL;
    const ProtobufCMessageDescriptor *type = NULL;
    if (script_find_name(name, &field, err) == STATUS_OK) type = field->descriptor;
    if (!type) type = walk(&throng__v1__client_message__descriptor, name, seen);
    if (!type) type = walk(&throng__v1__server_message__descriptor, name, seen);
    json_object_clear(seen);
    if (type) walk(type, NULL, seen);
    json_decref(seen);
    return type ? STATUS_OK : STATUS_INVALID;
}
