// throng worker: takes tasks from NATS. The work is done in a child process, which is started again
// if a task or a lack of memory kills it, so that one bad task cannot empty a cluster.
#include "jobs/nats/worker.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/cli.h"
#include "host/jobs/kinds.h"

enum { RESTART_PAUSE_US = 200000 };

static int waits;

static const struct poptOption options[] = {
    {"wait", 0, POPT_ARG_NONE, &waits, 0, "wait for a NATS server that is not up yet", NULL},
    POPT_TABLEEND,
};

static atomic_bool stop;
static volatile sig_atomic_t child;

static void on_signal(int number) {
    atomic_store(&stop, true);
    if (child > 0) kill(child, number);
}

static Status work(pid_t parent, bool is_patient, Error *err) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) return STATUS_OK;
    WorkerDef def = {.nats_url = cli_options()->nats,
                     .threads = cli_options()->threads,
                     .find_kind = job_kind_find,
                     .stop = &stop,
                     .is_patient = is_patient};
    return worker_run(&def, err);
}

// Gives the signal that killed it, or 0. A child that has failed has said why, and its exit status
// is ours.
static int await_child(void) {
    if (atomic_load(&stop)) kill(child, SIGTERM);
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR) continue;
    child = 0;
    if (WIFEXITED(ending) && WEXITSTATUS(ending) != 0) _exit(WEXITSTATUS(ending));
    return WIFSIGNALED(ending) ? WTERMSIG(ending) : 0;
}

static Status run(const char *const *arguments, int count, Error *err) {
    (void)arguments, (void)count;
    if (!cli_options()->nats)
        return error_set(err, STATUS_INVALID, "worker needs --nats URL, as in nats://HOST:4222");
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    pid_t parent = getpid();
    for (bool has_died = false; !atomic_load(&stop); has_died = true) {
        child = fork();
        if (child == 0) return work(parent, has_died || waits, err);
        if (child < 0) return error_set(err, STATUS_IO, "cannot start: %s", strerror(errno));
        int killer = await_child();
        if (killer == 0 || atomic_load(&stop)) break;
        cli_warn("the worker died (%s), and starts again", strsignal(killer));
        usleep(RESTART_PAUSE_US);
    }
    return STATUS_OK;
}

const Subcommand worker_subcommand = {
    .name = "worker",
    .summary = "Run the tasks of sweeps and training that come through NATS",
    .details = "It needs --nats, and runs until it is stopped.",
    .shared = CLI_NATS | CLI_THREADS,
    .options = options,
    .run = run,
    .is_service = true,
};
