#include "analysis/validation/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/shell_word.h"

Phrase finding_figure(const Finding *finding) {
    double mean = tally_mean(finding->measured);
    double spread =
        finding->has_interval ? tally_margin(finding->measured) : tally_sd(finding->measured);
    Phrase figure = {"no figure"};
    if (!isfinite(mean)) return figure;
    bool is_whole = spread == 0 && mean == round(mean);
    int decimals = is_whole ? 0 : fabs(mean) >= 10 ? 1 : fabs(mean) >= 0.1 ? 2 : 3;
    // An interval is shown to at least one digit of its own.
    while (finding->has_interval && spread > 0 && spread * pow(10, decimals) < 1 && decimals < 6)
        decimals++;
    int size = snprintf(figure.text, sizeof figure / 2, "%.*f", decimals, mean);
    if (spread > 0 && isfinite(spread) && size < (int)sizeof figure / 2)
        snprintf(figure.text + size, sizeof figure / 2, " ± %.*f", decimals, spread);
    return figure;
}

static void write_head(Html *html, const char *title) {
    html_write(
        html,
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<title>%s</title>\n<style>\n"
        "@page { margin: 16mm 15mm; }\n"
        "body { font: 10pt/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff;\n"
        "  max-width: 504pt; margin: 3em auto; padding: 0 1em; }\n"
        "h1 { font-size: 20pt; margin: 0 0 .4em; }\n"
        "h2 { font-size: 12.5pt; margin: 2em 0 .5em; break-after: avoid; }\n"
        "h2 code, th, dt, .runs { color: #555; }\n"
        "a { color: inherit; }\n"
        "code { font-size: .88em; overflow-wrap: anywhere; }\n"
        "dl { display: grid; grid-template-columns: 7em 1fr; gap: .3em 1em; margin: .6em 0; }\n"
        "dd { margin: 0; }\n"
        "table { border-collapse: collapse; width: 100%%; margin: .8em 0; font-size: 9pt; }\n"
        "th, td { text-align: left; padding: .2em 1em .2em 0; border-bottom: 1px solid #ddd; }\n"
        "td + td + td, td:nth-child(2).figure, td a { white-space: nowrap; }\n"
        "th:last-child { width: 5em; }\n"
        ".holds { color: #00694d; font-weight: 600; }\n"
        ".fails { color: #b3261e; font-weight: 700; }\n"
        ".plots { display: flex; flex-wrap: wrap; gap: 6pt; }\n"
        "figure { margin: 0; max-width: 100%%; }\n"
        "svg { display: block; max-width: 100%%; height: auto; }\n"
        ".runs {  font-size: 7.5pt; margin-top: .4em; }\n"
        ".runs code { display: block; }\n"
        "section, header, figure, tr, .runs { break-inside: avoid; }\n"
        "header { break-after: avoid; }\n"
        "@media print { body { margin: 0; padding: 0; max-width: none; }\n"
        "  details:not([open]) { display: none; } }\n"
        "</style>\n<h1>%s</h1>\n",
        title, title);
}

static void write_verdict(Html *html, Verdict verdict) {
    static const char *const words[] = {
        [VERDICT_FAILS] = "fails", [VERDICT_HOLDS] = "holds", [VERDICT_NONE] = "reported"};
    html_write(html, "<td class=\"%s\">%s</td></tr>\n", words[verdict], words[verdict]);
}

static void write_overall(Html *html, const ValidationReport *report) {
    unsigned counts[VERDICT_NONE + 1] = {0};
    for (uint32_t i = 0; i < report->result_count; i++)
        counts[validation_result_verdict(&report->results[i])]++;
    html_write(
        html,
        "<p><span class=\"%s\">Tests that meet their criteria: %u of %u.</span> Tests without "
        "a criterion: %u.",
        counts[VERDICT_FAILS] ? "fails" : "holds", counts[VERDICT_HOLDS],
        counts[VERDICT_HOLDS] + counts[VERDICT_FAILS], counts[VERDICT_NONE]);
    if (report->result_count < report->suite->test_count)
        html_write(html, " Tests that were not run: %u.",
                   report->suite->test_count - report->result_count);
    html_write(html, "</p>\n");
}

