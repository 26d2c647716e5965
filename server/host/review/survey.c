#include "host/review/survey.h"

#include "host/run/run_history.h"

enum { MOST_SAMPLES = 4096, MOST_GAPS = 1000, MOST_NOTABLE = 500 };

Throng__V1__RunInfo survey_info(StoredRun *run) {
    Throng__V1__RunInfo info = THRONG__V1__RUN_INFO__INIT;
    info.run = run->id;
    if (run->name) info.name = run->name;
    info.status = run->status;
    info.ticks = run->ticks;
    info.tick_rate_hz = run->tick_rate_hz;
    info.seed = run->seed;
    info.started = run->started;
    info.first_tick = run->first_tick;
    info.entered = run->entered;
    info.arrived = run->arrived;
    info.frame_bytes = run->frame_bytes;
    info.replayable = run_is_replayable(run);
    info.parent_run = run->parent_run;
    info.fork_tick = run->fork_tick;
    info.models = run->models;
    info.resumptions = run->resumptions;
    info.ticks_without_commands = run->lost_ticks[GAP_COMMANDS];
    info.ticks_without_poses = run->lost_ticks[GAP_POSES];
    return info;
}

static bool fill_history(const Samples *samples, Throng__V1__History *out) {
    size_t count = samples->count;
    out->n_tick = out->n_inside = out->n_entered = out->n_arrived = out->n_mean_speed_mps = count;
    out->tick = NEW(uint64_t, count);
    out->inside = NEW(uint32_t, count);
    out->entered = NEW(uint64_t, count);
    out->arrived = NEW(uint64_t, count);
    out->mean_speed_mps = NEW(float, count);
    if (!out->tick || !out->inside || !out->entered || !out->arrived || !out->mean_speed_mps)
        return false;
    for (size_t i = 0; i < count; i++) {
        const StoredSample *sample = &samples->items[i];
        out->tick[i] = sample->tick;
        out->inside[i] = (uint32_t)sample->inside;
        out->entered[i] = sample->entered;
        out->arrived[i] = sample->arrived;
        out->mean_speed_mps[i] = (float)sample->mean_speed_mps;
    }
    return true;
}

static Status add_history(OpenRun *open, Survey *survey, Error *err) {
    const StoredRun *row = &open->run.row;
    uint64_t seconds = (row->ticks - row->first_tick) / tally_ticks(row->tick_rate_hz), every_s = 1;
    while (seconds / every_s + 3 > MOST_SAMPLES) every_s *= 2;
    Samples samples = {0};
    Status status = run_history(&open->frames, open->scene, run_range(row), every_s, &samples, err);
    if (status == STATUS_OK && !fill_history(&samples, &survey->history))
        status = error_no_memory(err);
    // A run from before there were samples has its totals from here alone.
    if (status == STATUS_OK && samples.count > 0) {
        survey->info.entered = samples.items[samples.count - 1].entered;
        survey->info.arrived = samples.items[samples.count - 1].arrived;
    }
    free(samples.items);
    return status;
}

static bool add_gaps(const RecordedRun *run, Survey *survey) {
    Throng__V1__RunSurvey *message = &survey->message;
    const GapKind kinds[] = {GAP_COMMANDS, GAP_POSES, GAP_FRAMES};
    survey->gaps = NEW(Throng__V1__Gap, COUNT_OF(kinds) * MOST_GAPS);
    message->gaps = NEW(Throng__V1__Gap *, COUNT_OF(kinds) * MOST_GAPS);
    if (!survey->gaps || !message->gaps) return false;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        StoredGap stored;
        uint64_t tick = run->row.first_tick;
        for (int i = 0;
             i < MOST_GAPS && store_find_gap(run->store, run->row.id, kinds[k], tick, &stored);
             i++, tick = stored.last_tick + 1) {
            Throng__V1__Gap *gap = &survey->gaps[message->n_gaps];
            throng__v1__gap__init(message->gaps[message->n_gaps++] = gap);
            gap->first_tick = stored.first_tick;
            gap->last_tick = stored.last_tick;
            gap->commands = kinds[k] == GAP_COMMANDS;
            gap->poses = kinds[k] == GAP_POSES;
        }
    }
    return true;
}

