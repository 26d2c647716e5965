#include "net/frames/frame_bytes.h"

#include <string.h>

#include "codec/numbers.h"
#include "host/places.h"
#include "host/view/agents.h"

#define TAG(number, TYPE) ((number) << 3 | PROTOBUF_C_WIRE_TYPE_##TYPE)

// From frame.proto.
enum {
    TAG_FRAME = TAG(THRONG__V1__SERVER_MESSAGE__BODY_FRAME, LENGTH_PREFIXED),
    TAG_PACKED = TAG(THRONG__V1__FRAME__BODY_PACKED, LENGTH_PREFIXED),
    TAG_TILE_SIZE = TAG(1, 64BIT),
    TAG_POSITION_STEP = TAG(2, 64BIT),
    TAG_CLEAR = TAG(3, VARINT),
    TAG_TILE = TAG(4, LENGTH_PREFIXED),
    TAG_X = TAG(1, VARINT),
    TAG_Y = TAG(2, VARINT),
    TAG_BLOCK = TAG(3, LENGTH_PREFIXED),
    TAG_FOLLOWING = TAG(4, LENGTH_PREFIXED),
};

enum { LONGEST_WRAPPING = 1 + VARINT_MOST_BYTES };

static bool pack_switches(const Snapshot *snapshot, Bytes *out) {
    if (snapshot->door_count == 0 && !snapshot->alarm) return true;
    Throng__V1__Frame frame = THRONG__V1__FRAME__INIT;
    frame.doors = NEW(Throng__V1__DoorState, snapshot->door_count);
    frame.n_doors = snapshot->door_count;
    frame.alarm = snapshot->alarm;
    if (frame.doors) doors_to_wire(snapshot, frame.doors);
    bool packed = frame.doors && message_append(&frame.base, out);
    free(frame.doors);
    return packed;
}

bool frame_commons_renew(FrameCommons *commons, const Publication *now) {
    commons->snapshot = now->snapshot;
    commons->situation = situation_hashes(now->snapshot);
    commons->clock.count = commons->switches.count = 0;
    commons->hazards.count = commons->muster.count = 0;
    Throng__V1__Frame frame = THRONG__V1__FRAME__INIT;
    frame.world = now->info.id;
    frame.tick = now->snapshot->tick;
    frame.server_time_s = now->due_s;
    return message_append(&frame.base, &commons->clock) &&
           pack_switches(now->snapshot, &commons->switches);
}

void frame_commons_free(FrameCommons *commons) {
    free(commons->clock.items);
    free(commons->switches.items);
    free(commons->hazards.items);
    free(commons->muster.items);
    free(commons->tiles.items);
    free(commons->held.items);
    free(commons->rows.items);
    free(commons->body.items);
    free(commons->rest.items);
}

static void describe_freedom(const AvatarView *avatar, Throng__V1__OwnAvatar *out) {
    if (!avatar) return;
    out->max_speed_mps = avatar->top_speed_mps;
    out->placing = avatar->placing;
    out->wait_s = avatar->wait_s;
    out->smoke = avatar->smoke;
    out->riding = avatar->riding;
}

bool frame_add_own(FrameCommons *commons, const WorldDef *def, const Publication *now,
                   AgentId avatar) {
    const Snapshot *snapshot = now->snapshot;
    uint32_t row = snapshot_find(snapshot, avatar);
    if (row == snapshot->count) return true;
    Throng__V1__Vector position = place_to_wire(def, vec2(snapshot->x_m[row], snapshot->y_m[row]));
    Throng__V1__OwnAvatar own = THRONG__V1__OWN_AVATAR__INIT, *list = &own;
    own.id = avatar.value;
    own.input = publication_input(now, avatar);
    own.surface = snapshot->surface[row];
    own.position_m = &position;
    describe_freedom(snapshot_avatar(snapshot, avatar), &own);
    Throng__V1__Frame frame = THRONG__V1__FRAME__INIT;
    frame.own = &list;
    frame.n_own = 1;
    return message_append(&frame.base, &commons->rest);
}

static bool add_part(FrameCommons *commons, Bytes *part, bool (*pack)(const Snapshot *, Bytes *)) {
    return (part->count > 0 || pack(commons->snapshot, part)) &&
           bytes_append(&commons->rest, part->items, part->count);
}

bool frame_add_situation(FrameCommons *commons, const SituationHashes *told) {
    const Bytes *switches = &commons->switches;
    return (switches->count == 0 ||
            bytes_append(&commons->rest, switches->items, switches->count)) &&
           ((told && told->hazards == commons->situation.hazards) ||
            add_part(commons, &commons->hazards, situation_pack_hazards)) &&
           ((told && told->muster == commons->situation.muster) ||
            add_part(commons, &commons->muster, situation_pack_muster));
}

