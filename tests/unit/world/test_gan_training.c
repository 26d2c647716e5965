// Training `gan`: its gradients, its measures, what it cuts from a recording, and what it
// learns.
#include "base/distribution.h"
#include "check.h"
#include "learn/gan/baselines.h"
#include "learn/gan/duel.h"
#include "learn/gan/examples.h"
#include "learn/gan/matching.h"
#include "learn/gan/verdict.h"
#include "learn/local_farm.h"
#include "learn/settings.h"

#define BOX "region=0,0,6,6"

// People cross from x = -2 to 8, one every 5 s. Every fourth goes the other way, and `pairs` of
// each ten have a companion.
static Lesson lesson_of(uint32_t people, uint32_t pairs, const char *settings) {
    Lesson lesson = lesson_default(&gan_trainer);
    Trajectories *tracks = lesson.recordings[lesson.recording_count++] = NEW(Trajectories, 1);
    *tracks = (Trajectories){.rate_hz = 5, .step = 1};
    Random random = {7};
    for (uint32_t i = 0, id = 1; i < people; i++) {
        float y_m = random_between(&random, 1, 4), step_m = random_between(&random, 0.24f, 0.32f);
        for (uint32_t member = 0; member <= (i % 10 < pairs); member++, id++)
            for (uint32_t k = 0; (float)k * step_m < 10; k++) {
                float way_m = (float)k * step_m;
                Position at = {i % 4 ? way_m - 2 : 8 - way_m,
                               y_m + 0.8 * member + 0.01 * random_normal(&random)};
                assert_true(
                    trajectories_add(tracks, id, (Sample){at, .frame = (int32_t)(25 * i + k)}));
            }
    }
    Phrase words = phrase_format("%s", settings);
    Error err;
    for (char *rest = words.text; rest && *rest;)
        assert_ok(settings_apply(&gan_trainer, strsep(&rest, ";"), &lesson, &err), err);
    return lesson;
}

static Footage footage_of(uint32_t people, uint32_t pairs, const char *settings) {
    Lesson lesson = lesson_of(people, pairs, settings);
    Footage footage = {0};
    Error err;
    assert_ok(footage_cut(&lesson, &footage, &err), err);
    lesson_free(&lesson);
    return footage;
}

static Learned train(const char *settings) {
    Lesson lesson = lesson_of(24, 0, settings);
    Learned learned;
    Error err;
    assert_ok(local_farm_train(&gan_trainer, &lesson, NULL, NULL, &learned, &err), err);
    assert_ok(gan_check(learned.weights, &err), err);
    lesson_free(&lesson);
    return learned;
}

static void the_papers_networks_have_the_sizes_of_its_code(void **state) {
    (void)state;
    Pair entry = pair_create(PAIR_ENTRY, GAN_PAPER, 0), step = pair_create(PAIR_STEP, GAN_PAPER, 0);
    assert_int_equal(wiring_size(&entry.networks[SIDE_GENERATOR]), 11108);
    assert_int_equal(wiring_size(&entry.networks[SIDE_DISCRIMINATOR]), 11265);
    assert_int_equal(wiring_size(&step.networks[SIDE_GENERATOR]), 26458);
    assert_int_equal(wiring_size(&step.networks[SIDE_DISCRIMINATOR]), 27193);
}

static double loss_of(Duel *duel, Side side) {
    duel_make_fakes(duel);
    return side == SIDE_GENERATOR ? duel_generator_loss(duel) : duel_discriminator_loss(duel);
}

// Along a random direction in these weights. A large nudge may cross the kinks of units, and a
// small one drowns in rounding, so it is enough that one of several agrees.
static void check_slopes(Duel *duel, Side side, const float *slopes, Span span, Random *random) {
    static float before[GAN_MOST_WEIGHTS], signs[GAN_MOST_WEIGHTS];
    float *weights = duel->players[side].weights;
    memcpy(before, weights, sizeof before);
    double expected = 0, squares = 0, error = INFINITY;
    for (uint32_t i = span.first; i < span.first + span.count; i++) {
        signs[i] = random_below(random, 2) ? 1 : -1;
        expected += signs[i] * slopes[i];
        squares += slopes[i] * slopes[i];
    }
    double allowed = 0.02 * sqrt(squares) + 1e-4;
    for (uint32_t halvings = 0; halvings < 8 && error > allowed; halvings++) {
        float nudge = 5e-4f / (float)(1 << halvings);
        double difference = 0;
        for (int way = -1; way <= 1; way += 2) {
            for (uint32_t i = span.first; i < span.first + span.count; i++)
                weights[i] = before[i] + (float)way * signs[i] * nudge;
            difference += way * loss_of(duel, side);
        }
        error = fabs(difference / (2 * nudge) - expected);
    }
    memcpy(weights, before, sizeof before);
    assert_between(error, 0, allowed);
}

