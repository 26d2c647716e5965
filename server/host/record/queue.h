// The recorder as a recording sees it: a bounded queue in front of the thread that writes.
#pragma once

#include "host/record/draft.h"
#include "host/recorder.h"

typedef struct Track Track;  // one run's share of the queue

// Stores a new run along with its draft, which it takes in any case. It waits for the disk.
Status track_open(Recorder *recorder, const StoredRun *run, const StoredSources *sources,
                  Draft *draft, Track **out, Error *err);

// The same for the stored run that the draft names.
Status track_resume(Recorder *recorder, const StoredResumption *resumption, Draft *draft,
                    Track **out, Error *err);

uint64_t track_run(const Track *track);

typedef enum { ROOM_NONE, ROOM_WITHOUT_FRAMES, ROOM_FOR_ALL } Room;

// With `wait` it waits for ROOM_FOR_ALL, unless the database has stopped taking anything.
Room track_room(Track *track, bool wait);

// Queues all of the entries or, without memory, releases them and is false. Empties their array.
bool track_push(Track *track, Entries *entries);

Status track_check(Track *track, Error *err);

// Waits until the run's end is committed, and frees the track. If that fails, the recorder keeps
// trying for as long as it is open.
Status track_close(Track *track, const char *status, uint64_t tick, uint64_t hash, Error *err);
