#include "targets/targets.h"

#include <string.h>

const FuzzTarget fuzz_targets[] = {
    {"wire", fuzz_wire, "", "the check and the decoding of a client's message"},
    {"requests", fuzz_requests, "host/write/*.c analysis/gauge/kinds.c",
     "messages to a host with a world and a database"},
    {"blocks", fuzz_blocks, "", "the frame codec"},
    {"client", fuzz_client, "", "the C client's WebSocket and tiles"},
    {"ctl", fuzz_ctl, "cli/ctl/*.c ../proto/throng/v1/*.proto", "the words of `throng ctl`"},
    {"words", fuzz_words, "net/access.c learn/**/settings.c ../clients/c/src/endpoint.c",
     "Host and Origin, URLs, codes, the names of models and the settings of trainers"},

    {"scenario", fuzz_scenario, "scenario/*.c scenario/[bjpsy]*/*.c steer/**/*.c",
     "YAML with overrides, and the first ticks"},
    {"wkt", fuzz_wkt, "scenario/**/wkt*.c", "WKT as a floor, as an area to measure and as a plan"},
    {"sumo", fuzz_sumo, "scenario/streets/sumo*.c", "SUMO networks, and cars on them"},
    {"gltf", fuzz_gltf, "scenario/gltf.c", "glTF and GLB"},
    {"study", fuzz_study, "host/study/*.c", "studies, and their orders"},
    {"sweep", fuzz_sweep, "host/sweep/*.c", "sweeps, with their axes and formulas"},
    {"settings", fuzz_settings, "cli/commands/serve.c cli/serve/*.c cli/options.c cli/settings/*.c",
     "settings files"},

    {"dxf", fuzz_plan, "scenario/import/dxf*.c scenario/import/roles.c", "plans in DXF"},
    {"geojson", fuzz_plan, "scenario/import/geojson.c scenario/import/roles.c", "plans in GeoJSON"},
    {"recording", fuzz_recording, "data/tracks/*.c", "recordings of every format"},

    {"model", fuzz_model, "scenario/trained/card.c", "model files and their cards"},
    {"weights", fuzz_weights, "", "the weights of every kind of model, and the first ticks"},

    {"film", fuzz_film, "", "the codec of stored frames"},
    {"definition", fuzz_definition, "", "definitions as workers get them, and the first ticks"},
    {"checkpoint", fuzz_checkpoint, "", "checkpoints"},
    {"dataset", fuzz_dataset, "", "stored datasets, and the tapes of recorded populations"},
    {"job", fuzz_job, "jobs/nats/crew.c host/sweep/query.c learn/**/settings.c",
     "what jobs and workers send: bundles, courses, letters and rows"},
    {"database", fuzz_database_cell, "",
     "any cell of a database: frames, poses, commands, events and the rest"},
};

const uint32_t fuzz_target_count = COUNT_OF(fuzz_targets);

const FuzzTarget *fuzz_target_find(const char *name) {
    for (const FuzzTarget *it = fuzz_targets; it < fuzz_targets + fuzz_target_count; it++)
        if (strcmp(it->name, name) == 0) return it;
    return NULL;
}
