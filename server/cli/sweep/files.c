#include "cli/sweep/files.h"

#include <string.h>
#include <strings.h>

#include "cli/open/gauge.h"

static char **paths[CONTENT_FIGURE + 1];
static char *width, *dpi;

const struct poptOption sweep_output_options[] = {
    {"out", 0, POPT_ARG_ARGV, &paths[CONTENT_ROWS], 0,
     "write a row for each run to a .csv or .json file, or to - as CSV", "FILE"},
    {"summary", 0, POPT_ARG_ARGV, &paths[CONTENT_SUMMARY], 0,
     "likewise each setting's means and confidence intervals", "FILE"},
    {"plot", 0, POPT_ARG_ARGV, &paths[CONTENT_FIGURE], 0,
     "draw them in a .png, .svg or .pdf file; may be repeated", "FILE"},
    {"width", 0, POPT_ARG_STRING, &width, 0, "of the plot (default: 87, or 176 for several panels)",
     "MM"},
    {"dpi", 0, POPT_ARG_STRING, &dpi, 0, "of a PNG (default: 300)", "N"},
    POPT_TABLEEND,
};

static Status read_format(SweepOutput *it, const char *ending, Error *err) {
    if (it->content != CONTENT_FIGURE) {
        it->is_json = ending && strcasecmp(ending, ".json") == 0;
        return STATUS_OK;
    }
    if (!ending || !plot_format_named(ending + 1, &it->style.format))
        return error_set(err, STATUS_INVALID,
                         "--plot needs a file that ends in .png, .svg or .pdf");
    Status status = cli_parse_number("--width", width, &it->style.width_mm, err);
    if (status == STATUS_OK) status = cli_parse_number("--dpi", dpi, &it->style.dpi, err);
    return status == STATUS_OK ? plot_check_style(it->style, err) : status;
}

static Status open_one(SweepOutputs *all, SweepContent content, const char *path,
                       const char *source, Error *err) {
    if (all->count == SWEEP_MOST_FILES)
        return error_set(err, STATUS_INVALID, "a sweep writes %d files at most", SWEEP_MOST_FILES);
    SweepOutput *it = &all->items[all->count++];
    *it = (SweepOutput){.path = path, .content = content};
    const char *ending = strrchr(path, '.');
    Status status = read_format(it, ending, err);
    OutputTarget target = {path, content == CONTENT_FIGURE || it->is_json ? ending : ".csv",
                           cli_options()->db, source};
    if (status == STATUS_OK) status = output_open(target, &it->output, err);
    if (status != STATUS_OK) return status;
    for (const SweepOutput *other = all->items; other < it; other++)
        if (outputs_collide(other->output, it->output))
            return error_set(err, STATUS_INVALID, "%s is named twice; need a file for each", path);
    all->use_stdout |= output_is_stdout(it->output);
    if (all->use_stdout && cli_options()->json)
        return error_set(err, STATUS_INVALID, "--json needs standard output for itself");
    return STATUS_OK;
}

Status sweep_outputs_open(const char *source, SweepOutputs *out, Error *err) {
    Status status = STATUS_OK;
    for (SweepContent content = 0; content <= CONTENT_FIGURE; content++)
        for (char **path = paths[content]; status == STATUS_OK && path && *path; path++)
            status = open_one(out, content, *path, source, err);
    return status;
}

static Status render(const SweepOutput *it, const SweepView *view, uint64_t job, Bytes *out,
                     Error *err) {
    if (it->content == CONTENT_FIGURE) return view_draw(view, it->style, out, err);
    if (it->is_json) return view_write_json(view, job, it->content == CONTENT_ROWS, out, err);
    return it->content == CONTENT_ROWS ? table_write_csv(view->table, out, err)
                                       : view_write_csv(view, out, err);
}

Status sweep_outputs_write(const SweepOutputs *outputs, const SweepView *view, uint64_t job,
                           Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < outputs->count; i++) {
        const SweepOutput *it = &outputs->items[i];
        Bytes bytes = {0};
        status = render(it, view, job, &bytes, err);
        if (status == STATUS_OK)
            status = cli_output_finish(it->output, bytes.items, bytes.count, err);
        free(bytes.items);
    }
    return status;
}

void sweep_outputs_close(SweepOutputs *outputs) {
    for (uint32_t i = 0; i < outputs->count; i++) output_destroy(outputs->items[i].output);
}
