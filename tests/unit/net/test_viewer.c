// Viewers of a real world, each with a client that decodes as docs/protocol.md says.
#include "base/random.h"
#include "host/live/runner.h"
#include "host/view/quantize.h"
#include "messages.h"
#include "net/frames/viewer.h"

#define ENCODING(NAME) THRONG__V1__ENCODING__ENCODING_##NAME
#define VIEW(...) MESSAGE(View, view, __VA_ARGS__)

// Fast people come and go, far from (0, 0) and on both sides of the origin.
static const char square[] =
    "tick_rate: 10\n"
    "walkable: POLYGON ((5000 0, 5070 0, 5070 70, 5000 70, 5000 0))\n"
    "areas:\n"
    "  all: POLYGON ((5000 0, 5070 0, 5070 70, 5000 70, 5000 0))\n"
    "  east: POLYGON ((5068 0, 5070 0, 5070 70, 5068 70, 5068 0))\n"
    "  south: POLYGON ((5000 0, 5070 0, 5070 2, 5000 2, 5000 0))\n"
    "populations:\n"
    "  - {name: a, count: 40, in: all, source: {rate: 4}, speed: 4, journey: [east]}\n"
    "  - {name: b, count: 40, in: all, source: {rate: 4}, speed: 3, journey: [south]}\n";

enum { TILE_SPAN = 16, CLIENT_COUNT = 12 };

typedef struct {
    BlockStream *decoder;  // NULL for a tile that is not held
    uint64_t tick;
} ClientTile;

typedef struct {
    Viewer *viewer;
    Throng__V1__View view;
    Vec2 center_m;  // from the origin
    ClientTile tiles[TILE_SPAN][TILE_SPAN];
    uint32_t frames, key_blocks;
} Client;

typedef struct {
    Scenario *scenario;
    Runner runner;
    Feed *feed;
    Client clients[CLIENT_COUNT];
} Stage;

static void forget(ClientTile *tile) {
    block_stream_destroy(tile->decoder);
    tile->decoder = NULL;
}

static void forget_all(Client *client) {
    for (int y = 0; y < TILE_SPAN; y++)
        for (int x = 0; x < TILE_SPAN; x++) forget(&client->tiles[y][x]);
}

static ClientTile *tile_at(Client *client, int x, int y) {
    assert_true(abs(x) < TILE_SPAN / 2 && abs(y) < TILE_SPAN / 2);
    return &client->tiles[y + TILE_SPAN / 2][x + TILE_SPAN / 2];
}

static int set_up(void **state) {
    Stage *stage = *state = NEW(Stage, 1);
    if (!stage) return -1;
    World *world = NULL;
    Error err;
    assert_ok(scenario_parse(square, strlen(square), (Overrides){0}, &stage->scenario, &err), err);
    assert_ok(world_create(stage->scenario->site, 1, simd_supported(), &world, &err), err);
    assert_ok(runner_init(&stage->runner, world, &err), err);
    stage->runner.now.info.mode = MODE(LOCKSTEP);
    stage->feed = feed_create(world_def(world), &stage->runner.now);
    for (int i = 0; i < CLIENT_COUNT; i++) stage->clients[i].viewer = viewer_create(stage->feed);
    return 0;
}

static int tear_down(void **state) {
    Stage *stage = *state;
    for (int i = 0; i < CLIENT_COUNT; i++) {
        viewer_destroy(stage->clients[i].viewer);
        forget_all(&stage->clients[i]);
    }
    feed_destroy(stage->feed);
    runner_free(&stage->runner);
    scenario_destroy(stage->scenario);
    free(stage);
    return 0;
}

static void advance(Stage *stage, uint32_t ticks) {
    for (uint32_t i = 0; i < ticks; i++) runner_tick(&stage->runner, &(Moves){0}, 0);
    runner_refresh(&stage->runner);
    feed_advance(stage->feed);
}

static void look(Stage *stage, Client *client, const Throng__V1__View *view, Vec2 center_m) {
    const WorldDef *def = feed_def(stage->feed);
    Throng__V1__View placed = client->view = *view;
    placed.center_m = VECTOR(def->origin_x_m + center_m.x, def->origin_y_m + center_m.y);
    client->center_m = center_m;
    Error err;
    assert_ok(viewer_set_view(client->viewer, &placed, &err), err);
}

static bool is_in_tile(const Snapshot *snapshot, uint32_t row, double size_m, int x, int y) {
    if (size_m == 0) return x == 0 && y == 0;
    return floor(snapshot->x_m[row] / size_m) == x && floor(snapshot->y_m[row] / size_m) == y;
}

