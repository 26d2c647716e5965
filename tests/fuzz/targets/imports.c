// The files that other programs write. The options are those of `throng import` and `throng data`.
#include <string.h>

#include "data/reading.h"
#include "scenario/import/floorplan.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/targets.h"

static void make_scenario_of(Floorplan *plan) {
    Bytes yaml = {0};
    Scenario *scenario = NULL;
    Error err = {0};
    if (is_accepted(floorplan_furnish(plan, &err), &err) &&
        is_accepted(floorplan_write_scenario(plan, &yaml, &err), &err)) {
        Status status =
            scenario_parse((const char *)yaml.items, yaml.count, (Overrides){0}, &scenario, &err);
        if (is_accepted(status, &err)) try_scenario(scenario);
    }
    free(yaml.items);
}

void fuzz_plan(ByteView input) {
    InputOptions given;
    input_take_options(&input, &given);
    PlanOptions options = plan_options_default();
    options.unit = input_option(&given, "unit");
    options.storey = input_option(&given, "storey");
    const char *layers = input_option(&given, "layers");
    Floorplan *plan = NULL;
    Error err = {0};
    if ((!layers || is_accepted(layer_rules_parse(&options.layers, layers, &err), &err)) &&
        is_accepted(floorplan_read("input", input.data, input.size, options, &plan, &err), &err))
        make_scenario_of(plan);
    Parts sketch[SKETCH_COUNT];
    if (plan) floorplan_sketch(plan, sketch);
    floorplan_destroy(plan);
    free(options.layers.items);
}

void fuzz_recording(ByteView input) {
    static const char *const names[] = {"format", "columns", "unit", "fps", "homography"};
    InputOptions given;
    input_take_options(&input, &given);
    ReadOptions options = {.draft = input_option(&given, "draft") != NULL};
    Error err = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = input_option(&given, names[i]);
        if (value && !is_accepted(read_options_set(&options, names[i], value, false, &err), &err))
            return;
    }
    Reading reading = {0};
    Status status = reading_from_bytes("input", input.data, input.size, &options, &reading, &err);
    if (is_accepted(status, &err)) try_tracks(&reading.tracks);
    reading_free(&reading);
}
