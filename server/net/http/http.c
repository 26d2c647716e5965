#include "net/http/http.h"

#include <stdio.h>
#include <string.h>

#include "host/upkeep/health.h"
#include "jobs/steady_clock.h"
#include "net/http/door.h"

enum {
    BODY_CHUNK_BYTES = 64 << 10,
    CHUNK_PATIENCE_S = 30,
};

static const struct {
    const char *ending, *type;
} media_types[] = {
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".mjs", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".txt", PLAIN_TEXT},
    {".json", "application/json"},
    {".map", "application/json"},
    {".webmanifest", "application/manifest+json"},
    {".wasm", "application/wasm"},
    {".svg", "image/svg+xml"},
    {".png", "image/png"},
    {".ico", "image/vnd.microsoft.icon"},
    {".woff2", "font/woff2"},
};

static const char *media_type(const char *name) {
    const char *ending = strrchr(name, '.');
    for (size_t i = 0; ending && i < COUNT_OF(media_types); i++)
        if (strcmp(ending, media_types[i].ending) == 0) return media_types[i].type;
    return "application/octet-stream";
}

static bool write_bytes(Connection *connection, const char *data, size_t size) {
    Bytes *out = &connection->server->outgoing;
    if (!ARRAY_RESERVE(out, LWS_PRE)) return false;
    out->count = LWS_PRE;
    return bytes_append(out, data, size) &&
           lws_write(connection->wsi, out->items + LWS_PRE, size, LWS_WRITE_HTTP) >= 0;
}

static bool write_head(Connection *connection, const char *host, Reply reply) {
    // Older browsers do not count a WebSocket as 'self'. A policy cannot name an IPv6 address.
    char sockets[2 * HOST_BYTES + 16] = "";
    if (host[0] != '\0' && host[0] != '[' && !strchr(host, '_'))
        snprintf(sockets, sizeof sockets, " ws://%s wss://%s", host, host);
    char head[2048], length[48] = "";
    if (reply.size != NO_LENGTH)
        snprintf(length, sizeof length, "Content-Length: %zu\r\n", reply.size);
    int size =
        snprintf(head, sizeof head,
                 "HTTP/1.1 %s\r\n"
                 "Content-Type: %s\r\n"
                 "%s"
                 "Content-Security-Policy: default-src 'self'; connect-src 'self'%s; "
                 "img-src 'self' data:; object-src 'none'; base-uri 'none'; "
                 "form-action 'self'; frame-ancestors 'none'\r\n"
                 "X-Content-Type-Options: nosniff\r\n"
                 "Referrer-Policy: no-referrer\r\n"
                 "Cache-Control: no-cache\r\n"
                 "Connection: close\r\n"
                 "%s\r\n",
                 reply.status, reply.type, length, sockets, reply.headers ? reply.headers : "");
    return write_bytes(connection, head, (size_t)size);
}

static bool has_right_token(const Connection *connection) {
    static const char scheme[] = "Bearer ";
    char value[HEADER_VALUE_BYTES];
    read_header(connection, WSI_TOKEN_HTTP_AUTHORIZATION, value, sizeof value);
    bool is_bearer = strncasecmp(value, scheme, strlen(scheme)) == 0;
    return host_accepts_token(connection->server->def.host,
                              is_bearer ? value + strlen(scheme) : "");
}

static Reply metrics_reply(Connection *connection) {
    if (!has_right_token(connection))
        return text_reply("401 Unauthorized", "WWW-Authenticate: Bearer\r\n",
                          "The metrics need the header \"Authorization: Bearer TOKEN\".\n");
    char *text = metrics_render(connection->server->def.host, &connection->server->stats);
    if (!text) return text_reply("503 Service Unavailable", NULL, "Out of memory.\n");
    connection->http.owned = text;
    return (Reply){"200 OK", "text/plain; version=0.0.4; charset=utf-8", NULL, text, strlen(text)};
}

static bool is_download(const char *path) {
    return strncmp(path, "/" OFFER_PATH, strlen("/" OFFER_PATH)) == 0;
}

static const char *offer_type(const Offer *offer) {
    if (offer->is_backup) return "application/vnd.sqlite3";
    return offer->table == TABLE(SCENARIO) ? "application/yaml" : offer->format->media_type;
}

