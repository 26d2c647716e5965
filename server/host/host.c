#include "host/host.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "host/host_state.h"
#include "host/resume/standing.h"
#include "host/upkeep/health.h"
#include "jobs/steady_clock.h"

enum { SWEEP_EVERY_MS = 250 };

bool host_accepts_token(Host *host, const char *token) {
    if (!host->def.token) return true;
    Ruling ruling = gate_check_token(host, token);
    return ruling.code == ERROR_CODE(UNSPECIFIED) && !token_is_bound(&ruling.token);
}

void host_set_address(Host *host, const PageAddress *address) {
    host->gate.address = *address;
    notice_post(&host->gate.notice, host->def.database_path, address);
}

WorldEntry *host_find_entry(const Host *host, uint32_t id) {
    for (uint32_t i = 0; i < host->worlds.count; i++)
        if (hosted_world_id(host->worlds.items[i].world) == id) return &host->worlds.items[i];
    return NULL;
}

Status host_find_world(const Host *host, uint32_t id, HostedWorld **out, Error *err) {
    const WorldEntry *entry = host_find_entry(host, id);
    if (!entry && id >= 1 && id <= host->last_world_id)
        return error_set(err, STATUS_NOT_FOUND, "world %" PRIu32 " ended and is no longer kept",
                         id);
    if (!entry) return error_set(err, STATUS_NOT_FOUND, "there is no world %" PRIu32, id);
    *out = entry->world;
    return STATUS_OK;
}

uint32_t host_world_count(const Host *host) { return host->worlds.count; }
HostedWorld *host_world_at(const Host *host, uint32_t index) {
    return host->worlds.items[index].world;
}
const HostDef *host_def(const Host *host) { return &host->def; }
Offers *host_offers(const Host *host) { return host->offers; }
void host_observe(Host *host, HostObserver observer) { host->observer = observer; }

void host_warn(const Host *host, const char *format, ...) {
    Error line;
    va_list args;
    va_start(args, format);
    vsnprintf(line.message, sizeof line.message, format, args);
    va_end(args);
    line.message[text_utf8_prefix(line.message, strlen(line.message))] = '\0';
    if (host->def.warn) host->def.warn(line.message);
}

static uint32_t count_unended(const Host *host) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < host->worlds.count; i++)
        count += isinf(host->worlds.items[i].ended_s) != 0;
    return count;
}

Status host_check_room(const Host *host, Error *err) {
    if (count_unended(host) + host->worlds_in_making < HOST_MAX_WORLDS) return STATUS_OK;
    return error_set(err, STATUS_FULL, "the server already has %d worlds; end one first",
                     HOST_MAX_WORLDS);
}

static void count_agents(Host *host) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < host->worlds.count; i++)
        if (isinf(host->worlds.items[i].ended_s))
            count += hosted_world_latest(host->worlds.items[i].world)->snapshot->count;
    host->agents = count;
}

Status host_promise_agents(Call *call, uint64_t count, Error *err) {
    Host *host = call->host;
    uint64_t others = atomic_fetch_add(&host->agents_promised, count);
    call->agents_promised = count;
    others += host->agents;
    if (others + count <= HOST_MAX_AGENTS) return STATUS_OK;
    return error_set(err, STATUS_FULL,
                     "the world has %" PRIu64 " agents, and the server's others have %" PRIu64
                     "; it holds %d in all, so end one first",
                     count, others, HOST_MAX_AGENTS);
}

void host_end_making(Call *call) {
    call->host->worlds_in_making--;
    call->host->agents_promised -= call->agents_promised;
}

Status host_record_world(const Host *host, HostedWorld *world, const Scenario *scenario,
                         const char *bundled, Error *err) {
    if (!host->def.recorder) return STATUS_OK;
    RecordingOptions options = host->def.recording;
    bool is_endless_demo =
        bundled && strcmp(bundled, "demo") == 0 && isinf(hosted_world_def(world)->duration_s);
    if (is_endless_demo && !host->def.has_window) options.window_s = HOST_DEMO_WINDOW_S;
    return hosted_world_record(world, host->def.recorder, scenario, options, err);
}

