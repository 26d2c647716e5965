// Nobody crosses a stop line without a pass, and one is given only if the light allows and there is
// room beyond the junction. Passes are numbered, and a holder stays out of the way of every earlier
// one. So the earliest waits for nothing but people, who make way in the end, and a junction
// cannot lock.
//
// Rights of way decide only who gets a pass when, by guesses of who will be where, on which safety
// does not rest. A long wait comes before any right of way, so nobody is passed over for ever.
#include "traffic/traffic_parts.h"

// One with the right of way is waited for from this long before it comes.
static const float NOTICE_S = 5;

// A driver sets off if it would be held up in the junction for no more than the first, and be gone
// by the second before one with the right of way comes.
static const float DELAY_S = 1, LEEWAY_S = 1;

static const float GATHERING_MPS2 = 1.2f, RED_MARGIN_S = 0.5f, SPACING_M = 2.5f, ROUNDING_M = 0.01f;

static bool can_stop(const Traffic *traffic, const Vehicle *vehicle, float braking_mps2) {
    return braking_m(vehicle->speed_mps, braking_mps2) <= to_end_m(traffic, vehicle);
}

static const TurnDef *turn_of(const Traffic *traffic, const Vehicle *vehicle) {
    return way_at(traffic, vehicle->turn)->turn;
}

static Aspect aspect_for(const Traffic *traffic, const Vehicle *vehicle) {
    return signal_aspect(&turn_of(traffic, vehicle)->signal, traffic->time_s);
}

// One that can no longer stop is over the line within the time that stopping would take.
static bool red_is_near(const Traffic *traffic, const Vehicle *vehicle) {
    return signal_until_red_s(&turn_of(traffic, vehicle)->signal, traffic->time_s) <
           vehicle->speed_mps / HARD_BRAKING_MPS2 + RED_MARGIN_S + 2 * traffic->dt_s;
}

static bool is_behind_one_without(const Traffic *traffic, const Vehicle *vehicle, uint32_t lane,
                                  float nose_m, Band band) {
    FOR_EACH_PRESENCE(it, traffic, lane) {
        const Vehicle *other = vehicle_of(traffic, it);
        bool comes_later =
            !other->has_pass || (vehicle->has_pass && other->ticket > vehicle->ticket);
        if (other != vehicle && it->nose_m > nose_m && comes_later && bands_meet(band, it->band) &&
            (other->way == lane || other->leaving == lane))
            return true;
    }
    return false;
}

static bool is_next(const Traffic *traffic, const Vehicle *vehicle) {
    return !is_behind_one_without(traffic, vehicle, vehicle->way, vehicle->nose_m,
                                  band_of(traffic, vehicle)) &&
           (vehicle->leaving == NO_WAY ||
            !is_behind_one_without(traffic, vehicle, vehicle->leaving,
                                   course_spot_in(traffic, vehicle, vehicle->leaving).along_m,
                                   WHOLE_WAY));
}

// Once all who are on the lane beyond, or bound for it, have drawn up behind the last that stands.
static bool has_room_beyond(const Traffic *traffic, const Vehicle *vehicle) {
    uint32_t lane = turn_of(traffic, vehicle)->to;
    const Way *way = way_at(traffic, lane);
    float end_m = way->turns.count > 0 ? way->curve.length_m : INFINITY, taken_m = 0;
    bool is_empty = true;
    FOR_EACH_PRESENCE(it, traffic, lane) {
        is_empty = false;
        if (it->nose_m > 0 && vehicle_of(traffic, it)->speed_mps < CRAWLING_MPS)
            end_m = minf(end_m, it->tail_m);
    }
    FOR_EACH_PRESENCE(it, traffic, lane) {
        if (it->tail_m < end_m) taken_m += it->nose_m - it->tail_m + SPACING_M;
    }
    return is_empty || taken_m + chassis_of(traffic, vehicle).length_m + SPACING_M <= end_m;
}

