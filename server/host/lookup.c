#include "host/lookup.h"

#include "scenario/yaml/named.h"

// Flights are numbered on from the levels, and every other kind has one list.
typedef struct {
    Names first, second;
} Lists;

static Lists lists_of(const WorldDef *def, Named kind) {
    const BuildingDef *building = &def->building;
    const Lists lists[] = {
        [NAMED_SURFACE] = {NAMES_OF(building->levels, building->level_count, "level or flight"),
                           NAMES_OF(building->flights, building->flight_count, NULL)},
        [NAMED_DOOR].first = NAMES_OF(building->doors, building->door_count, "door"),
        [NAMED_FLIGHT].first = NAMES_OF(building->flights, building->flight_count, "flight"),
        [NAMED_AREA].first = NAMES_OF(def->areas, def->area_count, "area"),
        [NAMED_JOURNEY].first = NAMES_OF(def->journeys, def->journey_count, "journey"),
        [NAMED_POPULATION].first = NAMES_OF(def->populations, def->population_count, "population"),
        [NAMED_CUE].first = NAMES_OF(def->cues, def->cue_count, "cue"),
        [NAMED_TEAM].first = NAMES_OF(def->drill.teams, def->drill.team_count, "team"),
    };
    return lists[kind];
}

Status lookup_name(const WorldDef *def, Named kind, const char *name, uint32_t *out, Error *err) {
    Lists lists = lists_of(def, kind);
    uint32_t index = names_find(lists.first, name);
    if (index == lists.first.count) index += names_find(lists.second, name);
    if (index < lists.first.count + lists.second.count) {
        *out = index;
        return STATUS_OK;
    }
    Choices choices = choices_for(name);
    names_offer(lists.first, &choices);
    names_offer(lists.second, &choices);
    return error_set(err, STATUS_NOT_FOUND, "there is no %s \"%s\"; %s", lists.first.noun,
                     phrase_excerpt(name).text, choices_advice(&choices).text);
}
