#include "behavior/wayfinding/beliefs.h"

#include <string.h>

#include "behavior/itinerary.h"
#include "behavior/wayfinding/wayfinding.h"

// Each belief has route tables of its own. Whoever would hold one more gets the truth instead.
enum { MOST_BELIEFS = 128 };

// That a door is locked shows from this near. The news is worth telling for a while.
static const float TRYING_M = 1.5f, NEWS_S = 60, BEFORE_DOOR_M = 0.05f;

static uint32_t door_count(const Behavior *behavior) {
    return behavior->walls->building->def->door_count;
}

static uint8_t *doors_of(const Behavior *behavior, uint32_t belief) {
    return talkers_of(behavior)->belief_doors.items + (size_t)belief * door_count(behavior);
}

static void view_destroy(BeliefView *view) {
    if (!view) return;
    atlas_destroy(view->atlas);
    walls_view_free(&view->walls);
    free(view);
}

void beliefs_free_views(BehaviorScratch *scratch) {
    for (uint32_t i = 0; i < scratch->beliefs.count; i++) view_destroy(scratch->beliefs.items[i]);
    free(scratch->beliefs.items);
}

static BeliefView *view_create(const Atlas *open) {
    BeliefView *view = NEW(BeliefView, 1);
    if (view && walls_view_create(&view->walls, open->walls) &&
        (view->atlas = atlas_create(open->routers, open->router_count, open->targets,
                                    open->target_count, &view->walls)))
        return view;
    view_destroy(view);
    return NULL;
}

static bool refresh_view(Behavior *behavior, uint32_t belief) {
    BehaviorScratch *scratch = behavior->scratch;
    while (scratch->beliefs.count <= belief)
        if (!ARRAY_PUSH(&scratch->beliefs, NULL)) return false;
    BeliefView **view = &scratch->beliefs.items[belief];
    if (!*view && !(*view = view_create(behavior->open_atlas))) return false;
    bool is_stale = false;
    for (uint32_t door = 0; door < door_count(behavior); door++) {
        if (walls_door(&(*view)->walls, door) == doors_of(behavior, belief)[door]) continue;
        walls_set_door(&(*view)->walls, door, doors_of(behavior, belief)[door]);
        is_stale = true;
    }
    if (is_stale) atlas_forget_tables((*view)->atlas);
    return true;
}

bool beliefs_refresh(Behavior *behavior) {
    for (uint32_t belief = 1; belief < talkers_of(behavior)->belief_holders.count; belief++)
        if (!refresh_view(behavior, belief)) return false;
    return true;
}

// Belief zero is the truth, so its doors are free to draft another in. NULL when out of memory.
static uint8_t *draft(Behavior *behavior) {
    Talkers *talkers = talkers_of(behavior);
    if (!ARRAY_RESERVE(&talkers->belief_doors, (size_t)MOST_BELIEFS * door_count(behavior)) ||
        (talkers->belief_holders.count == 0 && !ARRAY_PUSH(&talkers->belief_holders, 0))) {
        behavior->out_of_memory = true;
        return NULL;
    }
    talkers->belief_doors.count = talkers->belief_holders.count * door_count(behavior);
    return doors_of(behavior, 0);
}

static uint32_t find_or_add(Behavior *behavior) {
    Talkers *talkers = talkers_of(behavior);
    uint32_t count = talkers->belief_holders.count, spare = count < MOST_BELIEFS ? count : 0;
    for (uint32_t belief = 1; belief < count; belief++) {
        if (memcmp(doors_of(behavior, belief), doors_of(behavior, 0), door_count(behavior)) == 0)
            return belief;
        if (talkers->belief_holders.items[belief] == 0) spare = belief;
    }
    if (spare == 0) return 0;
    memcpy(doors_of(behavior, spare), doors_of(behavior, 0), door_count(behavior));
    if (!refresh_view(behavior, spare) ||
        (spare == count && !ARRAY_PUSH(&talkers->belief_holders, 0))) {
        behavior->out_of_memory = true;
        return 0;
    }
    talkers->belief_doors.count = talkers->belief_holders.count * door_count(behavior);
    return spare;
}

static void adopt_draft(Behavior *behavior, uint32_t row) {
    Finder *finder = finder_of(behavior, row);
    if (finder->belief != 0) talkers_of(behavior)->belief_holders.items[finder->belief]--;
    finder->belief = find_or_add(behavior);
    if (finder->belief != 0) talkers_of(behavior)->belief_holders.items[finder->belief]++;
}

void beliefs_start(Behavior *behavior, uint32_t row, bool is_stranger) {
    uint8_t *doors = door_count(behavior) > 0 ? draft(behavior) : NULL;
    if (!doors) return;
    for (uint32_t door = 0; door < door_count(behavior); door++)
        doors[door] =
            (uint8_t)(is_stranger ? DOOR_OPEN
                                  : door_as_way(behavior->walls->building->def->doors[door].state));
    adopt_draft(behavior, row);
}

