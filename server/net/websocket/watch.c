#include "net/websocket/watch.h"

#include <inttypes.h>

// A world that steps on request counts as standing still after this long without a tick.
#define SETTLES_AFTER_S 0.25

// How often a watcher of a ticking world hears that the number of stuck agents has changed.
#define STUCK_NEWS_EVERY_S 1.0

Audience *audience_find(const Audiences *audiences, const HostedWorld *world) {
    for (uint32_t i = 0; i < audiences->count; i++)
        if (audiences->items[i]->world == world) return audiences->items[i];
    return NULL;
}

static Audience *audience_join(Audiences *audiences, HostedWorld *world) {
    Audience *audience = audience_find(audiences, world);
    if (!audience) {
        audience = NEW(Audience, 1);
        Feed *feed = feed_create(hosted_world_def(world), hosted_world_latest(world));
        if (!audience || !feed || !ARRAY_PUSH(audiences, audience)) {
            feed_destroy(feed);
            free(audience);
            return NULL;
        }
        *audience = (Audience){.world = world, .feed = feed};
    }
    audience->watch_count++;
    return audience;
}

static void audience_leave(Audiences *audiences, Audience *audience) {
    if (--audience->watch_count > 0) return;
    uint32_t index = 0;
    while (audiences->items[index] != audience) index++;
    audiences->items[index] = audiences->items[--audiences->count];
    feed_destroy(audience->feed);
    free(audience);
}

static const Publication *latest(const Watch *watch) {
    return hosted_world_latest(watch->audience->world);
}

Watch *watches_find(Watches *watches, uint32_t world) {
    for (uint32_t i = 0; i < watches->all.count; i++)
        if (latest(&watches->all.items[i])->info.id == world) return &watches->all.items[i];
    return NULL;
}

void watches_remove(Watches *watches, Audiences *audiences, Watch *watch) {
    viewer_destroy(watch->viewer);
    audience_leave(audiences, watch->audience);
    *watch = watches->all.items[--watches->all.count];
}

void watches_free(Watches *watches, Audiences *audiences) {
    while (watches->all.count > 0) watches_remove(watches, audiences, &watches->all.items[0]);
    free(watches->all.items);
    *watches = (Watches){0};
}

static Watch *add_watch(Watches *watches, Audiences *audiences, HostedWorld *world) {
    if (!ARRAY_RESERVE(&watches->all, watches->all.count + 1)) return NULL;
    Audience *audience = audience_join(audiences, world);
    if (!audience) return NULL;
    Watch *watch = &watches->all.items[watches->all.count++];
    *watch = (Watch){.audience = audience, .viewer = viewer_create(audience->feed)};
    watch->events.after = watch->events.told = hosted_world_latest(world)->event_count;
    if (watch->viewer) return watch;
    watches_remove(watches, audiences, watch);
    return NULL;
}

Status watches_set(Watches *watches, Audiences *audiences, HostedWorld *world,
                   const Throng__V1__Watch *request, uint64_t queued_count,
                   Throng__V1__Watching *out, Error *err) {
    const Publication *now = hosted_world_latest(world);
    bool names_event = request->events_case == THRONG__V1__WATCH__EVENTS_EVENTS_AFTER;
    if (names_event && request->events_after > now->event_count)
        return error_set(err, STATUS_INVALID,
                         "events_after is %" PRIu64 ", but world %" PRIu32 " has had only %" PRIu64
                         " events",
                         request->events_after, now->info.id, now->event_count);

    MessageFilter filter;
    Status status = filter_from_wire(request->messages, &filter, err);
    if (status != STATUS_OK) return status;

    Watch *watch = watches_find(watches, now->info.id);
    bool is_new = !watch;
    if (is_new && !(watch = add_watch(watches, audiences, world))) return error_no_memory(err);
    PeopleWatch people = watch->people;
    status = people_watch_read(request, &people, err);
    if (status == STATUS_OK) status = viewer_set_view(watch->viewer, request->view, err);
    if (status != STATUS_OK) {
        if (is_new) watches_remove(watches, audiences, watch);
        return status;
    }
    watch->events.filter = filter;
    watch->events.omits_journeys = request->omit_journeys;
    watch->people = people;
    if (names_event) watch->events.after = watch->events.told = request->events_after;
    if (is_new) {
        // One who comes after the end hears of it too, after the last frame as everybody does.
        watch->phase_told = publication_has_ended(now) ? PHASE(UNSPECIFIED) : now->info.phase;
        watch->stuck_told = now->info.stuck;
        watch->speed_told = now->info.speed;
        watch->news_told = now->news_serial;
        out->scene = hosted_world_scene(world);
    }
    watch->starts_after = queued_count;
    out->events_after = watch->events.after;
    return STATUS_OK;
}

