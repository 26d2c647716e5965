#include "cli/bench/contest.h"

#include <malloc.h>
#include <math.h>
#include <uv.h>

#include "jobs/steady_clock.h"

enum { AGENT_STEPS_A_TURN = 400000, LEAST_TICKS_A_TURN = 2, MANY_AGENTS = 100000 };

// Of the whole process, without what it has freed.
static double resident_bytes(void) {
    malloc_trim(0);
    size_t bytes;
    return uv_resident_set_memory(&bytes) == 0 ? (double)bytes : NAN;
}

Status contender_step(Contender *it, uint32_t ticks, Error *err) {
    for (uint32_t i = 0; i < ticks; i++, it->tick++)
        if (it->pool ? world_step(it->simulator, it->pool, NULL) != STATUS_OK
                     : !it->stepper->step(it->simulator))
            return error_no_memory(err);
    return STATUS_OK;
}

Status contender_start(Contender *it, Error *err) {
    if (it->tick == 0 && it->agents >= MANY_AGENTS)
        bench_progress("%s", contender_row(it, "warming up").text);
    contest_end(it, 1);
    double bytes = resident_bytes(), start_ns = bench_cpu_ns();
    StepScene scene = scene_draw(it->agents, it->scene->density_per_m2, it->name);
    it->simulator = scene.agents ? it->stepper->create(&scene) : NULL;
    free(scene.agents);
    if (!it->simulator)
        return error_set(err, STATUS_IO, "%s could not load the scene %s with %u agents", it->name,
                         it->scene->name, it->agents);
    it->start_ns = (bench_cpu_ns() - start_ns) / it->agents;
    Status status = contender_step(it, FIRST_TIMED_TICK, err);
    it->resident_bytes = (resident_bytes() - bytes) / it->agents;
    return status;
}

static double clock_ns(const Contender *it) {
    return it->by_wall_clock ? steady_now_s() * 1e9 : bench_cpu_ns();
}

static Status take_turn(Contender *it, size_t turn, Error *err) {
    uint32_t ticks = it->ticks_a_turn > 0
                         ? it->ticks_a_turn
                         : CLAMP(AGENT_STEPS_A_TURN / it->agents, LEAST_TICKS_A_TURN,
                                 LAST_TIMED_TICK - FIRST_TIMED_TICK);
    Status status = it->tick + ticks > LAST_TIMED_TICK ? contender_start(it, err) : STATUS_OK;
    double start_ns = clock_ns(it);
    if (status == STATUS_OK) status = contender_step(it, ticks, err);
    it->ns[turn] = (clock_ns(it) - start_ns) / it->agents / ticks;
    return status;
}

Status contest_run(Contender *contenders, size_t count, Error *err) {
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < count; i++)
        if (contenders[i].stepper) status = contender_start(&contenders[i], err);
    for (size_t turn = 0; turn < TURNS; turn++)
        for (size_t i = 0; status == STATUS_OK && i < count; i++)
            if (contenders[i].stepper) status = take_turn(&contenders[i], turn, err);
    return status;
}

void contest_end(Contender *contenders, size_t count) {
    for (Contender *it = contenders; it < contenders + count; it++) {
        if (it->simulator) it->stepper->destroy(it->simulator);
        it->simulator = NULL;
        it->tick = 0;
    }
}

double contender_time(const Contender *it, const Contender *unit) {
    if (!it->stepper || (unit && !unit->stepper)) return NAN;
    double values[TURNS];
    for (size_t turn = 0; turn < TURNS; turn++)
        values[turn] = it->ns[turn] / (unit ? unit->ns[turn] : 1);
    return bench_median(values, TURNS);
}

Phrase contender_row(const Contender *it, const char *what) {
    return phrase_format("%s, %u agents: %s, %s", it->scene->name, it->agents, it->name, what);
}
