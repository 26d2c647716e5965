// What the benchmarks of `throng bench` share.
#pragma once

#include "analysis/plot/plot.h"
#include "cli/print/rows.h"

// `reference` says what the figure is held against, or is NULL. A `measured` of NAN means that it
// could not be measured, as when a peer is not installed.
void bench_row(CliRows *report, const char *name, const char *reference, double measured,
               Verdict verdict);

static inline Verdict bench_holds(bool holds) { return holds ? VERDICT_HOLDS : VERDICT_FAILS; }

// The two usual rows: one that is held against nothing, and one that holds or fails.
void bench_figure(CliRows *report, const char *name, double measured);
void bench_claim(CliRows *report, const char *name, const char *reference, double measured,
                 bool holds);

// The names of the rows that follow begin with this and a colon. It must last; NULL ends it.
void bench_group(const char *name);

Status bench_keep_plot(const Plot *plot, Error *err);  // in the file of --plot, if there is one

// Says on standard error what is being measured.
void bench_progress(const char *format, ...) PRINTF_LIKE(1);

Status bench_name_kernels(Error *err);  // likewise, the width of those that will run

double bench_cpu_ns(void);                          // that this thread has used
double bench_median(double *values, size_t count);  // sorts them

Status bench_run_ticks(World *world, uint32_t ticks, Error *err);  // on this thread

// The benchmarks, each in the file of its name.
Status bench_step(CliRows *report, Error *err);
Status bench_scale(CliRows *report, Error *err);
Status bench_talk(CliRows *report, Error *err);
Status bench_serve(CliRows *report, Error *err);
Status bench_stream(CliRows *report, Error *err);
Status bench_latency(CliRows *report, Error *err);
Status bench_drill(CliRows *report, Error *err);
Status bench_lockstep(CliRows *report, Error *err);
Status bench_routes(CliRows *report, Error *err);
Status bench_jobs(CliRows *report, Error *err);
Status bench_record(CliRows *report, Error *err);
Status bench_overload(CliRows *report, Error *err);
Status bench_fork(CliRows *report, Error *err);
Status bench_read(CliRows *report, Error *err);
Status bench_cttc(CliRows *report, Error *err);
Status bench_gan(CliRows *report, Error *err);
Status bench_marl(CliRows *report, Error *err);
Status bench_heter(CliRows *report, Error *err);
