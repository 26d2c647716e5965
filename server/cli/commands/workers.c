// throng workers: who is there to take tasks.
#include <stdio.h>

#include "cli/cli.h"
#include "jobs/nats/crew.h"

static json_t *describe(const Peers *workers) {
    json_t *list = json_array();
    for (uint32_t i = 0; list && i < workers->count; i++) {
        const Peer *worker = &workers->items[i];
        Phrase refusal = peer_mismatch(worker);
        json_array_append_new(
            list, json_pack("{ss ss si si si sI ss?}", "name", worker->name, "release",
                            worker->release, "engine", worker->engine, "threads", worker->threads,
                            "busy", worker->busy, "tasks_done", (json_int_t)worker->tasks_done,
                            "refusal", peer_fits(worker) ? NULL : refusal.text));
    }
    return list;
}

static void print_table(const WorkerList *list) {
    if (list->workers.count == 0) {
        fprintf(stderr, "There is no worker. Start one with `throng worker --nats %s`.\n",
                list->place.text);
        return;
    }
    printf("%-32s %7s %5s %10s\n", "worker", "threads", "busy", "tasks done");
    for (uint32_t i = 0; i < list->workers.count; i++) {
        const Peer *worker = &list->workers.items[i];
        printf("%-32s %7u %5u %10llu%s%s\n", worker->name, worker->threads, worker->busy,
               (unsigned long long)worker->tasks_done,
               peer_fits(worker) ? "" : "  turned away: ", peer_mismatch(worker).text);
    }
}

static Status run(const char *const *arguments, int count, Error *err) {
    (void)arguments, (void)count;
    if (!cli_options()->nats)
        return error_set(err, STATUS_INVALID, "workers needs --nats URL, as in nats://HOST:4222");
    WorkerList list = {0};
    Status status = crew_survey(cli_options()->nats, &list, err);
    if (status == STATUS_OK && cli_options()->json)
        status = cli_print_json(describe(&list.workers), err);
    else if (status == STATUS_OK)
        print_table(&list);
    free(list.workers.items);
    return status;
}

const Subcommand workers_subcommand = {
    .name = "workers",
    .summary = "List the workers of a NATS server",
    .details =
        "With --json each has name, release, engine, threads, busy, tasks_done and refusal, "
        "which says why it would not take this release's tasks, or is null.",
    .shared = CLI_NATS | CLI_JSON,
    .run = run,
};
