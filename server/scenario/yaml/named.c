#include "scenario/yaml/named.h"

#include <string.h>

#include "scenario/loader.h"

static Status read_item(const Field *item, const char *name, NamedList list, char *items,
                        uint32_t *count, Error *err) {
    Status status = list.read(item, name, items + (*count)++ * list.item_size, err);
    if (status != STATUS_OK) item->loader->unfinished = count;
    return status;
}

static Status read_items(const Field *field, NamedList list, void *items_pointer, uint32_t *count,
                         Error *err) {
    const Node *node = field->node;
    if (node->count > list.most)
        return node_refuse(node, err, "%s has %u items, and the limit is %u", field->path,
                           node->count, list.most);
    char *items = memory_zeroed(node->count, list.item_size);
    Phrase *names = NEW(Phrase, node->count);
    memcpy(items_pointer, &items, sizeof items);
    Dictionary seen = {0};
    Status status = items && names ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++) {
        if (node->entries[i].value->is_null) continue;
        Phrase path;
        Field item = field_item(field, i, &path);
        names[i] = node_item_name(node, i);
        const char *name = node->entries[i].key ? node->entries[i].key->text : names[i].text;
        const Node *first = dictionary_find(&seen, name);
        if (first)
            status = node_refuse(item.node, err,
                                 "duplicate name: the %s on line %d is also called \"%s\"",
                                 list.noun, first->at.line, name);
        else if (!dictionary_set(&seen, name, item.node))
            status = error_no_memory(err);
        else
            status = read_item(&item, name, list, items, count, err);
    }
    dictionary_free(&seen);
    free(names);
    return status;
}

Status read_named_list(const Field *field, NamedList list, void *items_pointer, uint32_t *count,
                       Error *err) {
    if (field->node->kind != NODE_LIST && !node_is_blank(field->node))
        return node_refuse(field->node, err, "%s is %s; need a list, with a dash before each %s",
                           field->path, node_describe(field->node).text, list.noun);
    return read_items(field, list, items_pointer, count, err);
}

Status read_named_map(const Field *field, NamedList list, void *items_pointer, uint32_t *count,
                      Error *err) {
    const Node *node = field->node;
    if (node->kind != NODE_MAP && !node_is_blank(node))
        return node_refuse(node, err, "%s is %s; need `name: %s` pairs, without dashes",
                           field->path, node_describe(node).text, list.noun);
    Phrase title = phrase_format("the name of a %s", list.noun);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < node->count && status == STATUS_OK; i++)
        status = check_name(&(Field){.node = node->entries[i].key, .path = title.text}, err);
    return status == STATUS_OK ? read_items(field, list, items_pointer, count, err) : status;
}

static const char *name_at(Names names, uint32_t index) {
    return *(const char *const *)(names.items + index * names.stride);
}

// The last item is left out, as it may be half read. So is any that there is no memory for.
static void index_catch_up(Names names) {
    NameIndex *index = names.index;
    if (index->items != names.items) {
        dictionary_free(&index->by_name);
        *index = (NameIndex){.items = names.items};
    }
    for (; index->count + 1 < names.count; index->count++) {
        const char *name = name_at(names, index->count);
        if (name && !dictionary_find(&index->by_name, name) &&
            !dictionary_set(&index->by_name, name, names.items + index->count * names.stride))
            return;
    }
}

uint32_t names_find(Names names, const char *name) {
    if (names.index) {
        index_catch_up(names);
        const char *item = dictionary_find(&names.index->by_name, name);
        if (item) return (uint32_t)((size_t)(item - names.items) / names.stride);
    }
    for (uint32_t i = names.index ? names.index->count : 0; i < names.count; i++)
        if (name_at(names, i) && strcmp(name_at(names, i), name) == 0) return i;
    return names.count;
}

void names_offer(Names names, Choices *choices) {
    for (size_t i = 0; i < COUNT_OF(names.also); i++)
        if (names.also[i]) choices_offer(choices, names.also[i]);
    for (uint32_t i = 0; i < names.count; i++)
        if (name_at(names, i)) choices_offer(choices, name_at(names, i));
}

Status read_reference(const Field *field, Names names, uint32_t *out, Error *err) {
    const Node *node = field->node;
    if (!node->text[0])
        return node_refuse(node, err, "%s is %s; need the name of one %s", field->path,
                           node_describe(node).text, names.noun);
    uint32_t index = names_find(names, node->text);
    if (index < names.count) {
        *out = index;
        return STATUS_OK;
    }
    Choices choices = choices_for(node->text);
    names_offer(names, &choices);
    return node_refuse(node, err, "%s: unknown %s %s; %s", field->path, names.noun,
                       node_describe(node).text, choices_advice(&choices).text);
}
