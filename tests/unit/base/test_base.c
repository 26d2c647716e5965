#include "base/archive.h"
#include "base/distribution.h"
#include "base/error.h"
#include "base/heap.h"
#include "base/id_map.h"
#include "base/maths.h"
#include "base/text.h"
#include "check.h"

static void our_own_trigonometry_agrees_with_libm(void **state) {
    (void)state;
    for (int i = -2000; i <= 2000; i++) {
        float angle = (float)i / 100;
        Vec2 v = vec2_from_angle(angle);
        assert_near(v.x, cos((double)angle), 1e-6);
        assert_near(v.y, sin((double)angle), 1e-6);
        assert_near(vec2_angle(vec2_scale(v, 3)), atan2((double)v.y, (double)v.x), 2e-5);
    }
    assert_near(vec2_angle(vec2(0, 0)), 0, 0);
}

static void normal_draws_have_the_right_moments_and_tails(void **state) {
    (void)state;
    enum { DRAWS = 100000 };
    double sum = 0, squares = 0, beyond_two = 0;
    for (uint32_t agent = 1; agent <= DRAWS; agent++) {
        Random random = random_stream(1, RANDOM_SPEED, agent, 0);
        double value = random_normal(&random);
        sum += value;
        squares += value * value;
        beyond_two += fabs(value) > 2;
    }
    assert_near(sum / DRAWS, 0, 0.01);
    assert_near(squares / DRAWS, 1, 0.02);
    assert_near(beyond_two / DRAWS, 0.0455, 0.003);
}

static void each_kind_of_distribution_has_its_mean_and_keeps_its_bounds(void **state) {
    (void)state;
    enum { DRAWS = 50000 };
    static const Distribution kinds[] = {{DISTRIBUTION_NORMAL, 60, 10, 20, 100},
                                         {DISTRIBUTION_UNIFORM, 60, 23.09f, 20, 100},
                                         {DISTRIBUTION_LOGNORMAL, 60, 40, 0, 1e4f}};
    for (const Distribution *it = kinds; it < kinds + COUNT_OF(kinds); it++) {
        Random random = {it->kind};
        double sum = 0, squares = 0;
        for (int i = 0; i < DRAWS; i++) {
            double value = distribution_draw(*it, &random);
            assert_between(value, it->min, it->max);
            sum += value;
            squares += (value - it->mean) * (value - it->mean);
        }
        assert_near(sum / DRAWS, it->mean, 0.5);
        assert_near(sqrt(squares / DRAWS), it->sd, 0.03 * it->sd);
    }
}

static void shares_are_met_exactly_whenever_whole_numbers_can(void **state) {
    (void)state;
    Random random = {3};
    for (int round = 0; round < 200; round++) {
        float shares[5];
        uint64_t taken[5] = {0};
        uint32_t count = 1 + random_below(&random, 5), total = 0;
        for (uint32_t i = 0; i < count; i++) {
            shares[i] = (float)(1 + random_below(&random, 30));
            total += (uint32_t)shares[i];
        }
        for (uint32_t i = 0; i < 3 * total; i++)
            shares_take((Shares){shares, sizeof(float), count}, taken, 1);
        for (uint32_t i = 0; i < count; i++) assert_int_equal(taken[i], 3 * (uint64_t)shares[i]);
    }
}

static void a_heap_gives_back_its_keys_in_order(void **state) {
    (void)state;
    Heap heap = {0};
    Random random = {7};
    for (uint32_t i = 0; i < 1000; i++)
        assert_true(heap_push(&heap, (float)random_below(&random, 50), i));
    HeapItem last = heap_pop(&heap);
    for (uint32_t i = 1; i < 1000; i++) {
        HeapItem item = heap_pop(&heap);
        assert_true(item.key > last.key || (item.key == last.key && item.value > last.value));
        last = item;
    }
    free(heap.items);
}

static void a_long_error_is_cut_between_characters(void **state) {
    (void)state;
    char name[801] = "";
    for (int i = 0; i < 800; i++) name[i] = "\xc3\xa9"[i % 2];
    for (int line = 1; line <= 10; line += 9) {
        Error err;
        assert_int_equal(error_at(&err, ((InputPos){.file = "a.yaml", .line = line}),
                                  STATUS_INVALID, "%s", name),
                         STATUS_INVALID);
        assert_int_equal(err.line, line);
        assert_true(text_is_utf8(err.message, strlen(err.message)));
    }
}

