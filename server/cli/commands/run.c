// throng run: simulates a scenario as fast as possible, and sums the run up.
#include <inttypes.h>
#include <stdio.h>

#include "cli/cli.h"
#include "cli/open/csv.h"
#include "cli/open/moment.h"
#include "cli/print/meter.h"
#include "cli/print/stages.h"
#include "host/run/offline.h"
#include "scenario/words.h"

enum { TROUBLES_TOLD = 10 };  // of each kind; the rest are counted

// Everything that a run holds. What can be refused is opened before the database, so that a refusal
// leaves no trace.
typedef struct {
    Moment fork;  // all zeros for a run from the start
    Scenario *scenario;
    World *world;
    OfflineOptions options;
    OfflineResult result;
    Meter meter;
    StageTimes stages;
    double elapsed_s;
    uint64_t stuck_events, failed_orders;
} Run;

static int wants_timing;

static const struct poptOption run_options[] = {
    {"timing", 0, POPT_ARG_NONE, &wants_timing, 0, "show the time of each stage of the tick", NULL},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_table_options, 0, NULL, NULL},
    {NULL, 0, POPT_ARG_INCLUDE_TABLE, (void *)cli_fork_options, 0, NULL, NULL},
    POPT_TABLEEND,
};

static Status start_afresh(Run *run, const char *scenario, Error *err) {
    if (!scenario)
        return error_set(err, STATUS_INVALID,
                         "run needs SCENARIO or --fork RUN; see `throng run --help`");
    SimdLevel simd = SIMD_SCALAR;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK) status = cli_open_scenario(scenario, &run->scenario, err);
    if (status != STATUS_OK) return status;
    run->options.recording.seed = cli_seed(run->scenario);
    return world_create(run->scenario->site, run->options.recording.seed, simd, &run->world, err);
}

static Status start_as_fork(Run *run, Error *err) {
    Status status = cli_open_moment(&run->fork, err);
    if (status != STATUS_OK) return status;
    run->scenario = scenario_retain(run->fork.scenario);
    SWAP(World *, run->world, run->fork.world);
    run->options.recording.seed = run->fork.seed;
    run->options.recording.notes = &run->fork.notes;
    run->options.recording.heritage = moment_heritage(&run->fork);
    if (world_counts(run->world).avatars > 0)
        cli_warn("nobody steers the avatars here, so they leave; `throng serve --fork` keeps them");
    return STATUS_OK;
}

static Status prepare(Run *run, const char *scenario, Error *err) {
    const CliOptions *shared = cli_options();
    run->options.recording = shared->recording;
    if (wants_timing) run->options.stages = &run->stages;
    Status status = cli_check_fork(scenario != NULL, err);
    if (status == STATUS_OK)
        status = cli_wants_fork() ? start_as_fork(run, err) : start_afresh(run, scenario, err);
    if (status == STATUS_OK) status = cli_open_tables(scenario, &run->options.tables, err);
    if (status == STATUS_OK) status = pool_create(shared->threads, &run->options.pool, err);
    if (status == STATUS_OK && shared->db)
        status = recorder_open(shared->db, &run->options.recorder, err);
    return status;
}

static void tell_trouble(void *context, EventKind kind, const char *sentence) {
    Run *run = context;
    uint64_t *count = kind == EVENT_STUCK ? &run->stuck_events : &run->failed_orders;
    if (++*count > TROUBLES_TOLD) return;
    meter_stop(&run->meter);
    cli_warn("%s", sentence);
}

static void warn_of_the_rest(uint64_t count, const char *what) {
    if (count > TROUBLES_TOLD)
        cli_warn("and %" PRIu64 " more %s; --events FILE lists them all", count - TROUBLES_TOLD,
                 what);
}

static double time_s(const Run *run, uint64_t tick) {
    return (double)tick / world_def(run->world)->tick_rate_hz;
}

static void warn_of_the_end(const Run *run) {
    const OfflineResult *result = &run->result;
    if (result->end == END_ENDLESS)
        cli_warn(
            "this scenario never ends, so the run stopped after %g s; choose another time with "
            "--set duration=SECONDS",
            time_s(run, world_tick(run->world)));
    if (result->end == END_NO_JOURNEYS)
        cli_warn("nobody has a journey, so the run stopped%s; add one, or --set duration=SECONDS",
                 world_tick(run->world) == 0 ? " at once" : "");
    if (result->end == END_STUCK)
        cli_warn(
            "nobody has made headway for %d s, so the run stopped; go on for longer with "
            "--set duration=SECONDS",
            ENDING_STUCK_LIMIT_S);
    if (result->never_alarmed && result->end != END_INTERRUPTED)
        cli_warn("population \"%s\" waits for the alarm, which the timeline never sounded",
                 phrase_excerpt(result->never_alarmed->name).text);
    if (result->never_started && result->end != END_INTERRUPTED)
        cli_warn("population \"%s\" waits for a start order, which the timeline never gave",
                 phrase_excerpt(result->never_started->name).text);
}

