#include "storage/jupedsim_read.h"

#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct JupedsimFile {
    sqlite3 *db;
    sqlite3_stmt *rows;
    size_t rows_left;  // a damaged tree can lead to the same pages again and again
    char fault[256];
};

static void check(JupedsimFile *file, int code) {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE || file->fault[0]) return;
    if (code == SQLITE_ERROR)
        snprintf(file->fault, sizeof file->fault,
                 "this SQLite file is not JuPedSim's; need a table trajectory_data with frame, id, "
                 "pos_x and pos_y");
    else
        snprintf(file->fault, sizeof file->fault, "the SQLite file is damaged or cut short: %s",
                 sqlite3_errstr(code));
}

static int open_bytes(JupedsimFile *file, const void *bytes, size_t size) {
    enum { VERSIONS_AT = 18 };
    int code = sqlite3_open_v2(":memory:", &file->db, SQLITE_OPEN_READWRITE, NULL);
    if (code != SQLITE_OK) return code;
    unsigned char *copy = sqlite3_malloc64(size);
    if (!copy) return SQLITE_NOMEM;
    memcpy(copy, bytes, size);
    // One that was written with a write-ahead log would look for that.
    if (size > VERSIONS_AT + 1) copy[VERSIONS_AT] = copy[VERSIONS_AT + 1] = 1;
    return sqlite3_deserialize(file->db, "main", copy, (sqlite3_int64)size, (sqlite3_int64)size,
                               SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_READONLY);
}

// SQLite reads the missing end of a last page as zeros.
static bool is_whole_pages(const unsigned char *bytes, size_t size) {
    enum { HEADER_BYTES = 100, PAGE_SIZE_AT = 16 };
    if (size < HEADER_BYTES) return false;
    size_t page = (size_t)bytes[PAGE_SIZE_AT] << 8 | (size_t)bytes[PAGE_SIZE_AT + 1] << 16;
    return page > 0 && size % page == 0;
}

// A table that is not there is no fault.
static char *first_text(JupedsimFile *file, const char *sql) {
    sqlite3_stmt *query = NULL;
    if (file->fault[0] || sqlite3_prepare_v2(file->db, sql, -1, &query, NULL) != SQLITE_OK)
        return NULL;
    int code = sqlite3_step(query);
    check(file, code);
    const char *text = code == SQLITE_ROW ? (const char *)sqlite3_column_text(query, 0) : NULL;
    char *copy = text && *text ? strdup(text) : NULL;
    sqlite3_finalize(query);
    return copy;
}

// Turning views off leaves two more ways for a file to have SQLite compute without end.
static void refuse_computed_tables(JupedsimFile *file) {
    sqlite3_drop_modules(file->db, NULL);
    char *column = first_text(
        file,
        "SELECT name FROM (VALUES ('trajectory_data'), ('metadata'), ('geometry'), ('frame_data')),"
        " pragma_table_xinfo(column1) WHERE hidden = 2");
    if (column)
        snprintf(file->fault, sizeof file->fault,
                 "this SQLite file is not JuPedSim's: it has a column that is computed");
    free(column);
}

JupedsimFile *jupedsim_file_open(const char *path, const void *bytes, size_t size) {
    JupedsimFile *file = calloc(1, sizeof *file);
    if (!file) return NULL;
    check(file, !is_whole_pages(bytes, size) ? SQLITE_CORRUPT
                : path ? sqlite3_open_v2(path, &file->db, SQLITE_OPEN_READONLY, NULL)
                       : open_bytes(file, bytes, size));
    if (file->fault[0]) return file;
    // A stranger's view could run for ever.
    sqlite3_db_config(file->db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(file->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_exec(file->db, "PRAGMA cell_size_check = ON", NULL, NULL, NULL);
    refuse_computed_tables(file);
    file->rows_left = size;
    int code = sqlite3_prepare_v2(
        file->db, "SELECT frame, id, pos_x, pos_y, ori_x, ori_y FROM trajectory_data", -1,
        &file->rows, NULL);
    if (code == SQLITE_ERROR)
        code = sqlite3_prepare_v2(file->db,
                                  "SELECT frame, id, pos_x, pos_y, 0, 0 FROM trajectory_data", -1,
                                  &file->rows, NULL);
    check(file, code);
    return file;
}

void jupedsim_file_close(JupedsimFile *file) {
    sqlite3_finalize(file->rows);
    sqlite3_close(file->db);
    free(file);
}

const char *jupedsim_file_fault(const JupedsimFile *file) {
    return file->fault[0] ? file->fault : NULL;
}

double jupedsim_file_fps(JupedsimFile *file) {
    char *text = first_text(file, "SELECT value FROM metadata WHERE key = 'fps'");
    double fps = text ? strtod(text, NULL) : 0;
    free(text);
    return fps;
}

char *jupedsim_file_floor(JupedsimFile *file) {
    char *wkt = first_text(file,
                           "SELECT wkt FROM geometry WHERE hash = "
                           "(SELECT geometry_hash FROM frame_data ORDER BY frame LIMIT 1)");
    return wkt ? wkt : first_text(file, "SELECT wkt FROM geometry");
}

bool jupedsim_file_next(JupedsimFile *file, JupedsimRow *out) {
    if (file->fault[0]) return false;
    int code = file->rows_left-- > 0 ? sqlite3_step(file->rows) : SQLITE_CORRUPT;
    check(file, code);
    if (code != SQLITE_ROW) return false;
    double values[6];
    bool is_numeric = true;
    for (int i = 0; i < 6; i++) {
        int type = sqlite3_column_type(file->rows, i);
        values[i] = sqlite3_column_double(file->rows, i);
        if ((type == SQLITE_INTEGER || type == SQLITE_FLOAT) && isfinite(values[i])) continue;
        values[i] = 0;
        is_numeric &= i >= 4;
    }
    *out =
        (JupedsimRow){values[0], values[1], values[2], values[3], values[4], values[5], is_numeric};
    return true;
}