static void check_pair(const Footage *footage, Pair pair) {
    static Player players[SIDE_COUNT];
    static float slopes[GAN_MOST_WEIGHTS];
    Random random = {3};
    Duel *duel = NULL;
    Error err;
    assert_ok(duel_create(pair, players, &duel, &err), err);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        pair_initialize(&pair, side, &random, players[side].weights);
        // So that the first layers' slopes are well above the rounding.
        for (uint32_t i = 0; i < wiring_size(&pair.networks[side]); i++)
            players[side].weights[i] *= 2;
    }
    duel->distance = 1;
    examples_draw(footage, &pair, 0, &random, &duel->examples);
    duel_draw(duel, &random);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        loss_of(duel, side);
        memcpy(slopes, duel->slopes[side], sizeof slopes);
        for (uint32_t i = 0; i < pair.networks[side].layer_count; i++) {
            Layer it = pair.networks[side].layers[i];
            check_slopes(duel, side, slopes, (Span){it.first, it.inputs * it.outputs}, &random);
            check_slopes(duel, side, slopes, (Span){layer_biases(it), it.outputs}, &random);
        }
    }
    duel_destroy(duel);
}

static void every_layers_slopes_agree_with_finite_differences(void **state) {
    (void)state;
    for (GanForm form = 0; form < GAN_FORM_COUNT; form++) {
        Footage footage = footage_of(24, 0, form == GAN_PAPER ? BOX ";form=paper" : BOX);
        for (PairKind kind = 0; kind < PAIR_COUNT; kind++)
            check_pair(&footage, pair_create(kind, form, gan_gate_inputs(footage.model)));
        footage_free(&footage);
    }
}

static void unrolling_changes_the_generators_step_and_not_the_discriminators(void **state) {
    (void)state;
    static Player players[2][SIDE_COUNT];
    Footage footage = footage_of(24, 0, BOX);
    Pair pair = pair_create(PAIR_STEP, GAN_IMPROVED, 0);
    for (uint32_t i = 0; i < 2; i++) {
        Random random = {5};
        Duel *duel = NULL;
        Error err;
        assert_ok(duel_create(pair, players[i], &duel, &err), err);
        for (Side side = 0; side < SIDE_COUNT; side++)
            pair_initialize(&pair, side, &random, players[i][side].weights);
        duel->rate = 1e-3f;
        duel->unroll = 3 * i;
        examples_draw(&footage, &pair, 0, &random, &duel->examples);
        assert_true(duel_update(duel, &random));
        duel_destroy(duel);
    }
    assert_memory_equal(&players[0][SIDE_DISCRIMINATOR], &players[1][SIDE_DISCRIMINATOR],
                        sizeof(Player));
    assert_memory_not_equal(players[0][SIDE_GENERATOR].weights, players[1][SIDE_GENERATOR].weights,
                            sizeof players[0][0].weights);
    footage_free(&footage);
}

static void only_the_improved_form_is_shown_where_a_track_began(void **state) {
    (void)state;
    Vec2 points_m[9];
    for (uint32_t i = 0; i < COUNT_OF(points_m); i++) points_m[i] = vec2(0.5f * (float)i, 1);
    for (GanForm form = 0; form < GAN_FORM_COUNT; form++) {
        Footage footage = footage_of(24, 0, form == GAN_PAPER ? BOX ";form=paper" : BOX);
        float windows[2][GAN_WINDOW][GAN_FEATURES];
        for (uint32_t i = 0; i < 2; i++) {
            points_m[0].y = 1 + 100 * (float)i;
            gan_window(footage.model, vec2(0, 0), points_m, COUNT_OF(points_m), windows[i]);
        }
        assert_memory_equal(windows[0][1], windows[1][1], (GAN_WINDOW - 1) * sizeof windows[0][1]);
        // However far the mean step is from the last, the difference that is shown is bounded.
        if (form == GAN_IMPROVED) assert_between(windows[1][0][3] - windows[0][0][3], -4.01, -3.9);
        assert_int_equal(windows[1][0][1] > windows[0][0][1], form == GAN_IMPROVED);
        footage_free(&footage);
    }
}

