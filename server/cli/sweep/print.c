#include "cli/sweep/print.h"

#include <string.h>

#include "base/maths.h"
#include "cli/cli.h"
#include "scenario/words.h"

enum { MOST_SETTINGS_SHOWN = 200, ERRORS_TOLD = 3 };

static void print_cell(FILE *stream, const char *text, int width) {
    Phrase cell = phrase_excerpt(text);
    fprintf(stream, "%s%*s  ", cell.text, MAX(width - cli_text_width(cell.text), 0), "");
}

static Phrase number(double value) {
    if (!isfinite(value)) return (Phrase){"-"};
    return fabs(value) >= 1e4 ? phrase_format("%.0f", value) : phrase_format("%.4g", value);
}

static void print_estimate(FILE *stream, const SweepTable *table, uint32_t setting, Estimate it) {
    Phrase interval = {"-"};
    if (it.n > 1)
        interval = phrase_format("%.30s to %.30s", number(it.low).text, number(it.high).text);
    fprintf(stream, "%5u  %9s  %9s  %20s", it.n, number(it.mean).text, number(it.sd).text,
            interval.text);
    RowCounts counts = table_count(table, setting);
    for (RowStatus status = 0; status < ROW_STATUS_COUNT; status++)
        if (status != ROW_FINISHED && counts.of[status] > 0)
            fprintf(stream, "  %u %s", counts.of[status], row_status_names[status]);
    fputc('\n', stream);
}

void sweep_print_summary(FILE *stream, const SweepView *view) {
    const SweepTable *table = view->table;
    uint32_t shown = MIN(table->setting_count, MOST_SETTINGS_SHOWN);
    int widths[SWEEP_MOST_KEYS] = {0};
    for (uint32_t k = 0; k < table->key_count; k++) {
        widths[k] = cli_text_width(phrase_excerpt(table->keys[k]).text);
        for (uint32_t s = 0; s < shown; s++)
            widths[k] =
                MAX(widths[k], cli_text_width(phrase_excerpt(table_setting(table, s, k)).text));
    }
    for (uint32_t f = 0; f < view->figure_count; f++) {
        const SweepFigure *figure = &table->figures[view->figures[f]];
        fprintf(stream, "%s: %s\n", figure->name, figure->label);
        for (uint32_t k = 0; k < table->key_count; k++)
            print_cell(stream, table->keys[k], widths[k]);
        fprintf(stream, "%5s  %9s  %9s  %20s\n", "N", "MEAN", "SD", "95 % CI");
        for (uint32_t s = 0; s < shown; s++) {
            for (uint32_t k = 0; k < table->key_count; k++)
                print_cell(stream, table_setting(table, s, k), widths[k]);
            print_estimate(stream, table, s, view_estimate(view, s, view->figures[f]));
        }
        if (shown < table->setting_count)
            fprintf(stream, "and %u more settings, which --summary FILE has\n",
                    table->setting_count - shown);
        fputc('\n', stream);
    }
    RowCounts counts = table_count(table, EVERY_SETTING);
    fprintf(stream, "Runs: %u finished, %u unfinished, %u failed", counts.of[ROW_FINISHED],
            counts.of[ROW_UNFINISHED], counts.of[ROW_FAILED]);
    if (counts.of[ROW_PENDING] > 0) fprintf(stream, ", %u pending", counts.of[ROW_PENDING]);
    fputs(".\n", stream);
}

void sweep_warn_of_gaps(const SweepView *view) {
    const SweepTable *table = view->table;
    uint32_t errors = 0, unfinished = table_count(table, EVERY_SETTING).of[ROW_UNFINISHED];
    for (uint32_t i = 0; i < table->row_count; i++)
        if (table->rows[i].error && ++errors <= ERRORS_TOLD)
            cli_warn("row %u %s: %s", i + 1,
                     table->rows[i].status == ROW_FAILED ? "failed" : "was not measured",
                     table->rows[i].error);
    if (errors > ERRORS_TOLD)
        cli_warn("and %u more rows have an error; --out FILE lists them all", errors - ERRORS_TOLD);
    if (unfinished > 0 && !view->includes_unfinished)
        cli_warn(
            "%u of the runs jammed or ran out of time, and the summary leaves them out; give them "
            "longer with --set duration=SECONDS, or count them with --include-unfinished",
            unfinished);
}
