#include "host/record/stored.h"

#define ZSTD_STATIC_LINKING_ONLY  // for one parameter, which a library may refuse
#include <zstd.h>

// Packed bits and floats seldom repeat, and nearly all the gain is from the entropy coding. So zstd
// is told to spend as little as it can on looking for matches.
enum { COMPRESSION_LEVEL = 1, SHORTEST_MATCH = 7, MATCH_TABLE_BITS = 8, WINDOW_BITS = 17 };

// A part with fewer bytes would gain less from a Huffman table of its own than the table takes.
enum { SMALLEST_PART = 256 };

static bool is_join(CommandKind kind) {
    return kind == COMMAND_JOIN || kind == COMMAND_JOIN_ANYWHERE;
}

static StoredPoint from_point(PlanPoint point) {
    return (StoredPoint){point.surface, point.at_m.x, point.at_m.y};
}
static PlanPoint to_point(StoredPoint point) {
    return (PlanPoint){point.surface, {point.x, point.y}};
}

static StoredContent from_content(const Content *it) {
    return (StoredContent){it->area,
                           it->door,
                           it->flight,
                           it->locked_door,
                           from_point(it->near),
                           from_point(it->final),
                           it->note};
}

static Content to_content(const StoredContent *it) {
    return (Content){it->area,        it->door,           it->flight,
                     it->locked_door, to_point(it->near), to_point(it->final),
                     it->ticket};
}

StoredCommand stored_from_command(const Command *command, AgentId avatar, uint64_t tick,
                                  uint64_t number) {
    return (StoredCommand){
        .tick = tick,
        .number = number,
        .kind = command->kind,
        .agent = is_join(command->kind) ? avatar.value : command->agent.value,
        .x = command->point.x,
        .y = command->point.y,
        .has_facing = command->has_facing,
        .facing_rad = command->facing_rad,
        .has_surface = command->has_surface,
        .surface = command->surface,
        .population = command->population,
        .subject = command->subject,
        .value = command->value,
        .amount = command->amount,
        .has_content = command->kind == COMMAND_SAY || command->kind == COMMAND_ANNOUNCE ||
                       command->kind == COMMAND_PROMPT,
        .content = from_content(&command->content),
    };
}

Command stored_to_command(const StoredCommand *stored) {
    return (Command){
        .kind = stored->kind,
        .agent = {is_join(stored->kind) ? 0 : stored->agent},
        .point = {stored->x, stored->y},
        .has_facing = stored->has_facing,
        .facing_rad = stored->facing_rad,
        .has_surface = stored->has_surface,
        .surface = stored->surface,
        .population = stored->population,
        .subject = stored->subject,
        .value = stored->value,
        .amount = stored->amount,
        .content = to_content(&stored->content),
    };
}

bool event_has_place(const Event *event) {
    // An announcement has none, and nor has what is withdrawn because its source has gone.
    if (event->kind == EVENT_MESSAGE)
        return event->surface != 0 || event->place_m.x != 0 || event->place_m.y != 0;
    if (event->kind == EVENT_ALARM) return event->agent.value != 0;
    return event->kind != EVENT_CUE && event->kind != EVENT_CUE_FAILED;
}

StoredEvent stored_from_event(const WorldDef *def, const Event *event, uint64_t number) {
    bool has_place = event_has_place(event);
    return (StoredEvent){
        .tick = event->tick,
        .number = number,
        .kind = event->kind,
        .agent = event->agent.value,
        .area = event->area,
        .has_place = has_place,
        .surface = has_place ? event->surface : 0,
        .x_m = has_place ? def->origin_x_m + event->place_m.x : 0,
        .y_m = has_place ? def->origin_y_m + event->place_m.y : 0,
        .subject = event->subject,
        .value = event->value,
    };
}

static ZSTD_CCtx *start_packing(size_t size, bool repeats) {
    ZSTD_CCtx *context = ZSTD_createCCtx();
    if (!context) return NULL;
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
    ZSTD_CCtx_setParameter(context, ZSTD_c_minMatch, SHORTEST_MATCH);
    ZSTD_CCtx_setParameter(context, ZSTD_c_hashLog, MATCH_TABLE_BITS);
    ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setPledgedSrcSize(context, size);
    if (repeats) return context;
    // The search then skips whole blocks, which by default would turn the Huffman coder off too.
    ZSTD_CCtx_setParameter(context, ZSTD_c_windowLog, WINDOW_BITS);
    if (!ZSTD_isError(
            ZSTD_CCtx_setParameter(context, ZSTD_c_literalCompressionMode, ZSTD_ps_enable)))
        ZSTD_CCtx_setParameter(context, ZSTD_c_targetLength, ZSTD_BLOCKSIZE_MAX);
    return context;
}

bool stored_pack_parts(const StoreBlob *parts, size_t count, bool repeats, StoreBlob *out) {
    size_t size = 0, room = 0;
    for (size_t i = 0; i < count; i++) {
        size += parts[i].size;
        room += ZSTD_compressBound(parts[i].size);
    }
    ZSTD_outBuffer packed = {malloc(room), room, 0};
    ZSTD_CCtx *context = start_packing(size, repeats);
    bool is_packed = packed.dst && context;
    for (size_t i = 0; is_packed && i < count; i++) {
        ZSTD_inBuffer part = {parts[i].data, parts[i].size, 0};
        ZSTD_EndDirective then = i + 1 == count ? ZSTD_e_end
                                 : part.size >= SMALLEST_PART || parts[i + 1].size >= SMALLEST_PART
                                     ? ZSTD_e_flush
                                     : ZSTD_e_continue;
        size_t left = ZSTD_compressStream2(context, &packed, &part, then);
        is_packed = part.pos == part.size && (then == ZSTD_e_end ? left == 0 : !ZSTD_isError(left));
    }
    ZSTD_freeCCtx(context);
    if (!is_packed) {
        free(packed.dst);
        return false;
    }
    void *trimmed = realloc(packed.dst, packed.pos);
    *out = (StoreBlob){trimmed ? trimmed : packed.dst, packed.pos};
    return true;
}

bool stored_pack(const void *data, size_t size, StoreBlob *out) {
    return stored_pack_parts(&(StoreBlob){(void *)data, size}, 1, true, out);
}

bool stored_unpack(StoreBlob packed, Bytes *out) {
    // No zstd block is smaller than 4 bytes, so damage cannot ask for memory out of all proportion.
    unsigned long long size = ZSTD_getFrameContentSize(packed.data, packed.size);
    if (size > packed.size / 4 * ZSTD_BLOCKSIZE_MAX || !ARRAY_RESERVE(out, size + 1)) return false;
    out->count = (uint32_t)size;
    return ZSTD_decompress(out->items, size, packed.data, packed.size) == size;
}
