#include "host/run/ending.h"

#include "world/snapshot.h"

struct Ending {
    const World *world;
    const WorldDef *def;
    // The definition as far as it is known to come into play: without the sources and scripts that
    // wait for a start, or the cues that wait for a trigger. Its two lists are its own.
    WorldDef in_play;
    bool timed, endless;
    uint64_t last_tick;  // if either
    uint64_t count_every_ticks;
    double source_lull_s, cue_lull_s;  // the longest that each may be quiet, and have more to come

    WorldCounts counts;  // as of about a second ago
    double lively_s;     // when somebody last came, went, or was not stuck
    double turnover_s;   // when somebody last came or went
    bool goes_round;     // cues keep sending people about, and nobody leaves
    bool alarm_has_sounded;
    bool *started;  // by population: a cue has started its source or its script
    bool *given;    // by cue: it has given its orders
};

const char *end_name(End end) {
    static const char *const names[] = {
        [END_ARRIVED] = "arrived",
        [END_DURATION] = "duration",
        [END_ENDLESS] = "endless",
        [END_NO_JOURNEYS] = "no_journeys",
        [END_AWAITS_ORDERS] = "awaits_orders",
        [END_STUCK] = "stuck",
        [END_INTERRUPTED] = "interrupted",
    };
    return names[end];
}

// The longest that a source with room may go without adding anybody, the wait for its start aside.
static double source_lull_s(const SourceDef *source) {
    // One random gap in a billion is over 21 times the mean.
    double interval_s =
        GROUP_MAX_SIZE / source->rate_per_s * (source_is_generated(source) ? 21 : 1);
    return source->every_s > 0 ? (interval_s / source->for_s + 1) * source->every_s : interval_s;
}

// The last time that the scenario sets for something to begin.
static double last_appointment_s(const WorldDef *def) {
    double last_s = 0;
    for (uint32_t i = 0; i < def->population_count; i++) {
        const SourceDef *source = &def->populations[i].source;
        if (source->rate_per_s > 0 && isfinite(source->start_s))
            last_s = MAX(last_s, source->start_s);
        const PlaybackDef *playback = &def->populations[i].playback;
        if (playback->tape) last_s = MAX(last_s, playback->start_s + playback->tape->length_s);
    }
    for (uint32_t i = 0; i < def->cue_count; i++)
        if (def->cues[i].trigger == TRIGGER_TIME)
            last_s = MAX(last_s, def->cues[i].time_s + def->cues[i].delay_s);
    return last_s;
}

static double now_s(const Ending *ending) {
    return (double)world_tick(ending->world) / ending->def->tick_rate_hz;
}

static bool awaits_start(const Ending *ending, uint32_t population) {
    const PopulationDef *it = &ending->def->populations[population];
    bool on_cue = it->script.on_cue || (it->source.rate_per_s > 0 && isinf(it->source.start_s));
    return on_cue && !ending->started[population];
}

// A cue may start what never stops, or put an end to it.
static void look_ahead(Ending *ending) {
    const WorldDef *def = ending->def;
    for (uint32_t i = 0; i < def->population_count; i++) {
        PopulationDef *population = &ending->in_play.populations[i];
        *population = def->populations[i];
        if (!awaits_start(ending, i)) continue;
        population->source.rate_per_s = 0;
        population->script.point_count = 0;
        if (population->count + population->at_count == 0)
            population->journey = population->alarm_journey = NO_JOURNEY;
    }
    for (uint32_t i = 0; i < def->cue_count; i++) {
        CueDef *cue = &ending->in_play.cues[i];
        *cue = def->cues[i];
        if (ending->given[i]) cue->trigger = TRIGGER_TIME;
        if (cue->trigger != TRIGGER_TIME) cue->order_count = 0;
    }
    ending->endless = !ending->timed && world_def_is_endless(&ending->in_play);
    double last_s = ending->timed
                        ? def->duration_s
                        : MAX(last_appointment_s(def), now_s(ending)) + ENDING_ENDLESS_LIMIT_S;
    ending->last_tick = (uint64_t)CLAMP(ceil(last_s * def->tick_rate_hz), 1, 0x1p62);
}

