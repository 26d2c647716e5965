// The user's own words: reading them as numbers, looking them up, and quoting them in messages.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/text.h"
#include "data/position.h"

typedef Position Point;  // one that a scenario or a plan has written

// Reads a decimal number, as in -1.5e3. Words such as "nan" and hexadecimal are no numbers.
bool word_to_number(const char *word, size_t size, double *out);

// The start of `text`, on one line, and cut between characters.
Phrase phrase_excerpt(const char *text);
Phrase phrase_span(const char *text, size_t size);
Phrase phrase_point(double x_m, double y_m);  // "(4.2, 3.1)"

// What to say to a word that is not known. Start with the typed word and offer each right one.
typedef struct {
    Suggestion nearest;
    char list[200];
    bool cut;
} Choices;

Choices choices_for(const char *typed);
void choices_offer(Choices *choices, const char *word);  // which must outlive the choices
Phrase choices_advice(const Choices *choices);  // "did you mean exit?" or "choose from a, b"

// A map from text to pointers, both borrowed. All zeros is an empty one.
typedef struct {
    void *root;
} Dictionary;

const void *dictionary_find(const Dictionary *dictionary, const char *word);  // or NULL
bool dictionary_set(Dictionary *dictionary, const char *word, const void *value);
void dictionary_free(Dictionary *dictionary);