static Reply downloads_full_reply(Connection *connection) {
    Phrase text = phrase_format(
        "Too many downloads: %d may be under way. Try again when one has ended.\n", MOST_TRANSFERS);
    connection->http.owned = strdup(text.text);
    return text_reply("503 Service Unavailable", "Retry-After: 5\r\n",
                      connection->http.owned ? connection->http.owned : "");
}

// The reply has no status if a transfer has begun, which sends its own once the export has started
// well. Only that uses the link up.
static Reply download_reply(Connection *connection, const char *path) {
    Server *server = connection->server;
    Transfer *transfer = transfers_free_slot(&server->transfers);
    bool can_stream = !has_header(connection, WSI_TOKEN_UPGRADE);
    Offer offer;
    if (!offers_find(host_offers(server->def.host), path + strlen("/" OFFER_PATH),
                     transfer && can_stream && !is_head(connection), &offer))
        return text_reply("404 Not Found", NULL,
                          "This link has been used, or is too old. Ask for the download again.\n");
    if (is_head(connection)) return (Reply){"200 OK", offer_type(&offer), .size = NO_LENGTH};
    if (!can_stream)
        return text_reply("400 Bad Request", NULL, "Ask for a download without an Upgrade.\n");
    char version[sizeof "HTTP/1.1"];
    read_header(connection, WSI_TOKEN_HTTP, version, sizeof version);
    if (!transfer ||
        download_start(host_def(server->def.host)->database_path, &offer, &server->transfers.bell,
                       &transfer->download, NULL) != STATUS_OK)
        return downloads_full_reply(connection);
    *transfer = (Transfer){transfer->download, connection, offer,
                           .is_chunked = strcmp(version, "HTTP/1.0") != 0};
    connection->http.transfer = transfer;
    connection->deadline_s = INFINITY;
    return (Reply){0};
}

static bool write_file_head(Connection *connection, const Transfer *transfer) {
    char headers[256];
    snprintf(headers, sizeof headers, "Content-Disposition: attachment; filename=\"%s\"\r\n%s",
             transfer->offer.file_name,
             transfer->is_chunked ? "Transfer-Encoding: chunked\r\n" : "");
    return write_head(connection, "",
                      (Reply){"200 OK", offer_type(&transfer->offer), headers, NULL, NO_LENGTH});
}

static bool write_failure(Connection *connection, const Error *err) {
    char text[sizeof err->message + 1];
    snprintf(text, sizeof text, "%s\n", err->message);
    Reply reply = text_reply("500 Internal Server Error", NULL, text);
    return write_head(connection, "", reply) && write_bytes(connection, reply.body, reply.size);
}

static bool write_piece(Connection *connection, const Transfer *transfer, const Bytes *piece) {
    const char *data = (const char *)piece->items;
    if (!transfer->is_chunked)
        return piece->count == 0 || write_bytes(connection, data, piece->count);
    Bytes framed = {0};
    char line[16];
    bool written = true;
    if (piece->count > 0)
        written = bytes_append(&framed, line,
                               (size_t)snprintf(line, sizeof line, "%x\r\n", piece->count)) &&
                  bytes_append(&framed, data, piece->count) && bytes_append(&framed, "\r\n", 2);
    if (transfer->is_over) written = written && bytes_append(&framed, "0\r\n\r\n", 5);
    written = written && write_bytes(connection, (const char *)framed.items, framed.count);
    free(framed.items);
    return written;
}

// One that fails on the way is cut off without its last chunk, so it cannot pass for the whole.
static bool carry_on_transfer(Connection *connection, Transfer *transfer) {
    if (transfer->is_over) return false;
    Bytes piece = {0};
    Error err;
    DownloadPhase phase = download_take(transfer->download, &piece, &err);
    transfer->is_over = phase != DOWNLOAD_RUNNING;
    connection->deadline_s = INFINITY;  // while it is the export that keeps us waiting
    if (piece.count == 0 && !transfer->is_over) return true;
    bool written = phase == DOWNLOAD_FAILED
                       ? !transfer->has_head && write_failure(connection, &err)
                       : (transfer->has_head || write_file_head(connection, transfer)) &&
                             write_piece(connection, transfer, &piece);
    free(piece.items);
    transfer->has_head = true;
    connection->deadline_s = steady_now_s() + CHUNK_PATIENCE_S;
    lws_callback_on_writable(connection->wsi);
    return written;
}

