// The stages of the requests in library.proto, for the table in host/requests.c.
#pragma once

#include "host/host.h"
#include "host/upload.h"

// requests_scenarios.c
void list_scenarios(Call *call);
void get_scenario(Call *call);
void save_scenario(Call *call);
void rename_scenario(Call *call);
void delete_scenario(Call *call);

// requests_loading.c
void check_scenario(Call *call);
void preview_scenario(Call *call);

// Loads the scenario that a request names or brings.
Status load_requested(const Call *call, const Throng__V1__Scenario *source, Scenario **out,
                      Error *err);
const char *bundled_name(const Throng__V1__Scenario *source);  // or NULL

// requests_assets.c
void list_assets(Call *call);
void upload_piece(Call *call);
void upload_asset(Call *call);
void upload_finish(Call *call);
void get_asset_check(Call *call);
void get_asset(Call *call);
void delete_asset(Call *call);

// Adds a piece to the session's upload, which the first begins, and answers the call unless the
// upload is whole. `vetting` is what the caller has found of that first piece.
void call_take_piece(Call *call, const char *noun, UploadPiece piece, Status vetting, Error *err);
