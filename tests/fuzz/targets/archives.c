// What archive_save() has written, with its checksum made right.
#include <string.h>
#include <xxhash.h>

#include "base/embedded.h"
#include "data/packed.h"
#include "host/sweep/bundle.h"
#include "host/sweep/query.h"
#include "host/view/scene.h"
#include "jobs/training/lesson.h"
#include "targets/input.h"
#include "targets/letters.h"
#include "targets/promises.h"
#include "targets/targets.h"
#include "world/def_check.h"
#include "world/tape.h"
#include "world/world.h"

static _Thread_local bool forges_next_checksum;

// The linker puts this in the place of archive_load(), since only its callers know their `kind`.
// NOLINTBEGIN(bugprone-reserved-identifier)
__typeof__(archive_load) __real_archive_load, __wrap_archive_load;

bool __wrap_archive_load(Describe describe, void *subject, uint64_t kind, const uint8_t *data,
                         size_t size) {
    bool forges = forges_next_checksum;
    forges_next_checksum = false;
    if (!forges || size < sizeof(uint64_t))
        return __real_archive_load(describe, subject, kind, data, size);
    uint64_t checksum = XXH3_64bits_withSeed(data, size - sizeof checksum, kind);
    uint8_t *forged = NEW(uint8_t, size);
    REQUIRE(forged);
    memcpy(mempcpy(forged, data, size - sizeof checksum), &checksum, sizeof checksum);
    bool is_loaded = __real_archive_load(describe, subject, kind, forged, size);
    free(forged);
    return is_loaded;
}
// NOLINTEND(bugprone-reserved-identifier)

#define FORGING(call) (forges_next_checksum = true, (call))

// Between them, these small scenarios have most parts of a definition and of a state.
extern const EmbeddedFiles fuzz_originals;

typedef struct {
    Scenario *scenario;
    Bytes checkpoint;
} Original;

static World *world_of(const Original *original) {
    World *world = NULL;
    REQUIRE(world_create(original->scenario->site, 1, simd_supported(), &world, NULL) == STATUS_OK);
    return world;
}

// The first byte chooses one, and the rest is a patch.
static Original *take_original(ByteView *input) {
    static Original originals[8];
    REQUIRE(fuzz_originals.count <= COUNT_OF(originals));
    size_t index = input->size > 0 ? input->data[0] % fuzz_originals.count : 0;
    if (input->size > 0) *input = (ByteView){input->data + 1, input->size - 1};
    const EmbeddedFile *yaml = &fuzz_originals.items[index];
    Original *it = &originals[index];
    if (!it->scenario)
        REQUIRE(scenario_parse(yaml->data, yaml->size, (Overrides){0}, &it->scenario, NULL) ==
                STATUS_OK);
    return it;
}

// As a worker would, with the weights that `sound` has of each kind. A refusal may name the
// definition's file, which need not be UTF-8.
static void try_definition(WorldDef *def, const WorldDef *sound) {
    for (uint32_t i = 0; i < def->model_count; i++) {
        ModelUse *use = &def->models[i];
        for (uint32_t k = 0; !use->weights && k < sound->model_count; k++) {
            const ModelUse *own = &sound->models[(i + k) % sound->model_count];
            if (strcmp(own->kind, use->kind) == 0) use->weights = weights_retain(own->weights);
        }
        if (!use->weights) return;
    }
    Site *site = NULL;
    if (site_create(def, &site, &(Error){0}) != STATUS_OK) return;
    Throng__V1__Scene *scene = NULL;
    REQUIRE(scene_create(def, &scene, NULL) == STATUS_OK);
    scene_destroy(scene);
    world_def_is_endless(def);
    try_site(site, &(Error){0});
    site_release(site);
}

// What is loaded can be hashed and saved, and that gives the same again. Without a flaw, it runs.
void fuzz_definition(ByteView input) {
    Bytes bytes = {0};
    const WorldDef *sound = site_def(take_original(&input)->scenario->site);
    REQUIRE(world_def_save(sound, &bytes, NULL) == STATUS_OK);
    input_patch(input, &bytes);
    WorldDef *def = NULL, *again = NULL;
    Error err = {0};
    if (is_accepted(FORGING(world_def_load(bytes.items, bytes.count, &def, &err)), &err)) {
        bytes.count = 0;
        REQUIRE(world_def_save(def, &bytes, NULL) == STATUS_OK);
        REQUIRE(world_def_load(bytes.items, bytes.count, &again, NULL) == STATUS_OK);
        REQUIRE(world_def_hash(def) == world_def_hash(again));
        if (!world_def_find_flaw(def)) try_definition(def, sound);
    }
    world_def_destroy(def);
    world_def_destroy(again);
    free(bytes.items);
}

void fuzz_checkpoint(ByteView input) {
    enum { TICKS = 45 };
    Original *original = take_original(&input);
    World *world = world_of(original);
    if (original->checkpoint.count == 0) {
        for (int i = 0; i < TICKS; i++) REQUIRE(world_step(world, NULL, NULL) == STATUS_OK);
        REQUIRE(world_save(world, &original->checkpoint, NULL) == STATUS_OK);
    }
    Bytes bytes = {0};
    REQUIRE(bytes_append(&bytes, original->checkpoint.items, original->checkpoint.count));
    input_patch(input, &bytes);
    uint64_t before = world_hash(world);
    Error err = {0};
    bool is_restored =
        is_accepted(FORGING(world_restore(world, bytes.items, bytes.count, &err)), &err);
    REQUIRE(world_hash(world) == before || is_restored);
    world_destroy(world);
    free(bytes.items);
}

void fuzz_dataset(ByteView input) {
    Trajectories tracks = {0};
    if (FORGING(trajectories_unpack(input.data, input.size, &tracks))) try_tracks(&tracks);
    trajectories_free(&tracks);

    Tape *tape = NULL;
    Error err = {0};
    if (!is_accepted(FORGING(tape_load(input.data, input.size, &tape, &err)), &err)) return;
    for (uint32_t i = 0; i < tape->tracks.count; i++) {
        REQUIRE(strlen(tape_name(tape, i)) < tape->names.count);
        Vec2 midway_m = tape_place(tape, i, tape->length_s / 2);
        REQUIRE(!isnan(midway_m.x) && !isnan(midway_m.y));
        tape_first_way(tape, i);
    }
    tape_release(tape);
}

// The definitions within a bundle or a course keep their own checksums.
static void try_bundle(ByteView input) {
    Bundle bundle = {0};
    OwnQuery query = {0};
    Error err = {0};
    if (is_accepted(FORGING(bundle_load(input, &bundle, &err)), &err) &&
        is_accepted(query_read(bundle.measure, &query, &err), &err))
        for (uint32_t i = 0; i < bundle.settings.count; i++) {
            Site *site = NULL;
            if (is_accepted(bundle_site(&bundle, i, &site, &err), &err))
                REQUIRE(bundle_models(&bundle, i));
            site_release(site);
        }
    query_free(&query);
    bundle_free(&bundle);
}

static void try_course(ByteView input) {
    Course course = {0};
    Error err = {0};
    if (is_accepted(FORGING(course_load(input, &course, &err)), &err))
        is_accepted(course.trainer->check(&course.lesson, &err), &err);
    lesson_free(&course.lesson);
}

void fuzz_job(ByteView input) {
    try_bundle(input);
    try_course(input);
    try_letters(input);
}
