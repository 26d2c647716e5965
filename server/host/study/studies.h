// Where the rest of the host meets studies and markers. All of it is for the event loop, apart from
// the stages that say otherwise.
#pragma once

#include "host/call.h"

typedef struct Studies Studies;

Studies *studies_create(const char *database);  // NULL without memory

// Once the host has stopped. It keeps what is left to keep. Accepts NULL.
void studies_destroy(Host *host);

// Takes every group as far as it can go, and has what is new written. The host's timers call it.
void studies_round(Host *host);

// Who sits where, for the daemon's standing; and giving a session of that its seat back, which may
// read the disk.
void studies_list_sittings(const Host *host, Standing *out);
Status studies_reseat(Session *session, const StoredSitting *sitting, Error *err);

void studies_forget_session(Host *host, const Session *session);
void studies_erase(Host *host, const Code *code, uint64_t run);
Status studies_flush(Host *host, Error *err);  // on a worker

// The stages of requests; see requests.h.
void studies_check_token(Call *call);
void set_marker(Call *call);
void list_markers(Call *call);
void list_studies(Call *call);
void get_study_results(Call *call);
void start_study(Call *call);
void studies_find(Call *call);  // these three are of all that need a study to be in memory
void studies_load(Call *call);
void studies_adopt(Call *call);
