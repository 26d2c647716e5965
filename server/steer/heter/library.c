#include "steer/heter/library.h"

#include "base/memory.h"

const char *const heter_kind_names[HETER_KIND_COUNT] = {"people", "two-wheelers", "cars"};

static const float FASTEST_MPS = 1000;

// Without a library. A direction is given by the tangent of half its angle, which needs no sine.
#define ALONG(t) ((1 - (t) * (t)) / (1 + (t) * (t)))
#define LEFT(t) (2 * (t) / (1 + (t) * (t)))
#define FAN(f, a, b, c, d, e, g, h, i)                                                            \
    {                                                                                             \
        f(a), f(-(a)), f(b), f(-(b)), f(c), f(-(c)), f(d), f(-(d)), f(e), f(-(e)), f(g), f(-(g)), \
            f(h), f(-(h)), f(i), f(-(i))                                                          \
    }
#define EVEN_BLOCK(...)                                            \
    {                                                              \
        {0,    0.5f, 0.25f, 0.75f, 0.125f, 0.625f, 0.375f, 0.875f, \
         0.5f, 0.5f, 0.5f,  0.5f,  0.5f,   0.5f,   0.5f,   0.5f},  \
            FAN(ALONG, __VA_ARGS__), FAN(LEFT, __VA_ARGS__)        \
    }

static const HeterBlock even_blocks[] = {
    EVEN_BLOCK(0.f, 0.f, 0.f, 0.f, 0.01f, 0.025f, 0.05f, 0.08f),
    EVEN_BLOCK(0.12f, 0.2f, 0.3f, 0.45f, 0.7f, 1.f, 1.7f, 3.7f),
};

const HeterSection *heter_section(const void *weights, HeterKind kind) {
    const HeterSection *sections = ((const HeterShelf *)weights)->sections;
    if (sections[kind].group_count > 0) return &sections[kind];
    while (sections->group_count == 0) sections++;
    return sections;
}

HeterLibrary heter_library(const void *weights, HeterKind kind) {
    if (!weights)
        return (HeterLibrary){.blocks = even_blocks,
                              .group_count = HETER_MOST_GROUPS,
                              .blocks_per_group = kind == HETER_PEOPLE ? COUNT_OF(even_blocks) : 1,
                              .width_mps = 0.05f};
    const HeterSection *section = heter_section(weights, kind);
    const uint8_t *bytes = weights;
    return (HeterLibrary){.blocks = (const HeterBlock *)(bytes + section->blocks_at),
                          .group_count = section->group_count,
                          .blocks_per_group = section->blocks_per_group,
                          .first_recorded = section->first_recorded,
                          .stride = section->blocks_per_group,
                          .width_mps = section->width_mps,
                          .whims = (const float *)(bytes + section->whims_at),
                          .whim_count = section->whim_count};
}

float heter_whim(const HeterLibrary *library, float share, uint64_t ticket, double time_s) {
    if (library->whim_count == 0) return 1;
    double steps = time_s / (double)HETER_WHIM_STEP_S;
    uint32_t index = (uint32_t)(((ticket >> 32) + (uint64_t)steps) % library->whim_count);
    float from = library->whims[index], to = library->whims[(index + 1) % library->whim_count];
    return 1 + share * (from + (to - from) * (float)(steps - floor(steps)));
}

static bool fits(const Weights *weights, uint32_t at, uint64_t size) {
    return at % sizeof(float) == 0 && at + size <= weights->size;
}

static bool section_is_sound(const Weights *weights, const HeterSection *it) {
    return it->group_count <= HETER_MOST_GROUPS && it->first_recorded < it->group_count &&
           it->blocks_per_group >= 1 && it->blocks_per_group <= HETER_MOST_BLOCKS &&
           float_is_within(it->width_mps, 0.001f, 10) &&
           fits(weights, it->blocks_at,
                (uint64_t)it->group_count * it->blocks_per_group * sizeof(HeterBlock)) &&
           fits(weights, it->whims_at, (uint64_t)it->whim_count * sizeof(float)) &&
           float_is_within(it->most_mps, 0, FASTEST_MPS) &&
           float_is_within(it->sd_mps, 0, FASTEST_MPS) &&
           float_is_within(it->least_mps, 0, it->most_mps) &&
           float_is_within(it->mean_mps, it->least_mps, it->most_mps);
}

static bool library_is_sound(HeterLibrary library) {
    const HeterBlock *end = library.blocks + library.group_count * library.stride;
    for (const HeterBlock *block = library.blocks; block < end; block++)
        for (int i = 0; i < HETER_BLOCK; i++)
            if (!float_is_within(block->within[i], 0, 1) ||
                !float_is_within(vec2_length(vec2(block->along[i], block->left[i])), 0.999f,
                                 1.001f))
                return false;
    for (uint32_t i = 0; i < library.whim_count; i++)
        if (!float_is_within(library.whims[i], -HETER_WIDEST_WHIM, HETER_WIDEST_WHIM)) return false;
    return library.blocks->within[0] == 0;
}

Status heter_check(const Weights *weights, Error *err) {
    const HeterShelf *shelf = weights->data;
    if (weights->size < sizeof *shelf || shelf->layout != HETER_LAYOUT)
        return error_set(err, STATUS_INVALID, "its weights are no velocity libraries of layout %d",
                         HETER_LAYOUT);
    bool has_any = false;
    for (HeterKind kind = 0; kind < HETER_KIND_COUNT; kind++) {
        if (shelf->sections[kind].group_count == 0) continue;
        has_any = true;
        if (!section_is_sound(weights, &shelf->sections[kind]) ||
            !library_is_sound(heter_library(shelf, kind)))
            return error_set(err, STATUS_INVALID, "its library of %s is damaged",
                             heter_kind_names[kind]);
    }
    return has_any ? STATUS_OK : error_set(err, STATUS_INVALID, "it has no library");
}
