// A connection while it is HTTP. It gets one reply and is then closed.
#pragma once

#include "net/server_state.h"

// Each of these is for a callback of libwebsockets, and false if the connection is to close now.
bool http_on_request(Connection *connection, const char *path);
bool http_on_upgrade(Connection *connection);
bool http_on_writable(Connection *connection);