static void assert_tile_is_current(const Snapshot *snapshot, Client *client, double size_m, int x,
                                   int y) {
    uint32_t rows[1024], count = 0;
    for (uint32_t row = 0; row < snapshot->count; row++)
        if (is_in_tile(snapshot, row, size_m, x, y)) rows[count++] = row;
    const ClientTile *tile = tile_at(client, x, y);
    assert_int_equal(tile->decoder ? block_stream_rows(tile->decoder)->count : 0, count);
    if (count == 0) return;

    Quantization how = {client->view.millimeters ? 0.001 : 0.01,
                        COLUMNS_ALL & ~COLUMNS_SIGNALS &
                            ~(client->view.omit_velocity ? COLUMNS_VELOCITY : 0) &
                            ~(client->view.manners ? 0 : COLUMNS_MANNERS)};
    BlockRows expected = {0};
    assert_true(quantize_rows(snapshot, rows, count, how, &expected));
    const BlockRows *found = block_stream_rows(tile->decoder);
    assert_int_equal(found->columns, how.columns);
    assert_memory_equal(found->id, expected.id, count * sizeof *found->id);
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (how.columns >> column & 1)
            assert_memory_equal(found->values[column], expected.values[column],
                                count * sizeof(int32_t));
    block_rows_free(&expected);
}

// Near tiles are always current. A far one is current if it came in this frame or the world has
// settled. Those out of view are gone.
static void check_tiles(const Snapshot *snapshot, Client *client, double size_m, bool settled) {
    for (int y = 1 - TILE_SPAN / 2; y < TILE_SPAN / 2; y++) {
        for (int x = 1 - TILE_SPAN / 2; x < TILE_SPAN / 2; x++) {
            const ClientTile *tile = tile_at(client, x, y);
            double away_m =
                size_m == 0
                    ? 0
                    : hypot(fmax(0, fabs(client->center_m.x - (x + 0.5) * size_m) - size_m / 2),
                            fmax(0, fabs(client->center_m.y - (y + 0.5) * size_m) - size_m / 2));
            bool is_far = client->view.near_radius_m > 0 && away_m > client->view.near_radius_m;
            if (client->view.radius_m > 0 && away_m > client->view.radius_m)
                assert_null(tile->decoder);
            else if (!is_far || settled || (tile->decoder && tile->tick == snapshot->tick))
                assert_tile_is_current(snapshot, client, size_m, x, y);
        }
    }
}

static void decode_block(Client *client, ClientTile *tile, ProtobufCBinaryData block,
                         uint64_t tick) {
    if (block.len == 0) {
        assert_non_null(tile->decoder);
        forget(tile);
        return;
    }
    assert_true(client->view.compact || block.data[0] <= 1);
    if (!tile->decoder) tile->decoder = block_stream_create();
    assert_true(block_decode(tile->decoder, block.data, block.len));
    tile->tick = tick;
    client->key_blocks += block.data[0] == 1;
}

static void decode_packed(Client *client, const Throng__V1__Frame *frame) {
    if (frame->packed->clear) forget_all(client);
    for (size_t i = 0; i < frame->packed->n_tiles; i++) {
        const Throng__V1__Tile *sent = frame->packed->tiles[i];
        assert_true(client->view.compact || sent->n_following == 0);
        decode_block(client, tile_at(client, sent->x, sent->y), sent->block, frame->tick);
        for (size_t k = 0; k < sent->n_following; k++)
            decode_block(client, tile_at(client, sent->x + 1 + (int)k, sent->y), sent->following[k],
                         frame->tick);
    }
}

static void check_plain(const Stage *stage, const Client *client,
                        const Throng__V1__Agents *agents) {
    const Snapshot *snapshot = stage->runner.now.snapshot;
    size_t next = 0;
    for (uint32_t row = 0; row < snapshot->count; row++) {
        float away_m =
            vec2_distance(vec2(snapshot->x_m[row], snapshot->y_m[row]), client->center_m);
        if (client->view.radius_m > 0 && away_m > client->view.radius_m) continue;
        assert_true(next < agents->n_id && agents->id[next] == snapshot->id[row]);
        assert_true(agents->x_m[next] == feed_def(stage->feed)->origin_x_m + snapshot->x_m[row]);
        assert_true(agents->vy_mps[next++] == snapshot->vy_mps[row]);
    }
    assert_int_equal(agents->n_id, next);
}

