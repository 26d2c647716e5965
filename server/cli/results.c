#include "cli/results.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "base/text.h"
#include "cli/cli.h"
#include "log/log.h"

Status cli_print_json(json_t *value, Error *err) {
    // Fifteen digits print 0.1 as it was written.
    char *text = value ? json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)) : NULL;
    json_decref(value);
    if (!text) return error_no_memory(err);
    puts(text);
    free(text);
    return STATUS_OK;
}

json_t *cli_json_id(uint64_t id) { return id != 0 ? json_integer((json_int_t)id) : json_null(); }

Status cli_print_deleted(const char *name, Error *err) {
    if (cli_options()->json) return cli_print_json(json_pack("{ss}", "deleted", name), err);
    printf("Deleted %s from %s.\n", name, cli_options()->db);
    return STATUS_OK;
}

Status cli_print_deleted_id(const char *kind, uint64_t id, Error *err) {
    if (cli_options()->json)
        return cli_print_json(json_pack("{sI}", "deleted", (json_int_t)id), err);
    return cli_print_deleted(phrase_format("%s %" PRIu64, kind, id).text, err);
}

// The bytes of the C0 or C1 control that starts here, or 0.
static size_t control_size(const char *at) {
    const uint8_t *bytes = (const uint8_t *)at;
    if (bytes[0] < ' ' || bytes[0] == 0x7f) return 1;
    return bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] < 0xa0 ? 2 : 0;
}

int cli_text_width(const char *text) {
    int width = 0;
    for (; *text; text++) width += (*text & 0xc0) != 0x80;
    return width;
}

void cli_put_plain(const char *text, int width, FILE *out) {
    for (const char *at = text; *at;) {
        size_t control = control_size(at);
        fputc(control == 0 ? *at : *at == '\n' || *at == '\t' ? ' ' : '?', out);
        at += MAX(control, 1);
    }
    fprintf(out, "%*s", MAX(width - cli_text_width(text), 0), "");
}

void cli_warn(const char *format, ...) {
    va_list args;
    va_start(args, format);
    log_write_list(LEVEL_WARNING, NULL, format, args);
    va_end(args);
}

void cli_warn_plainly(const char *message) { cli_warn("%s", message); }

void cli_warn_of(const Remarks *warnings) {
    for (uint32_t i = 0; i < warnings->count; i++) cli_warn_plainly(warnings->items[i].message);
}

Status cli_output_finish(Output *output, const void *data, size_t size, Error *err) {
    Status status = output_write(output, data, size, err);
    return status == STATUS_OK ? output_commit(output, err) : status;
}

Status cli_write_file(OutputTarget target, const void *data, size_t size, Error *err) {
    Output *output = NULL;
    Status status = output_open(target, &output, err);
    if (status == STATUS_OK) status = cli_output_finish(output, data, size, err);
    output_destroy(output);
    return status;
}

bool cli_is_stdout(const char *path) { return path && strcmp(path, "-") == 0; }

Status cli_check_out(const char *path, Error *err) {
    if (!cli_is_stdout(path) || !cli_options()->json) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "--json and --out - would both write to standard output");
}
