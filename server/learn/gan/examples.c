#include "learn/gan/examples.h"

#include <string.h>

#include "base/distribution.h"

enum { BATCH_ROWS = 128, BLUR_TRIES = 8 };

static Vec2 draw_shift_m(const GanModel *model, float blur, Random *random) {
    if (blur == 0) return vec2(0, 0);
    float x = random_normal(random), y = random_normal(random);
    Vec2 half_m = model->scales.place_unit_m;
    return vec2_scale(vec2(x * half_m.x, y * half_m.y), 2 * blur);
}

// It has to stay an entry.
static void blur_entry(const GanModel *model, float blur, Random *random, float *entry_m) {
    for (uint32_t try = 0; blur > 0 && try < BLUR_TRIES; try++) {
        Vec2 at_m = vec2_add(vec2(entry_m[0], entry_m[1]), draw_shift_m(model, blur, random));
        if (gan_region_has(model, at_m) ||
            !gan_region_has(model, vec2_add(at_m, vec2(entry_m[2], entry_m[3]))))
            continue;
        entry_m[0] = at_m.x;
        entry_m[1] = at_m.y;
        return;
    }
}

// The paper's batch is all tracks, where they fit.
static void draw_entries(const Footage *footage, const Pair *pair, float blur, Random *random,
                         Examples *out) {
    const GanModel *model = footage->model;
    uint32_t count = footage->taught.list.count;
    bool takes_all = pair->form == GAN_PAPER && count <= PAIR_MOST_ROWS;
    out->rows = takes_all ? count : BATCH_ROWS;
    memset(out->gates, 0, sizeof out->gates);
    for (uint32_t row = 0; row < out->rows; row++) {
        float entry_m[GAN_ENTRY_SIZE];
        gates_entry_of(&footage->taught, takes_all ? row : random_below(random, count), entry_m);
        uint32_t index = gates_nearest(model, entry_m);
        const GanGate *gate = &model->gates[index];
        blur_entry(model, blur, random, entry_m);
        if (pair->gate_inputs > 0) out->gates[row * pair->gate_inputs + index] = 1;
        for (uint32_t i = 0; i < GAN_ENTRY_SIZE; i++)
            out->samples[row * GAN_ENTRY_SIZE + i] =
                (entry_m[i] - gate->middle_m[i]) / gate->spread_m[i];
    }
}

// Any point that has two before it is as likely as any other. Gives how many it has.
static uint32_t draw_point(const Walks *walks, Random *random, const Vec2 **track_m) {
    for (;;) {
        uint32_t point = random_below(random, walks->points.count), low = 0;
        for (uint32_t high = walks->list.count; high - low > 1;) {
            uint32_t middle = (low + high) / 2;
            *(walks->list.items[middle].first <= point ? &low : &high) = middle;
        }
        *track_m = walk_points(walks, low);
        if (point >= walks->list.items[low].first + 2) return point - walks->list.items[low].first;
    }
}

static void draw_steps(const Footage *footage, float blur, Random *random, Examples *out) {
    const GanScales *scales = &footage->model->scales;
    out->rows = BATCH_ROWS;
    for (size_t row = 0; row < out->rows; row++) {
        const Vec2 *points_m = NULL;
        uint32_t count = draw_point(&footage->taught, random, &points_m);
        float window[GAN_WINDOW][GAN_FEATURES];
        gan_window(footage->model, draw_shift_m(footage->model, blur, random), points_m, count,
                   window);
        for (size_t slot = 0; slot < GAN_WINDOW; slot++)
            memcpy(out->windows + (slot * out->rows + row) * GAN_FEATURES, window[slot],
                   sizeof window[slot]);
        out->counts[row] = (float)count;
        Vec2 change_m = vec2_sub(points_m[count], gan_expected(scales, points_m, count));
        out->samples[2 * row] = change_m.x / scales->change_unit_m.x;
        out->samples[2 * row + 1] = change_m.y / scales->change_unit_m.y;
    }
}

void examples_draw(const Footage *footage, const Pair *pair, float blur, Random *random,
                   Examples *out) {
    out->tail = pair->kind == PAIR_STEP ? footage->model->scales.tail : 0;
    if (pair->kind == PAIR_ENTRY)
        draw_entries(footage, pair, blur, random, out);
    else
        draw_steps(footage, blur, random, out);
}
