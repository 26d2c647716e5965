#include "world/census.h"

#include "world/avatars/avatars.h"

static uint32_t smallest_area_at(const Site *site, Vec2 at_m) {
    uint32_t found = NO_AREA;
    for (uint32_t i = 0; i < site->def->area_count; i++)
        if (site->def->areas[i].name &&
            (found == NO_AREA || site->areas[i].area_m2 < site->areas[found].area_m2) &&
            region_contains(&site->areas[i], at_m))
            found = i;
    return found;
}

Status census_take(const World *world, Census *out, Error *err) {
    const Site *site = world->site;
    const DrillDef *drill = &site->def->drill;
    const Agents *agents = &world->crowd.agents;
    *out = (Census){.rooms = NEW(RoomCensus, drill->room_count)};
    if (!out->rooms || !ARRAY_RESERVE(&out->sightings, agents->count)) return error_no_memory(err);
    for (uint32_t i = 0; i < drill->room_count; i++)
        out->rooms[i].clearing = world->state.cleared[i];

    for (uint32_t row = 0; row < agents->count; row++) {
        bool is_avatar = conducts_find(world, agents->id[row]) != NULL;
        if (!is_avatar &&
            (agents->travel[row].phase == PHASE_NONE || agent_is_vehicle(agents, row)))
            continue;
        Vec2 at_m = agent_position(agents, row);
        out->sightings.items[out->sightings.count++] = (Sighting){{agents->id[row]},
                                                                  is_avatar,
                                                                  conducts_is_out(site, at_m),
                                                                  world_place_of(world, row),
                                                                  smallest_area_at(site, at_m)};
        for (uint32_t i = 0; i < drill->room_count; i++)
            out->rooms[i].inside += region_contains(&site->areas[drill->rooms[i]], at_m);
    }
    return STATUS_OK;
}

void census_free(Census *census) {
    free(census->sightings.items);
    free(census->rooms);
}
