#include "traffic/def.h"

// The sizes are the medians at a junction in Tianjin (Xu et al., the SinD dataset, 2022).
const VehicleType vehicle_types[VEHICLE_KIND_COUNT] = {
    [VEHICLE_BICYCLE] = {"bicycle", {1.63f, 0.67f, 1.5f}, HETER_TWO_WHEELERS, 4.2f, true, true},
    [VEHICLE_TRICYCLE] = {"tricycle", {2.37f, 1.11f, 2.5f}, HETER_TWO_WHEELERS, 3.6f, true, false},
    [VEHICLE_CAR] = {"car", {4.63f, 1.8f, 4}, HETER_CARS, 11, false, true},
    [VEHICLE_BUS] = {"bus", {9.77f, 2.46f, 7.5f}, HETER_CARS, 9, false, false},
};

uint32_t lane_at_kerb(const StreetsDef *def, uint32_t lane) {
    while (lane_beside(def, lane, true) != NO_WAY) lane = lane_beside(def, lane, true);
    return lane;
}

uint32_t lane_number(const StreetsDef *def, uint32_t lane) {
    uint32_t number = 1;
    while ((lane = lane_beside(def, lane, true)) != NO_WAY) number++;
    return number;
}

static Segment chord_of(const TurnDef *turn) {
    return (Segment){turn->middle.items[0], turn->middle.items[turn->middle.count - 1]};
}

bool turns_meet(const TurnDef *a, const TurnDef *b) {
    return a->to == b->to || segments_cross(chord_of(a), chord_of(b));
}

Phrase phrase_turn(const StreetsDef *def, const TurnDef *turn) {
    return phrase_format("the way from \"%s\" to \"%s\"",
                         def->roads.items[def->lanes.items[turn->from].road].name,
                         def->roads.items[def->lanes.items[turn->to].road].name);
}

bool streets_have_exit(const StreetsDef *def) {
    for (uint32_t lane = 0; lane < def->lanes.count; lane++) {
        uint32_t turn = 0;
        while (turn < def->turns.count && def->turns.items[turn].from != lane) turn++;
        if (turn == def->turns.count) return true;
    }
    return false;
}

void streets_def_free(StreetsDef *def) {
    for (uint32_t i = 0; i < def->roads.count; i++) free(def->roads.items[i].name);
    for (uint32_t i = 0; i < def->junctions.count; i++) free(def->junctions.items[i].name);
    for (uint32_t i = 0; i < def->lanes.count; i++) free(def->lanes.items[i].middle.items);
    for (uint32_t i = 0; i < def->turns.count; i++) {
        free(def->turns.items[i].middle.items);
        free(def->turns.items[i].signal.items);
    }
    for (uint32_t i = 0; i < def->crossings.count; i++) {
        free(def->crossings.items[i].name);
        free(def->crossings.items[i].signal.items);
    }
    free(def->roads.items);
    free(def->junctions.items);
    free(def->lanes.items);
    free(def->turns.items);
    free(def->crossings.items);
    shape_free(&def->carriageway);
    shape_free(&def->ground);
}

static void describe_name(Archive *archive, StreetName *def) {
    archive_text(archive, &def->name);
    ARCHIVE(archive, def->line);
}

static void describe_lane(Archive *archive, LaneDef *def) {
    ARCHIVE_LIST(archive, def->middle);
    ARCHIVE(archive, def->road);
    ARCHIVE(archive, def->left);
    ARCHIVE(archive, def->right);
    ARCHIVE(archive, def->kinds);
    ARCHIVE(archive, def->width_m);
    ARCHIVE(archive, def->speed_limit_mps);
}

static void describe_turn(Archive *archive, TurnDef *def) {
    ARCHIVE_LIST(archive, def->middle);
    ARCHIVE(archive, def->junction);
    ARCHIVE(archive, def->from);
    ARCHIVE(archive, def->to);
    ARCHIVE(archive, def->kinds);
    ARCHIVE(archive, def->rank);
    ARCHIVE(archive, def->share);
    ARCHIVE_LIST(archive, def->signal);
}

static void describe_crossing(Archive *archive, CrossingDef *def) {
    archive_text(archive, &def->name);
    ARCHIVE(archive, def->line);
    ARCHIVE(archive, def->across);
    ARCHIVE(archive, def->width_m);
    ARCHIVE_LIST(archive, def->signal);
}

#define DESCRIBE_EACH(archive, list, describe)          \
    ARCHIVE_COUNT(archive, (list).items, (list).count); \
    for (uint32_t i = 0; i < (list).count; i++) describe(archive, &(list).items[i])

void streets_def_archive(Archive *archive, StreetsDef *def) {
    DESCRIBE_EACH(archive, def->roads, describe_name);
    DESCRIBE_EACH(archive, def->junctions, describe_name);
    DESCRIBE_EACH(archive, def->lanes, describe_lane);
    DESCRIBE_EACH(archive, def->turns, describe_turn);
    DESCRIBE_EACH(archive, def->crossings, describe_crossing);
    shape_archive(archive, &def->carriageway);
    shape_archive(archive, &def->ground);
    archive_bool(archive, &def->keeps_left);
    archive_bool(archive, &def->lets_ride);
    ARCHIVE(archive, def->patience_s);
}

void vehicle_def_archive(Archive *archive, VehicleDef *def) {
    ARCHIVE(archive, def->kind);
    ARCHIVE(archive, def->chassis);
    archive_bool(archive, &def->overtakes);
    archive_bool(archive, &def->loops);
    ARCHIVE_ARRAY(archive, def->roads, def->road_count);
}
