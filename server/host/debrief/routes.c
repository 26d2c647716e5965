// Where participants went, from a run's frames.
#include "base/order.h"
#include "host/debrief/report_parts.h"
#include "host/view/scene_parts.h"

#define PLACES_PER_S 4.0
#define LEAST_STEP_M 0.25

// A message has no capacities, so its arrays double whenever their count is a power of two.
static bool make_room(void *items_pointer, size_t count, size_t item_size) {
    if (count & (count - 1)) return true;
    void *items;
    memcpy(&items, items_pointer, sizeof items);
    if (!(items = realloc(items, MAX(2 * count, 2) * item_size))) return false;
    memcpy(items_pointer, &items, sizeof items);
    return true;
}

static bool stretch_extend(Throng__V1__Stretch *stretch, double x_m, double y_m) {
    if (!make_room(&stretch->xy_m, stretch->n_xy_m, sizeof(double))) return false;
    stretch->xy_m[stretch->n_xy_m++] = round(x_m * 1000) / 1000;
    stretch->xy_m[stretch->n_xy_m++] = round(y_m * 1000) / 1000;
    return true;
}

bool way_extend(Throng__V1__Stretch ***way, size_t *count, const char *surface, bool is_flight,
                double x_m, double y_m) {
    Throng__V1__Stretch *last = *count > 0 ? (*way)[*count - 1] : NULL;
    if (last && strcmp(last->surface, surface) == 0) return stretch_extend(last, x_m, y_m);
    // Stretches share a place, so that they meet. The step between them is the level's.
    if (last && is_flight && !stretch_extend(last, x_m, y_m)) return false;
    if (!make_room(way, *count, sizeof(Throng__V1__Stretch *))) return false;
    Throng__V1__Stretch *next = (*way)[(*count)++] =
        message_create(&throng__v1__stretch__descriptor);
    if (!next || !copy_text(surface, &next->surface)) return false;
    if (last && !is_flight &&
        !stretch_extend(next, last->xy_m[last->n_xy_m - 2], last->xy_m[last->n_xy_m - 1]))
        return false;
    return stretch_extend(next, x_m, y_m);
}

static bool add_place(const Subject *subject, const Throng__V1__Scene *scene, const BlockRows *rows,
                      bool is_last) {
    const uint32_t *id =
        bsearch(&subject->conduct->id, rows->id, rows->count, sizeof *id, compare_uint32s);
    if (!id) return true;
    ptrdiff_t row = id - rows->id;
    double x_m = scene->origin_m->x + (double)rows->values[COLUMN_X][row] / FRAME_STEPS_PER_M;
    double y_m = scene->origin_m->y + (double)rows->values[COLUMN_Y][row] / FRAME_STEPS_PER_M;
    const char *surface = scene_surface_name(scene, (uint32_t)rows->values[COLUMN_SURFACE][row]);
    Throng__V1__PersonReport *person = subject->person;
    if (person->n_route > 0) {
        const Throng__V1__Stretch *last = person->route[person->n_route - 1];
        double step_m =
            hypot(x_m - last->xy_m[last->n_xy_m - 2], y_m - last->xy_m[last->n_xy_m - 1]);
        if (step_m < (is_last ? 0.001 : LEAST_STEP_M) && strcmp(last->surface, surface) == 0)
            return true;
    }
    return way_extend(&person->route, &person->n_route, surface,
                      (size_t)rows->values[COLUMN_SURFACE][row] >= scene->n_levels, x_m, y_m);
}

// The next tick from `tick` on at which somebody's way starts, ends or is due a place.
static uint64_t next_due(const Reporting *reporting, uint64_t tick, uint64_t every) {
    uint64_t next = UINT64_MAX, regular = (tick + every - 1) / every * every;
    for (uint32_t i = 0; i < reporting->subjects.count; i++) {
        TickRange way = reporting->subjects.items[i].way;
        if (way.last >= tick)
            next = MIN(next, way.first >= tick ? way.first : MIN(regular, way.last));
    }
    return next;
}

Status routes_add(Reporting *reporting, OpenRun *open, TickRange range, Error *err) {
    const StoredRun *run = &open->run.row;
    uint64_t frames = (uint64_t)(run->tick_rate_hz / PLACES_PER_S) / run->frame_every_ticks;
    // Frames that are seconds apart would cut corners, so those between them are made again.
    uint64_t every = frames > 0 ? frames * run->frame_every_ticks
                                : (uint64_t)MAX(run->tick_rate_hz / PLACES_PER_S, 1);
    for (uint64_t tick = range.first; (tick = next_due(reporting, tick, every)) <= range.last;
         tick++) {
        RunFrame frame;
        Status status = run_frames_get(&open->frames, tick, &frame, err);
        if (status != STATUS_OK) return status;
        for (uint32_t i = 0; frame.rows && frame.rows->count > 0 && i < reporting->subjects.count;
             i++) {
            const Subject *subject = &reporting->subjects.items[i];
            TickRange way = subject->way;
            bool is_due = tick == way.first || tick == way.last || tick % every == 0;
            if (is_due && tick >= way.first && tick <= way.last &&
                !add_place(subject, open->scene, frame.rows, tick == way.last))
                return error_no_memory(err);
        }
    }
    return STATUS_OK;
}