static uint32_t field_size(uint32_t varint) {
    return varint < 0x80 ? 2 : 2 + (31 - (uint32_t)__builtin_clz(varint)) / 7;
}

static uint8_t *put_field(uint8_t *at, uint8_t tag, uint32_t varint) {
    *at = tag;
    return varint_write(at + 1, varint);
}

// Protocol Buffers leave a zero out.
static uint32_t optional_size(uint32_t varint) { return varint ? field_size(varint) : 0; }

static uint8_t *put_optional(uint8_t *at, uint8_t tag, uint32_t varint) {
    return varint ? put_field(at, tag, varint) : at;
}

static uint8_t *put_double(uint8_t *at, uint8_t tag, double value) {
    if (value == 0) return at;
    *at = tag;
    return mempcpy(at + 1, &value, sizeof value);
}

static uint8_t *put_bytes(uint8_t *at, const Bytes *bytes) {
    return bytes->count > 0 ? mempcpy(at, bytes->items, bytes->count) : at;
}

// One Tile message: from a tile to the end of its run.
typedef struct {
    const SentTile *end;
    uint32_t x, y, size;
} Run;

static inline Run run_from(const SentTile *tile, const SentTile *last, bool has_runs) {
    Run run = {tile + 1, zigzag(tile_x(tile->key)), zigzag(tile_y(tile->key)), tile->block.count};
    run.size += optional_size(run.x) + optional_size(run.y) + optional_size(tile->block.count);
    for (; has_runs && run.end <= last && run.end->key == run.end[-1].key + 1 &&
           tile_x(run.end->key) > INT16_MIN;
         run.end++)
        run.size += field_size(run.end->block.count) + run.end->block.count;
    return run;
}

static uint8_t *put_run(uint8_t *at, const SentTile *tile, Run run, const uint8_t *blocks) {
    at = put_field(at, TAG_TILE, run.size);
    at = put_optional(put_optional(at, TAG_X, run.x), TAG_Y, run.y);
    for (const SentTile *first = tile; tile < run.end; tile++) {
        Span block = tile->block;
        at = tile == first ? put_optional(at, TAG_BLOCK, block.count)
                           : put_field(at, TAG_FOLLOWING, block.count);
        if (block.count > 0) at = mempcpy(at, blocks + block.first, block.count);
    }
    return at;
}

// Gives where the body goes, or NULL without memory.
static uint8_t *open_frame(const FrameCommons *commons, uint32_t body_size, Bytes *out) {
    uint32_t size = commons->clock.count + body_size + commons->rest.count;
    if (!ARRAY_RESERVE(out, (size_t)out->count + LONGEST_WRAPPING + size)) return NULL;
    return put_bytes(put_field(out->items + out->count, TAG_FRAME, size), &commons->clock);
}

static void close_frame(const FrameCommons *commons, uint8_t *at, Bytes *out) {
    out->count = (uint32_t)(put_bytes(at, &commons->rest) - out->items);
}

bool frame_write_packed(const FrameCommons *commons, PackedHead head, Bytes *out) {
    const SentTile *tiles = commons->tiles.items;
    uint32_t count = commons->tiles.count;
    uint32_t size = (1 + sizeof(double)) * (1 + (head.tile_size_m > 0)) + optional_size(head.clear);
    for (uint32_t i = 0; i < count;) {
        Run run = run_from(tiles + i, tiles + count - 1, head.has_runs);
        size += field_size(run.size) + run.size;
        i = (uint32_t)(run.end - tiles);
    }
    uint8_t *at = open_frame(commons, field_size(size) + size, out);
    if (!at) return false;
    at = put_double(put_field(at, TAG_PACKED, size), TAG_TILE_SIZE, head.tile_size_m);
    at = put_optional(put_double(at, TAG_POSITION_STEP, head.position_step_m), TAG_CLEAR,
                      head.clear);
    for (uint32_t i = 0; i < count;) {
        Run run = run_from(tiles + i, tiles + count - 1, head.has_runs);
        at = put_run(at, tiles + i, run, head.blocks);
        i = (uint32_t)(run.end - tiles);
    }
    close_frame(commons, at, out);
    return true;
}

bool frame_write_plain(const FrameCommons *commons, const Bytes *body, Bytes *out) {
    uint8_t *at = open_frame(commons, body->count, out);
    if (at) close_frame(commons, put_bytes(at, body), out);
    return at != NULL;
}
