#include "jobs/nats/lookout.h"

#include <pthread.h>

enum { LOOK_MS = 100 };

struct Lookout {
    const char *url;
    void (*warn)(const char *message);
    pthread_t thread;
    atomic_bool is_closing;
    pthread_mutex_t lock;
    CrewStatus latest;  // which only the thread writes
};

static void post(Lookout *lookout, CrewStatus news) {
    if (news.trouble.message[0] && !lookout->latest.trouble.message[0])
        lookout->warn(news.trouble.message);
    pthread_mutex_lock(&lookout->lock);
    SWAP(CrewStatus, lookout->latest, news);
    pthread_mutex_unlock(&lookout->lock);
    free(news.list.workers.items);
}

// Returns once the lookout closes, or the connection has ended for good.
static Status watch(Lookout *lookout, const NatsLink *link, Error *err) {
    Crew crew;
    Status status = crew_open(&crew, link, err);
    if (status == STATUS_OK) crew_call(link);
    while (status == STATUS_OK && !atomic_load(&lookout->is_closing)) {
        CrewStatus news = {.is_up = link_is_up(link)};
        while (crew_update(&crew, link)) continue;
        if (!news.is_up) {
            crew.workers.count = 0;
            error_format(&news.trouble, (InputPos){0}, "NATS at %s is gone; waiting for it",
                         link->place.text);
        }
        status = link_check(link, err);
        if (status == STATUS_OK) status = crew_list(&crew, link, &news.list, err);
        if (status == STATUS_OK) post(lookout, news);
        nats_Sleep(LOOK_MS);
    }
    crew_close(&crew);
    return status;
}

static void *keep_watch(void *context) {
    Lookout *lookout = context;
    pthread_setname_np(pthread_self(), "throng-lookout");
    NatsLink link;
    do {
        CrewStatus failure = {0};
        Status status = link_open(&link, lookout->url, &failure.trouble);
        if (status == STATUS_OK) status = watch(lookout, &link, &failure.trouble);
        failure.list.place = link.place;
        if (status != STATUS_OK) post(lookout, failure);
        link_close(&link);
    } while (link_pause(&link, &lookout->is_closing));
    return NULL;
}

Status lookout_start(const char *url, void (*warn)(const char *message), Lookout **out,
                     Error *err) {
    Lookout *lookout = NEW(Lookout, 1);
    if (!lookout) return error_no_memory(err);
    *lookout = (Lookout){.url = url, .warn = warn, .lock = PTHREAD_MUTEX_INITIALIZER};
    Status status = link_read_url(url, &lookout->latest.list.place, err);
    if (status == STATUS_OK && pthread_create(&lookout->thread, NULL, keep_watch, lookout) != 0)
        status = error_set(err, STATUS_IO, "cannot start the thread that watches the workers");
    if (status == STATUS_OK)
        *out = lookout;
    else
        free(lookout);
    return status;
}

void lookout_destroy(Lookout *lookout) {
    if (!lookout) return;
    atomic_store(&lookout->is_closing, true);
    pthread_join(lookout->thread, NULL);
    free(lookout->latest.list.workers.items);
    free(lookout);
}

const CrewStatus *lookout_borrow(Lookout *lookout) {
    pthread_mutex_lock(&lookout->lock);
    return &lookout->latest;
}

void lookout_give_back(Lookout *lookout) { pthread_mutex_unlock(&lookout->lock); }
