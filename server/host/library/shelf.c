#include "host/library/shelf.h"

#include <string.h>

#include "host/record/stored.h"

_Static_assert((int)STORED_NAME_SIZE > (int)SCENARIO_MAX_NAME_BYTES, "a name must fit its row");

Status shelf_open(const char *database, Store **out, Error *err) {
    *out = NULL;
    if (!database) return STATUS_OK;
    Store *store = store_open(database, STORE_READ);
    Status status = stored_status(store, err);
    if (status == STATUS_OK)
        *out = store;
    else
        store_close(store);
    return status == STATUS_NOT_FOUND ? STATUS_OK : status;
}

Status shelf_check_writable(const char *database, Error *err) {
    if (database) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "this server has no database to keep it in; start it with --db FILE");
}

Status shelf_begin(const char *database, Store **out, Error *err) {
    Status status = shelf_check_writable(database, err);
    if (status != STATUS_OK) return status;
    Store *store = store_open(database, STORE_WRITE);
    status = stored_status(store, err);
    if (status != STATUS_OK) {
        store_close(store);
        return status;
    }
    store_begin(*out = store, LOCK_PATIENCE_MS);
    return stored_status(store, err);
}

Status shelf_close(Store *store, Status status, Error *err) {
    if (store && store_status(store) != STORE_OK) status = stored_status(store, err);
    store_close(store);
    return status;
}

Status shelf_commit(Store *store, Status status, Error *err) {
    if (store && status == STATUS_OK) store_commit(store);  // else closing takes all of it back
    return shelf_close(store, status, err);
}

// A name is also an argument on the command line, where a slash would make it a path.
Status shelf_check_name(const char *noun, const char *name, Error *err) {
    size_t size = strlen(name);
    bool fit = size > 0 && size <= SCENARIO_MAX_NAME_BYTES && text_is_utf8(name, size) &&
               name[0] != ' ' && name[size - 1] != ' ';
    for (const char *c = name; fit && *c; c++)
        fit = (unsigned char)*c >= ' ' && *c != '\x7f' && *c != '/';
    if (fit) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "the %s's name is \"%s\"; need one line of 1 to %d bytes, with no slash, and "
                     "no space at either end",
                     noun, phrase_excerpt(name).text, SCENARIO_MAX_NAME_BYTES);
}

void shelf_explain_missing(const char *noun, const char *name, const void *items, uint32_t count,
                           size_t stride, Error *err) {
    Choices choices = choices_for(name);
    for (uint32_t i = 0; i < count; i++) choices_offer(&choices, (const char *)items + i * stride);
    error_format(err, (InputPos){0}, "there is no %s named \"%s\"; %s", noun,
                 phrase_excerpt(name).text, choices_advice(&choices).text);
}
