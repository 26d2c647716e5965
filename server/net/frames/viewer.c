#include "net/frames/viewer.h"

#include "host/places.h"
#include "net/frames/coverage.h"

#define ENCODING(NAME) THRONG__V1__ENCODING__ENCODING_##NAME

enum { SLOWEST_EVERY = 1 << 24 };

// Small tiles send fewer agents who are out of view, which outweighs their own cost in a small
// view.
enum { SMALL_TILES_NEAR_RADIUS_M = 32, SMALL_TILES_RADIUS_M = 64 };

// The near and the far part of a view each keep their own time.
typedef struct {
    uint32_t every;
    Stream *stream;
    uint64_t serial, tick;  // of the snapshot last sent; a serial of 0 makes it due
} Cadence;

struct Viewer {
    Feed *feed;
    Throng__V1__Encoding encoding;
    StreamFormat format;
    bool signals;
    Vec2 center_m;
    AgentId follow;
    float radius_m, near_radius_m;  // INFINITY for no bound
    struct {
        uint32_t agents;                // or 0
        float radius_m, near_radius_m;  // as they were asked for
        uint32_t far_frames;
    } bound;
    Cadence near, far;
    Stream *any_tick;  // serves it out of turn, which would break the deltas of those in turn
    bool must_clear;
    bool knows_situation;
    SituationHashes situation;  // as it was last told
    HeldTiles held;             // in the order of their keys
};

Viewer *viewer_create(Feed *feed) {
    Viewer *viewer = NEW(Viewer, 1);
    if (viewer) *viewer = (Viewer){.feed = feed, .encoding = ENCODING(NONE)};
    return viewer;
}

static void release_streams(const Viewer *viewer) {
    feed_release_stream(viewer->feed, viewer->near.stream);
    feed_release_stream(viewer->feed, viewer->far.stream);
    feed_release_stream(viewer->feed, viewer->any_tick);
}

void viewer_destroy(Viewer *viewer) {
    if (!viewer) return;
    release_streams(viewer);
    free(viewer->held.items);
    free(viewer);
}

void viewer_prefetch(const Viewer *viewer) { memory_prefetch(viewer, sizeof *viewer); }

void viewer_prefetch_tiles(const Viewer *viewer) {
    enum { MOST_TILES = 64 };
    memory_prefetch(viewer->held.items, MIN(viewer->held.count, MOST_TILES) * sizeof(HeldTile));
}

static Status check_view(const Throng__V1__View *view, Error *err) {
    if ((uint32_t)view->encoding > ENCODING(NONE))
        return error_set(err, STATUS_INVALID, "this server knows no encoding %d",
                         (int)view->encoding);
    const struct {
        const char *name;
        double value;
    } sizes[] = {{"radius_m", view->radius_m},
                 {"near_radius_m", view->near_radius_m},
                 {"max_rate_hz", view->max_rate_hz}};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (!number_is_sane(sizes[i].value) || sizes[i].value < 0)
            return error_set(err, STATUS_INVALID, "%s is %g; need a number from 0 to %g",
                             sizes[i].name, sizes[i].value, LARGEST_NUMBER);
    return STATUS_OK;
}

// The margin lets a rate that is meant to divide the tick rate do so despite rounding.
static uint32_t ticks_between_frames(double tick_rate_hz, double max_rate_hz) {
    if (max_rate_hz == 0) return 1;
    return (uint32_t)CLAMP(ceil(tick_rate_hz / max_rate_hz - 1e-6), 1, SLOWEST_EVERY);
}

static Stream *acquire(const Viewer *viewer, uint32_t every) {
    StreamFormat format = viewer->format;
    format.every = every;
    return feed_acquire_stream(viewer->feed, format);
}

static bool acquire_streams(Viewer *viewer) {
    viewer->any_tick = NULL;
    if (viewer->encoding != ENCODING(PACKED)) return true;
    viewer->near.stream = acquire(viewer, viewer->near.every);
    viewer->far.stream = acquire(viewer, viewer->far.every);
    viewer->any_tick = acquire(viewer, 1);
    if (viewer->near.stream && viewer->far.stream && viewer->any_tick) return true;
    release_streams(viewer);
    return false;
}

static TileKind tiles_for(const Viewer *viewer, bool compact) {
    if (isinf(viewer->near_radius_m)) return TILES_NONE;
    bool is_small = viewer->near_radius_m <= SMALL_TILES_NEAR_RADIUS_M &&
                    viewer->radius_m <= SMALL_TILES_RADIUS_M;
    return compact && is_small ? TILES_SMALL : TILES_LARGE;
}

