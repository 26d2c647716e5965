// A definition's trained models, and the bytes of a definition that has all that it names.
#include <string.h>

#include "world/def_check.h"
#include "world/model_kinds.h"

// Tells a parcel's bytes from those of a definition.
enum { PARCEL_KIND = 0x7a9f0000 + ENGINE_VERSION };

const ModelUse *world_def_find_model(const WorldDef *def, uint32_t population, const char *kind) {
    for (uint32_t i = 0; i < def->model_count; i++)
        if (def->models[i].population == population && strcmp(def->models[i].kind, kind) == 0)
            return &def->models[i];
    return NULL;
}

Status world_def_use_model(WorldDef *def, const ModelUse *use, Error *err) {
    const ModelUse *old = world_def_find_model(def, use->population, use->kind);
    uint32_t index = old ? (uint32_t)(old - def->models) : def->model_count;
    if (!old) {
        ModelUse *models = reallocarray(def->models, index + 1, sizeof *models);
        if (!models) return error_no_memory(err);
        def->models = models;
        def->models[def->model_count++] = (ModelUse){0};
    }
    Weights *replaced = def->models[index].weights;
    def->models[index] = *use;
    weights_retain(use->weights);
    weights_release(replaced);
    return STATUS_OK;
}

Status world_def_copy(const WorldDef *def, WorldDef **out, Error *err) {
    Bytes bytes = {0};
    Status status = world_def_save(def, &bytes, err);
    if (status == STATUS_OK) status = world_def_load(bytes.items, bytes.count, out, err);
    free(bytes.items);
    if (status != STATUS_OK) return status;
    for (uint32_t i = 0; i < def->population_count; i++)
        (*out)->populations[i].playback.tape = tape_retain(def->populations[i].playback.tape);
    for (uint32_t i = 0; i < def->model_count; i++)
        (*out)->models[i].weights = weights_retain(def->models[i].weights);
    return STATUS_OK;
}

static void describe_definition(Archive *archive, WorldDef **def) {
    Bytes bytes = {0};
    bool reading = archive->mode == ARCHIVE_READ;
    if (!reading && world_def_save(*def, &bytes, NULL) != STATUS_OK) archive->failed = true;
    ARCHIVE_LIST(archive, bytes);
    if (reading && !archive->failed)
        archive->failed = world_def_load(bytes.items, bytes.count, def, NULL) != STATUS_OK;
    free(bytes.items);
}

static void describe_tape(Archive *archive, Tape **tape) {
    Bytes bytes = {0};
    bool reading = archive->mode == ARCHIVE_READ;
    if (!reading && tape_save(*tape, &bytes, NULL) != STATUS_OK) archive->failed = true;
    ARCHIVE_LIST(archive, bytes);
    if (reading && !archive->failed)
        archive->failed = tape_load(bytes.items, bytes.count, tape, NULL) != STATUS_OK;
    free(bytes.items);
}

static void describe_weights(Archive *archive, ModelUse *use) {
    bool reading = archive->mode == ARCHIVE_READ;
    uint32_t size = reading ? 0 : use->weights->size;
    ARCHIVE(archive, size);
    if (reading && !archive->failed && size <= archive->in_size)
        use->weights = weights_create(NULL, size);
    if (!use->weights) {
        archive->failed = true;
        return;
    }
    archive_bytes(archive, use->weights->data, size);
    const ModelKind *kind = model_kind_find(use->kind);
    if (reading && (!kind || kind->check(use->weights, NULL) != STATUS_OK)) archive->failed = true;
}

// The first use of the same weights, which is the only one that carries them.
static ModelUse *first_use(ModelUse *models, ModelUse *use) {
    if (!use->hash[0]) return use;
    while (strcmp(models->hash, use->hash) != 0 || strcmp(models->kind, use->kind) != 0) models++;
    return models;
}

typedef struct {
    WorldDef *def;
    const char *flaw;  // of one that has been read
} Parcel;

static void describe_parcel(Archive *archive, void *subject) {
    Parcel *parcel = subject;
    describe_definition(archive, &parcel->def);
    WorldDef *def = parcel->def;
    if (archive->mode == ARCHIVE_READ && !archive->failed) parcel->flaw = world_def_find_flaw(def);
    archive->failed |= parcel->flaw != NULL;
    for (uint32_t i = 0; !archive->failed && i < def->population_count; i++)
        if (def->populations[i].playback.hash)
            describe_tape(archive, &def->populations[i].playback.tape);
    for (uint32_t i = 0; !archive->failed && i < def->model_count; i++) {
        ModelUse *use = &def->models[i], *first = first_use(def->models, use);
        if (first == use)
            describe_weights(archive, use);
        else if (archive->mode == ARCHIVE_READ)
            use->weights = weights_retain(first->weights);
    }
}

Status world_def_pack(const WorldDef *def, Bytes *out, Error *err) {
    Parcel parcel = {.def = (WorldDef *)def};  // writing changes nothing
    return archive_save(describe_parcel, &parcel, PARCEL_KIND, out) ? STATUS_OK
                                                                    : error_no_memory(err);
}

Status world_def_unpack(const uint8_t *data, size_t size, WorldDef **out, Error *err) {
    Parcel parcel = {0};
    if (archive_load(describe_parcel, &parcel, PARCEL_KIND, data, size)) {
        *out = parcel.def;
        return STATUS_OK;
    }
    world_def_destroy(parcel.def);
    if (parcel.flaw)
        return error_set(err, STATUS_INVALID, "in the world's definition, %s is damaged",
                         parcel.flaw);
    return error_set(err, STATUS_INVALID,
                     "the world's definition is damaged, or of another engine version");
}
