// How tests are run and judged. tests/e2e/test_validate.py asserts that their criteria hold.
#include "analysis/validation/report.h"
#include "analysis/validation/study.h"
#include "check.h"
#include "learn/reproductions.h"

static ValidationResult run_twice(const ValidationTest *test, const char *setting, Pool *pool) {
    ValidationOptions options = {.overrides = {&setting, setting != NULL},
                                 .runs = 2,
                                 .simd = simd_supported(),
                                 .pool = pool};
    ValidationResult result;
    Error err;
    assert_ok(validation_run(test, &options, &result, &err), err);
    return result;
}

static ValidationResult validate(const char *name, const char *setting, Pool *pool) {
    const ValidationTest *const *test = validation_suite.tests;
    while (strcmp((*test)->name, name) != 0) test++;
    return run_twice(*test, setting, pool);
}

static void for_every_test(void (*check)(const ValidationSuite *, const ValidationTest *)) {
    for (uint32_t i = 0; i <= reproduction_count; i++) {
        const ValidationSuite *suite =
            i < reproduction_count ? reproductions[i] : &validation_suite;
        for (uint32_t k = 0; k < suite->test_count; k++) check(suite, suite->tests[k]);
    }
}

static void check_description(const ValidationSuite *suite, const ValidationTest *test) {
    Error err;
    assert_ok(validation_check(test, (Overrides){0}, &err), err);
    assert_true(*suite->title && *test->title && *test->set_up && *test->criterion);
    assert_between(test->seeds, 1, VALIDATION_MOST_SEEDS);
}

static void every_test_has_a_bundled_scenario_and_says_what_it_does(void **state) {
    (void)state;
    for_every_test(check_description);
}

static void intervals_are_students(void **state) {
    (void)state;
    static const struct {
        uint32_t count;
        double t;
    } table[] = {{2, 12.706}, {5, 2.776}, {9, 2.306}, {24, 2.069}, {121, 1.980}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        Tally tally = {0};
        for (uint32_t k = 0; k < table[i].count; k++) tally_add(&tally, k);
        assert_near(tally_margin(tally) * sqrt(tally.count) / tally_sd(tally), table[i].t, 0.001);
    }
    assert_true(isinf(tally_margin(tally_of(1))));
}

static void an_estimate_holds_only_if_its_whole_interval_does(void **state) {
    (void)state;
    Tally tally = by_seed_tally(&(BySeed){{1, 2, 3}, 3});  // 2 ± 2.48
    Study study = {0};
    study_find(&study, tally, above(0), "its mean");
    study_estimate(&study, tally, above(0), "too low");
    study_estimate(&study, tally, below(4), "too high");
    study_estimate(&study, tally, from_to(-0.5, 4.5), "within");
    const Finding *findings = study.result.findings.items;
    assert_true(findings[0].verdict == VERDICT_HOLDS && findings[3].verdict == VERDICT_HOLDS);
    assert_true(findings[1].verdict == VERDICT_FAILS && findings[2].verdict == VERDICT_FAILS);
    assert_string_equal(finding_figure(&findings[3]).text, "2.00 ± 2.48");
    validation_result_free(&study.result);
}

static void bounds_are_kept_to_the_letter_and_a_missing_figure_fails(void **state) {
    (void)state;
    assert_int_equal(criterion_judge(at_most(1.33), 1.33), VERDICT_HOLDS);
    assert_int_equal(criterion_judge(at_most(1.33), 1.331), VERDICT_FAILS);
    assert_int_equal(criterion_judge(above(0), 0), VERDICT_FAILS);
    assert_int_equal(criterion_judge(below(2), 2), VERDICT_FAILS);
    assert_int_equal(criterion_judge(within_percent(10, 2), 1.81), VERDICT_HOLDS);
    assert_int_equal(criterion_judge(within_percent(10, 2), 2.21), VERDICT_FAILS);
    assert_int_equal(criterion_judge(at_most(1), NAN), VERDICT_FAILS);
    assert_int_equal(criterion_judge(above(NAN), 1), VERDICT_FAILS);
    assert_int_equal(criterion_judge(reported(), NAN), VERDICT_NONE);
}

static void a_run_that_does_not_end_fails_even_a_test_without_a_criterion(void **state) {
    (void)state;
    ValidationResult result = validate("rimea-14", "duration=2", NULL);
    assert_int_equal(validation_result_verdict(&result), VERDICT_FAILS);
    validation_result_free(&result);
}

static void check_short_runs(const ValidationSuite *suite, const ValidationTest *test) {
    ValidationResult result = run_twice(test, "duration=0.05", NULL);
    bool lacks_recording = strstr(result.findings.items[0].reference.text, "THRONG_DATA") != NULL;
    if (validation_result_verdict(&result) != (lacks_recording ? VERDICT_NONE : VERDICT_FAILS))
        fail_with("%s does not fail", test->name);
    ValidationReport report = {
        .suite = suite, .version = "1", .results = &result, .result_count = 1};
    Bytes html = {0};
    Error err;
    assert_ok(validation_report_write(&report, &html, &err), err);
    free(html.items);
    validation_result_free(&result);
}

static void no_test_holds_on_runs_too_short_to_measure_and_all_can_be_reported(void **state) {
    (void)state;
    unsetenv("THRONG_DATA");  // what scores a recording would score it whatever the duration
    for_every_test(check_short_runs);
}

static void threads_change_no_figure(void **state) {
    (void)state;
    Pool *pool = NULL;
    assert_int_equal(pool_create(3, &pool, NULL), STATUS_OK);
    ValidationResult alone = validate("rimea-14", "populations.crowd.count=4", NULL),
                     shared = validate("rimea-14", "populations.crowd.count=4", pool);
    for (uint32_t i = 0; i < alone.findings.count; i++)
        assert_near(shared.findings.items[i].measured.mean, alone.findings.items[i].measured.mean,
                    0);
    validation_result_free(&alone);
    validation_result_free(&shared);
    pool_destroy(pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_test_has_a_bundled_scenario_and_says_what_it_does),
        cmocka_unit_test(intervals_are_students),
        cmocka_unit_test(an_estimate_holds_only_if_its_whole_interval_does),
        cmocka_unit_test(bounds_are_kept_to_the_letter_and_a_missing_figure_fails),
        cmocka_unit_test(a_run_that_does_not_end_fails_even_a_test_without_a_criterion),
        cmocka_unit_test(no_test_holds_on_runs_too_short_to_measure_and_all_can_be_reported),
        cmocka_unit_test(threads_change_no_figure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
