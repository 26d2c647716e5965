// The one way to standard error for the daemon and the worker, and for every command's warnings.
#pragma once

#include <stdarg.h>
#include <stdint.h>

#include "base/error.h"

typedef enum { LEVEL_DEBUG, LEVEL_INFO, LEVEL_WARNING, LEVEL_ERROR, LEVEL_COUNT } LogLevel;
extern const char *const log_level_names[LEVEL_COUNT];

typedef struct {
    bool is_json;
    LogLevel least;  // lines below it are left out
} LogDef;

// Plain, from LEVEL_INFO up.
LogDef log_def_default(void);

// Call it before there is a second thread.
void log_configure(LogDef def);

// A key of a JSON line. A plain line leaves it out, so its message has to stand alone.
typedef struct {
    const char *name;
    const char *text;  // or NULL for `number`
    uint64_t number;
} LogField;

#define LOG_FIELDS(...) ((const LogField[]){__VA_ARGS__, {0}})

// Writes one line, whatever the message holds, from any thread. `fields` may be NULL.
void log_write(LogLevel level, const LogField *fields, const char *format, ...) PRINTF_LIKE(3);
void log_write_list(LogLevel level, const LogField *fields, const char *format, va_list args)
    __attribute__((format(printf, 3, 0)));

// Gives every further line of this thread a field, as in `world` and 3. A NULL name ends that.
void log_set_subject(const char *name, uint64_t number);

// Whether a program collects the lines, rather than a person reading them as they come.
bool log_is_collected(void);

// Whether systemd has connected the descriptor to its journal.
bool log_is_journal(int descriptor);
