// What can be told of a scenario without loading it.
#include <string.h>

#include "scenario/scenario.h"
#include "scenario/yaml/parse.h"

static const Node *read_key(Tree *tree, const char *text, const char *key) {
    const Node *root = NULL;
    Status status = parse_yaml(tree, text, (InputPos){0}, &root, NULL);
    return status == STATUS_OK && root ? node_get(root, key) : NULL;
}

Phrase scenario_description_in(const char *text) {
    Tree tree = {0};
    Phrase line = {""};
    const Node *node = read_key(&tree, text, "description");
    const char *words = node ? node->text : "";
    size_t size = text_utf8_prefix(words, strnlen(words, sizeof line.text - 1));
    while (size > 0 && (unsigned char)words[size - 1] <= ' ') size--;
    for (size_t i = 0; i < size; i++) line.text[i] = (unsigned char)words[i] < ' ' ? ' ' : words[i];
    tree_free(&tree);
    return line;
}

static bool piece_names(const Node *piece, const char *asset) {
    const Node *name = node_get(piece, "asset");
    return name && strcmp(name->text, asset) == 0;
}

bool scenario_names_asset(const char *text, const char *asset) {
    Tree tree = {0};
    const Node *scenery = read_key(&tree, text, "scenery");
    bool named = scenery && piece_names(scenery, asset);
    for (uint32_t i = 0; scenery && i < scenery->count; i++)
        named |= piece_names(scenery->entries[i].value, asset);
    tree_free(&tree);
    return named;
}
