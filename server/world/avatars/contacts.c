// An avatar that comes to touch somebody is an event, and not again until the two have parted.
#include "world/avatars/avatars.h"

static bool was_touching(const Touches *touches, Span own, uint32_t other) {
    for (uint32_t i = own.first; i < own.first + own.count; i++)
        if (touches->items[i].other == other) return true;
    return false;
}

static void tell_of(World *world, uint32_t row, Touch touch) {
    world_emit_of(world, row,
                  (Event){.kind = EVENT_CONTACT, .area = NO_AREA, .subject = touch.other});
    conducts_find(world, touch.avatar)->contacts++;
    Conduct *other = conducts_find(world, touch.other);
    if (other) other->contacts++;
}

// `own` is the avatar's part of the last tick's contacts.
static void note_avatar(World *world, uint32_t row, Span own) {
    const Agents *agents = &world->crowd.agents;
    Vec2 at_m = agent_position(agents, row);
    Box box =
        box_around(at_m, agents->radius_m[row] + world->site->widest_radius_m + CONTACT_PARTED_M);
    for (RowRuns runs = world_rows_in(world, box); row_runs_next_of_all(&runs);) {
        for (uint32_t other = runs.begin; other < runs.end; other++) {
            Touch touch = {agents->id[row], agents->id[other]};
            Segment line = {at_m, agent_position(agents, other)};
            float gap_m = segment_length(line) - agents->radius_m[row] - agents->radius_m[other];
            if (gap_m > CONTACT_PARTED_M || agent_is_ghost(agents, other) ||
                (agents->rank[other] == RANK_AVATAR && touch.other <= touch.avatar))
                continue;
            if (!was_touching(&world->state.contacts, own, touch.other)) {
                if (gap_m > CONTACT_TOUCHING_M || walls_hide(world->barriers, line)) continue;
                tell_of(world, row, touch);
            }
            world->out_of_memory |= !ARRAY_PUSH(&world->next_contacts, touch);
        }
    }
}

void contacts_note(World *world) {
    const Touches *last = &world->state.contacts;
    world->next_contacts.count = 0;
    for (uint32_t i = 0, next = 0; i < world->state.avatars.count; i++) {
        uint32_t id = world->state.avatars.items[i].id;
        while (next < last->count && last->items[next].avatar < id) next++;
        Span own = {next, 0};
        for (; next < last->count && last->items[next].avatar == id; next++) own.count++;
        note_avatar(world, world->avatar_caches.items[i].row, own);
    }
    SWAP(Touches, world->state.contacts, world->next_contacts);
}
