// The bytes of `throng bench stream`, as the clients' sockets count them. The world is stepped, so
// that each frame can be held against the exact state, which also tells who was in view.
#include "base/text.h"
#include "cli/bench/stream.h"

enum { FRAMES = 100, VIEWERS = 100 };

typedef struct {
    const char *name;
    double radius_m;
    double most_bytes;  // or 0 without a target
    bool has_journeys, has_velocity, is_loose;
} Audience;

static const Audience audiences[] = {
    {"broadcast", .most_bytes = 1.2},
    {"views", STREAM_RADIUS_M, .most_bytes = 2.2},
    {"views and all events", STREAM_RADIUS_M, .has_journeys = true},
    {"broadcast with velocities", .has_velocity = true},
    {"views with velocities", STREAM_RADIUS_M, .has_velocity = true},
    {"broadcast, not compact", .is_loose = true},
    {"views, not compact", STREAM_RADIUS_M, .is_loose = true},
};

typedef struct {
    Clients *clients;
    uint32_t count;
    uint64_t bytes, seen;
} Gallery;

static Status admit(const ChildDaemon *daemon, const Audience *audience, Gallery *gallery,
                    Error *err) {
    gallery->count = audience->radius_m > 0 ? VIEWERS : 1;
    Status status = clients_connect(daemon->port, gallery->count, THRONG__V1__ROLE__ROLE_VIEWER,
                                    &gallery->clients, err);
    for (uint32_t i = 0; status == STATUS_OK && i < gallery->count; i++) {
        Throng__V1__View view = stream_view(i, gallery->count, audience->radius_m);
        view.omit_velocity = !audience->has_velocity;
        view.compact = !audience->is_loose;
        Throng__V1__Watch watch = THRONG__V1__WATCH__INIT;
        watch.view = &view;
        watch.omit_journeys = !audience->has_journeys;
        status = clients_watch(gallery->clients, i, watch, err);
    }
    return status == STATUS_OK ? clients_await(gallery->clients, 0, err) : status;
}

static Status count_frame(Gallery *gallery, const Throng__V1__State *state, Error *err) {
    Status status = clients_await(gallery->clients, state->world->tick, err);
    for (uint32_t i = 0; status == STATUS_OK && i < gallery->count; i++)
        status = clients_check(gallery->clients, i, state->agents, &gallery->seen, err);
    Received received = clients_take_counts(gallery->clients);
    gallery->bytes += received.socket_bytes + received.header_bytes;
    return status;
}

Status stream_count_bytes(const ChildDaemon *daemon, Clients *director, CliRows *report,
                          Error *err) {
    enum { COUNT = COUNT_OF(audiences), UNCOUNTED = 2 };  // frames, which teach where all are going
    bench_progress("counting the bytes of %d frames", FRAMES);
    Gallery galleries[COUNT] = {0};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < COUNT; i++)
        status = admit(daemon, &audiences[i], &galleries[i], err);
    for (int frame = 1 - UNCOUNTED; status == STATUS_OK && frame <= FRAMES; frame++) {
        const Throng__V1__State *state = NULL;
        status = clients_step(director, 0, 1, &state, err);
        for (size_t i = 0; status == STATUS_OK && i < COUNT; i++) {
            status = count_frame(&galleries[i], state, err);
            if (frame == 0) galleries[i].bytes = galleries[i].seen = 0;
        }
    }
    for (size_t i = 0; i < COUNT; i++) {
        clients_destroy(galleries[i].clients);
        if (status != STATUS_OK) continue;
        double bytes = (double)galleries[i].bytes / (double)galleries[i].seen;
        double most = audiences[i].most_bytes;
        bench_row(report, phrase_format("bytes per agent and frame, %s", audiences[i].name).text,
                  most > 0 ? phrase_format("at most %g", most).text : NULL, bytes,
                  most > 0 ? bench_holds(bytes <= most) : VERDICT_NONE);
    }
    return status;
}
