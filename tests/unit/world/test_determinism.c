#include "fixture.h"

// A bit of everything, and enough agents for three threads to share.
static const char SCENE[] =
    "levels:\n"
    "  - name: hall\n"
    "    walkable: POLYGON ((0 0, 40 0, 40 25, 0 25, 0 0), (19 0, 20 0, 20 11, 19 11, 19 0), "
    "(19 13, 20 13, 20 22, 19 22, 19 13), (8 8, 10 9, 9 11, 8 8))\n"
    "  - {name: deck, walkable: 'POLYGON ((0 0, 12 0, 12 6, 0 6, 0 0))'}\n"
    "stairs: [{from: hall, to: deck, start: [8, 3], end: [6, 3], width: 2}]\n"
    "doors: [{name: north, across: [[19.5, 22], [19.5, 25]]}]\n"
    "areas:\n"
    "  west: POLYGON ((0 0, 18 0, 18 25, 0 25, 0 0))\n"
    "  east: POLYGON ((21 0, 40 0, 40 25, 21 25, 21 0))\n"
    "  deck: {level: deck, at: 'POLYGON ((0 0, 5 0, 5 6, 0 6, 0 0))'}\n"
    "  nook: POLYGON ((0 20, 4 20, 4 25, 0 25, 0 20))\n"
    "queues: {desk: {line: [[30, 12], [36, 12]], service: {min: 0.1, max: 1}}}\n"
    "populations:\n"
    "  - {name: a, count: 600, in: west, people: rimea, reaction: {min: 0, max: 1}, knows: 0.7,\n"
    "     journey: {quickest: [east, deck]}}\n"
    "  - {name: b, count: 400, in: east, journey: [[38, 2], [23, 22]], loop: true, radius: 0.25,\n"
    "     hold_line: true, chat: 0.05, model: orca, orca: {neighbors: 14, range: 6}}\n"
    "  - {name: c, in: east, source: {rate: 5}, groups: 2, knows: 0.5, journey: {shares: {west: 1, "
    "deck: 2}}}\n"
    "  - {name: d, count: 30, in: west, on_alarm: east, reaction: {min: 0, max: 2}}\n"
    "  - {name: e, at: [[3, 3], [3, 3], [3, 3], [0.1, 9]], journey: [east], model: social_force}\n"
    "  - {name: f, count: 24, in: nook, groups: 3, journey: {wander: nook, wait: 0.3}}\n"
    "  - {name: g, count: 60, in: east, journey: [{queue: desk}, west]}\n"
    "  - {name: h, count: 40, in: deck, radius: {min: 0.18, max: 0.22}, journey: west}\n"
    "  - {name: i, script: {path: [[0, 1, 0], [3, -3, 1]], relative: true, ignores_others: true}}\n"
    "talk: {utterance: 0.4, rest: 0.5, sight: 8}\n"
    "signs: [{at: [12, 12], to: [17, 12]}]\n"
    "timeline:\n"
    "  - {at: 4, do: {announce: Mind the door, locked: north}}\n"
    "  - {at: 1, do: [{close: north}, {alarm: on}]}\n"
    "  - {joins: true, delay: 0.5, do: {start: i}}\n"
    "  - {at: 3, do: [{open: north}, {steer: i, turn: 40}, {send: e, to: nook, stay: true}]}\n";

enum { TICKS = 100 };

// The commands of the coming tick depend on nothing but its number.
static void play_tick(World *world, Pool *pool) {
    uint64_t tick = world_tick(world);
    static AgentId first, second;
    if (tick == 3) first = fixture_join(world, 17, 12);
    if (tick == 5) second = fixture_join(world, 5, 7);
    if (tick == 6) fixture_command(world, COMMAND_WALK_TO, second, 30, 3);
    if (tick >= 10 && tick < 80 && tick % 10 == 0)
        fixture_command(world, COMMAND_VELOCITY, first, 2, (float)(tick % 3) - 1);
    Command ask = {.kind = COMMAND_SAY,
                   .agent = second,
                   .subject = 1,
                   .value = MESSAGE_DIRECTION_REQ,
                   .content = CONTENT_NONE};
    if (tick == 20) fixture_apply(world, ask);
    if (tick == 90) fixture_command(world, COMMAND_LEAVE, first, 0, 0);
    Error err;
    assert_ok(world_step(world, pool, &err), err);
}

