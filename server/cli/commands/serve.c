// throng serve: the daemon. All that can be refused is checked before the first run is begun.
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "cli/open/moment.h"
#include "cli/serve/access.h"
#include "cli/serve/news.h"
#include "cli/supervisor.h"
#include "host/fork/travellers.h"
#include "host/library/library.h"
#include "host/resume/resume.h"
#include "log/log.h"
#include "net/server.h"
#include "storage/upkeep.h"

extern const EmbeddedFiles web_files;

static char *away, *resume_run;
static int resume;

static const struct poptOption options[] = {
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)serve_access_options, 0, NULL, NULL},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_fork_options, 0, NULL, NULL},
    {"resume", 0, POPT_ARG_NONE, &resume, 0,
     "carry on the worlds and sessions of the last daemon that crashed or was stopped", NULL},
    {"resume-run", 0, POPT_ARG_STRING, &resume_run, 0, "the same, of the daemon that had this run",
     "RUN"},
    {"away", 0, POPT_ARG_STRING, &away, 0,
     "keep the avatar of a dropped client for so long (default: 1800)", "S"},
    POPT_TABLEEND,
};

typedef struct {
    Scenario *scenario;
    const char *bundled;
    bool is_default;
    HostedWorld *world;  // until the host takes it
} FirstWorld;

typedef struct {
    uv_loop_t loop;
    uv_signal_t signals[2];
    bool is_told_to_stop;
    ARRAY(FirstWorld) worlds;
    Moment fork;  // that the only one of those carries on from, or all zeros
    ServeAccess access;
    Office office;
    HostDef def;
    Host *host;
    Server *server;
} Daemon;

static Status open_demo(Scenario **out, Error *err) {
    const char *text = NULL;
    LoadOptions loading = {.overrides = cli_options()->overrides,
                           .assets = library_shelf(cli_options()->db)};
    Status status = scenario_find_bundled("demo", NULL, &text, err);
    return status == STATUS_OK ? scenario_parse_with("demo", text, strlen(text), loading, out, err)
                               : status;
}

// NULL is the bundled demo, whatever files there are.
static Status load_world(Daemon *daemon, const char *argument, Error *err) {
    if (!ARRAY_PUSH(&daemon->worlds, (FirstWorld){0})) return error_no_memory(err);
    FirstWorld *first = &daemon->worlds.items[daemon->worlds.count - 1];
    first->is_default = !argument;
    struct stat file;
    bool is_file = argument && stat(argument, &file) == 0 && !S_ISDIR(file.st_mode);
    if (!is_file) first->bundled = argument ? argument : "demo";
    Status status = argument ? cli_open_scenario(argument, &first->scenario, err)
                             : open_demo(&first->scenario, err);
    if (status != STATUS_OK) return status;
    HostedWorldDef def = {.seed = cli_seed(first->scenario),
                          .mode = MODE(REALTIME),
                          .scenario = first->scenario,
                          .pool = daemon->def.pool,
                          .warn = cli_warn_plainly};
    return hosted_world_create(first->scenario->site, def, &first->world, err);
}

// One that has avatars waits, paused, for its people to come back and take up their avatars.
static Status load_fork(Daemon *daemon, Error *err) {
    if (!ARRAY_PUSH(&daemon->worlds, (FirstWorld){0})) return error_no_memory(err);
    HostedWorld **world = &daemon->worlds.items[0].world;
    Moment *moment = &daemon->fork;
    Status status = cli_open_moment(moment, err);
    if (status != STATUS_OK) return status;
    HostedWorldDef def = {.seed = moment->seed,
                          .mode = MODE(REALTIME),
                          .paused = world_counts(moment->world).avatars > 0,
                          .scenario = moment->scenario,
                          .moment = moment,
                          .pool = daemon->def.pool,
                          .warn = cli_warn_plainly};
    status = hosted_world_create(moment->scenario->site, def, world, err);
    if (status != STATUS_OK) return status;
    return travellers_seat(&(Travellers){0}, moment, *world, false, ABSENCE(STAND), err);
}

static Status load_worlds(Daemon *daemon, const char *const *arguments, int count, Error *err) {
    Status status = cli_check_fork(count, err);
    if (status == STATUS_OK && count == 0)
        status = cli_wants_fork() ? load_fork(daemon, err) : load_world(daemon, NULL, err);
    for (int i = 0; status == STATUS_OK && i < count; i++)
        status = load_world(daemon, arguments[i], err);
    return status;
}

