// What archive_save() has written, with its checksum made right.
#include <string.h>
#include <xxhash.h>

#include "data/packed.h"
#include "host/sweep/bundle.h"
#include "jobs/nats/pack.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/targets.h"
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

// Between them, these bundled scenarios have most parts of a definition and of a state.
static struct {
    const char *name, *override;
    Scenario *scenario;
    Bytes checkpoint;
} originals[] = {
    {.name = "chat"},
    {.name = "two_exits", .override = "timeline=[{at: 0, do: {fire: [5, 5]}}]"},
    {.name = "heter-street"},
    {.name = "gan-eth"},
    {.name = "marl-1d2g"},
    {.name = "cttc-simple-doorway"},
    {.name = "passageway"},
};

typedef __typeof__(*originals) Original;

static World *world_of(const Original *original) {
    World *world = NULL;
    REQUIRE(world_create(original->scenario->site, 1, simd_supported(), &world, NULL) == STATUS_OK);
    return world;
}

// The first byte chooses one, and the rest is a patch.
static Original *take_original(ByteView *input) {
    Original *it = &originals[input->size > 0 ? input->data[0] % COUNT_OF(originals) : 0];
    if (input->size > 0) *input = (ByteView){input->data + 1, input->size - 1};
    Overrides overrides = {&it->override, it->override != NULL};
    if (!it->scenario)
        REQUIRE(scenario_open_bundled(it->name, overrides, &it->scenario, NULL) == STATUS_OK);
    return it;
}

// What is loaded can be hashed and saved, and that gives the same again.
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

// The definitions within a bundle keep their own checksums.
void fuzz_job(ByteView input) {
    Bundle bundle = {0};
    Error err = {0};
    if (is_accepted(FORGING(bundle_load(input, &bundle, &err)), &err))
        for (uint32_t i = 0; i < bundle.settings.count; i++) {
            Site *site = NULL;
            if (is_accepted(bundle_site(&bundle, i, &site, &err), &err))
                REQUIRE(bundle_models(&bundle, i));
            site_release(site);
        }
    bundle_free(&bundle);

    const uint8_t *end = input.data + input.size;
    for (TaskOutcome item; pack_take(&input, &item);)
        REQUIRE(item.result.data + item.result.size <= end);
}
