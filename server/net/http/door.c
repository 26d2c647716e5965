#include "net/http/door.h"

#include <stdio.h>

#include "net/access.h"

enum { HEADER_BYTES = 32 << 10 };  // cookies of other servers on localhost come here too

static bool has_long_headers(const Connection *connection) {
    int size = 0;
    for (int name = 0; name < WSI_TOKEN_COUNT; name++)
        size += lws_hdr_total_length(connection->wsi, name);
    return size > HEADER_BYTES;
}

// False for a Host that is not to be served. `host` is then empty, so it is always safe to repeat.
static bool read_host(const Connection *connection, char host[HOST_BYTES]) {
    if (!has_header(connection, WSI_TOKEN_HOST)) {  // so this is no browser
        host[0] = '\0';
        return true;
    }
    read_header(connection, WSI_TOKEN_HOST, host, HOST_BYTES);
    bool has_token = host_def(connection->server->def.host)->token != NULL;
    if (has_token ? access_host_is_sound(host) : access_host_is_loopback(host)) return true;
    host[0] = '\0';
    return false;
}

// Only a program sends no such header.
static bool page_is_allowed(const Connection *connection, enum lws_token_indexes header,
                            const char *host) {
    if (!has_header(connection, header)) return true;
    char origin[HEADER_VALUE_BYTES];
    read_header(connection, header, origin, sizeof origin);
    size_t length = strlen(origin);
    if (header == WSI_TOKEN_HTTP_REFERER && length > 0 && origin[length - 1] == '/')
        origin[length - 1] = '\0';
    const ServerDef *def = &connection->server->def;
    const char *const public_urls[] = {def->entrance ? def->entrance->def.public_url : NULL, NULL};
    return access_origin_is_allowed(origin, host, def->allowed_origins) ||
           access_origin_is_allowed(origin, host, public_urls);
}

// NULL unless the server's certificate is its own.
static const Vault *own_vault(const Connection *connection) {
    const Entrance *entrance = connection->server->def.entrance;
    return entrance && entrance->vault.authority_pem ? &entrance->vault : NULL;
}

// It is sent from a copy, since the authority may be replaced meanwhile. With this type and no
// attachment, Safari offers to install it.
static Reply certificate_reply(Connection *connection) {
    const Vault *vault = own_vault(connection);
    char *text = connection->http.owned = vault ? strdup(vault->authority_pem) : NULL;
    if (!text)
        return text_reply("404 Not Found", NULL, "This server has no certificate of its own.\n");
    return (Reply){"200 OK", "application/x-x509-ca-cert", NULL, text, strlen(text)};
}

// A browser hides from a page why its socket failed, so the page asks. It gives its origin as the
// Referer, since a GET has no Origin.
static Reply probe_reply(Connection *connection, const Doorstep *step) {
    const Vault *vault = own_vault(connection);
    char *text = NULL;
    int size =
        asprintf(&text, "{\"originAllowed\": %s, \"fingerprint\": \"%s\"}\n",
                 page_is_allowed(connection, WSI_TOKEN_HTTP_REFERER, step->host) ? "true" : "false",
                 vault ? certificate_fingerprint(vault->authority.certificate).text : "");
    if (size < 0) return text_reply("503 Service Unavailable", NULL, "Out of memory.\n");
    connection->http.owned = text;
    return (Reply){"200 OK", "application/json", NULL, text, (size_t)size};
}

// Not for good, or a browser would do the same once the daemon is started without TLS. The browser
// takes the fragment along.
static Reply send_to_https(const char *path, Doorstep *step) {
    static const char advice[] = "This port speaks TLS. Use https:// or wss://.\n";
    if (!path || !step->host[0]) return text_reply("400 Bad Request", NULL, advice);
    static const char plain[] =
        "/.-_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    bool is_plain = *path == '/' && path[strspn(path, plain)] == '\0' && strlen(path) < 256;
    snprintf(step->headers, sizeof step->headers, "Location: https://%s%s\r\n", step->host,
             is_plain ? path : "/");
    return text_reply("307 Temporary Redirect", step->headers, advice);
}

Reply door_reply(Connection *connection, const char *path, Doorstep *step) {
    if (!read_host(connection, step->host))
        return text_reply(
            "403 Forbidden", NULL,
            "This Host is not served. Use localhost, or start the server with a token.\n");
    if (has_long_headers(connection)) {
        step->body = phrase_format(
            "The headers are longer than %d KiB. Clear this host's cookies.\n", HEADER_BYTES >> 10);
        return text_reply("431 Request Header Fields Too Large", NULL, step->body.text);
    }
    if (connection->is_surplus) {
        step->body = server_say_full(connection->server);
        return text_reply("503 Service Unavailable", NULL, step->body.text);
    }
    bool is_get = path && (has_header(connection, WSI_TOKEN_GET_URI) || is_head(connection));
    // Without TLS too, since a device may not get past its warning until it has the certificate.
    if (is_get && strcmp(path, "/" VAULT_PUBLIC_FILE) == 0) return certificate_reply(connection);
    if (connection->server->tls && !lws_is_ssl(connection->wsi)) return send_to_https(path, step);
    if (is_get && strcmp(path, "/probe") == 0) return probe_reply(connection, step);
    if (!path && !page_is_allowed(connection, WSI_TOKEN_ORIGIN, step->host))
        return text_reply("403 Forbidden", NULL,
                          "A page of this Origin may not connect. See --allow-origin.\n");
    return (Reply){0};
}
