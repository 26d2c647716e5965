#include "space/sight.h"

#include <string.h>

void sight_start(Sight *sight, const Walls *walls, float clearance_m) {
    sight->walls = walls;
    sight->clearance_m = clearance_m;
    sight->steps = 0;
    memset(sight->blockers, 0xff, sizeof sight->blockers);
}

static uint32_t sight_sector(Vec2 v) {
    float sum = fabsf(v.x) + fabsf(v.y), slope = sum > 0 ? v.x / sum : 0;
    float turn = v.y >= 0 ? 1 - slope : 3 + slope;  // rises with the angle, from 0 to 4
    return (uint32_t)(turn * ((float)SIGHT_SECTORS / 4)) % SIGHT_SECTORS;
}

bool sight_is_clear(Sight *sight, Segment line) {
    uint32_t *blocker = &sight->blockers[sight_sector(segment_span(line))];
    if (*blocker != NO_WALL && walls_edge_in_way(sight->walls, *blocker, line, sight->clearance_m))
        return false;
    uint32_t wall = walls_walk_to_blocker(sight->walls, line, sight->clearance_m, &sight->steps);
    if (wall != NO_WALL) *blocker = wall;
    return wall == NO_WALL;
}
