// What a daemon has beside its runs: its worlds' ids and paces, its sessions, and whose each avatar
// is. The host looks it over at each sweep, so nothing that changes any of it needs to say so.
#pragma once

#include "host/call.h"

// Hands it to the recorder if it has changed. They do nothing before host_take_office().
void standing_keep(Host *host);
void standing_keep_last(Host *host);  // just before the worlds are stopped
