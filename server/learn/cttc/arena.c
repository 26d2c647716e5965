#include "learn/cttc/arena.h"

#include <float.h>
#include <string.h>

#include "analysis/tally.h"
#include "base/order.h"
#include "learn/casting.h"
#include "learn/cttc/settings.h"
#include "world/delays.h"
#include "world/snapshot.h"

static const float LATE_S_PER_M = 2;

typedef struct {
    float left_m, x_m, y_m, radius_m;
    uint32_t surface;
} Disc;

typedef struct {
    const Lesson *lesson;
    SimdLevel simd;
    Weights *weights;                      // which all its worlds read
    World *worlds[TRAINER_MAX_SCENES][2];  // with starts as listed, and moved
    Delays delays;
    ARRAY(Disc) discs;
} Arena;

Status arena_open(const Lesson *lesson, void **out, Error *err) {
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    if (status != STATUS_OK) return status;
    Arena *arena = NEW(Arena, 1);
    if (!arena || !(arena->weights = weights_create(NULL, sizeof(CttcPolicy)))) {
        free(arena);
        return error_no_memory(err);
    }
    arena->lesson = lesson;
    arena->simd = simd;
    *out = arena;
    return STATUS_OK;
}

void arena_close(void *context) {
    Arena *arena = context;
    for (uint32_t i = 0; i < TRAINER_MAX_SCENES; i++)
        for (int moved = 0; moved < 2; moved++) world_destroy(arena->worlds[i][moved]);
    weights_release(arena->weights);
    free(arena->delays.items);
    free(arena->discs.items);
    free(arena);
}

// Half the mean gap between a listed start and the next, so that a move seldom finds no room.
static float room_to_move_m(const PopulationDef *population) {
    Tally nearest_m = {0};
    for (uint32_t i = 0; i < population->at_count; i++) {
        float least_sq = FLT_MAX;
        for (uint32_t k = 0; k < population->at_count; k++)
            if (k != i)
                least_sq =
                    minf(least_sq, vec2_length_sq(vec2_sub(population->at[i], population->at[k])));
        tally_add(&nearest_m, sqrtf(least_sq));
    }
    return maxf((float)nearest_m.mean / 2 - population_def_widest_m(population), 0);
}

Status arena_site(const WorldDef *scene, Weights *weights, float jitter_m, Site **out, Error *err) {
    WorldDef *def = NULL;
    Status status = casting_copy(scene, "cttc", weights, &def, err);
    for (uint32_t i = 0; status == STATUS_OK && i < def->population_count; i++) {
        PopulationDef *population = &def->populations[i];
        if (casting_steers(population) && jitter_m > 0 && population->jitter_m == 0)
            population->jitter_m = minf(jitter_m, room_to_move_m(population));
    }
    if (status == STATUS_OK) status = site_create(def, out, err);
    world_def_destroy(def);
    return status;
}

static Status start(Arena *arena, const Bout *bout, World **world, Error *err) {
    if (*world) return world_restart(*world, bout->seed, err);
    const Lesson *lesson = arena->lesson;
    float jitter_m = bout->is_moved ? (float)lesson->settings[CTTC_SET_JITTER] : 0;
    Site *site = NULL;
    Status status = arena_site(lesson->scenes[bout->scene], arena->weights, jitter_m, &site, err);
    if (status == STATUS_OK) status = world_create(site, bout->seed, arena->simd, world, err);
    site_release(site);
    return status;
}

static int compare_discs(const void *a, const void *b) {
    float a_m = ((const Disc *)a)->left_m, b_m = ((const Disc *)b)->left_m;
    return COMPARE(a_m, b_m);
}

static Status watch_overlap(Arena *arena, const World *world, float *deepest_m, Error *err) {
    Snapshot *now = NULL;
    Status status = snapshot_take(world, &now, err);
    if (status != STATUS_OK) return status;
    uint32_t count = now->count;
    bool has_room = ARRAY_RESERVE(&arena->discs, count + 1);
    Disc *discs = arena->discs.items, *end = discs + count;
    for (uint32_t i = 0; has_room && i < count; i++)
        discs[i] = (Disc){now->x_m[i] - now->radius_m[i], now->x_m[i], now->y_m[i],
                          now->radius_m[i], now->surface[i]};
    snapshot_release(now);
    if (!has_room) return error_no_memory(err);
    qsort(discs, count, sizeof *discs, compare_discs);
    for (const Disc *a = discs; a < end; a++)
        for (const Disc *b = a + 1; b < end && b->left_m < a->x_m + a->radius_m; b++)
            if (a->surface == b->surface)
                *deepest_m =
                    maxf(*deepest_m, a->radius_m + b->radius_m -
                                         vec2_length(vec2(a->x_m - b->x_m, a->y_m - b->y_m)));
    return STATUS_OK;
}

static void add_up(const Delays *delays, double tick_rate_hz, Score *score) {
    Tally late_s = {0};
    for (const Delay *it = delays->items; it < delays->items + delays->count; it++) {
        if (it->ticks == 0) continue;
        tally_add(&late_s, it->ticks / tick_rate_hz - it->least_s + LATE_S_PER_M * it->left_m);
        score->unfinished += it->left_m > 0;
    }
    score->walkers = late_s.count;
    if (late_s.count > 0)
        score->overhead_s = (float)(late_s.mean + 3 * sqrt(late_s.squares / late_s.count));
}

static Status run(Arena *arena, const Bout *bout, Score *score, Error *err) {
    memcpy(arena->weights->data, &bout->policy, sizeof bout->policy);
    World **world = &arena->worlds[bout->scene][bout->is_moved != 0];
    Status status = cttc_check(arena->weights, err);
    if (status == STATUS_OK) status = start(arena, bout, world, err);
    if (status != STATUS_OK) return status;
    double rate_hz = world_def(*world)->tick_rate_hz;
    arena->delays.count = 0;
    while (status == STATUS_OK && world_progress(*world) == WORLD_RUNNING &&
           (double)world_tick(*world) < bout->cut_s * rate_hz) {
        status = delays_note(&arena->delays, *world) ? world_step(*world, NULL, err)
                                                     : error_no_memory(err);
        if (status == STATUS_OK && bout->watches_overlap)
            status = watch_overlap(arena, *world, &score->overlap_m, err);
    }
    if (status != STATUS_OK) return status;
    if (!delays_close(&arena->delays, *world)) return error_no_memory(err);
    score->end_s = (float)((double)world_tick(*world) / rate_hz);
    add_up(&arena->delays, rate_hz, score);
    return STATUS_OK;
}

Status arena_task(void *context, const uint8_t *task, size_t size, Bytes *result, Error *err) {
    Arena *arena = context;
    Bout bout = {.scene = UINT32_MAX};
    if (size == sizeof bout) memcpy(&bout, task, size);
    if (bout.scene >= arena->lesson->scene_count)
        return error_set(err, STATUS_INVALID, "the task is not one of this training");
    Score score = {0};
    Status status = run(arena, &bout, &score, err);
    if (status != STATUS_OK) return status;
    return bytes_append(result, &score, sizeof score) ? STATUS_OK : error_no_memory(err);
}