static bool is_at_junction(const Traffic *traffic, const Vehicle *vehicle) {
    return to_end_m(traffic, vehicle) <= sight_m(vehicle->speed_mps);
}

static uint32_t rank_of(const Traffic *traffic, const Vehicle *vehicle) {
    return turn_of(traffic, vehicle)->rank +
           (aspect_for(traffic, vehicle) == ASPECT_GREEN ? 1000 : 0);
}

static bool insists(const Traffic *traffic, const Vehicle *vehicle) {
    return vehicle->waited_s > traffic->network->def->patience_s;
}

static bool goes_before(const Traffic *traffic, const Vehicle *a, const Vehicle *b) {
    if (!insists(traffic, a) && !insists(traffic, b) && rank_of(traffic, a) != rank_of(traffic, b))
        return rank_of(traffic, a) > rank_of(traffic, b);
    if (!is_at_junction(traffic, a)) return false;
    return a->waited_s != b->waited_s ? a->waited_s > b->waited_s : a->id < b->id;
}

// A guess at how long it takes to go so far on a turn.
static float time_for_s(const Traffic *traffic, const Vehicle *vehicle, uint32_t turn,
                        float way_m) {
    const Curve *curve = &way_at(traffic, turn)->curve;
    float now_mps = vehicle->speed_mps;
    float top_mps =
        maxf(minf(vehicle->pace_mps, curve->stations[curve->tightest].speed_mps), now_mps);
    float reached_mps =
        minf(sqrtf(now_mps * now_mps + 2 * GATHERING_MPS2 * maxf(way_m, 0)), top_mps);
    float gathering_s = (reached_mps - now_mps) / GATHERING_MPS2;
    return gathering_s + maxf(way_m - gathering_s * (now_mps + reached_mps) / 2, 0) / top_mps;
}

// Two who leave one lane just follow each other, unless they are side by side.
static bool is_rival(const Traffic *traffic, const Vehicle *vehicle, const Conflict *conflict,
                     const Presence *other) {
    return other->tail_m < conflict->other.to_m &&
           !(conflict->forks && bands_meet(other->band, band_of(traffic, vehicle)));
}

// It need not keep its distance from one who has a pass, since it will be held short of that one.
// So it sets off behind those whose green is over, or a short green could be over before they had
// gone. For the same reason, one who has lost patience at a light sets off behind anybody.
static bool defers_to_holder(const Traffic *traffic, const Vehicle *vehicle, uint32_t their_turn) {
    return !(insists(traffic, vehicle) && aspect_for(traffic, vehicle) != ASPECT_NONE) &&
           aspect_lets_go(
               signal_aspect(&way_at(traffic, their_turn)->turn->signal, traffic->time_s));
}

static bool is_clear(const Traffic *traffic, const Vehicle *vehicle) {
    Span span = way_at(traffic, vehicle->turn)->conflicts;
    float line_m = to_end_m(traffic, vehicle), length_m = chassis_of(traffic, vehicle).length_m;
    for (uint32_t i = span.first; i < span.first + span.count; i++) {
        const Conflict *conflict = &traffic->network->conflicts.items[i];
        FOR_EACH_PRESENCE(it, traffic, conflict->way) {
            const Vehicle *other = vehicle_of(traffic, it);
            if (!is_rival(traffic, vehicle, conflict, it)) continue;
            float comes_s =
                time_for_s(traffic, vehicle, vehicle->turn, line_m + conflict->own.from_m);
            float gone_s =
                time_for_s(traffic, vehicle, vehicle->turn, line_m + conflict->own.to_m + length_m);
            bool waits =
                it->only_asks
                    ? !other->has_pass && goes_before(traffic, other, vehicle) &&
                          (insists(traffic, other) ||
                           time_for_s(traffic, other, conflict->way,
                                      conflict->other.from_m - it->nose_m) < gone_s + LEEWAY_S)
                    : defers_to_holder(traffic, vehicle, conflict->way) &&
                          time_for_s(traffic, other, conflict->way,
                                     conflict->other.to_m - it->tail_m) > comes_s + DELAY_S;
            if (waits) return false;
        }
    }
    return true;
}

