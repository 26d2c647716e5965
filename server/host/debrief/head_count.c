#include "host/debrief/head_count.h"

#include <stdio.h>

#include "base/order.h"
#include "host/lookup.h"
#include "host/view/scene_parts.h"
#include "world/census.h"

enum { AGENTS_NAMED = 16 };

static Throng__V1__Standing standing_of(const Conduct *conduct, const Sighting *sighting) {
    bool is_out = conduct->out_tick != 0 || (sighting && sighting->is_out);
    if (sighting && !is_out) return STANDING(INSIDE);
    return conduct->reported_tick != 0 ? STANDING(REPORTED)
           : is_out                    ? STANDING(OUT)
                                       : STANDING(LEFT);
}

// `visitor` and `sighting` may be NULL.
static bool describe_head(const WorldDef *def, const Conduct *conduct, const Visitor *visitor,
                          const Sighting *sighting, Throng__V1__Head *head) {
    Code code = visitor ? visitor->code : (Code){0};
    if (!*code.text) snprintf(code.text, sizeof code.text, "#%u", conduct->id);
    head->avatar = conduct->id;
    head->standing = standing_of(conduct, sighting);
    if (!copy_text(code.text, &head->code) ||
        !copy_text(team_name(def, conduct->team), &head->team))
        return false;
    if (!sighting) return true;
    return (head->place = message_create(&throng__v1__place__descriptor)) &&
           copy_place(def, sighting->place.at_m, &head->place->at_m) &&
           copy_text(surface_name(def, sighting->place.surface), &head->place->surface) &&
           copy_text(area_name(def, sighting->area), &head->area);
}

// Avatars come first, by id. Then come those inside, place by place, and last those who are out.
static int compare_sightings(const void *first, const void *second) {
    const Sighting *a = first, *b = second;
    if (a->is_avatar != b->is_avatar) return a->is_avatar ? -1 : 1;
    if (!a->is_avatar && a->is_out != b->is_out) return a->is_out ? 1 : -1;
    if (!a->is_avatar && a->place.surface != b->place.surface)
        return a->place.surface < b->place.surface ? -1 : 1;
    if (!a->is_avatar && a->area != b->area) return a->area < b->area ? -1 : 1;
    return COMPARE(a->id.value, b->id.value);
}

static bool add_participants(const World *world, const Visitors *visitors, const Census *census,
                             Throng__V1__HeadCount *out) {
    uint32_t count = 0, next = 0;
    const Conduct *conducts = world_conducts(world, &count);
    if (!(out->participants = NEW(Throng__V1__Head *, count))) return false;
    for (uint32_t i = 0; i < count; i++) {
        if (!conduct_took_part(&conducts[i])) continue;
        AgentId id = {conducts[i].id};
        bool is_seen =
            next < census->sightings.count && census->sightings.items[next].id.value == id.value;
        const Sighting *sighting = is_seen ? &census->sightings.items[next++] : NULL;
        Throng__V1__Head *head = APPEND(out, participants, head);
        if (!head || !describe_head(world_def(world), &conducts[i], visitors_find(visitors, id),
                                    sighting, head))
            return false;
    }
    return true;
}

static int fullest_first(const void *first, const void *second) {
    const Throng__V1__Whereabouts *a = *(Throng__V1__Whereabouts *const *)first;
    const Throng__V1__Whereabouts *b = *(Throng__V1__Whereabouts *const *)second;
    if (a->count != b->count) return a->count > b->count ? -1 : 1;
    return a->agents[0] < b->agents[0] ? -1 : 1;
}

static bool add_occupants(const WorldDef *def, const Census *census, Throng__V1__HeadCount *out) {
    if (!(out->whereabouts = NEW(Throng__V1__Whereabouts *, census->sightings.count))) return false;
    Throng__V1__Whereabouts *place = NULL;
    for (uint32_t i = 0; i < census->sightings.count; i++) {
        const Sighting *it = &census->sightings.items[i];
        if (it->is_avatar || it->is_out) continue;
        if ((!place || it->area != it[-1].area || it->place.surface != it[-1].place.surface) &&
            !((place = APPEND(out, whereabouts, whereabouts)) &&
              (place->agents = NEW(uint32_t, AGENTS_NAMED)) &&
              copy_text(surface_name(def, it->place.surface), &place->surface) &&
              copy_text(area_name(def, it->area), &place->area)))
            return false;
        if (place->count++ < AGENTS_NAMED) place->agents[place->n_agents++] = it->id.value;
        out->occupants_inside++;
    }
    qsort(out->whereabouts, out->n_whereabouts, sizeof(Throng__V1__Whereabouts *), fullest_first);
    return true;
}

static bool add_rooms(const WorldDef *def, const Census *census, Throng__V1__HeadCount *out) {
    if (!(out->rooms = NEW(Throng__V1__RoomCheck *, def->drill.room_count))) return false;
    for (uint32_t i = 0; i < def->drill.room_count; i++) {
        Throng__V1__RoomCheck *room = APPEND(out, rooms, room_check);
        if (!room || !copy_text(area_name(def, def->drill.rooms[i]), &room->room)) return false;
        room->inside = census->rooms[i].inside;
        room->cleared_tick = census->rooms[i].clearing.tick;
        room->cleared_by = census->rooms[i].clearing.by;
        room->overlooked = census->rooms[i].clearing.overlooked;
    }
    return true;
}

Status head_count_create(const World *world, const Visitors *visitors, Throng__V1__HeadCount **out,
                         Error *err) {
    const WorldDef *def = world_def(world);
    Throng__V1__HeadCount *count = NULL;
    Census census;
    Status status = census_take(world, &census, err);
    if (status == STATUS_OK && census.sightings.count > 0)
        qsort(census.sightings.items, census.sightings.count, sizeof(Sighting), compare_sightings);
    if (status == STATUS_OK &&
        !((count = message_create(&throng__v1__head_count__descriptor)) &&
          add_participants(world, visitors, &census, count) && add_occupants(def, &census, count) &&
          add_rooms(def, &census, count)))
        status = error_no_memory(err);
    census_free(&census);
    if (status != STATUS_OK) {
        throng__v1__head_count__free_unpacked(count, NULL);
        return status;
    }
    WorldCounts counts = world_counts(world);
    count->tick = world_tick(world);
    count->occupants = counts.spawned - counts.removed;
    *out = count;
    return STATUS_OK;
}
