// Whether a session is there, and what becomes of its avatars while it is not.
#include "host/host_state.h"

// NULL unless it steps with the clock, or would if it were not paused.
static HostedWorld *real_time_world(const Session *session, const OwnedAvatar *avatar) {
    HostedWorld *world = NULL;
    if (host_find_world(session->host, avatar->world, &world, NULL) != STATUS_OK) return NULL;
    const Publication *now = hosted_world_latest(world);
    return now->info.mode == MODE(REALTIME) && !publication_has_ended(now) ? world : NULL;
}

bool session_is_in_real_time(const Session *session) {
    for (uint32_t i = 0; i < session->avatars.count; i++)
        if (real_time_world(session, &session->avatars.items[i])) return true;
    return false;
}

Throng__V1__Role session_role(const Session *session) { return session->role; }

Presence session_presence(const Session *session) {
    return (Presence){!session->attached || session->is_silent, session->round_trip_s};
}

void session_note_round_trip(Session *session, double round_trip_s) {
    session->round_trip_s = round_trip_s;
}

// Its client does not know that it was stopped, and takes its last movement to hold.
static Command movement_after_silence(HostedWorld *world, const OwnedAvatar *avatar, Command stop) {
    const AvatarView *view = snapshot_avatar(hosted_world_latest(world)->snapshot, avatar->id);
    return view && view->placing == avatar->held_placing ? avatar->held : stop;
}

void session_set_silent(Session *session, bool is_silent) {
    if (session->is_silent == is_silent) return;
    session->is_silent = is_silent;
    for (uint32_t i = 0; i < session->avatars.count; i++) {
        const OwnedAvatar *avatar = &session->avatars.items[i];
        HostedWorld *world = real_time_world(session, avatar);
        if (!world || avatar->held_placing == 0) continue;  // it has no movement
        Move move = move_to_stop(avatar->id, avatar->last_input);
        if (!is_silent) move.command = movement_after_silence(world, avatar, move.command);
        hosted_world_move(world, move);
    }
}
