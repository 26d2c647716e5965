// The side of a recording that runs on its world's thread. It touches no file.
#include "host/record/recording.h"

#include <string.h>

#include "host/record/counts.h"
#include "host/talk/message_row.h"

const char *recording_end_name(RecordingEnd end) {
    return end == RECORDING_FINISHED ? "finished" : end == RECORDING_STOPPED ? "stopped" : "failed";
}

// Without a snapshot, the frame is dropped.
static bool stage_tick(Recording *recording, const World *world, const Snapshot *snapshot,
                       Room room) {
    uint64_t hash = recording->hash != 0 ? recording->hash : world_motion_hash(world);
    Entry entry = {.kind = ENTRY_TICK, .tick = {recording->tick, hash, recording->hash, NULL}};
    if (recording->tick % recording->frame_every_ticks == 0) {
        if (snapshot && room == ROOM_FOR_ALL)
            entry.tick.shot = camera_shoot(&recording->camera, snapshot, world_simd(world));
        else
            camera_cut(&recording->camera);
    }
    return entries_add(&recording->staged, entry);
}

static bool stage_sample(Recording *recording, const World *world, const Snapshot *snapshot) {
    return snapshot &&
           entries_add(&recording->staged,
                       (Entry){.kind = ENTRY_SAMPLE, .sample = counts_sample(world, snapshot)});
}

static bool stage_name(Recording *recording, AgentId avatar, const char *name) {
    Entries *staged = &recording->staged;
    if (!entries_add(staged, (Entry){.kind = ENTRY_NAME, .name = {avatar.value, NULL}}))
        return false;
    return (staged->items[staged->count - 1].name.text = strdup(name)) != NULL;
}

static bool stage_checkpoint(Recording *recording, const World *world) {
    Entry entry = {.kind = ENTRY_CHECKPOINT, .checkpoint = {recording->tick, {0}}};
    if (world_save(world, &entry.checkpoint.state, NULL) == STATUS_OK)
        return entries_add(&recording->staged, entry);
    entry_release(&entry);
    return false;
}

static bool stage_visitor(Recording *recording, const Visitor *visitor) {
    Entry entry = {.kind = ENTRY_PARTICIPANT, .participant = visitor_as_participant(visitor)};
    return (!*visitor->name || stage_name(recording, visitor->avatar, visitor->name)) &&
           (!*visitor->code.text || entries_add(&recording->staged, entry));
}

// A fork starts from a checkpoint of its own, and needs nothing of its parent's.
bool recording_stage_start(Recording *recording, const World *world, const Visitors *visitors) {
    for (uint32_t i = 0; visitors && i < visitors->count; i++)
        if (visitors->items[i].joined_tick <= recording->tick &&
            !stage_visitor(recording, &visitors->items[i]))
            return false;
    Snapshot *snapshot = NULL;
    snapshot_take(world, &snapshot, NULL);
    bool is_staged = stage_sample(recording, world, snapshot) &&
                     (recording->tick == 0 || stage_checkpoint(recording, world)) &&
                     stage_tick(recording, world, snapshot, ROOM_FOR_ALL);
    snapshot_release(snapshot);
    return is_staged;
}

void recording_free(Recording *recording) {
    camera_free(&recording->camera);
    entries_free(&recording->staged);
    free(recording);
}

uint64_t recording_run(const Recording *recording) { return track_run(recording->track); }

Status recording_check(Recording *recording, Error *err) {
    return track_check(recording->track, err);
}

static void push_staged(Recording *recording, bool whole) {
    if (!whole) entries_clear(&recording->staged);
    recording->losing = !whole || !track_push(recording->track, &recording->staged);
}

void recording_command(Recording *recording, const World *world, const Command *command,
                       AgentId avatar, const char *name) {
    Entry entry = {
        .kind = ENTRY_COMMAND,
        .command =
            stored_from_command(command, avatar, world_tick(world) + 1, ++recording->command_count),
    };
    push_staged(recording, !recording->losing &&
                               track_room(recording->track, !recording->live) != ROOM_NONE &&
                               entries_add(&recording->staged, entry) &&
                               (!name || !*name || stage_name(recording, avatar, name)));
}

static void push_alone(Recording *recording, Entry entry) {
    if (entries_add(&recording->staged, entry)) track_push(recording->track, &recording->staged);
}

void recording_text(Recording *recording, const Note *note) {
    if (recording->losing) return;
    Entry entry = {.kind = ENTRY_TEXT, .note = {note->ticket, note->speaker.value, NULL}};
    if ((entry.note.text = strdup(note->words.text))) push_alone(recording, entry);
}