static void plan(Ending *ending) {
    const WorldDef *def = ending->def;
    ending->lively_s = ending->turnover_s = MAX(last_appointment_s(def), now_s(ending));
    ending->timed = isfinite(def->duration_s);
    look_ahead(ending);
    ending->count_every_ticks = (uint64_t)ceil(def->tick_rate_hz);
    for (uint32_t i = 0; i < def->population_count; i++) {
        const SourceDef *source = &def->populations[i].source;
        if (source->rate_per_s > 0)
            ending->source_lull_s = MAX(ending->source_lull_s, source_lull_s(source));
        const PlaybackDef *playback = &def->populations[i].playback;
        if (playback->loops)
            ending->source_lull_s = MAX(ending->source_lull_s, playback->tape->length_s);
    }
    for (uint32_t i = 0; i < def->cue_count; i++)
        ending->cue_lull_s = MAX(ending->cue_lull_s, def->cues[i].every_s + def->cues[i].delay_s);
}

static void note_cue(Ending *ending, uint32_t index);

Ending *ending_create(const World *world) {
    const WorldDef *def = world_def(world);
    Ending *ending = NEW(Ending, 1);
    if (!ending) return NULL;
    *ending = (Ending){.world = world,
                       .def = def,
                       .in_play = *def,
                       .started = NEW(bool, def->population_count),
                       .given = NEW(bool, def->cue_count)};
    ending->in_play.populations = NEW(PopulationDef, def->population_count);
    ending->in_play.cues = NEW(CueDef, def->cue_count);
    if (!ending->started || !ending->given || !ending->in_play.populations ||
        !ending->in_play.cues) {
        ending_destroy(ending);
        return NULL;
    }
    plan(ending);
    // A fork has a past.
    ending->alarm_has_sounded = world_alarm_sounds(world);
    if (world_tick(world) > 0) ending->counts = world_counts(world);
    for (uint32_t i = 0; i < def->cue_count; i++)
        if (world_cue_has_given_orders(world, i)) note_cue(ending, i);
    return ending;
}

void ending_destroy(Ending *ending) {
    if (!ending) return;
    free(ending->in_play.populations);
    free(ending->in_play.cues);
    free(ending->started);
    free(ending->given);
    free(ending);
}

static bool sends_people(CommandKind kind) {
    return kind == COMMAND_SEND_TO || kind == COMMAND_SEND_ON || kind == COMMAND_HEADING ||
           kind == COMMAND_TURN;
}

// Its first turn may change everything, and later ones only what the first could have changed.
static void note_cue(Ending *ending, uint32_t index) {
    const CueDef *cue = &ending->def->cues[index];
    bool is_repeat = ending->given[index];
    ending->given[index] = true;
    for (uint32_t i = 0; i < cue->order_count; i++) {
        if (cue->orders[i].kind == COMMAND_START) ending->started[cue->orders[i].population] = true;
        ending->goes_round |= is_repeat && sends_people(cue->orders[i].kind) &&
                              now_s(ending) - ending->turnover_s >= ENDING_ENDLESS_LIMIT_S;
    }
    if (is_repeat) return;
    ending->lively_s = MAX(ending->lively_s, now_s(ending));
    look_ahead(ending);
}

static void note_tick(Ending *ending) {
    uint32_t count = 0;
    const Event *events = world_events(ending->world, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (events[i].kind == EVENT_CUE) note_cue(ending, events[i].subject);
        if (events[i].kind == EVENT_ALARM) ending->alarm_has_sounded = true;
        if (events[i].kind == EVENT_SPAWNED || events[i].kind == EVENT_ARRIVED ||
            events[i].kind == EVENT_REMOVED)
            ending->turnover_s = MAX(ending->turnover_s, now_s(ending));
    }
    if (world_tick(ending->world) % ending->count_every_ticks != 0) return;
    ending->counts = world_counts(ending->world);
    bool makes_headway =
        ending->counts.stuck < ending->counts.travelling || world_smoke_could_rouse(ending->world);
    ending->lively_s = MAX(ending->lively_s, makes_headway ? now_s(ending) : ending->turnover_s);
}

