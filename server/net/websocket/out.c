#include <string.h>

#include "jobs/steady_clock.h"
#include "net/websocket/websocket.h"

enum {
    MESSAGES_PER_FLUSH = 32,  // after these, other connections have their turn
    BATCH_BYTES = 16 << 10,   // shorter messages wait for the next, to share its system call
    PING_AFTER_S = 5,
    DEAD_AFTER_S = 15,
};

// For a client that is in a real-time world, which so has time to answer two pings or more.
#define CLOSE_PING_EVERY_S 0.4
#define SILENT_AFTER_S 1.25

void connection_drop(Connection *connection) {
    websocket_end(connection, false);
    connection->deadline_s = INFINITY;
    if (connection->is_dropped) return;
    connection->is_dropped = true;
    lws_set_timeout(connection->wsi, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_SYNC);
}

void websocket_close(Connection *connection, CloseCode code) {
    if (connection->phase >= CONNECTION_CLOSING) return;
    connection->phase = CONNECTION_CLOSING;
    connection->close_code = code;
    connection->deadline_s = steady_now_s() + CLOSE_S;
    connection_wake(connection);
}

void websocket_queue(Connection *connection, Packet *packet) {
    if (connection->phase < CONNECTION_CLOSING &&
        (!packet || !outbox_push(&connection->outbox, packet)))
        websocket_close(connection, CLOSE_NO_MEMORY);
    packet_release(packet);
    connection_wake(connection);
}

void websocket_reject(Connection *connection, CloseCode code, Throng__V1__ErrorCode error_code,
                      const char *message) {
    Error err;
    error_format(&err, (InputPos){0}, "%s", message);
    websocket_queue(connection, packet_create_error(error_code, &err));
    websocket_close(connection, code);
    connection->server->stats.protocol_errors++;
}

bool websocket_is_congested(const Connection *connection) {
    return connection->outbox.bytes >= OUTBOX_CONGESTED_BYTES;
}

static Sent compose_queued(Connection *connection, Bytes *out) {
    Sent sent = watches_write_owed(&connection->watches, connection->session,
                                   connection->outbox.sent_count, out);
    if (sent != SENT_NOTHING) return sent;
    Packet *packet = outbox_pop(&connection->outbox);
    bool written = bytes_append(out, packet->data, packet->size);
    packet_release(packet);
    return written ? SENT_OTHER : SENT_NO_MEMORY;
}

static Sent compose_ping(Connection *connection, double now_s, Bytes *out) {
    connection->ping_is_due = false;
    return bytes_append(out, &now_s, sizeof now_s) ? SENT_OTHER : SENT_NO_MEMORY;
}

static Sent compose_next(Connection *connection, double now_s, Bytes *out) {
    if (connection->ping_is_due) return compose_ping(connection, now_s, out);
    if (!outbox_is_empty(&connection->outbox)) return compose_queued(connection, out);
    return watches_write_next(&connection->watches, connection->session, now_s, out);
}

// The messages of one write, from `start` on, with the framing of RFC 6455.
typedef struct {
    Bytes *bytes;
    uint32_t start;
} Batch;

enum { OPCODE_BINARY = 0x82, OPCODE_PING = 0x89, LONGEST_HEADER = 10 };

// The last message is at `payload`, after room for any header. What it leaves of that room is
// closed by moving the messages before it, which are short.
static void put_header(Batch *batch, uint8_t opcode, uint32_t payload) {
    uint64_t size = batch->bytes->count - payload;
    uint32_t size_bytes = size < 126 ? 0 : size <= UINT16_MAX ? 2 : 8, unused = 8 - size_bytes;
    uint8_t *start = batch->bytes->items + batch->start, *at = batch->bytes->items + payload;
    memmove(start + unused, start, payload - LONGEST_HEADER - batch->start);
    batch->start += unused;
    for (uint32_t i = 0; i < size_bytes; i++) *--at = (uint8_t)(size >> 8 * i);
    at[-1] = size_bytes == 0 ? (uint8_t)size : size_bytes == 2 ? 126 : 127;
    at[-2] = opcode;
}

static Sent add_message(Connection *connection, double now_s, Batch *batch) {
    Bytes *out = batch->bytes;
    uint32_t end = out->count, payload = end + LONGEST_HEADER;
    bool is_ping = connection->ping_is_due;
    if (!ARRAY_RESERVE(out, payload)) return SENT_NO_MEMORY;
    out->count = payload;
    Sent sent = compose_next(connection, now_s, out);
    if (sent == SENT_NOTHING || sent == SENT_NO_MEMORY) {
        out->count = end;
        return sent;
    }
    put_header(batch, is_ping ? OPCODE_PING : OPCODE_BINARY, payload);
    connection->server->stats.frames_sent += sent == SENT_FRAME;
    connection->server->stats.bytes_sent += is_ping ? 0 : out->count - payload;
    return sent;
}

// Without TLS, libwebsockets is needed only for what the kernel does not take at once.
static bool write_batch(Connection *connection, Batch batch) {
    uint8_t *bytes = batch.bytes->items + batch.start;
    size_t size = batch.bytes->count - batch.start, sent = 0;
    if (size > 0 && !connection->server->tls) {
        ssize_t taken = send(connection->socket, bytes, size, MSG_NOSIGNAL);
        if (taken > 0) sent = (size_t)taken;
    }
    return sent == size ||
           lws_write(connection->wsi, bytes + sent, size - sent, LWS_WRITE_HTTP) >= 0;
}

