// Definitions and checkpoints whose checksums are right, and whose contents are not.
#include <string.h>

#include "fixture.h"
#include "world/def_check.h"
#include "world/world_parts.h"

static Status send_to_worker(const WorldDef *def, Error *err) {
    Bytes parcel = {0};
    WorldDef *received = NULL;
    assert_ok(world_def_pack(def, &parcel, err), *err);
    Status status = world_def_unpack(parcel.items, parcel.count, &received, err);
    world_def_destroy(received);
    free(parcel.items);
    return status;
}

static void a_worker_takes_every_bundled_scenario(void **state) {
    (void)state;
    for (uint32_t i = 0; i < scenario_bundled_count(); i++) {
        BundledScenario bundled;
        Scenario *scenario = NULL;
        Error err;
        assert_ok(scenario_bundled_info(i, &bundled, &err), err);
        assert_ok(scenario_open_bundled(bundled.name, (Overrides){0}, &scenario, &err), err);
        if (send_to_worker(site_def(scenario->site), &err) != STATUS_OK)
            fail_with("%s: %s", bundled.name, err.message);
        scenario_destroy(scenario);
    }
}

// Makes the change to a copy of `sound`, which is called `def`.
#define ASSERT_FLAW(sound, change, part)                             \
    do {                                                             \
        WorldDef *def = NULL;                                        \
        Error err;                                                   \
        assert_ok(world_def_copy(sound, &def, &err), err);           \
        change;                                                      \
        assert_int_equal(send_to_worker(def, &err), STATUS_INVALID); \
        assert_non_null(strstr(err.message, part " is damaged"));    \
        world_def_destroy(def);                                      \
    } while (0)

static void a_worker_refuses_a_building_that_has_not_what_it_names(void **state) {
    (void)state;
    World *world = fixture_world("offices", NULL);
    const WorldDef *sound = world_def(world);
    ASSERT_FLAW(sound, def->tick_rate_hz = 0, "its clock");
    ASSERT_FLAW(sound, def->building.levels[0].floor.ring_ends[0] = 1 << 30, "a level");
    ASSERT_FLAW(sound, def->building.levels[0].floor.points[1].x = NAN, "a level");
    ASSERT_FLAW(sound, def->building.flights[0].to = def->building.level_count, "a flight");
    ASSERT_FLAW(sound, def->building.doors[0].state = 0, "a door");
    ASSERT_FLAW(sound, def->areas[0].level = def->building.level_count, "an area");
    ASSERT_FLAW(sound, def->queues[0].point_count = 1, "a queue");
    ASSERT_FLAW(sound, def->journeys[0].stops[0].options[0].target = 1 << 20, "a journey");
    ASSERT_FLAW(sound, def->populations[0].journey = def->journey_count, "a population");
    ASSERT_FLAW(sound, def->populations[0].cohort_count = 0, "a population");
    ASSERT_FLAW(sound, def->populations[0].params[0] = INFINITY, "a population");
    ASSERT_FLAW(sound, def->populations[0].manner.chat = 5, "a population");
    ASSERT_FLAW(sound, def->cues[0].orders[0].kind = COMMAND_JOIN, "a cue");
    ASSERT_FLAW(sound, def->avatars.area = def->area_count, "its avatar");
    ASSERT_FLAW(sound, def->drill.assembly = def->area_count, "its drill");
    world_destroy(world);
}

static void a_worker_refuses_streets_and_models_that_do_not_fit(void **state) {
    (void)state;
    World *street = fixture_world("heter-traffic-3", NULL),
          *room = fixture_world("marl-1d2g", NULL);
    ASSERT_FLAW(world_def(street), def->streets.lanes.items[0].left = 0, "a street");
    ASSERT_FLAW(world_def(street), def->streets.lanes.items[0].road = 1 << 20, "a street");
    ASSERT_FLAW(world_def(room), def->models[0].population = def->population_count,
                "a trained model");
    ASSERT_FLAW(world_def(room), strcpy(def->models[0].kind, "gan"), "a population");
    world_destroy(street);
    world_destroy(room);
}

// Saves the world with another value in one place, which is then put back.
#define ASSERT_MISFIT(world, place, value)                                                      \
    do {                                                                                        \
        __auto_type kept = place;                                                               \
        uint64_t hash = world_hash(world);                                                      \
        Bytes bytes = {0};                                                                      \
        Error err;                                                                              \
        (place) = (value);                                                                      \
        assert_ok(world_save(world, &bytes, &err), err);                                        \
        (place) = kept;                                                                         \
        assert_int_equal(world_restore(world, bytes.items, bytes.count, &err), STATUS_INVALID); \
        assert_int_equal(world_hash(world), hash);                                              \
        free(bytes.items);                                                                      \
    } while (0)

static void a_checkpoint_that_does_not_fit_its_site_changes_nothing(void **state) {
    (void)state;
    World *world = fixture_world(
        "walkable: POLYGON ((0 0, 9 0, 9 4, 0 4, 0 0))\n"
        "doors: [{name: door, across: [[6, 0], [6, 4]]}]\n"
        "populations: [{at: [1, 1]}]\n"
        "timeline: [{at: 0, do: {fire: [4, 2]}}]\n",
        NULL);
    fixture_step(world, 40);
    State *it = &world->state;
    assert_true(it->smoke.puffs.count > 0);
    ASSERT_MISFIT(world, it->source_count, 0);
    ASSERT_MISFIT(world, it->cohort_count, 0);
    ASSERT_MISFIT(world, it->cue_count, 0);
    ASSERT_MISFIT(world, it->door_count, 0);
    ASSERT_MISFIT(world, it->doors[0], DOOR_SHUT + 1);
    ASSERT_MISFIT(world, it->smoke.puffs.items[0].cell, 1 << 30);
    ASSERT_MISFIT(world, it->smoke.fires.items[0].chart, 1);
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_worker_takes_every_bundled_scenario),
        cmocka_unit_test(a_worker_refuses_a_building_that_has_not_what_it_names),
        cmocka_unit_test(a_worker_refuses_streets_and_models_that_do_not_fit),
        cmocka_unit_test(a_checkpoint_that_does_not_fit_its_site_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