static void only_well_formed_utf8_is_text(void **state) {
    (void)state;
    assert_true(text_is_utf8("a\xc3\xa9\xe2\x82\xac\xf0\x9f\x99\x82", 10));
    static const char *const wrong[] = {"\x80", "\xc3", "\xc0\xaf", "\xed\xa0\x80",
                                        "\xf4\x90\x80\x80"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(text_is_utf8(wrong[i], strlen(wrong[i])));
}

static const char *suggest(const char *typed) {
    static const char *const words[] = {"speed", "seed", "radius", "journey"};
    Suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(words); i++) suggestion_offer(&suggestion, words[i]);
    return suggestion.best ? suggestion.best : "";
}

static void a_misspelt_word_gets_the_nearest_right_one(void **state) {
    (void)state;
    assert_string_equal(suggest("raduis"), "radius");
    assert_string_equal(suggest("Journeys"), "journey");
    assert_string_equal(suggest("colour"), "");
}

typedef struct {
    char *name;
    float *values;
    uint32_t count;
} Sample;

static void describe_sample(Archive *archive, void *subject) {
    Sample *sample = subject;
    archive_text(archive, &sample->name);
    ARCHIVE_ARRAY(archive, sample->values, sample->count);
}

static void an_archive_reads_back_and_notices_any_damage(void **state) {
    (void)state;
    Sample sample = {"hall", (float[]){1, 2, 3}, 3}, copy = {0};
    Bytes bytes = {0};
    assert_true(archive_save(describe_sample, &sample, 5, &bytes));
    assert_false(archive_load(describe_sample, &copy, 6, bytes.items, bytes.count));
    for (uint32_t i = 0; i < bytes.count; i++) {
        assert_false(archive_load(describe_sample, &copy, 5, bytes.items, i));
        bytes.items[i] ^= 1;
        assert_false(archive_load(describe_sample, &copy, 5, bytes.items, bytes.count));
        bytes.items[i] ^= 1;
    }
    assert_true(archive_load(describe_sample, &copy, 5, bytes.items, bytes.count));
    assert_string_equal(copy.name, "hall");
    assert_int_equal(archive_hash(describe_sample, &copy), archive_hash(describe_sample, &sample));
    free(copy.name);
    free(copy.values);
    free(bytes.items);
}

static void aligned_blocks_are_zeros_however_large_and_whatever_was_there(void **state) {
    (void)state;
    static const size_t sizes[] = {0, 100, 6 << 20, 6 << 20, 5 << 20, 100};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint8_t *block = memory_aligned(sizes[i], 1), any = 0;
        assert_true(block && (uintptr_t)block % CACHE_LINE_BYTES == 0);
        for (size_t at = 0; at < sizes[i]; at += 33) {
            any |= block[at];
            ((volatile uint8_t *)block)[at] = 1;
        }
        assert_int_equal(any, 0);
        free(block);
    }
}

static void an_id_map_agrees_with_an_array_through_any_changes(void **state) {
    (void)state;
    enum { IDS = 120, APART = 65536 };
    uint32_t places[IDS], count = 0;
    for (int i = 0; i < IDS; i++) places[i] = NOT_MAPPED;
    IdMap map = {0};
    Random random = {1};
    for (uint32_t step = 0; step < 3000; step++) {
        uint32_t id = random_below(&random, IDS);
        count -= places[id] != NOT_MAPPED;
        places[id] = random_below(&random, 2) ? step : NOT_MAPPED;
        if (places[id] == NOT_MAPPED) {
            id_map_remove(&map, id * APART);
        } else {
            assert_true(id_map_reserve(&map, ++count));
            id_map_put(&map, id * APART, step);
        }
        for (id = 0; id < IDS; id++) assert_int_equal(id_map_get(&map, id * APART), places[id]);
    }
    free(map.slots);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(aligned_blocks_are_zeros_however_large_and_whatever_was_there),
        cmocka_unit_test(our_own_trigonometry_agrees_with_libm),
        cmocka_unit_test(normal_draws_have_the_right_moments_and_tails),
        cmocka_unit_test(each_kind_of_distribution_has_its_mean_and_keeps_its_bounds),
        cmocka_unit_test(shares_are_met_exactly_whenever_whole_numbers_can),
        cmocka_unit_test(a_heap_gives_back_its_keys_in_order),
        cmocka_unit_test(an_id_map_agrees_with_an_array_through_any_changes),
        cmocka_unit_test(a_long_error_is_cut_between_characters),
        cmocka_unit_test(only_well_formed_utf8_is_text),
        cmocka_unit_test(a_misspelt_word_gets_the_nearest_right_one),
        cmocka_unit_test(an_archive_reads_back_and_notices_any_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
