#include "log/log.h"

#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"

enum { MESSAGE_BYTES = 2048, ESCAPE_BYTES = 4 };

const char *const log_level_names[LEVEL_COUNT] = {"debug", "info", "warning", "error"};

static LogDef config = {.least = LEVEL_INFO};
static bool is_in_journal;
static _Thread_local LogField subject[2];

LogDef log_def_default(void) { return (LogDef){.least = LEVEL_INFO}; }

void log_configure(LogDef def) {
    config = def;
    is_in_journal = log_is_journal(STDERR_FILENO);
}

void log_set_subject(const char *name, uint64_t number) {
    subject[0] = (LogField){name, .number = number};
}

bool log_is_collected(void) { return config.is_json || is_in_journal; }

// Children inherit the variable, so it counts only for the very stream that it names.
bool log_is_journal(int descriptor) {
    const char *named = getenv("JOURNAL_STREAM");
    struct stat stream;
    if (!named || fstat(descriptor, &stream) != 0) return false;
    Phrase own = phrase_format("%ju:%ju", (uintmax_t)stream.st_dev, (uintmax_t)stream.st_ino);
    return strcmp(named, own.text) == 0;
}

typedef struct {
    char text[ESCAPE_BYTES * MESSAGE_BYTES];
} Escaped;

// The bytes of the C0 or C1 control that starts here, or 0. A tab does no harm.
static size_t control_size(const uint8_t *at) {
    if ((at[0] < ' ' && at[0] != '\t') || at[0] == 0x7f) return 1;
    return at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0 ? 2 : 0;
}

// Bytes that are not UTF-8 become \xNN. So may controls, which could forge a line or steer a
// terminal.
static void escape(const char *text, bool spares_controls, Escaped *out) {
    size_t size = strnlen(text, MESSAGE_BYTES - 1), valid_end = 0, control_end = 0;
    char *end = out->text;
    for (size_t i = 0; i < size; i++) {
        if (i >= valid_end) valid_end = i + text_utf8_prefix(text + i, size - i);
        if (i >= control_end && !spares_controls)
            control_end = i + control_size((const uint8_t *)text + i);
        if (i < valid_end && i >= control_end)
            *end++ = text[i];
        else
            end += snprintf(end, ESCAPE_BYTES + 1, "\\x%02x", (uint8_t)text[i]);
    }
    *end = '\0';
}

// The journal takes a line's priority from its start, and does not keep that part.
static const char *priority_mark(LogLevel level) {
    static const char *const marks[LEVEL_COUNT] = {"<7>", "<6>", "<4>", "<3>"};
    return is_in_journal ? marks[level] : "";
}

// News that is a whole sentence stands alone. All else follows the program's name.
static void write_plain(LogLevel level, const char *message) {
    static const char *const leads[LEVEL_COUNT] = {
        "throng: debug: ", "throng: ", "throng: warning: ", "throng: "};
    bool is_sentence = level == LEVEL_INFO && *message && strchr(message, '\0')[-1] == '.';
    Escaped line;
    escape(message, false, &line);
    fprintf(stderr, "%s%s%s\n", priority_mark(level), is_sentence ? "" : leads[level], line.text);
}

static Phrase time_now(void) {
    struct timespec now;
    struct tm utc;
    char seconds[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(seconds, sizeof seconds, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &utc));
    return phrase_format("%s.%03ldZ", seconds, now.tv_nsec / 1000000);
}

static void add_fields(json_t *line, const LogField *fields) {
    for (Escaped text; fields && fields->name; fields++) {
        if (fields->text) escape(fields->text, true, &text);
        json_object_set_new(
            line, fields->name,
            fields->text ? json_string(text.text) : json_integer((json_int_t)fields->number));
    }
}

// In ASCII, since some readers also end a line at U+0085 or U+2028.
static void write_json(LogLevel level, const LogField *fields, const char *message) {
    Phrase time = time_now();
    json_t *line = json_object();
    add_fields(line,
               LOG_FIELDS({"time", .text = time.text}, {"level", .text = log_level_names[level]},
                          {"message", .text = message}));
    add_fields(line, subject);
    add_fields(line, fields);
    char *text = json_dumps(line, JSON_COMPACT | JSON_ENSURE_ASCII);
    fprintf(stderr, "%s%s\n", priority_mark(level),
            text ? text : "{\"level\":\"error\",\"message\":\"out of memory\"}");
    free(text);
    json_decref(line);
}

void log_write_list(LogLevel level, const LogField *fields, const char *format, va_list args) {
    if (level < config.least) return;
    int cause = errno;  // the caller may not have read it yet
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, args);
    if (config.is_json)
        write_json(level, fields, message);
    else
        write_plain(level, message);
    errno = cause;
}

void log_write(LogLevel level, const LogField *fields, const char *format, ...) {
    va_list args;
    va_start(args, format);
    log_write_list(level, fields, format, args);
    va_end(args);
}
