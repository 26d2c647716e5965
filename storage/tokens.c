#include "storage/tokens.h"

#include "storage/sql.h"

#define SELECT_TOKEN                                                                          \
    "SELECT id, maker, role, label, team, world, run, created_s, expires_s, code_expires_s, " \
    "revoked_s IS NOT NULL, study FROM tokens "
#define ENDS_S "min(expires_s, ifnull(revoked_s, expires_s))"

static bool read_token(Store *store, StoredToken *out) {
    if (!sql_next(store)) return false;
    *out = (StoredToken){
        .id = sql_int_at(store, 0),
        .maker = sql_int_at(store, 1),
        .world = sql_int_at(store, 5),
        .run = sql_int_at(store, 6),
        .created_s = sql_real_at(store, 7),
        .expires_s = sql_real_at(store, 8),
        .code_expires_s = sql_real_at(store, 9),
        .is_revoked = sql_int_at(store, 10),
        .study = sql_int_at(store, 11),
    };
    SQL_COPY_TEXT(store, 2, out->role);
    SQL_COPY_TEXT(store, 3, out->label);
    SQL_COPY_TEXT(store, 4, out->team);
    sql_end(store);
    return true;
}

uint64_t store_add_token(Store *store, const StoredToken *token) {
    SQL_QUERY(
        store,
        "INSERT INTO tokens (maker, role, label, team, world, run, created_s, expires_s, study) "
        "VALUES (nullif(?, 0), ?, ?, ?, nullif(?, 0), nullif(?, 0), ?, ?, nullif(?, 0)) RETURNING "
        "id",
        SQL_INT(token->maker), SQL_TEXT(token->role), SQL_TEXT(token->label), SQL_TEXT(token->team),
        SQL_INT(token->world), SQL_INT(token->run), SQL_REAL(token->created_s),
        SQL_REAL(token->expires_s), SQL_INT(token->study));
    return sql_integer(store);
}

void store_add_token_secret(Store *store, uint64_t token, const char *hash) {
    SQL_RUN(store, "INSERT INTO token_secrets (hash, token) VALUES (?, ?)", SQL_TEXT(hash),
            SQL_INT(token));
}

void store_set_token_code(Store *store, uint64_t token, const char *hash, double expires_s) {
    SQL_RUN(store, "UPDATE tokens SET code_hash = ?, code_expires_s = ? WHERE id = ?",
            SQL_TEXT(hash), SQL_REAL(expires_s), SQL_INT(token));
}

void store_revoke_token(Store *store, uint64_t token, double now_s) {
    SQL_RUN(store,
            "WITH RECURSIVE made (id) AS "
            "(SELECT ?1 UNION SELECT tokens.id FROM tokens JOIN made ON maker = made.id) "
            "UPDATE tokens SET revoked_s = ?2 WHERE id IN made AND revoked_s IS NULL",
            SQL_INT(token), SQL_REAL(now_s));
}

void store_forget_tokens(Store *store, double ended_before_s) {
    SQL_RUN(store,
            "DELETE FROM token_secrets WHERE token IN (SELECT id FROM tokens WHERE " ENDS_S " < ?)",
            SQL_REAL(ended_before_s));
    SQL_RUN(store, "DELETE FROM tokens WHERE " ENDS_S " < ?", SQL_REAL(ended_before_s));
}

bool store_find_token(Store *store, uint64_t id, StoredToken *out) {
    SQL_QUERY(store, SELECT_TOKEN "WHERE id = ?", SQL_INT(id));
    return read_token(store, out);
}

bool store_find_token_by_secret(Store *store, const char *hash, StoredToken *out) {
    SQL_QUERY(store, SELECT_TOKEN "WHERE id = (SELECT token FROM token_secrets WHERE hash = ?)",
              SQL_TEXT(hash));
    return read_token(store, out);
}

bool store_find_token_by_code(Store *store, const char *hash, StoredToken *out) {
    SQL_QUERY(store, SELECT_TOKEN "WHERE code_hash = ?", SQL_TEXT(hash));
    return read_token(store, out);
}

bool store_previous_token(Store *store, double valid_at_s, StoredToken *row) {
    SQL_QUERY(store, SELECT_TOKEN "WHERE id < ? AND " ENDS_S " > ? ORDER BY id DESC LIMIT 1",
              SQL_INT(row->id ? row->id : INT64_MAX), SQL_REAL(valid_at_s));
    return read_token(store, row);
}

uint32_t store_count_tokens(Store *store, double valid_at_s) {
    SQL_QUERY(store, "SELECT count(*) FROM tokens WHERE " ENDS_S " > ?", SQL_REAL(valid_at_s));
    return sql_integer(store);
}

void store_select_forks(Store *store) {
    sql_query(store, "SELECT id, parent_run FROM runs WHERE parent_run > 0 ORDER BY id", NULL);
}

bool store_next_fork(Store *store, uint64_t *run, uint64_t *parent) {
    if (!sql_next(store)) return false;
    *run = sql_int_at(store, 0);
    *parent = sql_int_at(store, 1);
    return true;
}
