// Times `throng data info` and numpy.loadtxt on the same files, each in a process of its own.
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/bench/bench.h"
#include "cli/bench/child/child.h"

enum { FULL_ROWS = 10000000, SMALL_ROWS = FULL_ROWS / 4, PEOPLE = 1000, FRAMES = 500, FPS = 20 };
enum { REPEATS = 3, CHILD_FILE = 3 };

#define MOST_GROWTH 1.25
#define CHILD_PATH "/dev/fd/3"

typedef struct {
    const char *name, *header, *loadtxt_arguments;
    bool by_time;  // else track after track
} Layout;

static const Layout layouts[] = {
    {"CSV in the order of time", "t,id,x_m,y_m\n", "delimiter=',', skiprows=1", true},
    {"PeTrack text", "# framerate: 20 fps\n# id frame x/m y/m z/m\n", "", false},
};

typedef struct {
    double cpu_s, peak_mb;  // NAN if it could not be run
} Cost;

// Waves of people cross a square, each for 25 s.
static void write_row(FILE *file, const Layout *layout, int row) {
    int wave = row / (PEOPLE * FRAMES), rest = row % (PEOPLE * FRAMES);
    int person = layout->by_time ? rest % PEOPLE : rest / FRAMES;
    int step = layout->by_time ? rest / PEOPLE : rest % FRAMES;
    int id = wave * PEOPLE + person + 1, frame = wave * FRAMES + step;
    int x_mm = step * (50 + person % 31), y_mm = person * 97 + step * (person % 7);
    if (layout->by_time)
        fprintf(file, "%d.%02d,%d,%d.%03d,%d.%03d\n", frame / FPS, frame % FPS * 100 / FPS, id,
                x_mm / 1000, x_mm % 1000, y_mm / 1000, y_mm % 1000);
    else
        fprintf(file, "%d %d %d.%03d %d.%03d 1.%02d\n", id, frame, x_mm / 1000, x_mm % 1000,
                y_mm / 1000, y_mm % 1000, 55 + person % 40);
}

static Status write_rows(FILE *file, const Layout *layout, int from, int to, Error *err) {
    if (from == 0) fputs(layout->header, file);
    for (int row = from; row < to; row++) write_row(file, layout, row);
    if (fflush(file) == 0 && !ferror(file)) return STATUS_OK;
    return error_set(err, STATUS_IO, "cannot write a temporary file: %s", strerror(errno));
}

// Runs a program that finds the file at CHILD_PATH, and keeps the start of what it prints.
static Cost run_child(char *const argv[], FILE *file, char *printed, size_t room) {
    Cost cost = {NAN, NAN};
    int ends[2], status = -1;
    if (pipe2(ends, O_CLOEXEC) != 0) return cost;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(file), CHILD_FILE);
    pid_t child;
    bool started = posix_spawnp(&child, argv[0], &actions, NULL, argv, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    struct rusage usage;
    if (started && wait4(child, &status, 0, &usage) == child && status == 0)
        cost = (Cost){(double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                          (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6,
                      (double)usage.ru_maxrss * 1024 / 1e6};
    ssize_t size = read(ends[0], printed, room - 1);
    printed[size > 0 ? size : 0] = '\0';
    close(ends[0]);
    return cost;
}

// The least of a few, since all that disturbs it adds to it. Starting the program counts.
static Status time_throng(FILE *file, int rows, Cost *out, Error *err) {
    char *const argv[] = {CHILD_SELF, "data", "info", CHILD_PATH, "--json", NULL};
    *out = (Cost){INFINITY, INFINITY};
    for (int i = 0; i < REPEATS; i++) {
        char printed[1024];
        Cost cost = run_child(argv, file, printed, sizeof printed);
        if (isnan(cost.cpu_s) || !strstr(printed, phrase_format("\"rows\": %d,", rows).text))
            return error_set(err, STATUS_IO, "`throng data info` did not read all %d rows", rows);
        *out = (Cost){fmin(out->cpu_s, cost.cpu_s), fmin(out->peak_mb, cost.peak_mb)};
    }
    return STATUS_OK;
}

// Only the call counts, and not starting Python.
static Cost time_numpy(FILE *file, const Layout *layout) {
    static char *const pythons[] = {"/usr/bin/python3", "python3"};
    Phrase script = phrase_format(
        "import numpy, time, timeit\n"
        "print(min(timeit.repeat(lambda: numpy.loadtxt('%s', %s), timer=time.process_time, "
        "number=1, repeat=%d)))",
        CHILD_PATH, layout->loadtxt_arguments, REPEATS);
    for (size_t i = 0; i < COUNT_OF(pythons); i++) {
        char printed[64];
        Cost cost = run_child((char *const[]){pythons[i], "-c", script.text, NULL}, file, printed,
                              sizeof printed);
        if (!isnan(cost.cpu_s)) return (Cost){strtod(printed, NULL), cost.peak_mb};
    }
    return (Cost){NAN, NAN};
}

static Status measure(CliRows *report, const Layout *layout, FILE *file, Error *err) {
    Cost small, full;
    bench_progress("%s: writing and reading %d rows", layout->name, FULL_ROWS);
    Status status = write_rows(file, layout, 0, SMALL_ROWS, err);
    if (status == STATUS_OK) status = time_throng(file, SMALL_ROWS, &small, err);
    if (status == STATUS_OK) status = write_rows(file, layout, SMALL_ROWS, FULL_ROWS, err);
    if (status == STATUS_OK) status = time_throng(file, FULL_ROWS, &full, err);
    if (status != STATUS_OK) return status;
    Cost numpy = time_numpy(file, layout);

    const char *absent = isnan(numpy.cpu_s) ? "NumPy is not installed" : NULL;
    const double scale = (double)FULL_ROWS / SMALL_ROWS;
    double time_growth = full.cpu_s / small.cpu_s / scale;
    double memory_growth = full.peak_mb / small.peak_mb / scale;
    bench_group(layout->name);
    Phrase linear = phrase_format("at most %g", MOST_GROWTH);
    bench_row(report, "10 million rows (CPU s)", "less than numpy.loadtxt", full.cpu_s,
              absent ? VERDICT_NONE : bench_holds(full.cpu_s < numpy.cpu_s));
    bench_row(report, "numpy.loadtxt (CPU s)", absent, numpy.cpu_s, VERDICT_NONE);
    bench_figure(report, "peak memory (MB)", full.peak_mb);
    bench_row(report, "numpy.loadtxt's peak memory (MB)", absent, numpy.peak_mb, VERDICT_NONE);
    bench_claim(report, "time for each row, over that of 2.5 million", linear.text, time_growth,
                time_growth <= MOST_GROWTH);
    bench_claim(report, "memory for each row, over that of 2.5 million", linear.text, memory_growth,
                memory_growth <= MOST_GROWTH);
    return STATUS_OK;
}

Status bench_read(CliRows *report, Error *err) {
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(layouts); i++) {
        FILE *file = tmpfile();
        if (!file)
            return error_set(err, STATUS_IO, "cannot make a temporary file: %s", strerror(errno));
        status = measure(report, &layouts[i], file, err);
        fclose(file);
    }
    return status;
}