static void warn(const Run *run, WorldCounts counts) {
    warn_of_the_rest(run->stuck_events, "stuck events");
    warn_of_the_rest(run->failed_orders, "failed orders");
    warn_of_the_end(run);
    if (counts.stuck > 0)
        cli_warn("%" PRIu32 " of the agents %s stuck: no nearer to the goal for %d s or more",
                 counts.stuck, counts.stuck == 1 ? "is" : "are", WORLD_STUCK_AFTER_S);
    uint64_t dropped =
        run->options.recorder ? recorder_stats(run->options.recorder).frames_dropped : 0;
    if (dropped > 0)
        cli_warn("%" PRIu64
                 " frames were not stored, for want of --record-budget or of disk space; "
                 "`throng export` makes them again",
                 dropped);
}

static json_t *messages_json(const WorldCounts *counts) {
    json_t *object = json_object();
    for (MessageType type = MESSAGE_WAVE; type < MESSAGE_TYPE_END; type++)
        json_object_set_new(object, message_type_name(type),
                            json_integer((json_int_t)counts->messages[type]));
    return object;
}

static json_t *models_json(const WorldDef *def) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < def->model_count; i++)
        if (model_use_is_first(def, &def->models[i]))
            json_array_append_new(list, json_string(MODEL_LABEL(&def->models[i]).text));
    return list;
}

static Status print_json(const Run *run, WorldCounts counts, const char *hash, Error *err) {
    const OfflineResult *result = &run->result;
    const WorldDef *def = world_def(run->world);
    uint64_t ticks = world_tick(run->world);
    json_t *id = cli_json_id(result->run);
    json_t *last_exit_s =
        result->last_exit_tick > 0 ? json_real(time_s(run, result->last_exit_tick)) : json_null();
    return cli_print_json(
        json_pack("{so ss? ss ss sI sI sf sf sI sI sI sI sI sI sI sI sI so ss so so sf so*}", "run",
                  id, "name", def->name, "status", recording_end_name(result->status), "end",
                  end_name(result->end), "seed", (json_int_t)run->options.recording.seed, "ticks",
                  (json_int_t)ticks, "tick_rate_hz", def->tick_rate_hz, "duration_s",
                  time_s(run, ticks), "spawned", (json_int_t)counts.spawned, "exited",
                  (json_int_t)counts.exited, "removed", (json_int_t)counts.removed, "remaining",
                  (json_int_t)counts.remaining, "stuck", (json_int_t)counts.stuck, "stuck_events",
                  (json_int_t)counts.stuck_events, "failed_orders", (json_int_t)run->failed_orders,
                  "discarded", (json_int_t)counts.discarded, "turned_away",
                  (json_int_t)counts.turned_away, "last_exit_s", last_exit_s, "state_hash", hash,
                  "messages", messages_json(&counts), "models", models_json(def), "elapsed_s",
                  round(run->elapsed_s * 1e6) / 1e6, "stages_s",
                  wants_timing ? stages_json(&run->stages) : NULL),
        err);
}

static void print_messages(FILE *stream, const WorldCounts *counts) {
    bool has_any = false;
    for (MessageType type = MESSAGE_WAVE; type < MESSAGE_TYPE_END; type++) {
        if (counts->messages[type] == 0) continue;
        fprintf(stream, "%s%" PRIu64 " %s",
                has_any ? ", " : "Messages delivered: ", counts->messages[type],
                message_type_name(type));
        has_any = true;
    }
    if (has_any) fputs(".\n", stream);
}

static void print_summary(const Run *run, WorldCounts counts, const char *hash) {
    FILE *stream = tables_use_stdout(run->options.tables) ? stderr : stdout;
    uint64_t ticks = world_tick(run->world);
    if (run->fork.run != 0)
        fprintf(stream, "Forked from run %" PRIu64 " at t = %g s (tick %" PRIu64 ").\n",
                run->fork.run, time_s(run, run->fork.tick), run->fork.tick);
    fprintf(stream, "Simulated %g s (%" PRIu64 " ticks) in %.3f s, with state hash %s.\n",
            time_s(run, ticks), ticks, run->elapsed_s, hash);
    fprintf(stream,
            "Agents: %" PRIu64 " spawned, %" PRIu64 " exited, %" PRIu32 " remaining, %" PRIu32
            " stuck.\n",
            counts.spawned, counts.exited, counts.remaining, counts.stuck);
    if (world_count_staying(run->world) > 0)
        fprintf(stream, "Of the remaining, %" PRIu32 " stay until they are told.\n",
                world_count_staying(run->world));
    if (counts.removed > 0) fprintf(stream, "Orders removed %" PRIu64 ".\n", counts.removed);
    if (run->result.last_exit_tick > 0)
        fprintf(stream, "The last exit was at t = %g s.\n",
                time_s(run, run->result.last_exit_tick));
    const WorldDef *def = world_def(run->world);
    for (uint32_t i = 0; i < def->model_count; i++)
        if (model_use_is_first(def, &def->models[i]))
            fprintf(stream, "It used the trained model %s.\n", MODEL_LABEL(&def->models[i]).text);
    if (counts.discarded + counts.turned_away > 0)
        fprintf(stream,
                "Generated crowds: %" PRIu64 " trajectories discarded, %" PRIu64
                " people turned away for lack of room.\n",
                counts.discarded, counts.turned_away);
    print_messages(stream, &counts);
    if (counts.stuck_events > 0)
        fprintf(stream, "Stuck events: %" PRIu64 ".\n", counts.stuck_events);
    if (run->failed_orders > 0)
        fprintf(stream, "Failed orders: %" PRIu64 ".\n", run->failed_orders);
    if (run->result.run)
        fprintf(stream, "Recorded as run %" PRIu64 " in %s.\n", run->result.run, cli_options()->db);
    if (wants_timing) stages_print(stream, &run->stages);
}

