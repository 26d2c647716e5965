#include "targets/stage.h"

#include "jobs/steady_clock.h"
#include "messages.h"
#include "net/websocket/wire_check.h"
#include "targets/promises.h"

#define BODY(NAME) THRONG__V1__CLIENT_MESSAGE__BODY_##NAME

// More are allowed, and would only be slow.
enum { MOST_TICKS = 25, MOST_WORLDS_IN_BATCH = 4, MOST_WRITES = 16 };

// Other libraries refuse a whole message for one text that is not UTF-8.
static void check_sent(const uint8_t *data, size_t size) {
    Error err;
    bool has_bad_text =
        wire_check(&throng__v1__server_message__descriptor, data, size, &err) == WIRE_BAD_TEXT;
    if (has_bad_text) fprintf(stderr, "%s\n", err.message);
    REQUIRE(!has_bad_text);
}

static void link_send(void *context, Packet *packet) {
    Stage *stage = context;
    REQUIRE(packet);
    if (!stage->has_odd_texts) check_sent(packet->data, packet->size);
    Throng__V1__ServerMessage *message =
        throng__v1__server_message__unpack(NULL, packet->size, packet->data);
    REQUIRE(message);
    stage->queued++;
    if (IS(message, RESPONSE)) stage->answered = message->response->id;
    throng__v1__server_message__free_unpacked(message, NULL);
}

static bool link_is_congested(void *context) { return !context; }

static Status link_watch(void *context, HostedWorld *world, const Throng__V1__Watch *watch,
                         Throng__V1__Watching *out, Error *err) {
    Stage *stage = context;
    return watches_set(&stage->watches, &stage->audiences, world, watch, stage->queued + 1, out,
                       err);
}

static void link_unwatch(void *context, uint32_t world) {
    Stage *stage = context;
    Watch *watch = watches_find(&stage->watches, world);
    if (watch) watches_remove(&stage->watches, &stage->audiences, watch);
}

static bool link_is_watching(void *context, uint32_t world) {
    return watches_find(&((Stage *)context)->watches, world) != NULL;
}

static void link_lost(void *context) { ((Stage *)context)->session = NULL; }

static void on_published(void *context, HostedWorld *world) {
    Watch *watch = watches_find(&((Stage *)context)->watches, hosted_world_id(world));
    if (!watch) return;
    feed_advance(watch->audience->feed);
    watch_note_publication(watch);
}

static void on_forgetting(void *context, HostedWorld *world) {
    link_unwatch(context, hosted_world_id(world));
}

static void hang_up(Stage *stage) {
    if (stage->session) session_detach(stage->session, true);
    stage->session = NULL;
    watches_free(&stage->watches, &stage->audiences);
}

static void greet(Stage *stage, const Throng__V1__Hello *hello) {
    hang_up(stage);
    SessionLink link = {stage,     link_send, link_is_congested, link_watch,      link_unwatch,
                        link_lost, link_lost, "127.0.0.1",       link_is_watching};
    stage->session = session_open(stage->host, hello, link);
}

void stage_open(Stage *stage, const char *database) {
    *stage = (Stage){.def = {.database_path = database, .resume_s = HOST_RESUME_S}};
    REQUIRE(uv_loop_init(&stage->loop) == 0);
    if (recorder_open(database, &stage->def.recorder, NULL) != STATUS_OK) return;
    REQUIRE(host_create(&stage->loop, stage->def, &stage->host, NULL) == STATUS_OK);
    host_observe(stage->host,
                 (HostObserver){stage, .published = on_published, .forgetting = on_forgetting});
    greet(stage, MESSAGE(Hello, hello, .protocol_version = PROTOCOL_VERSION, .token = "",
                         .code = "", .resume_token = ""));
}

void stage_close(Stage *stage) {
    hang_up(stage);
    host_destroy(stage->host);
    if (stage->def.recorder) recorder_close(stage->def.recorder, NULL);
    REQUIRE(uv_loop_close(&stage->loop) == 0);
    free(stage->audiences.items);
}

static void shorten(Throng__V1__Request *request) {
    uint32_t *ticks = NULL;
    switch (request->body_case) {
        case THRONG__V1__REQUEST__BODY_STEP_WORLD: ticks = &request->step_world->ticks; break;
        case THRONG__V1__REQUEST__BODY_STEP_BATCH: ticks = &request->step_batch->ticks; break;
        case THRONG__V1__REQUEST__BODY_CREATE_BATCH:
            request->create_batch->count = MIN(request->create_batch->count, MOST_WORLDS_IN_BATCH);
            break;
        default: break;
    }
    if (ticks) *ticks = MIN(*ticks, MOST_TICKS);
}

static void write_watches(Stage *stage) {
    Bytes out = {0};
    for (int i = 0; i < MOST_WRITES; i++, out.count = 0) {
        Sent sent = watches_write_owed(&stage->watches, stage->session, stage->queued, &out);
        if (sent == SENT_NOTHING)
            sent = watches_write_next(&stage->watches, stage->session, steady_now_s(), &out);
        if (sent == SENT_NOTHING) break;
        REQUIRE(sent != SENT_NO_MEMORY);
        check_sent(out.items, out.count);
    }
    free(out.items);
}

void stage_receive(Stage *stage, ByteView bytes) {
    Error fault;
    WireVerdict verdict =
        wire_check(&throng__v1__client_message__descriptor, bytes.data, bytes.size, &fault);
    if (!stage->session || verdict == WIRE_MALFORMED) return;
    Throng__V1__ClientMessage *message =
        throng__v1__client_message__unpack(NULL, bytes.size, bytes.data);
    if (!message) return;
    bool is_sound = verdict == WIRE_SOUND;
    if (message->body_case == BODY(REQUEST)) {
        message->request->id = ++stage->asked;
        shorten(message->request);
        session_receive(stage->session, message, bytes.size, is_sound ? NULL : &fault);
        while (stage->session && stage->answered != stage->asked) uv_run(&stage->loop, UV_RUN_ONCE);
        write_watches(stage);
    } else if (is_sound && message->body_case == BODY(INPUT)) {
        session_receive(stage->session, message, bytes.size, NULL);
    } else {
        if (is_sound && message->body_case == BODY(HELLO)) greet(stage, message->hello);
        if (is_sound && message->body_case == BODY(POSES))
            session_receive_poses(stage->session, message);
        throng__v1__client_message__free_unpacked(message, NULL);
    }
}

void stage_ask(Stage *stage, Throng__V1__Request *request) {
    Bytes bytes = {0};
    REQUIRE(message_append(
        &MESSAGE(ClientMessage, client_message, .body_case = BODY(REQUEST), .request = request)
             ->base,
        &bytes));
    stage_receive(stage, bytes_view(bytes));
    free(bytes.items);
}
