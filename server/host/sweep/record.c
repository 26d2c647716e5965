#include "host/sweep/record.h"

#include <inttypes.h>
#include <string.h>

#include "host/library/library.h"
#include "host/run/offline.h"
#include "host/sweep/bundle.h"

static const float PLAIN_WALL_HEIGHT_M = 3;

// What is only for the eye is no part of a definition. It comes from the text where that needs no
// file, and is otherwise plain walls.
static Decor *find_decor(const char *database, const Scenario *scenario) {
    LoadOptions options = {
        .overrides = {(const char *const *)scenario->overrides.items, scenario->overrides.count},
        .assets = library_shelf(database),
        .is_draft = true};
    Scenario *again = NULL;
    const char *text = scenario->text;
    bool loads = scenario_parse_with("", text, strlen(text), options, &again, NULL) == STATUS_OK;
    Decor *decor = loads ? decor_retain(again->decor) : decor_create();
    for (size_t i = 0; decor && !loads && i < COUNT_OF(decor->levels); i++)
        decor->levels[i].wall_height_m = PLAIN_WALL_HEIGHT_M;
    scenario_destroy(again);
    return decor;
}

static Status restore(const JobDef *job, uint32_t setting, const char *database, Scenario *out,
                      Error *err) {
    const JobFile *text = job_files_find(&job->inputs, SWEEP_SCENARIO_FILE),
                  *packed = job_files_find(&job->inputs, SWEEP_BUNDLE_FILE);
    if (!text || !packed) return error_set(err, STATUS_IO, "the sweep's inputs are missing");
    Bundle bundle = {0};
    Status status = bundle_load(bytes_view(packed->bytes), &bundle, err);
    if (status == STATUS_OK) status = bundle_site(&bundle, setting, &out->site, err);
    if (status == STATUS_OK) {
        Strings *overrides = &bundle.settings.items[setting].overrides;
        SWAP(char **, out->overrides.items, overrides->items);
        SWAP(uint32_t, out->overrides.count, overrides->count);
        out->text = strndup((const char *)text->bytes.items, text->bytes.count);
        if (!out->text || !(out->decor = find_decor(database, out))) status = error_no_memory(err);
    }
    bundle_free(&bundle);
    return status;
}

static Status check_result(const SweepRow *row, const OfflineResult *result, Error *err) {
    char hash[WORLD_HASH_TEXT_SIZE];
    world_hash_format(result->hash, hash);
    if (result->end == END_INTERRUPTED)
        return error_set(err, STATUS_IO, "run %" PRIu64 " was stopped", result->run);
    if (!*row->hash || strcmp(row->hash, hash) == 0) return STATUS_OK;
    return error_set(err, STATUS_IO, "run %" PRIu64 " ends on the hash %s, but its row has %s",
                     result->run, hash, row->hash);
}

Status sweep_record_row(const JobDef *job, const SweepTable *table, uint32_t row,
                        RowRecording options, uint64_t *run, Error *err) {
    if (row >= table->row_count)
        return error_set(err, STATUS_NOT_FOUND, "there is no row %u; the sweep has 1 to %u",
                         row + 1, table->row_count);
    Scenario *scenario = scenario_retain(NEW(Scenario, 1));
    if (!scenario) return error_no_memory(err);
    OfflineOptions offline = {
        .recorder = options.recorder, .recording = options.recording, .progress = options.progress};
    offline.recording.seed = table_seed(table, row);
    SimdLevel simd = SIMD_SCALAR;
    World *world = NULL;
    OfflineResult result = {0};
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK)
        status = restore(job, row / table->seed_count, options.database, scenario, err);
    if (status == STATUS_OK)
        status = world_create(scenario->site, offline.recording.seed, simd, &world, err);
    if (status == STATUS_OK) {
        Phrase name = phrase_format("%s (job %" PRIu64 ", row %u)", site_def(scenario->site)->name,
                                    options.job, row + 1);
        offline.recording.name = name.text;
        status = offline_run(scenario, world, &offline, &result, err);
    }
    if (status == STATUS_OK) status = check_result(&table->rows[row], &result, err);
    *run = result.run;
    world_destroy(world);
    scenario_destroy(scenario);
    return status;
}