static void an_entry_that_is_some_steps_inside_is_moved_out(void **state) {
    (void)state;
    Footage footage = footage_of(24, 0, BOX ";gates=1");
    GanModel *model = footage.model;  // its weights are zeros, so all enter at the gate's middle
    Mill *mill = NEW(Mill, 1);
    for (uint32_t is_deep = 0; is_deep < 2; is_deep++) {
        Vec2 at_m = vec2(footage.box.low.x + (is_deep ? 3.1f : 1.1f), footage.box.low.y + 3);
        memcpy(model->gates[0].middle_m, (float[]){at_m.x, at_m.y, 0.25f, 0}, sizeof(float[4]));
        *mill = (Mill){.model = model, .simd = simd_supported()};
        const Sprout *sprout = mill_get(mill, 0);
        assert_int_equal(sprout->fate, is_deep ? FATE_BEGAN_INSIDE : FATE_KEPT);
        if (!is_deep) assert_between(sprout->path.points_m[0].x - footage.box.low.x, -0.16, -0.14);
    }
    free(mill);
    footage_free(&footage);
}

static void the_matching_is_the_cheapest_of_all(void **state) {
    (void)state;
    enum { MOST = 8 };
    Random random = {1};
    for (uint32_t round = 0; round < 200; round++) {
        uint32_t count = 1 + round % MOST;
        float costs[MOST * MOST], cheapest[1 << MOST] = {0};  // by the columns that are taken
        for (uint32_t i = 0; i < count * count; i++) costs[i] = (float)random_below(&random, 10);
        for (uint32_t taken = 1; taken < 1U << count; taken++) {
            const float *row = costs + (size_t)(__builtin_popcount(taken) - 1) * count;
            cheapest[taken] = INFINITY;
            for (uint32_t i = 0; i < count; i++)
                if (taken >> i & 1)
                    cheapest[taken] = minf(cheapest[taken], cheapest[taken ^ 1 << i] + row[i]);
        }
        assert_near(matching_mean_cost(costs, count) * count, cheapest[(1 << count) - 1], 1e-9);
    }
}

static void tracks_that_are_moved_aside_are_that_far_from_their_originals(void **state) {
    (void)state;
    Footage footage = footage_of(24, 0, BOX);
    for (uint32_t i = 0; i < footage.crossings.points.count; i++)
        footage.crossings.points.items[i].y += 0.5f;
    Likeness it;
    assert_true(likeness_measure(&footage, &footage.crossings, &footage.taught, &it));
    for (int i = LIKENESS_ENTRY; i <= LIKENESS_TRACK; i++) assert_near(it.values[i], 0.5, 1e-4);
    assert_near(it.values[LIKENESS_SPEED] + it.values[LIKENESS_ACCELERATION], 0, 1e-4);
    assert_near(it.values[LIKENESS_FIRST_HALF], 0.75, 1e-9);
    footage_free(&footage);
}

static void a_recording_gives_its_crossings_rate_and_groups(void **state) {
    (void)state;
    static const char *const regions[] = {BOX, "region=POLYGON ((1 0, 6 0, 4 3, 6 6, 0 6, 1 0))",
                                          ""};
    for (size_t i = 0; i < COUNT_OF(regions); i++) {
        Footage it = footage_of(40, 2, regions[i]);
        assert_int_equal(it.crossings.list.count, 48);
        for (uint32_t k = 0; k < 48; k++)
            for (uint32_t n = 0, count = walk_count(&it.crossings, k); n < count; n++)
                assert_int_equal(gan_region_has(it.model, walk_points(&it.crossings, k)[n]),
                                 n > 0 && n + 1 < count);
        assert_near(it.model->habits.rate_per_s, 48 / 200.0, 0.01);
        assert_near(it.model->habits.group_shares[1], 0.2, 1e-6);
        assert_near(it.model->habits.abreast_m, 0.8, 0.02);
        if (it.is_proposed) assert_between(box_size(it.box).x, 8, 10);
        footage_free(&it);
    }
}

