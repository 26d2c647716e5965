// A shape from a plan's file: {file: NAME}, with the options of the readers.
#include <string.h>

#include "scenario/import/floorplan.h"
#include "scenario/loader.h"

typedef struct {
    char *path, *unit, *storey;
    PlanOptions options;
} PlanFile;

static Status read_path(const Field *field, void *out, Error *err) {
    if (!field->node->text[0])
        return field_refuse(field, "the name of a file of WKT, GeoJSON or DXF", err);
    return loader_find_file(field, "write the WKT in its place", out, err);
}

static Status read_layers(const Field *field, void *out, Error *err) {
    const Node *node = field->node;
    Status status = node->kind == NODE_SCALAR ? layer_rules_parse(out, node->text, err) : STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < node->count; i++) {
        const Entry *entry = &node->entries[i];
        if (!entry->value->text[0])
            return field_refuse(field, "a list of layers, or `layer: role` pairs", err);
        status = entry->key ? layer_rules_add(out, entry->key->text, entry->value->text, err)
                            : layer_rules_add(out, entry->value->text, NULL, err);
    }
    return plan_blame(field, status, err);
}

static Status read_origin(const Field *field, void *out, Error *err) {
    PlanOptions *options = out;
    Point point;
    if (!node_to_point(field->node, &point))
        return field_refuse(field, "[longitude, latitude]", err);
    options->has_origin = true;
    options->origin_deg[0] = point.x_m;
    options->origin_deg[1] = point.y_m;
    return STATUS_OK;
}

static Status take_over(const Field *field, Floorplan *plan, const GEOSGeometry **out, Error *err) {
    Loader *loader = field->loader;
    // The files of one scenario share an origin, or they would not line up.
    if (plan->is_geographic && !loader->has_origin) {
        loader->has_origin = true;
        memcpy(loader->origin_deg, plan->options.origin_deg, sizeof loader->origin_deg);
    }
    *out = geos_keep(&loader->geos, GEOSGeom_clone_r(loader->geos.handle, plan->walkable));
    Status status = *out ? plan_count_vertices(loader, *out, err) : error_no_memory(err);
    for (uint32_t i = 0; status == STATUS_OK && i < plan->warnings.count; i++)
        status = field_warn(field, err, "%s: %s", field->path, plan->warnings.items[i].message);
    return status;
}

Status plan_read_file(const Field *field, const GEOSGeometry **out, Error *err) {
    static const Key keys[] = {
        {"file", read_path, offsetof(PlanFile, path), .required = true},
        {"unit", read_text, .offset = offsetof(PlanFile, unit)},
        {"layers", read_layers, .offset = offsetof(PlanFile, options.layers)},
        {"gap", read_double, offsetof(PlanFile, options.gap_m),
         .range = {.max = PLAN_MOST_GAP_M, .unit = "m"}},
        {"thickness", read_double, offsetof(PlanFile, options.thickness_m),
         .range = {.min = PLAN_LEAST_THICKNESS_M, .max = PLAN_MOST_THICKNESS_M, .unit = "m"}},
        {"storey", read_text, .offset = offsetof(PlanFile, storey)},
        {"origin", read_origin, .offset = offsetof(PlanFile, options)},
    };
    Loader *loader = field->loader;
    PlanFile file = {.options = plan_options_default()};
    file.options.is_part = loader_floor(loader)->walkable != NULL;
    file.options.has_origin = loader->has_origin;
    memcpy(file.options.origin_deg, loader->origin_deg, sizeof loader->origin_deg);
    Floorplan *plan = NULL;
    Status status = keys_read(field, keys, COUNT_OF(keys), &file, err);
    if (status == STATUS_OK) {
        file.options.unit = file.unit;
        file.options.storey = file.storey;
        Phrase path;
        Field name = field_child(field, "file", node_get(field->node, "file"), &path);
        status = floorplan_open(file.path, file.options, &plan, err);
        if (status == STATUS_OK) status = take_over(&name, plan, out, err);
        status = plan_blame(&name, status, err);
    }
    floorplan_destroy(plan);
    free(file.options.layers.items);
    free(file.path);
    free(file.unit);
    free(file.storey);
    return status;
}
