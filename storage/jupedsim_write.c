#include "storage/jupedsim_write.h"

#include <sqlite3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

struct JupedsimOutput {
    sqlite3 *db;
    sqlite3_stmt *add_row, *add_frame;
    int code;
};

// Rows come in the order of the index, so it is cheaper to keep it than to sort at the end. The
// file has one geometry, and any number will do for its key.
static const char schema[] =
    "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;"
    "CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT "
    "NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);"
    "CREATE INDEX frame_id_idx ON trajectory_data(frame, id);"
    "CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);"
    "CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);"
    "CREATE UNIQUE INDEX geometry_hash ON geometry(hash);"
    "CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);"
    "INSERT INTO metadata VALUES ('version', '2')";

static bool is_fine(const JupedsimOutput *file) { return file->code == SQLITE_OK; }

// Frees `sql`, which is from sqlite3_mprintf().
static void run(JupedsimOutput *file, char *sql) {
    if (is_fine(file))
        file->code = sql ? sqlite3_exec(file->db, sql, NULL, NULL, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
}

// In the fewest digits that read back as the same number.
static void add_fact(JupedsimOutput *file, const char *key, double value) {
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) break;
    }
    run(file, sqlite3_mprintf("INSERT INTO metadata VALUES (%Q, %Q)", key, text));
}

static void prepare(JupedsimOutput *file, const char *sql, sqlite3_stmt **out) {
    if (is_fine(file)) file->code = sqlite3_prepare_v2(file->db, sql, -1, out, NULL);
}

JupedsimOutput *jupedsim_create(const char *path, JupedsimHead head) {
    JupedsimOutput *file = calloc(1, sizeof *file);
    if (!file) return NULL;
    file->code =
        sqlite3_open_v2(path, &file->db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, "unix-none");
    run(file, sqlite3_mprintf("%s; INSERT INTO geometry VALUES (1, %Q)", schema, head.wkt));
    add_fact(file, "fps", head.fps);
    add_fact(file, "xmin", head.x_min);
    add_fact(file, "xmax", head.x_max);
    add_fact(file, "ymin", head.y_min);
    add_fact(file, "ymax", head.y_max);
    prepare(file, "INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)", &file->add_row);
    prepare(file, "INSERT INTO frame_data VALUES (?, 1)", &file->add_frame);
    return file;
}

void jupedsim_destroy(JupedsimOutput *file) {
    if (!file) return;
    sqlite3_finalize(file->add_row);
    sqlite3_finalize(file->add_frame);
    sqlite3_close(file->db);
    free(file);
}

static void insert(JupedsimOutput *file, sqlite3_stmt *statement) {
    sqlite3_step(statement);
    file->code = sqlite3_reset(statement);
}

void jupedsim_add_frame(JupedsimOutput *file, int64_t frame) {
    if (!is_fine(file)) return;
    sqlite3_bind_int64(file->add_frame, 1, frame);
    insert(file, file->add_frame);
}

void jupedsim_add_row(JupedsimOutput *file, JupedsimSample row) {
    if (!is_fine(file)) return;
    sqlite3_bind_int64(file->add_row, 1, row.frame);
    sqlite3_bind_int64(file->add_row, 2, row.id);
    const double reals[] = {row.x, row.y, row.facing_x, row.facing_y};
    for (int i = 0; i < 4; i++) sqlite3_bind_double(file->add_row, 3 + i, reals[i]);
    insert(file, file->add_row);
}

void jupedsim_finish(JupedsimOutput *file) { run(file, sqlite3_mprintf("COMMIT")); }

const char *jupedsim_failure(const JupedsimOutput *file) {
    return is_fine(file) ? NULL : sqlite3_errstr(file->code);
}