static Status open_doors(Daemon *daemon, Error *err) {
    HostDef *def = &daemon->def;
    ServeAccess *access = &daemon->access;
    Status status = serve_access_open(access, err);
    def->token = access->token;
    def->recording = cli_options()->recording;
    def->has_window = cli_options()->has_window;
    def->database_path = cli_options()->db;
    if (status == STATUS_OK && def->database_path) store_make_room(def->database_path);
    if (status == STATUS_OK && def->database_path)
        status = recorder_open(def->database_path, &def->recorder, err);
    const char *nats = cli_options()->nats;
    if (status == STATUS_OK && nats)
        status = lookout_start(nats, cli_warn_plainly, &def->lookout, err);
    ExecutorOptions executor = {cli_options()->threads, nats, cli_warn_plainly, .is_patient = true};
    JobQueueDef jobs = {def->database_path, executor, cli_warn_plainly};
    if (status == STATUS_OK && def->database_path) status = job_queue_start(jobs, &def->jobs, err);
    if (status == STATUS_OK) status = host_create(&daemon->loop, *def, &daemon->host, err);
    if (status != STATUS_OK) return status;
    ServerDef server = {.host = daemon->host,
                        .listener = &access->listener,
                        .entrance = &access->entrance,
                        .files = &web_files,
                        .allowed_origins = access->allowed_origins};
    return server_create(&daemon->loop, server, &daemon->server, err);
}

static Status start_world(Daemon *daemon, FirstWorld *first, Error *err) {
    HostedWorld *world = first->world;
    Status status = cli_wants_fork() ? host_record_fork(daemon->host, world, &daemon->fork, err)
                                     : host_record_world(daemon->host, world, first->scenario,
                                                         first->bundled, err);
    if (status != STATUS_OK) return status;
    first->world = NULL;
    status = host_add_world(daemon->host, world, err);
    if (status == STATUS_OK) serve_tell_world(world, false);
    return status;
}

static Status read_resume(Office *out, Error *err) {
    uint64_t run = 0;
    Status status = resume_run ? cli_parse_id("--resume-run", resume_run, &run, err) : STATUS_OK;
    *out = (Office){.resumes = resume || resume_run, .run = run};
    if (status != STATUS_OK || !out->resumes || cli_options()->db) return status;
    return error_set(err, STATUS_INVALID, "--resume needs a database, and --db is none");
}

static Status take_office(Daemon *daemon, Error *err) {
    ServeAccess *access = &daemon->access;
    daemon->office.port = access->listener.port;
    daemon->office.made_token = *access->made_token ? access->made_token : NULL;
    Takeover takeover;
    Status status = host_take_office(daemon->host, daemon->office, &takeover, err);
    if (status != STATUS_OK) return status;
    access->has_earlier_token = takeover.keeps_token;
    serve_tell_takeover(daemon->host, &takeover, daemon->office.resumes);
    return STATUS_OK;
}

// So a command line can be given again as it was, with --resume added.
static bool is_among_resumed(const Daemon *daemon, const FirstWorld *first,
                             uint32_t resumed_count) {
    const char *name = hosted_world_def(first->world)->name;
    for (uint32_t i = 0; i < resumed_count; i++) {
        const Throng__V1__WorldInfo *info =
            &hosted_world_latest(host_world_at(daemon->host, i))->info;
        if (first->is_default || strcmp(info->name, name ? name : "") == 0) return true;
    }
    return false;
}

// All that opens no port and writes nothing.
static Status prepare(Daemon *daemon, const char *const *arguments, int count, Error *err) {
    HostDef *def = &daemon->def;
    def->away_s = HOST_AWAY_S;
    Status status = serve_access_read(&daemon->access, err);
    if (status == STATUS_OK && away) status = cli_parse_amount("--away", away, &def->away_s, err);
    def->resume_s = MIN(HOST_RESUME_S, def->away_s);
    if (status == STATUS_OK) status = read_resume(&daemon->office, err);
    if (status == STATUS_OK && cli_options()->threads > 1)
        status = pool_create(cli_options()->threads, &def->pool, err);
    return status == STATUS_OK ? load_worlds(daemon, arguments, count, err) : status;
}