// Takes a frame if one is due, and checks all that the client then believes.
static void serve(Stage *stage, Client *client, bool settled) {
    if (!viewer_is_due(client->viewer, settled)) return;
    Bytes bytes = {0};
    assert_true(viewer_write_frame(client->viewer, settled, (OwnAvatars){0}, &bytes));
    assert_false(viewer_is_due(client->viewer, settled));
    Throng__V1__ServerMessage *message =
        throng__v1__server_message__unpack(NULL, bytes.count, bytes.items);
    const Snapshot *snapshot = stage->runner.now.snapshot;
    assert_int_equal(message->frame->tick, snapshot->tick);
    client->frames++;

    uint32_t followed = snapshot_find(snapshot, (AgentId){client->view.follow});
    if (followed < snapshot->count)
        client->center_m = vec2(snapshot->x_m[followed], snapshot->y_m[followed]);
    if (client->view.encoding == ENCODING(PACKED)) {
        decode_packed(client, message->frame);
        check_tiles(snapshot, client, message->frame->packed->tile_size_m, settled);
    } else {
        check_plain(stage, client, message->frame->agents);
    }
    throng__v1__server_message__free_unpacked(message, NULL);
    free(bytes.items);
}

static void look_at_random(Stage *stage, Client *client, Random *random) {
    static const double radii_m[] = {0, 9.3, 27.1, 41.3}, rates_hz[] = {0, 0, 5, 3};
    Throng__V1__View *view =
        VIEW(.encoding = random_below(random, 5) ? ENCODING(PACKED) : ENCODING(PLAIN));
    view->radius_m = radii_m[random_below(random, 4)];
    view->near_radius_m = radii_m[random_below(random, 4)];
    view->max_rate_hz = rates_hz[random_below(random, 4)];
    view->follow = random_below(random, 2) * random_below(random, 200);
    view->millimeters = random_below(random, 4) == 0;
    view->omit_velocity = random_below(random, 4) == 0;
    view->manners = random_below(random, 2) == 0;
    view->compact = random_below(random, 2) == 0;
    float x_m = (float)random_below(random, 80) - 40;
    look(stage, client, view, vec2(x_m, (float)random_below(random, 80) - 40));
}

static void clients_see_exactly_the_snapshots_through_any_skips_and_changes_of_view(void **state) {
    Stage *stage = *state;
    Random random = {11};
    for (int round = 0; round < 500; round++) {
        advance(stage, random_below(&random, 5) ? 1 : random_below(&random, 7));
        for (uint32_t i = 0; i < CLIENT_COUNT; i++) {
            if (round == 0 || random_below(&random, 25) == 0)
                look_at_random(stage, &stage->clients[i], &random);
            bool is_slow_now = random_below(&random, CLIENT_COUNT + 2) < i;
            if (!is_slow_now) serve(stage, &stage->clients[i], random_below(&random, 20) == 0);
        }
    }
    for (int i = 0; i < CLIENT_COUNT; i++) assert_between(stage->clients[i].frames, 40, 500);
}

static void a_frame_is_encoded_once_however_many_see_it(void **state) {
    Stage *stage = *state;
    for (int i = 0; i < CLIENT_COUNT; i++)
        look(stage, &stage->clients[i],
             VIEW(.encoding = i % 2 ? ENCODING(PACKED) : ENCODING(PLAIN)), vec2(0, 0));
    for (int tick = 0; tick < 10; tick++) {
        advance(stage, 1);
        for (int i = 0; i < CLIENT_COUNT; i++) serve(stage, &stage->clients[i], false);
    }
    assert_int_equal(feed_encoding_count(stage->feed), 2 * 10);
}

static void a_slow_client_costs_the_others_no_key_block(void **state) {
    Stage *stage = *state;
    Client *steady = &stage->clients[0], *slow = &stage->clients[1];
    look(stage, steady, VIEW(.encoding = ENCODING(PACKED), .max_rate_hz = 2.5), vec2(0, 0));
    look(stage, slow, &steady->view, vec2(0, 0));
    advance(stage, 4);
    for (int tick = 4; tick < 84; tick++, advance(stage, 1)) {
        if (tick % 7 == 0) serve(stage, slow, false);
        serve(stage, steady, false);
    }
    assert_int_equal(steady->frames, 20);
    assert_int_equal(steady->key_blocks, 1);
    assert_true(slow->key_blocks > 1);
}

