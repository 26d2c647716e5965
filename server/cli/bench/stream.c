// throng bench stream: what frames cost in bytes, in encoding, and in a daemon with 1,000 viewers.
#include "cli/bench/stream.h"

#include <stdio.h>
#include <stdlib.h>

StepScene stream_scene(void) {
    return scene_draw(STREAM_AGENTS, scene_kinds[0].density_per_m2, SCENE_MODEL);
}

static void write_box(FILE *out, const char *key, float left, float right, float low, float high) {
    fprintf(out, "%s: POLYGON ((%g %g, %g %g, %g %g, %g %g, %g %g))\n", key, left, low, right, low,
            right, high, left, high, left, low);
}

static void write_population(FILE *out, const StepScene *scene, float sign) {
    fprintf(out, "  - name: %s\n    journey: [%s]\n", sign > 0 ? "eastbound" : "westbound",
            sign > 0 ? "east, west" : "west, east");
    fprintf(out, "    loop: true\n    hold_line: true\n    radius: %g\n", SCENE_RADIUS_M);
    fprintf(out,
            "    model: orca\n    orca: {neighbors: %d, range: %g, horizon: %g, top_speed: %g}\n",
            SCENE_NEIGHBORS, SCENE_RANGE_M, SCENE_HORIZON_S, SCENE_TOP_SPEED_MPS);
    fputs("    at:\n", out);
    for (const SceneAgent *agent = scene->agents; agent < scene->agents + scene->count; agent++)
        if (agent->sign == sign) fprintf(out, "      - [%.3f, %.3f]\n", agent->x_m, agent->y_m);
    fputs("    speed:\n", out);
    for (const SceneAgent *agent = scene->agents; agent < scene->agents + scene->count; agent++)
        if (agent->sign == sign) fprintf(out, "      - %.4f\n", agent->speed_mps);
}

Status stream_daemon_start(ChildDaemon *daemon, int tick_rate_hz, Error *err) {
    StepScene scene = stream_scene();
    char *text = NULL;
    size_t size = 0;
    FILE *out = scene.agents ? open_memstream(&text, &size) : NULL;
    if (out) {
        float low = -SCENE_MARGIN_M, high = scene.side_m + SCENE_MARGIN_M;
        fprintf(out, "name: open\ntick_rate: %d\n", tick_rate_hz);
        write_box(out, "walkable", low, high, low, high);
        write_box(out, "areas:\n  west", low, 0, low, high);
        write_box(out, "  east", scene.side_m, high, low, high);
        fputs("populations:\n", out);
        write_population(out, &scene, 1);
        write_population(out, &scene, -1);
    }
    Status status =
        out && fclose(out) == 0 ? child_daemon_start(daemon, text, err) : error_no_memory(err);
    free(text);
    free(scene.agents);
    return status;
}

Throng__V1__View stream_view(uint32_t viewer, uint32_t count, double radius_m) {
    Throng__V1__View view = THRONG__V1__VIEW__INIT;
    view.encoding = THRONG__V1__ENCODING__ENCODING_PACKED;
    view.compact = view.omit_velocity = true;
    view.radius_m = radius_m;
    view.follow = 1 + viewer * (STREAM_AGENTS / count);
    return view;
}

Status bench_stream(CliRows *report, Error *err) {
    ChildDaemon daemon = {0};
    Clients *director = NULL;
    const Throng__V1__State *state = NULL;
    Status status = stream_daemon_start(&daemon, SCENE_TICK_RATE_HZ, err);
    if (status == STATUS_OK)
        status = clients_connect(daemon.port, 1, THRONG__V1__ROLE__ROLE_ADMIN, &director, err);
    if (status == STATUS_OK) status = clients_pause(director, 0, true, err);
    if (status == STATUS_OK) status = clients_step(director, 0, STREAM_FIRST_TICK, &state, err);
    if (status == STATUS_OK) status = stream_count_bytes(&daemon, director, report, err);
    if (status == STATUS_OK) status = stream_time_encoding(daemon.folder, report, err);
    if (status == STATUS_OK) status = stream_serve_many(&daemon, director, report, err);
    clients_destroy(director);
    child_daemon_stop(&daemon);
    return status;
}
