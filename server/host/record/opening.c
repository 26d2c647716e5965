// Begins a run, or carries a stored one on. It waits for the disk.
#include "host/record/models.h"
#include "host/record/recording.h"
#include "host/record/tapes.h"
#include "host/view/scene.h"

#define CHECKPOINT_EVERY_S 10.0

// A checkpoint takes as much room as dozens of frames, so slow ticks get them less often.
enum { CHECKPOINT_LEAST_TICKS = 50 };

static uint64_t whole_ticks(double ticks) { return (uint64_t)CLAMP(round(ticks), 1, UINT32_MAX); }

uint64_t checkpoint_every_ticks(double tick_rate_hz) {
    return MAX(whole_ticks(CHECKPOINT_EVERY_S * tick_rate_hz), CHECKPOINT_LEAST_TICKS);
}

static StoredRun describe_run(const WorldDef *def, RecordingOptions options) {
    double rate_hz = def->tick_rate_hz;
    return (StoredRun){
        .name = options.name ? (char *)options.name
                : def->name  ? def->name
                             : "",
        .release = THRONG_VERSION,
        .engine_version = ENGINE_VERSION,
        .seed = options.seed,
        .tick_rate_hz = rate_hz,
        .frame_every_ticks =
            options.frame_rate_hz > 0 ? whole_ticks(rate_hz / options.frame_rate_hz) : 1,
        .window_ticks = options.window_s > 0 ? whole_ticks(options.window_s * rate_hz) : 0,
    };
}

static Status pack_sources(const WorldDef *def, const Decor *decor, StoredSources *sources,
                           Error *err) {
    Bytes definition = {0}, scene = {0};
    Status status = world_def_save(def, &definition, err);
    if (status == STATUS_OK) status = scene_pack(def, decor, &scene, err);
    if (status == STATUS_OK &&
        !(stored_pack(definition.items, definition.count, &sources->definition) &&
          stored_pack(scene.items, scene.count, &sources->scene)))
        status = error_no_memory(err);
    free(definition.items);
    free(scene.items);
    return status;
}

// The scenery comes first, and its bytes are borrowed.
static Status list_attachments(const WorldDef *def, const Decor *decor, StoredSources *sources,
                               Error *err) {
    sources->attachments =
        NEW(StoredAttachment, decor->scenery_count + def->population_count + def->model_count);
    if (!sources->attachments) return error_no_memory(err);
    for (uint32_t i = 0; i < decor->scenery_count; i++) {
        const Asset *asset = &decor->scenery[i].asset;
        sources->attachments[sources->attachment_count++] =
            (StoredAttachment){asset->hash, {asset->data, asset->size}};
    }
    Status status = tapes_pack(def, sources, err);
    return status == STATUS_OK ? run_models_pack(def, sources, err) : status;
}

// Takes the run's rates, and gives an empty draft of it.
static Draft keep_to(Recording *recording, const StoredRun *run, RecordingOptions options) {
    uint64_t every = checkpoint_every_ticks(run->tick_rate_hz);
    recording->checkpoint_every_ticks =
        run->window_ticks > 0 ? MIN(every, run->window_ticks) : every;
    recording->frame_every_ticks = run->frame_every_ticks;
    recording->has_window = run->window_ticks > 0;
    recording->camera = camera_for(run->tick_rate_hz, run->frame_every_ticks);
    recording->second_ticks = tally_ticks(run->tick_rate_hz);
    return (Draft){
        .frame_every_ticks = run->frame_every_ticks,
        .second_ticks = recording->second_ticks,
        .window_ticks = run->window_ticks,
        .frame_budget_bytes = options.frame_budget_bytes,
    };
}

static Status open_track(Recording *recording, Recorder *recorder, const Scenario *scenario,
                         const World *world, RecordingOptions options, Error *err) {
    StoredRun run = describe_run(world_def(world), options);
    run.parent_run = options.heritage.parent_run;
    run.fork_tick = recording->tick;
    Draft draft = keep_to(recording, &run, options);

    StoredSources sources = {
        .scenario = scenario->text,
        .overrides = scenario->overrides.items,
        .override_count = scenario->overrides.count,
        .fork_events = options.heritage.event_count,
        .fork_ticket = options.heritage.last_ticket,
    };
    if (options.heritage.bookmarks) {
        sources.bookmarks = options.heritage.bookmarks->items;
        sources.bookmark_count = options.heritage.bookmarks->count;
    }
    Status status = pack_sources(world_def(world), scenario->decor, &sources, err);
    if (status == STATUS_OK)
        status = list_attachments(world_def(world), scenario->decor, &sources, err);
    if (status == STATUS_OK && !recording_stage_start(recording, world, options.heritage.visitors))
        status = error_no_memory(err);
    if (status == STATUS_OK) {
        draft_absorb(&draft, &recording->staged, true);
        entries_free(&recording->staged);  // a fork's first rows are far more than any tick's
        status = track_open(recorder, &run, &sources, &draft, &recording->track, err);
    }
    free(sources.definition.data);
    free(sources.scene.data);
    for (uint32_t i = scenario->decor->scenery_count; i < sources.attachment_count; i++)
        free(sources.attachments[i].data.data);
    free(sources.attachments);
    free(sources.models);
    return status;
}

static Recording *recording_create(RecordingOptions options, uint64_t tick, uint64_t hash) {
    Recording *recording = NEW(Recording, 1);
    if (!recording) return NULL;
    recording->live = options.live;
    recording->notes = options.notes;
    recording->tick = recording->logged_tick = recording->poses_tick = tick;
    recording->hash = hash;
    return recording;
}

Status recording_begin(Recorder *recorder, const Scenario *scenario, const World *world,
                       RecordingOptions options, Recording **out, Error *err) {
    Recording *recording = recording_create(options, world_tick(world), world_hash(world));
    if (!recording) return error_no_memory(err);
    recording->event_count = options.heritage.event_count;
    Status status = open_track(recording, recorder, scenario, world, options, err);
    if (status == STATUS_OK)
        *out = recording;
    else
        recording_free(recording);
    return status;
}

Status recording_resume(Recorder *recorder, const Sequel *sequel, RecordingOptions options,
                        Recording **out, Error *err) {
    Recording *recording = recording_create(options, sequel->run->ticks, sequel->hash);
    if (!recording) return error_no_memory(err);
    recording->command_count = sequel->command_count;
    recording->event_count = sequel->resumption.events_after;
    Draft draft = keep_to(recording, sequel->run, options);
    draft.run = sequel->run->id;
    draft.tick = recording->tick;
    draft.hash = recording->hash;
    draft.frame_bytes_if_committed = sequel->run->frame_bytes;
    Status status = track_resume(recorder, &sequel->resumption, &draft, &recording->track, err);
    if (status == STATUS_OK)
        *out = recording;
    else
        recording_free(recording);
    return status;
}
