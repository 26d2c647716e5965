// What the load generator's clients ask of their world.
#include <math.h>

#include "cli/bench/load/clients.h"

enum { IN_ROW = 8 };

Status clients_pause(Clients *clients, uint32_t client, bool paused, Error *err) {
    Throng__V1__PauseWorld pause = THRONG__V1__PAUSE_WORLD__INIT;
    pause.world = CLIENTS_WORLD;
    pause.paused = paused;
    return clients_call(clients, client, THRONG_REQUEST(PAUSE_WORLD, pause_world, &pause), NULL,
                        err);
}

Status clients_step(Clients *clients, uint32_t client, uint32_t ticks,
                    const Throng__V1__State **out, Error *err) {
    Throng__V1__StepWorld step = THRONG__V1__STEP_WORLD__INIT;
    step.world = CLIENTS_WORLD;
    step.ticks = ticks;
    const Throng__V1__Response *response = NULL;
    Status status = clients_call(clients, client, THRONG_REQUEST(STEP_WORLD, step_world, &step),
                                 &response, err);
    if (status == STATUS_OK) *out = response->state;
    return status;
}

Status clients_take_part(Clients *clients, uint32_t client, Throng__V1__Vector at_m, uint32_t *out,
                         Error *err) {
    Throng__V1__Join join = THRONG__V1__JOIN__INIT;
    join.world = CLIENTS_WORLD;
    join.at_m = &at_m;
    join.device = THRONG__V1__DEVICE__DEVICE_HEADSET;
    const Throng__V1__Response *response = NULL;
    Status status =
        clients_call(clients, client, THRONG_REQUEST(JOIN, join, &join), &response, err);
    if (status != STATUS_OK) return status;

    Throng__V1__View view = THRONG__V1__VIEW__INIT;
    view.encoding = THRONG__V1__ENCODING__ENCODING_PACKED;
    view.compact = view.manners = true;
    view.follow = *out = response->joined->avatar;
    view.radius_m = 30;
    view.near_radius_m = 10;
    view.max_agents = 1600;
    Throng__V1__PoseView poses = THRONG__V1__POSE_VIEW__INIT;
    poses.radius_m = 20;
    Throng__V1__Watch watch = THRONG__V1__WATCH__INIT;
    watch.view = &view;
    watch.poses = &poses;
    watch.roster = true;
    return clients_watch(clients, client, watch, err);
}

Throng__V1__Vector clients_circling(uint32_t client, double time_s, double corner_m,
                                    double spacing_m) {
    uint32_t column = client % IN_ROW, row = client / IN_ROW;
    Throng__V1__Vector place = THRONG__V1__VECTOR__INIT;
    place.x = corner_m + spacing_m * column + cos(1.2 * time_s + client);
    place.y = corner_m + spacing_m * row + sin(1.2 * time_s + client);
    return place;
}
