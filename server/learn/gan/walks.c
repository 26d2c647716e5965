#include "learn/gan/walks.h"

#include <string.h>

enum { MOST_TRIES_EACH = 4 };

void walks_add(Walks *walks, Walk walk, const Vec2 *points_m) {
    walk.first = walks->points.count;
    walks->out_of_memory = walks->out_of_memory ||
                           !ARRAY_RESERVE(&walks->points, (size_t)walk.first + walk.count) ||
                           !ARRAY_PUSH(&walks->list, walk);
    if (walks->out_of_memory) return;
    memcpy(walks->points.items + walk.first, points_m, walk.count * sizeof(Vec2));
    walks->points.count += walk.count;
}

void walks_free(Walks *walks) {
    free(walks->list.items);
    free(walks->points.items);
    *walks = (Walks){0};
}

double walks_discarded_percent(const Walks *walks) {
    double discarded = (double)walks_discarded(walks);
    return 100 * discarded / MAX(discarded + (double)walks->fates[FATE_KEPT], 1);
}

static const Sprout *draw_from_mill(void *context, uint64_t seed, uint64_t number) {
    Mill *mill = context;
    mill_set_seed(mill, seed);
    return mill_get(mill, number);
}

Maker maker_of_mill(Mill *mill) { return (Maker){draw_from_mill, mill}; }

void walks_draw(Maker maker, uint64_t seed, uint32_t count, Walks *out) {
    out->list.count = out->points.count = 0;
    memset(out->fates, 0, sizeof out->fates);
    for (uint64_t i = 0; i < (uint64_t)count * MOST_TRIES_EACH && out->list.count < count; i++) {
        const Sprout *sprout = maker.draw(maker.context, seed, i);
        out->fates[sprout->fate]++;
        if (sprout->fate == FATE_KEPT)
            walks_add(out, (Walk){.count = sprout->path.count}, sprout->path.points_m);
    }
}
