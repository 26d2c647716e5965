#include "host/jobs/workers.h"

#include "host/host_state.h"

typedef struct {
    Throng__V1__WorkerInfo info;
    Phrase refusal;
} WorkerView;

static Throng__V1__WorkerInfo *view_worker(const Peer *worker, WorkerView *view) {
    *view = (WorkerView){THRONG__V1__WORKER_INFO__INIT, peer_mismatch(worker)};
    view->info.name = (char *)worker->name;
    view->info.release = (char *)worker->release;
    view->info.engine_version = worker->engine;
    view->info.threads = worker->threads;
    view->info.busy = worker->busy;
    view->info.tasks_done = worker->tasks_done;
    view->info.refusal = view->refusal.text;
    return &view->info;
}

static void answer_sighting(Call *call, const CrewStatus *sighting) {
    const Peers *workers = &sighting->list.workers;
    Throng__V1__WorkerList list = THRONG__V1__WORKER_LIST__INIT;
    list.nats = (char *)sighting->list.place.text;
    list.trouble = (char *)sighting->trouble.message;
    WorkerView *views = REPLY_NEW(&call->memory, WorkerView, workers->count);
    REPLY_ARRAY(&call->memory, &list, workers, workers->count);
    for (size_t i = 0; views && i < list.n_workers; i++)
        list.workers[i] = view_worker(&workers->items[i], &views[i]);
    call_answer(call, RESPONSE(WORKERS, workers, &list));
}

void list_workers(Call *call) {
    Lookout *lookout = call->host->def.lookout;
    answer_sighting(call, lookout ? lookout_borrow(lookout) : &(CrewStatus){0});
    if (lookout) lookout_give_back(lookout);
}
