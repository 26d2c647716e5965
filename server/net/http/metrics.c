#include "net/http/metrics.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "host/upkeep/health.h"

static void heading(FILE *out, const char *name, const char *type, const char *help) {
    fprintf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

// By Prometheus's custom, the names of counters and only theirs end in _total.
static void number_heading(FILE *out, const char *name, const char *help) {
    heading(out, name, strstr(name, "_total") ? "counter" : "gauge", help);
}

static void single(FILE *out, const char *name, const char *help, double value) {
    number_heading(out, name, help);
    fprintf(out, "%s %.15g\n", name, value);
}

// Leaves the braces open for another label.
static void open_world_labels(FILE *out, const char *name, const Publication *world) {
    fprintf(out, "%s{world=\"%" PRIu32 "\",name=\"", name, world->info.id);
    for (const char *letter = world->info.name; *letter; letter++) {
        if (*letter == '\\' || *letter == '"' || *letter == '\n') fputc('\\', out);
        fputc(*letter == '\n' ? 'n' : *letter, out);
    }
    fputc('"', out);
}

static void world_sample(FILE *out, const char *name, const Publication *world, double value) {
    open_world_labels(out, name, world);
    fprintf(out, "} %.15g\n", value);
}

static const Publication *world_at(const Host *host, uint32_t index) {
    return hosted_world_latest(host_world_at(host, index));
}

static double agents_of(const Publication *world) { return world->info.agents; }
static double avatars_of(const Publication *world) { return world->info.avatars; }
static double stuck_of(const Publication *world) { return world->info.stuck; }
static double stuck_events_of(const Publication *world) { return (double)world->info.stuck_events; }
static double discarded_of(const Publication *world) { return (double)world->info.discarded; }
static double turned_away_of(const Publication *world) { return (double)world->info.turned_away; }
static double ticks_of(const Publication *world) { return (double)world->info.tick; }
static double late_ticks_of(const Publication *world) { return (double)world->ticks.late; }
static double overloaded_of(const Publication *world) { return publication_is_overloaded(world); }
static double speed_of(const Publication *world) {
    return publication_is_ticking(world) ? world->info.actual_speed : 0;
}
static double lost_time_of(const Publication *world) { return world->ticks.lost_s; }
static double events_of(const Publication *world) {
    return (double)(world->event_count - world->earlier_events);
}

static const struct {
    const char *name, *help;
    double (*read)(const Publication *world);
} world_metrics[] = {
    {"throng_agents", "Agents in a world, without its avatars.", agents_of},
    {"throng_avatars", "Avatars in a world.", avatars_of},
    {"throng_stuck_agents", "Agents that are stuck.", stuck_of},
    {"throng_stuck_events_total", "Times that an agent has become stuck.", stuck_events_of},
    {"throng_discarded_total", "Generated trajectories that were of no use.", discarded_of},
    {"throng_turned_away_total", "Generated people for whom there was no room.", turned_away_of},
    {"throng_ticks_total", "Ticks that a world has run.", ticks_of},
    {"throng_late_ticks_total", "Ticks that were not done when the next was due.", late_ticks_of},
    {"throng_overloaded", "1 while a world runs slower than it should.", overloaded_of},
    {"throng_speed_ratio", "Seconds of a world's time in one of the clock's.", speed_of},
    {"throng_lost_seconds_total", "Time that a world has given up to overload.", lost_time_of},
    {"throng_events_total", "Events that a world has had.", events_of},
};

static void render_tick_times(FILE *out, const Publication *world) {
    for (int i = 0; i < TICK_BUCKET_COUNT; i++) {
        open_world_labels(out, "throng_tick_seconds_bucket", world);
        fprintf(out, ",le=\"%g\"} %" PRIu64 "\n", tick_bucket_limits_s[i], world->ticks.within[i]);
    }
    open_world_labels(out, "throng_tick_seconds_bucket", world);
    fprintf(out, ",le=\"+Inf\"} %" PRIu64 "\n", world->ticks.count);
    world_sample(out, "throng_tick_seconds_sum", world, world->ticks.total_s);
    world_sample(out, "throng_tick_seconds_count", world, (double)world->ticks.count);
}

static void render_stages(FILE *out, const Publication *world) {
    for (uint32_t place = 0; place < STAGE_COUNT; place++) {
        uint32_t stage = tick_stage_at(place);
        open_world_labels(out, "throng_stage_seconds_total", world);
        fprintf(out, ",stage=\"%s\"} %.9f\n", tick_stage_name(stage), world->stages.total_s[stage]);
    }
}

static void render_messages(FILE *out, const Publication *world) {
    for (MessageType type = MESSAGE_WAVE; type < MESSAGE_TYPE_END; type++) {
        open_world_labels(out, "throng_messages_total", world);
        fprintf(out, ",type=\"%s\"} %" PRIu64 "\n", message_type_name(type),
                world->messages[type].count);
    }
}

static void render_people(FILE *out, const Host *host) {
    number_heading(out, "throng_poses_total", "Samples of heads and hands that were taken.");
    for (uint32_t i = 0; i < host_world_count(host); i++)
        world_sample(out, "throng_poses_total", world_at(host, i),
                     (double)roster_counts(hosted_world_roster(host_world_at(host, i))).poses);
    number_heading(out, "throng_clamps_total", "Pose samples and inputs that were impossible.");
    for (uint32_t i = 0; i < host_world_count(host); i++) {
        TrackerCounts counts = roster_counts(hosted_world_roster(host_world_at(host, i)));
        for (int kind = 0; kind < CLAMP_KIND_COUNT; kind++) {
            open_world_labels(out, "throng_clamps_total", world_at(host, i));
            fprintf(out, ",kind=\"%s\"} %" PRIu64 "\n", clamp_names[kind], counts.clamps[kind]);
        }
    }
}

static void render_worlds(FILE *out, const Host *host) {
    uint32_t count = host_world_count(host), unended = 0;
    for (uint32_t i = 0; i < count; i++) unended += !publication_has_ended(world_at(host, i));
    single(out, "throng_worlds", "Worlds that have not ended.", unended);

    for (size_t m = 0; m < COUNT_OF(world_metrics); m++) {
        number_heading(out, world_metrics[m].name, world_metrics[m].help);
        for (uint32_t i = 0; i < count; i++)
            world_sample(out, world_metrics[m].name, world_at(host, i),
                         world_metrics[m].read(world_at(host, i)));
    }
    number_heading(out, "throng_messages_total", "Messages delivered in a world.");
    for (uint32_t i = 0; i < count; i++) render_messages(out, world_at(host, i));
    heading(out, "throng_tick_seconds", "histogram", "Time that a tick took, with its snapshot.");
    for (uint32_t i = 0; i < count; i++) render_tick_times(out, world_at(host, i));
    number_heading(out, "throng_stage_seconds_total", "Time spent in each stage of the tick.");
    for (uint32_t i = 0; i < count; i++) render_stages(out, world_at(host, i));
}

static void render_net(FILE *out, const NetStats *net) {
    single(out, "throng_clients", "Open WebSocket connections.", net->clients);
    single(out, "throng_connections_refused_total", "Connections turned away at the limit.",
           net->connections_refused);
    single(out, "throng_protocol_errors_total", "Connections closed for what they sent.",
           net->protocol_errors);
    single(out, "throng_frames_sent_total", "Frames sent to clients.", net->frames_sent);
    single(out, "throng_frames_skipped_total", "Frames that a client was too slow for.",
           net->frames_skipped);
    single(out, "throng_sent_bytes_total", "Bytes of WebSocket messages sent.", net->bytes_sent);
    single(out, "throng_received_bytes_total", "Bytes of WebSocket messages received.",
           net->bytes_received);
}

static void render_recorder(FILE *out, RecorderStats stats) {
    single(out, "throng_recorder_written_bytes_total", "Bytes written to the database.",
           stats.bytes_written);
    single(out, "throng_recorder_queued_bytes", "Bytes that wait to be written.",
           stats.bytes_queued);
    single(out, "throng_recorder_frames_dropped_total", "Frames that were not recorded.",
           stats.frames_dropped);
    single(out, "throng_recorder_poses_dropped_total", "Pose samples that were not recorded.",
           stats.poses_dropped);
    single(out, "throng_recorder_gaps_total", "Gaps marked in runs.", stats.gaps);
    single(out, "throng_recorder_write_errors_total", "Writes to the database that failed.",
           stats.write_errors);
}

static void render_storage(FILE *out, RecorderHealth health) {
    number_heading(out, "throng_storage_trouble",
                   "1 for what is wrong with the database, if anything.");
    for (Trouble kind = TROUBLE_LOW_SPACE; kind < TROUBLE_COUNT; kind++)
        fprintf(out, "throng_storage_trouble{kind=\"%s\"} %d\n", trouble_name(kind),
                health.trouble == kind);
    single(out, "throng_storage_losing", "1 while live runs are getting gaps.", health.is_losing);
    single(out, "throng_storage_unsaved_seconds", "For how long commits have been overdue.",
           health.unsaved_s);
    if (health.free_bytes != UINT64_MAX)
        single(out, "throng_storage_free_bytes", "What is left on the database's disk.",
               health.free_bytes);
}

static void render_jobs(FILE *out, JobQueueStats stats) {
    single(out, "throng_jobs_queued", "Jobs that wait for their turn.", stats.queued);
    single(out, "throng_jobs_running", "Jobs that this server is running.", stats.running != 0);
    const JobProgress *at = &stats.progress;
    single(out, "throng_job_progress_ratio", "The share of the running job that is done.",
           stats.running != 0 && at->total > 0 ? (double)at->done / (double)at->total : 0);
    number_heading(out, "throng_jobs_ended_total", "Jobs that ended on this server.");
    for (JobState state = JOB_DONE; state <= JOB_CANCELLED; state++)
        fprintf(out, "throng_jobs_ended_total{state=\"%s\"} %" PRIu64 "\n", job_state_name(state),
                stats.ended[state]);
}

static void render_workers(FILE *out, Lookout *lookout) {
    const CrewStatus *crew = lookout_borrow(lookout);
    Strength strength = peers_strength(&crew->list.workers);
    bool is_up = crew->is_up;
    lookout_give_back(lookout);
    single(out, "throng_nats_up", "1 while NATS is within reach.", is_up);
    single(out, "throng_workers", "Workers that can take this server's tasks.", strength.workers);
    single(out, "throng_worker_threads", "Their threads.", strength.threads);
    single(out, "throng_worker_threads_busy", "Those that have a task.", strength.busy);
}

static double seconds(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

static void render_process(FILE *out) {
    struct rusage usage;
    size_t resident_bytes = 0;
    if (getrusage(RUSAGE_SELF, &usage) == 0)
        single(out, "process_cpu_seconds_total", "Processor time used, by all threads.",
               seconds(usage.ru_utime) + seconds(usage.ru_stime));
    if (uv_resident_set_memory(&resident_bytes) == 0)
        single(out, "process_resident_memory_bytes", "Memory in use.", resident_bytes);
}

char *metrics_render(const Host *host, const NetStats *net) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out) return NULL;
    render_worlds(out, host);
    render_people(out, host);
    render_net(out, net);
    Recorder *recorder = host_def(host)->recorder;
    if (recorder) render_recorder(out, recorder_stats(recorder));
    if (recorder) render_storage(out, recorder_health(recorder));
    if (host_def(host)->jobs) render_jobs(out, job_queue_stats(host_def(host)->jobs));
    if (host_def(host)->lookout) render_workers(out, host_def(host)->lookout);
    render_process(out);
    bool failed = ferror(out);
    if (fclose(out) == 0 && !failed) return text;
    free(text);
    return NULL;
}