static bool add_resumptions(const RecordedRun *run, Survey *survey) {
    Throng__V1__RunSurvey *message = &survey->message;
    size_t most = MIN(run->row.resumptions, MOST_GAPS);
    survey->resumptions = NEW(ResumptionView, most);
    message->resumptions = NEW(Throng__V1__Resumption *, most);
    if (!survey->resumptions || !message->resumptions) return false;
    store_select_resumptions(run->store, run->row.id);
    for (ResumptionView *it = survey->resumptions;
         message->n_resumptions < most && store_next_resumption(run->store, &it->stored);) {
        if (it->stored.tick < run->row.first_tick) continue;
        throng__v1__resumption__init(message->resumptions[message->n_resumptions++] = &it->message);
        it->message.tick = it->stored.tick;
        it->message.crashed = it->stored.crashed;
        it->message.resumed = it->stored.resumed;
        it++;
    }
    store_end_select(run->store);
    return true;
}

static bool count_in_bin(Survey *survey, const StoredTally *tally, size_t bin, size_t bin_count) {
    Throng__V1__KindCounts *kind = &survey->counts[tally->kind];
    if (!kind->counts) {
        throng__v1__kind_counts__init(survey->count_list[survey->message.n_counts++] = kind);
        kind->kind = (Throng__V1__EventKind)tally->kind;
        kind->n_counts = bin_count;
        if (!(kind->counts = NEW(uint32_t, bin_count))) return false;
    }
    kind->counts[bin] = (uint32_t)MIN(kind->counts[bin] + tally->count, UINT32_MAX);
    return true;
}

// A bin is a whole number of the seconds in which the recorder counts.
static bool add_counts(const RecordedRun *run, TickRange range, uint32_t bins, Survey *survey) {
    uint64_t second = tally_ticks(run->row.tick_rate_hz);
    uint64_t after = tally_tick_of(MAX(range.first, 1), second) - second;
    uint64_t end = tally_tick_of(MAX(range.last, 1), second);
    uint64_t bin_ticks = tally_tick_of((end - after + bins - 1) / bins, second);
    size_t bin_count = (end - after + bin_ticks - 1) / bin_ticks;
    survey->message.bins_after_tick = after;
    survey->message.bin_ticks = bin_ticks;
    survey->message.counts = survey->count_list;

    bool counted = true;
    StoredTally tally;
    store_select_tallies(run->store, run->row.id, after + 1);
    while (counted && store_next_tally(run->store, &tally) && tally.tick <= end)
        if (tally.kind < SURVEY_KINDS)
            counted = count_in_bin(survey, &tally, (tally.tick - after - 1) / bin_ticks, bin_count);
    store_end_select(run->store);
    return counted;
}

Status survey_take(OpenRun *open, TickRange range, uint32_t bins, Survey *out, Error *err) {
    *out = (Survey){THRONG__V1__RUN_SURVEY__INIT, survey_info(&open->run.row),
                    .history = THRONG__V1__HISTORY__INIT};
    out->message.info = &out->info;
    out->message.state_hash = open->run.row.state_hash;
    out->message.history = &out->history;
    if (!add_gaps(&open->run, out) || !add_resumptions(&open->run, out) ||
        !add_counts(&open->run, range, bins, out))
        return error_no_memory(err);
    Status status = add_history(open, out, err);
    if (status == STATUS_OK)
        status = findings_notable(open, range, MOST_NOTABLE, &out->notable, err);
    out->message.notable = out->notable.events;
    out->message.n_notable = out->notable.found.count;
    out->message.more_notable = out->notable.has_more;
    return status;
}

void survey_free(Survey *survey) {
    for (size_t i = 0; i < SURVEY_KINDS; i++) free(survey->counts[i].counts);
    free(survey->history.tick);
    free(survey->history.inside);
    free(survey->history.entered);
    free(survey->history.arrived);
    free(survey->history.mean_speed_mps);
    free(survey->message.gaps);
    free(survey->gaps);
    free(survey->message.resumptions);
    free(survey->resumptions);
    findings_free(&survey->notable);
}
