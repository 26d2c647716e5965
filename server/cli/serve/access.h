// The options of `throng serve` that say who can reach it, and how.
#pragma once

#include "cli/cli.h"
#include "net/entrance.h"

extern const struct poptOption serve_access_options[];

typedef struct {
    Listener listener;
    Entrance entrance;
    const char *token;  // an admin's, or NULL if none is needed
    char made_token[SECRET_TEXT_SIZE];
    bool has_earlier_token;  // that a daemon before it made, and so its own is not shown
    const char *const *allowed_origins;
    uint16_t port;
} ServeAccess;

// Checks the options. serve_access_close() must follow, whatever comes of it.
Status serve_access_read(ServeAccess *access, Error *err);

// Opens the port, and reads or makes the certificate.
Status serve_access_open(ServeAccess *access, Error *err);

// The URL goes to standard output, and what else there is to know to the log.
void serve_access_announce(const ServeAccess *access);

void serve_access_close(ServeAccess *access);