static uint32_t belief_of(const Behavior *behavior, uint32_t row) {
    return behavior->crowd->agents.talker[row] == 0 ? 0 : finder_of(behavior, row)->belief;
}

// News is as old as when somebody last saw for itself, however often it has been told since.
// Otherwise a crowd would keep a door locked in each other's minds for ever.
static uint64_t news_until_tick(const Behavior *behavior, uint32_t teller) {
    return teller == NO_ROW || belief_of(behavior, teller) == 0
               ? behavior_tick_after(behavior, NEWS_S)
               : finder_of(behavior, teller)->warn_until_tick;
}

void beliefs_learn(Behavior *behavior, uint32_t row, uint32_t teller, uint32_t door,
                   DoorState state) {
    uint32_t belief = belief_of(behavior, row);
    if (belief == 0 || doors_of(behavior, belief)[door] == state) return;
    uint8_t *doors = draft(behavior);
    if (!doors) return;
    memcpy(doors, doors_of(behavior, belief), door_count(behavior));
    doors[door] = (uint8_t)state;
    adopt_draft(behavior, row);
    Finder *finder = finder_of(behavior, row);
    if (state == DOOR_CLOSED) {
        finder->locked_door = door;
        finder->warn_until_tick = news_until_tick(behavior, teller);
    } else if (finder->locked_door == door) {
        finder->locked_door = NO_DOOR;
    }
    wayfinding_note_doors(behavior, row);
    itinerary_note_doors(behavior, row);
}

void beliefs_share(Behavior *behavior, uint32_t row, uint32_t other) {
    for (uint32_t door = 0; belief_of(behavior, row) != 0 && door < door_count(behavior); door++) {
        DoorState state = walls_door(behavior_atlas(behavior, other)->walls, door);
        if (state != DOOR_OPEN) beliefs_learn(behavior, row, other, door, state);
    }
}

uint32_t beliefs_news(const Behavior *behavior, uint32_t row) {
    const Finder *finder = finder_of(behavior, row);
    return behavior->tick < finder->warn_until_tick ? finder->locked_door : NO_DOOR;
}

static bool notices(const Behavior *behavior, const Gaze *gaze, uint32_t door, DoorState state) {
    Vec2 at_m = segment_nearest(building_door_leaf(behavior->walls->building, door), gaze->from_m);
    at_m = vec2_add(at_m, vec2_limit(vec2_sub(gaze->from_m, at_m), BEFORE_DOOR_M));
    if (state == DOOR_OPEN) return gaze_sees(gaze, at_m);
    return vec2_distance(at_m, gaze->from_m) < TRYING_M &&
           !walls_hide(behavior->walls, (Segment){gaze->from_m, at_m});
}

// Somebody who is heading for the door does not know of it.
static bool should_warn(const Behavior *behavior, uint32_t row, uint32_t other, uint32_t door) {
    const Agents *agents = &behavior->crowd->agents;
    if (!can_talk(behavior, other)) return false;
    bool knows = is_avatar(behavior, other)
                     ? talk_has_met(behavior, row, agents->id[other])
                     : belief_of(behavior, other) == 0 ||
                           doors_of(behavior, belief_of(behavior, other))[door] == DOOR_CLOSED;
    if (knows) return false;
    Vec2 at_m = agent_position(agents, other),
         door_m = segment_middle(behavior->walls->building->doors[door]);
    return vec2_dot(vec2_sub(agent_aim(agents, other), at_m), vec2_sub(door_m, at_m)) > 0 &&
           vec2_distance(at_m, door_m) < 2 * behavior->playbook->talk->sight_m &&
           perception_hears(behavior, other, row);
}

static void warn(Behavior *behavior, uint32_t row) {
    uint32_t door = beliefs_news(behavior, row), other;
    if (door == NO_DOOR || voice_of(behavior, row)->depth > 0) return;
    for (Nearby near = perception_nearby(behavior, row, behavior->playbook->talk->hearing_m);
         nearby_next(&near, &other);) {
        if (!should_warn(behavior, row, other, door)) continue;
        if (is_avatar(behavior, other))
            talk_note_meeting(behavior, row, behavior->crowd->agents.id[other]);
        Speech warning = {.type = MESSAGE_DOOR_LOCKED, .content = CONTENT_NONE};
        warning.content.locked_door = door;
        talk_call(behavior, row, warning);
        return;
    }
}

void beliefs_observe(Behavior *behavior, uint32_t row, const Gaze *gaze) {
    for (uint32_t door = 0; belief_of(behavior, row) != 0 && door < door_count(behavior); door++) {
        DoorState state = walls_door(behavior->walls, door);
        if (doors_of(behavior, belief_of(behavior, row))[door] != state &&
            notices(behavior, gaze, door, state))
            beliefs_learn(behavior, row, NO_ROW, door, state);
    }
    warn(behavior, row);
}
