// throng bench jobs: what a second worker gains, and what a job costs a live world.
#include <signal.h>

#include "cli/bench/bench.h"
#include "cli/bench/child/daemon.h"
#include "cli/bench/child/nats_server.h"
#include "cli/bench/load/clients.h"
#include "jobs/nats/crew.h"
#include "jobs/steady_clock.h"

enum { REPEATS = 3, MOST_LOOKS = 100, MOST_WORDS = 16, WARM_UP_S = 2, MEASURED_S = 15 };

#define NEAR_TWO 1.8

typedef struct {
    const char *name;
    const char *words[MOST_WORDS];
} Workload;

static const Workload workloads[] = {
    {"sweep", {"sweep", "bottleneck", "--seeds", "160"}},
    {"training", {"train", "cttc", "cttc-simple-doorway", "--name=bench", "--set", "runs=4000"}},
};

typedef struct {
    const char *threads;  // of the command itself, where it has no workers
    uint32_t workers;     // of one thread each
} Staff;

enum { ONE_THREAD, TWO_THREADS, ONE_WORKER, TWO_WORKERS, STAFF_COUNT };

static const Staff staffs[STAFF_COUNT] = {{"1", 0}, {"2", 0}, {NULL, 1}, {NULL, 2}};

static volatile sig_atomic_t timed_pid, is_interrupted;

// The benchmark then ends by its usual way, tidying up.
static void pass_signal_on(int number) {
    is_interrupted = true;
    if (timed_pid > 0) kill(timed_pid, number);
}

static Status await_workers(const char *url, uint32_t count, Error *err) {
    for (int i = 0; i < MOST_LOOKS && !is_interrupted; i++) {
        WorkerList list = {0};
        Status status = crew_survey(url, &list, err);
        free(list.workers.items);
        if (status != STATUS_OK || list.workers.count == count) return status;
    }
    return error_set(err, STATUS_IO, "the workers did not start");
}

// The whole command, as a user would time it.
static Status time_command(const Workload *workload, Staff staff, const char *url, double *out_s,
                           Error *err) {
    char folder[PATH_MAX];
    Status status = child_folder_make(folder, err);
    if (status != STATUS_OK) return status;
    ChildPath database = child_path(folder, CHILD_DATABASE);
    const char *words[MOST_WORDS + 6] = {"throng"}, **word = words + 1;
    for (const char *const *own = workload->words; *own; own++) *word++ = *own;
    *word++ = "--db";
    *word++ = database.text;
    *word++ = staff.threads ? "--threads" : "--nats";
    *word = staff.threads ? staff.threads : url;
    double start_s = steady_now_s();
    timed_pid = is_interrupted ? 0 : child_start((const char *[]){CHILD_SELF, NULL}, words);
    bool succeeded = child_succeeds(timed_pid);
    timed_pid = 0;
    *out_s = steady_now_s() - start_s;
    child_folder_remove(folder);
    return succeeded ? STATUS_OK : error_set(err, STATUS_IO, "the %s did not end", workload->name);
}

// NAN for workers where there is no NATS.
static Status time_staff(const Workload *workload, Staff staff, const ChildNats *nats,
                         double *out_s, Error *err) {
    *out_s = NAN;
    if (staff.workers > 0 && !nats->pid) return STATUS_OK;
    pid_t workers[2] = {0};
    for (uint32_t i = 0; i < staff.workers; i++)
        workers[i] = CHILD_THRONG("worker", "--nats", nats->url, "--threads=1");
    Status status = staff.workers > 0 ? await_workers(nats->url, staff.workers, err) : STATUS_OK;
    if (status == STATUS_OK) status = time_command(workload, staff, nats->url, out_s, err);
    for (uint32_t i = 0; i < staff.workers; i++) child_end(workers[i]);
    return status;
}

