#include "behavior/gan/mill.h"

#include "base/distribution.h"
#include "base/pool.h"

// A model from a file may give anything, and a tick can use only places that a float holds well.
static const float FARTHEST_M = 1e5f;

static Sprout *sprout_of(Mill *mill, uint64_t number) {
    return &mill->sprouts[number % MILL_STOCK];
}

static void draw_noise(Sprout *sprout, float tail, uint32_t lane, GanBatch *batch) {
    for (uint32_t i = 0; i < GAN_NOISE; i++)
        batch->noise[i][lane] = gan_shape_noise(tail, random_unit(&sprout->random));
}

void sprout_add(const GanModel *model, Sprout *sprout, Vec2 at_m) {
    GanPath *path = &sprout->path;
    path->points_m[path->count++] = at_m;
    bool is_near = fabsf(at_m.x) < FARTHEST_M && fabsf(at_m.y) < FARTHEST_M;
    bool is_inside = is_near && gan_region_has(model, at_m);
    if (is_inside && path->count == 1)
        sprout->fate = FATE_BEGAN_INSIDE;
    else if (is_near && !is_inside && sprout->has_entered)
        sprout->fate = FATE_KEPT;
    else if (!is_near || path->count == model->most_points)
        sprout->fate = FATE_NEVER_ENDED;
    sprout->has_entered |= is_inside;
}

static void enter(const GanModel *model, const float entry_m[GAN_ENTRY_SIZE], Sprout *sprout) {
    Vec2 at_m = vec2(entry_m[0], entry_m[1]), step_m = vec2(entry_m[2], entry_m[3]);
    for (uint32_t i = 0; i < model->most_steps_back && gan_region_has(model, at_m); i++)
        at_m = vec2_sub(at_m, step_m);
    sprout_add(model, sprout, at_m);
    if (sprout->fate == FATE_GROWING) sprout_add(model, sprout, vec2_add(at_m, step_m));
}

static void sow(Mill *mill) {
    static const PoolTask draw[] = KERNEL_TABLE(gan_draw_entries);
    const GanModel *model = mill->model;
    GanBatch batch = {.model = model};
    uint32_t gates[GAN_BATCH];
    for (uint32_t lane = 0; lane < GAN_BATCH; lane++) {
        Sprout *sprout = sprout_of(mill, mill->end + lane);
        *sprout = (Sprout){
            .random = random_stream(mill->seed, RANDOM_PATH, mill->stream, mill->end + lane)};
        gates[lane] = shares_draw(SHARES_OF(model->gates, model->gate_count), &sprout->random);
        batch.gates[gates[lane]][lane] = 1;
        draw_noise(sprout, 0, lane, &batch);
    }
    draw[mill->simd](&batch, 0, GAN_BATCH);
    for (uint32_t lane = 0; lane < GAN_BATCH; lane++) {
        const GanGate *gate = &model->gates[gates[lane]];
        float entry_m[GAN_ENTRY_SIZE];
        for (uint32_t i = 0; i < GAN_ENTRY_SIZE; i++)
            entry_m[i] = gate->middle_m[i] + gate->spread_m[i] * batch.out[i][lane];
        enter(model, entry_m, sprout_of(mill, mill->end++));
    }
}

static void grow(Mill *mill, Sprout *const *sprouts, uint32_t count) {
    static const PoolTask draw[] = KERNEL_TABLE(gan_draw_steps);
    const GanScales *scales = &mill->model->scales;
    GanBatch batch = {.model = mill->model};
    for (uint32_t lane = 0; lane < count; lane++) {
        const GanPath *path = &sprouts[lane]->path;
        float window[GAN_WINDOW][GAN_FEATURES];
        gan_window(mill->model, vec2(0, 0), path->points_m, path->count, window);
        for (uint32_t slot = 0; slot < GAN_WINDOW; slot++)
            for (uint32_t i = 0; i < GAN_FEATURES; i++)
                batch.window[slot][i][lane] = window[slot][i];
        batch.counts[lane] = (float)path->count;
        draw_noise(sprouts[lane], scales->tail, lane, &batch);
    }
    draw[mill->simd](&batch, 0, count);
    for (uint32_t lane = 0; lane < count; lane++) {
        const GanPath *path = &sprouts[lane]->path;
        Vec2 change_m = vec2(batch.out[0][lane] * scales->change_unit_m.x,
                             batch.out[1][lane] * scales->change_unit_m.y);
        sprout_add(mill->model, sprouts[lane],
                   vec2_add(gan_expected(scales, path->points_m, path->count), change_m));
    }
}

void mill_turn(Mill *mill) {
    if (mill->end - mill->first + GAN_BATCH <= MILL_STOCK) sow(mill);
    Sprout *growing[GAN_BATCH];
    uint32_t count = 0;
    for (uint64_t number = mill->first; number < mill->end && count < GAN_BATCH; number++)
        if (sprout_of(mill, number)->fate == FATE_GROWING)
            growing[count++] = sprout_of(mill, number);
    if (count > 0) grow(mill, growing, count);
}

const Sprout *mill_get(Mill *mill, uint64_t number) {
    if (number < mill->first || number > mill->end) mill->end = number;
    mill->first = number;
    while (number == mill->end || sprout_of(mill, number)->fate == FATE_GROWING) mill_turn(mill);
    return sprout_of(mill, number);
}

const GanPath *mill_next(Mill *mill, uint64_t *number, uint64_t fates[FATE_COUNT]) {
    for (uint32_t try = 0; try < MILL_MOST_TRIES; try++) {
        const Sprout *sprout = mill_get(mill, (*number)++);
        fates[sprout->fate]++;
        if (sprout->fate == FATE_KEPT) return &sprout->path;
    }
    return NULL;
}
