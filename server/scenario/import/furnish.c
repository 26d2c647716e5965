// The doors, exits, starts and rooms of a plan, fitted to its floor so that a scenario accepts
// them.
#include <ctype.h>
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/import/parts.h"

static const double STEP_M = 0.01, EXIT_DEPTH_M = 0.6, LEAST_ROOM_M2 = 1.5;

enum { MOST_OF_A_KIND = 2000, MOST_NAME_BYTES = 40 };

typedef struct {
    Floorplan *plan;
    Board *board;
    Prepared floor, footprint;
    Locator labels;
} Furnisher;

const char *plan_new_name(Floorplan *plan, const char *label, const char *word) {
    Phrase stem = {""};
    size_t size = 0;
    for (const char *at = label ? label : ""; *at && size < MOST_NAME_BYTES; at++) {
        unsigned char letter = (unsigned char)*at;
        if (isalnum(letter) || letter > 127)
            stem.text[size++] = (char)tolower(letter);
        else if (size > 0 && stem.text[size - 1] != '_')
            stem.text[size++] = '_';
    }
    size = text_utf8_prefix(stem.text, size);
    stem.text[size - (size > 0 && stem.text[size - 1] == '_')] = '\0';
    // YAML would read these as something else.
    if (isdigit((unsigned char)stem.text[0]) || strcmp(stem.text, "null") == 0)
        stem = phrase_format("%s_%s", word, stem.text);
    Phrase name = stem;
    for (int number = 1 + (size > 0); !name.text[0] || dictionary_find(&plan->names, name.text);
         number++)
        name = phrase_format("%s_%d", size > 0 ? stem.text : word, number);
    const char *kept = board_text(&plan->board, name.text);
    plan->board.failed |= !dictionary_set(&plan->names, kept, kept);
    return kept;
}

// Its own, or the text that stands in it. A text such as `number=1` is no name.
static const char *label_of(Furnisher *it, const PlanFigure *figure, Geom region) {
    if (figure->name) return figure->name;
    locator_search(it->board, &it->labels, geom_extent(it->board, region));
    const PlanFigure *first = NULL;
    for (uint32_t i = 0; i < it->labels.found.count; i++) {
        const PlanFigure *label = &it->plan->figures.items[it->labels.found.items[i]];
        if ((!first || label < first) && !strchr(label->name, '=') &&
            GEOSIntersects_r(it->board->handle, region, label->shape) == 1)
            first = label;
    }
    return first ? first->name : NULL;
}

static void add_drawn_area(Furnisher *it, PlanFigure *figure, PlanAreas *areas, const char *word) {
    Board *board = it->board;
    Floorplan *plan = it->plan;
    Geom region = figure_region(plan, figure);
    bool is_room = figure->role == PLAN_ROOMS;
    // An exit may be a line, a point, or a sliver along the wall, and a body's centre must get in.
    if (!is_room && geom_mean_width_m(board, region) < 0.15)
        region = geom_grow(board, figure->shape, EXIT_DEPTH_M);
    const char *why = geom_is_empty(board, region) ? "not closed"
                      : is_room && geom_area_m2(board, region) < LEAST_ROOM_M2
                          ? "too small for a room"
                      : areas->count == MOST_OF_A_KIND ? "one too many"
                                                       : NULL;
    if (!why && figure->role == PLAN_EXITS &&
        !prepared_has(board, it->floor, geom_inner_point(board, region)))
        region = geom_grow(board, region, EXIT_DEPTH_M);
    if (!why && !prepared_meets(board, it->floor, geom_grow(board, region, -0.05)))
        why = "not on the floor";
    if (why) {
        plan_drop_figure(plan, figure, why);
        return;
    }
    const char *label = label_of(it, figure, region);
    if (!label && is_room && strcmp(plan->format, "dxf") != 0)
        label = plan->layers.items[figure->layer].name;
    BOARD_PUSH(board, areas, (PlanArea){plan_new_name(plan, label, word), region});
}

// How far the floor reaches from a place, or infinity if beyond `most_m`.
static double reach_m(Furnisher *it, Point from, Point way, double most_m) {
    for (int step = 1; step * STEP_M <= most_m; step++)
        if (!prepared_has(it->board, it->floor, point_plus(from, way, step * STEP_M)))
            return step * STEP_M;
    return INFINITY;
}

