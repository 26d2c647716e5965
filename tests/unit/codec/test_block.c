#include <jansson.h>
#include <stdio.h>

#include "base/random.h"
#include "check.h"
#include "codec/block.h"

static const char *const column_names[COLUMN_COUNT] = {
    "x", "y", "facing", "vx", "vy", "activity", "population", "surface", "radius"};

static void assert_same_rows(const BlockRows *got, const BlockRows *wanted) {
    assert_int_equal(got->count, wanted->count);
    assert_int_equal(got->columns, wanted->columns);
    size_t size = wanted->count * sizeof(uint32_t);
    assert_memory_equal(got->id, wanted->id, size);
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (wanted->columns >> column & 1)
            assert_memory_equal(got->values[column], wanted->values[column], size);
}

// From a copy of the exact size, so that the sanitizer sees any read beyond it.
static bool decode(BlockStream *stream, const BlockBuffer *block) {
    uint8_t *copy = malloc(block->size + (block->size == 0));
    if (block->size > 0) memcpy(copy, block->data, block->size);
    bool decoded = block_decode(stream, copy, block->size);
    free(copy);
    return decoded;
}

static void read_hex(const json_t *hex, BlockBuffer *out) {
    out->size = 0;
    assert_true(block_buffer_reserve(out, json_string_length(hex)));
    for (const char *at = json_string_value(hex); *at; at += 2)
        out->data[out->size++] = (uint8_t)strtoul((char[]){at[0], at[1], 0}, NULL, 16);
}

static void read_rows(const json_t *object, BlockRows *rows) {
    const json_t *ids = json_object_get(object, "id");
    assert_true(block_rows_reserve(rows, json_array_size(ids)));
    rows->count = json_array_size(ids);
    rows->columns = 0;
    for (uint32_t i = 0; i < rows->count; i++)
        rows->id[i] = json_integer_value(json_array_get(ids, i));
    for (int column = 0; column < COLUMN_COUNT; column++) {
        const json_t *values = json_object_get(object, column_names[column]);
        if (values) rows->columns |= 1U << column;
        for (uint32_t i = 0; values && i < rows->count; i++)
            rows->values[column][i] = (int32_t)json_integer_value(json_array_get(values, i));
    }
}

typedef struct {
    json_t *vectors;
    BlockStream *encoder, *decoder;
    BlockRows rows;
    BlockBuffer block, other;
    Random random;
    bool compact;
} Fixture;

static void restart(Fixture *f) {
    block_stream_destroy(f->encoder);
    block_stream_destroy(f->decoder);
    f->encoder = block_stream_create();
    f->decoder = block_stream_create();
}

static int set_up(void **state) {
    Fixture *f = *state = calloc(1, sizeof *f);
    f->vectors = json_load_file(TEST_CASES "/../vectors/blocks.json", 0, NULL);
    restart(f);
    return !f->vectors;
}

static int tear_down(void **state) {
    Fixture *f = *state;
    json_decref(f->vectors);
    block_stream_destroy(f->encoder);
    block_stream_destroy(f->decoder);
    block_rows_free(&f->rows);
    free(f->block.data);
    free(f->other.data);
    free(f);
    return 0;
}

static void encode(Fixture *f) {
    f->block.size = 0;
    assert_true(
        (f->compact ? block_encode_compact : block_encode)(f->encoder, &f->rows, &f->block));
}

// Most of those who stay are nudged from where they were heading, and the rest jump.
static void move_smoothly(Fixture *f, int column) {
    const BlockRows *old = block_stream_rows(f->encoder);
    uint32_t mask = column == COLUMN_FACING ? 255 : UINT32_MAX,
             odds = 1 + random_below(&f->random, 20);
    for (uint32_t i = 0, row = 0; old->columns >> column & 1 && i < f->rows.count; i++) {
        while (row < old->count && old->id[row] < f->rows.id[i]) row++;
        if (row == old->count || old->id[row] != f->rows.id[i] || !random_below(&f->random, odds))
            continue;
        uint32_t value = (uint32_t)old->values[column][row] + random_below(&f->random, 2);
        f->rows.values[column][i] = (int32_t)(value & mask);
    }
}

// Any subset of the ids, with values of any width, in either kind of delta.
static void encode_random_rows(Fixture *f) {
    Random *random = &f->random;
    BlockRows *rows = &f->rows;
    uint32_t ids = random_below(random, 120), absent = 2 + random_below(random, 30);
    assert_true(block_rows_reserve(rows, ids));
    if (random_below(random, 10) == 0) rows->columns = random_below(random, COLUMNS_ALL + 1);
    rows->count = 0;
    for (uint32_t id = 1; id <= ids; id++)
        if (random_below(random, absent) > 0) rows->id[rows->count++] = id * id * id;
    for (int column = 0; column < COLUMN_COUNT; column++) {
        uint32_t mask = (uint32_t)((1ULL << random_below(random, 33)) - 1);
        if (column == COLUMN_FACING) mask &= 255;
        for (uint32_t i = 0; i < rows->count; i++)
            rows->values[column][i] = (int32_t)(random_next(random) & mask);
        if (random_below(random, 4) > 0) move_smoothly(f, column);
    }
    f->compact = random_below(random, 2);
    encode(f);
}

