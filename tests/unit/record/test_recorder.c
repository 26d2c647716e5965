#include <pthread.h>
#include <unistd.h>

#include "base/random.h"
#include "host/recorder.h"
#include "host/run/export.h"
#include "host/run/verify.h"
#include "scratch.h"

static const char hall[] =
    "walkable: POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0))\n"
    "doors: [{name: gate, across: [[4, 0], [4, 5]]}]\n"
    "areas:\n"
    "  west: POLYGON ((0 0, 2 0, 2 5, 0 5, 0 0))\n"
    "  east: POLYGON ((6 0, 8 0, 8 5, 6 5, 6 0))\n"
    "populations:\n"
    "  - {name: crowd, count: 6, in: west, journey: [east, west], loop: true}\n";

// A recorded world with an avatar that now and then leaves and joins again.
typedef struct {
    World *world;
    Recording *recording;
    uint64_t run;
    AgentId avatar;
    Random random;
} Play;

typedef struct {
    Scratch scratch;
    Scenario *scenario;
    RecorderLimits limits;
    Recorder *recorder;
    Error err;
} Fixture;

static int set_up(void **state) {
    Fixture *f = *state = calloc(1, sizeof *f);
    scratch_create(&f->scratch);
    f->limits = (RecorderLimits){.queue_bytes = 64 << 20, .patience_s = 120};
    return scenario_parse(hall, strlen(hall), (Overrides){0}, &f->scenario, &f->err);
}

static int tear_down(void **state) {
    Fixture *f = *state;
    int failed = recorder_close(f->recorder, &f->err) || scratch_remove(&f->scratch);
    scenario_destroy(f->scenario);
    free(f);
    return failed;
}

static Play begin(Fixture *f, RecordingOptions options) {
    Play play = {.random = {options.seed}};
    if (!f->recorder)
        assert_ok(recorder_open_with(f->scratch.database, f->limits, &f->recorder, &f->err),
                  f->err);
    assert_ok(world_create(f->scenario->site, options.seed, SIMD_SCALAR, &play.world, &f->err),
              f->err);
    assert_ok(
        recording_begin(f->recorder, f->scenario, play.world, options, &play.recording, &f->err),
        f->err);
    play.run = recording_run(play.recording);
    return play;
}

// So that frames have doors and an alarm to get right, across chunks and gaps.
static void direct(Play *play) {
    uint32_t pick = random_below(&play->random, 100);
    Command order = pick < 2 ? (Command){.kind = COMMAND_ALARM, .value = pick}
                             : (Command){.kind = COMMAND_DOOR, .value = pick - 1};
    if (world_apply(play->world, &order, NULL, NULL) == STATUS_OK)
        recording_command(play->recording, play->world, &order, (AgentId){0}, NULL);
}

static void act(Play *play) {
    Random *random = &play->random;
    Command command = {.kind = COMMAND_JOIN_ANYWHERE};
    if (play->avatar.value) {
        uint32_t pick = random_below(random, 60);
        command = (Command){
            .kind = pick == 0 ? COMMAND_LEAVE : COMMAND_VELOCITY + pick % 3,
            .agent = play->avatar,
            .point = {random_between(random, -2, 2),
                      pick % 5 ? random_between(random, -2, 2) : -0.0f},
            .has_facing = pick % 2,
            .facing_rad = random_between(random, -3, 3),
        };
    }
    if (world_apply(play->world, &command, &play->avatar, NULL) != STATUS_OK) return;
    recording_command(
        play->recording, play->world, &command, play->avatar,
        command.kind == COMMAND_JOIN_ANYWHERE ? "Robert'); DROP TABLE runs; --" : NULL);
    if (command.kind == COMMAND_LEAVE) play->avatar.value = 0;
}

// Asserts nothing, so that any thread may call it.
static void advance(Play *play, int ticks) {
    for (int i = 0; i < ticks; i++) {
        act(play);
        direct(play);
        if (world_step(play->world, NULL, NULL) != STATUS_OK) abort();
        recording_tick(play->recording, play->world, NULL);
    }
}

static Status end(Play *play, Error *err) {
    Status status = recording_end(play->recording, RECORDING_STOPPED, err);
    world_destroy(play->world);
    return status;
}

static uint64_t record(Fixture *f, RecordingOptions options, int ticks) {
    Play play = begin(f, options);
    advance(&play, ticks);
    assert_ok(end(&play, &f->err), f->err);
    return play.run;
}

static Status try_to_verify(Fixture *f, uint64_t id, Verification *out) {
    RecordedRun run;
    Status status = recorded_run_open(f->scratch.database, id, &run, &f->err);
    if (status == STATUS_OK) status = verify_run(&run, (Progress){0}, out, &f->err);
    recorded_run_close(&run);
    return status;
}

static Verification verify(Fixture *f, uint64_t id) {
    Verification checked = {0};
    assert_ok(try_to_verify(f, id, &checked), f->err);
    return checked;
}

