#include "base/distribution.h"
#include "scratch.h"
#include "storage/log.h"
#include "storage/runs.h"
#include "storage/schema.h"
#include "storage/sql.h"

typedef struct {
    Scratch scratch;
    Store *store;  // open for writing, with run 1
} Fixture;

static uint64_t add_run(Store *store) {
    StoreBlob bytes = {"bytes", 5};
    StoredRun run = {.name = "it's a \"hall\"", .seed = UINT64_MAX, .tick_rate_hz = 20};
    store_begin(store, 0);
    uint64_t id =
        store_add_run(store, &run, &(StoredSources){"text", .definition = bytes, .scene = bytes});
    assert_int_equal(store_commit(store), STORE_OK);
    return id;
}

static int set_up(void **state) {
    Fixture *f = *state = calloc(1, sizeof *f);
    scratch_create(&f->scratch);
    f->store = store_open(f->scratch.database, STORE_WRITE);
    return add_run(f->store) != 1;
}

static int tear_down(void **state) {
    Fixture *f = *state;
    store_close(f->store);
    int failed = scratch_remove(&f->scratch);
    free(f);
    return failed;
}

static void assert_status(const Fixture *f, uint64_t id, const char *status) {
    Store *reader = store_open(f->scratch.database, STORE_READ);
    StoredRun run;
    assert_true(store_find_run(reader, id, &run));
    assert_string_equal(run.status, status);
    assert_string_equal(run.name, "it's a \"hall\"");
    assert_true(run.seed == UINT64_MAX);
    free(run.name);
    store_close(reader);
}

// As a later release would, with more steps.
static StoreStatus open_later(const Fixture *f, const char *second, const char *third) {
    const char *steps[100];
    int version = schema_current.version;
    memcpy(steps, schema_current.steps, version * sizeof *steps);
    steps[version] = second;
    steps[version + 1] = third;
    Store *store = store_open_schema(f->scratch.database, STORE_READ, (Schema){steps, version + 2});
    StoreStatus status = store_status(store);
    store_close(store);
    return status;
}

static void migrations_run_in_order_once_and_keep_the_rows(void **state) {
    Fixture *f = *state;
    for (int i = 0; i < 2; i++)
        assert_int_equal(open_later(f, "ALTER TABLE runs ADD COLUMN later DEFAULT 3",
                                    "UPDATE runs SET later = later * 7"),
                         STORE_OK);
    assert_int_equal(scratch_query(&f->scratch, "SELECT later FROM runs"), 21);
    assert_int_equal(scratch_query(&f->scratch, "PRAGMA user_version"), schema_current.version + 2);

    Store *older = store_open(f->scratch.database, STORE_WRITE);
    assert_int_equal(store_status(older), STORE_REFUSED);
    assert_contains(store_message(older), "newer release");
    store_close(older);
}

static void a_migration_that_fails_changes_nothing(void **state) {
    Fixture *f = *state;
    assert_int_equal(open_later(f, "DELETE FROM runs", "DROP TABLE absent"), STORE_FAILED);
    assert_int_equal(scratch_query(&f->scratch, "SELECT count(*) FROM runs"), 1);
    assert_int_equal(scratch_query(&f->scratch, "PRAGMA user_version"), schema_current.version);
}

static void only_a_run_without_an_owner_is_crashed(void **state) {
    Fixture *f = *state;
    Store *other = store_open(f->scratch.database, STORE_WRITE);
    assert_int_equal(add_run(other), 2);
    assert_status(f, 2, "running");
    store_close(other);
    assert_status(f, 1, "running");
    assert_status(f, 2, "crashed");

    store_begin(f->store, 0);
    store_mark_crashed(f->store);
    assert_int_equal(store_commit(f->store), STORE_OK);
    assert_int_equal(
        scratch_query(&f->scratch, "SELECT sum(id) FROM runs WHERE status = 'crashed'"), 2);
}

static void a_second_writer_is_busy_until_the_first_commits(void **state) {
    Fixture *f = *state;
    Store *other = store_open(f->scratch.database, STORE_WRITE);
    store_begin(f->store, 0);
    store_begin(other, 2);
    assert_int_equal(store_commit(other), STORE_BUSY);
    assert_int_equal(store_commit(f->store), STORE_OK);
    assert_int_equal(add_run(other), 2);
    store_close(other);
}

