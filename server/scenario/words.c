#include "scenario/words.h"

#include <search.h>
#include <stdio.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

enum { EXCERPT_BYTES = 72 };

bool word_to_number(const char *word, size_t size, double *out) {
    if (size == 0 || strspn(word, "0123456789+-.eE") < size) return false;
    char *end;
    double number = strtod(word, &end);
    if (end != word + size) return false;
    *out = number;
    return true;
}

Phrase phrase_span(const char *text, size_t whole_size) {
    Phrase phrase;
    size_t size = text_utf8_prefix(text, MIN(whole_size, EXCERPT_BYTES));
    snprintf(phrase.text, sizeof phrase.text, "%.*s%s", (int)size, text,
             size < whole_size ? "..." : "");
    for (size_t i = 0; i < size; i++)
        if ((unsigned char)text[i] < ' ' || text[i] == '\x7f') phrase.text[i] = ' ';
    return phrase;
}

Phrase phrase_excerpt(const char *text) {
    return phrase_span(text, strnlen(text, EXCERPT_BYTES + 1));
}

Phrase phrase_point(double x_m, double y_m) { return phrase_format("(%.10g, %.10g)", x_m, y_m); }

Choices choices_for(const char *typed) { return (Choices){.nearest.typed = typed}; }

void choices_offer(Choices *choices, const char *word) {
    suggestion_offer(&choices->nearest, word);
    size_t used = strlen(choices->list), room = sizeof choices->list - used;
    choices->cut |= strlen(word) + sizeof ", " > room;
    if (!choices->cut) snprintf(choices->list + used, room, "%s%s", used > 0 ? ", " : "", word);
}

Phrase choices_advice(const Choices *choices) {
    if (choices->nearest.best) return phrase_format("did you mean %s?", choices->nearest.best);
    if (!choices->list[0]) return (Phrase){"there are none"};
    return phrase_format("choose from %s%s", choices->list, choices->cut ? ", ..." : "");
}

typedef struct {
    const char *word;
    const void *value;
} Definition;

static int compare_words(const void *a, const void *b) {
    return strcmp(((const Definition *)a)->word, ((const Definition *)b)->word);
}

const void *dictionary_find(const Dictionary *dictionary, const char *word) {
    Definition **found = tfind(&(Definition){.word = word}, &dictionary->root, compare_words);
    return found ? (*found)->value : NULL;
}

bool dictionary_set(Dictionary *dictionary, const char *word, const void *value) {
    Definition *fresh = NEW(Definition, 1);
    if (!fresh) return false;
    fresh->word = word;
    Definition **held = tsearch(fresh, &dictionary->root, compare_words);
    if (held) (*held)->value = value;
    if (!held || *held != fresh) free(fresh);
    return held != NULL;
}

void dictionary_free(Dictionary *dictionary) {
    tdestroy(dictionary->root, free);
    dictionary->root = NULL;
}
