// The downloads that are under way. Each export runs on a thread, and its bytes go out as the
// client takes them.
#pragma once

#include "host/review/download.h"

enum { MOST_TRANSFERS = 8 };

typedef struct Connection Connection;

typedef struct {
    Download *download;      // NULL in a free slot
    Connection *connection;  // NULL once that has gone, while the thread stops
    Offer offer;
    bool is_chunked;  // so that a client can tell a file that was cut short; HTTP/1.0 cannot
    bool has_head, is_over;
} Transfer;

typedef struct {
    uv_async_t bell;
    Transfer slots[MOST_TRANSFERS];
} Transfers;

Status transfers_open(Transfers *transfers, uv_loop_t *loop, Error *err);

// Waits for the threads, once no connection is left. The loop must then turn once more.
void transfers_close(Transfers *transfers);

// NULL if all are taken.
Transfer *transfers_free_slot(Transfers *transfers);

// Its connection has gone. Accepts NULL.
void transfer_abandon(Transfer *transfer);
