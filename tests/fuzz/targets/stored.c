// What a database holds, when it is read back.
#include <sodium.h>
#include <sqlite3.h>

#include "host/people/pose_row.h"
#include "host/record/film/film.h"
#include "host/run/export.h"
#include "messages.h"
#include "targets/columns.h"
#include "targets/files.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/stage.h"
#include "targets/targets.h"

// The parts are the strips.
void fuzz_film(ByteView input) {
    Bytes parts[STRIP_COUNT] = {0};
    ByteReader strips[STRIP_COUNT] = {0};
    for (Strip i = 0; i < STRIP_COUNT && input_next_part(&input, &parts[i]); i++)
        strips[i] = (ByteReader){parts[i].items, parts[i].items + parts[i].count};
    Film film = {0};
    ByteReader *notes = &strips[STRIP_NOTES];
    for (uint32_t ticks, size; varint_read(notes, &ticks) && varint_read(notes, &size) &&
                               size <= notes->end - notes->at;) {
        notes->at += size;
        if (!film_decode(&film, strips)) continue;
        for (uint32_t row = 0; row < film.rows.count; row++)
            REQUIRE(film.rows.id[row] > (row > 0 ? film.rows.id[row - 1] : 0));
    }
    film_free(&film);
    for (Strip i = 0; i < STRIP_COUNT; i++) free(parts[i].items);
}

// The run that has some of everything.
enum { FULL_RUN = 3 };

// Values are text, which SQLite makes into a number where the column holds those.
typedef enum { CELL_TEXT, CELL_BYTES, CELL_PACKED, CELL_POSES } CellForm;

static const char *const form_words[] = {"text", "bytes", "packed", "poses"};

static bool is_identifier(const char *text) {
    return text && text[0] && text[strspn(text, "abcdefghijklmnopqrstuvwxyz_")] == '\0';
}

// seal(bytes, key, first_number) encrypts a chunk of poses.
static void seal(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count;
    int size = sqlite3_value_bytes(values[0]);
    uint64_t nonce = (uint64_t)sqlite3_value_int64(values[2]);
    uint8_t *sealed = NEW(uint8_t, size);
    REQUIRE(sealed && sqlite3_value_bytes(values[1]) == POSE_KEY_BYTES);
    crypto_stream_chacha20_xor(sealed, sqlite3_value_blob(values[0]), size, (const uint8_t *)&nonce,
                               sqlite3_value_blob(values[1]));
    sqlite3_result_blob(context, sealed, size, free);
}

static bool set_cells(const char *database, const InputOptions *options, ByteView value) {
    const char *table = input_option(options, "table"), *column = input_option(options, "column");
    const char *form_word = input_option(options, "form"), *tick = input_option(options, "tick");
    if (!is_identifier(table) || !is_identifier(column) || !form_word) return false;
    CellForm form = CELL_TEXT;
    for (CellForm it = 0; it < COUNT_OF(form_words); it++)
        if (strcmp(form_word, form_words[it]) == 0) form = it;
    const char *expression =
        form != CELL_POSES
            ? "?1"
            : "seal(?1, (SELECT pose_key FROM participants p WHERE p.run = poses.run "
              "AND p.avatar = poses.avatar), first_number)";
    Phrase sql = phrase_format("UPDATE OR REPLACE %s SET %s = %s %s", table, column, expression,
                               tick ? "WHERE first_tick = ?2" : "");
    StoreBlob packed = {0};
    if (form >= CELL_PACKED) {
        REQUIRE(stored_pack(value.data, value.size, &packed));
        value = (ByteView){packed.data, packed.size};
    }
    sqlite3 *db = NULL;
    sqlite3_stmt *statement = NULL;
    REQUIRE(sqlite3_open(database, &db) == SQLITE_OK);
    sqlite3_create_function(db, "seal", 3, SQLITE_UTF8, NULL, seal, NULL, NULL);
    bool is_set = sqlite3_prepare_v2(db, sql.text, -1, &statement, NULL) == SQLITE_OK;
    if (is_set) {
        if (form == CELL_TEXT)
            sqlite3_bind_text(statement, 1, (const char *)value.data, (int)value.size, NULL);
        else
            sqlite3_bind_blob(statement, 1, value.data, (int)value.size, NULL);
        if (tick) sqlite3_bind_text(statement, 2, tick, -1, NULL);
        is_set = sqlite3_step(statement) == SQLITE_DONE;
    }
    sqlite3_finalize(statement);
    sqlite3_close(db);
    free(packed.data);
    return is_set;
}

