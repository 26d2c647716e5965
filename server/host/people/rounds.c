// Poses on their way in, and the timer that passes them on.
#include <inttypes.h>

#include "host/host_state.h"
#include "host/ownership.h"
#include "host/people/people.h"
#include "host/requests.h"
#include "jobs/steady_clock.h"

enum { ROUND_MS = 50, ROUNDS_IN_CHUNK = 10, MOST_SAMPLES = 64 };

#define LARGEST_POSE_NUMBER (1ull << 53)

static void store_poses(Call *call, Runner *runner) {
    runner_store_poses(runner);
    call_answer_done(call);
}

static void call_for_poses(Host *host, HostedWorld *world) {
    Call *call = call_create_errand(host, world, store_poses, (AgentId){0});
    if (call && pose_tray_call_for(hosted_world_poses(world)))
        host_post(host, call);
    else
        call_destroy(call);
}

static void on_round(uv_timer_t *timer) {
    Host *host = timer->data;
    bool stores = ++host->round_count % ROUNDS_IN_CHUNK == 0, has_anybody = false;
    double now_s = steady_now_s();
    for (uint32_t i = 0; i < host->worlds.count; i++) {
        HostedWorld *world = host->worlds.items[i].world;
        Roster *roster = hosted_world_roster(world);
        if (roster_round(roster, hosted_world_latest(world)->snapshot, now_s) &&
            host->observer.people_changed)
            host->observer.people_changed(host->observer.context, world);
        if (stores && !host->stopping) call_for_poses(host, world);
        has_anybody |= roster->people.count > 0;
    }
    studies_round(host);
    if (stores && !has_anybody) uv_timer_stop(timer);
}

void people_start_rounds(Host *host) {
    if (!uv_is_active((uv_handle_t *)&host->rounds))
        uv_timer_start(&host->rounds, on_round, ROUND_MS, ROUND_MS);
}

static Status take_samples(HostedWorld *world, Person *person, const Throng__V1__Poses *poses,
                           Error *err) {
    Tracker *tracker = &person->tracker;
    if (poses->n_samples > MOST_SAMPLES) {
        tracker->counts.clamps[CLAMP_FLOOD] += poses->n_samples;
        return error_set(err, STATUS_FULL, "the message has %zu pose samples; need %d at most",
                         poses->n_samples, MOST_SAMPLES);
    }
    if (poses->first_number > LARGEST_POSE_NUMBER)
        return error_set(err, STATUS_INVALID, "first_number is %" PRIu64 "; need 2^53 at most",
                         poses->first_number);
    const Publication *now = hosted_world_latest(world);
    Arrival arrival = {poses->first_number ? poses->first_number : tracker->last_number + 1,
                       now->info.tick, steady_now_s()};
    roster_locate(hosted_world_roster(world), person, now->snapshot, arrival.now_s);
    for (size_t i = 0; i < poses->n_samples; i++, arrival.number++)
        if (tracker_take(tracker, hosted_world_def(world), poses->samples[i], arrival) &&
            now->info.run != 0 && !person->erased)
            pose_tray_add(hosted_world_poses(world), &tracker->last);
    return STATUS_OK;
}

Throng__V1__ErrorCode people_take_poses(Session *session, const Throng__V1__ClientMessage *message,
                                        Error *err) {
    const Throng__V1__Poses *poses = message->poses;
    AgentId avatar = {poses->avatar};
    HostedWorld *world = NULL;
    if (message_check_role(session, message, err) != ERROR_CODE(UNSPECIFIED))
        return ERROR_CODE(FORBIDDEN);
    if (host_find_world(session->host, poses->world, &world, err) != STATUS_OK)
        return ERROR_CODE(NOT_FOUND);
    if (!ownership_find(session, poses->world, avatar, err)) return ERROR_CODE(FORBIDDEN);
    Person *person = roster_find(hosted_world_roster(world), avatar);
    // Samples that cross the end of their world on the wire are nobody's fault.
    if (!person || publication_has_ended(hosted_world_latest(world)))
        return ERROR_CODE(UNSPECIFIED);
    Status status = take_samples(world, person, poses, err);
    return status == STATUS_OK ? ERROR_CODE(UNSPECIFIED) : packet_error_code(status);
}
