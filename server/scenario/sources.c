#include "scenario/sources.h"

#include <string.h>
#include <sys/stat.h>

#include "data/input.h"
#include "data/json_text.h"
#include "scenario/loader.h"

enum { MOST_FILE_BYTES = INT32_MAX };  // each reader has refused what is beyond its own limit

Status loader_note_source(Loader *loader, const char *name, const char *hash, Error *err) {
    Scenario *scenario = loader->scenario;
    for (uint32_t i = 0; i < scenario->sources.count; i++) {
        const ScenarioSource *old = &scenario->sources.items[i];
        if (strcmp(old->name, name) == 0 && strcmp(old->hash, hash) == 0) return STATUS_OK;
    }
    ScenarioSource source = {.name = strdup(name)};
    memcpy(source.hash, hash, strnlen(hash, sizeof source.hash - 1));
    if (source.name && ARRAY_PUSH(&scenario->sources, source)) return STATUS_OK;
    free(source.name);
    return error_no_memory(err);
}

static Status add(json_t *record, const char *name, const char *hash, Error *err) {
    json_t *entry = json_pack("{so ss}", "name", json_text(name), "sha256", hash);
    if (!json_object_get(record, "uses")) json_object_set_new(record, "uses", json_array());
    json_t *list = json_object_get(record, "uses");
    bool is_known = false;
    for (size_t i = 0; !is_known && i < json_array_size(list); i++)
        is_known = json_equal(json_array_get(list, i), entry);
    bool is_listed = is_known || json_array_append(list, entry) == 0;
    json_decref(entry);
    return is_listed ? STATUS_OK : error_no_memory(err);
}

// A pipe cannot be read a second time, and goes without a hash.
static Status add_file(json_t *record, const char *path, Error *err) {
    char hash[ASSET_HASH_SIZE] = "";
    struct stat info;
    if (stat(path, &info) != 0 || S_ISREG(info.st_mode)) {
        Bytes bytes = {0};
        Status status = input_read_bytes(path, MOST_FILE_BYTES, &bytes, err);
        asset_hash(&bytes, hash);
        free(bytes.items);
        if (status != STATUS_OK) return status;
    }
    return add(record, basename(path), hash, err);
}

Status scenario_list_sources(const Scenario *scenario, json_t *record, Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < scenario->sources.count; i++) {
        const ScenarioSource *it = &scenario->sources.items[i];
        status = *it->hash ? add(record, it->name, it->hash, err) : add_file(record, it->name, err);
    }
    const WorldDef *def = site_def(scenario->site);
    for (uint32_t i = 0; status == STATUS_OK && i < def->model_count; i++)
        status = add(record, MODEL_LABEL(&def->models[i]).text, def->models[i].hash, err);
    return status;
}