bool watch_note_publication(Watch *watch) {
    bool was_waiting = watch->frame_is_waiting;
    watch->frame_is_waiting = viewer_is_due(watch->viewer, false);
    return was_waiting && watch->frame_is_waiting;
}

void watches_owe_events(Watches *watches) {
    for (uint32_t i = 0; i < watches->all.count; i++)
        watches->all.items[i].events_owed = latest(&watches->all.items[i])->event_count;
}

static bool is_settled(const Watch *watch, double now_s) {
    const Publication *now = latest(watch);
    if (publication_is_ticking(now)) return false;
    return now->info.phase != watch->phase_told || now_s >= now->due_s + SETTLES_AFTER_S;
}

bool watches_have_frame_due(const Watches *watches, double now_s) {
    for (uint32_t i = 0; i < watches->all.count; i++) {
        const Watch *watch = &watches->all.items[i];
        if (is_settled(watch, now_s) && viewer_is_due(watch->viewer, true)) return true;
    }
    return false;
}

static Sent write_events(Watch *watch, const Session *session, uint64_t last, Bytes *out) {
    if (watch->events.after >= last) return SENT_NOTHING;
    Hearer hearer;
    session_as_hearer(session, latest(watch)->info.id, &hearer);
    uint32_t size = out->count;
    if (!hosted_world_read_events(watch->audience->world, &watch->events, &hearer, last, out))
        return SENT_NO_MEMORY;
    return out->count > size ? SENT_OTHER : SENT_NOTHING;
}

Sent watches_write_owed(Watches *watches, const Session *session, uint64_t sent_count, Bytes *out) {
    Sent sent = SENT_NOTHING;
    for (uint32_t i = 0; i < watches->all.count && sent == SENT_NOTHING; i++) {
        Watch *watch = &watches->all.items[i];
        if (sent_count >= watch->starts_after)
            sent = write_events(watch, session, watch->events_owed, out);
    }
    return sent;
}

static bool has_news(const Watch *watch, double now_s) {
    const Publication *now = latest(watch);
    if (watch->phase_told != now->info.phase || watch->speed_told != now->info.speed) return true;
    if (watch->news_told != now->news_serial) return true;
    return watch->stuck_told != now->info.stuck &&
           (!publication_is_ticking(now) || now_s >= watch->told_s + STUCK_NEWS_EVERY_S);
}

static Sent write_people(Watch *watch, const Session *session, Bytes *out) {
    if (!watch->people.wants_roster && !watch->people.wants_poses) return SENT_NOTHING;
    uint32_t size = out->count;
    Vec2 center_m = viewer_center(watch->viewer, latest(watch)->snapshot);
    if (!people_watch_write(&watch->people, watch->audience->world, session, center_m, out))
        return SENT_NO_MEMORY;
    return out->count > size ? SENT_OTHER : SENT_NOTHING;
}

// Events come before the frame of their tick, and a change of phase after both.
static Sent write_next(Watch *watch, const Session *session, double now_s, Bytes *out) {
    const Publication *now = latest(watch);
    Sent sent = write_events(watch, session, now->event_count, out);
    if (sent != SENT_NOTHING) return sent;
    bool settled = is_settled(watch, now_s);
    if (viewer_is_due(watch->viewer, settled)) {
        OwnAvatars own = {0};
        if (session) own.items = session_avatars(session, &own.count);
        watch->frame_is_waiting = false;
        return viewer_write_frame(watch->viewer, settled, own, out) ? SENT_FRAME : SENT_NO_MEMORY;
    }
    if (!has_news(watch, now_s)) return SENT_NOTHING;
    watch->phase_told = now->info.phase;
    watch->stuck_told = now->info.stuck;
    watch->speed_told = now->info.speed;
    watch->news_told = now->news_serial;
    watch->told_s = now_s;
    Throng__V1__WorldInfo info = now->info;
    return message_append(&SERVER_MESSAGE(WORLD, world, &info)->base, out) ? SENT_OTHER
                                                                           : SENT_NO_MEMORY;
}

// A slow link always has news of both the world and its people, so the two take turns.
static Sent write_either(Watch *watch, const Session *session, double now_s, Bytes *out) {
    Sent sent = SENT_NOTHING;
    for (int tried = 0; tried < 2 && sent == SENT_NOTHING; tried++) {
        watch->is_peoples_turn = !watch->is_peoples_turn;
        sent = watch->is_peoples_turn ? write_people(watch, session, out)
                                      : write_next(watch, session, now_s, out);
    }
    return sent;
}

Sent watches_write_next(Watches *watches, const Session *session, double now_s, Bytes *out) {
    for (uint32_t tried = 0; tried < watches->all.count; tried++) {
        watches->turn = (watches->turn + 1) % watches->all.count;
        Sent sent = write_either(&watches->all.items[watches->turn], session, now_s, out);
        if (sent != SENT_NOTHING) return sent;
    }
    return SENT_NOTHING;
}