Status host_record_fork(const Host *host, HostedWorld *world, const Moment *moment, Error *err) {
    if (!host->def.recorder) return STATUS_OK;
    RecordingOptions options = host->def.recording;
    options.heritage = moment_heritage(moment);
    if (!host->def.has_window) options.window_s = moment->window_s;
    return hosted_world_record(world, host->def.recorder, moment->scenario, options, err);
}

// Whoever wants older events of such a world was not watching it, and has its run to read.
static void limit_age_of_events(const Host *host, Runner *runner) {
    if (runner->recording && runner->now.info.mode == MODE(REALTIME))
        runner->events_kept_s = MAX(host->def.resume_s, host->def.away_s) + HOST_EVENTS_MARGIN_S;
}

Status host_add_world(Host *host, HostedWorld *world, Error *err) {
    limit_age_of_events(host, hosted_world_runner(world));
    Status status = host_check_room(host, err);
    if (status == STATUS_OK && !(ARRAY_RESERVE(&host->worlds, host->worlds.count + 1) &&
                                 lineage_make_room(&host->lineage)))
        status = error_no_memory(err);
    if (status == STATUS_OK)
        status = hosted_world_start(world, host->last_world_id + 1, &host->returns, err);
    if (status != STATUS_OK) {
        hosted_world_destroy(world);
        return status;
    }
    host->last_world_id++;
    host->worlds.items[host->worlds.count++] = (WorldEntry){.world = world, .ended_s = INFINITY};
    const Throng__V1__WorldInfo *info = &hosted_world_latest(world)->info;
    Descent descent = {world_name_of(world), {info->parent_world, .run = info->parent_run}};
    if (info->parent_world != 0 || info->parent_run != 0)
        host->lineage.items[host->lineage.count++] = descent;
    notice_add_world(&host->gate.notice, world_name_of(world));
    count_agents(host);
    if (host->stopping) hosted_world_stop(world);
    return STATUS_OK;
}

static void forget_world(Host *host, WorldEntry *entry) {
    if (host->observer.forgetting) host->observer.forgetting(host->observer.context, entry->world);
    hosted_world_destroy(entry->world);
    host->footprint.has_freed = true;
    const WorldEntry *end = host->worlds.items + --host->worlds.count;
    memmove(entry, entry + 1, (size_t)(end - entry) * sizeof *entry);
}

static void forget_old_worlds(Host *host, double now_s) {
    for (;;) {
        WorldEntry *oldest = NULL;
        for (uint32_t i = 0; i < host->worlds.count; i++) {
            WorldEntry *entry = &host->worlds.items[i];
            if (isinf(entry->ended_s) || entry->calls_out > 0) continue;
            if (!oldest || entry->ended_s < oldest->ended_s) oldest = entry;
        }
        bool too_many = host->worlds.count - count_unended(host) > HOST_MAX_ENDED_WORLDS;
        if (!oldest || (!too_many && now_s < oldest->ended_s + HOST_KEEP_ENDED_S)) return;
        forget_world(host, oldest);
    }
}

void host_post(Host *host, Call *call) {
    host_find_entry(host, hosted_world_id(call->world))->calls_out++;
    host->calls_out++;
    hosted_world_post(call->world, call);
}

// True if one of the worlds has ended.
static bool receive_publications(Host *host) {
    bool any_ended = false;
    for (uint32_t i = 0; i < host->worlds.count; i++) {
        WorldEntry *entry = &host->worlds.items[i];
        if (!hosted_world_receive(entry->world)) continue;
        if (publication_has_ended(hosted_world_latest(entry->world))) {
            entry->ended_s = steady_now_s();
            any_ended = true;
        }
        if (host->observer.published)
            host->observer.published(host->observer.context, entry->world);
    }
    return any_ended;
}

