#include "behavior/own_goal.h"

bool own_goal_applies(const Behavior *behavior, uint32_t row) {
    const Role *role = role_of(behavior, row);
    return role->goals && itinerary_of(behavior, row)->journey == role->journey &&
           behavior->crowd->agents.id[row] <= behavior->agenda->goal_count;
}

Goal *own_goal_of(const Behavior *behavior, uint32_t id, uint32_t router, bool doors_open) {
    const Atlas *atlas = doors_open ? behavior->open_atlas : behavior->atlas;
    OwnGoals *both = &behavior->scratch->own_goals.items[id - 1];
    Goal **goal = atlas == behavior->open_atlas ? &both->open : &both->with_doors;
    Vec2 point = behavior->agenda->goals[id - 1];
    if (*goal && (*goal)->gates.items[0].a.x == point.x && (*goal)->gates.items[0].a.y == point.y)
        return *goal;
    goal_destroy(*goal);
    return *goal = goal_create_point(atlas->routers[router], atlas->walls, point);
}

bool own_goal_is_reached(const Behavior *behavior, uint32_t row) {
    const Crowd *crowd = behavior->crowd;
    Segment step = crowd_step(crowd, row);
    Vec2 point = own_goal_point(behavior, row);
    Segment rest = {segment_nearest(step, point), point};
    return segment_length(rest) <= role_of(behavior, row)->goals->within_m &&
           walls_in_way(behavior->walls, rest, 0) == NO_WALL;
}

bool own_goals_reserve(BehaviorScratch *scratch, uint32_t agent_count) {
    while (scratch->own_goals.count < agent_count)
        if (!ARRAY_PUSH(&scratch->own_goals, (OwnGoals){0})) return false;
    return true;
}

void own_goals_forget_tables(const BehaviorScratch *scratch) {
    for (uint32_t i = 0; i < scratch->own_goals.count; i++)
        if (scratch->own_goals.items[i].with_doors)
            goal_forget_table(scratch->own_goals.items[i].with_doors);
}

void own_goals_free(BehaviorScratch *scratch) {
    for (uint32_t i = 0; i < scratch->own_goals.count; i++) {
        goal_destroy(scratch->own_goals.items[i].open);
        goal_destroy(scratch->own_goals.items[i].with_doors);
    }
    free(scratch->own_goals.items);
}