static void export_all(const char *database) {
    enum { LAST_EXPORTED = 45 };
    RecordedRun run = {0};
    TickRange range = {0, LAST_EXPORTED};
    Error err = {0};
    if (is_accepted(recorded_run_open(database, FULL_RUN, &run, &err), &err) &&
        is_accepted(run_cut_range(&run.row, &range, &err), &err)) {
        Tables tables = {0};
        Output **outputs[] = {&tables.trajectories, &tables.events, &tables.messages,
                              &tables.history,      &tables.poses,  &tables.participants,
                              &tables.scenario,     &tables.markers};
        for (size_t i = 0; i < COUNT_OF(outputs); i++) *outputs[i] = output_to_nowhere();
        Export done;
        is_accepted(export_run(&run, range, tables, (Progress){0}, &done, &err), &err);
        tables_destroy(tables);
    }
    recorded_run_close(&run);
}

// A request that is NULL stands for the export.
static void read_with(Throng__V1__Request *request, Stage *stage) {
    if (request)
        stage_ask(stage, request);
    else
        export_all(stage->def.database_path);
}

static void learn_columns(Throng__V1__Request *request, Columns *out) {
    Stage stage;
    columns_watch_connections();
    stage_open(&stage, fresh_database());
    columns_note_in(out);
    read_with(request, &stage);
    columns_note_in(NULL);
    stage_close(&stage);
    columns_stop_watching();
}

// The options name a table, a column, a form and perhaps a first tick. Those cells get the rest.
// Then come only the requests that read that column when it is sound, as no other could notice.
void fuzz_database_cell(ByteView input) {
    Throng__V1__Request *requests[] = {
        NULL,
        REQUEST(LIST_RUNS, list_runs, ListRuns, .limit = 0),
        REQUEST(OPEN_RUN, open_run, OpenRun, .run = FULL_RUN),
        REQUEST(READ_FRAMES, read_frames, ReadFrames, .run = FULL_RUN, .count = 4,
                .every_ticks = 10),
        REQUEST(READ_EVENTS, read_events, ReadEvents, .run = FULL_RUN),
        REQUEST(READ_POSES, read_poses, ReadPoses, .run = FULL_RUN, .count = 2),
        REQUEST(INSPECT_RUN, inspect_run, InspectRun, .run = FULL_RUN, .tick = 35, .agent = 1),
        REQUEST(GET_REPORT, get_report, GetReport, .run = FULL_RUN),
        REQUEST(EXPORT_WALLS, export_walls, ExportWalls, .run = FULL_RUN,
                .source_case = THRONG__V1__EXPORT_WALLS__SOURCE_RUN),
        REQUEST(LIST_BOOKMARKS, list_bookmarks, ListBookmarks, .run = FULL_RUN),
        REQUEST(LIST_MARKERS, list_markers, ListMarkers, .study = 1, .csv = true),
        REQUEST(LIST_TOKENS, list_tokens, ListTokens),
        REQUEST(LIST_SCENARIOS, list_scenarios, ListScenarios),
        REQUEST(GET_DATASET, get_dataset, GetDataset, .name = "walk"),
        REQUEST(READ_TRACKS, read_tracks, ReadTracks, .dataset = "walk"),
        REQUEST(GET_JOB, get_job, GetJob, .job = 1),
        REQUEST(GET_SWEEP, get_sweep, GetSweep, .job = 1),
        REQUEST(GET_STUDY_RESULTS, get_study_results, GetStudyResults, .study = 1,
                .attempts = true),
    };
    static Columns read[COUNT_OF(requests)];
    static size_t learnt;
    for (; learnt < COUNT_OF(requests); learnt++) learn_columns(requests[learnt], &read[learnt]);

    InputOptions options;
    input_take_options(&input, &options);
    const char *database = fresh_database();
    if (!set_cells(database, &options, input)) return;
    Stage stage;
    stage_open(&stage, database);
    stage.has_odd_texts = true;
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        if (columns_have(&read[i], input_option(&options, "table"),
                         input_option(&options, "column")))
            read_with(requests[i], &stage);
    stage_close(&stage);
}