static Export export(Fixture *f, uint64_t id) {
    RecordedRun run;
    Output *output = NULL;
    Export written = {0};
    assert_ok(recorded_run_open(f->scratch.database, id, &run, &f->err), f->err);
    assert_ok(output_open((OutputTarget){.path = "/dev/null"}, &output, &f->err), f->err);
    assert_ok(export_run(&run, run_range(&run.row), (Tables){.trajectories = output}, (Progress){0},
                         &written, &f->err),
              f->err);
    output_destroy(output);
    recorded_run_close(&run);
    return written;
}

static int64_t query(Fixture *f, const char *sql) { return scratch_query(&f->scratch, sql); }

static void wait_for_an_empty_queue(Fixture *f) {
    while (recorder_stats(f->recorder).bytes_queued > 0) usleep(2000);
}

static void a_run_with_avatars_verifies_despite_commands_after_its_last_step(void **state) {
    Fixture *f = *state;
    Play play = begin(f, (RecordingOptions){.seed = 7});
    advance(&play, 450);
    for (int i = 0; i < 9; i++) act(&play);
    assert_ok(end(&play, &f->err), f->err);

    Verification checked = verify(f, play.run);
    assert_int_equal(checked.ticks, 451);
    assert_int_equal(checked.frames, 451);
    assert_int_equal(checked.checkpoints, 2);
    assert_true(checked.events > 10);
    assert_int_equal(query(f, "SELECT max(number) FROM events"), checked.events);
    assert_int_equal(query(f, "SELECT max(tick) FROM commands"), 451);
    assert_true(query(f, "SELECT count(*) FROM avatar_names WHERE name LIKE 'Robert%--'") > 1);

    query(f, "DELETE FROM avatar_names");
    assert_int_equal(verify(f, play.run).ticks, 451);
}

static void a_changed_command_is_found_at_its_tick(void **state) {
    Fixture *f = *state;
    uint64_t run = record(f, (RecordingOptions){.seed = 1}, 100);
    int64_t tick =
        query(f,
              "UPDATE commands SET x = x + 0.001 WHERE number = "
              "(SELECT max(number) FROM commands WHERE kind = 4 AND tick < 80) RETURNING tick");
    char expected[64];
    snprintf(expected, sizeof expected, "at tick %d:", (int)tick);
    assert_int_equal(try_to_verify(f, run, &(Verification){0}), STATUS_IO);
    assert_contains(f->err.message, expected);
}

static void a_live_run_drops_frames_first_and_then_leaves_a_gap(void **state) {
    Fixture *f = *state;
    f->limits.queue_bytes = 128 << 10;
    Play play = begin(f, (RecordingOptions){.live = true});
    sqlite3 *blocker = scratch_connect(&f->scratch, "BEGIN IMMEDIATE");
    advance(&play, 3000);
    assert_true(recorder_stats(f->recorder).bytes_queued < f->limits.queue_bytes + (16 << 10));
    recording_poses(play.recording, (PoseLoad){.dropped = 1});
    sqlite3_close(blocker);
    wait_for_an_empty_queue(f);
    advance(&play, 20);
    assert_ok(end(&play, &f->err), f->err);

    assert_in_range(query(f, "SELECT min(first_tick) FROM gaps WHERE lost = 'frames'"), 1,
                    query(f, "SELECT min(first_tick) FROM gaps WHERE lost = 'commands'") - 1);
    assert_int_equal(query(f, "SELECT max(last_tick) FROM gaps WHERE lost = 'commands'"), 3001);
    assert_int_equal(query(f, "SELECT last_tick FROM gaps WHERE lost = 'poses'"), 3000);
    assert_true(recorder_stats(f->recorder).gaps > 0);
    Verification checked = verify(f, play.run);
    assert_int_equal(
        checked.skipped_ticks,
        query(f, "SELECT sum(last_tick - first_tick) FROM gaps WHERE lost = 'commands'"));
    assert_int_equal(checked.ticks + checked.skipped_ticks, 3021);
    Export written = export(f, play.run);
    assert_int_equal(written.replayed_ticks, recorder_stats(f->recorder).frames_dropped);
    assert_int_equal(written.missing_ticks, checked.skipped_ticks);
}

static void a_run_that_fills_the_queue_costs_a_quiet_one_no_frames(void **state) {
    Fixture *f = *state;
    f->limits.queue_bytes = 1 << 20;
    Play busy = begin(f, (RecordingOptions){.live = true});
    Play quiet = begin(f, (RecordingOptions){.live = true});
    sqlite3 *blocker = scratch_connect(&f->scratch, "BEGIN IMMEDIATE");
    while (recorder_stats(f->recorder).bytes_queued < f->limits.queue_bytes / 8 * 5)
        advance(&busy, 1);
    advance(&quiet, 10);
    sqlite3_close(blocker);
    assert_ok(end(&busy, &f->err), f->err);
    assert_ok(end(&quiet, &f->err), f->err);
    assert_true(query(f, "SELECT count(*) FROM gaps WHERE run = 1 AND lost = 'frames'") > 0);
    assert_int_equal(verify(f, quiet.run).frames, 11);
}

