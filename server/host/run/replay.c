#include "host/run/replay.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/record/models.h"
#include "host/record/tapes.h"
#include "host/view/scene.h"

struct Replay {
    const RecordedRun *run;
    World *world;
    bool has_stepped;
    uint64_t ticks_stepped;
    StoredChunk hashes;
    // What lies ahead, so that most ticks ask the database nothing. Each is UINT64_MAX for none.
    uint64_t next_command_tick;
    StoredGap next_gap;
};

static bool read_row(RecordedRun *run, uint64_t id) {
    free(run->row.name);
    run->row.name = NULL;
    return store_find_run(run->store, id, &run->row);
}

// No checksum covers a row, and whoever reads a run does sums with these.
bool run_is_sound(const StoredRun *run) {
    const uint64_t most_ticks = UINT64_C(1) << 53;
    return run->tick_rate_hz >= 1 && run->tick_rate_hz <= 1000 && run->ticks < most_ticks &&
           run->first_tick < most_ticks && run->fork_tick < most_ticks &&
           run->frame_every_ticks >= 1 && run->frame_every_ticks < most_ticks;
}

static Status find_run(RecordedRun *run, uint64_t id, Error *err) {
    bool found = run->store && read_row(run, id);
    if (found && run->row.window_ticks > 0 && strcmp(run->row.status, "running") == 0) {
        store_hold_view(run->store);  // or the window would move on from under us
        found = read_row(run, id);
    }
    Status status = stored_status(run->store, err);
    if (status == STATUS_OK && found && !run_is_sound(&run->row))
        return error_set(err, STATUS_IO, "run %" PRIu64 ": its ticks or their rate are damaged",
                         id);
    if (status != STATUS_OK || found) return status;
    return error_set(err, STATUS_NOT_FOUND,
                     "the database has no run %" PRIu64 "; `throng runs` lists them", id);
}

Status recorded_run_open(const char *database_path, uint64_t run, RecordedRun *out, Error *err) {
    *out = (RecordedRun){0};
    if (!database_path)
        return error_set(err, STATUS_NOT_FOUND, "there is no database, and so no run %" PRIu64,
                         run);
    out->store = store_open(database_path, STORE_READ);
    return find_run(out, run, err);
}

Status recorded_run_refresh(RecordedRun *run, Error *err) {
    return find_run(run, run->row.id, err);
}

void recorded_run_rest(RecordedRun *run) { store_release_view(run->store); }

void recorded_run_close(RecordedRun *run) {
    store_close(run->store);
    free(run->row.name);
}

Status recorded_run_scene(const RecordedRun *run, Throng__V1__Scene **out, Error *err) {
    StoreBlob packed = {0};
    Bytes bytes = {0};
    *out = NULL;
    if (store_read_scene(run->store, run->row.id, &packed) && stored_unpack(packed, &bytes))
        *out = throng__v1__scene__unpack(NULL, bytes.count, bytes.items);
    if (*out && !scene_is_sound(*out)) {
        throng__v1__scene__free_unpacked(*out, NULL);
        *out = NULL;
    }
    free(bytes.items);
    free(packed.data);
    Status status = stored_status(run->store, err);
    if (status != STATUS_OK || *out) return status;
    return error_set(err, STATUS_IO, "run %" PRIu64 ": its scene is damaged", run->row.id);
}

Status run_cut_range(const StoredRun *run, TickRange *range, Error *err) {
    if (range->first > range->last)
        return error_set(err, STATUS_INVALID,
                         "the range starts at tick %" PRIu64 " and ends before it, at %" PRIu64,
                         range->first, range->last);
    if (range->first > run->ticks || range->last < run->first_tick)
        return error_set(err, STATUS_INVALID,
                         "run %" PRIu64
                         " has nothing at that time; it has t = %g s to %g s, or "
                         "ticks %" PRIu64 " to %" PRIu64,
                         run->id, (double)run->first_tick / run->tick_rate_hz,
                         (double)run->ticks / run->tick_rate_hz, run->first_tick, run->ticks);
    *range = (TickRange){MAX(range->first, run->first_tick), MIN(range->last, run->ticks)};
    return STATUS_OK;
}

Status range_report(TickRange range, Progress progress, uint64_t tick, Error *err) {
    double done = (double)(tick - range.first) / (double)MAX(range.last - range.first, 1);
    if (progress_report(progress, tick, done)) return STATUS_OK;
    return error_set(err, STATUS_IO, "stopped at tick %" PRIu64, tick);
}

Status replay_differs(const RecordedRun *run, uint64_t tick, const char *reason, Error *err) {
    if (store_status(run->store) != STORE_OK) return stored_status(run->store, err);
    return error_set(err, STATUS_IO,
                     "run %" PRIu64 " differs from its record at tick %" PRIu64 ": %s", run->row.id,
                     tick, reason);
}

