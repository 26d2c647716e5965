#include "host/review/reel.h"

#include <inttypes.h>
#include <string.h>

#include "host/view/agents.h"
#include "host/view/quantize.h"
#include "host/view/scene.h"
#include "jobs/steady_clock.h"

// The frame comes first, so that its address is that of the whole.
typedef struct {
    Throng__V1__Frame frame;
    Throng__V1__Packed packed;
    Throng__V1__Tile tile, *tiles[1];
    Throng__V1__Frame *situation;  // that the frame borrows from, or NULL
    Throng__V1__DoorState doors[];
} Exposure;

static bool pack(BlockStream *stream, const BlockRows *rows, Exposure *out) {
    BlockBuffer block = {0};
    bool encoded = block_encode(stream, rows, &block);
    throng__v1__tile__init(out->tiles[0] = &out->tile);
    out->tile.block = (ProtobufCBinaryData){block.size, block.data};
    throng__v1__packed__init(&out->packed);
    out->packed.position_step_m = 1.0 / FRAME_STEPS_PER_M;
    out->packed.tiles = out->tiles;
    out->packed.n_tiles = 1;
    out->frame.body_case = THRONG__V1__FRAME__BODY_PACKED;
    out->frame.packed = &out->packed;
    return encoded;
}

static bool spell_out(const Throng__V1__Scene *scene, const BlockRows *rows, Exposure *out) {
    out->frame.body_case = THRONG__V1__FRAME__BODY_AGENTS;
    out->frame.agents = agents_from_rows(scene->origin_m, 1.0 / FRAME_STEPS_PER_M, rows);
    return out->frame.agents != NULL;
}

// What follows the doors among the switches is left out while it stays the same.
static bool add_situation(Reel *reel, const uint8_t *data, size_t size, Exposure *out) {
    static Throng__V1__Hazards no_hazards = THRONG__V1__HAZARDS__INIT;
    static Throng__V1__Muster nobody = THRONG__V1__MUSTER__INIT;
    Bytes *last = &reel->situation;
    if (reel->message.n_frames > 1 && last->count == size &&
        (size == 0 || memcmp(last->items, data, size) == 0))
        return true;
    last->count = 0;
    if (size > 0 && (!bytes_append(last, data, size) ||
                     !(out->situation = throng__v1__frame__unpack(NULL, size, data))))
        return false;
    const Throng__V1__Frame *it = out->situation;
    out->frame.hazards = it && it->hazards ? it->hazards : &no_hazards;
    out->frame.muster = it && it->muster ? it->muster : &nobody;
    return true;
}

static bool add_frame(Reel *reel, const Throng__V1__Scene *scene, uint64_t tick, RunFrame stored) {
    const Bytes *switches = stored.switches;
    size_t size = MAX(switches->count, 1) - 1, door_count = MIN(size, scene->n_doors);
    Exposure *exposure = calloc(1, sizeof *exposure + door_count * sizeof *exposure->doors);
    if (!exposure) return false;
    Throng__V1__Frame *frame = reel->message.frames[reel->message.n_frames++] = &exposure->frame;
    throng__v1__frame__init(frame);
    frame->tick = tick;
    frame->alarm = switches->count > 0 && switches->items[0];
    frame->doors = exposure->doors;
    frame->n_doors = door_count;
    for (size_t i = 0; i < door_count; i++)
        exposure->doors[i] = (Throng__V1__DoorState)switches->items[1 + i];
    if (!add_situation(reel, size > 0 ? switches->items + 1 + door_count : NULL, size - door_count,
                       exposure))
        return false;
    BlockRows rows = *stored.rows;
    rows.columns = block_limit_signals(rows.columns, reel->signal_channels);
    if (reel->stream ? !pack(reel->stream, &rows, exposure) : !spell_out(scene, &rows, exposure))
        return false;
    // The first is a key frame, which would leave a large crowd no room for more.
    if (reel->message.n_frames > 1) reel->bytes += throng__v1__frame__get_packed_size(frame);
    return true;
}

static Status read_tick(OpenRun *open, uint64_t tick, Reel *reel, Error *err) {
    RunFrame frame;
    Status status = run_frames_get(&open->frames, tick, &frame, err);
    reel->message.through_tick = tick;
    if (status != STATUS_OK) return status;
    if (frame.rows)
        return add_frame(reel, open->scene, tick, frame) ? STATUS_OK : error_no_memory(err);
    error_format(&reel->missing, (InputPos){0}, "the frames of this time were not kept, and %s",
                 run_frames_excuse(&open->run.row));
    reel->message.missing = reel->missing.message;
    return STATUS_OK;
}

Status reel_read(OpenRun *open, ReelDef def, Reel *out, Error *err) {
    *out = (Reel){.message = THRONG__V1__RUN_FRAMES__INIT};
    out->message.frames = NEW(Throng__V1__Frame *, def.count);
    if (def.signals) out->signal_channels = scene_signal_channels(open->scene);
    if (def.packed) out->stream = block_stream_create();
    if (!out->message.frames || (def.packed && !out->stream)) return error_no_memory(err);

    uint64_t chunks_before = open->frames.stored.chunks_read;
    uint64_t last = MIN(def.count - 1, (def.range.last - def.range.first) / def.every_ticks);
    Status status = STATUS_OK;
    for (uint64_t i = 0; status == STATUS_OK && i <= last; i++) {
        if (i > 1 && (out->bytes >= REEL_BYTES || steady_now_s() >= def.until_s)) break;
        status = read_tick(open, def.range.first + i * def.every_ticks, out, err);
    }
    out->message.chunks_read = (uint32_t)(open->frames.stored.chunks_read - chunks_before);
    return status;
}

void reel_free(Reel *reel) {
    for (size_t i = 0; i < reel->message.n_frames; i++) {
        Exposure *exposure = (Exposure *)reel->message.frames[i];
        if (exposure->frame.body_case == THRONG__V1__FRAME__BODY_AGENTS)
            free(exposure->frame.agents);
        throng__v1__frame__free_unpacked(exposure->situation, NULL);
        free(exposure->tile.block.data);
        free(exposure);
    }
    free(reel->message.frames);
    free(reel->situation.items);
    block_stream_destroy(reel->stream);
}
