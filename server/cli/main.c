#include "cli/cli.h"

// Each subcommand is defined in commands/, in the file of its name, and has a line here and a row
// below.
extern const Subcommand assets_subcommand;
extern const Subcommand bench_subcommand;
extern const Subcommand bookmarks_subcommand;
extern const Subcommand check_subcommand;
extern const Subcommand compare_subcommand;
extern const Subcommand ctl_subcommand;
extern const Subcommand data_subcommand;
extern const Subcommand db_subcommand;
extern const Subcommand erase_subcommand;
extern const Subcommand export_subcommand;
extern const Subcommand import_subcommand;
extern const Subcommand invite_subcommand;
extern const Subcommand jobs_subcommand;
extern const Subcommand measure_subcommand;
extern const Subcommand models_subcommand;
extern const Subcommand plot_subcommand;
extern const Subcommand replay_subcommand;
extern const Subcommand report_subcommand;
extern const Subcommand reproduce_subcommand;
extern const Subcommand run_subcommand;
extern const Subcommand runs_subcommand;
extern const Subcommand sample_subcommand;
extern const Subcommand scenarios_subcommand;
extern const Subcommand serve_subcommand;
extern const Subcommand study_subcommand;
extern const Subcommand sweep_subcommand;
extern const Subcommand train_subcommand;
extern const Subcommand validate_subcommand;
extern const Subcommand walls_subcommand;
extern const Subcommand worker_subcommand;
extern const Subcommand workers_subcommand;

// In the order of the help, one on each line.
// clang-format off
static const Subcommand *const subcommands[] = {
    &serve_subcommand,
    &invite_subcommand,
    &ctl_subcommand,
    &run_subcommand,
    &check_subcommand,
    &import_subcommand,
    &walls_subcommand,
    &scenarios_subcommand,
    &assets_subcommand,
    &data_subcommand,
    &runs_subcommand,
    &replay_subcommand,
    &export_subcommand,
    &measure_subcommand,
    &compare_subcommand,
    &plot_subcommand,
    &sweep_subcommand,
    &bookmarks_subcommand,
    &report_subcommand,
    &study_subcommand,
    &erase_subcommand,
    &db_subcommand,
    &train_subcommand,
    &models_subcommand,
    &sample_subcommand,
    &worker_subcommand,
    &workers_subcommand,
    &jobs_subcommand,
    &validate_subcommand,
    &reproduce_subcommand,
    &bench_subcommand,
    NULL,
};
// clang-format on

int main(int argc, const char **argv) { return cli_main(subcommands, argc, argv); }