static Status report(const Run *run, Error *err) {
    WorldCounts counts = world_counts(run->world);
    char hash[WORLD_HASH_TEXT_SIZE];
    world_hash_format(run->result.hash, hash);
    warn(run, counts);
    if (cli_options()->json) return print_json(run, counts, hash, err);
    print_summary(run, counts, hash);
    return STATUS_OK;
}

static Status simulate(Run *run, Error *err) {
    run->options.progress = meter_start(&run->meter, "running");
    run->options.trouble = tell_trouble;
    run->options.context = run;
    Status status = offline_run(run->scenario, run->world, &run->options, &run->result, err);
    meter_stop(&run->meter);
    run->elapsed_s = meter_elapsed_s(&run->meter);
    if (status == STATUS_OK) status = report(run, err);
    if (status != STATUS_OK || run->result.end != END_INTERRUPTED) return status;
    const char *option = cli_first_table_option();
    if (!option)
        return error_set(err, STATUS_IO, "the run was stopped at tick %" PRIu64,
                         world_tick(run->world));
    return error_set(err, STATUS_IO,
                     "the run was stopped at tick %" PRIu64 ", before its %s was complete",
                     world_tick(run->world), option);
}

static Status run_scenario(const char *const *arguments, int count, Error *err) {
    Run run = {0};
    Status status = prepare(&run, count > 0 ? arguments[0] : NULL, err);
    if (status == STATUS_OK) status = simulate(&run, err);
    Status closed = recorder_close(run.options.recorder, status == STATUS_OK ? err : NULL);
    tables_destroy(run.options.tables);
    pool_destroy(run.options.pool);
    world_destroy(run.world);
    scenario_destroy(run.scenario);
    moment_free(&run.fork);
    return status == STATUS_OK ? closed : status;
}

const Subcommand run_subcommand = {
    .name = "run",
    .arguments = "[SCENARIO]",
    .summary = "Simulate a scenario as fast as possible, and record it",
    .details = CLI_SCENARIO_HELP
    " --seed replaces its seed. The run ends for one of these reasons, which --json gives "
    "as `end`:\n"
    "arrived\tevery journey has ended, and no more will start\n"
    "duration\tit reached the scenario's duration\n"
    "awaits_orders\tall that is left waits for an alarm, a start order or word that the "
    "timeline will not give\n"
    "endless\twithout a duration: a journey loops, a source never stops or cues send people "
    "round and round, and it has gone on so for 300 s\n"
    "stuck\twithout a duration: for two minutes nobody has come nearer to a goal, no source "
    "has found room, and the timeline has nothing to come\n"
    "no_journeys\twithout a duration: nobody has anywhere to go, or will have\n"
    "interrupted\tit got SIGINT, SIGTERM or SIGHUP; the run is recorded as stopped, its "
    "files are left as they were, and the exit status is 1\n"
    "--json also has name, seed, tick_rate_hz, ticks and duration_s, and:\n"
    "run\tits number in the database, or null with --db none\n"
    "status\tfinished or stopped\n"
    "spawned, exited\tall the agents that there were, and those who arrived\n"
    "removed, remaining\tthose whom orders took out, and the rest\n"
    "last_exit_s\twhen the last arrived, which is the evacuation time if none remain; or "
    "null\n"
    "stuck\tthose of the remaining who have come no nearer to their goal for 30 s\n"
    "stuck_events\thow often an agent became stuck, whether or not it got free again\n"
    "failed_orders\torders of the timeline that could not be obeyed\n"
    "discarded\tgenerated trajectories that were of no use\n"
    "turned_away\tgenerated people for whom their source found no room\n"
    "state_hash\tof the last state; one scenario, seed and engine version give one hash\n"
    "messages\thow many of each type were delivered\n"
    "models\tthe trained models that it used, as KIND:NAME@N\n"
    "elapsed_s, stages_s\twall time, and with --timing that of each stage over all ticks",
    .max_arguments = 1,
    .shared = CLI_SEED | CLI_SET | CLI_THREADS | CLI_DB_OR_NONE | CLI_RECORDING | CLI_JSON,
    .options = run_options,
    .run = run_scenario,
};