static Status bench_workload(const Workload *workload, const ChildNats *nats, CliRows *report,
                             Error *err) {
    double times_s[STAFF_COUNT][REPEATS], took_s[STAFF_COUNT];
    Status status = STATUS_OK;
    for (int turn = 0; status == STATUS_OK && turn < REPEATS; turn++) {
        bench_progress("%s on threads and on workers, %d of %d", workload->name, turn + 1, REPEATS);
        for (int i = 0; status == STATUS_OK && i < STAFF_COUNT; i++)
            status = time_staff(workload, staffs[i], nats, &times_s[i][turn], err);
    }
    if (status != STATUS_OK) return status;
    for (int i = 0; i < STAFF_COUNT; i++) took_s[i] = bench_median(times_s[i], REPEATS);
    double gain = took_s[ONE_WORKER] / took_s[TWO_WORKERS];
    bench_group(workload->name);
    bench_figure(report, "seconds on one thread", took_s[ONE_THREAD]);
    bench_figure(report, "speed-up of two threads over one",
                 took_s[ONE_THREAD] / took_s[TWO_THREADS]);
    bench_figure(report, "speed of one worker over one thread",
                 took_s[ONE_THREAD] / took_s[ONE_WORKER]);
    bench_claim(report, "speed-up of two workers over one", "1.8 or more", gain, gain >= NEAR_TWO);
    return STATUS_OK;
}

static Status bench_workers(CliRows *report, Error *err) {
    signal(SIGINT, pass_signal_on);
    signal(SIGTERM, pass_signal_on);
    ChildNats nats = {0};
    Status status = child_nats_start(&nats, err);
    if (status == STATUS_NOT_FOUND) {
        bench_progress("nats-server is not installed, so workers are left out");
        status = STATUS_OK;
    }
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(workloads); i++)
        status = bench_workload(&workloads[i], &nats, report, err);
    child_nats_stop(&nats);
    return status;
}

static const char live_scenario[] = CROSSING(160, 158, 2500);

static Status start_long_sweep(Clients *clients, Error *err) {
    Throng__V1__Scenario scenario = THRONG__V1__SCENARIO__INIT;
    scenario.source_case = THRONG__V1__SCENARIO__SOURCE_BUNDLED;
    scenario.bundled = "bottleneck";
    Throng__V1__StartSweep sweep = THRONG__V1__START_SWEEP__INIT;
    sweep.scenario = &scenario;
    sweep.seeds = 100000;
    return clients_ask(clients, 0, THRONG_REQUEST(START_SWEEP, start_sweep, &sweep), err);
}

static Status watch_world(const ChildDaemon *daemon, Clients *clients, bool has_job,
                          CliRows *report, Error *err) {
    const char *name = has_job ? "live world beside a sweep" : "live world alone";
    bench_progress("%s, for %d s", name, MEASURED_S);
    DaemonLoad load = {0};
    Status status = clients_read(clients, steady_now_s() + WARM_UP_S, err);
    if (status == STATUS_OK) status = child_daemon_measure(daemon, &load, err);
    if (status == STATUS_OK && has_job) status = start_long_sweep(clients, err);
    if (status == STATUS_OK) status = clients_read(clients, steady_now_s() + MEASURED_S, err);
    if (status == STATUS_OK) status = child_daemon_measure_rise(daemon, &load, err);
    if (status != STATUS_OK) return status;
    bench_group(name);
    bench_figure(report, "ticks", load.ticks);
    if (has_job)
        bench_claim(report, "late ticks", "0", load.late_ticks,
                    load.late_ticks == 0 && load.job_progress > 0);
    else
        bench_figure(report, "late ticks", load.late_ticks);
    load_report_cost(report, &load);
    return STATUS_OK;
}

static Status bench_live_world(CliRows *report, Error *err) {
    ChildDaemon daemon = {0};
    Clients *clients = NULL;
    Status status = child_daemon_start(&daemon, live_scenario, err);
    if (status == STATUS_OK)
        status = clients_connect(daemon.port, 1, THRONG__V1__ROLE__ROLE_INSTRUCTOR, &clients, err);
    if (status == STATUS_OK)
        status = clients_watch(clients, 0, (Throng__V1__Watch)THRONG__V1__WATCH__INIT, err);
    if (status == STATUS_OK) status = watch_world(&daemon, clients, false, report, err);
    if (status == STATUS_OK) status = watch_world(&daemon, clients, true, report, err);
    clients_destroy(clients);
    child_daemon_stop(&daemon);
    return status;
}

Status bench_jobs(CliRows *report, Error *err) {
    Status status = bench_workers(report, err);
    return status == STATUS_OK ? bench_live_world(report, err) : status;
}
