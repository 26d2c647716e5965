// The encoding of `throng bench stream`: from a snapshot to the messages of 100 viewers, by the
// daemon's own code. scripts/colyseus.mjs is then given the same motion.
#include "base/text.h"
#include "cli/bench/stream.h"
#include "net/frames/viewer.h"

enum { VIEWERS = 100, TURNS = 3, UNMEASURED = 40, MEASURED = 60, LEAST_GAIN = 50 };

typedef struct {
    World *world;
    Publication now;
    Feed *feed;
    Viewer *viewers[VIEWERS];
    Bytes message;
} Stage;

static Status publish(Stage *stage, Error *err) {
    snapshot_release(stage->now.snapshot);
    stage->now.snapshot = NULL;
    stage->now.snapshot_serial++;
    return snapshot_take(stage->world, &stage->now.snapshot, err);
}

static Status set_up(Stage *stage, Error *err) {
    StepScene scene = stream_scene();
    stage->world = scene.agents ? throng_stepper.create(&scene) : NULL;
    free(scene.agents);
    Status status = stage->world ? STATUS_OK : error_no_memory(err);
    if (status == STATUS_OK) status = bench_run_ticks(stage->world, STREAM_FIRST_TICK, err);
    if (status == STATUS_OK) status = publish(stage, err);
    if (status != STATUS_OK) return status;
    stage->feed = feed_create(world_def(stage->world), &stage->now);
    for (uint32_t i = 0; status == STATUS_OK && i < VIEWERS; i++) {
        Throng__V1__View view = stream_view(i, VIEWERS, STREAM_RADIUS_M);
        if (!stage->feed || !(stage->viewers[i] = viewer_create(stage->feed)))
            return error_no_memory(err);
        status = viewer_set_view(stage->viewers[i], &view, err);
    }
    return status;
}

static void tear_down(Stage *stage) {
    for (int i = 0; i < VIEWERS; i++) viewer_destroy(stage->viewers[i]);
    feed_destroy(stage->feed);
    snapshot_release(stage->now.snapshot);
    world_destroy(stage->world);
    free(stage->message.items);
    free(stage);
}

// The tick comes between two frames, and so leaves the caches as cold as in the daemon.
static Status encode_next(Stage *stage, double *took_ms, Error *err) {
    Status status = world_step(stage->world, NULL, err);
    if (status == STATUS_OK) status = publish(stage, err);
    if (status != STATUS_OK) return status;
    double start_ns = bench_cpu_ns();
    feed_advance(stage->feed);
    for (int i = 0; i < VIEWERS; i++) {
        stage->message.count = 0;
        if (!viewer_write_frame(stage->viewers[i], false, (OwnAvatars){0}, &stage->message))
            return error_no_memory(err);
    }
    *took_ms = (bench_cpu_ns() - start_ns) / 1e6;
    return STATUS_OK;
}

static Status take_our_turn(Stage *stage, const char *path, double *out_ms, Error *err) {
    double times_ms[UNMEASURED + MEASURED];
    Bytes motion = {0};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(times_ms); i++) {
        if ((status = encode_next(stage, &times_ms[i], err)) != STATUS_OK) break;
        const Snapshot *snapshot = stage->now.snapshot;
        size_t size = snapshot->count * sizeof(float);
        if (!bytes_append(&motion, snapshot->x_m, size) ||
            !bytes_append(&motion, snapshot->y_m, size) ||
            !bytes_append(&motion, snapshot->heading_rad, size))
            status = error_no_memory(err);
    }
    if (status == STATUS_OK) {
        *out_ms = bench_median(times_ms + UNMEASURED, MEASURED);
        status = child_file_write(path, motion.items, motion.count, err);
    }
    free(motion.items);
    return status;
}

// Both figures are NAN without Node or the package.
static void take_peers_turn(const char *folder, const char *path, double *out_ms, double *bytes) {
    Phrase agents = phrase_format("%d", STREAM_AGENTS), viewers = phrase_format("%d", VIEWERS);
    Phrase radius = phrase_format("%d", STREAM_RADIUS_M), skipped = phrase_format("%d", UNMEASURED);
    const char *arguments[] = {path, agents.text, viewers.text, radius.text, skipped.text, NULL};
    json_t *figures = NULL;
    child_run_script("colyseus.mjs", folder, arguments, &figures, NULL);
    *out_ms = child_figure(figures, "ms");
    *bytes = child_figure(figures, "bytes");
    json_decref(figures);
}

Status stream_time_encoding(const char *folder, CliRows *report, Error *err) {
    bench_progress("encoding for %d views, by turns with Colyseus", VIEWERS);
    ChildPath motion = child_path(folder, "motion");
    double ours_ms[TURNS], peers_ms[TURNS], gains[TURNS], peers_bytes = NAN;
    Stage *stage = NEW(Stage, 1);
    if (!stage) return error_no_memory(err);
    Status status = set_up(stage, err);
    for (int turn = 0; status == STATUS_OK && turn < TURNS; turn++) {
        if ((status = take_our_turn(stage, motion.text, &ours_ms[turn], err)) != STATUS_OK) break;
        take_peers_turn(folder, motion.text, &peers_ms[turn], &peers_bytes);
        gains[turn] = peers_ms[turn] / ours_ms[turn];
    }
    tear_down(stage);
    if (status != STATUS_OK) return status;

    double gain = bench_median(gains, TURNS);
    bench_figure(report, "encoding for 100 views, ms", bench_median(ours_ms, TURNS));
    bench_row(report, "encoding for 100 views, ms in Colyseus",
              isnan(peers_bytes) ? "needs node, and @colyseus/schema 5 in NODE_PATH" : NULL,
              bench_median(peers_ms, TURNS), VERDICT_NONE);
    bench_figure(report, "bytes per agent and frame, views in Colyseus", peers_bytes);
    bench_claim(report, "encoding for 100 views, times as fast as Colyseus",
                phrase_format("at least %d", LEAST_GAIN).text, gain, gain >= LEAST_GAIN);
    return STATUS_OK;
}
