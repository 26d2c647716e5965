#include "space/atlas.h"

static size_t goal_count(const Atlas *atlas) {
    return (size_t)atlas->router_count * atlas->target_count;
}

Atlas *atlas_create(Router *const *routers, uint32_t router_count, const Target *targets,
                    uint32_t target_count, const Walls *walls) {
    Atlas *atlas = NEW(Atlas, 1);
    if (!atlas) return NULL;
    *atlas = (Atlas){routers, targets, router_count, target_count, walls, .goals = NULL};
    atlas->goals = NEW(_Atomic(Goal *), goal_count(atlas));
    atlas->roadmaps = NEW(_Atomic(Roadmap *), router_count);
    if (!atlas->goals || !atlas->roadmaps) {
        free(atlas->goals);
        free(atlas->roadmaps);
        free(atlas);
        return NULL;
    }
    pthread_mutex_init(&atlas->lock, NULL);
    return atlas;
}

void atlas_destroy(Atlas *atlas) {
    if (!atlas) return;
    for (size_t i = 0; i < goal_count(atlas); i++) goal_destroy(atlas->goals[i]);
    for (uint32_t i = 0; i < atlas->router_count; i++) roadmap_destroy(atlas->roadmaps[i]);
    pthread_mutex_destroy(&atlas->lock);
    free(atlas->roadmaps);
    free(atlas->goals);
    free(atlas);
}

Goal *atlas_goal(Atlas *atlas, uint32_t router, uint32_t target) {
    _Atomic(Goal *) *goal = &atlas->goals[(size_t)router * atlas->target_count + target];
    if (*goal) return *goal;
    pthread_mutex_lock(&atlas->lock);
    const Target *it = &atlas->targets[target];
    if (!*goal)
        *goal = it->region ? goal_create(atlas->routers[router], atlas->walls, it->region)
                           : goal_create_point(atlas->routers[router], atlas->walls, it->point);
    pthread_mutex_unlock(&atlas->lock);
    return *goal;
}

const Roadmap *atlas_roadmap(Atlas *atlas, uint32_t router) {
    static const float apart_m = 2;
    if (atlas->roadmaps[router]) return atlas->roadmaps[router];
    ARRAY(Vec2) sights = {0};
    bool ok = true;
    for (uint32_t target = 0; ok && target < atlas->target_count && atlas->targets[target].region;
         target++) {
        const Goal *goal = atlas_goal(atlas, router, target);
        ok = goal != NULL;
        for (uint32_t i = 0; ok && i < goal->gates.count; i++) {
            Vec2 at_m = segment_middle(goal->gates.items[i]);
            Segment from_last = {i > 0 ? sights.items[sights.count - 1] : at_m, at_m};
            if (i == 0 || segment_length(from_last) > apart_m ||
                walls_in_way(atlas->walls, from_last, goal->router->radius_m / 2) != NO_WALL)
                ok = ARRAY_PUSH(&sights, at_m);
        }
    }
    pthread_mutex_lock(&atlas->lock);
    if (ok && !atlas->roadmaps[router])
        atlas->roadmaps[router] =
            roadmap_create(atlas->routers[router], sights.items, sights.count);
    pthread_mutex_unlock(&atlas->lock);
    free(sights.items);
    return atlas->roadmaps[router];
}

void atlas_forget_tables(Atlas *atlas) {
    for (size_t i = 0; i < goal_count(atlas); i++)
        if (atlas->goals[i]) goal_forget_table(atlas->goals[i]);
}
