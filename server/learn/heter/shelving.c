// A recording has thousands of strides at its usual speed, mostly alike, and few or none near a
// standstill. So a group keeps evenly spaced quantiles of its strides' angles, to either side, with
// speeds spread over its width. One that has too few borrows those of the nearest speeds.
#include "learn/heter/shelving.h"

#include <string.h>
#include "base/order.h"

enum { FEWEST_IN_POOL = 128, MOST_WHIMS = 8192 };

// One entry in so many goes straight on.
enum { STRAIGHT_ONE_IN = 8 };

// Slow people can also step aside or back, which recordings of free walking never show.
enum { SHUFFLE_ONE_IN = 4 };
static const float SHUFFLE_BELOW_MPS = 0.5f;

static const double STRAY_SHARE = 0.001;  // of the strides at either end, which make no groups
static const double GOLDEN_SHARE = 0.6180339887498949;

static int by_speed(const void *left, const void *right) {
    const Stride *a = left, *b = right;
    int order = COMPARE(a->speed_mps, b->speed_mps);
    return order ? order : COMPARE(a->angle_rad, b->angle_rad);
}

// Gives the sizes of the angles of these strides and, if they are few, of those around, in order.
static uint32_t pool_angles(const Motion *motion, Span own, float *out_rad) {
    uint32_t count = MIN(MAX(own.count, FEWEST_IN_POOL), motion->strides.count);
    uint32_t first = own.first - MIN(own.first, (count - own.count) / 2);
    first = MIN(first, motion->strides.count - count);
    for (uint32_t i = 0; i < count; i++)
        out_rad[i] = fabsf(motion->strides.items[first + i].angle_rad);
    floats_sort(out_rad, count);
    return count;
}

static void fill_group(const float *pool_rad, uint32_t pool_count, bool shuffles, uint32_t size,
                       HeterBlock *blocks) {
    uint32_t straight = size / 2 / STRAIGHT_ONE_IN,
             shuffling = shuffles * size / 2 / SHUFFLE_ONE_IN;
    uint32_t recorded = size / 2 - straight - shuffling;
    for (uint32_t i = 0; i < size; i++) {
        uint32_t pair = i / 2;
        float angle_rad = 0;
        if (pair >= straight + recorded)
            angle_rad = PI_F * (float)(pair - straight - recorded + 2) / (float)(shuffling + 2);
        else if (pair >= straight)
            angle_rad = pool_rad[(uint32_t)((pair - straight + 0.5) / recorded * pool_count)];
        Vec2 way = vec2_from_angle(angle_rad);
        HeterBlock *block = &blocks[i / HETER_BLOCK];
        block->within[i % HETER_BLOCK] = (float)fmod(i * GOLDEN_SHARE, 1);
        block->along[i % HETER_BLOCK] = way.x;
        block->left[i % HETER_BLOCK] = i % 2 ? -way.y : way.y;
    }
}

static bool append_groups(const Motion *motion, HeterKind kind, const HeterSection *section,
                          Bytes *weights) {
    float *pool_rad = NEW(float, motion->strides.count);
    HeterBlock blocks[HETER_MOST_BLOCKS];
    Span own = {0};
    bool ok = pool_rad;
    for (uint32_t group = 0; ok && group < section->group_count; group++) {
        float top_mps = (float)(group + 1) * section->width_mps;
        own = (Span){own.first + own.count, 0};
        while (own.first + own.count < motion->strides.count &&
               motion->strides.items[own.first + own.count].speed_mps < top_mps)
            own.count++;
        fill_group(pool_rad, pool_angles(motion, own, pool_rad),
                   kind == HETER_PEOPLE && top_mps - section->width_mps < SHUFFLE_BELOW_MPS,
                   section->blocks_per_group * HETER_BLOCK, blocks);
        ok = bytes_append(weights, blocks, section->blocks_per_group * sizeof *blocks);
    }
    free(pool_rad);
    return ok;
}

// Of too many, it keeps stretches from all through the recordings.
static bool append_whims(const Motion *motion, HeterSection *section, Bytes *weights) {
    uint32_t every = motion->whims.count / MOST_WHIMS + 1;
    for (uint32_t i = 0; i < motion->whim_ends.count; i += every) {
        uint32_t first = i > 0 ? motion->whim_ends.items[i - 1] : 0;
        uint32_t count = MIN(motion->whim_ends.items[i] - first, MOST_WHIMS - section->whim_count);
        if (!bytes_append(weights, motion->whims.items + first, count * sizeof(float)))
            return false;
        section->whim_count += count;
    }
    return true;
}

// That of the stride which this share of them are slower than.
static uint32_t group_at(const Motion *motion, GroupPlan plan, double share) {
    float speed_mps = motion->strides.items[(uint32_t)(share * motion->strides.count)].speed_mps;
    return (uint32_t)minf(speed_mps / plan.width_mps, HETER_MOST_GROUPS - 1);
}

bool shelve_motion(Motion *motion, HeterKind kind, GroupPlan plan, Bytes *weights,
                   HeterSection *out) {
    qsort(motion->strides.items, motion->strides.count, sizeof(Stride), by_speed);
    Tally means_mps = motion->means_mps;
    double reach_mps = 3 * tally_sd(means_mps);
    *out = (HeterSection){.group_count = group_at(motion, plan, 1 - STRAY_SHARE) + 1,
                          .first_recorded = group_at(motion, plan, STRAY_SHARE),
                          .blocks_per_group = plan.blocks_per_group,
                          .blocks_at = (uint32_t)weights->count,
                          .width_mps = plan.width_mps,
                          .mean_mps = (float)means_mps.mean,
                          .sd_mps = (float)tally_sd(means_mps),
                          .least_mps = (float)fmax(means_mps.least, means_mps.mean - reach_mps),
                          .most_mps = (float)fmin(means_mps.most, means_mps.mean + reach_mps)};
    if (!append_groups(motion, kind, out, weights)) return false;
    out->whims_at = (uint32_t)weights->count;
    return append_whims(motion, out, weights);
}
