#include "host/drive/batch.h"

#include "host/drive/actions.h"
#include "host/drive/columns.h"
#include "host/places.h"

static const double USUAL_RANGE_M = 10, LONGEST_RANGE_M = 1000;

static Status mount_scanner(Batch *batch, const Throng__V1__Robot *robot, Error *err) {
    double field_rad = robot->field_rad == 0 ? 2 * M_PI : robot->field_rad;
    double range_m = robot->range_m == 0 ? USUAL_RANGE_M : robot->range_m;
    if (robot->rays > BATCH_MOST_RAYS)
        return error_set(err, STATUS_INVALID, "the robot has %u rays; need %d at most", robot->rays,
                         BATCH_MOST_RAYS);
    if (!(field_rad > 0 && field_rad <= 2 * M_PI + 1e-6))
        return error_set(err, STATUS_INVALID, "the robot's field is %g rad; need up to 2 pi",
                         field_rad);
    if (!(range_m >= 2 * CONTACT_PARTED_M && range_m <= LONGEST_RANGE_M))
        return error_set(err, STATUS_INVALID, "the robot's range is %g m; need %g to %g", range_m,
                         2.0 * CONTACT_PARTED_M, LONGEST_RANGE_M);
    if (!(batch->rays = NEW(Vec2, robot->rays))) return error_no_memory(err);
    for (uint32_t i = 0; i < robot->rays; i++)
        batch->rays[i] = vec2_from_angle((float)(field_rad * ((i + 0.5) / robot->rays - 0.5)));
    batch->has_robots = true;
    batch->ray_count = robot->rays;
    batch->range_m = (float)range_m;
    return STATUS_OK;
}

// `out` is the caller's to destroy, also after a failure.
static Status start_world(const Batch *batch, uint64_t seed, const Command *join, BatchWorld *out,
                          Error *err) {
    Status status = world_create(batch->site, seed, batch->simd, &out->world, err);
    if (status != STATUS_OK || !batch->has_robots) return status;
    return robot_join(out->world, join, batch->range_m, &out->robot, err);
}

static Status start_all(Batch *batch, uint32_t count, Error *err) {
    if (count < 1 || count > BATCH_MOST_WORLDS)
        return error_set(err, STATUS_INVALID, "the batch has %u worlds; need 1 to %d", count,
                         BATCH_MOST_WORLDS);
    if (!(batch->worlds = NEW(BatchWorld, count))) return error_no_memory(err);
    batch->count = count;
    for (uint32_t i = 0; i < count; i++) {
        Command join = {.kind = COMMAND_JOIN_ANYWHERE, .has_facing = true};
        Status status =
            start_world(batch, site_def(batch->site)->seed + i, &join, &batch->worlds[i], err);
        if (status != STATUS_OK) return status;
        uint32_t agents = world_counts(batch->worlds[i].world).remaining;
        if ((uint64_t)agents * count > BATCH_MOST_AGENTS)
            return error_set(err, STATUS_FULL,
                             "%u worlds of %u agents are too many; a batch holds %d agents at most",
                             count, agents, BATCH_MOST_AGENTS);
    }
    return STATUS_OK;
}

Status batch_create(Site *site, const Throng__V1__CreateBatch *create, Batch **out, Error *err) {
    Batch *batch = NEW(Batch, 1);
    if (!batch) return error_no_memory(err);
    batch->site = site_retain(site);
    Status status = simd_from_environment(&batch->simd, err);
    if (status == STATUS_OK && create->robot) status = mount_scanner(batch, create->robot, err);
    if (status == STATUS_OK) status = start_all(batch, create->count, err);
    if (status == STATUS_OK)
        *out = batch;
    else
        batch_destroy(batch);
    return status;
}

static void destroy_worlds(BatchWorld *worlds, uint32_t count) {
    for (uint32_t i = 0; worlds && i < count; i++) world_destroy(worlds[i].world);
    free(worlds);
}

void batch_destroy(Batch *batch) {
    if (!batch) return;
    destroy_worlds(batch->worlds, batch->count);
    site_release(batch->site);
    free(batch->rays);
    free(batch);
}

void batches_free(Batches *batches) {
    for (size_t i = 0; i < COUNT_OF(batches->items); i++) batch_destroy(batches->items[i]);
}

bool batches_any(const Batches *batches) {
    for (size_t i = 0; i < COUNT_OF(batches->items); i++)
        if (batches->items[i]) return true;
    return false;
}

bool batch_world_has_ended(const BatchWorld *it) {
    if (it->has_failed) return true;
    WorldProgress progress = world_progress(it->world);
    return progress == WORLD_OUT_OF_TIME || progress == WORLD_ALL_ARRIVED;
}

static Status check_index(const Batch *batch, uint32_t index, Error *err) {
    if (index < batch->count) return STATUS_OK;
    return error_set(err, STATUS_NOT_FOUND, "there is no world %u in the batch; need 0 to %u",
                     index, batch->count - 1);
}

