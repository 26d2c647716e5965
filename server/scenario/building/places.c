// Areas: those with a name, and the shapes and points that are written where one is needed.
#include <stdio.h>
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/geometry/wkt.h"
#include "scenario/loader.h"

// Most areas lie clear of the walls, and the index says so without a pass over the whole plan.
static const GEOSGeometry *cut_to_walkable(Loader *loader, const GEOSGeometry *region) {
    Geos *geos = &loader->geos;
    if (GEOSPreparedContainsProperly_r(geos->handle, loader_floor(loader)->index, region) == 1)
        return region;
    const GEOSGeometry *cut =
        geos_keep(geos, GEOSIntersection_r(geos->handle, loader_floor(loader)->walkable, region));
    Geometries polygons = {0};
    bool fine = cut && geos_polygons(geos, cut, &polygons);
    cut = fine ? geos_collect(geos, GEOS_MULTIPOLYGON, &polygons) : NULL;
    free(polygons.items);
    return cut;
}

static Status note_fault(Loader *loader, const GEOSGeometry *region, const GEOSGeometry *cut,
                         Place *place, Error *err) {
    Geos *geos = &loader->geos;
    InputPlace middle =
        geos_place(geos, geos_keep(geos, GEOSPointOnSurface_r(geos->handle, region)));
    place->middle = (Point){middle.x_m, middle.y_m};
    place->level = loader->level;
    double gap_m = 0;
    GEOSPreparedDistance_r(geos->handle, loader_floor(loader)->index, region, &gap_m);
    bool sliver = geos_area_m2(geos, cut) > 0;
    char distance[48] = "";
    if (!sliver && gap_m > 0) snprintf(distance, sizeof distance, ", %.3g m from it", gap_m);
    if (asprintf(&place->fault, "around %s %s the walkable area%s%s",
                 phrase_point(middle.x_m, middle.y_m).text,
                 sliver ? "has only a sliver within" : "lies wholly outside",
                 plan_of_level(loader).text, distance) >= 0)
        return STATUS_OK;
    place->fault = NULL;
    return error_no_memory(err);
}

static InputPlace fault_place(const Loader *loader, const Place *place) {
    return input_place(place->middle.x_m, place->middle.y_m,
                       loader->def->building.levels[place->level].name);
}

// `cut` is the walkable part of `region`, or NULL if GEOS failed to find it.
static Status add_place(const Field *field, const Node *name, const GEOSGeometry *region,
                        const GEOSGeometry *cut, const Place **out, Error *err) {
    Loader *loader = field->loader;
    WorldDef *def = loader->def;
    if (loader->place_count == SCENARIO_MAX_AREAS)
        return node_refuse(field->node, err, "the scenario passes the limit of %d areas and points",
                           SCENARIO_MAX_AREAS);
    if (!memory_reserve(&def->areas, &loader->area_capacity, def->area_count + 1, sizeof(AreaDef)))
        return error_no_memory(err);
    Place *place = &loader->places[loader->place_count++];
    *place = (Place){.node = name ? name : field->node, .index = NO_AREA};
    *out = place;

    AreaDef *area = &def->areas[def->area_count];
    *area = (AreaDef){.level = loader->level, .line = place->node->at.line};
    Status status = cut ? rounding_apply(&loader->geos, loader->rounding, cut, &area->shape, err)
                        : geos_refuse(&loader->geos, err);
    if (status != STATUS_OK) return plan_blame(field, status, err);
    if (area->shape.ring_count == 0) return note_fault(loader, region, cut, place, err);
    place->index = def->area_count++;
    return !name || (area->name = strdup(name->text)) ? STATUS_OK : error_no_memory(err);
}

static Status add_shape(const Field *field, const Node *name, const Place **out, Error *err) {
    const GEOSGeometry *region = NULL;
    Status status = plan_read_region(field, &region, err);
    if (status != STATUS_OK) return status;
    return add_place(field, name, region, cut_to_walkable(field->loader, region), out, err);
}

// The piece of `region` that holds the point, so that a stop does not reach through a thin wall.
static const GEOSGeometry *piece_around(Geos *geos, const GEOSGeometry *region,
                                        const GEOSGeometry *point) {
    for (int i = 0; region && i < GEOSGetNumGeometries_r(geos->handle, region); i++) {
        const GEOSGeometry *piece = GEOSGetGeometryN_r(geos->handle, region, i);
        if (GEOSIntersects_r(geos->handle, piece, point) == 1) return piece;
    }
    return region;
}

