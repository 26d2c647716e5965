// The drill: its teams, rooms and call points; and the areas that are out of doors.
#include <string.h>

#include "scenario/loader.h"

static Status read_briefing(const Field *field, void *out, Error *err) {
    Status status = read_text(field, out, err);
    if (status != STATUS_OK || strlen(*(char **)out) <= SCENARIO_MAX_BRIEFING_BYTES) return status;
    return node_refuse(field->node, err, "%s has %zu bytes; need at most %d", field->path,
                       strlen(*(char **)out), SCENARIO_MAX_BRIEFING_BYTES);
}

static Status read_moves(const Field *field, void *out, Error *err) {
    static const char *const words[] = {"stick", "teleport", "walking"};
    RulesDef *rules = out;
    uint32_t *const flags[] = {&rules->stick, &rules->teleport, &rules->walking};
    *rules = (RulesDef){.map = rules->map};
    for (uint32_t i = 0; i < field_listed_count(field); i++) {
        Phrase path;
        Field item = field_listed(field, i, &path);
        uint32_t word;
        Status status = read_word(&item, words, COUNT_OF(words), &word, err);
        if (status != STATUS_OK) return status;
        *flags[word] = true;
    }
    return STATUS_OK;
}

static Status read_team_area(const Field *field, void *out, Error *err) {
    TeamDef *team = out;
    return read_home(field, &team->area, &team->level, err);
}

static Status read_team_places(const Field *field, void *out, Error *err) {
    TeamDef *team = out;
    if (field->node->kind != NODE_LIST || field->node->count == 0)
        return field_refuse(field, "positions, as in [[1, 2], [3, 4]]", err);
    if (!(team->at = NEW(Vec2, field->node->count))) return error_no_memory(err);
    if (node_to_point(field->node, &(Point){0}))
        return read_walkable(field, &team->at[team->at_count++], err);
    Status status = STATUS_OK;
    while (status == STATUS_OK && team->at_count < field->node->count) {
        Phrase path;
        Field item = field_listed(field, team->at_count, &path);
        status = read_walkable(&item, &team->at[team->at_count++], err);
    }
    return status;
}

static Status read_team(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(TeamDef, name)},
        {"briefing", read_briefing, .offset = offsetof(TeamDef, briefing)},
        {"size", read_uint32, offsetof(TeamDef, size),
         .range = {.min = 1, .max = WORLD_MAX_AVATARS}},
        {"level", read_level, .offset = offsetof(TeamDef, level)},
        {"in", .read = read_team_area},
        {"at", .read = read_team_places},
        {"moves", read_moves, .offset = offsetof(TeamDef, rules)},
        {"map", read_flag, .offset = offsetof(TeamDef, rules.map)},
    };
    TeamDef *team = out;
    *team = (TeamDef){.name = strdup(name),
                      .line = field->node->at.line,
                      .rules = field->loader->def->drill.rules,
                      .area = NO_AREA};
    field->loader->level = 0;
    Status status =
        team->name ? keys_read(field, keys, COUNT_OF(keys), team, err) : error_no_memory(err);
    if (status != STATUS_OK || team->area == NO_AREA || team->at_count == 0) return status;
    return nodes_refuse(node_get(field->node, "at"), node_get(field->node, "in"), err,
                        "team \"%s\" has both at and in; need one of them", team->name);
}

static Status read_teams(const Field *field, void *out, Error *err) {
    DrillDef *drill = out;
    NamedList list = {"team", SCENARIO_MAX_TEAMS, sizeof(TeamDef), read_team};
    return read_named_list(field, list, &drill->teams, &drill->team_count, err);
}

// People are told its name, so it must have one.
static Status read_named_area(const Field *field, void *out, Error *err) {
    Status status = read_area(field, out, err);
    if (status != STATUS_OK || field->loader->def->areas[*(uint32_t *)out].name) return status;
    return field_refuse(field, "the name of one of `areas`", err);
}

static Status read_rooms(const Field *field, void *out, Error *err) {
    DrillDef *drill = out;
    if (field_listed_count(field) > SCENARIO_MAX_ROOMS)
        return node_refuse(field->node, err, "%s has %u items, and the limit is %d", field->path,
                           field_listed_count(field), SCENARIO_MAX_ROOMS);
    if (!(drill->rooms = NEW(uint32_t, field_listed_count(field)))) return error_no_memory(err);
    for (; drill->room_count < field_listed_count(field); drill->room_count++) {
        Phrase path;
        Field item = field_listed(field, drill->room_count, &path);
        Status status = read_named_area(&item, &drill->rooms[drill->room_count], err);
        if (status != STATUS_OK) return status;
        for (uint32_t i = 0; i < drill->room_count; i++)
            if (drill->rooms[i] == drill->rooms[drill->room_count])
                return node_refuse(item.node, err, "%s has %s twice", field->path,
                                   node_describe(item.node).text);
    }
    return STATUS_OK;
}

static Status read_call_point(const Field *field, const char *name, void *out, Error *err) {
    static const Key keys[] = {
        {"name", read_name, .offset = offsetof(CallPointDef, name)},
        {"level", read_level, .offset = offsetof(CallPointDef, level)},
        {"at", read_walkable, offsetof(CallPointDef, at_m), .required = true},
    };
    CallPointDef *point = out;
    point->name = strdup(name);
    field->loader->level = 0;
    return point->name ? keys_read(field, keys, COUNT_OF(keys), point, err) : error_no_memory(err);
}

static Status read_call_points(const Field *field, void *out, Error *err) {
    DrillDef *drill = out;
    NamedList list = {"call point", SCENARIO_MAX_CALL_POINTS, sizeof(CallPointDef),
                      read_call_point};
    return read_named_list(field, list, &drill->call_points, &drill->call_point_count, err);
}

Status read_drill(const Field *field, void *out, Error *err) {
    static const Key keys[] = {
        {"briefing", read_briefing, .offset = offsetof(DrillDef, briefing)},
        {"moves", read_moves, .offset = offsetof(DrillDef, rules)},
        {"map", read_flag, .offset = offsetof(DrillDef, rules.map)},
        {"teams", .read = read_teams},
        {"rooms", .read = read_rooms},
        {"assembly", read_named_area, .offset = offsetof(DrillDef, assembly)},
        {"call_points", .read = read_call_points},
    };
    ((DrillDef *)out)->is_given = true;
    return keys_read(field, keys, COUNT_OF(keys), out, err);
}

Status read_outdoors(const Field *field, void *out, Error *err) {
    WorldDef *def = out;
    field->loader->level = 0;
    for (uint32_t i = 0; i < field_listed_count(field); i++) {
        Phrase path;
        Field item = field_listed(field, i, &path);
        uint32_t area;
        Status status = read_area(&item, &area, err);
        if (status != STATUS_OK) return status;
        def->areas[area].is_outdoors = true;
    }
    return STATUS_OK;
}
