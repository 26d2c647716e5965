// What must hold whatever features meet, and whatever an avatar does among them.
#include "base/random.h"
#include "fixture.h"
#include "medley.h"

// A world, and a twin of another SIMD width that is made from a checkpoint of it now and then.
typedef struct {
    const char *text;
    World *world, *twin;
    Random random;
    AgentId avatar;
    float deepest_in_other_m;
} Trial;

static void apply(Trial *trial, Command command, AgentId *agent) {
    Status status = world_apply(trial->world, &command, agent, NULL);
    if (trial->twin) assert_int_equal(world_apply(trial->twin, &command, NULL, NULL), status);
}

// Many of its commands make no sense, and are refused.
static void play_avatar(Trial *trial) {
    Random *random = &trial->random;
    Snapshot *now = fixture_look(trial->world);
    uint32_t row = random_below(random, now->count), kind = random_below(random, 4);
    Command command = {.kind = COMMAND_WALK_TO, .agent = trial->avatar, .content = CONTENT_NONE};
    if (now->count > 0) {
        command.point = vec2(now->x_m[row], now->y_m[row]);
        command.has_surface = true;
        command.surface = now->surface[row];
        command.subject = kind == 1 ? now->id[row] : 0;
    }
    snapshot_release(now);
    if (trial->avatar.value == 0) {
        command.kind = COMMAND_JOIN;
    } else if (kind > 0) {
        command.kind = COMMAND_SAY;
        command.value = random_below(random, MESSAGE_TYPE_END);
        command.content.near = (PlanPoint){command.surface, command.point};
        command.content.area = random_below(random, 16);
        command.content.door = random_below(random, 16);
        command.content.locked_door = random_below(random, 16);
    }
    apply(trial, command, command.kind == COMMAND_JOIN ? &trial->avatar : NULL);
}

static void make_twin(Trial *trial) {
    trial->twin = fixture_world_with(trial->text, NULL, SIMD_SCALAR);
    fixture_copy(trial->world, trial->twin);
}

static void play_second(Trial *trial, uint32_t second, bool has_avatar) {
    if (!trial->twin && second < 2 * MEDLEY_CALM_S && random_below(&trial->random, 20) == 0)
        make_twin(trial);
    if (has_avatar && second < MEDLEY_CALM_S) play_avatar(trial);
    if (has_avatar && second == MEDLEY_CALM_S)
        apply(trial, (Command){.kind = COMMAND_LEAVE, .agent = trial->avatar}, NULL);
    trial->deepest_in_other_m =
        maxf(trial->deepest_in_other_m, fixture_watch(trial->world, 1).deepest_in_other_m);
    if (!trial->twin) return;
    fixture_step(trial->twin, (uint32_t)(world_tick(trial->world) - world_tick(trial->twin)));
    assert_int_equal(world_hash(trial->twin), world_hash(trial->world));
    if (random_below(&trial->random, 5) > 0) return;
    world_destroy(trial->twin);
    trial->twin = NULL;
}

static void try_medley(uint64_t seed) {
    bool walkers_only = seed % 2, has_avatar = seed % 4 == 0;
    char *text = medley_random(seed, walkers_only);
    Trial trial = {text, fixture_world(text, NULL), .random = {seed}};
    for (uint32_t second = 0; world_progress(trial.world) == WORLD_RUNNING; second++)
        play_second(&trial, second, has_avatar);
    if (world_progress(trial.world) == WORLD_OUT_OF_TIME)
        fail_with("%u do not get through this:\n%s", world_counts(trial.world).travelling, text);
    if (walkers_only && trial.deepest_in_other_m > 0.02f)
        fail_with("bodies overlap by %.3f m in this:\n%s", (double)trial.deepest_in_other_m, text);
    world_destroy(trial.world);
    world_destroy(trial.twin);
    free(text);
}

// THRONG_MEDLEYS sets how many, for a longer search.
static void everybody_gets_through_a_medley_and_its_checkpoints_repeat_it(void **state) {
    (void)state;
    const char *wanted = getenv("THRONG_MEDLEYS");
    uint64_t count = wanted ? strtoull(wanted, NULL, 10) : 12;
    for (uint64_t seed = 1; seed <= count; seed++) try_medley(seed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everybody_gets_through_a_medley_and_its_checkpoints_repeat_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
