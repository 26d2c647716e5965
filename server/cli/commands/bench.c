// throng bench: the list of the benchmarks, and what they share. Each has a file in bench/.
#include "cli/bench/bench.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/order.h"

static const struct {
    const char *name, *summary;
    Status (*run)(CliRows *report, Error *err);
} benchmarks[] = {
    {"step", "the whole tick, beside RVO2 and DetourCrowd where they are installed", bench_step},
    {"scale", "from 100 agents to a million, and the most that two cores hold at 20 Hz",
     bench_scale},
    {"talk", "the whole tick of 10,000 agents who talk, against the same in silence", bench_talk},
    {"serve", "10,000 agents at 20 Hz, recorded and streamed to 50 clients", bench_serve},
    {"stream",
     "bytes and encoding of frames, beside Colyseus where it is installed, and 1,000 viewers",
     bench_stream},
    {"latency", "from input to frame, for 64 avatars among 10,000 agents at 90 Hz", bench_latency},
    {"drill", "64 participants who send poses at 72 Hz among 5,000 agents", bench_drill},
    {"lockstep",
     "100 walkers stepped from Python, beside a bare echo and SUMO where it is installed",
     bench_lockstep},
    {"jobs", "two workers against one, and a live world beside a sweep", bench_jobs},
    {"routes", "preparing the routes of 3,200 offices, and of 1,024 columns", bench_routes},
    {"record", "the bytes and the processor time of recording every tick", bench_record},
    {"overload", "a live world beside others that the machine cannot hold", bench_overload},
    {"fork", "forking a stored run of an hour in its second minute and in its last", bench_fork},
    {"cttc", "the 9,000 runs in which agents learn to signal at a doorway", bench_cttc},
    {"gan", "generating trajectories, beside PyTorch where it is installed", bench_gan},
    {"marl", "training agents to walk in one scene, and their decisions", bench_marl},
    {"heter", "25,000 people who pick recorded velocities, and the gain over brute force",
     bench_heter},
    {"read", "reading a recording of 10 million rows, beside numpy.loadtxt where it is installed",
     bench_read},
};

static const char *row_group;

static char *plot_path;
static Output *plot_output;
static PlotFormat plot_format;

static const struct poptOption options[] = {
    {"plot", 0, POPT_ARG_STRING, &plot_path, 0,
     "with scale: draw cost against size into a file that ends in .png, .svg or .pdf", "FILE"},
    POPT_TABLEEND,
};

static Status open_plot(const char *name, Error *err) {
    const char *ending = strrchr(plot_path, '.');
    if (!name || strcmp(name, "scale") != 0)
        return error_set(err, STATUS_INVALID, "only `throng bench scale` takes --plot");
    if (!ending || !plot_format_named(ending + 1, &plot_format))
        return error_set(err, STATUS_INVALID,
                         "--plot is \"%s\"; need a file that ends in .png, .svg or .pdf",
                         plot_path);
    return output_open((OutputTarget){.path = plot_path, .extension = ending}, &plot_output, err);
}

Status bench_keep_plot(const Plot *plot, Error *err) {
    if (!plot_output) return STATUS_OK;
    Bytes figure = {0};
    Status status = plot_render(plot, plot_format, &figure, err);
    if (status == STATUS_OK)
        status = cli_output_finish(plot_output, figure.items, figure.count, err);
    free(figure.items);
    return status;
}

void bench_row(CliRows *report, const char *name, const char *reference, double measured,
               Verdict verdict) {
    char figure[32] = "-";
    if (isnan(measured))
        verdict = VERDICT_NONE;
    else
        snprintf(figure, sizeof figure, fabs(measured) < 100 ? "%.3g" : "%.0f", measured);
    Phrase whole = row_group ? phrase_format("%s: %s", row_group, name) : phrase_format("%s", name);
    cli_rows_add(report, (CliRow){whole.text, reference, measured, figure, verdict, NAN});
}

void bench_figure(CliRows *report, const char *name, double measured) {
    bench_row(report, name, NULL, measured, VERDICT_NONE);
}

void bench_claim(CliRows *report, const char *name, const char *reference, double measured,
                 bool holds) {
    bench_row(report, name, reference, measured, bench_holds(holds));
}

void bench_group(const char *name) { row_group = name; }

void bench_progress(const char *format, ...) {
    va_list args;
    va_start(args, format);
    fputs("throng: ", stderr);
    vfprintf(stderr, format, args);
    fputs("\n", stderr);
    va_end(args);
}

Status bench_name_kernels(Error *err) {
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK)
        bench_progress("stepping on one thread with %s kernels", simd_name(simd));
    return status;
}

double bench_cpu_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

double bench_median(double *values, size_t count) {
    doubles_sort(values, count);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

Status bench_run_ticks(World *world, uint32_t ticks, Error *err) {
    Status status = STATUS_OK;
    while (status == STATUS_OK && ticks-- > 0) status = world_step(world, NULL, err);
    return status;
}

static Status list_benchmarks(void) {
    for (size_t i = 0; i < COUNT_OF(benchmarks); i++)
        printf("%-8s %s\n", benchmarks[i].name, benchmarks[i].summary);
    return STATUS_OK;
}

static Status run_named(const char *const *arguments, int count, Error *err) {
    if (count == 0) return list_benchmarks();
    size_t i = 0;
    while (i < COUNT_OF(benchmarks) && strcmp(benchmarks[i].name, arguments[0]) != 0) i++;
    if (i == COUNT_OF(benchmarks))
        return error_set(err, STATUS_INVALID,
                         "there is no benchmark \"%s\"; `throng bench` lists them", arguments[0]);

    CliRows report = {0};
    return cli_rows_finish(&report, benchmarks[i].run(&report, err), err);
}

static void offer_names(Completer completer) {
    for (size_t i = 0; i < COUNT_OF(benchmarks); i++)
        completer.add(completer.context, benchmarks[i].name, benchmarks[i].summary);
}

static Status run(const char *const *arguments, int count, Error *err) {
    Status status = plot_path ? open_plot(count > 0 ? arguments[0] : NULL, err) : STATUS_OK;
    if (status == STATUS_OK) status = run_named(arguments, count, err);
    output_destroy(plot_output);
    return status;
}

const Subcommand bench_subcommand = {
    .name = "bench",
    .arguments = "[NAME]",
    .summary = "Measure speed and memory, or list the benchmarks",
    .details = "--json prints a list of {name, reference, measured, holds}.",
    .max_arguments = 1,
    .shared = CLI_JSON,
    .options = options,
    .run = run,
    .offer_names = offer_names,
};