// The narrowest line from wall to wall near where the door is drawn.
static bool fit_door(Furnisher *it, Stretch drawn, Stretch *out) {
    static const double asides_m[] = {0, 0.04, -0.04, 0.09, -0.09, 0.16, -0.16};
    const double clear_m = 0.08;  // of floor before it and behind it
    Point along = stretch_direction(drawn), back = point_left(point_left(along));
    double best_m = INFINITY, most_m = stretch_length(drawn) / 2 + 0.3;
    for (size_t i = 0; i < COUNT_OF(asides_m); i++) {
        Point middle = point_plus(stretch_middle(drawn), point_left(along), asides_m[i]);
        if (isfinite(reach_m(it, middle, point_left(along), clear_m)) ||
            isfinite(reach_m(it, middle, point_left(back), clear_m)))
            continue;
        double ahead_m = reach_m(it, middle, along, most_m),
               behind_m = reach_m(it, middle, back, most_m);
        if (!(ahead_m + behind_m < best_m - 2 * STEP_M) || fmin(ahead_m, behind_m) < 0.15) continue;
        best_m = ahead_m + behind_m;
        *out = (Stretch){point_plus(middle, back, behind_m - STEP_M),
                         point_plus(middle, along, ahead_m - STEP_M)};
    }
    return isfinite(best_m);
}

// True if it leads from the floor out of the building. It then is an exit, unless one is there.
static bool try_way_out(Furnisher *it, Stretch across, bool makes_exit) {
    Board *board = it->board;
    Floorplan *plan = it->plan;
    for (int side = 0; side < 2; side++) {
        SWAP(Point, across.a, across.b);
        Point middle = stretch_middle(across), left = point_left(stretch_direction(across));
        if (!prepared_has(board, it->floor, point_plus(middle, left, 0.3)) ||
            !prepared_has(board, it->floor, point_plus(middle, left, 0.02)) ||
            prepared_has(board, it->footprint, point_plus(middle, left, -0.7)))
            continue;
        Geom exit = geom_strip(board, across, 0, EXIT_DEPTH_M);
        for (uint32_t i = 0; i < plan->exits.count && makes_exit; i++)
            makes_exit = GEOSIntersects_r(board->handle, plan->exits.items[i].shape, exit) != 1;
        if (makes_exit && plan->exits.count < MOST_OF_A_KIND)
            BOARD_PUSH(board, &plan->exits, (PlanArea){plan_new_name(plan, NULL, "exit"), exit});
        return true;
    }
    return false;
}

static void fit_doors_and_exits(Furnisher *it) {
    Floorplan *plan = it->plan;
    bool makes_exits = plan->exits.count == 0;
    uint32_t unfit = 0;
    Stretch door, first_unfit = {0};
    for (uint32_t i = 0; i < plan->openings.count; i++)
        if (stretch_length(plan->openings.items[i]) >= 0.5)
            try_way_out(it, plan->openings.items[i], makes_exits);
    for (uint32_t i = 0; i < plan->doorways.count; i++) {
        Stretch drawn = plan->doorways.items[i];
        if (try_way_out(it, drawn, makes_exits)) continue;
        if (plan->doors.count < SCENARIO_MAX_DOORS && fit_door(it, drawn, &door))
            BOARD_PUSH(it->board, &plan->doors, door);
        else if (unfit++ == 0)
            first_unfit = drawn;
    }
    Point where = stretch_middle(first_unfit);
    if (unfit > 0)
        plan_warn(plan, 0,
                  "%u of the doors, as at %s, stand in no opening between walls, and are left out",
                  unfit, phrase_point(round(where.x_m * 10) / 10, round(where.y_m * 10) / 10).text);
}

Status floorplan_furnish(Floorplan *plan, Error *err) {
    Board *board = &plan->board;
    Furnisher it = {plan, board, prepared_create(board, plan->walkable),
                    .footprint = prepared_create(board, plan->footprint)};
    for (uint32_t i = 0; i < plan->figures.count; i++)
        if (plan->figures.items[i].is_label)
            locator_add(board, &it.labels, geom_extent(board, plan->figures.items[i].shape), i);
    for (uint32_t i = 0; i < plan->figures.count; i++) {
        PlanFigure *figure = &plan->figures.items[i];
        if (figure->role == PLAN_EXITS) add_drawn_area(&it, figure, &plan->exits, "exit");
        if (figure->role == PLAN_STARTS) add_drawn_area(&it, figure, &plan->starts, "start");
        if (figure->role == PLAN_ROOMS) add_drawn_area(&it, figure, &plan->rooms, "room");
    }
    locator_free(board, &it.labels);
    fit_doors_and_exits(&it);
    Status status = crowds_place(plan, err);
    return board->failed ? plan_refuse(plan, 0, err, "the drawing cannot be worked with: %s",
                                       board->geos.complaint)
                         : status;
}
