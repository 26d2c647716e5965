// Which columns of a database some code reads, as SQLite itself tells.
#pragma once

#include <stdbool.h>

#include "base/archive.h"

typedef struct {
    Bytes names;  // each is " TABLE.COLUMN "
} Columns;

// For the connections that are opened between these two.
void columns_watch_connections(void);
void columns_stop_watching(void);

// From now on, whatever they prepare on any thread is noted there. NULL is nowhere.
void columns_note_in(Columns *columns);

bool columns_have(const Columns *columns, const char *table, const char *column);