static Status add_point(const Field *field, Point point, const Place **out, Error *err) {
    static const double radius_m = 0.25;
    static const int edges_per_quarter = 2;
    Loader *loader = field->loader;
    Geos *geos = &loader->geos;
    const char *why = plan_why_not_walkable(loader, point);
    if (why)
        return node_refuse_near(field->node, loader_locate(field->loader, point), err,
                                "%s: the stop %s is %s", field->path,
                                phrase_point(point.x_m, point.y_m).text, why);
    const GEOSGeometry *centre =
        geos_keep(geos, GEOSGeom_createPointFromXY_r(geos->handle, point.x_m, point.y_m));
    const GEOSGeometry *disc =
        centre ? geos_keep(geos, GEOSBuffer_r(geos->handle, centre, radius_m, edges_per_quarter))
               : NULL;
    if (!disc) return error_no_memory(err);
    const GEOSGeometry *cut = piece_around(geos, cut_to_walkable(loader, disc), centre);
    return add_place(field, NULL, disc, cut, out, err);
}

// Takes {level: NAME, at: WHAT} apart: the level becomes the loader's, and the field becomes WHAT.
static Status enter_level(Field *field, Error *err) {
    static const Key keys[] = {{"level", read_level_of_shapes, .required = true},
                               {"at", read_nothing, .required = true}};
    const Node *at = node_get(field->node, "at");
    if (!node_get(field->node, "level") && !at) return STATUS_OK;
    Status status = keys_read(field, keys, COUNT_OF(keys), field, err);
    if (status == STATUS_OK) field->node = at;
    return status;
}

Status read_areas(const Field *field, void *out, Error *err) {
    (void)out;
    Loader *loader = field->loader;
    if (field->node->kind != NODE_MAP && !node_is_blank(field->node))
        return field_refuse(field, "`name: shape` pairs", err);
    for (uint32_t i = 0; i < field->node->count; i++) {
        const Entry *entry = &field->node->entries[i];
        if (entry->value->is_null) continue;
        Phrase path;
        Field shape = field_child(field, entry->key->text, entry->value, &path);
        const Place *place = NULL;
        Status status =
            check_name(&(Field){.node = entry->key, .path = "the name of an area"}, err);
        loader->level = 0;
        if (status == STATUS_OK) status = enter_level(&shape, err);
        if (status == STATUS_OK) status = add_shape(&shape, entry->key, &place, err);
        if (status != STATUS_OK) return status;
        if (!dictionary_set(&loader->named_places, entry->key->text, place))
            return error_no_memory(err);
        loader->named_count++;
    }
    return STATUS_OK;
}

void places_offer(const Loader *loader, Choices *choices) {
    for (uint32_t i = 0; i < loader->named_count; i++)
        choices_offer(choices, loader->places[i].node->text);
}

// Two numbers are a point, unless areas have numbers for names.
bool places_is_point(const Field *field) {
    return node_to_point(field->node, &(Point){0}) &&
           !dictionary_find(&field->loader->named_places, field->node->entries[0].value->text);
}

static Status refuse_unknown(const Field *field, Error *err) {
    const Loader *loader = field->loader;
    const char *name = field->node->text;
    if (node_get(loader->root, "queues") && node_get(node_get(loader->root, "queues"), name))
        return node_refuse(field->node, err,
                           "%s: \"%s\" is a queue, and no area; a stop there is {queue: %s}",
                           field->path, name, name);
    if (node_get(loader->root, "journeys") && node_get(node_get(loader->root, "journeys"), name))
        return node_refuse(
            field->node, err,
            "%s: \"%s\" is a journey, and no area; it can only stand alone, as in `journey: %s`",
            field->path, name, name);
    Choices choices = choices_for(field->node->text);
    places_offer(loader, &choices);
    return node_refuse(
        field->node, err, "%s: unknown area %s; %s", field->path, node_describe(field->node).text,
        loader->named_count > 0 ? choices_advice(&choices).text : "name it under `areas`");
}

