// glTF models that stand in the plan: assets of the database, or files beside the scenario.
#include <string.h>

#include "scenario/loader.h"

// One model may stand in many places, and is read once.
static bool share_earlier(const Field *field, Scenery *scenery) {
    for (const Scenery *earlier = field->loader->scenario->decor->scenery; earlier < scenery;
         earlier++) {
        if (strcmp(earlier->name, scenery->name) != 0 || !earlier->asset.data) continue;
        scenery->asset = earlier->asset;
        scenery->asset.data = NULL;
        return true;
    }
    return false;
}

static Status read_asset(const Field *field, void *out, Error *err) {
    Scenery *scenery = out;
    AssetShelf shelf = field->loader->assets;
    Status status = read_name(field, &scenery->name, err);
    if (status != STATUS_OK) return status;
    status =
        shelf.find
            ? shelf.find(shelf.database, scenery->name, &scenery->asset, err)
            : error_set(err, STATUS_NOT_FOUND,
                        "assets are kept in a database, and there is none; give one with --db");
    return plan_blame(field, status == STATUS_NOT_FOUND ? STATUS_INVALID : status, err);
}

static Status read_model_file(const Field *field, void *out, Error *err) {
    Scenery *scenery = out;
    Loader *loader = field->loader;
    if (!field->node->text[0]) return field_refuse(field, "the name of a .glb or .gltf file", err);
    char *path = NULL;
    Status status =
        loader_find_file(field, "add the model as an asset, and write `asset: NAME`", &path, err);
    if (status == STATUS_OK) status = read_text(field, &scenery->name, err);
    if (status == STATUS_OK && !share_earlier(field, scenery)) {
        status = plan_blame(field, asset_read_file(path, &scenery->asset, err), err);
        loader->scenery_bytes += scenery->asset.size;
    }
    free(path);
    if (status != STATUS_OK || loader->scenery_bytes <= (uint64_t)SCENARIO_MAX_SCENERY_MEGABYTES
                                                            << 20)
        return status;
    return node_refuse(field->node, err, "the scenery passes the limit of %d MB of files",
                       SCENARIO_MAX_SCENERY_MEGABYTES);
}

static Status read_hides(const Field *field, void *out, Error *err) {
    static const char *const words[] = {
        [HIDES_NOTHING] = "nothing", [HIDES_LEVEL] = "level", [HIDES_BUILDING] = "building"};
    return read_word(field, words, COUNT_OF(words), out, err);
}

static Status read_piece(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"asset", .read = read_asset},
        {"file", .read = read_model_file},
        {"level", read_level, .offset = offsetof(Scenery, level)},
        {"at", read_any_point, .offset = offsetof(Scenery, at)},
        {"elevation", read_double, offsetof(Scenery, elevation_m),
         .range = {.min = -10000, .max = 10000, .unit = "m"}},
        {"turn", read_double, offsetof(Scenery, turn_deg), .range = ANGLE_RANGE},
        {"scale", read_double, offsetof(Scenery, scale), .range = {.min = 0.0001, .max = 10000}},
        {"hides", read_hides, .offset = offsetof(Scenery, hides)},
    };
    enum { SOURCES = 2 };  // the first keys
    (void)name;
    Scenery *scenery = out;
    *scenery = (Scenery){.scale = 1};
    uint32_t source;
    Status status = keys_pick(field, keys, SOURCES, &source, err);
    if (status == STATUS_OK) status = keys_read(field, keys, COUNT_OF(keys), scenery, err);
    if (status != STATUS_OK || source < SOURCES) return status;
    return node_refuse(field->node, err,
                       "%s names no model; need `asset: NAME` or `file: NAME.glb`", field->path);
}

Status read_scenery(const Field *field, void *out, Error *err) {
    (void)out;
    Decor *decor = field->loader->scenario->decor;
    if (field->node->kind != NODE_MAP) {
        NamedList list = {"model", SCENARIO_MAX_SCENERY, sizeof(Scenery), read_piece};
        return read_named_list(field, list, &decor->scenery, &decor->scenery_count, err);
    }
    if (!(decor->scenery = NEW(Scenery, 1))) return error_no_memory(err);
    decor->scenery_count = 1;
    Status status = read_piece(field, NULL, decor->scenery, err);
    if (status != STATUS_OK) field->loader->unfinished = &decor->scenery_count;
    return status;
}
