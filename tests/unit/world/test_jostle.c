// A class of avatars crowds through one door, steered in each of the ways that clients have.
#include <stdio.h>

#include "base/random.h"
#include "fixture.h"

enum { CLASS = 36 };

// A room, a door at (8, 4), and a hall beyond it.
static World *open_room(double door_m, int seed, int tick_rate_hz) {
    char text[600];
    double low_m = 4 - door_m / 2, high_m = 4 + door_m / 2;
    snprintf(text, sizeof text,
             "seed: %d\ntick_rate: %d\npopulations: []\n"
             "walkable: POLYGON ((0 0, 8 0, 8 %g, 8.2 %g, 8.2 0, 30 0, 30 8, 8.2 8, 8.2 %g, 8 %g, "
             "8 8, 0 8, 0 0))\n"
             "avatars: {in: 'POLYGON ((2 0, 7.5 0, 7.5 8, 2 8, 2 0))'}\n",
             seed, tick_rate_hz, low_m, low_m, high_m, high_m);
    return fixture_world(text, NULL);
}

typedef struct {
    double time_s;
    float deepest_m, hardest_mps2;
} Crush;

// As a person would: for the door, and once in it straight on. Nobody aims quite alike.
static void steer(World *world, AgentId id, Vec2 at_m, CommandKind kind, float speed_mps) {
    Random random = {id.value};
    Vec2 aim_m = vec2(maxf(8.1f, at_m.x + 0.5f), 4 + random_between(&random, -0.1f, 0.1f));
    Vec2 velocity_mps = vec2_scale(vec2_unit(vec2_sub(aim_m, at_m)), speed_mps);
    float dt_s = (float)(1 / world_def(world)->tick_rate_hz);
    Vec2 point =
        kind == COMMAND_POSITION ? vec2_add_scaled(at_m, velocity_mps, dt_s) : velocity_mps;
    if (kind != COMMAND_WALK_TO)
        fixture_command(world, kind, id, point.x, point.y);
    else if (world_tick(world) == 0)
        fixture_command(world, kind, id, 29, random_between(&random, 1, 7));
}

// Starting from rest is as abrupt as the client makes it, so the first second does not count.
static void measure(const World *world, const Snapshot *was, const Snapshot *now, Crush *crush) {
    for (uint32_t row = 0; row < now->count; row++) {
        uint32_t before = snapshot_find(was, (AgentId){now->id[row]});
        float change_mps =
            hypotf(now->vx_mps[row] - was->vx_mps[before], now->vy_mps[row] - was->vy_mps[before]);
        if (fixture_time_s(world) > 1)
            crush->hardest_mps2 =
                maxf(crush->hardest_mps2, change_mps * (float)world_def(world)->tick_rate_hz);
        for (uint32_t other = 0; other < row; other++)
            crush->deepest_m = maxf(
                crush->deepest_m,
                0.4f - hypotf(now->x_m[row] - now->x_m[other], now->y_m[row] - now->y_m[other]));
    }
}

static Crush crush_through(World *world, CommandKind kind, float speed_mps) {
    for (int i = 0; i < CLASS; i++) fixture_apply(world, (Command){.kind = COMMAND_JOIN_ANYWHERE});
    Vec2 origin_m = fixture_origin(world);
    Crush crush = {0};
    while (world_counts(world).avatars > 0 && fixture_time_s(world) < 90) {
        Snapshot *was = fixture_look(world);
        for (uint32_t row = 0; row < was->count; row++) {
            Vec2 at_m = vec2_add(origin_m, vec2(was->x_m[row], was->y_m[row]));
            if (at_m.x > 12)
                fixture_command(world, COMMAND_LEAVE, (AgentId){was->id[row]}, 0, 0);
            else
                steer(world, (AgentId){was->id[row]}, at_m, kind, speed_mps);
        }
        fixture_step(world, 1);
        Snapshot *now = fixture_look(world);
        measure(world, was, now, &crush);
        snapshot_release(was);
        snapshot_release(now);
    }
    crush.time_s = fixture_time_s(world);
    world_destroy(world);
    return crush;
}

static void a_class_gets_through_a_door_without_overlap_or_jerks(void **state) {
    (void)state;
    static const struct {
        CommandKind kind;
        float speed_mps, hardest_mps2;
    } ways[] = {{COMMAND_WALK_TO, 1.4f, 10},
                {COMMAND_VELOCITY, 1.4f, 10},
                {COMMAND_POSITION, 1.4f, 10},
                {COMMAND_VELOCITY, 3, 25}};
    // A door of two bodies' width is the likeliest to be arched over.
    static const struct {
        double door_m;
        int seed, tick_rate_hz;
    } rooms[] = {{0.9, 1, 20}, {1, 2, 20},    {1.2, 3, 10}, {0.6, 4, 20},
                 {0.8, 6, 20}, {0.8, 12, 20}, {1.2, 15, 40}};
    for (size_t way = 0; way < COUNT_OF(ways); way++) {
        for (size_t i = 0; i < COUNT_OF(rooms); i++) {
            Crush crush =
                crush_through(open_room(rooms[i].door_m, rooms[i].seed, rooms[i].tick_rate_hz),
                              ways[way].kind, ways[way].speed_mps);
            assert_between(crush.time_s, 10, 30);
            assert_between(crush.deepest_m, 0, 0.003);
            assert_between(crush.hardest_mps2, 0, ways[way].hardest_mps2);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_class_gets_through_a_door_without_overlap_or_jerks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
