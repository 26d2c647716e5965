#include <inttypes.h>
#include <stdio.h>

#include "host/host_state.h"
#include "host/people/recorded.h"
#include "host/request_stages.h"
#include "host/review/reel.h"
#include "host/review/survey.h"
#include "host/run/runs.h"
#include "host/run/verify.h"
#include "host/view/inspect.h"
#include "host/write/requests.h"
#include "host/write/run_writer.h"
#include "jobs/steady_clock.h"

enum { MOST_RUNS = 10000, MOST_EVENTS = 4096, MOST_POSE_FRAMES = 256 };

// A session's other requests wait for each of these, so long work is done in turns.
#define READING_TURN_S 0.25
#define VERIFYING_TURN_S 1.0

// Of any of the requests that have one.
#define RANGE_OF(request) \
    ((TickRange){(request)->first_tick, (request)->end_case ? (request)->last_tick : UINT64_MAX})

static uint32_t within(uint32_t wanted, uint32_t usual, uint32_t most) {
    return wanted == 0 ? usual : MIN(wanted, most);
}

static void with_run(Call *call, uint64_t run, Status (*answer)(Call *, OpenRun *, Error *)) {
    Error err;
    OpenRun *open = NULL;
    Status status = open_runs_take(call->host->open_runs, run, &open, &err);
    if (status == STATUS_OK) status = answer(call, open, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
    open_runs_return(call->host->open_runs, open, status);
}

void list_runs(Call *call) {
    const Throng__V1__ListRuns *request = call_request(call)->list_runs;
    const char *path = database_of(call);
    RunQuery query = {within(request->limit, MOST_RUNS, MOST_RUNS),
                      MIN(request->before_run, INT64_MAX), request->name};
    RunSummaries runs = {0};
    Error err;
    Status status = path ? runs_list(path, query, &runs, &err) : STATUS_OK;
    Throng__V1__RunList list = THRONG__V1__RUN_LIST__INIT;
    list.total = runs.total;
    REPLY_LIST(&call->memory, &list, runs, run_info, runs.count);
    for (size_t i = 0; i < list.n_runs; i++) *list.runs[i] = survey_info(&runs.items[i]);
    call_settle(call, status == STATUS_OK ? status : STATUS_IO, RESPONSE(RUNS, runs, &list), &err);
    runs_free(&runs);
}

static Status answer_open(Call *call, OpenRun *open, Error *err) {
    StoredRun *row = &open->run.row;
    Store *store = open->run.store;
    ARRAY(char *) set = {0};
    StoreBlob text = {0}, change;
    Survey survey;
    Status status = survey_take(open, run_range(row), SURVEY_DEFAULT_BINS, &survey, err);
    findings_withhold(&survey.notable, call->guest);
    if (!call->guest) store_read_scenario(store, row->id, &text);
    ParticipantList participants = {0};
    if (status == STATUS_OK && !call->guest)
        status = participant_list_read(&open->run, &participants, err);
    while (status == STATUS_OK && !call->guest &&
           store_read_override(store, row->id, set.count, &change)) {
        if (ARRAY_PUSH(&set, change.data)) continue;
        free(change.data);
        status = error_no_memory(err);
    }
    if (status == STATUS_OK) status = stored_status(store, err);
    if (status == STATUS_OK) {
        Throng__V1__RecordedRun recorded = THRONG__V1__RECORDED_RUN__INIT;
        recorded.scene = open->scene;
        if (text.data) recorded.scenario = text.data;
        recorded.set = set.items;
        recorded.n_set = set.count;
        recorded.release = row->release;
        recorded.frame_every_ticks = row->frame_every_ticks;
        recorded.window_ticks = row->window_ticks;
        recorded.survey = &survey.message;
        recorded.participants = participants.list;
        recorded.n_participants = participants.count;
        call_answer(call, RESPONSE(RECORDED, recorded, &recorded));
    }
    for (uint32_t i = 0; i < set.count; i++) free(set.items[i]);
    free(set.items);
    free(text.data);
    participant_list_free(&participants);
    survey_free(&survey);
    return status;
}

static Status answer_survey(Call *call, OpenRun *open, Error *err) {
    const Throng__V1__SurveyRun *request = call_request(call)->survey_run;
    uint32_t bins = within(request->bins, SURVEY_DEFAULT_BINS, SURVEY_MOST_BINS);
    TickRange range = RANGE_OF(request);
    Survey survey = {0};
    Status status = run_cut_range(&open->run.row, &range, err);
    if (status == STATUS_OK) status = survey_take(open, range, bins, &survey, err);
    findings_withhold(&survey.notable, call->guest);
    if (status == STATUS_OK) call_answer(call, RESPONSE(SURVEY, survey, &survey.message));
    survey_free(&survey);
    return status;
}

static Status answer_frames(Call *call, OpenRun *open, Error *err) {
    const Throng__V1__ReadFrames *request = call_request(call)->read_frames;
    if ((uint32_t)request->encoding > THRONG__V1__ENCODING__ENCODING_PACKED)
        return error_set(err, STATUS_INVALID, "the encoding is %d; need plain or packed",
                         (int)request->encoding);
    ReelDef def = {
        .range = {request->first_tick, request->first_tick},
        .every_ticks = MAX(request->every_ticks, 1),
        .count = within(request->count, 1, REEL_MOST_FRAMES),
        .packed = request->encoding == THRONG__V1__ENCODING__ENCODING_PACKED,
        .signals = request->signals,
        .until_s = steady_now_s() + READING_TURN_S,
    };
    Reel reel = {0};
    Status status = run_cut_range(&open->run.row, &def.range, err);
    def.range.last = open->run.row.ticks;
    if (status == STATUS_OK) status = reel_read(open, def, &reel, err);
    if (status == STATUS_OK) call_answer(call, RESPONSE(FRAMES, frames, &reel.message));
    reel_free(&reel);
    return status;
}

static Status answer_poses(Call *call, OpenRun *open, Error *err) {
    const Throng__V1__ReadPoses *request = call_request(call)->read_poses;
    uint64_t first = request->first_tick, every = MAX(request->every_ticks, 1);
    // A range may start before a rolling window, where there is nobody.
    Status status = run_cut_range(&open->run.row, &(TickRange){first, UINT64_MAX}, err);
    if (status != STATUS_OK) return status;
    Throng__V1__RunPoses poses = THRONG__V1__RUN_POSES__INIT;
    poses.n_frames =
        MIN(within(request->count, 1, MOST_POSE_FRAMES), (open->run.row.ticks - first) / every + 1);
    Figures figures[MOST_POSE_FRAMES] = {0};
    Throng__V1__PoseFrame frames[MOST_POSE_FRAMES], *list[MOST_POSE_FRAMES];
    status = poses_read(&open->run, first, every, (uint32_t)poses.n_frames, figures, err);
    for (size_t i = 0; i < poses.n_frames; i++) {
        frames[i] = figures_to_wire(&figures[i], first + i * every);
        list[i] = &frames[i];
    }
    poses.frames = list;
    if (status == STATUS_OK) call_answer(call, RESPONSE(POSES, poses, &poses));
    for (size_t i = 0; i < poses.n_frames; i++) figures_free(&figures[i]);
    return status;
}

static Status read_search(const Throng__V1__ReadEvents *request, const StoredRun *run,
                          EventSearch *out, Error *err) {
    TickRange range = RANGE_OF(request);
    Status status = run_cut_range(run, &range, err);
    *out = (EventSearch){range.first,
                         range.last,
                         .before_number = INT64_MAX,
                         .kinds = request->n_kinds > 0 ? 0 : UINT64_MAX,
                         .agent = request->agent,
                         .newest_first = request->newest_first};
    if (request->past_number > 0)
        *(request->newest_first ? &out->before_number : &out->after_number) =
            MIN(request->past_number, INT64_MAX);
    for (size_t i = 0; i < request->n_kinds; i++) {
        int kind = request->kinds[i];
        if (kind == 0 ||
            !protobuf_c_enum_descriptor_get_value(&throng__v1__event_kind__descriptor, kind))
            return error_set(err, STATUS_INVALID, "this server knows no event kind %d", kind);
        out->kinds |= 1ull << kind;
    }
    return status;
}

static Status answer_events(Call *call, OpenRun *open, Error *err) {
    Throng__V1__ReadEvents request = *call_request(call)->read_events;
    Findings findings = {0};
    EventSearch search;
    Status status = read_search(&request, &open->run.row, &search, err);
    if (status == STATUS_OK)
        status = findings_search(open, &search, within(request.limit, MOST_EVENTS, MOST_EVENTS),
                                 steady_now_s() + READING_TURN_S, &findings, err);
    findings_withhold(&findings, call->guest);
    if (status == STATUS_OK) {
        request.first_tick = search.first_tick;
        request.end_case = THRONG__V1__READ_EVENTS__END_LAST_TICK;
        request.last_tick = search.last_tick;
        request.past_number = search.newest_first ? search.before_number : search.after_number;
        Throng__V1__RunEvents events = THRONG__V1__RUN_EVENTS__INIT;
        events.events = findings.events;
        events.n_events = findings.found.count;
        events.rest = findings.has_more ? &request : NULL;
        call_answer(call, RESPONSE(EVENTS, events, &events));
    }
    findings_free(&findings);
    return status;
}

static Status answer_inspect(Call *call, OpenRun *open, Error *err) {
    const Throng__V1__InspectRun *request = call_request(call)->inspect_run;
    World *world = NULL;
    Inspection *inspection = NULL;
    Status status = run_cut_range(&open->run.row, &(TickRange){request->tick, request->tick}, err);
    if (status == STATUS_OK) status = run_frames_world(&open->frames, request->tick, &world, err);
    if (status != STATUS_OK) return status;
    if (!world)
        return error_set(err, STATUS_INVALID, "tick %" PRIu64 " is in a gap of the record",
                         request->tick);
    status = inspection_create(world, open->scene, (AgentId){request->agent}, &inspection, err);
    if (status == STATUS_OK)
        call_answer(call, RESPONSE(AGENT, agent, inspection_report(inspection)));
    inspection_destroy(inspection);
    return status;
}

static Status answer_verify(Call *call, OpenRun *open, Error *err) {
    uint64_t after_tick = call_request(call)->verify_run->after_tick;
    Verification checked = {.last_tick = after_tick};
    Status status = verify_part(&open->run, after_tick, steady_now_s() + VERIFYING_TURN_S,
                                (Progress){0}, &checked, err);
    bool differs = status == STATUS_IO && store_status(open->run.store) == STORE_OK;
    if (status != STATUS_OK && !differs) return status;
    Throng__V1__RunVerdict verdict = THRONG__V1__RUN_VERDICT__INIT;
    verdict.through_tick = checked.last_tick;
    verdict.done = differs || checked.last_tick >= open->run.row.ticks;
    if (differs) verdict.difference = err->message;
    verdict.skipped_ticks = checked.skipped_ticks;
    call_answer(call, RESPONSE(VERDICT, verdict, &verdict));
    return STATUS_OK;
}

static Status answer_offer(Call *call, OpenRun *open, Error *err) {
    const Throng__V1__OfferDownload *request = call_request(call)->offer_download;
    Offer offer = {.run = open->run.row.id, .table = request->table, .range = RANGE_OF(request)};
    Status status = run_cut_range(&open->run.row, &offer.range, err);
    if (status == STATUS_OK)
        status = offer_choose_format(&offer, request->format, request->level, err);
    if (status == STATUS_OK) status = run_writer_check(open->scene, offer_writing(&offer), err);
    if (status == STATUS_OK) answer_with_offer(call, open->run.row.name, &offer);
    return status;
}

static Status answer_delete(Call *call, OpenRun *open, Error *err) {
    Status status = runs_delete(database_of(call), open->run.row.id, err);
    if (status == STATUS_OK) call_answer_done(call);
    return status;
}

void open_run(Call *call) { with_run(call, call_request(call)->open_run->run, answer_open); }
void survey_run(Call *call) { with_run(call, call_request(call)->survey_run->run, answer_survey); }
void read_frames(Call *call) {
    with_run(call, call_request(call)->read_frames->run, answer_frames);
}
void read_poses(Call *call) { with_run(call, call_request(call)->read_poses->run, answer_poses); }
void read_events(Call *call) {
    with_run(call, call_request(call)->read_events->run, answer_events);
}
void inspect_run(Call *call) {
    with_run(call, call_request(call)->inspect_run->run, answer_inspect);
}
void verify_recorded(Call *call) {
    with_run(call, call_request(call)->verify_run->run, answer_verify);
}
void delete_run(Call *call) { with_run(call, call_request(call)->delete_run->run, answer_delete); }
void offer_download(Call *call) {
    with_run(call, call_request(call)->offer_download->run, answer_offer);
}