// Whatever restarts a daemon that fails /healthz would lose all that waits in its memory.
static Reply health_reply(const Connection *connection, const char *status_in_trouble) {
    Recorder *recorder = host_def(connection->server->def.host)->recorder;
    Trouble trouble = recorder ? recorder_health(recorder).trouble : TROUBLE_NONE;
    return text_reply(trouble ? status_in_trouble : "200 OK", NULL, trouble_line(trouble));
}

static Reply choose_reply(Connection *connection, const char *path) {
    if (!has_header(connection, WSI_TOKEN_GET_URI) && !is_head(connection))
        return text_reply("405 Method Not Allowed", "Allow: GET, HEAD\r\n", "Use GET or HEAD.\n");
    if (strcmp(path, "/healthz") == 0) return health_reply(connection, "200 OK");
    if (strcmp(path, "/healthz/storage") == 0)
        return health_reply(connection, "503 Service Unavailable");
    if (strcmp(path, "/metrics") == 0) return metrics_reply(connection);
    if (is_download(path)) return download_reply(connection, path);

    const EmbeddedFiles *files = connection->server->def.files;
    bool is_root = strcmp(path, "/") == 0;
    const EmbeddedFile *file = embedded_find(files, is_root ? "index.html" : path + (*path == '/'));
    if (file) return (Reply){"200 OK", media_type(file->name), NULL, file->data, file->size};
    return text_reply(
        "404 Not Found", NULL,
        is_root ? "This server was built without its page.\n" : "There is no such page.\n");
}

bool http_on_request(Connection *connection, const char *path) {
    if (connection->http.begun) return true;
    Doorstep step;
    Reply reply = door_reply(connection, path, &step);
    if (!reply.status) reply = choose_reply(connection, path);
    connection->http.begun = true;
    connection->http.rest = reply.body;
    connection->http.rest_size = is_head(connection) ? 0 : reply.size;
    lws_set_timeout(connection->wsi, NO_PENDING_TIMEOUT, 0);
    if (connection->http.transfer) return true;
    return write_head(connection, step.host, reply) && http_on_writable(connection);
}

bool http_on_writable(Connection *connection) {
    HttpReply *reply = &connection->http;
    if (!reply->begun) return true;
    if (reply->transfer) return carry_on_transfer(connection, reply->transfer);
    size_t size = MIN(reply->rest_size, BODY_CHUNK_BYTES);
    if (size == 0 || !write_bytes(connection, reply->rest, size)) return false;
    reply->rest += size;
    reply->rest_size -= size;
    connection->deadline_s = steady_now_s() + CHUNK_PATIENCE_S;
    lws_callback_on_writable(connection->wsi);
    return true;
}

// Some HTTP clients offer HTTP/2 with every request, and expect a plain reply if it is declined.
// The name that libwebsockets passes is not used: if it has itself refused that, some releases have
// freed it with the other headers (CVE-2025-11677).
bool http_on_upgrade(Connection *connection) {
    if (connection->http.begun || !has_header(connection, WSI_TOKEN_UPGRADE)) return false;
    char protocol[HEADER_VALUE_BYTES];
    read_header(connection, WSI_TOKEN_UPGRADE, protocol, sizeof protocol);
    bool is_websocket = strcasecmp(protocol, "websocket") == 0;
    char path[HEADER_VALUE_BYTES];
    read_header(connection, is_head(connection) ? WSI_TOKEN_HEAD_URI : WSI_TOKEN_GET_URI, path,
                sizeof path);
    Doorstep step;
    Reply reply = door_reply(connection, is_websocket ? NULL : path, &step);
    if (!reply.status && is_websocket) return true;
    if (!reply.status) reply = choose_reply(connection, path);
    connection->http.begun = true;
    if (write_head(connection, step.host, reply) && !is_head(connection))
        write_bytes(connection, reply.body, reply.size);
    return false;
}
