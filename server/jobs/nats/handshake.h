// nats.c shakes hands over TLS on a blocking socket, without a time limit. So a server that stalls
// there would hold a worker or a job for ever, also as it reconnects.
#pragma once

// From now on, any TLS client of this process gives up a handshake that stalls for 5 s.
void handshakes_limit(void);
