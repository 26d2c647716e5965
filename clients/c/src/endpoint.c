#include "endpoint.h"

#include <ctype.h>
#include <openssl/err.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *prefix;
    bool is_secure;
} schemes[] = {{"ws://", false}, {"wss://", true}, {"http://", false}, {"https://", true}};

// False if it does not fit, or has something that could break a line of HTTP.
static bool copy_part(const char *text, size_t size, char *out, size_t room) {
    if (size >= room) return false;
    for (size_t i = 0; i < size; i++)
        if ((unsigned char)text[i] <= ' ') return false;
    memcpy(out, text, size);
    out[size] = '\0';
    return true;
}

static void decode_percents(char *text) {
    for (const char *at = text; (*text = *at); text++, at++) {
        if (*at != '%' || !isxdigit((unsigned char)at[1]) || !isxdigit((unsigned char)at[2]))
            continue;
        *text = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
        at += 2;
    }
}

// Gives the port, or NULL if the authority is malformed.
static const char *split_authority(Endpoint *endpoint, bool is_secure) {
    bool is_bracketed = endpoint->authority[0] == '[';
    const char *host = endpoint->authority + is_bracketed;
    size_t size = strcspn(host, is_bracketed ? "]" : ":");
    if (size == 0 || (is_bracketed && host[size] != ']') ||
        !copy_part(host, size, endpoint->host, sizeof endpoint->host))
        return NULL;
    const char *rest = host + size + is_bracketed;
    if (*rest == '\0') return is_secure ? "443" : "80";
    char *end = NULL;
    long port = strtol(rest + 1, &end, 10);
    return *rest == ':' && *end == '\0' && port > 0 && port <= UINT16_MAX ? rest + 1 : NULL;
}

const char *throng_endpoint_read(const char *url, Endpoint *out, bool *is_secure) {
    const char *at = NULL;
    for (size_t i = 0; !at && i < sizeof schemes / sizeof *schemes; i++) {
        size_t size = strlen(schemes[i].prefix);
        *is_secure = schemes[i].is_secure;
        if (strncasecmp(url, schemes[i].prefix, size) == 0) at = url + size;
    }
    if (!at) return NULL;
    const char *path = at + strcspn(at, "/#"), *fragment = path + strcspn(path, "#");
    if (!copy_part(at, (size_t)(path - at), out->authority, sizeof out->authority) ||
        !copy_part(path, (size_t)(fragment - path), out->path, sizeof out->path))
        return NULL;
    if (out->path[0] == '\0') out->path[0] = '/';
    const char *token = strstr(fragment, "token=");
    if (token) token += strlen("token=");
    if (token && !copy_part(token, strcspn(token, "&\r\n"), out->token, sizeof out->token))
        return NULL;
    decode_percents(out->token);
    return split_authority(out, *is_secure);
}

static ThrongStatus prepare_tls(const char *certificate, Endpoint *out, ThrongError *err) {
    out->tls = SSL_CTX_new(TLS_client_method());
    if (!out->tls) return throng_no_memory(err);
    SSL_CTX_set_verify(out->tls, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_min_proto_version(out->tls, TLS1_2_VERSION);
    if (!certificate) SSL_CTX_set_default_verify_paths(out->tls);
    if (!certificate || SSL_CTX_load_verify_locations(out->tls, certificate, NULL) == 1)
        return THRONG_OK;
    ERR_clear_error();
    return throng_fail(err, THRONG_INVALID, "%s: cannot read a PEM certificate from it",
                       certificate);
}

ThrongStatus throng_endpoint_find(const char *url, const char *certificate, Endpoint *out,
                                  ThrongError *err) {
    bool is_secure = false;
    const char *port = throng_endpoint_read(url, out, &is_secure);
    if (!port)  // what follows a # may be a secret
        return throng_fail(err, THRONG_INVALID,
                           "the address is '%.*s'; need one such as ws://127.0.0.1:8420",
                           (int)strcspn(url, "#"), url);
    ThrongStatus status = is_secure ? prepare_tls(certificate, out, err) : THRONG_OK;
    if (status != THRONG_OK) return status;
    struct addrinfo wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int fault = getaddrinfo(out->host, port, &wanted, &out->addresses);
    if (fault == 0) return THRONG_OK;
    return throng_fail(err, THRONG_LOST, "cannot find %s: %s", out->host, gai_strerror(fault));
}

void throng_endpoint_clear(Endpoint *endpoint) {
    if (endpoint->addresses) freeaddrinfo(endpoint->addresses);
    SSL_CTX_free(endpoint->tls);
    *endpoint = (Endpoint){0};
}