static void lessons_that_cannot_be_learned_are_refused_with_the_counts(void **state) {
    (void)state;
    static const struct {
        uint32_t people;
        const char *settings, *reason;
    } cases[] = {
        {5, "", "of 5 tracks, 5 are ever in the region that suits them best"},
        {30, BOX ";hold_out=half", "30 both enter and leave it; need 40"},
        {30, "region=20,20,30,30", "0 are ever in the region within 20,20,30,30, and 0 both"},
        {30, "region=-9,-9,3,9", "30 are ever in the region within -9,-9,3,9, and 0 both"},
        {30, "region=1,2,3", "it has 3 numbers"},
        {30, "region=POLYGON ((0 0, 6 6, 6 0, 0 6, 0 0))", "the region 'POLYGON"},
        {30, BOX ";interval=0.01", "need an interval or a region"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Lesson lesson = lesson_of(cases[i].people, 0, cases[i].settings);
        Error err;
        assert_int_equal(gan_trainer.check(&lesson, &err), STATUS_INVALID);
        assert_contains(err.message, cases[i].reason);
        lesson_free(&lesson);
    }
}

static void the_baselines_resemble_straight_tracks(void **state) {
    (void)state;
    Footage footage = footage_of(40, 0, BOX);
    Baseline baselines[2];
    Maker makers[] = {baseline_mixture(&footage, 1, &baselines[0]),
                      baseline_neighbours(&footage, &baselines[1])};
    for (size_t i = 0; i < COUNT_OF(makers); i++) {
        Likeness it;
        assert_true(likeness_of_maker(&footage, makers[i], &footage.taught, 1, &it));
        assert_between(it.values[LIKENESS_TRACK], 0.05, 0.7);
        assert_between(it.values[LIKENESS_SPEED], 0, 0.07);
    }
    footage_free(&footage);
}

static void a_short_training_learns_and_a_failed_one_says_how(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {BOX ";updates=40;entry_updates=200;entry_rate=0.005;entry_unroll=0",
         "24 of 24 tracks cross"},
        {BOX ";updates=5;entry_updates=5;rate=1e6", "Training diverged in round"},
        {BOX ";form=paper;updates=0;entry_updates=0", "Training failed: too many"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Learned learned = train(cases[i][0]);
        assert_contains(learned.verdict.text, cases[i][1]);
        assert_int_equal(learned.is_poor, i > 0);
        weights_release(learned.weights);
    }
}

static void a_model_that_ignores_its_noise_has_collapsed(void **state) {
    (void)state;
    Footage footage = footage_of(24, 0, BOX);
    Learned learned;
    Error err;
    assert_ok(verdict_give(&footage, footage.model, (GanProgress){0}, &learned, &err), err);
    assert_true(learned.is_poor);
    assert_contains(learned.verdict.text, "Training collapsed");
    footage_free(&footage);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_networks_have_the_sizes_of_its_code),
        cmocka_unit_test(every_layers_slopes_agree_with_finite_differences),
        cmocka_unit_test(unrolling_changes_the_generators_step_and_not_the_discriminators),
        cmocka_unit_test(only_the_improved_form_is_shown_where_a_track_began),
        cmocka_unit_test(an_entry_that_is_some_steps_inside_is_moved_out),
        cmocka_unit_test(the_matching_is_the_cheapest_of_all),
        cmocka_unit_test(tracks_that_are_moved_aside_are_that_far_from_their_originals),
        cmocka_unit_test(a_recording_gives_its_crossings_rate_and_groups),
        cmocka_unit_test(lessons_that_cannot_be_learned_are_refused_with_the_counts),
        cmocka_unit_test(the_baselines_resemble_straight_tracks),
        cmocka_unit_test(a_short_training_learns_and_a_failed_one_says_how),
        cmocka_unit_test(a_model_that_ignores_its_noise_has_collapsed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