static void the_test_vectors_decode_and_encode_as_published(void **state) {
    Fixture *f = *state;
    size_t i, j;
    json_t *streams = json_object_get(f->vectors, "streams"), *stream, *block;
    assert_true(json_array_size(streams) > 0);
    json_array_foreach(streams, i, stream) {
        restart(f);
        f->compact = json_is_true(json_object_get(stream, "compact"));
        json_array_foreach(json_object_get(stream, "blocks"), j, block) {
            read_hex(json_object_get(block, "hex"), &f->other);
            read_rows(json_object_get(block, "rows"), &f->rows);
            assert_true(decode(f->decoder, &f->other));
            assert_same_rows(block_stream_rows(f->decoder), &f->rows);
            if (!json_is_true(json_object_get(stream, "encodes"))) continue;
            encode(f);
            assert_int_equal(f->block.size, f->other.size);
            assert_memory_equal(f->block.data, f->other.data, f->other.size);
        }
    }
}

static void the_malformed_vectors_are_refused(void **state) {
    Fixture *f = *state;
    size_t i, j;
    json_t *cases = json_object_get(f->vectors, "malformed"), *malformed, *hex;
    assert_true(json_array_size(cases) > 0);
    json_array_foreach(cases, i, malformed) {
        restart(f);
        json_t *blocks = json_object_get(malformed, "blocks");
        json_array_foreach(blocks, j, hex) {
            read_hex(hex, &f->block);
            assert_int_equal(decode(f->decoder, &f->block), j + 1 < json_array_size(blocks));
        }
    }
}

static void a_decoder_follows_any_rows_from_any_key_block(void **state) {
    Fixture *f = *state;
    int nudged = 0;
    for (int round = 0; round < 3000; round++) {
        encode_random_rows(f);
        nudged += f->block.data[0] > 32;
        if (round % 7 == 3) {
            f->block.size = 0;
            assert_true(block_encode_key(f->encoder, &f->block));
        }
        assert_true(decode(f->decoder, &f->block));
        assert_same_rows(block_stream_rows(f->decoder), &f->rows);
        assert_same_rows(block_stream_rows(f->encoder), &f->rows);
    }
    assert_in_range(nudged, 100, 1500);
}

static void a_steady_crowd_costs_almost_nothing(void **state) {
    Fixture *f = *state;
    assert_true(block_rows_reserve(&f->rows, 10000));
    f->rows.count = 10000;
    f->rows.columns = COLUMNS_ALL;
    for (int32_t tick = 0; tick < 4; tick++) {
        for (int32_t i = 0; i < 10000; i++) {
            f->rows.id[i] = i + 1;
            for (int column = 0; column < COLUMN_COUNT; column++)
                f->rows.values[column][i] = column <= COLUMN_Y ? i + tick * (i % 90) : i % 200;
        }
        f->compact = tick % 2;
        encode(f);
        assert_true(decode(f->decoder, &f->block));
        assert_same_rows(block_stream_rows(f->decoder), &f->rows);
        // A byte stands for 3,568 zeros.
        if (tick >= 2) assert_in_range(f->block.size, 1, 4 * COLUMN_COUNT);
    }
}

static void a_damaged_block_is_refused_or_leaves_ordered_rows(void **state) {
    Fixture *f = *state;
    for (int round = 0; round < 5000; round++) {
        f->other.size = 0;
        assert_true(block_encode_key(f->encoder, &f->other) && decode(f->decoder, &f->other));
        encode_random_rows(f);
        uint32_t at = random_below(&f->random, round % 2 || f->block.size < 9 ? f->block.size : 9);
        bool cut = round % 5 == 0;
        if (cut)
            f->block.size = at;
        else
            f->block.data[at] = (uint8_t)random_next(&f->random);
        if (!decode(f->decoder, &f->block)) {
            assert_false(block_decode(f->decoder, (const uint8_t[]){0, 0, 0}, 3));
            continue;
        }
        assert_false(cut);
        const BlockRows *rows = block_stream_rows(f->decoder);
        for (uint32_t i = 1; i < rows->count; i++) assert_true(rows->id[i - 1] < rows->id[i]);
    }
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(the_test_vectors_decode_and_encode_as_published),
        TEST(the_malformed_vectors_are_refused),
        TEST(a_decoder_follows_any_rows_from_any_key_block),
        TEST(a_steady_crowd_costs_almost_nothing),
        TEST(a_damaged_block_is_refused_or_leaves_ordered_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
