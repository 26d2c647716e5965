#include "host/lookup.h"
#include "host/view/scene_parts.h"
#include "space/smoke.h"

static bool copy_rules(RulesDef from, Throng__V1__Rules **out) {
    Throng__V1__Rules *rules = *out = message_create(&throng__v1__rules__descriptor);
    if (!rules) return false;
    rules->stick = from.stick != 0;
    rules->teleport = from.teleport != 0;
    rules->walking = from.walking != 0;
    rules->map = from.map != 0;
    return true;
}

static bool add_team(const WorldDef *def, const TeamDef *from, Throng__V1__Drill *drill) {
    Throng__V1__Team *team = APPEND(drill, teams, team);
    if (!team || !copy_text(from->name, &team->name) ||
        !copy_text(from->briefing, &team->briefing) || !copy_rules(from->rules, &team->rules) ||
        !copy_text(area_name(def, from->area), &team->start_area) ||
        !(team->start_places = NEW(Throng__V1__Place *, from->at_count)))
        return false;
    team->size = from->size;
    for (uint32_t i = 0; i < from->at_count; i++) {
        Throng__V1__Place *place = APPEND(team, start_places, place);
        if (!place || !copy_place(def, from->at[i], &place->at_m) ||
            !copy_text(def->building.levels[from->level].name, &place->surface))
            return false;
    }
    return true;
}

static bool fill_drill(const WorldDef *def, Throng__V1__Drill *drill) {
    const DrillDef *from = &def->drill;
    drill->teams = NEW(Throng__V1__Team *, from->team_count);
    drill->rooms = NEW(char *, from->room_count);
    drill->call_points = NEW(Throng__V1__CallPoint *, from->call_point_count);
    bool ok = drill->teams && drill->rooms && drill->call_points &&
              copy_text(from->briefing, &drill->briefing) &&
              copy_text(area_name(def, from->assembly), &drill->assembly);
    for (uint32_t i = 0; ok && i < from->team_count; i++)
        ok = add_team(def, &from->teams[i], drill);
    for (uint32_t i = 0; ok && i < from->room_count; i++)
        ok = copy_text(area_name(def, from->rooms[i]), &drill->rooms[drill->n_rooms++]);
    for (uint32_t i = 0; ok && i < from->call_point_count; i++) {
        Throng__V1__CallPoint *point = APPEND(drill, call_points, call_point);
        ok = point && copy_text(from->call_points[i].name, &point->name) &&
             copy_place(def, from->call_points[i].at_m, &point->at_m);
        if (ok) point->level = from->call_points[i].level;
    }
    return ok;
}

bool scene_add_drill(const WorldDef *def, Throng__V1__Scene *scene) {
    scene->reach_m = as_written(def->avatars.reach_m);
    scene->teleport_range_m = as_written(def->avatars.teleport_m);
    scene->smoke_sight_m = SMOKE_SIGHT_M;
    if (!copy_rules(def->drill.rules, &scene->rules)) return false;
    if (!def->drill.is_given) return true;
    scene->drill = message_create(&throng__v1__drill__descriptor);
    return scene->drill && fill_drill(def, scene->drill);
}
