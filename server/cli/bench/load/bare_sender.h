// The least that libwebsockets can do for many viewers: one write to each at every tick, of bytes
// that are ready, without an event loop. Its clients are the load generator's.
#pragma once

#include "cli/bench/load/clients.h"

typedef struct BareSender BareSender;

// Listens on loopback, and connects so many dozing clients to itself.
Status bare_sender_create(uint32_t client_count, BareSender **out, Error *err);
void bare_sender_destroy(BareSender *sender);

// Gives the CPU time of a thread that sends each client `size` bytes at each tick, framing
// included.
Status bare_sender_run(BareSender *sender, size_t size, uint32_t ticks, double tick_s,
                       double *out_cpu_s, Error *err);