static void read_view(Viewer *viewer, const Throng__V1__View *view) {
    viewer->encoding = view->encoding == ENCODING(UNSPECIFIED) ? ENCODING(PLAIN) : view->encoding;
    viewer->follow = (AgentId){view->follow};
    viewer->radius_m = view->radius_m > 0 ? (float)view->radius_m : INFINITY;
    bool has_far = viewer->encoding == ENCODING(PACKED) && view->near_radius_m > 0 &&
                   view->near_radius_m < viewer->radius_m;
    viewer->near_radius_m = has_far ? (float)view->near_radius_m : viewer->radius_m;
    viewer->bound.agents = has_far ? view->max_agents : 0;
    viewer->bound.radius_m = viewer->radius_m;
    viewer->bound.near_radius_m = viewer->near_radius_m;
    viewer->bound.far_frames = 0;
    // In a world without any, those who ask for signals share the others' streams.
    viewer->signals =
        view->signals && feed_publication(viewer->feed)->snapshot->signal_channels > 0;
    uint32_t unwanted = (view->omit_velocity ? COLUMNS_VELOCITY : 0) |
                        (view->manners ? 0 : COLUMNS_MANNERS) |
                        (viewer->signals ? 0 : COLUMNS_SIGNALS);
    viewer->format = (StreamFormat){.tiles = tiles_for(viewer, view->compact),
                                    .compact = view->compact,
                                    .millimeters = view->millimeters,
                                    .columns = COLUMNS_ALL & ~unwanted};
    uint32_t every = ticks_between_frames(feed_def(viewer->feed)->tick_rate_hz, view->max_rate_hz);
    viewer->near = (Cadence){.every = every};
    viewer->far = (Cadence){.every = has_far ? every * FAR_TILE_RATE_DIVISOR : every};
}

Status viewer_set_view(Viewer *viewer, const Throng__V1__View *view, Error *err) {
    static const Throng__V1__View whole_world = THRONG__V1__VIEW__INIT;
    if (!view) view = &whole_world;
    Viewer changed = *viewer;
    const WorldDef *def = feed_def(viewer->feed);
    changed.center_m = vec2((float)-def->origin_x_m, (float)-def->origin_y_m);
    Status status = check_view(view, err);
    if (status == STATUS_OK && view->center_m)
        status = place_from_wire(def, view->center_m, "center_m", &changed.center_m, err);
    if (status != STATUS_OK) return status;
    read_view(&changed, view);
    changed.knows_situation = false;
    if (!acquire_streams(&changed)) return error_no_memory(err);

    if (changed.encoding != viewer->encoding ||
        !stream_formats_equal(changed.format, viewer->format)) {
        changed.must_clear = true;
        changed.held.count = 0;
    }
    release_streams(viewer);
    *viewer = changed;
    return STATUS_OK;
}

static bool cadence_is_due(const Viewer *viewer, const Cadence *cadence, bool settled) {
    const Publication *now = feed_publication(viewer->feed);
    uint64_t tick = now->snapshot->tick;
    if (cadence->serial == now->snapshot_serial) return false;
    if (cadence->serial == 0 || settled || tick / cadence->every != cadence->tick / cadence->every)
        return true;
    // Somebody joined, left or gave an order, and there may be no tick to show it.
    return tick == viewer->near.tick && now->snapshot_serial != viewer->near.serial &&
           !publication_is_ticking(now);
}

bool viewer_is_due(const Viewer *viewer, bool settled) {
    return viewer->encoding != ENCODING(NONE) && (cadence_is_due(viewer, &viewer->near, settled) ||
                                                  cadence_is_due(viewer, &viewer->far, settled));
}

static Stream *stream_for(const Viewer *viewer, const Cadence *cadence) {
    return feed_is_turn_of(viewer->feed, cadence->every) ? cadence->stream : viewer->any_tick;
}

