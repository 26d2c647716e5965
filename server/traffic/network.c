#include "traffic/network.h"

#include "space/box_tree.h"

// Lanes may be drawn to overlap by this much before their vehicles could touch.
static const float SHARED_EDGE_M = 0.6f;

Phrase phrase_way(const Network *network, uint32_t way) {
    const StreetsDef *def = network->def;
    const Way *it = &network->ways[way];
    if (it->turn) return phrase_turn(def, it->turn);
    return phrase_format("lane %u of road \"%s\"", lane_number(def, way),
                         def->roads.items[it->lane->road].name);
}

InputPos way_pos(const Network *network, const StreetsSetting *setting, uint32_t way) {
    const Way *it = &network->ways[way];
    return (InputPos){.file = setting->file,
                      .line = it->lane ? network->def->roads.items[it->lane->road].line
                                       : network->def->junctions.items[it->turn->junction].line};
}

InputPlace setting_place(const StreetsSetting *setting, Vec2 at_m) {
    return input_place(setting->origin_x_m + (at_m.x - setting->offset_m.x),
                       setting->origin_y_m + (at_m.y - setting->offset_m.y), NULL);
}

static bool lay_ways(Network *network, Vec2 offset_m) {
    const StreetsDef *def = network->def;
    Way *way = network->ways;
    for (uint32_t i = 0; i < def->lanes.count; i++, way++) {
        const LaneDef *lane = &def->lanes.items[i];
        *way = (Way){
            .lane = lane, .width_m = lane->width_m, .kerb = lane_at_kerb(def, i), .is_entry = true};
        if (!curve_build(&way->curve, lane->middle, offset_m, lane->speed_limit_mps)) return false;
    }
    for (uint32_t i = 0; i < def->turns.count; i++, way++) {
        const TurnDef *turn = &def->turns.items[i];
        const LaneDef *from = &def->lanes.items[turn->from], *to = &def->lanes.items[turn->to];
        *way = (Way){.turn = turn, .width_m = minf(from->width_m, to->width_m)};
        if (!curve_build(&way->curve, turn->middle, offset_m, to->speed_limit_mps)) return false;
    }
    return true;
}

static void link_ways(Network *network) {
    Way *ways = network->ways;
    uint32_t lanes = network->def->lanes.count;
    for (uint32_t i = lanes; i < network->way_count; i++) {
        ways[ways[i].turn->from].turns.count++;
        ways[ways[ways[i].turn->to].kerb].is_entry = false;
    }
    for (uint32_t i = 0, first = 0; i < lanes; i++) {
        first += ways[i].turns.count;
        ways[i].turns.first = first;
        ways[i].is_entry = ways[ways[i].kerb].is_entry;
    }
    for (uint32_t i = network->way_count; i-- > lanes;)
        network->onward[--ways[ways[i].turn->from].turns.first] = i;
}

static void narrow_ways(Network *network) {
    Way *ways = network->ways;
    for (uint32_t i = 0; i < network->way_count; i++) ways[i].usable_m = ways[i].width_m;
    for (bool changed = true; changed;) {
        changed = false;
        for (Way *it = ways + network->def->lanes.count; it < ways + network->way_count; it++) {
            Way *from = &ways[it->turn->from];
            it->usable_m = minf(it->usable_m, ways[it->turn->to].usable_m);
            changed |= it->usable_m < from->usable_m;
            from->usable_m = minf(from->usable_m, it->usable_m);
        }
    }
}

static Status check_ends(const Network *network, const StreetsSetting *setting, Error *err) {
    for (uint32_t i = 0; i < network->def->lanes.count; i++) {
        const Way *way = &network->ways[i];
        uint32_t beside[] = {way->lane->left, way->lane->right};
        for (int side = 0; side < 2 && way->turns.count == 0; side++) {
            if (beside[side] == NO_WAY || network->ways[beside[side]].turns.count == 0) continue;
            InputPlace end = setting_place(setting, way->curve.stations[way->curve.count - 1].at_m);
            return error_near(err, way_pos(network, setting, i), end,
                              "%s does not connect: it ends at (%.1f, %.1f), and no turn leads on "
                              "from it, as one does from the lane beside it",
                              phrase_way(network, i).text, end.x_m, end.y_m);
        }
    }
    return STATUS_OK;
}

