#include "cli/open/gauge.h"

#include <string.h>

#include "cli/open/source.h"
#include "scenario/words.h"

static char **measures, **areas, **lines, **populations;
static char *level, *walls, *from, *to, *window, *interval, *cutoff, *cell, *scale;
static int aligns;

const struct poptOption cli_query_options[] = {
    {"measure", 0, POPT_ARG_ARGV, &measures, 0,
     "density, speed, fundamental-diagram (each also as voronoi-...), level-of-service, flow, n-t, "
     "evacuation, trajectories, density-map, speed-map or occupancy-map; repeat it, or use commas",
     "NAME"},
    {"area", 0, POPT_ARG_ARGV, &areas, 0,
     "X,Y,X,Y for a box, more corners, WKT or an area's name; may be repeated", "AREA"},
    {"line", 0, POPT_ARG_ARGV, &lines, 0, "X,Y,X,Y, WKT or a door's name; may be repeated", "LINE"},
    {"from", 0, POPT_ARG_STRING, &from, 0, "leave out what is before this time", "S"},
    {"to", 0, POPT_ARG_STRING, &to, 0, "leave out what is after this time", "S"},
    {"align", 0, POPT_ARG_NONE, &aligns, 0,
     "count each source's time from the first crossing of the first line", NULL},
    {"level", 0, POPT_ARG_STRING, &level, 0,
     "the level or flight to measure on (default: the first)", "NAME"},
    {"population", 0, POPT_ARG_ARGV, &populations, 0,
     "count only this population or class; may be repeated", "NAME"},
    {"window", 0, POPT_ARG_STRING, &window, 0,
     "take speeds over this long before and after (default: 0.3)", "S"},
    {"interval", 0, POPT_ARG_STRING, &interval, 0, "of the flow over time (default: 5)", "S"},
    {"cutoff", 0, POPT_ARG_STRING, &cutoff, 0, "the greatest radius of a Voronoi cell (default: 1)",
     "M|none"},
    {"cell", 0, POPT_ARG_STRING, &cell, 0, "the side of a map's cells (default: to suit the plan)",
     "M"},
    {"scale", 0, POPT_ARG_STRING, &scale, 0,
     "Fruin's scale: walkway (the default), stairs or queue", "NAME"},
    POPT_TABLEEND,
};

const struct poptOption cli_gauge_options[] = {
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_query_options, 0, NULL, NULL},
    {"walls", 0, POPT_ARG_STRING, &walls, 0,
     "a recording's walls: a plan, a scenario, WKT or run:N", "PLAN"},
    CLI_READ_OPTIONS,
    POPT_TABLEEND,
};

Texts cli_texts(char **items) {
    Texts texts = {(const char *const *)items, 0};
    while (items && items[texts.count]) texts.count++;
    return texts;
}

// The names last until the program ends, as the options do.
static Status split_measures(Texts *out, Error *err) {
    static ARRAY(const char *) names;
    for (char **list = measures; list && *list; list++) {
        char *rest = NULL;
        for (char *name = strtok_r(*list, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
            if (!ARRAY_PUSH(&names, name)) return error_no_memory(err);
    }
    if (measures) *out = (Texts){names.items, names.count};
    return STATUS_OK;
}

Status cli_read_query(GaugeQuery *query, Error *err) {
    if (areas) query->areas = cli_texts(areas);
    if (lines) query->lines = cli_texts(lines);
    if (populations) query->populations = cli_texts(populations);
    if (level) query->level = level;
    if (scale) query->scale = scale;
    if (aligns) query->aligns = true;
    bool is_uncut = cutoff && strcmp(cutoff, "none") == 0;
    if (is_uncut) query->cutoff_m = INFINITY;
    const struct {
        const char *name, *text;
        double *value;
    } numbers[] = {{"--from", from, &query->from_s},
                   {"--to", to, &query->to_s},
                   {"--window", window, &query->window_s},
                   {"--interval", interval, &query->interval_s},
                   {"--cutoff", is_uncut ? NULL : cutoff, &query->cutoff_m},
                   {"--cell", cell, &query->cell_m}};
    Status status = split_measures(&query->measures, err);
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(numbers); i++)
        status = cli_parse_number(numbers[i].name, numbers[i].text, numbers[i].value, err);
    return status;
}

Status cli_open_gauge(const char *const *sources, int count, bool draws, Sitting **out,
                      Error *err) {
    SittingDef def = {{sources, (uint32_t)count},
                      {.database = cli_options()->db, .may_name_file = true},
                      walls,
                      gauge_query_default()};
    Status status = cli_read_query(&def.query, err);
    if (status == STATUS_OK) status = cli_read_options_get(&def.common.options, err);
    if (status != STATUS_OK) return status;
    if (draws && def.query.measures.count == 0) def.query.measures = gauge_usual_figure(&def.query);
    status = sitting_create(&def, out, err);
    for (uint32_t i = 0; status == STATUS_OK && i < (*out)->gauge.notes.count; i++)
        cli_warn("%s", (*out)->gauge.notes.items[i].text);
    return status;
}
