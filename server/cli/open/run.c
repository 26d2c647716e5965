#include "cli/open/run.h"

#include "cli/cli.h"

Status cli_open_run(const char *number, RecordedRun *out, Error *err) {
    *out = (RecordedRun){0};
    uint64_t run = 0;
    Status status = cli_parse_id("the run", number, &run, err);
    if (status == STATUS_OK) status = recorded_run_open(cli_options()->db, run, out, err);
    if (status == STATUS_OK) status = simd_from_environment(&out->simd, err);
    return status == STATUS_OK ? pool_create(cli_options()->threads, &out->pool, err) : status;
}

void cli_close_run(RecordedRun *run) {
    pool_destroy(run->pool);
    recorded_run_close(run);
}
