// The people in one world: who is behind each avatar, how they are connected, and their latest
// poses. It belongs to the event loop, and the world knows nothing of it.
#pragma once

#include "host/live/runner.h"
#include "host/people/figure.h"
#include "host/people/identity.h"
#include "host/people/tracker.h"

typedef struct Session Session;

typedef struct {
    AgentId avatar;
    Session *session;  // which owns the avatar
    Code code;
    char name[AVATAR_NAME_BYTES + 1];
    Throng__V1__Device device;
    uint32_t device_changes;
    bool ready, erased;
    uint32_t team;  // these two are as of the last round, which so notices a change
    bool away;
    Tracker tracker;
    uint64_t shown_number;  // of the sample that `figure` is of; 0 while it is not shown
    Figure figure;
} Person;

typedef struct {
    AgentId avatar;
    Code code;
} Enlistment;

typedef ARRAY(Enlistment) Enlistments;

// An avatar that a fork, a rewind or a restart has left without an owner.
typedef struct {
    AgentId avatar;
    Code code;
    uint64_t last_pose;  // no number may be stored twice for an avatar
} Vacancy;

// All zeros is an empty one.
typedef struct {
    ARRAY(Person *) people;  // in the order of their avatars
    ARRAY(Vacancy) vacancies;
    // For erasure: all who have been in the world, and those who had left before it was forked.
    Enlistments enlisted, inherited;
    TrackerCounts counts_of_gone;
    bool changed;  // in what everybody sees, since the last round

    // A watcher has news when one of these has moved on.
    uint64_t serial, detail_serial, pose_serial;
    double detailed_s, posed_s;
} Roster;

void roster_free(Roster *roster);

// Notes the visitors with whom a world starts. False without memory.
bool roster_take_over(Roster *roster, const Runner *runner);
void roster_forget_inherited(Roster *roster);  // once the world has forgotten them

Person *roster_find(const Roster *roster, AgentId avatar);  // or NULL

// It has no code until roster_identify(). NULL without memory.
Person *roster_add(Roster *roster, AgentId avatar, Session *session);
void roster_identify(Roster *roster, Person *person, Code code, const char *name,
                     Throng__V1__Device device);
void roster_remove(Roster *roster, AgentId avatar);

// Takes the person's place and team from the world.
void roster_locate(Roster *roster, Person *person, const Snapshot *snapshot, double now_s);

// Brings the serials up to date, which paces what watchers are sent. True if one has moved on.
bool roster_round(Roster *roster, const Snapshot *snapshot, double now_s);

// Of all who are in the world, or have been.
TrackerCounts roster_counts(const Roster *roster);

// Appends a ServerMessage. False without memory.
bool roster_write(const Roster *roster, const WorldDef *def, const Publication *now, bool in_detail,
                  Bytes *out);
