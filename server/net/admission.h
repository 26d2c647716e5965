// Takes connections from the listener, and turns away those that are too many.
#pragma once

#include "net/server_state.h"

// Sets the process's limit of open files, and gives the number of connections that fit within it.
uint32_t admission_make_room(void);

// Starts to accept, or carries on if it had stopped for want of descriptors.
void admission_resume(Server *server);
