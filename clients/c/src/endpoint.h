// Where a server is, and whom to trust there.
#pragma once

#include <netdb.h>
#include <openssl/ssl.h>

#include "common.h"

typedef struct {
    char authority[272];  // host and port, as they were written
    char host[256];
    char path[1024];
    char token[1024];  // of a link that has one
    struct addrinfo *addresses;
    SSL_CTX *tls;  // NULL for a plain connection
} Endpoint;

// Fills in the texts of `out`, which starts as zeros. Gives the port, or NULL for a bad URL.
const char *throng_endpoint_read(const char *url, Endpoint *out, bool *is_secure);

// Reads the URL and resolves its host. Clear `out`, which starts as zeros, also after a failure.
ThrongStatus throng_endpoint_find(const char *url, const char *certificate, Endpoint *out,
                                  ThrongError *err);
void throng_endpoint_clear(Endpoint *endpoint);
