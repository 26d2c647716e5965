// Assets go both ways in pieces, so that other messages get their turn on a slow link.
#include <string.h>

#include "host/host_state.h"
#include "host/library/library.h"
#include "host/library/requests.h"

enum { PIECE_BYTES = 512 << 10 };

static Throng__V1__AssetInfo describe(StoredAsset *asset) {
    Throng__V1__AssetInfo info = THRONG__V1__ASSET_INFO__INIT;
    info.name = asset->name;
    info.hash = asset->hash;
    info.bytes = asset->size;
    info.modified = asset->modified;
    return info;
}

void list_assets(Call *call) {
    SavedAssets assets = {0};
    Error err;
    Status status = library_list_assets(database_of(call), &assets, &err);
    Throng__V1__AssetList list = THRONG__V1__ASSET_LIST__INIT;
    list.max_bytes = ASSET_MAX_BYTES;
    REPLY_LIST(&call->memory, &list, assets, asset_info, assets.count);
    for (size_t i = 0; i < list.n_assets; i++) *list.assets[i] = describe(&assets.items[i]);
    call_settle(call, status, RESPONSE(ASSETS, assets, &list), &err);
    free(assets.items);
}

void call_take_piece(Call *call, const char *noun, UploadPiece piece, Status vetting, Error *err) {
    Upload *upload = &call->session->upload;
    Status status = vetting;
    if (status == STATUS_OK && piece.offset == 0)
        status = upload_begin(upload, piece.name, piece.size, err);
    if (status == STATUS_OK) status = upload_add(upload, noun, piece, err);
    if (status != STATUS_OK) upload_clear(upload);
    if (status != STATUS_OK || upload->bytes.count < upload->size)
        call_settle(call, status, NULL, err);
}

static Status vet_upload(const Call *call, const Throng__V1__UploadAsset *piece, Error *err) {
    Status status = library_check_asset_name(database_of(call), piece->name, err);
    if (status != STATUS_OK) return status;
    return asset_check_size(piece->name, piece->bytes, err) == STATUS_OK ? STATUS_OK : STATUS_FULL;
}

void upload_piece(Call *call) {
    const Throng__V1__UploadAsset *it = call_request(call)->upload_asset;
    Error err;
    call_take_piece(call, "asset", (UploadPiece){it->name, it->bytes, it->offset, it->data},
                    it->offset == 0 ? vet_upload(call, it, &err) : STATUS_OK, &err);
}

void upload_asset(Call *call) {
    Upload *upload = &call->session->upload;
    bool overwrite = call_request(call)->upload_asset->overwrite;
    Asset asset = {0};
    StoredAsset saved;
    Error err;
    Status status = asset_create(upload->name, &upload->bytes, &asset, &err);
    if (status == STATUS_OK)
        status =
            library_save_asset(database_of(call), upload->name, &asset, overwrite, &saved, &err);
    free(asset.data);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    Throng__V1__AssetInfo info = describe(&saved);
    call_answer(call, RESPONSE(ASSET, asset, &info));
}

void upload_finish(Call *call) { upload_clear(&call->session->upload); }

static void answer_piece(Call *call, StoredAsset *asset, ProtobufCBinaryData data) {
    Throng__V1__AssetInfo info = describe(asset);
    Throng__V1__AssetPiece piece = THRONG__V1__ASSET_PIECE__INIT;
    piece.info = &info;
    piece.data = data;
    call_answer(call, RESPONSE(PIECE, piece, &piece));
}

static void answer_from_memory(Call *call, const Asset *asset, uint32_t offset) {
    Error err;
    if (asset_check_offset(offset, asset->size, &err) != STATUS_OK) {
        call_fail(call, STATUS_INVALID, &err);
        return;
    }
    StoredAsset info = {.size = asset->size};
    memcpy(info.hash, asset->hash, sizeof info.hash);
    answer_piece(
        call, &info,
        (ProtobufCBinaryData){MIN(asset->size - offset, PIECE_BYTES), asset->data + offset});
}

// Without a database, a world is all that has the scenery that it read from files.
void get_asset_check(Call *call) {
    const Throng__V1__GetAsset *get = call_request(call)->get_asset;
    const Scenery *scenery = NULL;
    for (uint32_t i = 0; !scenery && i < host_world_count(call->host); i++) {
        const HostedWorld *world = host_world_at(call->host, i);
        if (session_admits_world(call->session, hosted_world_id(world)))
            scenery = decor_find_scenery(hosted_world_decor(world), get->asset);
    }
    if (!get->asset[0])
        call_refuse(call, ERROR_CODE(INVALID), "the request names no asset; need a name or a hash");
    else if (!scenery)
        call_needs_instructor(call, "an asset that is not a world's scenery, named by its hash,");
    else if (scenery->asset.data && !database_of(call))
        answer_from_memory(call, &scenery->asset, get->offset);
}

void get_asset(Call *call) {
    const Throng__V1__GetAsset *get = call_request(call)->get_asset;
    StoredAsset asset;
    Bytes data = {0};
    Error err;
    Status status = library_read_asset(database_of(call), get->asset, get->offset, PIECE_BYTES,
                                       &asset, &data, &err);
    if (status == STATUS_OK)
        answer_piece(call, &asset, (ProtobufCBinaryData){data.count, data.items});
    else
        call_fail(call, status, &err);
    free(data.items);
}

void delete_asset(Call *call) {
    Error err;
    Status status =
        library_delete_asset(database_of(call), call_request(call)->delete_asset->name, &err);
    call_settle(call, status, NULL, &err);
}