static Status blame(uint32_t index, Status status, const Error *cause, Error *err) {
    return error_set(err, status, "world %u of the batch: %s", index, cause->message);
}

static Status check_twists(const Batch *batch, const Throng__V1__StepBatch *step, Error *err) {
    size_t needed = batch->has_robots ? 3 * (size_t)batch->count : 0;
    if (step->n_twists != 0 && step->n_twists != needed)
        return error_set(err, STATUS_INVALID,
                         "the twists have %zu numbers; need %zu, which is 3 for each robot",
                         step->n_twists, needed);
    for (size_t i = 0; i < step->n_twists; i++)
        if (!number_is_sane(step->twists[i]))
            return error_set(err, STATUS_INVALID,
                             "the twist of robot %zu has a number that is absurd or not finite",
                             i / 3);
    return STATUS_OK;
}

// The new worlds wait in `fresh` until nothing can be refused any more.
static Status prepare_resets(const Batch *batch, const Throng__V1__Resets *resets,
                             BatchWorld *fresh, Error *err) {
    Status status = resets_check(resets, batch->has_robots, err);
    for (size_t i = 0; status == STATUS_OK && i < resets->n_index; i++) {
        uint32_t index = resets->index[i];
        if ((status = check_index(batch, index, err)) != STATUS_OK) break;
        if (fresh[index].world)
            return error_set(err, STATUS_INVALID, "world %u is reset twice", index);
        Command join;
        Error cause;
        status = resets_join(resets, i, site_def(batch->site), &join, &cause);
        if (status == STATUS_OK)
            status = start_world(batch, resets->seed[i], &join, &fresh[index], &cause);
        if (status != STATUS_OK) return blame(index, status, &cause, err);
    }
    return status;
}

static Status check_actions(const Batch *batch, const Throng__V1__BatchActions *all,
                            const BatchWorld *fresh, Error *err) {
    Status status = portions_check(all, err);
    for (Portions it = {.all = all}; status == STATUS_OK && portions_next(&it);) {
        if ((status = check_index(batch, it.index, err)) != STATUS_OK) break;
        if (fresh[it.index].world)
            return error_set(err, STATUS_INVALID, "world %u is reset, and so takes no actions",
                             it.index);
        Error cause;
        status = actions_check(batch->worlds[it.index].world, &it.actions, &cause);
        if (status != STATUS_OK) return blame(it.index, status, &cause, err);
    }
    return status;
}

static Status apply_actions(Batch *batch, const Throng__V1__BatchActions *all, Error *err) {
    Status status = STATUS_OK;
    for (Portions it = {.all = all}; status == STATUS_OK && portions_next(&it);) {
        BatchWorld *world = &batch->worlds[it.index];
        size_t count = batch_world_has_ended(world) ? 0 : actions_command_count(&it.actions);
        for (size_t i = 0; status == STATUS_OK && i < count; i++) {
            Command command = actions_command(&it.actions, i);
            status = world_apply(world->world, &command, NULL, err);
        }
    }
    return status;
}

static Status advance(Batch *batch, uint32_t index, const Throng__V1__StepBatch *step,
                      const atomic_bool *cancelled, Error *err) {
    BatchWorld *it = &batch->worlds[index];
    if (step->n_twists > 0) {
        const float *twist = step->twists + 3 * (size_t)index;
        it->robot.twist = (Twist){{twist[0], twist[1]}, twist[2]};
    }
    robot_begin_step(&it->robot);
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < step->ticks && !batch_world_has_ended(it) && !*cancelled; i++) {
        status = batch->has_robots ? robot_tick(&it->robot, it->world, err)
                                   : world_step(it->world, NULL, err);
        it->has_failed = status != STATUS_OK;
    }
    return status;
}

Status batch_step(Batch *batch, const Throng__V1__StepBatch *step, const atomic_bool *cancelled,
                  Error *err) {
    if (step->ticks > BATCH_MOST_TICKS)
        return error_set(err, STATUS_INVALID, "cannot step a batch by %u ticks; need %d at most",
                         step->ticks, BATCH_MOST_TICKS);
    BatchWorld *fresh = NEW(BatchWorld, batch->count);
    Status status = fresh ? check_twists(batch, step, err) : error_no_memory(err);
    if (status == STATUS_OK && step->resets)
        status = prepare_resets(batch, step->resets, fresh, err);
    for (size_t i = 0; status == STATUS_OK && i < step->n_actions; i++)
        status = check_actions(batch, step->actions[i], fresh, err);
    for (size_t i = 0; status == STATUS_OK && i < step->n_actions; i++)
        status = apply_actions(batch, step->actions[i], err);
    for (uint32_t i = 0; status == STATUS_OK && i < batch->count; i++) {
        if (fresh[i].world)
            SWAP(BatchWorld, batch->worlds[i], fresh[i]);
        else
            status = advance(batch, i, step, cancelled, err);
    }
    destroy_worlds(fresh, batch->count);
    return status;
}
