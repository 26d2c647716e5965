// Who a population's next agents are, and their entry into the world.
#include <string.h>

#include "behavior/itinerary.h"
#include "world/entry/entry.h"

static float draw(const World *world, Distribution distribution, RandomPurpose purpose,
                  uint32_t id) {
    Random random = random_stream(world->state.seed, purpose, id, 0);
    return distribution_draw(distribution, &random);
}

uint32_t people_draw_group(World *world, uint32_t population, uint32_t first_id, uint32_t most,
                           Person *out) {
    const PopulationDef *def = &world->site->def->populations[population];
    const Kind *kind = &world->site->kinds[population];
    Random random = random_stream(world->state.seed, RANDOM_GROUP, first_id, 0);
    uint32_t size =
        1 + shares_draw((Shares){def->group_shares, sizeof(float), GROUP_MAX_SIZE}, &random);
    size = MIN(size, most);
    float slowest_mps = INFINITY;
    for (uint32_t i = 0, id = first_id; i < size; i++, id++) {
        const CohortDef *cohort =
            &def->cohorts[shares_take(SHARES_OF(def->cohorts, def->cohort_count),
                                      world->state.cohort_counts + kind->first_cohort, 1)];
        uint32_t listed = id - kind->first_id;
        float speed_mps = listed < def->speed_count
                              ? def->speeds_mps[listed]
                              : draw(world, cohort->speed_mps, RANDOM_SPEED, id);
        slowest_mps = minf(slowest_mps, speed_mps);
        out[i] = (Person){.id = id,
                          .population = population,
                          .group = first_id,
                          .group_size = size,
                          .radius_m = draw(world, cohort->radius_m, RANDOM_RADIUS, id)};
    }
    for (uint32_t i = 0; i < size; i++) out[i].speed_mps = slowest_mps;
    return size;
}

bool people_reserve(World *world, uint32_t extra) {
    State *state = &world->state;
    const Site *site = world->site;
    size_t seats = (size_t)state->agenda.itineraries.count + extra;
    return crowd_reserve(&world->crowd, world->crowd.agents.count + extra) &&
           agenda_reserve(&state->agenda, extra) &&
           ARRAY_RESERVE(&state->movers, site->has_movers ? seats : 0) &&
           ARRAY_RESERVE(&state->marl_agents, site->has_deciders ? seats : 0);
}

// Of a list that lies beside the itineraries. Recorded people take those too, so there may be a gap
// to fill.
static void clear_item(void *items, uint32_t *count, size_t size, uint32_t itinerary) {
    uint32_t first = MIN(*count, itinerary);
    memset((char *)items + first * size, 0, (itinerary + 1 - first) * size);
    *count = MAX(*count, itinerary + 1);
}

#define CLEAR_ITEM(list, itinerary) \
    clear_item((list).items, &(list).count, sizeof *(list).items, itinerary)

void people_enter(World *world, const Person *person, Place place, ScriptFrame frame) {
    const PopulationDef *def = &world->site->def->populations[person->population];
    Agents *agents = &world->crowd.agents;
    uint32_t row = agents_add(agents);
    agents->id[row] = person->id;
    agents->population[row] = person->population;
    agents->activity[row] = ACTIVITY_STANDING;
    agents->x_m[row] = agents->home_x_m[row] = place.at_m.x;
    agents->y_m[row] = agents->home_y_m[row] = place.at_m.y;
    agents->radius_m[row] = person->radius_m;
    agents->speed_mps[row] = person->speed_mps;
    agents->search_m[row] = 1;
    Random random = random_stream(world->state.seed, RANDOM_HEADING, person->id, 0);
    agents->heading_rad[row] = random_between(&random, -PI_F, PI_F);

    Behavior behavior = world_behavior(world);
    float reaction_s = draw(world, def->reaction_s, RANDOM_REACTION, person->group);
    itinerary_create(&behavior, row, (Newcomer){person->group, person->group_size, reaction_s});
    if (world->site->has_movers) CLEAR_ITEM(world->state.movers, agents->itinerary[row]);
    if (world->site->has_deciders) CLEAR_ITEM(world->state.marl_agents, agents->itinerary[row]);
    flights_find_ground(world, row);
    talk_welcome(&behavior, row);
    if (def->script.point_count > 0) {
        itinerary_of(&behavior, row)->journey = def->journey;
        script_start(&behavior, row, frame);
    } else {
        itinerary_begin(&behavior, row, def->journey);
    }
    random = random_stream(world->state.seed, RANDOM_STAYS, person->group, 0);
    if (def->alarm_journey != NO_JOURNEY && random_unit(&random) < def->manner.stays)
        agents->travel[row].marks |= MARK_STAYS;
    if (world->state.agenda.alarm) itinerary_hear_alarm(&behavior, row);
    world->state.spawned++;
    world->out_of_memory |= behavior.out_of_memory;

    Travel *travel = &agents->travel[row];
    if (travel->phase != PHASE_WALKING || place.route.waypoint == NO_WAYPOINT) return;
    agents->heading_rad[row] = vec2_angle(place.route.direction);
    // Placing found a way with all doors open, and only to the first option.
    const StopDef *stop = stop_of(&behavior, itinerary_of(&behavior, row))->def;
    if (world->walls->shut_count == 0 && stop->kind == STOP_VISIT && stop->option_count == 1 &&
        itinerary_of(&behavior, row)->journey == def->journey)
        travel->waypoint = place.route.waypoint;
}

void people_enter_unsteered(World *world, uint32_t row) {
    Agents *agents = &world->crowd.agents;
    Behavior behavior = world_behavior(world);
    itinerary_create(&behavior, row, (Newcomer){.group = agents->id[row], .group_size = 1});
    itinerary_stand(&behavior, row, PHASE_RECORDED, NEVER);
    agents->model[row] = NO_MODEL;
    agents->rank[row] = RANK_OBLIVIOUS;
    world->state.spawned++;
    world->out_of_memory |= behavior.out_of_memory;
}
