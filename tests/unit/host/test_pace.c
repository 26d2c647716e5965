// Time here is made up.
#include "base/maths.h"
#include "base/memory.h"
#include "check.h"
#include "host/live/pace.h"
#include "host/live/stopwatch.h"

#define PERIOD_S 0.05
#define START_S 1000.0

typedef struct {
    Pace pace;
    double now_s, started_s;
    uint32_t ticks, late, changes;
    double least_gap_s, most_gap_s;  // between the starts of ticks
} Clock;

static Clock clock_start(double period_s) {
    Clock clock = {.now_s = START_S, .started_s = START_S};
    pace_want(&clock.pace, period_s, START_S);
    return clock;
}

static void tick(Clock *clock, double takes_s) {
    double start_s = MAX(clock->now_s, clock->pace.due_s), period_s = pace_period_s(&clock->pace);
    clock->least_gap_s = MIN(clock->least_gap_s, start_s - clock->started_s);
    clock->most_gap_s = MAX(clock->most_gap_s, start_s - clock->started_s);
    assert_between(pace_stamp_s(&clock->pace, start_s), clock->pace.due_s, start_s);
    clock->started_s = start_s;
    clock->now_s = start_s + takes_s;
    clock->late += pace_note_tick(&clock->pace, start_s, clock->now_s);
    clock->changes += pace_period_s(&clock->pace) != period_s;
    clock->ticks++;
}

static void begin_counting(Clock *clock) {
    clock->least_gap_s = INFINITY;
    clock->most_gap_s = clock->late = clock->changes = 0;
}

// Each tick takes within a tenth of `takes_s`.
static void run(Clock *clock, uint32_t ticks, double takes_s) {
    unsigned short seed[3] = {(unsigned short)clock->ticks};
    begin_counting(clock);
    while (ticks-- > 0) tick(clock, takes_s * (0.9 + 0.2 * erand48(seed)));
}

static double behind_s(const Clock *clock) {
    return clock->pace.due_s - (START_S + (clock->ticks + 1) * PERIOD_S);
}

static void a_world_that_keeps_up_does_not_drift(void **state) {
    (void)state;
    Clock clock = clock_start(PERIOD_S);
    run(&clock, 72000, 0.8 * PERIOD_S);
    assert_near(behind_s(&clock), 0, 1e-6);
    assert_int_equal(clock.late + clock.changes, 0);
    assert_near(clock.pace.lost_s, 0, 1e-9);
}

static void a_stall_is_made_up_without_a_burst_and_slows_nothing(void **state) {
    (void)state;
    const double stalls_s[] = {0.06, 0.1, 0.3, 1, 600};
    for (size_t i = 0; i < COUNT_OF(stalls_s); i++) {
        for (uint32_t before = 0; before < 12; before++) {
            Clock clock = clock_start(PERIOD_S);
            run(&clock, before, 0.001);
            tick(&clock, stalls_s[i]);
            assert_int_equal(clock.late + clock.changes, 1);
            run(&clock, 40, 0.001);
            assert_true(clock.least_gap_s > PERIOD_S / 2);
            assert_int_equal(clock.changes, 0);
            assert_near(clock.pace.lost_s, MAX(stalls_s[i] - 1.25 * PERIOD_S - 0.25, 0), 1e-6);
            assert_near(behind_s(&clock), clock.pace.lost_s, 1e-6);
        }
    }
}

static void two_stalls_close_together_slow_nothing_either(void **state) {
    (void)state;
    for (uint32_t before = 0; before < 12; before++) {
        for (uint32_t between = 0; between < 4; between++) {
            Clock clock = clock_start(PERIOD_S);
            for (uint32_t i = 0; i < 60; i++) {
                tick(&clock, i == before || i == before + 1 + between ? 0.3 : 0.001);
                assert_false(pace_is_slowed(&clock.pace));
            }
        }
    }
}

static void an_overloaded_world_holds_an_even_slower_period_and_recovers(void **state) {
    (void)state;
    const double loads[] = {1.05, 1.5, 4, 60};
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        double takes_s = loads[i] * PERIOD_S;
        Clock clock = clock_start(PERIOD_S);
        run(&clock, 12, takes_s);
        assert_true(pace_is_slowed(&clock.pace));
        run(&clock, 300, takes_s);
        assert_between(clock.changes, 0, 2);
        assert_between(clock.least_gap_s, 0.9 * takes_s, 1.3 * takes_s);
        assert_between(clock.most_gap_s, takes_s, 1.25 * clock.least_gap_s);
        assert_near(behind_s(&clock), clock.pace.lost_s, 1e-6);

        run(&clock, PACE_REMEMBERED_TICKS + 12, 0.5 * PERIOD_S);
        assert_false(pace_is_slowed(&clock.pace));
        run(&clock, 100, 0.5 * PERIOD_S);
        assert_near(clock.least_gap_s, PERIOD_S, 1e-9);  // what was given up is not run after
    }
}

static void ticks_that_are_dear_by_turns_slow_it_too(void **state) {
    (void)state;
    Clock clock = clock_start(PERIOD_S);
    for (int i = 0; i < 200; i++) tick(&clock, i % 5 == 0 ? 0.6 : 0.01);
    begin_counting(&clock);
    uint32_t slowed = 0;
    for (int i = 0; i < 200; i++) {
        tick(&clock, i % 5 == 0 ? 0.6 : 0.01);
        slowed += pace_is_slowed(&clock.pace);
    }
    assert_int_equal(slowed, 200);
    assert_between(clock.changes, 0, 4);
}

static void a_pause_owes_nothing_and_the_machine_is_no_faster_after_it(void **state) {
    (void)state;
    Clock clock = clock_start(PERIOD_S);
    run(&clock, 30, 0.1);
    double held_s = pace_period_s(&clock.pace);
    pace_want(&clock.pace, 0, clock.now_s);
    assert_false(pace_is_slowed(&clock.pace));
    pace_want(&clock.pace, PERIOD_S, 5000);
    assert_near(clock.pace.due_s, 5000 + held_s, 1e-9);
    pace_want(&clock.pace, 1, 5000);
    assert_false(pace_is_slowed(&clock.pace));
}

static void of_tiny_ticks_few_are_timed_and_they_stand_for_all(void **state) {
    (void)state;
    Stopwatch stopwatch = {0};
    StageTimes times = {0};
    uint32_t timed = 0;
    for (int i = 0; i < 100000; i++) {
        stopwatch_start(&stopwatch, START_S + i * 2e-6);
        timed += stopwatch.is_running;
        if (stopwatch.is_running) stopwatch.spent_s[STAGE_STEER] = 1e-6;
        stopwatch_stop(&stopwatch, &times);
    }
    assert_between(timed, 900, 1001);
    assert_near(times.total_s[STAGE_STEER], 0.1, 0.001);
    assert_near(times.recent_s[STAGE_STEER], 1e-6, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_world_that_keeps_up_does_not_drift),
        cmocka_unit_test(a_stall_is_made_up_without_a_burst_and_slows_nothing),
        cmocka_unit_test(two_stalls_close_together_slow_nothing_either),
        cmocka_unit_test(an_overloaded_world_holds_an_even_slower_period_and_recovers),
        cmocka_unit_test(ticks_that_are_dear_by_turns_slow_it_too),
        cmocka_unit_test(a_pause_owes_nothing_and_the_machine_is_no_faster_after_it),
        cmocka_unit_test(of_tiny_ticks_few_are_timed_and_they_stand_for_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