typedef enum { WROTE_ALL, WROTE_SOME, WRITE_FAILED } Writing;

// What the kernel does not take, libwebsockets keeps, and nothing more is made until that is gone.
// So a client that does not read holds up one batch, and skips frames.
static Writing write_messages(Connection *connection) {
    Bytes *out = &connection->server->outgoing;
    for (int left = MESSAGES_PER_FLUSH; left > 0 && !lws_partial_buffered(connection->wsi);) {
        Batch batch = {out, out->count = LWS_PRE};
        double now_s = steady_now_s();
        Sent sent = SENT_OTHER;
        for (; left > 0 && sent != SENT_NOTHING && out->count < BATCH_BYTES; left--)
            if ((sent = add_message(connection, now_s, &batch)) == SENT_NO_MEMORY)
                return WRITE_FAILED;
        if (!write_batch(connection, batch)) return WRITE_FAILED;
        if (sent == SENT_NOTHING && !lws_partial_buffered(connection->wsi)) return WROTE_ALL;
    }
    return WROTE_SOME;
}

// Only between reads: libwebsockets 4.1 can repeat bytes if it is stopped in the middle of one.
static void pace_reading(Connection *connection) {
    bool pause = connection->session &&
                 (websocket_is_congested(connection) || session_is_full(connection->session));
    if (pause != connection->reading_paused) lws_rx_flow_control(connection->wsi, !pause);
    connection->reading_paused = pause;
}

// Only a server that is going away has more to say about its worlds.
static void wind_down(Connection *connection) {
    if (connection->session) session_detach(connection->session, false);
    connection->session = NULL;
    if (connection->close_code != CLOSE_GOING_AWAY)
        watches_free(&connection->watches, &connection->server->audiences);
}

// The close frame is written here because libwebsockets 4.1, on libuv, hangs up before it has sent
// its own. Reading goes on until the client closes too, or unread bytes would reset the connection.
static bool write_close(Connection *connection) {
    uint16_t code = connection->close_code;
    uint8_t frame[LWS_PRE + 4] = {[LWS_PRE] = 0x88, 2, code >> 8, code & 0xff};  // RFC 6455, 5.5.1
    websocket_end(connection, false);
    if (lws_write(connection->wsi, frame + LWS_PRE, 4, LWS_WRITE_HTTP) < 0)
        return false;  // as it is
    if (!lws_partial_buffered(connection->wsi))
        shutdown(lws_get_socket_fd(connection->wsi), SHUT_WR);
    return true;
}

void websocket_flush(Connection *connection) {
    if (connection->phase == CONNECTION_HTTP || connection->phase == CONNECTION_CLOSED) return;
    bool is_closing = connection->phase == CONNECTION_CLOSING;
    if (is_closing) wind_down(connection);
    bool was_congested = websocket_is_congested(connection);
    Writing progress = write_messages(connection);
    if (progress == WRITE_FAILED ||
        (progress == WROTE_ALL && is_closing && !write_close(connection))) {
        connection_drop(connection);
        return;
    }
    if (progress == WROTE_SOME) lws_callback_on_writable(connection->wsi);
    if (was_congested && connection->session) session_advance(connection->session);
    pace_reading(connection);
}

// Silence costs a client its connection only while its avatar could walk on without it. A script
// that sits in a debugger answers no pings either, and for the rest TCP finds out in its own time.
void websocket_sweep(Connection *connection, double now_s) {
    if (connection->phase == CONNECTION_GREETING && now_s >= connection->deadline_s - CLOSE_S)
        websocket_reject(
            connection, CLOSE_REFUSED, ERROR_CODE(LIMIT),
            phrase_format("no Hello came in time; need it within %d s", HANDSHAKE_S).text);
    if (connection->phase != CONNECTION_OPEN) return;

    bool is_unheard_by_our_choice =
        connection->reading_paused && !websocket_is_congested(connection);
    if (is_unheard_by_our_choice) connection->heard_s = now_s;
    if (now_s >= connection->heard_s + DEAD_AFTER_S &&
        session_has_live_avatar(connection->session)) {
        connection_drop(connection);
        return;
    }
    double quiet_since_s = is_unheard_by_our_choice ? 0 : connection->heard_s;
    double ping_s = MAX(quiet_since_s, connection->pinged_s) + PING_AFTER_S;
    if (connection->session && session_is_in_real_time(connection->session)) {
        // Silence counts only while we have been asking, which a stalled loop has not.
        if (now_s >= connection->pinged_s + SILENT_AFTER_S) connection->watched_s = now_s;
        if (now_s >= MAX(connection->heard_s, connection->watched_s) + SILENT_AFTER_S)
            session_set_silent(connection->session, true);
        ping_s = connection->pinged_s + CLOSE_PING_EVERY_S;
    }
    if (now_s >= ping_s) {
        connection->pinged_s = now_s;
        connection->ping_is_due = true;
    }
    if (connection->ping_is_due || watches_have_frame_due(&connection->watches, now_s))
        connection_wake(connection);
}
