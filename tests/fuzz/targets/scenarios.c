// The files that people write. None of them may name another file.
#include <string.h>

#include "cli/settings/parts.h"
#include "host/study/plan.h"
#include "host/sweep/file.h"
#include "scenario/gltf.h"
#include "scenario/import/network.h"
#include "targets/files.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/targets.h"

extern const Subcommand serve_subcommand;

enum { MOST_SETTINGS_TO_FILL = 8 };

static void load(ByteView yaml, Overrides overrides) {
    Scenario *scenario = NULL;
    Error err = {0};
    Status status = scenario_parse((const char *)yaml.data, yaml.size, overrides, &scenario, &err);
    if (is_accepted(status, &err)) try_scenario(scenario);
}

// The options are overrides.
void fuzz_scenario(ByteView input) {
    InputOptions options;
    input_take_options(&input, &options);
    load(input, (Overrides){options.items, options.count});
}

void fuzz_wkt(ByteView input) {
    char *text = input_text(input), *yaml = NULL;
    if (text_is_utf8(text, strlen(text))) {
        Rings area = {0};
        Error err = {0};
        is_accepted(gauge_read_area(text, &area, &err), &err);
        rings_free(&area);
    }
    int size = asprintf(&yaml, "populations: [{count: 2}]\nwalkable: '%s'", text);
    REQUIRE(size > 0);
    load((ByteView){(const uint8_t *)yaml, (size_t)size}, (Overrides){0});
    free(yaml);
    free(text);
    fuzz_plan(input);
}

void fuzz_sumo(ByteView input) {
    Bytes yaml = {0};
    Scenario *streets = NULL;
    Error err = {0};
    if (is_accepted(network_import(file_with(input), &yaml, &streets, &err), &err))
        load(bytes_view(yaml), (Overrides){0});
    scenario_destroy(streets);
    free(yaml.items);
}

void fuzz_gltf(ByteView input) {
    Error err = {0};
    is_accepted(gltf_check("input", input.data, input.size, &err), &err);
}

void fuzz_study(ByteView input) {
    StudySource source = {.name = "input", .text = (const char *)input.data, .size = input.size};
    StudyPlan *plan = NULL;
    Error err = {0};
    if (!is_accepted(study_plan_load(source, &plan, &err), &err)) return;
    Slot *order = NEW(Slot, plan->length);
    REQUIRE(order);
    study_plan_order(plan, study_plan_cycle(plan) + 1, order);
    for (uint32_t i = 0; i < plan->length; i++) REQUIRE(order[i].trial);
    free(order);
    study_plan_destroy(plan);
}

// It stops short of the scenario that the file names.
void fuzz_sweep(ByteView input) {
    SweepFile file = {0};
    Design design = {0};
    Error err = {0};
    if (is_accepted(sweep_file_read(file_with(input), &file, &err), &err) &&
        is_accepted(gauge_check_query(&file.def.query, &err), &err) &&
        is_accepted(design_create(&file.def, &design, &err), &err))
        for (uint32_t i = 0; i < MIN(design.setting_count, MOST_SETTINGS_TO_FILL); i++) {
            Strings overrides = {0};
            is_accepted(design_overrides(&design, file.def.set, i, &overrides, &err), &err);
            strings_free(&overrides);
        }
    design_free(&design);
    sweep_file_free(&file);
}

// Nothing is done about the settings.
void fuzz_settings(ByteView input) {
    Settings settings;
    Error err = {0};
    REQUIRE(settings_read(&serve_subcommand, 2, (const char *[]){"serve", "--help", NULL},
                          &settings, &err) == STATUS_OK);
    settings.file = file_with(input);
    is_accepted(settings_read_file(&settings, &err), &err);
    settings_free(&settings);
}
