// The stages of the requests in database.proto, all on a worker; see host/requests.h.
#pragma once

#include "host/call.h"

void get_database(Call *call);
void check_database(Call *call);
void offer_backup(Call *call);
void prune_database(Call *call);
