// The ground that streets cover: the carriageway, and the floor of pavements and crossings.
#include "scenario/streets/draft.h"

// Cracks up to twice this wide are closed, and outlines may be simplified by a tenth of it.
static const double CRACK_M = 0.08;

// A crossing's floor reaches this far onto the pavements, in case it is drawn a little short.
static const float LANDING_M = 0.3f;

enum { MOST_PARTS_AT_ONCE = 500 };

static const GEOSGeometry *line_of(StreetsDraft *draft, Polyline line, bool closed) {
    GEOSContextHandle_t handle = draft->geos->handle;
    GEOSCoordSequence *points = GEOSCoordSeq_create_r(handle, line.count + closed, 2);
    for (uint32_t i = 0; points && i < line.count + closed; i++) {
        Vec2 at_m = line.items[i % line.count];
        GEOSCoordSeq_setXY_r(handle, points, i, draft->origin.x_m + at_m.x,
                             draft->origin.y_m + at_m.y);
    }
    if (!points) return NULL;
    return geos_keep(draft->geos, (closed ? GEOSGeom_createLinearRing_r
                                          : GEOSGeom_createLineString_r)(handle, points));
}

static GEOSGeometry *buffered(Geos *geos, const GEOSGeometry *shape, double by_m, int join) {
    return GEOSBufferWithStyle_r(geos->handle, shape, by_m, 4, GEOSBUF_CAP_FLAT, join, 5);
}

// GEOS compares each piece of a buffer with all others, and unites pieces by a tree.
static GEOSGeometry *buffered_in_parts(Geos *geos, const GEOSGeometry *shape, int count,
                                       double by_m, int join) {
    GEOSGeometry **parts = NEW(GEOSGeometry *, count);
    int done = 0;
    while (
        parts && done < count &&
        (parts[done] = buffered(geos, GEOSGetGeometryN_r(geos->handle, shape, done), by_m, join)))
        done++;
    GEOSGeometry *all =
        parts ? GEOSGeom_createCollection_r(geos->handle, GEOS_GEOMETRYCOLLECTION, parts, done)
              : NULL;
    GEOSGeometry *whole = all && done == count ? GEOSUnaryUnion_r(geos->handle, all) : NULL;
    GEOSGeom_destroy_r(geos->handle, all);
    free(parts);
    return whole;
}

static const GEOSGeometry *grown(Geos *geos, const GEOSGeometry *shape, double by_m, int join) {
    if (!shape) return NULL;
    int count = GEOSGetNumGeometries_r(geos->handle, shape);
    return geos_keep(geos, count > MOST_PARTS_AT_ONCE
                               ? buffered_in_parts(geos, shape, count, by_m, join)
                               : buffered(geos, shape, by_m, join));
}

const GEOSGeometry *surface_of_strip(StreetsDraft *draft, Polyline line, float width_m) {
    return grown(draft->geos, line_of(draft, line, false), width_m / 2, GEOSBUF_JOIN_MITRE);
}

const GEOSGeometry *surface_of_outline(StreetsDraft *draft, Polyline ring) {
    const GEOSGeometry *line = line_of(draft, ring, true);
    return grown(draft->geos, line ? geos_fill(draft->geos, line) : NULL, 0, GEOSBUF_JOIN_MITRE);
}

const GEOSGeometry *surface_round(StreetsDraft *draft, Polyline points, float margin_m) {
    const GEOSGeometry *line = line_of(draft, points, false);
    return grown(draft->geos,
                 line ? geos_keep(draft->geos, GEOSConvexHull_r(draft->geos->handle, line)) : NULL,
                 margin_m, GEOSBUF_JOIN_MITRE);
}

static const GEOSGeometry *united(Geos *geos, const Geometries *parts) {
    const GEOSGeometry *all = geos_collect(geos, GEOS_GEOMETRYCOLLECTION, parts);
    const GEOSGeometry *whole =
        grown(geos, grown(geos, all, CRACK_M, GEOSBUF_JOIN_MITRE), -CRACK_M, GEOSBUF_JOIN_MITRE);
    return whole
               ? geos_keep(geos, GEOSTopologyPreserveSimplify_r(geos->handle, whole, CRACK_M / 10))
               : NULL;
}

// Without the slivers that are left where their edges all but agree.
static const GEOSGeometry *without(Geos *geos, const GEOSGeometry *shape,
                                   const GEOSGeometry *part) {
    const GEOSGeometry *rest =
        shape && part ? geos_keep(geos, GEOSDifference_r(geos->handle, shape, part)) : NULL;
    return grown(geos, grown(geos, rest, -CRACK_M, GEOSBUF_JOIN_MITRE), CRACK_M,
                 GEOSBUF_JOIN_MITRE);
}

static const GEOSGeometry *unite_carriageway(StreetsDraft *draft) {
    const StreetsDef *def = draft->def;
    Geos *geos = draft->geos;
    Geometries parts = {0};
    bool fine = surfaces_add(
        &parts, without(geos, united(geos, &draft->aprons), united(geos, &draft->footways)));
    const LaneDef *lanes = def->lanes.items;
    for (uint32_t i = 0; fine && i < def->lanes.count; i++)
        fine = surfaces_add(&parts, surface_of_strip(draft, lanes[i].middle, lanes[i].width_m));
    for (uint32_t i = 0; fine && i < def->turns.count; i++) {
        const TurnDef *turn = &def->turns.items[i];
        fine = surfaces_add(
            &parts, surface_of_strip(draft, turn->middle,
                                     minf(lanes[turn->from].width_m, lanes[turn->to].width_m)));
    }
    const GEOSGeometry *whole = fine ? united(geos, &parts) : NULL;
    free(parts.items);
    return whole;
}

bool surfaces_unite(StreetsDraft *draft, const GEOSGeometry **carriageway,
                    const GEOSGeometry **floor) {
    Geos *geos = draft->geos;
    Geometries *parts = &draft->footways;
    *carriageway = unite_carriageway(draft);
    draft->jaywalking |= parts->count + draft->verges.count == 0;  // for want of a pavement
    bool fine = surfaces_add(parts, without(geos, united(geos, &draft->verges), *carriageway));
    if (draft->jaywalking) fine = fine && surfaces_add(parts, *carriageway);
    for (uint32_t i = 0; fine && i < draft->def->crossings.count; i++) {
        const CrossingDef *it = &draft->def->crossings.items[i];
        Vec2 landing_m = vec2_scale(vec2_unit(segment_span(it->across)), LANDING_M);
        Vec2 ends[] = {vec2_sub(it->across.a, landing_m), vec2_add(it->across.b, landing_m)};
        fine = surfaces_add(parts, surface_of_strip(draft, polyline_of(ends, 2), it->width_m));
    }
    *floor = fine ? united(geos, parts) : NULL;
    return *floor != NULL;
}

const GEOSGeometry *surface_of_ground(StreetsDraft *draft, const GEOSGeometry *floor,
                                      const GEOSGeometry *carriageway,
                                      const Geometries *obstacles) {
    Geos *geos = draft->geos;
    Geometries parts = {0};
    const GEOSGeometry *ground = surfaces_add(&parts, floor) && surfaces_add(&parts, carriageway)
                                     ? united(geos, &parts)
                                     : NULL;
    free(parts.items);
    if (!ground || obstacles->count == 0) return ground;
    const GEOSGeometry *cut = geos_unite(geos, obstacles);
    return cut ? geos_keep(geos, GEOSDifference_r(geos->handle, ground, cut)) : NULL;
}