static void a_failed_transaction_keeps_nothing(void **state) {
    Fixture *f = *state;
    store_begin(f->store, 0);
    for (int i = 0; i < 2; i++)
        store_add_event(f->store, 1, &(StoredEvent){.tick = 1, .number = 1});
    assert_int_equal(store_commit(f->store), STORE_FAILED);
    assert_int_equal(scratch_query(&f->scratch, "SELECT count(*) FROM events"), 0);
    assert_int_equal(add_run(f->store), 2);
}

static float any_float(Random *random) {
    static const float special[] = {0.0f, -0.0f, 1, -3, 1e-45f, 3.4e38f};
    uint32_t pick = random_below(random, 12);
    return pick < 6 ? special[pick] : random_normal(random);
}

static StoredContent content_of(const float values[4], uint32_t i) {
    return (StoredContent){
        i, UINT32_MAX, 2, 3, {4, values[3], values[2]}, {0, values[1], values[0]}, i + 1};
}

static void a_command_comes_back_with_every_bit(void **state) {
    Fixture *f = *state;
    enum { COUNT = 500 };
    float values[COUNT][4];
    Random random = {1};
    store_begin(f->store, 0);
    for (uint32_t i = 0; i < COUNT; i++) {
        for (int j = 0; j < 4; j++) values[i][j] = any_float(&random);
        store_add_command(f->store, 1,
                          &(StoredCommand){i / 3, i, 4, UINT32_MAX, values[i][0], values[i][1],
                                           true, values[i][2], i % 2, i % 2 * i, UINT32_MAX - i % 3,
                                           5, 6, values[i][3], i % 2, content_of(values[i], i)});
    }
    assert_int_equal(store_commit(f->store), STORE_OK);

    StoredCommand command;
    store_select_commands(f->store, 1, 0);
    for (uint32_t i = 0; i < COUNT; i++) {
        assert_true(store_next_command(f->store, &command));
        assert_int_equal(command.agent, UINT32_MAX);
        assert_true(command.has_surface == i % 2 && command.surface == i % 2 * i);
        assert_int_equal(command.population, UINT32_MAX - i % 3);
        assert_true(command.subject == 5 && command.value == 6);
        float found[] = {command.x, command.y, command.facing_rad, command.amount};
        assert_memory_equal(found, values[i], sizeof found);
        StoredContent content = content_of(values[i], i);
        assert_int_equal(command.has_content, i % 2);
        if (command.has_content) assert_memory_equal(&command.content, &content, sizeof content);
    }
    assert_false(store_next_command(f->store, &command));
}

static void gaps_that_touch_are_joined(void **state) {
    Fixture *f = *state;
    const StoredGap gaps[] = {
        {GAP_FRAMES, 5, 9}, {GAP_FRAMES, 10, 12}, {GAP_COMMANDS, 13, 13}, {GAP_FRAMES, 14, 20}};
    store_begin(f->store, 0);
    for (int i = 0; i < 4; i++) store_add_gap(f->store, 1, &gaps[i]);
    assert_int_equal(store_commit(f->store), STORE_OK);
    StoredGap gap;
    assert_true(store_find_gap(f->store, 1, GAP_FRAMES, 0, &gap));
    assert_true(gap.first_tick == 5 && gap.last_tick == 12);
    assert_int_equal(scratch_query(&f->scratch, "SELECT count(*) FROM gaps"), 3);
}

static void a_store_runs_any_number_of_different_statements(void **state) {
    Fixture *f = *state;
    static char queries[1000][24];
    for (int i = 0; i < 1000; i++) {
        snprintf(queries[i], sizeof queries[i], "SELECT %d", i);
        sql_query(f->store, queries[i], NULL);
        assert_int_equal(sql_integer(f->store), i);
    }
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(migrations_run_in_order_once_and_keep_the_rows),
        TEST(a_migration_that_fails_changes_nothing),
        TEST(only_a_run_without_an_owner_is_crashed),
        TEST(a_second_writer_is_busy_until_the_first_commits),
        TEST(a_failed_transaction_keeps_nothing),
        TEST(a_command_comes_back_with_every_bit),
        TEST(gaps_that_touch_are_joined),
        TEST(a_store_runs_any_number_of_different_statements),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
