// The daemon's figures in Prometheus's text format.
#pragma once

#include "host/host.h"

typedef struct {
    uint64_t clients;  // WebSockets that are open now
    uint64_t connections_refused, protocol_errors;
    uint64_t frames_sent, frames_skipped;
    uint64_t bytes_sent, bytes_received;  // in WebSocket messages
} NetStats;

// Release the text with free(). NULL without memory.
char *metrics_render(const Host *host, const NetStats *net);
