// throng import: makes a scenario of a plan, and tells what it understood and what it left out.
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "analysis/plan_picture.h"
#include "cli/cli.h"
#include "cli/print/plan.h"
#include "cli/print/streets.h"
#include "scenario/import/network.h"
#include "world/world.h"

static char *out_path, *picture_path, *unit, *gap, *thickness, *storey, *origin;
static char **layers;

static const struct poptOption options[] = {
    {"out", 'o', POPT_ARG_STRING, &out_path, 0,
     "write the scenario here, or with - to standard output (default: NAME.yaml)", "FILE"},
    {"picture", 0, POPT_ARG_STRING, &picture_path, 0,
     "draw it as .png, .svg or .pdf, or none (default: a PNG beside the scenario)", "FILE"},
    {"unit", 0, POPT_ARG_STRING, &unit, 0, "of the plan: m, cm, mm, ft, in or deg", "UNIT"},
    {"layers", 0, POPT_ARG_ARGV, (void *)&layers, 0,
     "read only these layers, as in A,B, or give roles, as in A=walls,B=ignore", "LAYERS"},
    {"gap", 0, POPT_ARG_STRING, &gap, 0, "join lines that miss by less (default: 0.2)", "M"},
    {"thickness", 0, POPT_ARG_STRING, &thickness, 0, "of a wall that is one line (default: 0.1)",
     "M"},
    {"storey", 0, POPT_ARG_STRING, &storey, 0, "of GeoJSON with several", "LEVEL"},
    {"origin", 0, POPT_ARG_STRING, &origin, 0, "the place that becomes (0, 0)", "LON,LAT"},
    POPT_TABLEEND,
};

typedef struct {
    char *scenario_path, *picture_path;
    Output *scenario, *picture;
    PlotFormat format;
} Files;

static Status read_options(PlanOptions *it, Error *err) {
    it->spelling = SPELL_AS_FLAG;
    it->unit = unit;
    it->storey = storey;
    Status status = gap ? cli_parse_amount("--gap", gap, &it->gap_m, err) : STATUS_OK;
    if (status == STATUS_OK && thickness)
        status = cli_parse_amount("--thickness", thickness, &it->thickness_m, err);
    for (size_t i = 0; status == STATUS_OK && layers && layers[i]; i++)
        status = layer_rules_parse(&it->layers, layers[i], err);
    if (status != STATUS_OK || !origin) return status;
    const char *comma = strchr(origin, ',');
    it->has_origin = comma && word_to_number(origin, comma - origin, &it->origin_deg[0]) &&
                     word_to_number(comma + 1, strlen(comma + 1), &it->origin_deg[1]);
    return it->has_origin ? STATUS_OK
                          : error_set(err, STATUS_INVALID,
                                      "--origin is \"%s\"; need a longitude and a latitude, as in "
                                      "-2.978,56.46",
                                      phrase_excerpt(origin).text);
}

static char *with_extension(const char *path, const char *extension) {
    const char *name = basename(path), *dot = strrchr(name, '.');
    int size = (int)(dot && dot > name ? (size_t)(dot - path) : strlen(path));
    char *made = NULL;
    return asprintf(&made, "%.*s%s", size, path, extension) < 0 ? NULL : made;
}

static Status open_picture(const char *plan_path, Files *files, Error *err) {
    if (picture_path
            ? strcmp(picture_path, "none") == 0
            : output_is_stdout(files->scenario) || strncmp(files->scenario_path, "/dev/", 5) == 0)
        return STATUS_OK;
    files->picture_path =
        picture_path ? strdup(picture_path) : with_extension(files->scenario_path, ".png");
    if (!files->picture_path) return error_no_memory(err);
    const char *dot = strrchr(files->picture_path, '.');
    if (dot && plot_format_named(dot + 1, &files->format))
        return output_open((OutputTarget){files->picture_path, dot, .scenario = plan_path},
                           &files->picture, err);
    return error_set(err, STATUS_INVALID, "--picture is \"%s\"; need a .png, .svg or .pdf file",
                     phrase_excerpt(files->picture_path).text);
}

static bool ends_in(const char *path, const char *end) {
    return strlen(path) > strlen(end) && strcasecmp(path + strlen(path) - strlen(end), end) == 0;
}

static Status open_scenario(const char *plan_path, Files *files, Error *err) {
    const char *name = basename(plan_path);
    Phrase stem = phrase_format("%.*s", (int)(strlen(name) - strlen(".xml")), name);
    files->scenario_path =
        out_path ? strdup(out_path)
                 : with_extension(ends_in(name, ".net.xml") ? stem.text : name, ".yaml");
    if (!files->scenario_path) return error_no_memory(err);
    // It may have been edited since.
    if (!out_path && access(files->scenario_path, F_OK) == 0)
        return error_set(err, STATUS_CONFLICT, "%s exists; to replace it, give --out %s",
                         files->scenario_path, files->scenario_path);
    if (cli_check_out(files->scenario_path, err) != STATUS_OK) return STATUS_INVALID;
    const char *dot = strrchr(files->scenario_path, '.');
    OutputTarget target = {files->scenario_path, dot && strcmp(dot, ".yml") == 0 ? dot : ".yaml",
                           .scenario = plan_path};
    return output_open(target, &files->scenario, err);
}

