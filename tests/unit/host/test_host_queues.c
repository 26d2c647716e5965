#include "base/random.h"
#include "fixture.h"
#include "host/live/move_queue.h"
#include "host/response_cache.h"

static void the_response_cache_is_bounded_in_bytes_and_keeps_the_newest_and_the_small(
    void **state) {
    (void)state;
    ResponseCache cache = {0};
    size_t sizes[500];
    Random random = {3};
    for (uint64_t id = 1; id < COUNT_OF(sizes); id++) {
        sizes[id] = random_below(&random, 2 << random_below(&random, 23));
        Packet *packet = malloc(sizeof *packet);  // only its size is looked at
        if (!packet) fail_with("out of memory");
        *packet = (Packet){.references = 1, .size = sizes[id]};
        response_cache_add(&cache, (CachedResponse){.id = id, .packet = packet});
        packet_release(packet);

        assert_between(cache.bytes, sizes[id],
                       MAX(RESPONSE_CACHE_BYTES, sizes[id] + RESPONSE_CACHE_BYTES / 2));
        for (uint64_t age = 0; age < MIN(id, RESPONSE_CACHE_COUNT); age++)
            if (age == 0 || sizes[id - age] <= RESPONSE_SMALL_BYTES)
                assert_non_null(response_cache_find(&cache, id - age)->packet);
    }
    response_cache_free(&cache);
    assert_int_equal(cache.bytes, 0);
}

// Ticks come each second. An input is sent for each, and comes `early_s` before it, but for the
// first, which is a tick late. Gives how many ticks go by an older input than their own.
static int ticks_behind(double early_s) {
    MoveQueue queue = {0};
    Moves taken = {0};
    Move move = {.command = {.kind = COMMAND_POSITION, .agent = {1}}, .number = 1, .sent_s = 1.1};
    assert_true(move_queue_put(&queue, move));
    int behind = 0;
    for (int tick = 2; tick < 102; tick++) {
        move.number = tick;
        move.sent_s = tick - early_s;
        assert_true(move_queue_put(&queue, move));
        move_queue_take_evenly(&queue, tick, 1, &taken);
        assert_int_equal(taken.count, 1);
        assert_in_range(taken.items[0].number, tick - 1, tick);
        behind += taken.items[0].number < move.number;
    }
    move_queue_free(&queue);
    free(taken.items);
    return behind;
}

static void a_late_position_delays_those_after_it_only_while_they_come_just_in_time(void **state) {
    (void)state;
    assert_int_equal(ticks_behind(0.5), MOVE_NEEDLESS_WAITS);
    assert_int_equal(ticks_behind(0.1), 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_late_position_delays_those_after_it_only_while_they_come_just_in_time),
        cmocka_unit_test(the_response_cache_is_bounded_in_bytes_and_keeps_the_newest_and_the_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
