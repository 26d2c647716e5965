// throng assets: lists the glTF models in the database, and puts one in or takes one out.
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "host/library/library.h"

static struct {
    char *save, *out;
    int overwrite, remove;
} flags;

static const struct poptOption options[] = {
    {"save", 0, POPT_ARG_STRING, &flags.save, 0, "keep this .glb or .gltf in the database as NAME",
     "FILE"},
    {"overwrite", 0, POPT_ARG_NONE, &flags.overwrite, 0, "let --save replace another model", NULL},
    {"out", 0, POPT_ARG_STRING, &flags.out, 0, "write the model to a file; NAME may be its hash",
     "FILE"},
    {"delete", 0, POPT_ARG_NONE, &flags.remove, 0, "delete the asset; runs keep their scenery",
     NULL},
    POPT_TABLEEND,
};

static json_t *asset_json(const StoredAsset *asset) {
    return json_pack("{s:s, s:s, s:I, s:s}", "name", asset->name, "hash", asset->hash, "bytes",
                     (json_int_t)asset->size, "modified", asset->modified);
}

static void print_table(const StoredAsset *assets, uint32_t count) {
    printf("%10s  %-20s  %-64s  %s\n", "BYTES", "MODIFIED", "HASH", "NAME");
    for (uint32_t i = 0; i < count; i++)
        printf("%10u  %-20s  %-64s  %s\n", assets[i].size, assets[i].modified, assets[i].hash,
               assets[i].name);
}

static Status print_list(Error *err) {
    SavedAssets assets = {0};
    Status status = library_list_assets(cli_options()->db, &assets, err);
    if (status == STATUS_OK && cli_options()->json) {
        json_t *list = json_array();
        for (uint32_t i = 0; i < assets.count; i++)
            json_array_append_new(list, asset_json(&assets.items[i]));
        status = cli_print_json(list, err);
    } else if (status == STATUS_OK && assets.count > 0) {
        print_table(assets.items, assets.count);
    } else if (status == STATUS_OK) {
        printf("There are no assets in %s. `throng assets NAME --save FILE.glb` adds one.\n",
               cli_options()->db);
    }
    free(assets.items);
    return status;
}

static Status save(const char *name, StoredAsset *saved, Error *err) {
    Asset asset = {0};
    Status status = asset_read_file(flags.save, &asset, err);
    if (status == STATUS_OK)
        status = library_save_asset(cli_options()->db, name, &asset, flags.overwrite, saved, err);
    if (status == STATUS_CONFLICT)
        error_format(err, (InputPos){0}, "%s; --overwrite replaces it", err->message);
    free(asset.data);
    return status;
}

static Status write_model(const Bytes *data, Error *err) {
    bool is_glb = data->count >= 4 && memcmp(data->items, "glTF", 4) == 0;
    OutputTarget target = {flags.out, is_glb ? ".glb" : ".gltf", .database = cli_options()->db};
    return cli_write_file(target, data->items, data->count, err);
}

static Status fetch(const char *name, StoredAsset *asset, Error *err) {
    Bytes data = {0};
    Status status = library_read_asset(cli_options()->db, name, 0, flags.out ? UINT32_MAX : 0,
                                       asset, &data, err);
    if (status == STATUS_OK && flags.out) status = write_model(&data, err);
    free(data.items);
    return status;
}

static Status remove_one(const char *name, Error *err) {
    Status status = library_delete_asset(cli_options()->db, name, err);
    return status == STATUS_OK ? cli_print_deleted(name, err) : status;
}

static Status run(const char *const *arguments, int count, Error *err) {
    const char *name = count > 0 ? arguments[0] : NULL;
    int actions = (flags.save != NULL) + (flags.out != NULL) + flags.remove;
    if (actions > 1)
        return error_set(err, STATUS_INVALID, "need only one of --save, --out and --delete");
    if (flags.overwrite && !flags.save)
        return error_set(err, STATUS_INVALID, "--overwrite goes only with --save");
    if (!name && actions > 0)
        return error_set(
            err, STATUS_INVALID,
            "which asset? Need its name, as in `throng assets station --save station.glb`");
    if (cli_check_out(flags.out, err) != STATUS_OK) return STATUS_INVALID;
    if (!name) return print_list(err);
    if (flags.remove) return remove_one(name, err);
    StoredAsset asset;
    Status status = flags.save ? save(name, &asset, err) : fetch(name, &asset, err);
    if (status != STATUS_OK || cli_is_stdout(flags.out)) return status;
    if (cli_options()->json) return cli_print_json(asset_json(&asset), err);
    print_table(&asset, 1);
    return STATUS_OK;
}

const Subcommand assets_subcommand = {
    .name = "assets",
    .arguments = "[NAME]",
    .summary = "List, add, fetch or delete the glTF models that serve as scenery",
    .details =
        "With --json each has name, hash, bytes and modified. A hash also fetches the scenery "
        "of a run.",
    .max_arguments = 1,
    .shared = CLI_DB | CLI_JSON,
    .options = options,
    .run = run,
};
