// Runs libwebsockets on the server's loop, and passes its events on to http/ and websocket/.
#pragma once

#include "net/server_state.h"

Status sockets_start(Server *server, Error *err);
void sockets_stop(Server *server);  // also after a failure; it turns the loop