// Calls are collected before publications are, so the publications are at least as new.
static void on_bell(uv_async_t *bell) {
    Host *host = bell->data;
    CallList calls = STAILQ_HEAD_INITIALIZER(calls);
    Refusals refusals;
    returns_collect(&host->returns, &calls, &refusals);
    bool any_ended = receive_publications(host);
    if (any_ended) count_agents(host);
    for (uint32_t i = 0; i < refusals.count; i++)
        for (uint32_t s = 0; s < host->sessions.count; s++)
            session_hear_refusal(host->sessions.items[s], &refusals.items[i]);
    free(refusals.items);
    for (Call *call; (call = call_list_take(&calls));) {
        host_find_entry(host, hosted_world_id(call->world))->calls_out--;
        host->calls_out--;
        if (call->session)
            session_complete(call->session, call);
        else
            call_destroy(call);
    }
    if (any_ended && !host->stopping) forget_old_worlds(host, steady_now_s());
}

void host_sweep(Host *host, double now_s) {
    gate_sweep(host, now_s);
    // Backwards, because the last session takes the place of one that ends.
    for (uint32_t i = host->sessions.count; i-- > 0;) session_sweep(host->sessions.items[i], now_s);
    if (!host->stopping) forget_old_worlds(host, now_s);
    open_runs_sweep(host->open_runs, now_s);
    studies_round(host);
    health_round(host);
    count_agents(host);
    footprint_round(host, now_s);
    if (!host->stopping) standing_keep(host);
}

static void on_sweeper(uv_timer_t *timer) { host_sweep(timer->data, steady_now_s()); }

static void release(Host *host) {
    studies_destroy(host);
    open_runs_destroy(host->open_runs);
    offers_destroy(host->offers);
    gate_free(&host->gate);
    free(host->lineage.items);
    standing_free(&host->standing);
    free(host);
}

Status host_create(uv_loop_t *loop, HostDef def, Host **out, Error *err) {
    Host *host = NEW(Host, 1);
    if (!host) return error_no_memory(err);
    host->open_runs = open_runs_create(def.database_path);
    host->offers = offers_create();
    host->studies = studies_create(def.database_path);
    host->gate.keyring = keyring_create(def.database_path);
    bool has_parts = host->open_runs && host->offers && host->studies && host->gate.keyring;
    int failure = has_parts ? uv_async_init(loop, &host->returns.bell, on_bell) : UV_ENOMEM;
    if (failure != 0) {
        release(host);
        return error_set(err, STATUS_IO, "cannot set up the event loop: %s", uv_strerror(failure));
    }
    host->def = def;
    host->loop = loop;
    lineage_load(&host->lineage, def.database_path);
    secret_generate(host->id);
    pthread_mutex_init(&host->returns.lock, NULL);
    preview_cache_init(&host->previews);
    STAILQ_INIT(&host->returns.calls);
    uv_timer_init(loop, &host->sweeper);
    uv_timer_init(loop, &host->rounds);
    host->returns.bell.data = host->sweeper.data = host->rounds.data = host;
    uv_timer_start(&host->sweeper, on_sweeper, SWEEP_EVERY_MS, SWEEP_EVERY_MS);
    *out = host;
    return STATUS_OK;
}

void host_stop(Host *host) {
    if (!host->stopping) standing_keep_last(host);
    host->stopping = true;
    for (uint32_t i = 0; i < host->worlds.count; i++)
        hosted_world_stop(host->worlds.items[i].world);
    while (host->calls_out > 0 || count_unended(host) > 0) uv_run(host->loop, UV_RUN_ONCE);
}

void host_destroy(Host *host) {
    if (!host) return;
    host_stop(host);
    while (host->sessions.count > 0) session_destroy(host->sessions.items[0]);
    for (uint32_t i = 0; i < host->worlds.count; i++)
        hosted_world_destroy(host->worlds.items[i].world);
    uv_close((uv_handle_t *)&host->returns.bell, NULL);
    uv_close((uv_handle_t *)&host->sweeper, NULL);
    uv_close((uv_handle_t *)&host->rounds, NULL);
    uv_run(host->loop, UV_RUN_NOWAIT);
    pthread_mutex_destroy(&host->returns.lock);
    preview_cache_free(&host->previews);
    free(host->returns.refusals.items);
    free(host->sessions.items);
    free(host->worlds.items);
    release(host);
}
