// Downloads that have been granted and not yet fetched. A browser cannot put a token into the
// request for a file that it saves, so the address is itself the secret, and serves once. Any
// thread may use them.
#pragma once

#include "host/run/replay.h"
#include "host/secret.h"
#include "host/write/formats.h"
#include "throng/v1/review.pb-c.h"

#define TABLE(NAME) THRONG__V1__TABLE__TABLE_##NAME
#define OFFER_PATH "download/"  // which the secret follows

enum { OFFER_VALID_S = 60, OFFER_ROOM = 256 };

typedef struct {
    bool is_backup;    // of the whole database; or else
    uint64_t run;      // or else
    char dataset[65];  // a hash
    Throng__V1__Table table;
    TickRange range;
    const WriteFormat *format;  // these two are for trajectories
    char level[256];
    char file_name[128];  // of letters, digits and "-_." only, so it is safe in a header
    char secret[SECRET_TEXT_SIZE];
    double deadline_s;
} Offer;

typedef struct Offers Offers;

Offers *offers_create(void);          // NULL without memory
void offers_destroy(Offers *offers);  // accepts NULL

// Takes what a request says of the format and the level, once the offer has its table.
Status offer_choose_format(Offer *offer, const char *format, const char *level, Error *err);

static inline WriteOptions offer_writing(const Offer *offer) {
    return (WriteOptions){offer->format, offer->level};
}

// Gives it a file name after `title`, and a secret. Its range lies within its run. Once there are
// OFFER_ROOM, it takes the place of the oldest.
void offers_add(Offers *offers, const char *title, Offer *offer);

// False for one that has been used or is out of time. `uses` says whether this is its use.
bool offers_find(Offers *offers, const char *secret, bool uses, Offer *out);