static Status start(Daemon *daemon, const char *const *arguments, int count, Error *err) {
    Status status = prepare(daemon, arguments, count, err);
    if (status == STATUS_OK) status = open_doors(daemon, err);
    if (status == STATUS_OK) status = take_office(daemon, err);
    uint32_t resumed_count = status == STATUS_OK ? host_world_count(daemon->host) : 0;
    for (uint32_t i = 0; status == STATUS_OK && i < daemon->worlds.count; i++) {
        FirstWorld *first = &daemon->worlds.items[i];
        if (!is_among_resumed(daemon, first, resumed_count))
            status = start_world(daemon, first, err);
        hosted_world_destroy(first->world);
        first->world = NULL;
    }
    return status == STATUS_OK ? host_secure(daemon->host, err) : status;
}

static Status stop(Daemon *daemon, Error *err) {
    if (daemon->host) host_stop(daemon->host);
    server_destroy(daemon->server);
    listener_close(&daemon->access.listener);
    host_destroy(daemon->host);
    job_queue_destroy(daemon->def.jobs);
    lookout_destroy(daemon->def.lookout);
    for (uint32_t i = 0; i < daemon->worlds.count; i++) {
        hosted_world_destroy(daemon->worlds.items[i].world);
        scenario_destroy(daemon->worlds.items[i].scenario);
    }
    free(daemon->worlds.items);
    moment_free(&daemon->fork);
    pool_destroy(daemon->def.pool);
    return recorder_close(daemon->def.recorder, err);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    ((Daemon *)handle->data)->is_told_to_stop = true;
}

// From here to the end, so that no signal, however early or often, leaves a run open.
static void catch_signals(Daemon *daemon) {
    static const int numbers[] = {SIGINT, SIGTERM};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        uv_signal_init(&daemon->loop, &daemon->signals[i]);
        daemon->signals[i].data = daemon;
        uv_signal_start(&daemon->signals[i], on_signal, numbers[i]);
    }
}

static void close_loop(Daemon *daemon) {
    sigset_t all;  // libuv gives the signals their fatal default back
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    for (size_t i = 0; i < COUNT_OF(daemon->signals); i++)
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
    uv_run(&daemon->loop, UV_RUN_NOWAIT);
    uv_loop_close(&daemon->loop);
}

static Status run(const char *const *arguments, int count, Error *err) {
    Daemon daemon = {.access.listener.socket = -1, .def.warn = cli_warn_plainly};
    int failure = uv_loop_init(&daemon.loop);
    if (failure != 0)
        return error_set(err, STATUS_IO, "cannot set up the event loop: %s", uv_strerror(failure));
    catch_signals(&daemon);
    Status status = start(&daemon, arguments, count, err);
    if (status == STATUS_OK) {
        serve_access_announce(&daemon.access);
        supervisor_tell("READY=1");
        while (!daemon.is_told_to_stop) uv_run(&daemon.loop, UV_RUN_ONCE);
        supervisor_tell("STOPPING=1");
    }
    Status stopped = stop(&daemon, status == STATUS_OK ? err : NULL);
    close_loop(&daemon);
    serve_access_close(&daemon.access);
    if (status == STATUS_OK) status = stopped;
    if (status == STATUS_OK && log_is_collected()) log_write(LEVEL_INFO, NULL, "Stopped.");
    return status;
}

static Status check(const char *const *arguments, int count, Error *err) {
    Daemon daemon = {.access.listener.socket = -1};
    Status status = prepare(&daemon, arguments, count, err);
    stop(&daemon, NULL);
    serve_access_close(&daemon.access);
    return status;
}

const Subcommand serve_subcommand = {
    .name = "serve",
    .arguments = "[SCENARIO...]",
    .summary = "Serve live worlds to browsers and scripts, and record them",
    .details = CLI_SCENARIO_HELP
    " Each becomes a live world, until SIGINT or SIGTERM; without any it serves the demo. "
    "It prints the address to open. --lan keeps its certificates below $XDG_STATE_HOME, or "
    "~/.local/state.",
    .max_arguments = HOST_MAX_WORLDS,
    .shared = CLI_SEED | CLI_SET | CLI_THREADS | CLI_NATS | CLI_DB_OR_NONE | CLI_RECORDING,
    .options = options,
    .run = run,
    .is_service = true,
    .arguments_setting = "scenarios",
    .check = check,
};