// It goes into a full queue too, since without it nobody could erase what the avatar says later.
void recording_participant(Recording *recording, const StoredParticipant *participant) {
    push_alone(recording, (Entry){.kind = ENTRY_PARTICIPANT, .participant = *participant});
}

void recording_poses(Recording *recording, PoseLoad poses) {
    if (track_room(recording->track, !recording->live) == ROOM_NONE) {
        free(poses.rows);
        poses = (PoseLoad){.dropped = poses.dropped + poses.count};
    }
    // They are handed over twice a second, for as long as there are any.
    uint64_t since = MAX(recording->poses_tick + recording->second_ticks, recording->tick);
    StoredGap gap = {GAP_POSES, since - recording->second_ticks, recording->tick};
    if (poses.dropped > 0) push_alone(recording, (Entry){.kind = ENTRY_GAP, .gap = gap});
    recording->poses_tick = recording->tick;
    push_alone(recording, (Entry){.kind = ENTRY_POSES, .poses = poses});
}

static bool stage_gap(Recording *recording) {
    StoredGap gap = {GAP_COMMANDS, recording->logged_tick + 1, recording->tick};
    return entries_add(&recording->staged, (Entry){.kind = ENTRY_GAP, .gap = gap});
}

static bool stage_event(Recording *recording, const World *world, const Event *event,
                        uint64_t number) {
    if (event->kind != EVENT_MESSAGE)
        return entries_add(&recording->staged,
                           (Entry){.kind = ENTRY_EVENT,
                                   .event = stored_from_event(world_def(world), event, number)});
    MessageRow row;
    message_row(world, event, number, recording->notes, &row);
    Entry entry = {.kind = ENTRY_MESSAGE};
    entry.message.row = stored_message_copy(&row.stored, &entry.message.size);
    return entry.message.row && entries_add(&recording->staged, entry);
}

static bool stage_events(Recording *recording, const World *world) {
    uint32_t count = 0;
    const Event *events = world_events(world, &count);
    for (uint32_t i = 0; i < count; i++)
        if (!stage_event(recording, world, &events[i], recording->event_count + i + 1))
            return false;
    return true;
}

// A large crowd keeps every other one, unless its window needs them.
static bool passes_checkpoint_over(const Recording *recording) {
    return !recording->has_window && recording->tick / recording->checkpoint_every_ticks % 2 == 1;
}

void recording_tick(Recording *recording, const World *world, Snapshot *snapshot) {
    recording->tick = world_tick(world);
    Room room = track_room(recording->track, !recording->live);
    // A gap ends only once there is ample room, or its checkpoint would start the next one.
    bool after_gap = recording->losing;
    bool is_large = world_agent_count(world) >= LARGE_CROWD;
    bool key = after_gap || recording->tick % recording->checkpoint_every_ticks == 0;
    bool checkpoint = after_gap || (key && (!is_large || !passes_checkpoint_over(recording)));
    if (key) camera_cut(&recording->camera);
    // A window starts at a checkpoint, and its history with that one's sample.
    bool sample = checkpoint || recording->tick % recording->second_ticks == 0;
    recording->hash = is_large && !sample ? 0 : world_hash(world);
    bool frame = room == ROOM_FOR_ALL && recording->tick % recording->frame_every_ticks == 0;
    Snapshot *taken = NULL;
    if (!snapshot && (frame || sample) && snapshot_take(world, &taken, NULL) == STATUS_OK)
        snapshot = taken;
    push_staged(recording,
                (after_gap ? room == ROOM_FOR_ALL && stage_gap(recording) : room != ROOM_NONE) &&
                    stage_events(recording, world) &&
                    (!sample || stage_sample(recording, world, snapshot)) &&
                    (!checkpoint || stage_checkpoint(recording, world)) &&
                    stage_tick(recording, world, snapshot, room));
    snapshot_release(taken);
    if (!recording->losing) recording->logged_tick = recording->tick;

    uint32_t event_count = 0;
    world_events(world, &event_count);
    recording->event_count += event_count;
}

void recording_know_hash(Recording *recording, uint64_t hash) { recording->hash = hash; }

Status recording_end(Recording *recording, RecordingEnd end, Error *err) {
    if (!recording) return STATUS_OK;
    if (recording->logged_tick < recording->tick) push_staged(recording, stage_gap(recording));
    Status status = track_close(recording->track, recording_end_name(end), recording->tick,
                                recording->hash, err);
    recording_free(recording);
    return status;
}