// What was accepted when it was recorded can only be refused now because the record has changed.
static Status blame_record(const RecordedRun *run, uint64_t tick, const char *what, Status status,
                           Error *err) {
    if (status == STATUS_OK || status == STATUS_NO_MEMORY) return status;
    error_format(err, (InputPos){0}, "%s: %s", what, err ? err->message : "");
    return replay_differs(run, tick, err ? err->message : "", err);
}

static bool find_hash(Replay *replay, uint64_t tick, uint64_t *out) {
    StoredChunk *chunk = &replay->hashes;
    if (!chunk->bytes.data || tick < chunk->first_tick || tick > chunk->last_tick) {
        free(chunk->bytes.data);
        *chunk = (StoredChunk){0};
        store_find_chunk(replay->run->store, replay->run->row.id, SERIES_HASHES, tick, chunk);
    }
    if (tick < chunk->first_tick || tick - chunk->first_tick >= chunk->bytes.size / sizeof *out)
        return false;
    *out = ((const uint64_t *)chunk->bytes.data)[tick - chunk->first_tick];
    return true;
}

static Status check_hash(Replay *replay, const char *what, Error *err) {
    const RecordedRun *run = replay->run;
    uint64_t tick = world_tick(replay->world), recorded_hash;
    if (!find_hash(replay, tick, &recorded_hash))
        return replay_differs(run, tick, "no hash is recorded for it", err);
    bool moves_alike = world_agent_count(replay->world) >= LARGE_CROWD &&
                       world_motion_hash(replay->world) == recorded_hash;
    bool has_own_hash = tick >= run->row.ticks && *run->row.state_hash;
    if (moves_alike && !has_own_hash) return STATUS_OK;
    uint64_t hash = world_hash(replay->world);
    if (hash == recorded_hash && tick < run->row.ticks) return STATUS_OK;

    char found[WORLD_HASH_TEXT_SIZE], recorded[WORLD_HASH_TEXT_SIZE], reason[128];
    world_hash_format(hash, found);
    world_hash_format(recorded_hash, recorded);
    if (hash == recorded_hash || moves_alike)
        memcpy(recorded, run->row.state_hash, sizeof recorded);
    if (strcmp(found, recorded) == 0) return STATUS_OK;
    snprintf(reason, sizeof reason, "%s gives the state hash %s, and the record has %s", what,
             found, recorded);
    return replay_differs(run, tick, reason, err);
}

static void look_ahead(Replay *replay) {
    replay->next_command_tick = world_tick(replay->world) + 1;
    if (!store_find_gap(replay->run->store, replay->run->row.id, GAP_COMMANDS,
                        replay->next_command_tick, &replay->next_gap))
        replay->next_gap.first_tick = UINT64_MAX;
}

static Status restore(Replay *replay, uint64_t tick, Error *err) {
    const RecordedRun *run = replay->run;
    StoredChunk chunk = {0};
    Bytes state = {0};
    Status status;
    if (!store_find_chunk(run->store, run->row.id, SERIES_CHECKPOINTS, tick, &chunk) ||
        chunk.first_tick != tick)
        status = replay_differs(run, tick, "its checkpoint is missing", err);
    else if (!stored_unpack(chunk.bytes, &state))
        status = replay_differs(run, tick, "its checkpoint is damaged", err);
    else
        status = blame_record(run, tick, "its checkpoint is refused",
                              world_restore(replay->world, state.items, state.count, err), err);
    free(chunk.bytes.data);
    free(state.items);
    if (status != STATUS_OK) return status;
    if (world_tick(replay->world) != tick)
        return replay_differs(run, tick, "its checkpoint is that of another tick", err);
    replay->has_stepped = false;
    look_ahead(replay);
    return check_hash(replay, "its checkpoint", err);
}

Status recorded_run_site(const RecordedRun *run, Site **out, Error *err) {
    StoreBlob packed = {0};
    Bytes bytes = {0};
    WorldDef *def = NULL;
    Status status = STATUS_OK;
    if (!store_read_definition(run->store, run->row.id, &packed) || !stored_unpack(packed, &bytes))
        status = error_set(err, STATUS_IO, "it is damaged");
    if (status == STATUS_OK) status = world_def_load(bytes.items, bytes.count, &def, err);
    if (status == STATUS_OK && def->tick_rate_hz != run->row.tick_rate_hz)
        status = error_set(err, STATUS_IO, "its tick rate is not the run's");
    if (status == STATUS_OK) status = tapes_fetch(run->store, def, err);
    if (status == STATUS_OK) status = run_models_fetch(run->store, def, err);
    if (status == STATUS_OK) status = site_create(def, out, err);
    world_def_destroy(def);
    free(bytes.items);
    free(packed.data);
    return blame_record(run, run->row.first_tick, "its definition is refused", status, err);
}

