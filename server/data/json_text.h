// Users' text in JSON, which holds nothing but UTF-8.
#pragma once

#include <jansson.h>
#include <string.h>

#include "base/text.h"

// As much of it as is UTF-8. NULL without memory.
static inline json_t *json_text(const char *text) {
    return json_stringn(text, text_utf8_prefix(text, strlen(text)));
}
