// `throng bench talk`: CPU time of the whole tick on one thread, for the crowds of `bench step`
// with and without talk. They take turns in short blocks, and ratios are medians over turns.
#include "cli/bench/bench.h"
#include "cli/bench/stepper/stepper.h"
#include "steer/model.h"
#include "world/world.h"

enum { AGENTS = 10000, WARM_UP_TICKS = 400, TURNS = 21, TICKS_A_TURN = 40 };

static const double MOST_TIMES_SILENCE = 1.5;

// Those who seldom chat spend the most on looking for a partner, and the others on talking.
static const struct {
    const char *name;
    float chat, strangers;
} manners[] = {
    {"silent", 0, 0},
    {"chat 0.02", 0.02f, 0},
    {"chat 1", 1, 0},
    {"half are strangers", 0, 0.5f},
    {"all are strangers", 0, 1},
};

enum { SILENT, MANNER_COUNT = COUNT_OF(manners) };

typedef struct {
    World *world;
    double ns[TURNS];          // for each agent and tick
    uint32_t talking;          // of all agents, each looked at after one of the turns
    uint64_t messages_before;  // the first turn
} TimedWorld;

static uint64_t count_messages(const World *world) {
    WorldCounts counts = world_counts(world);
    uint64_t sum = 0;
    for (size_t type = 0; type < COUNT_OF(counts.messages); type++) sum += counts.messages[type];
    return sum;
}

// Finding an agent by its id takes a search, so each turn looks at a share of its own.
static uint32_t count_talking(const World *world, uint32_t turn) {
    uint32_t count = 0;
    for (uint32_t id = 1 + turn; id <= AGENTS; id += TURNS)
        count += world_talk_state(world, (AgentId){id}, &(AgentId){0}) != NOT_COMMUNICATING;
    return count;
}

static Status warm_up(const SceneKind *kind, size_t manner, TimedWorld *it, Error *err) {
    bench_progress("%s: warming up %d agents, %s", kind->name, AGENTS, manners[manner].name);
    StepScene scene = scene_draw(AGENTS, kind->density_per_m2, steering_models[0].name);
    scene.chat = manners[manner].chat;
    scene.strangers = manners[manner].strangers;
    it->world = scene.agents ? throng_stepper.create(&scene) : NULL;
    free(scene.agents);
    if (!it->world) return error_no_memory(err);
    Status status = bench_run_ticks(it->world, WARM_UP_TICKS, err);
    if (status == STATUS_OK) it->messages_before = count_messages(it->world);
    return status;
}

static Status take_turn(TimedWorld *it, size_t turn, Error *err) {
    double start_ns = bench_cpu_ns();
    Status status = bench_run_ticks(it->world, TICKS_A_TURN, err);
    it->ns[turn] = (bench_cpu_ns() - start_ns) / AGENTS / TICKS_A_TURN;
    if (status == STATUS_OK) it->talking += count_talking(it->world, (uint32_t)turn);
    return status;
}

static Phrase row_name(const SceneKind *kind, size_t manner, const char *measure) {
    return phrase_format("%s, %d agents, %s: %s", kind->name, AGENTS, manners[manner].name,
                         measure);
}

static void report_manner(CliRows *report, const SceneKind *kind, const TimedWorld *all,
                          size_t manner) {
    const TimedWorld *it = &all[manner];
    double ns[TURNS], ratios[TURNS];
    for (size_t turn = 0; turn < TURNS; turn++) {
        ns[turn] = it->ns[turn];
        ratios[turn] = it->ns[turn] / all[SILENT].ns[turn];
    }
    bench_figure(report, row_name(kind, manner, "ns per agent and tick").text,
                 bench_median(ns, TURNS));
    if (manner == SILENT) return;

    double timed_s = (double)(TURNS * TICKS_A_TURN) / SCENE_TICK_RATE_HZ;
    bench_figure(report, row_name(kind, manner, "share in conversation").text,
                 (double)it->talking / AGENTS);
    bench_figure(report, row_name(kind, manner, "messages a second").text,
                 (double)(count_messages(it->world) - it->messages_before) / timed_s);
    // Strangers also search, which is other work than talk.
    bool is_judged = manners[manner].strangers == 0;
    double ratio = bench_median(ratios, TURNS);
    bench_row(report, row_name(kind, manner, "times the cost of silence").text,
              is_judged ? "at most 1.5" : NULL, ratio,
              is_judged ? bench_holds(ratio <= MOST_TIMES_SILENCE) : VERDICT_NONE);
}

static Status bench_scene(CliRows *report, const SceneKind *kind, Error *err) {
    TimedWorld all[MANNER_COUNT] = {0};
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < MANNER_COUNT; i++)
        status = warm_up(kind, i, &all[i], err);
    for (size_t turn = 0; turn < TURNS; turn++)
        for (size_t i = 0; status == STATUS_OK && i < MANNER_COUNT; i++)
            status = take_turn(&all[i], turn, err);
    for (size_t i = 0; status == STATUS_OK && i < MANNER_COUNT; i++)
        report_manner(report, kind, all, i);
    for (size_t i = 0; i < MANNER_COUNT; i++) world_destroy(all[i].world);
    return status;
}

Status bench_talk(CliRows *report, Error *err) {
    Status status = bench_name_kernels(err);
    for (size_t i = 0; status == STATUS_OK && i < SCENE_KIND_COUNT; i++)
        status = bench_scene(report, &scene_kinds[i], err);
    return status;
}
