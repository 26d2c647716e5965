// UTF-8, short texts for messages, and suggestions for misspelt words.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

// The length of the longest start of `text` that is valid UTF-8.
size_t text_utf8_prefix(const char *text, size_t size);

static inline bool text_is_utf8(const char *text, size_t size) {
    return text_utf8_prefix(text, size) == size;
}

// Text for a message. It is returned by value, so that a call can stand among printf's arguments.
typedef struct {
    char text[256];
} Phrase;

// What does not fit is cut off, between two characters.
Phrase phrase_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
Phrase phrase_format_list(const char *format, va_list args) __attribute__((format(printf, 1, 0)));

// Finds the word that a misspelt one was meant to be: start with the typed word, offer each right
// one, and read `best`, which stays NULL while nothing is close enough.
typedef struct {
    const char *typed;
    const char *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
