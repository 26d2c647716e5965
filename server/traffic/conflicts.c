// Which turns of a junction meet, and whether its lights ever send two streams into each other.
#include "space/box_tree.h"
#include "traffic/network.h"

static const float MARGIN_M = 0.15f;

// From the middle of a turn to the farthest that any of its vehicles reaches.
static float reach_m(const Network *network, const Way *way) {
    float most_m = 0;
    for (uint32_t i = 0; i < network->fleet_count; i++) {
        const Fleet *fleet = &network->fleets[i];
        if (!way_admits(way, i)) continue;
        Chassis chassis = fleet->def->chassis;
        if (fleet->type->keeps_to_kerb)
            chassis.width_m = maxf(chassis.width_m, way->usable_m - 0.5f);
        most_m =
            maxf(most_m, chassis_reach_m(chassis, curve_most_bend_per_m(&way->curve)) + MARGIN_M);
    }
    return most_m;
}

static bool add_conflict(Network *network, Way *way, uint32_t index) {
    const Way *other = &network->ways[index];
    if (!way->fleets || !other->fleets) return true;
    float within_m = reach_m(network, way) + reach_m(network, other);
    Conflict conflict = {index, curve_near(&way->curve, &other->curve, within_m),
                         curve_near(&other->curve, &way->curve, within_m),
                         way->turn->from == other->turn->from};
    if (conflict.own.to_m < conflict.own.from_m) return true;
    way->conflicts.count++;
    return ARRAY_PUSH(&network->conflicts, conflict);
}

static Status check_turns(const Network *network, const StreetsSetting *setting, uint32_t first,
                          uint32_t second, Error *err) {
    const Way *a = &network->ways[first], *b = &network->ways[second];
    float at_s;
    if (network->ways[a->turn->from].kerb == network->ways[b->turn->from].kerb ||
        !turns_meet(a->turn, b->turn) ||
        !signals_coincide(&a->turn->signal, ASPECT_GREEN, &b->turn->signal, ASPECT_GREEN, &at_s))
        return STATUS_OK;
    return error_near(err, way_pos(network, setting, first),
                      setting_place(setting, a->curve.stations[a->curve.count / 2].at_m),
                      "the lights of junction \"%s\" conflict: %g s into their cycle, %s and %s, "
                      "which %s, both have green",
                      network->def->junctions.items[a->turn->junction].name, (double)at_s,
                      phrase_way(network, first).text, phrase_way(network, second).text,
                      a->turn->to == b->turn->to ? "merge" : "cross");
}

// Those who turn may have green together with the people on their way out, and give way to them.
static Status check_crossing(const Network *network, const StreetsSetting *setting, uint32_t index,
                             uint32_t crossing, Error *err) {
    const Way *way = &network->ways[index];
    const CrossingDef *def = &network->def->crossings.items[crossing];
    const Footprint *ground = &network->crossings[crossing];
    uint32_t first = 0;
    while (first < way->curve.count &&
           footprint_distance_m(ground, way->curve.stations[first].at_m, NULL) > 0)
        first++;
    if (first == way->curve.count) return STATUS_OK;
    const SignalDef *signal = &way->turn->signal;
    float at_s;
    if (!signals_coincide(signal, ASPECT_GREEN, &def->signal, ASPECT_GREEN, &at_s) &&
        (first > way->curve.count / 4 ||
         !signals_coincide(signal, ASPECT_YIELD, &def->signal, ASPECT_GREEN, &at_s)))
        return STATUS_OK;
    return error_near(err, way_pos(network, setting, index),
                      setting_place(setting, ground->middle_m),
                      "the lights of junction \"%s\" conflict: %g s into their cycle, crossing "
                      "\"%s\" and %s, which runs over it, both have green",
                      network->def->junctions.items[way->turn->junction].name, (double)at_s,
                      def->name, phrase_way(network, index).text);
}

// What spares each turn a look at all the others, and at every crossing.
typedef struct {
    uint32_t *first_turns;  // by junction; 0 for none, since the first way is a lane
    uint32_t *next_turns;   // of the same junction, by way
    BoxTree crossings;
    BoxNumbers found;
} Gazetteer;

static bool gazetteer_fill(Gazetteer *it, const Network *network) {
    const StreetsDef *def = network->def;
    it->first_turns = NEW(uint32_t, def->junctions.count);
    it->next_turns = NEW(uint32_t, network->way_count);
    if (!it->first_turns || !it->next_turns) return false;
    for (uint32_t i = network->way_count; i-- > def->lanes.count;) {
        uint32_t *first = &it->first_turns[network->ways[i].turn->junction];
        it->next_turns[i] = *first;
        *first = i;
    }
    for (uint32_t i = 0; i < def->crossings.count; i++)
        if (!ARRAY_PUSH(&it->crossings,
                        (BoxNode){footprint_box(&network->crossings[i]), .number = i}))
            return false;
    box_tree_arrange(&it->crossings);
    return true;
}

static Status survey_turn(Network *network, const StreetsSetting *setting, Gazetteer *near,
                          uint32_t index, Error *err) {
    Way *way = &network->ways[index];
    way->conflicts.first = network->conflicts.count;
    if (!box_tree_find(&near->crossings, way->curve.box, &near->found)) return error_no_memory(err);
    Status status = STATUS_OK;
    for (uint32_t i = near->first_turns[way->turn->junction]; status == STATUS_OK && i != 0;
         i = near->next_turns[i]) {
        if (i == index) continue;
        status = add_conflict(network, way, i) ? check_turns(network, setting, index, i, err)
                                               : error_no_memory(err);
    }
    for (uint32_t i = 0; status == STATUS_OK && i < near->found.count; i++)
        status = check_crossing(network, setting, index, near->found.items[i], err);
    return status;
}

Status network_find_conflicts(Network *network, const StreetsSetting *setting, Error *err) {
    Gazetteer near = {0};
    Status status = gazetteer_fill(&near, network) ? STATUS_OK : error_no_memory(err);
    for (uint32_t i = network->def->lanes.count; status == STATUS_OK && i < network->way_count; i++)
        status = survey_turn(network, setting, &near, i, err);
    free(near.first_turns);
    free(near.next_turns);
    free(near.crossings.items);
    free(near.found.items);
    return status;
}
