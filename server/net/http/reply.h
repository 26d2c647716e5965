// What http.c and door.c share.
#pragma once

#include <string.h>

#include "net/server_state.h"

#define PLAIN_TEXT "text/plain; charset=utf-8"
#define NO_LENGTH SIZE_MAX

enum { HOST_BYTES = 280, HEADER_VALUE_BYTES = 1024 };

typedef struct {
    const char *status;  // the code and its phrase
    const char *type;
    const char *headers;  // further ones, each with its line end; may be NULL
    const char *body;
    size_t size;  // or NO_LENGTH
} Reply;

static inline Reply text_reply(const char *status, const char *headers, const char *text) {
    return (Reply){status, PLAIN_TEXT, headers, text, strlen(text)};
}

static inline bool has_header(const Connection *connection, enum lws_token_indexes name) {
    return lws_hdr_total_length(connection->wsi, name) > 0;
}

static inline bool is_head(const Connection *connection) {
    return has_header(connection, WSI_TOKEN_HEAD_URI);
}

// A value that is absent or does not fit reads as empty.
static inline void read_header(const Connection *connection, enum lws_token_indexes name,
                               char *value, int size) {
    if (lws_hdr_copy(connection->wsi, value, size, name) <= 0) value[0] = '\0';
}