static bool leads_to(const Network *network, const Way *from, const Way *to) {
    for (uint32_t i = 0; i < from->turns.count; i++)
        if (network->ways[network->ways[network->onward[from->turns.first + i]].turn->to].kerb ==
            to->kerb)
            return true;
    return false;
}

static Box lane_box(const Way *lane) { return box_grown(lane->curve.box, lane->width_m / 2); }

// A bridge looks like this, so it is no reason to refuse a network. One warning is enough.
static Status warn_of_overlap(const Network *network, const StreetsSetting *setting,
                              const BoxTree *lanes, BoxNumbers *found, Error *err) {
    for (uint32_t i = 0; i < lanes->count; i++) {
        if (!box_tree_find(lanes, lane_box(&network->ways[i]), found)) return error_no_memory(err);
        for (uint32_t n = 0; n < found->count && found->items[n] < i; n++) {
            uint32_t k = found->items[n];
            const Way *a = &network->ways[i], *b = &network->ways[k];
            if (a->kerb == b->kerb) continue;
            Stretch near =
                curve_near(&a->curve, &b->curve, (a->width_m + b->width_m) / 2 - SHARED_EDGE_M);
            if (near.to_m < near.from_m || leads_to(network, a, b) || leads_to(network, b, a))
                continue;
            Error warning;
            InputPlace place = setting_place(setting, curve_at(&a->curve, near.from_m).at_m);
            error_format(&warning, way_pos(network, setting, i),
                         "%s runs over %s at (%.1f, %.1f) outside any junction, so their vehicles "
                         "will pass through each other",
                         phrase_way(network, i).text, phrase_way(network, k).text, place.x_m,
                         place.y_m);
            error_locate(&warning, place);
            return setting->warn(setting->context, &warning) ? STATUS_OK : error_no_memory(err);
        }
    }
    return STATUS_OK;
}

static Status check_overlaps(const Network *network, const StreetsSetting *setting, Error *err) {
    BoxTree lanes = {0};
    BoxNumbers found = {0};
    if (!ARRAY_RESERVE(&lanes, network->def->lanes.count)) return error_no_memory(err);
    for (uint32_t i = 0; i < network->def->lanes.count; i++)
        lanes.items[lanes.count++] = (BoxNode){lane_box(&network->ways[i]), .number = i};
    box_tree_arrange(&lanes);
    Status status = warn_of_overlap(network, setting, &lanes, &found, err);
    free(lanes.items);
    free(found.items);
    return status;
}

Status network_build(Network *network, const StreetsSetting *setting, Error *err) {
    const StreetsDef *def = network->def;
    network->way_count = def->lanes.count + def->turns.count;
    network->ways = NEW(Way, network->way_count);
    network->onward = NEW(uint32_t, def->turns.count);
    network->crossings = NEW(Footprint, def->crossings.count);
    if (!network->ways || !network->onward || !network->crossings ||
        !lay_ways(network, setting->offset_m) ||
        !region_build(&network->carriageway, &def->carriageway, setting->offset_m))
        return error_no_memory(err);
    for (uint32_t i = 0; i < def->crossings.count; i++) {
        const CrossingDef *it = &def->crossings.items[i];
        network->crossings[i] = footprint_along(it->across, it->width_m);
        network->crossings[i].middle_m =
            vec2_add(network->crossings[i].middle_m, setting->offset_m);
    }
    link_ways(network);
    narrow_ways(network);
    Status status = check_ends(network, setting, err);
    if (status == STATUS_OK) status = check_overlaps(network, setting, err);
    if (status == STATUS_OK) status = network_admit_fleets(network, setting, err);
    return status == STATUS_OK ? network_find_conflicts(network, setting, err) : status;
}

void network_free(Network *network) {
    for (uint32_t i = 0; network->ways && i < network->way_count; i++)
        free(network->ways[i].curve.stations);
    free(network->ways);
    free(network->onward);
    free(network->conflicts.items);
    free(network->crossings);
    region_free(&network->carriageway);
}
