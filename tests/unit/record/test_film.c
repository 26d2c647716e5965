// The order of a snapshot and the codec of stored frames, on made-up crowds.
#include "check.h"
#include "host/record/frames.h"
#include "world/snapshot/lineup.h"

enum { MOST = 700, ROOM = MOST + SIMD_MAX_LANES, FRAMES = 40 };

typedef struct {
    Snapshot snapshot;
    uint32_t id[ROOM];
    union {
        float real[ROOM];
        uint32_t whole[ROOM];
    } columns[COLUMN_COUNT];
    unsigned short seed[3];
} Scene;

static uint32_t draw(Scene *scene, uint32_t below) {
    return (uint32_t)nrand48(scene->seed) % below;
}

static void point_columns(Scene *scene, bool talks) {
    Snapshot *it = &scene->snapshot;
    it->id = scene->id;
    it->x_m = scene->columns[COLUMN_X].real;
    it->y_m = scene->columns[COLUMN_Y].real;
    it->heading_rad = scene->columns[COLUMN_FACING].real;
    it->vx_mps = scene->columns[COLUMN_VX].real;
    it->vy_mps = scene->columns[COLUMN_VY].real;
    it->activity = scene->columns[COLUMN_ACTIVITY].whole;
    it->population = scene->columns[COLUMN_POPULATION].whole;
    it->surface = snapshot_blank;
    it->radius_m = scene->columns[COLUMN_RADIUS].real;
    it->task = scene->columns[COLUMN_TASK].whole;
    it->gesture = talks ? scene->columns[COLUMN_GESTURE].whole : snapshot_blank;
    it->partner = talks ? scene->columns[COLUMN_PARTNER].whole : snapshot_blank;
    for (uint32_t k = 0; k < it->signal_channels; k++)
        it->signal[k] = scene->columns[COLUMN_SIGNAL + k].real;
}

// Each of MOST possible agents comes or goes with a chance of `churn` in 100.
static void come_and_go(Scene *scene, uint32_t churn) {
    Scene *was = memcpy(malloc(sizeof *was), scene, sizeof *was);
    uint32_t from = 0, to = 0;
    for (uint32_t i = 0; i < MOST; i++) {
        uint32_t id = i + 1 < MOST ? 1 + i * i : UINT32_MAX;
        bool was_in = from < was->snapshot.count && was->id[from] == id;
        if (was_in != (draw(scene, 100) < churn)) {
            for (int column = 0; column < COLUMN_COUNT; column++)
                scene->columns[column].whole[to] = was_in ? was->columns[column].whole[from] : 0;
            scene->id[to++] = id;
        }
        from += was_in;
    }
    scene->snapshot.count = to;
    free(was);
}

// They walk, and now and then any bits at all turn up in a column.
static void advance(Scene *scene) {
    static const uint32_t churns[] = {0, 0, 0, 1, 1, 30, 100};
    come_and_go(scene, churns[draw(scene, COUNT_OF(churns))]);
    point_columns(scene, draw(scene, 3) > 0);
    Snapshot *it = &scene->snapshot;
    for (uint32_t row = 0; row < it->count; row++) {
        it->x_m[row] += (it->vx_mps[row] += 0.01f * ((float)draw(scene, 21) - 10)) / 20;
        it->y_m[row] += (it->vy_mps[row] += 0.003f * ((float)draw(scene, 21) - 10)) / 20;
        it->heading_rad[row] += 0.2f;
        if (draw(scene, 10) > 0) continue;
        uint32_t column = draw(scene, COLUMN_COUNT), bits = (uint32_t)jrand48(scene->seed);
        scene->columns[column].whole[row] = draw(scene, 2) ? bits & ~(1U << 23) : 1;  // no NaN
    }
}

static void assert_same_rows(const BlockRows *got, const BlockRows *wanted) {
    assert_int_equal(got->count, wanted->count);
    assert_int_equal(got->columns, wanted->columns);
    if (got->count == 0) return;
    assert_memory_equal(got->id, wanted->id, got->count * sizeof(uint32_t));
    FOR_COLUMNS (column, got->columns)
        assert_memory_equal(got->values[column], wanted->values[column],
                            got->count * sizeof(uint32_t));
}

static void open_strips(const Bytes *strips, ByteReader *readers) {
    for (Strip strip = 0; strip < STRIP_COUNT; strip++)
        readers[strip] =
            (ByteReader){strips[strip].items, strips[strip].items + strips[strip].count};
}

