#include "net/frames/coverage.h"

#include <string.h>

// The two lists of a frame, for which there is room.
typedef struct {
    SentTile *sent;
    HeldTile *held;
} Ends;

// Decides about one tile that the client holds (`version` is not 0), that has agents (`cell` is its
// index), or both.
static inline bool update_tile(const Coverage *coverage, Feed *feed, TileKey key, uint64_t version,
                               const uint32_t *cell, Ends *ends) {
    float distance_sq = tile_distance_sq(key, coverage->tiling->size_m, coverage->center_m);
    bool in_view = distance_sq <= coverage->radius_m * coverage->radius_m;
    bool is_far = distance_sq > coverage->near_radius_m * coverage->near_radius_m;
    Stream *stream = is_far ? coverage->far : coverage->near;
    if (!in_view || (stream && !cell)) {
        if (version) *ends->sent++ = (SentTile){.key = key};
        return true;
    }
    *ends->held = (HeldTile){key, version};
    *ends->sent = (SentTile){.key = key};
    if (stream && !feed_block(feed, stream, *cell, &ends->held->version, &ends->sent->block))
        return false;
    ends->held += ends->held->version != 0;
    ends->sent += ends->sent->block.count > 0;
    return true;
}

// Walks the tiles that have agents and those that the client holds together, in the order of keys.
bool coverage_choose_tiles(const Coverage *coverage, Feed *feed, FrameCommons *commons,
                           HeldTiles *held) {
    const Tiling *tiling = coverage->tiling;
    const Cell *cells = tiling->cells.items;
    uint32_t count = tiling->cells.count, most = count + held->count + 1;
    if (!ARRAY_RESERVE(&commons->tiles, most) || !ARRAY_RESERVE(&commons->held, most)) return false;
    Ends ends = {commons->tiles.items, commons->held.items};
    TileBox box = tiling->size_m > 0
                      ? tile_box_round(tiling->size_m, coverage->center_m, coverage->radius_m)
                      : (TileBox){0};
    for (uint32_t c = tiling_seek(tiling, 0, box), h = 0; c < count || h < held->count;) {
        bool has_agents = c < count && (h == held->count || cells[c].key <= held->items[h].key);
        bool is_held = h < held->count && (c == count || held->items[h].key <= cells[c].key);
        TileKey key = is_held ? held->items[h].key : cells[c].key;
        uint64_t version = is_held ? held->items[h++].version : 0;
        if (!update_tile(coverage, feed, key, version, has_agents ? &c : NULL, &ends)) return false;
        if (has_agents && ++c < count && !tile_box_has(box, cells[c].key))
            c = tiling_seek(tiling, c, box);
    }
    commons->tiles.count = (uint32_t)(ends.sent - commons->tiles.items);
    uint32_t kept = (uint32_t)(ends.held - commons->held.items);
    if (!ARRAY_RESERVE(held, kept + 1)) return false;
    memcpy(held->items, commons->held.items, kept * sizeof *held->items);
    held->count = kept;
    return true;
}
