// One client's view of one world: when it is due a frame, and what that frame holds. It knows what
// the client's decoders have, so every frame that it writes must be sent.
#pragma once

#include "host/session.h"
#include "net/frames/feed.h"

enum { FAR_TILE_RATE_DIVISOR = 4 };

typedef struct Viewer Viewer;

// It starts without frames. NULL without memory.
Viewer *viewer_create(Feed *feed);
void viewer_destroy(Viewer *viewer);

// Each starts to fetch a part of it into the cache. The second reads what the first fetches.
void viewer_prefetch(const Viewer *viewer);
void viewer_prefetch_tiles(const Viewer *viewer);

// Makes a frame due at once. `view` may be NULL. A refusal changes nothing.
Status viewer_set_view(Viewer *viewer, const Throng__V1__View *view, Error *err);

// Where the view is centred, as of the world's latest tick.
Vec2 viewer_center(const Viewer *viewer, const Snapshot *snapshot);

// `settled` says that no tick is expected soon, so that whatever waits for its turn should go now.
bool viewer_is_due(const Viewer *viewer, bool settled);

typedef struct {
    const OwnedAvatar *items;  // of any worlds
    uint32_t count;
} OwnAvatars;

// Appends a ServerMessage with the frame that is due. After a failure, which is for lack of memory,
// the viewer is unfit for further frames.
bool viewer_write_frame(Viewer *viewer, bool settled, OwnAvatars own, Bytes *out);