// Not at every frame, since a tile that changes sides costs a key block.
static void fit_radii(Viewer *viewer, const Tiling *tiling) {
    enum { EVERY_FAR_FRAMES = 5, LEAST_RADIUS_M = 12, LEAST_NEAR_RADIUS_M = 4 };
    uint32_t agents = viewer->bound.agents;
    if (agents == 0 || viewer->bound.far_frames++ % EVERY_FAR_FRAMES != 0) return;
    viewer->radius_m = tiling_radius_holding(tiling, viewer->center_m, agents, LEAST_RADIUS_M,
                                             viewer->bound.radius_m);
    viewer->near_radius_m =
        tiling_radius_holding(tiling, viewer->center_m, agents / FAR_TILE_RATE_DIVISOR,
                              LEAST_NEAR_RADIUS_M, viewer->bound.near_radius_m);
}

static bool write_packed(Viewer *viewer, bool far_is_due, FrameCommons *commons, Bytes *out) {
    const Tiling *tiling = feed_tiling(viewer->feed, viewer->format.tiles);
    if (!tiling) return false;
    if (far_is_due) fit_radii(viewer, tiling);
    Coverage coverage = {.tiling = tiling,
                         .center_m = viewer->center_m,
                         .radius_m = viewer->radius_m,
                         .near_radius_m = viewer->near_radius_m,
                         .near = stream_for(viewer, &viewer->near),
                         .far = far_is_due ? stream_for(viewer, &viewer->far) : NULL};
    if (!coverage_choose_tiles(&coverage, viewer->feed, commons, &viewer->held)) return false;
    PackedHead head = {.tile_size_m = tiling->size_m,
                       .position_step_m = stream_position_step_m(viewer->format),
                       .clear = viewer->must_clear,
                       .has_runs = viewer->format.compact,
                       .blocks = feed_blocks(viewer->feed)};
    viewer->must_clear = false;
    return frame_write_packed(commons, head, out);
}

static const Bytes *plain_body(const Viewer *viewer, FrameCommons *commons) {
    if (isinf(viewer->radius_m)) return feed_plain_body(viewer->feed, viewer->signals);
    const Snapshot *snapshot = commons->snapshot;
    commons->rows.count = commons->body.count = 0;
    if (!ARRAY_RESERVE(&commons->rows, snapshot->count + 1)) return NULL;
    for (uint32_t row = 0; row < snapshot->count; row++) {
        Vec2 offset_m = vec2_sub(vec2(snapshot->x_m[row], snapshot->y_m[row]), viewer->center_m);
        if (vec2_length_sq(offset_m) <= viewer->radius_m * viewer->radius_m)
            commons->rows.items[commons->rows.count++] = row;
    }
    bool packed = feed_pack_rows(viewer->feed, commons->rows.items, commons->rows.count,
                                 viewer->signals, &commons->body);
    return packed ? &commons->body : NULL;
}

Vec2 viewer_center(const Viewer *viewer, const Snapshot *snapshot) {
    if (viewer->follow.value == 0) return viewer->center_m;
    uint32_t row = snapshot_find(snapshot, viewer->follow);
    return row < snapshot->count ? vec2(snapshot->x_m[row], snapshot->y_m[row]) : viewer->center_m;
}

// All that follows the agents.
static bool gather_rest(Viewer *viewer, OwnAvatars own, FrameCommons *commons) {
    const Publication *now = feed_publication(viewer->feed);
    commons->rest.count = 0;
    for (uint32_t i = 0; i < own.count; i++)
        if (own.items[i].world == now->info.id &&
            !frame_add_own(commons, feed_def(viewer->feed), now, own.items[i].id))
            return false;
    if (!frame_add_situation(commons, viewer->knows_situation ? &viewer->situation : NULL))
        return false;
    viewer->situation = commons->situation;
    viewer->knows_situation = true;
    return true;
}

static void mark_sent(Cadence *cadence, const Publication *now) {
    cadence->serial = now->snapshot_serial;
    cadence->tick = now->snapshot->tick;
}

bool viewer_write_frame(Viewer *viewer, bool settled, OwnAvatars own, Bytes *out) {
    const Publication *now = feed_publication(viewer->feed);
    bool far_is_due = cadence_is_due(viewer, &viewer->far, settled);
    mark_sent(&viewer->near, now);
    if (far_is_due) mark_sent(&viewer->far, now);
    viewer->center_m = viewer_center(viewer, now->snapshot);

    FrameCommons *commons = feed_commons(viewer->feed);
    if (!commons || !gather_rest(viewer, own, commons)) return false;
    if (viewer->encoding == ENCODING(PACKED)) return write_packed(viewer, far_is_due, commons, out);
    const Bytes *body = plain_body(viewer, commons);
    return body && frame_write_plain(commons, body, out);
}
