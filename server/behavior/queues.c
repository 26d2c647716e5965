#include "behavior/queues.h"

#include "base/order.h"
#include "behavior/itinerary.h"
#include "behavior/journey.h"
#include "behavior/standing.h"

static const float JOIN_WITHIN_M = 1.2f, AT_HEAD_M = 0.25f;

// Somebody who is farther from its place than this many spacings walks there as a traveller does.
static const float STRAYED_SPACINGS = 1.5f, RETURNED_SPACINGS = 1;

// When a queue has no more places, the rest stand about its end, each taking up about this much.
static const float WAITING_ROOM_M2 = 0.35f;

static const float MOVING_UP_S = 1;

struct QueueMember {
    uint32_t queue, place, row;
};

float queues_delay_s(const Behavior *behavior, uint32_t queue, bool chosen) {
    const QueueTally *tally = &behavior->scratch->queues.items[queue];
    float others = (float)(tally->coming - (chosen && tally->coming > 0));
    return ((float)tally->length + others / 2) *
           (behavior->playbook->queues[queue].service_s.mean + MOVING_UP_S);
}

// The queue that an agent is in or is bound for. False if there is none.
static bool find_queue(const Behavior *behavior, uint32_t row, uint32_t *out) {
    const Travel *travel = &behavior->crowd->agents.travel[row];
    if (travel->phase != PHASE_QUEUING &&
        (travel->phase != PHASE_WALKING || travel->target < behavior->playbook->area_count))
        return false;
    const Itinerary *itinerary = itinerary_of(behavior, row);
    *out = option_of(behavior, itinerary);
    return stop_of(behavior, itinerary)->def->kind == STOP_QUEUE;
}

static uint32_t place_target(const Behavior *behavior, uint32_t queue, uint32_t place) {
    Span places = behavior->playbook->places[queue];
    return places.first + MIN(place, places.count - 1);
}

static void retarget(Behavior *behavior, uint32_t row, uint32_t target) {
    Agents *agents = &behavior->crowd->agents;
    if (agents->travel[row].target == target) return;
    journey_head_for(behavior, row, target);
    agents->due_tick[row] = (uint32_t)behavior->tick;
}

static void start_service(Behavior *behavior, uint32_t row, const QueueDef *def) {
    Itinerary *itinerary = itinerary_of(behavior, row);
    Agents *agents = &behavior->crowd->agents;
    Random random = random_stream(behavior->seed, RANDOM_WAIT, agents->id[row], itinerary->leg);
    itinerary->until_tick =
        behavior_tick_after(behavior, distribution_draw(def->service_s, &random));
    agents->due_tick[row] = (uint32_t)behavior->tick;
}

static void take_place(Behavior *behavior, QueueMember member) {
    Agents *agents = &behavior->crowd->agents;
    const QueueDef *def = &behavior->playbook->queues[member.queue];
    Itinerary *itinerary = itinerary_of(behavior, member.row);
    uint32_t row = member.row, target = place_target(behavior, member.queue, member.place);
    itinerary->place = member.place;
    if (member.place >= behavior->playbook->places[member.queue].count) return;

    bool stood = agents->rank[row] == RANK_BYSTANDER;
    bool steps_aside =
        stood && (int32_t)(agents->travel[row].sidestep_until_tick - (uint32_t)behavior->tick) > 0;
    if (steps_aside) return;
    retarget(behavior, row, target);
    Segment way = {agent_position(agents, row), behavior->playbook->targets.items[target].point};
    float away_m = segment_length(way);
    bool stands = away_m < def->spacing_m * (stood ? STRAYED_SPACINGS : RETURNED_SPACINGS) &&
                  (away_m < AT_HEAD_M || walls_in_way(behavior->walls, way, 0) == NO_WALL);
    agents->rank[row] = stands ? RANK_BYSTANDER : RANK_TRAVELLER;
    if (stands != stood) {
        journey_head_for(behavior, row, target);
        agents->due_tick[row] = (uint32_t)behavior->tick;
    }
    if (!stands) return;
    agent_set_aim(agents, row, way.b);
    standing_face(behavior, row,
                  member.place > 0
                      ? vec2_sub(behavior->playbook->targets.items[target - 1].point, way.b)
                      : vec2_sub(def->points[0], def->points[1]));
    bool is_there = away_m < AT_HEAD_M || agents->hindrance[row] > HELD_UP_HINDRANCE + 0.4f;
    if (member.place == 0 && is_there && itinerary->until_tick == NEVER)
        start_service(behavior, row, def);
}