static Status create_world(const RecordedRun *run, World **out, Error *err) {
    Site *site = run->site ? site_retain(run->site) : NULL;
    Status status = site ? STATUS_OK : recorded_run_site(run, &site, err);
    if (status != STATUS_OK) return status;
    status = world_create(site, run->row.seed, run->simd, out, err);
    site_release(site);
    return blame_record(run, run->row.first_tick, "its definition is refused", status, err);
}

static Status start(Replay *replay, Error *err) {
    Status status = create_world(replay->run, &replay->world, err);
    if (status != STATUS_OK) return status;
    if (replay->run->row.first_tick > replay->run->row.ticks)
        return replay_differs(replay->run, replay->run->row.first_tick, "it ends before it starts",
                              err);
    if (replay->run->row.first_tick > 0) return restore(replay, replay->run->row.first_tick, err);
    look_ahead(replay);
    return check_hash(replay, "the replay", err);
}

Status run_check_replayable(const StoredRun *run, Error *err) {
    if (run_is_replayable(run)) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "run %" PRIu64 " was recorded by throng %s with engine version %" PRIu32
                     ", and this is engine version %d: it can be exported, but only that "
                     "version can replay it",
                     run->id, run->release, run->engine_version, ENGINE_VERSION);
}

Status replay_create(const RecordedRun *run, Replay **out, Error *err) {
    if (run_check_replayable(&run->row, err) != STATUS_OK) return STATUS_INVALID;
    Replay *replay = NEW(Replay, 1);
    if (!replay) return error_no_memory(err);
    replay->run = run;
    Status status = start(replay, err);
    if (status == STATUS_OK)
        *out = replay;
    else
        replay_destroy(replay);
    return status;
}

void replay_destroy(Replay *replay) {
    if (!replay) return;
    world_destroy(replay->world);
    free(replay->hashes.bytes.data);
    free(replay);
}

World *replay_world(const Replay *replay) { return replay->world; }

World *replay_take_world(Replay *replay) {
    World *world = replay->world;
    replay->world = NULL;
    return world;
}

uint64_t replay_ticks_stepped(const Replay *replay) { return replay->ticks_stepped; }

bool replay_has_stepped(const Replay *replay) { return replay->has_stepped; }

static Status apply_commands(Replay *replay, uint64_t tick, Error *err) {
    Store *store = replay->run->store;
    Status status = STATUS_OK;
    StoredCommand stored;
    replay->next_command_tick = UINT64_MAX;
    store_select_commands(store, replay->run->row.id, tick);
    while (status == STATUS_OK && store_next_command(store, &stored)) {
        if (stored.tick != tick) {
            replay->next_command_tick = stored.tick;
            break;
        }
        Command command = stored_to_command(&stored);
        AgentId avatar = command.agent;
        status = world_apply(replay->world, &command, &avatar, err);
        if (status == STATUS_OK && !command_is_order(command.kind) && avatar.value != stored.agent)
            status = error_set(err, STATUS_IO, "it names another avatar");
    }
    store_end_select(store);
    return blame_record(replay->run, tick, "a command is refused", status, err);
}

static Status step(Replay *replay, Error *err) {
    uint64_t tick = world_tick(replay->world) + 1;
    Status status =
        tick >= replay->next_command_tick ? apply_commands(replay, tick, err) : STATUS_OK;
    replay->has_stepped = true;
    replay->ticks_stepped++;
    if (status == STATUS_OK) status = world_step(replay->world, replay->run->pool, err);
    return status == STATUS_OK ? check_hash(replay, "the replay", err) : status;
}

static uint64_t checkpoint_before(const Replay *replay, uint64_t tick) {
    return store_checkpoint_before(replay->run->store, replay->run->row.id, tick);
}

Status replay_seek(Replay *replay, uint64_t tick, Error *err) {
    uint64_t now = world_tick(replay->world);
    uint64_t shortcut = tick > now + 1 ? checkpoint_before(replay, tick) : 0;
    Status status = shortcut > now ? restore(replay, shortcut, err) : STATUS_OK;
    while (status == STATUS_OK && (now = world_tick(replay->world)) < tick) {
        uint64_t gap_end = replay->next_gap.last_tick;
        if (now + 1 < replay->next_gap.first_tick)
            status = step(replay, err);
        else if (gap_end < replay->run->row.ticks || checkpoint_before(replay, gap_end) == gap_end)
            status = restore(replay, gap_end, err);
        else
            break;
    }
    return status;
}

Status replay_turn_to(Replay *replay, uint64_t tick, Error *err) {
    if (tick >= world_tick(replay->world)) {
        look_ahead(replay);
        return STATUS_OK;
    }
    uint64_t checkpoint = checkpoint_before(replay, tick);
    if (checkpoint > 0) return restore(replay, checkpoint, err);
    world_destroy(replay->world);
    replay->world = NULL;
    replay->has_stepped = false;
    return start(replay, err);
}

Status replay_check_checkpoint(Replay *replay, Error *err) {
    return restore(replay, world_tick(replay->world), err);
}
