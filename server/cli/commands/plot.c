// throng plot: draws what `measure` and `compare` give as figures.
#include <stdio.h>
#include <string.h>

#include "cli/open/gauge.h"
#include "cli/open/source.h"
#include "cli/print/gauge.h"

static char *path, *width, *height, *type_size, *dpi, *title;

static const struct poptOption options[] = {
    {"out", 0, POPT_ARG_STRING, &path, 0, "the figure's file, which ends in .png, .svg or .pdf",
     "FILE"},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_gauge_options, 0, NULL, NULL},
    {"width", 0, POPT_ARG_STRING, &width, 0,
     "of the figure (default: 87, or 176 for wide or several plots)", "MM"},
    {"height", 0, POPT_ARG_STRING, &height, 0, "of the figure (default: to suit its plots)", "MM"},
    {"type-size", 0, POPT_ARG_STRING, &type_size, 0, "of its labels (default: 7.5)", "PT"},
    {"dpi", 0, POPT_ARG_STRING, &dpi, 0, "of a PNG (default: 300)", "N"},
    {"title", 0, POPT_ARG_STRING, &title, 0, "of a lone plot; '' leaves out all titles", "TEXT"},
    POPT_TABLEEND,
};

static Status read_style(const char *ending, PlotStyle *style, Error *err) {
    if (!ending || !plot_format_named(ending + 1, &style->format))
        return error_set(err, STATUS_INVALID,
                         "plot needs --out FILE, which ends in .png, .svg or .pdf");
    Status status = cli_parse_number("--width", width, &style->width_mm, err);
    if (status == STATUS_OK) status = cli_parse_number("--height", height, &style->height_mm, err);
    if (status == STATUS_OK)
        status = cli_parse_number("--type-size", type_size, &style->type_pt, err);
    return status == STATUS_OK ? cli_parse_number("--dpi", dpi, &style->dpi, err) : status;
}

static Status plot(const char *const *sources, int count, Error *err) {
    const char *ending = path ? strrchr(path, '.') : NULL;
    PlotStyle style = {0};
    Output *output = NULL;
    Sitting *sitting = NULL;
    Bytes figure = {0};
    Status status = read_style(ending, &style, err);
    if (status == STATUS_OK)
        status =
            output_open((OutputTarget){path, ending, .database = cli_options()->db}, &output, err);
    if (status == STATUS_OK) status = cli_open_gauge(sources, count, true, &sitting, err);
    if (status == STATUS_OK) status = gauge_draw(&sitting->gauge, title, style, &figure, err);
    if (status == STATUS_OK) status = cli_output_finish(output, figure.items, figure.count, err);
    if (status == STATUS_OK && cli_options()->json)
        status = cli_print_json(gauge_json(&sitting->gauge, false), err);
    else if (status == STATUS_OK)
        printf("Wrote %s.\n", path);
    free(figure.items);
    sitting_destroy(sitting);
    output_destroy(output);
    return status;
}

const Subcommand plot_subcommand = {
    .name = "plot",
    .arguments = "SOURCE... --out FILE",
    .summary = "Draw measures of runs and recordings as a figure for print",
    .details = CLI_SOURCE_HELP
    " They apply to every file, so import files that need different ones as datasets first.",
    .min_arguments = 1,
    .max_arguments = GAUGE_MOST_SUBJECTS,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = plot,
};
