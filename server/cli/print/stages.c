#include "cli/print/stages.h"

enum { BAR_LETTERS = 40 };

static void print_row(FILE *stream, const char *name, double tick_s, double share) {
    fprintf(stream, "%-10s %12.2f %5.1f %%", name, 1e6 * tick_s, 100 * share);
}

void stages_print(FILE *stream, const StageTimes *times) {
    double all_s = 0, ticks = (double)times->ticks;
    for (int stage = 0; stage < STAGE_COUNT; stage++) all_s += times->total_s[stage];
    if (all_s == 0) return;
    fputs("\nStage       µs per tick   Share\n", stream);
    for (uint32_t place = 0; place < STAGE_COUNT; place++) {
        uint32_t stage = tick_stage_at(place);
        double share = times->total_s[stage] / all_s;
        if (share == 0) continue;  // it is no part of such a run
        print_row(stream, tick_stage_name(stage), times->total_s[stage] / ticks, share);
        for (long i = 0; i < lround(share * BAR_LETTERS); i++) fputs(i == 0 ? "  #" : "#", stream);
        fputc('\n', stream);
    }
    print_row(stream, "all", all_s / ticks, 1);
    fputc('\n', stream);
}

json_t *stages_json(const StageTimes *times) {
    json_t *object = json_object();
    for (uint32_t place = 0; place < STAGE_COUNT; place++) {
        uint32_t stage = tick_stage_at(place);
        json_object_set_new(object, tick_stage_name(stage),
                            json_real(round(times->total_s[stage] * 1e9) / 1e9));
    }
    return object;
}