// Finds or adds what is written in place: a shape, or else `point`.
static Status find_written(const Field *field, const Point *point, const Place **out, Error *err) {
    Loader *loader = field->loader;
    const Node *file = node_get(field->node, "file");
    const Node *spelling = file && field->node->count == 1 ? file : field->node;
    Status status = STATUS_OK;
    if (point) {
        char text[64];
        int size = snprintf(text, sizeof text, "%a %a", point->x_m, point->y_m);
        status =
            tree_add_scalar(&loader->spellings, field->node->at, text, size, false, &spelling, err);
        if (status != STATUS_OK) return status;
    }
    if (spelling->kind == NODE_MAP) return add_shape(field, NULL, out, err);  // a file with options
    *out = dictionary_find(&loader_floor(loader)->written_places, spelling->text);
    if (*out) return STATUS_OK;
    status = point ? add_point(field, *point, out, err) : add_shape(field, NULL, out, err);
    if (status != STATUS_OK) return status;
    return dictionary_set(&loader_floor(loader)->written_places, spelling->text, *out)
               ? STATUS_OK
               : error_no_memory(err);
}

static Status read_place(const Field *field, const Point *point, uint32_t *out, Error *err) {
    const Node *node = field->node;
    const Place *place = dictionary_find(&field->loader->named_places, node->text);
    if (place && place->fault)
        return node_refuse_near(place->node, fault_place(field->loader, place), err,
                                "area \"%s\" %s, and %s needs it", place->node->text, place->fault,
                                field->path);
    if (!place) {
        if (node->kind == NODE_SCALAR && !wkt_is_meant(node->text))
            return refuse_unknown(field, err);
        Status status = find_written(field, point, &place, err);
        if (status != STATUS_OK) return status;
        if (place->fault)
            return node_refuse_near(node, fault_place(field->loader, place), err, "%s: the area %s",
                                    field->path, place->fault);
    }
    *out = place->index;
    return STATUS_OK;
}

static Status read_written(const Field *whole, bool may_be_point, uint32_t *out, Error *err) {
    Field field = *whole;
    uint32_t level = field.loader->level;
    Point point;
    Status status = enter_level(&field, err);
    if (status != STATUS_OK) return status;
    if (may_be_point && node_to_point(field.node, &point))
        status = read_place(&field, &point, out, err);
    else if (field.node->kind != NODE_LIST && !node_is_blank(field.node))
        status = read_place(&field, NULL, out, err);
    else if (may_be_point)
        status =
            node_refuse(field.node, err,
                        "%s has a stop that is %s; need the name of an area, a shape or [x, y]",
                        field.path, node_describe(field.node).text);
    else
        status = field_refuse(&field, "the name of an area, or a shape", err);
    field.loader->level = level;
    return status;
}

Status read_area(const Field *field, void *out, Error *err) {
    return read_written(field, false, out, err);
}

Status read_home(const Field *field, uint32_t *area, uint32_t *level, Error *err) {
    Status status = read_area(field, area, err);
    if (status == STATUS_OK && !node_get(field->parent, "level"))
        *level = field->loader->level = field->loader->def->areas[*area].level;
    return status;
}

Status read_goal(const Field *field, void *out, Error *err) {
    return read_written(field, true, out, err);
}

Status places_whole_floor(const Field *field, uint32_t *out, Error *err) {
    static const char spelling[] = "the whole floor";  // no shape or point is spelt so
    Floor *floor = loader_floor(field->loader);
    const Place *place = dictionary_find(&floor->written_places, spelling);
    if (!place) {
        Status status = add_place(field, NULL, floor->walkable, floor->walkable, &place, err);
        if (status != STATUS_OK) return status;
        if (!dictionary_set(&floor->written_places, spelling, place)) return error_no_memory(err);
    }
    *out = place->index;
    return STATUS_OK;
}

// Had anything used one of these, it would have been refused.
Status places_warn_of_unused(Loader *loader, Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; i < loader->named_count && status == STATUS_OK; i++) {
        const Place *place = &loader->places[i];
        if (place->fault)
            status = scenario_warn_near(
                loader->scenario, place->node->at, fault_place(loader, place), err,
                "area \"%s\" %s; nothing uses it", place->node->text, place->fault);
    }
    return status;
}

void places_free(Loader *loader) {
    for (uint32_t i = 0; i < loader->place_count; i++) free(loader->places[i].fault);
    free(loader->places);
    dictionary_free(&loader->named_places);
    tree_free(&loader->spellings);
}
