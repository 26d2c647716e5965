// throng walls: writes the building of a scenario or of a recorded run as glTF.
#include "host/plans/walls.h"

#include <stdio.h>
#include <string.h>

#include "cli/cli.h"

static char *out_path;

static const struct poptOption options[] = {
    {"out", 'o', POPT_ARG_STRING, &out_path, 0, "the model, as .glb or .gltf", "FILE"},
    POPT_TABLEEND,
};

static Status build(const char *source, bool is_binary, WallsModel *out, Error *err) {
    const char *number = strncmp(source, "run:", 4) == 0 ? source + 4 : source;
    if (number != source || number[strspn(number, "0123456789")] == '\0') {
        uint64_t run = 0;
        Status status = cli_parse_id("the run", number, &run, err);
        return status == STATUS_OK ? walls_of_run(cli_options()->db, run, is_binary, out, err)
                                   : status;
    }
    Scenario *scenario = NULL;
    Status status = cli_open_scenario(source, &scenario, err);
    if (status == STATUS_OK) status = walls_of_scenario(scenario, is_binary, out, err);
    scenario_destroy(scenario);
    return status;
}

static Status report(const WallsModel *model, Error *err) {
    if (cli_options()->json)
        return cli_print_json(json_pack("{sI sI s[ff]}", "triangles", (json_int_t)model->triangles,
                                        "bytes", (json_int_t)model->bytes.count, "origin_m",
                                        model->origin.x_m, model->origin.y_m),
                              err);
    printf("Wrote %u triangles to %s. Its origin is %s on the plan.\n", model->triangles, out_path,
           phrase_point(model->origin.x_m, model->origin.y_m).text);
    return STATUS_OK;
}

static Status write_walls(const char *const *arguments, int count, Error *err) {
    (void)count;
    if (!out_path)
        return error_set(err, STATUS_INVALID, "walls needs --out FILE, as in --out building.glb");
    const char *dot = strrchr(out_path, '.');
    bool is_binary = !dot || strcasecmp(dot, ".gltf") != 0;
    OutputTarget target = {out_path, is_binary ? ".glb" : dot, cli_options()->db, arguments[0]};
    Output *output = NULL;
    WallsModel model = {0};
    Status status = output_open(target, &output, err);
    if (status == STATUS_OK) status = build(arguments[0], is_binary, &model, err);
    if (status == STATUS_OK)
        status = cli_output_finish(output, model.bytes.items, model.bytes.count, err);
    if (status == STATUS_OK && !output_is_stdout(output)) status = report(&model, err);
    output_destroy(output);
    free(model.bytes.items);
    return status;
}

const Subcommand walls_subcommand = {
    .name = "walls",
    .arguments = "SCENARIO|RUN --out FILE",
    .summary = "Write a building as a glTF model, for game engines",
    .details = CLI_SCENARIO_HELP
    " RUN is written as 3 or run:3. --json has triangles, bytes and origin_m.",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = CLI_SET | CLI_DB | CLI_JSON,
    .options = options,
    .run = write_walls,
};
