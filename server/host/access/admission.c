#include "host/access/admission.h"

#include <string.h>

#include "host/host_state.h"
#include "host/library/shelf.h"

bool lineage_make_room(Lineage *lineage) {
    if (lineage->count == LINEAGE_MOST_FORKS) {
        lineage->count /= 2;
        memcpy(lineage->items, lineage->items + lineage->count, lineage->count * sizeof(Descent));
    }
    return ARRAY_RESERVE(lineage, lineage->count + 1);
}

void lineage_load(Lineage *lineage, const char *database) {
    Store *store = NULL;
    if (shelf_open(database, &store, NULL) != STATUS_OK || !store) return;
    store_select_forks(store);
    Descent descent = {0};
    while (store_next_fork(store, &descent.fork.run, &descent.parent.run) &&
           lineage_make_room(lineage))
        lineage->items[lineage->count++] = descent;
    store_close(store);
}

WorldName world_name_of(const HostedWorld *world) {
    const Throng__V1__WorldInfo *info = &hosted_world_latest(world)->info;
    return (WorldName){info->id, .run = info->run};
}

static bool are_same(WorldName a, WorldName b) {
    return a.run != 0 || b.run != 0 ? a.run == b.run : a.world == b.world;
}

bool token_admits(const Host *host, const StoredToken *token, WorldName name) {
    if (!token_is_bound(token)) return true;
    if (token->study != 0 || name.study != 0) {
        const WorldEntry *entry = name.study ? NULL : host_find_entry(host, name.world);
        return token->study == (entry ? entry->study : name.study);
    }
    // A fork comes after its parent, so one walk backwards meets all its ancestors.
    for (uint32_t i = host->lineage.count; i-- > 0 && !are_same(name, token_world(token));)
        if (are_same(host->lineage.items[i].fork, name)) name = host->lineage.items[i].parent;
    return are_same(name, token_world(token));
}

// Of those that a bound token admits, or NULL. One that goes on comes before any that has ended.
static HostedWorld *newest_world(const Host *host, const StoredToken *token) {
    HostedWorld *ended = NULL;
    for (uint32_t i = host_world_count(host); token_is_bound(token) && !token->study && i-- > 0;) {
        HostedWorld *world = host_world_at(host, i);
        if (!token_admits(host, token, world_name_of(world))) continue;
        if (!publication_has_ended(hosted_world_latest(world))) return world;
        if (!ended) ended = world;
    }
    return ended;
}

Throng__V1__TokenInfo token_describe(const Host *host, StoredToken *token) {
    Throng__V1__TokenInfo info = THRONG__V1__TOKEN_INFO__INIT;
    const HostedWorld *world = newest_world(host, token);
    info.id = token->id;
    info.role = role_named(token->role);
    info.status = token_status(token, wall_now_s());
    info.label = token->label;
    info.team = token->team;
    info.bound = token_is_bound(token);
    info.world = world ? hosted_world_id(world) : 0;
    info.run = token->run;
    info.study = token->study;
    info.created_s = token->created_s;
    info.expires_s = token->expires_s;
    for (uint32_t i = 0; i < host->sessions.count; i++) {
        const Session *session = host->sessions.items[i];
        info.sessions += session->attached && session->grant.id == token->id;
    }
    return info;
}

bool session_admits_world(const Session *session, uint32_t id) {
    if (!token_is_bound(&session->grant)) return true;
    HostedWorld *world = NULL;
    return host_find_world(session->host, id, &world, NULL) == STATUS_OK &&
           token_admits(session->host, &session->grant, world_name_of(world));
}

bool session_admits_run(const Session *session, uint64_t run) {
    return token_admits(session->host, &session->grant, (WorldName){.run = run});
}

uint64_t request_number(const ProtobufCMessage *body, const char *name) {
    const ProtobufCFieldDescriptor *field =
        protobuf_c_message_descriptor_get_field_by_name(body->descriptor, name);
    const char *base = (const char *)body;
    if (!field || field->label == PROTOBUF_C_LABEL_REPEATED) return 0;
    if (field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF &&
        *(const uint32_t *)(base + field->quantifier_offset) != field->id)
        return 0;
    if (field->type == PROTOBUF_C_TYPE_UINT32) return *(const uint32_t *)(base + field->offset);
    return field->type == PROTOBUF_C_TYPE_UINT64 ? *(const uint64_t *)(base + field->offset) : 0;
}

// The refusal is the same whether or not the other world exists.
void admission_check(Call *call, const ProtobufCMessage *body, bool is_worldless) {
    const Session *session = call->session;
    if (!token_is_bound(&session->grant)) return;
    uint64_t world = request_number(body, "world"), run = request_number(body, "run");
    if (world == 0 && run == 0 && !is_worldless)
        call_refuse(call, ERROR_CODE(FORBIDDEN),
                    "%s is not about a world of this session's, whose token is for one world only",
                    body->descriptor->short_name);
    else if ((world != 0 && !session_admits_world(session, (uint32_t)world)) ||
             (run != 0 && !session_admits_run(session, run)))
        call_refuse(call, ERROR_CODE(FORBIDDEN), "this session's token is for another world");
}