float junctions_hold_m(const Traffic *traffic, const Vehicle *vehicle, const Course *course) {
    float hold_m = INFINITY;
    for (const Leg *leg = course->legs; leg < course->legs + course->open; leg++) {
        Span span = way_at(traffic, leg->way)->conflicts;
        for (uint32_t i = span.first; i < span.first + span.count; i++) {
            const Conflict *conflict = &traffic->network->conflicts.items[i];
            float gap_m = leg->start_m + conflict->own.from_m;
            if (gap_m < -ROUNDING_M || gap_m >= hold_m) continue;
            FOR_EACH_PRESENCE(it, traffic, conflict->way) {
                // One whose nose is beyond the turn may have its next pass already.
                bool is_earlier = vehicle_of(traffic, it)->ticket < vehicle->ticket ||
                                  it->nose_m > way_at(traffic, conflict->way)->curve.length_m;
                if (!it->only_asks && is_earlier && is_rival(traffic, vehicle, conflict, it))
                    hold_m = gap_m;
            }
        }
    }
    return hold_m;
}

static void review_pass(const Traffic *traffic, Vehicle *vehicle) {
    bool must_stop = red_is_near(traffic, vehicle) || !is_next(traffic, vehicle);
    if (must_stop ? can_stop(traffic, vehicle, HARD_BRAKING_MPS2)
                  : !aspect_lets_go(aspect_for(traffic, vehicle)) &&
                        can_stop(traffic, vehicle, EASY_BRAKING_MPS2))
        vehicle->has_pass = false;
}

static void ask(Traffic *traffic, Vehicle *vehicle) {
    float distance_m = to_end_m(traffic, vehicle);
    if (distance_m > maxf(sight_m(vehicle->speed_mps), vehicle->speed_mps * NOTICE_S) ||
        turn_of(traffic, vehicle)->from != vehicle->way ||
        !aspect_lets_go(aspect_for(traffic, vehicle)) || red_is_near(traffic, vehicle) ||
        !is_next(traffic, vehicle))
        return;
    if (has_room_beyond(traffic, vehicle))
        presence_add(traffic, vehicle, (Leg){vehicle->turn, distance_m}, WHOLE_WAY, true);
    else if (insists(traffic, vehicle) && is_due(traffic, vehicle))
        course_choose_turn(traffic, vehicle, true);  // or a ring of full roads could lock
}

// It starts to lose patience when it stands first in line and its light lets it go. From then on a
// red light counts too, and so does a pass that it cannot use.
static void count_wait(const Traffic *traffic, Vehicle *vehicle) {
    if (vehicle->speed_mps < CRAWLING_MPS &&
        (vehicle->waited_s > 0 ||
         (is_at_junction(traffic, vehicle) && aspect_lets_go(aspect_for(traffic, vehicle)) &&
          is_next(traffic, vehicle))))
        vehicle->waited_s += traffic->dt_s;
}

void junctions_give_passes(Traffic *traffic) {
    const TrafficScratch *scratch = traffic->scratch;
    uint32_t first = scratch->presences.count;
    FOR_EACH_VEHICLE(vehicle, traffic) {
        if (vehicle->turn == NO_WAY) continue;
        count_wait(traffic, vehicle);
        if (vehicle->has_pass)
            review_pass(traffic, vehicle);
        else
            ask(traffic, vehicle);
    }
    for (uint32_t i = first, end = scratch->presences.count; i < end; i++) {
        Vehicle *vehicle = vehicle_of(traffic, &scratch->presences.items[i]);
        if (!is_at_junction(traffic, vehicle) || !is_clear(traffic, vehicle)) continue;
        vehicle->has_pass = true;
        vehicle->ticket = ++traffic->state->last_ticket;
        Course course = course_of(traffic, vehicle);
        for (uint32_t k = 1; k < course.count; k++)
            presence_add(traffic, vehicle, course.legs[k], band_of(traffic, vehicle), false);
    }
}
