#include "host/live/publication.h"

#include <stddef.h>
#include <string.h>
#include "base/order.h"

const double tick_bucket_limits_s[TICK_BUCKET_COUNT] = {0.0001, 0.0003, 0.001, 0.003, 0.01,
                                                        0.025,  0.05,   0.1,   0.3,   1};

static void list_messages(Publication *publication) {
    Throng__V1__WorldInfo *info = &publication->info;
    info->messages = publication->message_list;
    info->n_messages = 0;
    for (int type = 0; type < MESSAGE_TYPE_END; type++)
        if (publication->messages[type].count > 0)
            info->messages[info->n_messages++] = &publication->messages[type];
}

void publication_count_messages(Publication *publication, const uint64_t counts[MESSAGE_TYPE_END]) {
    for (int type = 0; type < MESSAGE_TYPE_END; type++) {
        throng__v1__message_count__init(&publication->messages[type]);
        publication->messages[type].type = (Throng__V1__MessageType)type;
        publication->messages[type].count = counts[type];
    }
    list_messages(publication);
}

void publication_copy(Publication *to, const Publication *from) {
    snapshot_retain(from->snapshot);
    snapshot_release(to->snapshot);
    memcpy(to, from, offsetof(Publication, inputs) + from->input_count * sizeof *from->inputs);
    list_messages(to);
    if (to->info.replay) to->info.replay = &to->replay;
}

static int compare_inputs(const void *a, const void *b) {
    uint32_t left = ((const AppliedInput *)a)->avatar.value;
    uint32_t right = ((const AppliedInput *)b)->avatar.value;
    return COMPARE(left, right);
}

uint64_t publication_input(const Publication *publication, AgentId avatar) {
    const AppliedInput *found = bsearch(&(AppliedInput){.avatar = avatar}, publication->inputs,
                                        publication->input_count, sizeof *found, compare_inputs);
    return found ? found->number : 0;
}

void tick_stats_add(TickStats *stats, double took_s, bool late) {
    stats->count++;
    stats->late += late;
    stats->total_s += took_s;
    for (int i = 0; i < TICK_BUCKET_COUNT; i++)
        stats->within[i] += took_s <= tick_bucket_limits_s[i];
}
