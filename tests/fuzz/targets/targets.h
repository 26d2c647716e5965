// Each target gives any bytes to one of our parsers, and uses what that accepts as the program
// would. It returns unless it has met a fault.
#pragma once

#include "jobs/kind.h"

typedef struct {
    const char *name;
    void (*run)(ByteView input);
    const char *sources;  // patterns below server/, whose string literals are its dictionary
    const char *summary;
} FuzzTarget;

extern const FuzzTarget fuzz_targets[];
extern const uint32_t fuzz_target_count;

const FuzzTarget *fuzz_target_find(const char *name);  // or NULL

void fuzz_wire(ByteView input);
void fuzz_requests(ByteView input);
void fuzz_blocks(ByteView input);
void fuzz_client(ByteView input);
void fuzz_ctl(ByteView input);
void fuzz_words(ByteView input);

void fuzz_scenario(ByteView input);
void fuzz_wkt(ByteView input);
void fuzz_sumo(ByteView input);
void fuzz_gltf(ByteView input);
void fuzz_study(ByteView input);
void fuzz_sweep(ByteView input);
void fuzz_settings(ByteView input);

void fuzz_plan(ByteView input);
void fuzz_recording(ByteView input);

void fuzz_model(ByteView input);
void fuzz_weights(ByteView input);

void fuzz_film(ByteView input);
void fuzz_definition(ByteView input);
void fuzz_checkpoint(ByteView input);
void fuzz_dataset(ByteView input);
void fuzz_job(ByteView input);
void fuzz_database_cell(ByteView input);
