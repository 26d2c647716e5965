#include "host/library/preview.h"

#include "host/packet.h"
#include "host/view/agents.h"
#include "host/view/scene.h"

enum {
    MOST_AGENTS = 2000,
    TRAIL_POINTS = 8,
    MOST_SHOTS = 81,
    // The work is counted, and not timed, so that a scenario always gives the same picture.
    MOST_TICKS = 2000,
    MOST_AGENT_TICKS = 150000,
};

static const double SHOT_EVERY_S = 0.5;
static const float WALKING_MPS = 0.3f;

typedef struct {
    Snapshot *shots[MOST_SHOTS];
    uint32_t count;
} Film;

static Status shoot(World *world, Film *film, Error *err) {
    uint64_t every = (uint64_t)MAX(round(SHOT_EVERY_S * world_def(world)->tick_rate_hz), 1),
             work = 0;
    for (;;) {
        Status status = snapshot_take(world, &film->shots[film->count], err);
        if (status != STATUS_OK) return status;
        work += film->shots[film->count++]->count * every;
        if (film->count == MOST_SHOTS || work > MOST_AGENT_TICKS || world_tick(world) >= MOST_TICKS)
            return STATUS_OK;
        for (uint64_t i = 0; i < every; i++) {
            if (world_progress(world) != WORLD_RUNNING) return STATUS_OK;
            status = world_step(world, NULL, err);
            if (status != STATUS_OK) return status;
        }
    }
}

static uint32_t count_walking(const Snapshot *shot) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < shot->count; i++)
        count += vec2_length(vec2(shot->vx_mps[i], shot->vy_mps[i])) > WALKING_MPS;
    return count;
}

// The middle one of the busy shots: crowds have met by then, and have not yet left.
static uint32_t choose_shot(const Film *film) {
    uint32_t walking[MOST_SHOTS], busy[MOST_SHOTS] = {0}, busy_count = 0, most = 0;
    for (uint32_t i = 0; i < film->count; i++) {
        walking[i] = count_walking(film->shots[i]);
        most = MAX(most, walking[i]);
    }
    for (uint32_t i = 0; i < film->count; i++)
        if (walking[i] >= most * 0.7) busy[busy_count++] = i;
    return busy[busy_count / 2];
}

// Follows each agent back from the chosen shot, and stays put where its trail ends.
static void trace_trails(const Film *film, uint32_t chosen, const Throng__V1__Agents *agents,
                         float *trails_m) {
    for (size_t agent = 0; agent < agents->n_id; agent++) {
        Vec2 at_m = {0, 0};
        bool has_ended = false;
        for (uint32_t back = 0; back < TRAIL_POINTS; back++) {
            const Snapshot *shot = film->shots[chosen - MIN(back, chosen)];
            uint32_t row = snapshot_find(shot, (AgentId){agents->id[agent]});
            has_ended |= row == shot->count || shot->surface[row] != agents->surface[agent];
            if (!has_ended) at_m = vec2(shot->x_m[row], shot->y_m[row]);
            float *point = trails_m + 2 * ((agent + 1) * TRAIL_POINTS - 1 - back);
            point[0] = at_m.x;
            point[1] = at_m.y;
        }
    }
}

static Status develop(const Scenario *scenario, const Film *film, Bytes *out, Error *err) {
    const WorldDef *def = site_def(scenario->site);
    uint32_t chosen = choose_shot(film);
    Throng__V1__Preview preview = THRONG__V1__PREVIEW__INIT;
    preview.time_s = (double)film->shots[chosen]->tick / def->tick_rate_hz;
    preview.trail_points = TRAIL_POINTS;
    preview.agents = agents_sample(def, film->shots[chosen], MOST_AGENTS);
    preview.n_trails_m = preview.agents ? preview.agents->n_id * TRAIL_POINTS * 2 : 0;
    preview.trails_m = NEW(float, preview.n_trails_m);
    Status status = preview.agents && preview.trails_m
                        ? scene_create_decorated(def, scenario->decor, &preview.scene, err)
                        : error_no_memory(err);
    if (status == STATUS_OK) {
        trace_trails(film, chosen, preview.agents, preview.trails_m);
        if (!message_append(&preview.base, out)) status = error_no_memory(err);
    }
    scene_destroy(preview.scene);
    free(preview.trails_m);
    free(preview.agents);
    return status;
}

Status preview_pack(const Scenario *scenario, Bytes *out, Error *err) {
    World *world = NULL;
    Film film = {0};
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK)
        status = world_create(scenario->site, site_def(scenario->site)->seed, simd, &world, err);
    if (status == STATUS_OK) status = shoot(world, &film, err);
    if (status == STATUS_OK) status = develop(scenario, &film, out, err);
    for (uint32_t i = 0; i < film.count; i++) snapshot_release(film.shots[i]);
    world_destroy(world);
    return status;
}