const PopulationDef *ending_never_started(const Ending *ending) {
    for (uint32_t i = 0; i < ending->def->population_count; i++)
        if (awaits_start(ending, i)) return &ending->def->populations[i];
    return NULL;
}

const PopulationDef *ending_never_alarmed(const Ending *ending) {
    Snapshot *snapshot = NULL;
    if (ending->alarm_has_sounded || snapshot_take(ending->world, &snapshot, NULL) != STATUS_OK)
        return NULL;
    const PopulationDef *found = NULL;
    for (uint32_t row = 0; row < snapshot->count && !found; row++) {
        const PopulationDef *it = &ending->def->populations[snapshot->population[row]];
        if (it->alarm_journey != NO_JOURNEY && snapshot->activity[row] != ACTIVITY_ARRIVED)
            found = it;
    }
    snapshot_release(snapshot);
    return found;
}

static bool is_waiting(const Ending *ending) {
    return ending_never_started(ending) || ending_never_alarmed(ending) ||
           world_count_staying(ending->world) > 0;
}

// Even people without a journey matter where they may set off a cue.
static bool has_source_that_matters(const Ending *ending) {
    for (uint32_t i = 0; i < ending->def->population_count; i++) {
        const PopulationDef *it = &ending->def->populations[i];
        if (it->source.rate_per_s > 0 && !awaits_start(ending, i) &&
            (it->journey != NO_JOURNEY || source_is_generated(&it->source) ||
             ending->def->cue_count > 0))
            return true;
    }
    return false;
}

// Nobody has anything to do, or will have. A cue may yet be set off by where people start.
static bool is_idle(const Ending *ending) {
    uint64_t tick = world_tick(ending->world);
    return tick % ending->count_every_ticks == 0 && ending->counts.travelling == 0 &&
           (tick > 0 || ending->def->cue_count == 0) && !world_has_cues_ahead(ending->world) &&
           !world_has_tracks_ahead(ending->world) && !has_source_that_matters(ending) &&
           !world_smoke_could_rouse(ending->world);
}

// True too when nobody travels, and a source that has more to add finds no room.
static bool is_at_a_standstill(const Ending *ending) {
    // An agent counts as stuck only after WORLD_STUCK_AFTER_S of it.
    double limit_s = MAX(ENDING_STUCK_LIMIT_S - WORLD_STUCK_AFTER_S, ending->source_lull_s);
    if (world_has_cues_ahead(ending->world)) limit_s += ending->cue_lull_s;
    return world_tick(ending->world) % ending->count_every_ticks == 0 &&
           now_s(ending) - ending->lively_s > limit_s;
}

static bool has_gone_on_too_long(const Ending *ending) {
    if (ending->endless) return world_tick(ending->world) >= ending->last_tick;
    return ending->goes_round || now_s(ending) - ending->turnover_s >= ENDING_TURNOVER_LIMIT_S;
}

static End explain_standstill(const Ending *ending) {
    if (ending->counts.travelling > 0) return END_STUCK;
    if (is_waiting(ending)) return END_AWAITS_ORDERS;
    return has_source_that_matters(ending) ? END_STUCK : END_NO_JOURNEYS;
}

bool ending_is_reached(Ending *ending, End *out) {
    note_tick(ending);
    WorldProgress progress = world_progress(ending->world);
    if (progress == WORLD_OUT_OF_TIME)
        *out = END_DURATION;
    else if (progress != WORLD_RUNNING)
        *out = is_waiting(ending) ? END_AWAITS_ORDERS : END_ARRIVED;
    else if (!ending->timed && has_gone_on_too_long(ending))
        *out = END_ENDLESS;
    else if (!ending->timed &&
             ((!ending->endless && is_idle(ending)) || is_at_a_standstill(ending)))
        *out = explain_standstill(ending);
    else
        return false;
    return true;
}

double ending_share_done(const Ending *ending) {
    bool bounded = ending->timed || ending->endless;
    double by_time = bounded ? (double)world_tick(ending->world) / (double)ending->last_tick : 0;
    if (ending->source_lull_s > 0 && bounded) return by_time;
    uint64_t journeys = ending->counts.exited + ending->counts.travelling;
    return MAX(by_time, (double)ending->counts.exited / (double)MAX(journeys, 1));
}
