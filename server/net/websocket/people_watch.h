// The part of a watch that follows a world's people: its roster, and their poses.
#pragma once

#include "host/session.h"

enum { NEAR_FIGURES = 32 };

// All zeros wants nothing.
typedef struct {
    bool wants_roster, wants_poses;
    float radius_m;              // 0 for everybody
    bool has_roster, has_poses;  // it has been brought up to the serials below
    uint64_t roster_serial, pose_serial;
    bool shows_any;
} PeopleWatch;

// Gives `watch` as the request would change it.
Status people_watch_read(const Throng__V1__Watch *request, PeopleWatch *watch, Error *err);

// Appends a ServerMessage if there is news. False without memory. `session` may be NULL.
bool people_watch_write(PeopleWatch *watch, HostedWorld *world, const Session *session,
                        Vec2 center_m, Bytes *out);