static int compare_members(const void *left, const void *right) {
    const QueueMember *a = left, *b = right;
    if (a->queue != b->queue) return a->queue < b->queue ? -1 : 1;
    return COMPARE(a->place, b->place);
}

static bool close_up(Behavior *behavior) {
    BehaviorScratch *scratch = behavior->scratch;
    scratch->members.count = 0;
    for (uint32_t row = 0, queue; row < behavior->crowd->agents.count; row++)
        if (behavior->crowd->agents.travel[row].phase == PHASE_QUEUING &&
            find_queue(behavior, row, &queue) &&
            !ARRAY_PUSH(&scratch->members,
                        (QueueMember){queue, itinerary_of(behavior, row)->place, row}))
            return false;
    if (scratch->members.count > 1)
        qsort(scratch->members.items, scratch->members.count, sizeof(QueueMember), compare_members);
    for (uint32_t i = 0; i < scratch->members.count; i++) {
        QueueMember member = scratch->members.items[i];
        member.place = scratch->queues.items[member.queue].length++;
        take_place(behavior, member);
    }
    return true;
}

static void approach(Behavior *behavior, uint32_t row, uint32_t queue) {
    const Travel *travel = behavior->crowd->agents.travel;
    QueueTally *tally = &behavior->scratch->queues.items[queue];
    tally->coming++;
    retarget(behavior, row, place_target(behavior, queue, tally->length));
    uint32_t places = behavior->playbook->places[queue].count;
    float about_m = sqrtf((float)(MAX(tally->length, places) - places) * WAITING_ROOM_M2);
    bool is_near =
        travel[row].remaining_m < JOIN_WITHIN_M + about_m &&
        (about_m > 0 ? travel[row].waypoint != NO_WAYPOINT : journey_sees_target(behavior, row));
    if (is_near && (tally->next_row == NO_ROW ||
                    travel[row].remaining_m < travel[tally->next_row].remaining_m))
        tally->next_row = row;
}

static void join(Behavior *behavior, uint32_t row, uint32_t queue) {
    QueueTally *tally = &behavior->scratch->queues.items[queue];
    tally->coming--;
    itinerary_stand(behavior, row, PHASE_QUEUING, NEVER);
    behavior->crowd->agents.due_tick[row] = (uint32_t)behavior->tick;
    take_place(behavior, (QueueMember){queue, tally->length++, row});
}

void queues_move_up(Behavior *behavior) {
    BehaviorScratch *scratch = behavior->scratch;
    uint32_t count = behavior->playbook->queue_count;
    bool ok = ARRAY_RESERVE(&scratch->queues, count);
    for (uint32_t queue = 0; ok && queue < count; queue++)
        scratch->queues.items[queue] = (QueueTally){.next_row = NO_ROW};
    if (!ok || !close_up(behavior)) {
        behavior->out_of_memory = true;
        return;
    }
    for (uint32_t row = 0, queue; row < behavior->crowd->agents.count; row++)
        if (behavior->crowd->agents.travel[row].phase == PHASE_WALKING &&
            find_queue(behavior, row, &queue))
            approach(behavior, row, queue);
    for (uint32_t queue = 0; queue < count; queue++)
        if (scratch->queues.items[queue].next_row != NO_ROW)
            join(behavior, scratch->queues.items[queue].next_row, queue);
}
