#include "targets/columns.h"

#include <pthread.h>
#include <sqlite3.h>
#include <string.h>

#include "base/text.h"
#include "targets/promises.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Columns *notes;

static Phrase name_of(const char *table, const char *column) {
    return phrase_format(" %s.%s ", table, column);
}

bool columns_have(const Columns *columns, const char *table, const char *column) {
    Phrase name = name_of(table, column);
    return columns->names.count > 0 &&
           memmem(columns->names.items, columns->names.count, name.text, strlen(name.text));
}

static int note(void *context, int action, const char *table, const char *column,
                const char *schema, const char *view) {
    (void)context, (void)schema, (void)view;
    pthread_mutex_lock(&lock);
    if (notes && action == SQLITE_READ && !columns_have(notes, table, column)) {
        Phrase name = name_of(table, column);
        REQUIRE(bytes_append(&notes->names, name.text, strlen(name.text)));
    }
    pthread_mutex_unlock(&lock);
    return SQLITE_OK;
}

static int watch(sqlite3 *db, char **message, const void *api) {
    (void)message, (void)api;
    return sqlite3_set_authorizer(db, note, NULL);
}

void columns_watch_connections(void) { sqlite3_auto_extension((void (*)(void))watch); }
void columns_stop_watching(void) { sqlite3_cancel_auto_extension((void (*)(void))watch); }

void columns_note_in(Columns *columns) {
    pthread_mutex_lock(&lock);
    notes = columns;
    pthread_mutex_unlock(&lock);
}
