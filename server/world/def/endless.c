// Whether a world would run for ever if nobody interfered.
#include "world/def.h"

// What the cues order a population at set times.
typedef struct {
    bool is_stopped, is_sent;
} Timed;

typedef struct {
    const WorldDef *def;
    bool *journey_is_endless;
    Timed *timed;  // by population
    Timed timed_for_all;
    bool alarm_is_timed, streets_have_exit;
} Outlook;

static bool journey_is_endless(const JourneyDef *journey) {
    for (uint32_t i = 0; i < journey->stop_count; i++) {
        const StopDef *stop = &journey->stops[i];
        if (isinf(stop->wait_s.min)) return false;
        if (stop->kind == STOP_WANDER && isinf(stop->wander_s.max)) return true;
    }
    return journey->loop;
}

static bool goes_on(const Outlook *outlook, uint32_t journey) {
    return journey != NO_JOURNEY && outlook->journey_is_endless[journey];
}

static void note_timed(Outlook *outlook, const Command *order) {
    outlook->alarm_is_timed |= order->kind == COMMAND_ALARM && order->value == 1;
    bool is_for_all = order->population == EVERY_POPULATION;
    if (!is_for_all && order->population >= outlook->def->population_count) return;
    Timed *timed = is_for_all ? &outlook->timed_for_all : &outlook->timed[order->population];
    timed->is_stopped |= order->kind == COMMAND_STOP;
    timed->is_sent |= order->kind == COMMAND_SEND_TO || order->kind == COMMAND_SEND_ON;
}

static void outlook_fill(Outlook *outlook) {
    const WorldDef *def = outlook->def;
    outlook->streets_have_exit = streets_have_exit(&def->streets);
    for (uint32_t i = 0; i < def->journey_count; i++)
        outlook->journey_is_endless[i] = journey_is_endless(&def->journeys[i]);
    for (uint32_t i = 0; i < def->cue_count; i++) {
        const CueDef *cue = &def->cues[i];
        if (cue->trigger != TRIGGER_TIME) continue;
        for (uint32_t k = 0; k < cue->order_count; k++) note_timed(outlook, &cue->orders[k]);
    }
}

static bool population_is_endless(const Outlook *outlook, uint32_t population) {
    const PopulationDef *it = &outlook->def->populations[population];
    Timed own = outlook->timed[population], all = outlook->timed_for_all;
    if (it->playback.hash) return it->playback.loops;
    if (it->vehicle.loops || (it->vehicle.kind && !outlook->streets_have_exit)) return true;
    if (it->source.rate_per_s > 0 && isinf(it->source.stop_s) && it->source.limit == 0 &&
        !own.is_stopped && !all.is_stopped)
        return true;
    if (it->alarm_journey != NO_JOURNEY && outlook->alarm_is_timed)
        return goes_on(outlook, it->alarm_journey) ||
               (it->manner.stays > 0 && goes_on(outlook, it->journey));
    if (own.is_sent || all.is_sent) return false;
    return goes_on(outlook, it->journey) ||
           (it->script.point_count > 0 && it->script.then == SCRIPT_THEN_REPEAT);
}

static bool cue_is_endless(const Outlook *outlook, const CueDef *cue) {
    for (uint32_t i = 0; i < cue->order_count; i++) {
        const Command *order = &cue->orders[i];
        if (order->kind == COMMAND_SEND_ON && goes_on(outlook, order->subject)) return true;
        bool adds = order->kind == COMMAND_START || order->kind == COMMAND_ADD;
        if (adds && (cue->repeats || cue->every_s > 0)) return true;
    }
    return false;
}

static bool anything_is_endless(Outlook *outlook) {
    const WorldDef *def = outlook->def;
    outlook_fill(outlook);
    for (uint32_t i = 0; i < def->population_count; i++)
        if (population_is_endless(outlook, i)) return true;
    for (uint32_t i = 0; i < def->cue_count; i++)
        if (cue_is_endless(outlook, &def->cues[i])) return true;
    return false;
}

// Strikes out each cue that none of those left sets off. Only a ring keeps any from that. Both
// lists have room for all cues, and start as zeros.
static bool cues_come_round(const WorldDef *def, uint32_t *callers, uint32_t *struck) {
    for (uint32_t i = 0; i < def->cue_count; i++) {
        const CueDef *cue = &def->cues[i];
        for (uint32_t k = 0; k < cue->order_count; k++)
            if (cue->orders[k].kind == COMMAND_CUE) callers[cue->orders[k].subject]++;
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < def->cue_count; i++)
        if (callers[i] == 0) struck[count++] = i;
    for (uint32_t i = 0; i < count; i++) {
        const CueDef *cue = &def->cues[struck[i]];
        for (uint32_t k = 0; k < cue->order_count; k++) {
            const Command *order = &cue->orders[k];
            if (order->kind == COMMAND_CUE && --callers[order->subject] == 0)
                struck[count++] = order->subject;
        }
    }
    return count < def->cue_count;
}

// Without the memory to tell, it is taken to be.
bool world_def_is_endless(const WorldDef *def) {
    Outlook outlook = {.def = def,
                       .journey_is_endless = NEW(bool, def->journey_count),
                       .timed = NEW(Timed, def->population_count)};
    uint32_t *callers = NEW(uint32_t, def->cue_count), *struck = NEW(uint32_t, def->cue_count);
    bool is_endless = !outlook.journey_is_endless || !outlook.timed || !callers || !struck ||
                      anything_is_endless(&outlook) || cues_come_round(def, callers, struck);
    free(struck);
    free(callers);
    free(outlook.timed);
    free(outlook.journey_is_endless);
    return is_endless;
}