static void write_settings(Html *html, const ValidationReport *report) {
    char date[32] = "";
    struct tm parts;
    if (gmtime_r(&report->made_at, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", &parts);
    html_write(html,
               "<dl><dt>Program</dt><dd>throng %s, engine %u</dd>\n<dt>Made</dt><dd>%s</dd>\n"
               "<dt>Settings</dt><dd>",
               report->version, (unsigned)ENGINE_VERSION, date);
    if (report->overrides.count == 0)
        html_write(html, "Those of the bundled scenarios, unchanged.");
    for (uint32_t i = 0; i < report->overrides.count; i++)
        html_write(html, "<code>--set %s</code><br>", report->overrides.items[i]);
    if (report->overrides.count > 0)
        html_write(html, "These take precedence over the set-ups described below.");
    html_write(html, "</dd></dl>\n");
}

static void write_score(Html *html, const ValidationResult *result) {
    unsigned counts[VERDICT_NONE + 1] = {0};
    for (uint32_t i = 0; i < result->findings.count; i++)
        counts[result->findings.items[i].verdict]++;
    html_write(html, "<td>%u of %u</td>", counts[VERDICT_HOLDS],
               counts[VERDICT_HOLDS] + counts[VERDICT_FAILS]);
}

static void write_summary(Html *html, const ValidationReport *report) {
    html_write(html,
               "<h2>Summary</h2>\n<table><tr><th>Test</th><th>Subject</th><th>Criteria met</th>"
               "<th>Result</th></tr>\n");
    for (uint32_t i = 0; i < report->result_count; i++) {
        const ValidationTest *test = report->results[i].test;
        html_write(html, "<tr><td><a href=\"#%s\">%s</a></td><td>%s</td>", test->name, test->name,
                   test->title);
        write_score(html, &report->results[i]);
        write_verdict(html, validation_result_verdict(&report->results[i]));
    }
    html_write(html, "</table>\n");
}

static void write_grid(Html *html, FindingGrid grid, const Finding *next) {
    html_write(html, "<table><tr><th>%s</th>", grid.corner);
    for (uint32_t i = 0; i < grid.column_count; i++)
        html_write(html, "<th>%s</th>", grid.columns[i]);
    for (uint32_t row = 0; row < grid.row_count; row++) {
        html_write(html, "</tr>\n<tr><th>%s</th>", grid.rows[row]);
        for (uint32_t i = 0; i < grid.column_count; i++)
            html_write(html, "<td>%s</td>",
                       phrase_format("%.2f", tally_mean(next++->measured)).text);
    }
    html_write(html, "</tr></table>\n");
}

static void write_findings(Html *html, const ValidationResult *result) {
    uint32_t listed = result->findings.count - result->grid.row_count * result->grid.column_count;
    html_write(
        html,
        "<table><tr><th>Measure</th><th>Measured</th><th>Reference</th><th>Result</th></tr>\n");
    for (uint32_t i = 0; i < listed; i++) {
        const Finding *finding = &result->findings.items[i];
        html_write(html, "<tr><td>%s</td><td class=\"figure\">%s</td><td>%s</td>",
                   finding->name.text, finding_figure(finding).text, finding->reference.text);
        write_verdict(html, finding->verdict);
    }
    html_write(html, "</table>\n");
    if (listed < result->findings.count)
        write_grid(html, result->grid, result->findings.items + listed);
}

// `variant` has a setting on each line.
static void write_command(Html *html, const char *scenario, Overrides overrides,
                          const char *variant) {
    char *text = NULL;
    size_t text_size = 0;
    FILE *command = open_memstream(&text, &text_size);
    for (uint32_t i = 0; command && i < overrides.count; i++)
        shell_word_print(command, " --set ", overrides.items[i]);
    for (const char *line = variant; command && *line;) {
        char setting[1024];
        size_t size = strcspn(line, "\n");
        snprintf(setting, sizeof setting, "%.*s", (int)size, line);
        shell_word_print(command, " --set ", setting);
        line += size + (line[size] == '\n');
    }
    if (command && fclose(command) == 0)
        html_write(html, "<code>throng run %s%s</code>", scenario, text);
    else if (html->status == STATUS_OK)
        html->status = error_no_memory(html->err);
    free(text);
}

// What it takes to make any of the runs again.
static void write_runs(Html *html, const ValidationResult *result, Overrides overrides) {
    char runs[128];
    bool simulates = !result->test->simulates_nobody;
    snprintf(runs, sizeof runs, "%u %s%s, from seed %" PRIu64, result->runs,
             result->runs == 1 ? "run" : "runs", simulates ? " of each variant" : "",
             result->first_seed);
    html_write(html, "<div class=\"runs\">%s", runs);
    if (simulates)
        html_write(html, ", at %s ticks a second; %s",
                   phrase_format("%g", result->tick_rate_hz).text, result->bodies.text);
    html_write(html, ".");
    if (result->variants.count == 0) {
        html_write(html, "</div>");
        return;
    }
    html_write(html, "<details><summary>The variants as commands</summary>");
    for (uint32_t i = 0; i < result->variants.count; i++)
        write_command(html, validation_scenario(result->test), overrides,
                      result->variants.items[i]);
    html_write(html, "</details></div>");
}

static void write_test(Html *html, const ValidationResult *result, Overrides overrides) {
    const ValidationTest *test = result->test;
    html_write(html,
               "<section id=\"%s\"><header><h2><code>%s</code> %s</h2>\n"
               "<dl><dt>Set-up</dt><dd>%s</dd>\n<dt>Criterion</dt><dd>%s</dd></dl></header>\n",
               test->name, test->name, test->title, test->set_up, test->criterion);
    write_findings(html, result);
    html_write(html, "<div class=\"plots\">\n");
    for (uint32_t i = 0; i < result->plots.count; i++) html_plot(html, result->plots.items[i]);
    html_write(html, "</div>\n");
    write_runs(html, result, overrides);
    html_write(html, "</section>\n");
}

Status validation_section_write(const ValidationResult *result, Overrides overrides,
                                uint32_t number, Bytes *out, Error *err) {
    enum { PLOT_NUMBERS = 1000 };  // for each section, since the ids in a document must differ
    Html html = {.out = out, .err = err, .plot_count = number * PLOT_NUMBERS};
    write_test(&html, result, overrides);
    return html.status;
}

Status validation_report_write(const ValidationReport *report, Bytes *out, Error *err) {
    Html html = {.out = out, .err = err};
    write_head(&html, report->suite->title);
    write_overall(&html, report);
    write_settings(&html, report);
    write_summary(&html, report);
    html_write(&html, "<section><h2>Method and limits</h2>\n");
    report->suite->write_method(&html);
    html_write(&html, "</section>\n");
    for (uint32_t i = 0; html.status == STATUS_OK && i < report->result_count; i++) {
        if (!report->sections)
            write_test(&html, &report->results[i], report->overrides);
        else if (!bytes_append(out, report->sections[i].items, report->sections[i].count))
            html.status = error_no_memory(err);
    }
    html_write(&html, "</html>\n");
    return html.status;
}
