#include "cli/print/rows.h"

#include <stdio.h>

enum { NAME_COLUMNS = 74, FIGURE_COLUMNS = 13 };

static void print_line(CliRow row) {
    static const char *const words[] = {
        [VERDICT_FAILS] = "FAILS", [VERDICT_HOLDS] = "holds", [VERDICT_NONE] = ""};
    cli_put_plain(row.name, NAME_COLUMNS, stdout);
    printf(" %*s%s", MAX(FIGURE_COLUMNS - cli_text_width(row.figure), 0), "", row.figure);
    if (row.reference || row.verdict != VERDICT_NONE) printf("  %-5s", words[row.verdict]);
    if (row.reference) printf("  %s", row.reference);
    putchar('\n');
    fflush(stdout);
}

void cli_rows_add(CliRows *rows, CliRow row) {
    if (!cli_options()->json) {
        print_line(row);
        return;
    }
    if (!rows->list) rows->list = json_array();
    json_t *measured = isfinite(row.measured) ? json_real(row.measured) : json_null();
    json_t *holds =
        row.verdict == VERDICT_NONE ? json_null() : json_boolean(row.verdict == VERDICT_HOLDS);
    json_t *item = json_pack("{s:s, s:s?, s:o, s:o}", "name", row.name, "reference", row.reference,
                             "measured", measured, "holds", holds);
    if (isfinite(row.measured + row.margin)) {
        json_t *interval =
            json_pack("[f, f]", row.measured - row.margin, row.measured + row.margin);
        rows->out_of_memory |= json_object_set_new(item, "interval", interval) != 0;
    }
    rows->out_of_memory |= json_array_append_new(rows->list, item) != 0;
}

Status cli_rows_finish(CliRows *rows, Status status, Error *err) {
    if (status == STATUS_OK && rows->out_of_memory) status = error_no_memory(err);
    if (status == STATUS_OK && cli_options()->json)
        return cli_print_json(rows->list ? rows->list : json_array(), err);
    json_decref(rows->list);
    return status;
}
