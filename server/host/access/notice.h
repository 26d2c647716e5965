// The file DATABASE-serving, in which a daemon tells other commands how to reach it, and the runs
// of its worlds. The daemon holds a lock on it, so one that a dead daemon has left is not believed.
// Of two daemons on one database, the first has it.
#pragma once

#include <stdio.h>

#include "host/access/tokens.h"

// All zeros is one that is not posted, and takes no note of anything.
typedef struct {
    FILE *file;
    char *path;
} Notice;

// These have no way to fail that should stop a daemon. `database` may be NULL.
void notice_post(Notice *notice, const char *database, const PageAddress *address);
void notice_add_world(Notice *notice, WorldName name);
void notice_remove(Notice *notice);

// False if no daemon serves the database. `world->run` becomes that of `world->world`, if there is
// such a world.
bool notice_read(const char *database, PageAddress *address, WorldName *world);