static void far_tiles_come_a_quarter_as_often(void **state) {
    Stage *stage = *state;
    Client *client = &stage->clients[0];
    look(stage, client, VIEW(.encoding = ENCODING(PACKED), .near_radius_m = 1), vec2(-8, -8));
    for (uint64_t tick = 0; tick < 12; tick++, advance(stage, 1)) {
        serve(stage, client, false);
        assert_int_equal(tile_at(client, -1, -1)->tick, tick);
        assert_int_equal(tile_at(client, 0, 0)->tick, tick / 4 * 4);
    }
}

static void a_join_without_a_tick_makes_a_frame_due(void **state) {
    Stage *stage = *state;
    Client *client = &stage->clients[0];
    look(stage, client, VIEW(.encoding = ENCODING(PACKED), .near_radius_m = 1, .max_rate_hz = 1),
         vec2(0, 0));
    serve(stage, client, false);
    AgentId avatar;
    Error err;
    assert_ok(runner_join(&stage->runner, "", &(Command){.kind = COMMAND_JOIN, .point = {25, 25}},
                          &avatar, &err),
              err);
    advance(stage, 0);
    serve(stage, client, false);
    check_tiles(stage->runner.now.snapshot, client, tile_size_m(TILES_LARGE), true);
}

static void a_refused_view_changes_nothing(void **state) {
    Stage *stage = *state;
    Client *client = &stage->clients[0];
    look(stage, client, VIEW(.encoding = ENCODING(PACKED)), vec2(0, 0));
    const Throng__V1__View *bad[] = {VIEW(.encoding = 9), VIEW(.radius_m = -1),
                                     VIEW(.near_radius_m = NAN), VIEW(.max_rate_hz = INFINITY),
                                     VIEW(.center_m = VECTOR(0, 1e30))};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(viewer_set_view(client->viewer, bad[i], NULL), STATUS_INVALID);
        advance(stage, 1);
        serve(stage, client, false);
    }
    assert_int_equal(client->frames, COUNT_OF(bad));
    assert_int_equal(client->key_blocks, 1);
}

// From a heap in one tile to a few who are beyond the last, which sorts them in another way.
static void tiles_hold_their_rows_in_order_and_a_box_finds_its_own(void **state) {
    (void)state;
    enum { COUNT = 200 };
    float x_m[COUNT], y_m[COUNT];
    Random random = {3};
    Tiling tiling = {.size_m = 8};
    for (int round = 0; round < 12; round++) {
        float reach_m = (float)(1 << 2 * round);
        tiling.simd = round % 2 ? SIMD_SCALAR : simd_supported();
        for (int i = 0; i < COUNT; i++) {
            x_m[i] = random_between(&random, -reach_m, reach_m);
            y_m[i] = random_between(&random, -reach_m, reach_m);
        }
        assert_true(tiling_build(&tiling, &(Snapshot){.count = COUNT, .x_m = x_m, .y_m = y_m}));
        TileBox box = tile_box_round(8, vec2(x_m[0], y_m[0]), reach_m / 2);
        uint32_t rows = 0, found = tiling_seek(&tiling, 0, box);
        for (uint32_t i = 0; i < tiling.cells.count; i++) {
            Cell cell = tiling.cells.items[i];
            assert_true(cell.begin == rows && (i == 0 || tiling.cells.items[i - 1].key < cell.key));
            for (; rows < cell.begin + cell.count; rows++) {
                uint32_t row = tiling.rows.items[rows];
                assert_true(rows == cell.begin || tiling.rows.items[rows - 1] < row);
                assert_true(tile_x(cell.key) == CLAMP(floorf(x_m[row] / 8), INT16_MIN, INT16_MAX));
                assert_true(tile_y(cell.key) == CLAMP(floorf(y_m[row] / 8), INT16_MIN, INT16_MAX));
            }
            assert_int_equal(found == i, tile_box_has(box, cell.key));
            if (found == i) found = tiling_seek(&tiling, i + 1, box);
        }
        assert_int_equal(rows, COUNT);
    }
    tiling_free(&tiling);
}

#define VIEWER_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        VIEWER_TEST(clients_see_exactly_the_snapshots_through_any_skips_and_changes_of_view),
        VIEWER_TEST(a_frame_is_encoded_once_however_many_see_it),
        VIEWER_TEST(a_slow_client_costs_the_others_no_key_block),
        VIEWER_TEST(far_tiles_come_a_quarter_as_often),
        VIEWER_TEST(a_join_without_a_tick_makes_a_frame_due),
        VIEWER_TEST(a_refused_view_changes_nothing),
        cmocka_unit_test(tiles_hold_their_rows_in_order_and_a_box_finds_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
