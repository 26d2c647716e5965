#include "learn/marl/ground.h"

#include <string.h>

#include "learn/casting.h"
#include "world/growth.h"

Status ground_open(TrainingGround *ground, const WorldDef *scene, double scale, Weights *weights,
                   Error *err) {
    const MarlPolicy *policy = weights ? weights->data : NULL;
    *ground = (TrainingGround){.interval_s = policy ? policy->interval_s : MARL_USUAL_INTERVAL_S};
    WorldDef *def = NULL;
    Status status = casting_copy(scene, "marl", weights, &def, err);
    if (status == STATUS_OK && scale != 1) growth_apply(def, scale);
    if (status == STATUS_OK) status = site_create(def, &ground->site, err);
    world_def_destroy(def);
    return status;
}

void ground_close(TrainingGround *ground) {
    world_destroy(ground->world);
    site_release(ground->site);
    free(ground->seats.items);
    *ground = (TrainingGround){0};
}

typedef struct {
    TrainingGround *ground;
    const Tutor *inner;
    Record *record;
    bool out_of_memory;
} Keeper;

static void keep_record(void *context, const Juncture *juncture) {
    Keeper *it = context;
    TrainingGround *ground = it->ground;
    Record *record = it->record;
    while (ground->seats.count <= juncture->seat && !it->out_of_memory)
        it->out_of_memory = !ARRAY_PUSH(&ground->seats, (Seat){0});
    if (it->out_of_memory) return;
    Seat *seat = &ground->seats.items[juncture->seat];
    uint64_t tick = world_tick(ground->world);
    if (seat->id != juncture->agent.value) {
        *seat = (Seat){juncture->agent.value, tick, false};
        record->agents++;
    }
    record->decisions += !juncture->is_arrival;
    if (!juncture->is_first) {
        record->contact_s += juncture->outcome.touched_agent ? ground->interval_s : 0;
        record->lost_s += juncture->outcome.lost_s;
    }
    if (juncture->is_arrival && !seat->has_arrived) {
        seat->has_arrived = true;
        record->arrived++;
        record->travel_s +=
            (double)(tick + 1 - seat->set_off_tick) / world_def(ground->world)->tick_rate_hz;
    }
    if (it->inner->note) it->inner->note(it->inner->context, juncture);
}

static Status start(TrainingGround *ground, uint64_t seed, Error *err) {
    ground->seats.count = 0;
    if (ground->world) return world_restart(ground->world, seed, err);
    SimdLevel simd;
    Status status = simd_from_environment(&simd, err);
    return status == STATUS_OK ? world_create(ground->site, seed, simd, &ground->world, err)
                               : status;
}

Status ground_run(TrainingGround *ground, const GroundTrial *trial, Record *record, Error *err) {
    Status status = start(ground, trial->seed, err);
    if (status != STATUS_OK) return status;
    World *world = ground->world;
    Keeper keeper = {ground, &trial->tutor, record, false};
    Tutor tutor = trial->tutor;
    tutor.note = keep_record;
    tutor.context = &keeper;
    world_set_tutor(world, &tutor);
    uint64_t missing = record->agents - record->arrived;
    uint64_t last = trial->most_decisions ? record->decisions + trial->most_decisions : UINT64_MAX;
    while (status == STATUS_OK && world_progress(world) == WORLD_RUNNING &&
           record->decisions < last) {
        if (trial->stop && *trial->stop) status = error_set(err, STATUS_IO, "it was stopped");
        if (status == STATUS_OK && trial->watch) status = trial->watch(trial->context, world, err);
        if (status == STATUS_OK) status = world_step(world, NULL, err);
        if (keeper.out_of_memory) status = error_no_memory(err);
    }
    world_set_tutor(world, NULL);
    record->trials++;
    record->whole_trials += record->agents - record->arrived == missing;
    return status;
}