// What does not run is written all the same, since it is easier to mend than to make.
static void try_out(Floorplan *plan, const char *name, const Bytes *yaml) {
    Scenario *scenario = NULL;
    World *world = NULL;
    Error fault;
    Status status = scenario_parse_with(name, (const char *)yaml->items, yaml->count,
                                        (LoadOptions){.is_draft = true}, &scenario, &fault);
    if (status == STATUS_OK) status = world_create(scenario->site, 1, SIMD_SCALAR, &world, &fault);
    if (status != STATUS_OK) BOARD_PUSH(&plan->board, &plan->warnings, fault);
    world_destroy(world);
    scenario_destroy(scenario);
}

static Status write_files(Floorplan *plan, Files *files, Error *err) {
    Bytes yaml = {0}, picture = {0};
    Status status = floorplan_write_scenario(plan, &yaml, err);
    if (status == STATUS_OK) try_out(plan, files->scenario_path, &yaml);
    if (status == STATUS_OK && files->picture) {
        Plot *plot = plan_picture_create(plan);
        PlotStyle style = {files->format, .height_mm = plan_picture_height_mm(plan)};
        status = plots_render((const Plot *[]){plot}, 1, style, &picture, err);
        plot_destroy(plot);
        if (status == STATUS_OK)
            status = cli_output_finish(files->picture, picture.items, picture.count, err);
    }
    if (status == STATUS_OK)
        status = cli_output_finish(files->scenario, yaml.items, yaml.count, err);
    free(yaml.items);
    free(picture.items);
    return status;
}

static Status report_network(const Scenario *scenario, const Files *files, Error *err) {
    const StreetsDef *streets = &site_def(scenario->site)->streets;
    if (cli_options()->json)
        return cli_print_json(json_pack("{s:s, s:s, s:o}", "format", "sumo", "scenario",
                                        files->scenario_path, "streets", streets_json(streets)),
                              err);
    FILE *to = output_is_stdout(files->scenario) ? stderr : stdout;
    streets_print(to, streets);
    if (to == stdout)
        printf("Wrote %s, which holds the network and has cars on it\n", files->scenario_path);
    return STATUS_OK;
}

static Status import_network(const char *path, Error *err) {
    if (unit || gap || thickness || storey || origin || layers ||
        (picture_path && strcmp(picture_path, "none") != 0))
        return error_set(err, STATUS_INVALID,
                         "a SUMO network takes no options but --out and --json");
    Scenario *scenario = NULL;
    Files files = {0};
    Bytes yaml = {0};
    Status status = network_import(path, &yaml, &scenario, err);
    if (status == STATUS_OK) status = open_scenario(path, &files, err);
    if (status == STATUS_OK)
        status = cli_output_finish(files.scenario, yaml.items, yaml.count, err);
    if (status == STATUS_OK) cli_warn_of(&scenario->warnings);
    if (status == STATUS_OK) status = report_network(scenario, &files, err);
    scenario_destroy(scenario);
    output_destroy(files.scenario);
    free(files.scenario_path);
    free(yaml.items);
    return status;
}

static Status import(const char *const *arguments, int count, Error *err) {
    (void)count;
    if (ends_in(arguments[0], ".xml")) return import_network(arguments[0], err);
    PlanOptions chosen = plan_options_default();
    Floorplan *plan = NULL;
    Files files = {0};
    Status status = read_options(&chosen, err);
    if (status == STATUS_OK) status = floorplan_open(arguments[0], chosen, &plan, err);
    if (status == STATUS_OK) status = floorplan_furnish(plan, err);
    if (status == STATUS_OK) status = open_scenario(arguments[0], &files, err);
    if (status == STATUS_OK) status = open_picture(arguments[0], &files, err);
    if (status == STATUS_OK) status = write_files(plan, &files, err);
    for (uint32_t i = 0; plan && i < plan->warnings.count; i++)
        cli_warn("%s", plan->warnings.items[i].message);
    if (status == STATUS_OK && cli_options()->json)
        status = cli_print_json(import_json(plan, files.scenario_path, files.picture_path), err);
    else if (status == STATUS_OK)
        import_print(output_is_stdout(files.scenario) ? stderr : stdout, plan, files.scenario_path,
                     files.picture_path);
    output_destroy(files.scenario);
    output_destroy(files.picture);
    free(files.scenario_path);
    free(files.picture_path);
    floorplan_destroy(plan);
    free(chosen.layers.items);
    return status;
}

const Subcommand import_subcommand = {
    .name = "import",
    .arguments = "PLAN",
    .summary = "Make a scenario of a floor plan in DXF, GeoJSON or WKT, or of a SUMO network",
    .details =
        "Without --out it writes to the present folder, and replaces no file. A PLAN that ends "
        "in .xml is a SUMO network, which takes only --out and --json.\n"
        "--json has format, unit, unit_source, origin_deg, area_m2 and bbox_m; counts of holes,"
        " closed_gaps, doors, obstacles and agents; the names of exits, starts and rooms; "
        "layers, left_out and warnings; and the paths scenario and picture. For a network it "
        "has format, scenario and streets.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_JSON,
    .options = options,
    .run = import,
};
