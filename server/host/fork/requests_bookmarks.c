#include "host/fork/recall.h"
#include "host/fork/requests.h"
#include "host/host_state.h"

typedef struct {
    bool is_live;
    StoredBookmark bookmark;
} Marking;

static void answer(Call *call, Status status, const Bookmarks *bookmarks, const Error *err) {
    if (status != STATUS_OK) {
        call_fail(call, status, err);
        return;
    }
    Throng__V1__Bookmark items[MOST_BOOKMARKS], *pointers[MOST_BOOKMARKS];
    Throng__V1__BookmarkList list = THRONG__V1__BOOKMARK_LIST__INIT;
    list.bookmarks = pointers;
    list.n_bookmarks = MIN(bookmarks->count, MOST_BOOKMARKS);
    for (size_t i = 0; i < list.n_bookmarks; i++) {
        throng__v1__bookmark__init(pointers[i] = &items[i]);
        items[i].tick = bookmarks->items[i].tick;
        items[i].name = bookmarks->items[i].name;
    }
    call_answer(call, RESPONSE(BOOKMARKS, bookmarks, &list));
}

void set_bookmark_check(Call *call) {
    const Throng__V1__SetBookmark *request = call_request(call)->set_bookmark;
    Marking *job = call->luggage = NEW(Marking, 1);
    if (job) *job = (Marking){.bookmark.tick = TICK_OF(request)};
    Error err;
    Status status =
        job ? bookmark_parse(request->name, &job->bookmark, &err) : error_no_memory(&err);
    if (status != STATUS_OK) call_fail(call, status, &err);
}

void set_bookmark_in_world(Call *call, Runner *runner) {
    Marking *job = call->luggage;
    job->is_live = true;
    Error err;
    Status status = runner_find_tick(runner, &job->bookmark.tick, &err);
    call->moves_on = status == STATUS_OK && call->run != 0;
    if (call->moves_on) return;
    if (status == STATUS_OK) status = bookmarks_set(&runner->bookmarks, &job->bookmark, &err);
    answer(call, status, &runner->bookmarks, &err);
}

void set_bookmark(Call *call) {
    const Marking *job = call->luggage;
    Bookmarks bookmarks = {0};
    Error err;
    Status status =
        bookmarks_save(database_of(call), call->run, job->bookmark, job->is_live, &bookmarks, &err);
    answer(call, status, &bookmarks, &err);
    free(bookmarks.items);
}

void list_bookmarks_in_world(Call *call, Runner *runner) {
    call->moves_on = call->run != 0;
    if (!call->moves_on) answer(call, STATUS_OK, &runner->bookmarks, NULL);
}

void list_bookmarks(Call *call) {
    Bookmarks bookmarks = {0};
    Error err;
    Status status = bookmarks_load(database_of(call), call->run, &bookmarks, &err);
    answer(call, status, &bookmarks, &err);
    free(bookmarks.items);
}
