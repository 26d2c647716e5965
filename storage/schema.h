// The schema, as the steps that lead to it: the files of schema/, in the order of their names. A
// released step never changes, so add another. docs/storage.md explains each column. A step adds
// tables and columns, which is what store.c can stand in for in a read-only archive.
#pragma once

#include "storage/store.h"

enum { SCHEMA_APPLICATION_ID = 0x54485247 };  // "THRG"

typedef struct {
    const char *const *steps;  // step i takes a file from version i to version i + 1
    int version;               // how many there are
} Schema;

extern const Schema schema_current;

// store_open() with another schema, which lets tests stand in for a later release.
Store *store_open_schema(const char *path, StoreMode mode, Schema schema);
