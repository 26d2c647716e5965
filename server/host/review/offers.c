#include "host/review/offers.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "jobs/steady_clock.h"

struct Offers {
    pthread_mutex_t lock;
    Offer ring[OFFER_ROOM];
    uint32_t next;
};

static const char *const endings[] = {
    [TABLE(TRAJECTORIES)] = "-trajectories",
    [TABLE(EVENTS)] = "-events.csv",
    [TABLE(MESSAGES)] = "-messages.csv",
    [TABLE(HISTORY)] = "-history.csv",
    [TABLE(SCENARIO)] = ".yaml",
    [TABLE(POSES)] = "-poses.csv",
    [TABLE(PARTICIPANTS)] = "-participants.csv",
};

Offers *offers_create(void) {
    Offers *offers = NEW(Offers, 1);
    if (offers) pthread_mutex_init(&offers->lock, NULL);
    return offers;
}

void offers_destroy(Offers *offers) {
    if (offers) pthread_mutex_destroy(&offers->lock);
    free(offers);
}

// The plain words of a name, each with a dash before it.
static void put_words(const char *name, char *out, size_t size) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    size_t used = 0;
    out[0] = '\0';
    while (*(name += strcspn(name, plain)) && used + 2 < size) {
        size_t length = strspn(name, plain);
        used += (size_t)snprintf(out + used, size - used, "-%.*s", (int)MIN(length, size), name);
        name += length;
    }
}

Status offer_choose_format(Offer *offer, const char *format, const char *level, Error *err) {
    if (offer->table == TABLE(UNSPECIFIED)) offer->table = TABLE(TRAJECTORIES);
    if ((size_t)offer->table >= COUNT_OF(endings) || !endings[offer->table])
        return error_set(err, STATUS_INVALID, "this server knows no table %d", (int)offer->table);
    if (offer->table != TABLE(TRAJECTORIES) && (*format || *level))
        return error_set(err, STATUS_INVALID,
                         "only trajectories have a choice of format and level");
    snprintf(offer->level, sizeof offer->level, "%s", phrase_format("%s", level).text);
    return write_format_named(format, &offer->format, err);
}

static void name_backup(Offer *offer) {
    time_t now = time(NULL);
    strftime(offer->file_name, sizeof offer->file_name, "throng-%Y%m%d-%H%M%S.db",
             gmtime_r(&now, &(struct tm){0}));
}

static void name_table(Offer *offer, const char *title) {
    char run[32] = "dataset", words[48], level[24];
    if (offer->run) snprintf(run, sizeof run, "run-%" PRIu64, offer->run);
    put_words(title, words, sizeof words);
    put_words(offer->level, level, sizeof level);
    snprintf(offer->file_name, sizeof offer->file_name, "%s%s%s%s%s", run, words, level,
             endings[offer->table],
             offer->table == TABLE(TRAJECTORIES) ? offer->format->extensions[0] : "");
}

void offers_add(Offers *offers, const char *title, Offer *offer) {
    if (offer->is_backup)
        name_backup(offer);
    else
        name_table(offer, title);
    offer->deadline_s = steady_now_s() + OFFER_VALID_S;
    secret_generate(offer->secret);
    pthread_mutex_lock(&offers->lock);
    offers->ring[offers->next++ % OFFER_ROOM] = *offer;
    pthread_mutex_unlock(&offers->lock);
}

bool offers_find(Offers *offers, const char *secret, bool uses, Offer *out) {
    double now_s = steady_now_s();
    bool found = false;
    pthread_mutex_lock(&offers->lock);
    for (Offer *offer = offers->ring; !found && offer < offers->ring + OFFER_ROOM; offer++) {
        found = now_s < offer->deadline_s && secrets_equal(offer->secret, secret);
        if (found) *out = *offer;
        if (found && uses) offer->deadline_s = 0;
    }
    pthread_mutex_unlock(&offers->lock);
    return found;
}
