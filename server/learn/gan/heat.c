#include "learn/gan/heat.h"

#include <string.h>

enum { LOOKS_IN_INTERVAL = 4 };

static float round_cell_m(float least_m) {
    static const float digits[] = {1, 2, 5};
    float power_m = 0.1f;
    for (size_t i = 0;; i++) {
        if (i > 0 && i % COUNT_OF(digits) == 0) power_m *= 10;
        if (digits[i % COUNT_OF(digits)] * power_m >= least_m)
            return digits[i % COUNT_OF(digits)] * power_m;
    }
}

GanHeat heat_over(Box box) {
    Vec2 size_m = box_size(box);
    float cell_m = round_cell_m(maxf(size_m.x, size_m.y) / GAN_HEAT_SIDE);
    return (GanHeat){box.low, cell_m, (uint32_t)clampf(ceilf(size_m.x / cell_m), 1, GAN_HEAT_SIDE),
                     .rows = (uint32_t)clampf(ceilf(size_m.y / cell_m), 1, GAN_HEAT_SIDE)};
}

static bool visit(GanHeat *heat, Vec2 at_m) {
    Vec2 cells = vec2_scale(vec2_sub(at_m, heat->low_m), 1 / heat->cell_m);
    if (cells.x < 0 || cells.y < 0 || cells.x >= (float)heat->columns ||
        cells.y >= (float)heat->rows)
        return false;
    heat->shares[(uint32_t)cells.y * heat->columns + (uint32_t)cells.x]++;
    return true;
}

void heat_fill(GanHeat *heat, const Walks *walks) {
    memset(heat->shares, 0, sizeof heat->shares);
    double visits = 0;
    for (uint32_t i = 0; i < walks->list.count; i++)
        for (uint32_t k = 0; k < (walk_count(walks, i) - 1) * LOOKS_IN_INTERVAL; k++) {
            const Vec2 *from = walk_points(walks, i) + k / LOOKS_IN_INTERVAL;
            float share = (float)(k % LOOKS_IN_INTERVAL) / LOOKS_IN_INTERVAL;
            visits += visit(heat, vec2_between(*from, from[1], share));
        }
    for (uint32_t i = 0; i < heat->columns * heat->rows; i++)
        heat->shares[i] /= (float)MAX(visits, 1);
}

Vec2 heat_middle(const GanHeat *heat) {
    Vec2 cells = {0};
    for (uint32_t row = 0; row < heat->rows; row++)
        for (uint32_t column = 0; column < heat->columns; column++)
            cells = vec2_add_scaled(cells, vec2((float)column + 0.5f, (float)row + 0.5f),
                                    heat->shares[row * heat->columns + column]);
    return vec2_add_scaled(heat->low_m, cells, heat->cell_m);
}

double heat_difference(const GanHeat *a, const GanHeat *b) {
    double sum = 0;
    for (uint32_t i = 0; i < a->columns * a->rows; i++) sum += fabsf(a->shares[i] - b->shares[i]);
    return sum;
}