// Appends all frames to the strips, and checks each against a decoder.
static void shoot(uint32_t seed, SimdLevel simd, Bytes strips[STRIP_COUNT]) {
    Scene *scene = NEW(Scene, 1);
    scene->seed[1] = (unsigned short)seed;
    scene->snapshot.signal_channels = seed % (SIGNAL_MOST_CHANNELS + 1);
    Film encoder = {0}, decoder = {0};
    BlockRows wanted = {0};
    for (int frame = 0; frame < FRAMES; frame++) {
        advance(scene);
        if (frame % 17 == 0) film_restart(&encoder, (Stride){2048, seed % 2 * 4000000000U});
        uint32_t starts[STRIP_COUNT];
        for (Strip strip = 0; strip < STRIP_COUNT; strip++) starts[strip] = strips[strip].count;
        assert_true(film_encode(&encoder, &scene->snapshot, FRAME_QUANTIZATION, simd, strips));
        ByteReader readers[STRIP_COUNT];
        open_strips(strips, readers);
        for (Strip strip = 0; strip < STRIP_COUNT; strip++) readers[strip].at += starts[strip];
        assert_true(film_decode(&decoder, readers));
        for (Strip strip = 0; strip < STRIP_COUNT; strip++)
            assert_ptr_equal(readers[strip].at, readers[strip].end);
        assert_true(quantize_all(&scene->snapshot, FRAME_QUANTIZATION, &wanted));
        assert_same_rows(&decoder.rows, &wanted);
    }
    film_free(&encoder);
    film_free(&decoder);
    block_rows_free(&wanted);
    free(scene);
}

static void free_strips(Bytes *strips) {
    for (Strip strip = 0; strip < STRIP_COUNT; strip++) free(strips[strip].items);
}

static void any_frames_come_back_exactly_from_the_same_bytes_at_every_width(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 10; seed++) {
        Bytes first[STRIP_COUNT] = {0};
        shoot(seed, SIMD_SCALAR, first);
        for (SimdLevel simd = SIMD_AVX2; simd <= simd_supported(); simd++) {
            Bytes strips[STRIP_COUNT] = {0};
            shoot(seed, simd, strips);
            for (Strip strip = 0; strip < STRIP_COUNT; strip++) {
                assert_int_equal(strips[strip].count, first[strip].count);
                assert_memory_equal(strips[strip].items, first[strip].items, first[strip].count);
            }
            free_strips(strips);
        }
        free_strips(first);
    }
}

static void damage_is_refused_or_still_gives_rising_ids(void **state) {
    (void)state;
    Bytes strips[STRIP_COUNT] = {0};
    shoot(1, SIMD_SCALAR, strips);
    unsigned short seed[3] = {0};
    uint32_t refusals = 0;
    for (int round = 0; round < 200; round++) {
        uint8_t *byte = &strips[STRIP_NOTES].items[nrand48(seed) % 3000], sound = *byte;
        *byte = (uint8_t)nrand48(seed);
        ByteReader readers[STRIP_COUNT];
        open_strips(strips, readers);
        Film film = {0};
        int frame = 0;
        for (; frame < 12 && film_decode(&film, readers); frame++)
            for (uint32_t row = 1; row < film.rows.count; row++)
                assert_true(film.rows.id[row - 1] < film.rows.id[row]);
        refusals += frame < 12;
        film_free(&film);
        *byte = sound;
    }
    assert_true(refusals > 0);
    free_strips(strips);
}

static void agents_line_up_by_id_however_far_apart_those_are(void **state) {
    (void)state;
    unsigned short seed[3] = {0};
    for (uint32_t round = 0; round < 120; round++) {
        Agents agents = {0};
        uint32_t count = round * round % 300, gap = 1U << (round % 4 ? round % 23 : 0), ghosts = 0;
        uint32_t id = round % 2 ? UINT32_MAX - count * gap : 0, ids[300 + SIMD_MAX_LANES], *order;
        assert_true(agents_reserve(&agents, count));
        for (uint32_t i = 0; i < count; i++) {
            uint32_t row = agents_add(&agents), other = nrand48(seed) % (row + 1);
            bool is_ghost = nrand48(seed) % 9 == 0;
            ghosts += is_ghost;
            agents.id[row] = agents.id[other];
            agents.id[other] = is_ghost ? 0 : (id += 1 + nrand48(seed) % gap);
        }
        SimdLevel simd = MIN(round % SIMD_LEVEL_COUNT, simd_supported());
        assert_int_equal(lineup_take(&agents, simd, ids, &order), count - ghosts);
        for (uint32_t i = 0; i < count - ghosts; i++) {
            assert_int_equal(agents.id[order[i]], ids[i]);
            assert_true(ids[i] > (i > 0 ? ids[i - 1] : 0));
        }
        free(order);
        agents_free(&agents);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agents_line_up_by_id_however_far_apart_those_are),
        cmocka_unit_test(any_frames_come_back_exactly_from_the_same_bytes_at_every_width),
        cmocka_unit_test(damage_is_refused_or_still_gives_rising_ids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