static void a_run_that_ends_in_a_gap_is_stored_once_the_lock_lifts(void **state) {
    Fixture *f = *state;
    f->limits = (RecorderLimits){.queue_bytes = 32 << 10, .patience_s = 0.1};
    Play play = begin(f, (RecordingOptions){.live = true});
    sqlite3 *blocker = scratch_connect(&f->scratch, "BEGIN IMMEDIATE");
    advance(&play, 1000);
    assert_int_equal(end(&play, &f->err), STATUS_IO);
    assert_contains(f->err.message, "locked");
    sqlite3_close(blocker);
    wait_for_an_empty_queue(f);

    assert_int_equal(query(f, "SELECT ticks FROM runs WHERE status = 'stopped'"), 1000);
    assert_in_range(verify(f, play.run).skipped_ticks, 1, 999);
    assert_int_equal(export(f, play.run).last_missing_tick, 1000);
}

static void *advance_far(void *play) {
    advance(play, 700);
    return NULL;
}

static void runs_that_are_not_live_wait_for_a_small_queue_and_lose_nothing(void **state) {
    Fixture *f = *state;
    f->limits.queue_bytes = 256 << 10;
    Play plays[3];
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) plays[i] = begin(f, (RecordingOptions){.seed = i});
    sqlite3 *blocker = scratch_connect(&f->scratch, "BEGIN IMMEDIATE");
    for (int i = 0; i < 3; i++) pthread_create(&threads[i], NULL, advance_far, &plays[i]);
    while (recorder_stats(f->recorder).write_errors == 0) usleep(2000);
    sqlite3_close(blocker);
    for (int i = 0; i < 3; i++) {
        pthread_join(threads[i], NULL);
        assert_ok(end(&plays[i], &f->err), f->err);
        assert_int_equal(verify(f, plays[i].run).frames, 701);
    }
    assert_int_equal(query(f, "SELECT count(*) FROM gaps"), 0);
}

static void a_rolling_window_keeps_the_file_bounded_and_still_verifies(void **state) {
    Fixture *f = *state;
    Play play = begin(f, (RecordingOptions){.window_s = 10});
    int64_t pages[6];
    for (int round = 0; round < 6; round++) {
        advance(&play, 1000);
        wait_for_an_empty_queue(f);
        pages[round] = query(f, "PRAGMA page_count");
    }
    assert_int_equal(verify(f, play.run).frames, 201);  // while it is being recorded
    assert_ok(end(&play, &f->err), f->err);

    assert_true(pages[5] < pages[1] * 3 / 2);
    assert_int_equal(query(f, "SELECT first_tick FROM runs"), 5800);
    assert_int_equal(query(f, "SELECT frame_bytes FROM runs"),
                     query(f, "SELECT sum(length(data)) FROM frames"));
    assert_int_equal(query(f, "SELECT count(*) FROM avatar_names WHERE left_tick < 5800"), 0);
    assert_int_equal(export(f, play.run).replayed_ticks, 0);
}

static void frames_follow_the_rate_and_stop_at_the_budget(void **state) {
    Fixture *f = *state;
    uint64_t thinned = record(f, (RecordingOptions){.frame_rate_hz = 3, .window_s = 10}, 700);
    assert_int_equal(verify(f, thinned).frames, 100 - 400 / 7);
    assert_int_equal(query(f, "SELECT count(*) FROM gaps"), 0);

    uint64_t capped = record(f, (RecordingOptions){.frame_budget_bytes = 3000}, 700);
    assert_in_range(query(f, "SELECT frame_bytes FROM runs WHERE id = 2"), 3000, 3200);
    uint64_t frames = verify(f, capped).frames;
    assert_int_equal(query(f, "SELECT first_tick FROM gaps WHERE last_tick = 700"), frames);
    assert_int_equal(export(f, capped).replayed_ticks, 701 - frames);
}

static void at_the_floor_of_free_space_only_frames_are_dropped(void **state) {
    Fixture *f = *state;
    f->limits.free_disk_bytes = UINT64_MAX;
    uint64_t run = record(f, (RecordingOptions){0}, 250);
    Verification checked = verify(f, run);
    assert_int_equal(checked.frames, 0);
    assert_int_equal(checked.ticks, 251);
    assert_int_equal(recorder_stats(f->recorder).frames_dropped, 251);
    assert_int_equal(export(f, run).replayed_ticks, 251);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(a_run_with_avatars_verifies_despite_commands_after_its_last_step),
        TEST(a_changed_command_is_found_at_its_tick),
        TEST(a_live_run_drops_frames_first_and_then_leaves_a_gap),
        TEST(a_run_that_fills_the_queue_costs_a_quiet_one_no_frames),
        TEST(a_run_that_ends_in_a_gap_is_stored_once_the_lock_lifts),
        TEST(runs_that_are_not_live_wait_for_a_small_queue_and_lose_nothing),
        TEST(a_rolling_window_keeps_the_file_bounded_and_still_verifies),
        TEST(frames_follow_the_rate_and_stop_at_the_budget),
        TEST(at_the_floor_of_free_space_only_frames_are_dropped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