static void play(SimdLevel simd, uint32_t threads, uint64_t hashes[TICKS + 1]) {
    World *world = fixture_world_with(SCENE, NULL, simd);
    Pool *pool = NULL;
    Error err;
    assert_ok(pool_create(threads, &pool, &err), err);
    hashes[0] = world_hash(world);
    for (uint32_t tick = 1; tick <= TICKS; tick++) {
        play_tick(world, pool);
        hashes[tick] = world_hash(world);
    }
    pool_destroy(pool);
    world_destroy(world);
}

static uint64_t expected[TICKS + 1];

static int play_once(void **state) {
    (void)state;
    play(simd_supported(), 1, expected);
    return 0;
}

static void every_width_and_thread_count_gives_the_same_hashes(void **state) {
    (void)state;
    for (SimdLevel simd = SIMD_SCALAR; simd <= simd_supported(); simd++) {
        for (uint32_t threads = 1; threads <= 3; threads++) {
            uint64_t hashes[TICKS + 1];
            play(simd, threads, hashes);
            assert_memory_equal(hashes, expected, sizeof expected);
        }
    }
}

static void a_checkpoint_of_any_tick_repeats_the_hashes(void **state) {
    (void)state;
    World *world = fixture_world(SCENE, NULL), *twin = fixture_world(SCENE, NULL);
    for (uint32_t tick = 0; tick < TICKS; tick++) {
        fixture_copy(world, twin);
        assert_int_equal(world_hash(twin), expected[tick]);
        play_tick(world, NULL);
        for (uint32_t later = tick + 1; later <= MIN(tick + 3, TICKS); later++) {
            play_tick(twin, NULL);
            assert_int_equal(world_hash(twin), expected[later]);
        }
    }
    world_destroy(world);
    world_destroy(twin);
}

static void a_checkpoint_of_another_world_is_refused_and_changes_nothing(void **state) {
    (void)state;
    World *world = fixture_world(SCENE, NULL), *other = fixture_world("circle", NULL);
    Bytes bytes = {0};
    Error err;
    assert_ok(world_save(other, &bytes, &err), err);
    assert_int_equal(world_restore(world, bytes.items, bytes.count, &err), STATUS_INVALID);
    assert_int_equal(world_hash(world), expected[0]);
    free(bytes.items);
    world_destroy(world);
    world_destroy(other);
}

static void another_seed_gives_another_world(void **state) {
    (void)state;
    World *world = fixture_world(SCENE, NULL), *other = fixture_world(SCENE, "seed=2");
    assert_true(vec2_distance(fixture_position(world, 1), fixture_position(other, 1)) > 0);
    world_destroy(world);
    world_destroy(other);
}

// If this fails, recorded runs no longer replay. Where that is meant, raise ENGINE_VERSION too.
static void the_engine_version_names_one_behaviour(void **state) {
    (void)state;
    char text[WORLD_HASH_TEXT_SIZE];
    world_hash_format(expected[TICKS], text);
    assert_int_equal(ENGINE_VERSION, 3);
    assert_string_equal(text, "64fda97a72111801");
}

static void the_engine_version_names_one_way_of_driving(void **state) {
    (void)state;
    World *world = fixture_world("heter-traffic-3", "tick_rate=10");
    fixture_command(world, COMMAND_WALK_TO, fixture_join(world, -40, -11), -40, 11);
    fixture_step(world, 450);
    char text[WORLD_HASH_TEXT_SIZE];
    world_hash_format(world_hash(world), text);
    assert_string_equal(text, "82a8ae1f20dabb47");
    world_destroy(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_width_and_thread_count_gives_the_same_hashes),
        cmocka_unit_test(a_checkpoint_of_any_tick_repeats_the_hashes),
        cmocka_unit_test(a_checkpoint_of_another_world_is_refused_and_changes_nothing),
        cmocka_unit_test(another_seed_gives_another_world),
        cmocka_unit_test(the_engine_version_names_one_behaviour),
        cmocka_unit_test(the_engine_version_names_one_way_of_driving),
    };
    return cmocka_run_group_tests(tests, play_once, NULL);
}
