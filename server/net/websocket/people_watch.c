#include "net/websocket/people_watch.h"

#include <float.h>

#include "base/order.h"
#include "host/places.h"

Status people_watch_read(const Throng__V1__Watch *request, PeopleWatch *watch, Error *err) {
    double radius_m = request->poses ? request->poses->radius_m : 0;
    if (!(radius_m >= 0 && number_is_sane(radius_m)))
        return error_set(err, STATUS_INVALID, "poses.radius_m is %g; need 0 to %g", radius_m,
                         LARGEST_NUMBER);
    watch->wants_roster = request->roster;
    watch->wants_poses = request->poses != NULL;
    watch->has_roster = watch->has_poses = false;
    watch->radius_m = (float)radius_m;
    return STATUS_OK;
}

// INFINITY for somebody who is not to be shown at any distance.
static float distance_m(const Person *person, const Session *session, Vec2 center_m) {
    if (person->shown_number == 0 || person->session == session) return INFINITY;
    return vec2_distance(person->tracker.body_m, center_m);
}

// The radius, or less if it has more than NEAR_FIGURES within it.
static float reach_m(const Roster *roster, const Session *session, Vec2 center_m, float radius_m) {
    float near_m[WORLD_MAX_AVATARS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < MIN(roster->people.count, WORLD_MAX_AVATARS); i++) {
        near_m[count] = distance_m(roster->people.items[i], session, center_m);
        count += near_m[count] <= radius_m;
    }
    if (count <= NEAR_FIGURES) return radius_m;
    floats_sort(near_m, count);
    return near_m[NEAR_FIGURES - 1];
}

static bool write_poses(PeopleWatch *watch, HostedWorld *world, const Session *session,
                        Vec2 center_m, Bytes *out) {
    const Roster *roster = hosted_world_roster(world);
    float within_m =
        watch->radius_m > 0 ? reach_m(roster, session, center_m, watch->radius_m) : FLT_MAX;
    Figures figures = {0};
    bool has_room = true;
    for (uint32_t i = 0; has_room && i < roster->people.count; i++) {
        const Person *person = roster->people.items[i];
        if (distance_m(person, session, center_m) <= within_m)
            has_room = figures_add(&figures, person->avatar.value, person->figure);
    }
    Throng__V1__PoseFrame frame = figures_to_wire(&figures, hosted_world_latest(world)->info.tick);
    frame.world = hosted_world_id(world);
    frame.server_time_s = roster->posed_s;
    if (has_room && (frame.n_avatars > 0 || watch->shows_any))
        has_room = message_append(&SERVER_MESSAGE(POSES, poses, &frame)->base, out);
    watch->shows_any = frame.n_avatars > 0;
    figures_free(&figures);
    return has_room;
}

bool people_watch_write(PeopleWatch *watch, HostedWorld *world, const Session *session,
                        Vec2 center_m, Bytes *out) {
    const Roster *roster = hosted_world_roster(world);
    bool in_detail = session && session_role(session) >= ROLE(INSTRUCTOR);
    uint64_t serial = in_detail ? roster->detail_serial : roster->serial;
    if (watch->wants_roster && (!watch->has_roster || watch->roster_serial != serial)) {
        watch->has_roster = true;
        watch->roster_serial = serial;
        return roster_write(roster, hosted_world_def(world), hosted_world_latest(world), in_detail,
                            out);
    }
    if (!watch->wants_poses || (watch->has_poses && watch->pose_serial == roster->pose_serial))
        return true;
    watch->has_poses = true;
    watch->pose_serial = roster->pose_serial;
    return write_poses(watch, world, session, center_m, out);
}
