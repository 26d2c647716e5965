#include "targets/promises.h"

#include <string.h>

#include "data/figures.h"
#include "data/packed.h"
#include "host/record/frames.h"
#include "host/view/scene.h"
#include "host/write/formats.h"
#include "world/def_check.h"

// Larger crowds are allowed, and would only be slow.
enum { MOST_AGENTS = 300, TICKS = 3 };

bool is_accepted(Status status, const Error *err) {
    if (status == STATUS_OK) return true;
    size_t size = strlen(err->message);
    bool is_explained = size > 0 && text_is_utf8(err->message, size);
    if (!is_explained) fprintf(stderr, "refused with \"%s\"\n", err->message);
    REQUIRE(is_explained);
    return false;
}

static void look_at(const World *world) {
    Snapshot *snapshot = NULL;
    REQUIRE(snapshot_take(world, &snapshot, NULL) == STATUS_OK);
    for (uint32_t i = 0; i < snapshot->count; i++)
        REQUIRE(isfinite(snapshot->x_m[i]) && isfinite(snapshot->y_m[i]));
    BlockRows rows = {0};
    REQUIRE(quantize_all(snapshot, FRAME_QUANTIZATION, &rows));
    block_rows_free(&rows);
    snapshot_release(snapshot);
}

static void check_scene(const WorldDef *def, const Decor *decor) {
    Bytes packed = {0};
    REQUIRE(scene_pack(def, decor, &packed, NULL) == STATUS_OK);
    Throng__V1__Scene *scene = throng__v1__scene__unpack(NULL, packed.count, packed.items);
    REQUIRE(scene && scene_is_sound(scene));
    throng__v1__scene__free_unpacked(scene, NULL);
    free(packed.items);
}

Status try_site(Site *site, Error *err) {
    const WorldDef *def = site_def(site);
    uint64_t agents = 0;
    for (uint32_t i = 0; i < def->population_count; i++) agents += def->populations[i].count;
    if (agents > MOST_AGENTS) return STATUS_OK;
    World *world = NULL;
    Status status = world_create(site, def->seed, simd_supported(), &world, err);
    if (status != STATUS_OK) return status;
    for (int tick = 0; tick < TICKS && world_agent_count(world) <= MOST_AGENTS; tick++)
        REQUIRE(world_step(world, NULL, NULL) == STATUS_OK);
    look_at(world);
    world_destroy(world);
    return STATUS_OK;
}

void try_scenario(Scenario *scenario) {
    const WorldDef *def = site_def(scenario->site);
    const char *flaw = world_def_find_flaw(def);
    if (flaw) fprintf(stderr, "a worker would find %s damaged\n", flaw);
    REQUIRE(!flaw);
    check_scene(def, scenario->decor);
    Error err = {0};
    is_accepted(try_site(scenario->site, &err), &err);
    scenario_destroy(scenario);
}

static Status discard(void *context, const void *data, size_t size, Error *err) {
    (void)context, (void)data, (void)size, (void)err;
    return STATUS_OK;
}

Output *output_to_nowhere(void) {
    Output *output = output_to_sink(discard, NULL);
    REQUIRE(output);
    return output;
}

static void check_track(const Trajectories *tracks, const Track *track) {
    REQUIRE(track->samples.count > 0 && track->kind < ROAD_USER_COUNT);
    REQUIRE(track->group < MAX(tracks->groups.count, 1));
    REQUIRE(track == tracks->tracks.items || track[-1].id < track->id);
    const Sample *first = track->samples.items;
    for (const Sample *it = first; it < first + track->samples.count; it++) {
        REQUIRE(isfinite(it->at.x_m) && isfinite(it->at.y_m));
        REQUIRE(it->level < MAX(tracks->levels.count, 1));
        REQUIRE(it == first || it[-1].frame < it->frame);
    }
}

void try_tracks(const Trajectories *tracks) {
    REQUIRE(tracks->tracks.count == 0 || (isfinite(tracks->rate_hz) && tracks->rate_hz > 0));
    for (uint32_t i = 0; i < tracks->tracks.count; i++)
        check_track(tracks, &tracks->tracks.items[i]);
    if (tracks->tracks.count == 0) return;

    TrackFigures figures;
    REQUIRE(track_figures(tracks, &figures));
    free(figures.groups);

    Output *output = output_to_nowhere();
    Written written;
    Error err = {0};
    is_accepted(write_trajectories(tracks, (WriteOptions){0}, output, &written, &err), &err);
    output_destroy(output);

    Bytes packed = {0};
    Trajectories again = {0};
    REQUIRE(trajectories_pack(tracks, &packed));
    REQUIRE(trajectories_unpack(packed.items, packed.count, &again));
    trajectories_free(&again);
    free(packed.items);
}
