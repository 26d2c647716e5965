// A session's requests and inputs, from their arrival to their answers.
#include <inttypes.h>

#include "host/host_state.h"
#include "host/ownership.h"
#include "host/people/people.h"
#include "host/requests.h"

static void refuse(SessionLink link, Throng__V1__ErrorCode code, const Error *err) {
    Packet *packet = packet_create_error(code, err);
    link.send(link.context, packet);
    packet_release(packet);
}

// An answer goes only to the connection that asked. A later one gets it by asking again, and so
// gets it once.
static bool caller_is_attached(const Session *session, const Call *call) {
    return session->attached && call->attachment == session->attachment;
}

static void reply(Session *session, const Call *call, Packet *packet) {
    if (caller_is_attached(session, call)) session->link.send(session->link.context, packet);
}

static void conclude(Session *session, Call *call) {
    response_cache_add(&session->responses,
                       (CachedResponse){call_request(call)->id, call->attachment, call->response});
    reply(session, call, call->response);
    call_destroy(call);
}

// Answers a request whose id does not rise. False if it is to act after all.
static bool repeat_response(Session *session, Call *call) {
    uint64_t id = call_request(call)->id;
    const CachedResponse *cached = id > 0 ? response_cache_find(&session->responses, id) : NULL;
    bool is_from_earlier_connection = !cached || cached->attachment != call->attachment;
    if (id > 0 && request_concerns_connection(call) && is_from_earlier_connection) return false;

    if (cached && cached->packet) {
        reply(session, call, cached->packet);
        return true;
    }
    packet_release(call->response);
    if (cached)
        call_refuse(call, ERROR_CODE(LIMIT),
                    "request %" PRIu64 " was carried out, but its response is no longer kept", id);
    else if (id > 0 && id <= session->inherited_request_id)
        call_refuse(call, ERROR_CODE(CONFLICT),
                    "request %" PRIu64
                    " was under way when the server was restarted, and may have been carried out",
                    id);
    else
        call_refuse(call, ERROR_CODE(INVALID),
                    "request id %" PRIu64 " is not one of the last %d; need an id above %" PRIu64,
                    id, RESPONSE_CACHE_COUNT, session->last_request_id);
    reply(session, call, call->response);
    return true;
}

static void start_request(Session *session, Call *call) {
    uint64_t id = call_request(call)->id;
    bool is_moot = request_concerns_connection(call) && !caller_is_attached(session, call);
    if (is_moot || (id <= session->last_request_id && repeat_response(session, call))) {
        call_destroy(call);
        return;
    }
    session->last_request_id = MAX(session->last_request_id, id);
    atomic_store(&call->cancelled, session->out_of_time);
    if (!call->answered && request_start(call))
        session->current = call;
    else
        conclude(session, call);
}

static void apply_input(Session *session, Call *call) {
    Error err;
    Throng__V1__ErrorCode code = message_check_role(session, call->message, &err);
    if (code == ERROR_CODE(UNSPECIFIED))
        code = ownership_apply_input(session, call->message->input, &err);
    if (code != ERROR_CODE(UNSPECIFIED) && caller_is_attached(session, call))
        refuse(session->link, code, &err);
    call_destroy(call);
}

void session_receive_poses(Session *session, const Throng__V1__ClientMessage *message) {
    Error err;
    Throng__V1__ErrorCode code = people_take_poses(session, message, &err);
    if (code != ERROR_CODE(UNSPECIFIED)) refuse(session->link, code, &err);
}

void session_hear_refusal(Session *session, const Refusal *refusal) {
    if (session->attached && ownership_find(session, refusal->world, refusal->avatar, NULL))
        refuse(session->link, packet_error_code(refusal->status), &refusal->err);
}

static bool can_start(const Session *session, const Call *call) {
    if (!call || session->current || session->host->stopping) return false;
    return call->message->body_case == THRONG__V1__CLIENT_MESSAGE__BODY_INPUT ||
           !session->attached || !session->link.is_congested(session->link.context);
}

void session_advance(Session *session) {
    while (can_start(session, STAILQ_FIRST(&session->inbox))) {
        Call *call = call_list_take(&session->inbox);
        session->inbox_count--;
        session->inbox_bytes -= call->message_bytes;
        if (call->message->body_case == THRONG__V1__CLIENT_MESSAGE__BODY_INPUT)
            apply_input(session, call);
        else
            start_request(session, call);
    }
    if (session->attached) return;
    ownership_stop_all(session);  // also after inputs that were still waiting
    if (session->closed && !session->current) {
        ownership_release_all(session);
        session_destroy(session);
    }
}

void session_complete(Session *session, Call *call) {
    if (request_move_on(call)) return;
    session->current = NULL;
    request_finish(call);
    conclude(session, call);
    session_advance(session);
}

void session_receive(Session *session, Throng__V1__ClientMessage *message, size_t size,
                     const Error *fault) {
    Call *call = call_create(session->host);
    if (!call) {
        throng__v1__client_message__free_unpacked(message, NULL);
        session->link.send(session->link.context, NULL);
        return;
    }
    call->session = session;
    call->attachment = session->attachment;
    call->message = message;
    call->message_bytes = size;
    if (fault) call_fail(call, STATUS_INVALID, fault);
    STAILQ_INSERT_TAIL(&session->inbox, call, link);
    session->inbox_count++;
    session->inbox_bytes += size;
    session_advance(session);
}

bool session_is_full(const Session *session) {
    return session->inbox_count >= SESSION_INBOX_COUNT ||
           session->inbox_bytes >= session_message_limit(session);
}

void session_drop_inbox(Session *session) {
    for (Call *call; (call = call_list_take(&session->inbox));) call_destroy(call);
    session->inbox_count = 0;
    session->inbox_bytes = 0;
}
