#include "host/requests.h"

#include "host/access/requests.h"
#include "host/data/requests.h"
#include "host/debrief/requests.h"
#include "host/drive/requests.h"
#include "host/fork/requests.h"
#include "host/gauge/requests.h"
#include "host/host_state.h"
#include "host/jobs/requests.h"
#include "host/jobs/workers.h"
#include "host/library/requests.h"
#include "host/models/requests.h"
#include "host/ownership.h"
#include "host/people/people.h"
#include "host/plans/requests.h"
#include "host/request_stages.h"
#include "host/sweep/requests.h"
#include "host/upkeep/requests.h"
#include "host/write/requests.h"
#include "jobs/steady_clock.h"

#define BODY(NAME) .body = THRONG__V1__REQUEST__BODY_##NAME
#define IN_STUDY                                                              \
    .is_worldless = true, .on_loop = studies_find, .on_worker = studies_load, \
    .on_return = studies_adopt

const RequestKind request_kinds[] = {
    {BODY(LIST_WORLDS), ROLE(VIEWER), .is_worldless = true, .on_loop = list_worlds},
    {BODY(GET_STATE), ROLE(VIEWER), .in_world = get_state},
    {BODY(INSPECT), ROLE(VIEWER), .observes = true, .in_world = inspect_agent},
    {BODY(GET_HISTORY), ROLE(VIEWER), .in_world = get_history},
    {BODY(GET_TIMING), ROLE(VIEWER), .on_loop = get_timing},
    {BODY(WATCH), ROLE(VIEWER), .concerns_connection = true, .on_loop = watch_world},
    {BODY(UNWATCH), ROLE(VIEWER), .concerns_connection = true, .on_loop = unwatch_world},
    {BODY(LIST_SCENARIOS), ROLE(VIEWER), .is_worldless = true, .on_worker = list_scenarios},
    // These three give more to an instructor.
    {BODY(GET_SCENARIO), ROLE(VIEWER), .is_worldless = true, .on_worker = get_scenario},
    {BODY(PREVIEW_SCENARIO), ROLE(VIEWER), .is_worldless = true, .on_worker = preview_scenario},
    {BODY(GET_ASSET), ROLE(VIEWER), .is_worldless = true, .on_loop = get_asset_check,
     .on_worker = get_asset},
    {BODY(JOIN), ROLE(PARTICIPANT), .on_loop = join_check, .in_world = join_world,
     .on_return = join_finish},
    {BODY(LEAVE), ROLE(PARTICIPANT), .on_loop = leave_check, .in_world = ownership_leave_in_world},
    {BODY(SAY), ROLE(PARTICIPANT), .on_loop = say_check, .in_world = say_in_world,
     .on_return = say_finish},
    {BODY(ACT), ROLE(PARTICIPANT), .on_loop = act_check, .in_world = act_in_world},
    {BODY(ENROL), ROLE(PARTICIPANT), .on_loop = enrol_check, .in_world = enrol_in_world,
     .on_return = enrol_finish},
    {BODY(REJOIN), ROLE(PARTICIPANT), .on_loop = rejoin_world},
    {BODY(REMOVE_PARTICIPANT), ROLE(INSTRUCTOR), .on_loop = remove_participant},
    {BODY(ERASE_PARTICIPANT), ROLE(INSTRUCTOR), .on_loop = erase_check,
     .on_worker = erase_participant, .on_return = erase_finish},
    {BODY(CREATE_WORLD), ROLE(INSTRUCTOR), .on_loop = create_check, .on_worker = create_world,
     .on_return = create_finish},
    {BODY(PAUSE_WORLD), ROLE(INSTRUCTOR), .in_world = pause_world},
    {BODY(SET_SPEED), ROLE(INSTRUCTOR), .in_world = set_speed},
    {BODY(STEP_WORLD), ROLE(INSTRUCTOR), .in_world = step_world},
    {BODY(END_WORLD), ROLE(INSTRUCTOR), .in_world = end_world},
    {BODY(ORDER), ROLE(INSTRUCTOR), .on_loop = order_check, .in_world = order_world},
    {BODY(DRIVE), ROLE(INSTRUCTOR), .in_world = drive_agents},
    {BODY(CREATE_BATCH), ROLE(INSTRUCTOR), .on_worker = create_batch},
    {BODY(STEP_BATCH), ROLE(INSTRUCTOR), .on_worker = step_batch},
    {BODY(CLOSE_BATCH), ROLE(INSTRUCTOR), .on_worker = close_batch},
    {BODY(CHECK_SCENARIO), ROLE(INSTRUCTOR), .on_worker = check_scenario},
    {BODY(SAVE_SCENARIO), ROLE(INSTRUCTOR), .on_worker = save_scenario},
    {BODY(RENAME_SCENARIO), ROLE(INSTRUCTOR), .on_worker = rename_scenario},
    {BODY(DELETE_SCENARIO), ROLE(INSTRUCTOR), .on_worker = delete_scenario},
    {BODY(LIST_ASSETS), ROLE(INSTRUCTOR), .on_worker = list_assets},
    {BODY(UPLOAD_ASSET), ROLE(INSTRUCTOR), .on_loop = upload_piece, .on_worker = upload_asset,
     .on_return = upload_finish},
    {BODY(IMPORT_PLAN), ROLE(INSTRUCTOR), .on_loop = import_piece, .on_worker = import_plan,
     .on_return = import_finish},
    {BODY(EXPORT_WALLS), ROLE(INSTRUCTOR), .on_worker = export_walls},
    {BODY(DELETE_ASSET), ROLE(INSTRUCTOR), .on_worker = delete_asset},
    {BODY(UPLOAD_RECORDING), ROLE(INSTRUCTOR), .on_loop = upload_recording},
    {BODY(READ_RECORDING), ROLE(INSTRUCTOR), .on_worker = read_recording},
    {BODY(SAVE_DATASET), ROLE(INSTRUCTOR), .on_worker = save_dataset},
    {BODY(LIST_DATASETS), ROLE(INSTRUCTOR), .on_worker = list_datasets},
    {BODY(GET_DATASET), ROLE(INSTRUCTOR), .on_worker = get_dataset},
    {BODY(READ_TRACKS), ROLE(INSTRUCTOR), .on_worker = read_tracks},
    {BODY(RENAME_DATASET), ROLE(INSTRUCTOR), .on_worker = rename_dataset},
    {BODY(DELETE_DATASET), ROLE(INSTRUCTOR), .on_worker = delete_dataset},
    {BODY(LIST_MODELS), ROLE(INSTRUCTOR), .on_worker = list_models},
    {BODY(GET_MODEL), ROLE(INSTRUCTOR), .on_worker = get_model},
    {BODY(EXPORT_MODEL), ROLE(INSTRUCTOR), .on_worker = export_model},
    {BODY(IMPORT_MODEL), ROLE(INSTRUCTOR), .on_loop = import_model_piece, .on_worker = import_model,
     .on_return = upload_finish},
    {BODY(DELETE_MODEL), ROLE(INSTRUCTOR), .on_worker = delete_model},
    {BODY(SAMPLE_MODEL), ROLE(INSTRUCTOR), .on_worker = sample_model},
    {BODY(START_TRAINING), ROLE(INSTRUCTOR), .on_worker = start_training},
    {BODY(LIST_RUNS), ROLE(INSTRUCTOR), .on_worker = list_runs},
    {BODY(OPEN_RUN), ROLE(INSTRUCTOR), .is_shareable = true, .on_worker = open_run},
    {BODY(SURVEY_RUN), ROLE(INSTRUCTOR), .is_shareable = true, .on_worker = survey_run},
    {BODY(READ_FRAMES), ROLE(INSTRUCTOR), .is_shareable = true, .on_worker = read_frames},
    {BODY(READ_POSES), ROLE(INSTRUCTOR), .is_shareable = true, .on_worker = read_poses},
    {BODY(READ_EVENTS), ROLE(INSTRUCTOR), .is_shareable = true, .on_worker = read_events},
    {BODY(INSPECT_RUN), ROLE(INSTRUCTOR), .on_worker = inspect_run},
    {BODY(VERIFY_RUN), ROLE(INSTRUCTOR), .on_worker = verify_recorded},
    {BODY(OFFER_DOWNLOAD), ROLE(INSTRUCTOR), .on_worker = offer_download},
    {BODY(OFFER_DATASET), ROLE(INSTRUCTOR), .on_worker = offer_dataset},
    {BODY(MEASURE), ROLE(INSTRUCTOR), .on_worker = measure_sources},
    {BODY(RENDER_MEASURES), ROLE(INSTRUCTOR), .on_worker = render_measures},
    {BODY(START_VALIDATION), ROLE(INSTRUCTOR), .on_worker = start_validation},
    {BODY(LIST_JOBS), ROLE(INSTRUCTOR), .on_worker = list_jobs},
    {BODY(GET_JOB), ROLE(INSTRUCTOR), .on_worker = get_job},
    {BODY(CANCEL_JOB), ROLE(INSTRUCTOR), .on_worker = cancel_job},
    {BODY(RESUME_JOB), ROLE(INSTRUCTOR), .on_worker = resume_job},
    {BODY(READ_JOB_FILE), ROLE(INSTRUCTOR), .on_worker = read_job_file},
    {BODY(DELETE_JOB), ROLE(ADMIN), .on_worker = delete_job},
    {BODY(START_SWEEP), ROLE(INSTRUCTOR), .on_worker = start_sweep},
    {BODY(GET_SWEEP), ROLE(INSTRUCTOR), .on_worker = get_sweep},
    {BODY(RENDER_SWEEP), ROLE(INSTRUCTOR), .on_worker = render_sweep},
    {BODY(RECORD_SWEEP_ROW), ROLE(INSTRUCTOR), .on_worker = record_sweep_row},
    {BODY(LIST_WORKERS), ROLE(INSTRUCTOR), .on_loop = list_workers},
    {BODY(FORK), ROLE(INSTRUCTOR), .takes_run = true, .on_loop = fork_check,
     .in_world = fork_in_world, .on_worker = fork_world, .on_return = fork_finish},
    {BODY(TAKE_AVATARS), ROLE(VIEWER), .on_loop = take_avatars},
    {BODY(SET_BOOKMARK), ROLE(INSTRUCTOR), .takes_run = true, .on_loop = set_bookmark_check,
     .in_world = set_bookmark_in_world, .on_worker = set_bookmark},
    {BODY(LIST_BOOKMARKS), ROLE(INSTRUCTOR), .takes_run = true, .is_shareable = true,
     .in_world = list_bookmarks_in_world, .on_worker = list_bookmarks},
    {BODY(SHARE_REPLAY), ROLE(INSTRUCTOR), .on_loop = share_check, .in_world = share_in_world,
     .on_worker = share_check_run},
    {BODY(COUNT_HEADS), ROLE(INSTRUCTOR), .takes_run = true, .on_loop = count_heads_check,
     .in_world = count_heads_in_world, .on_worker = count_heads, .on_return = count_heads_finish},
    {BODY(GET_REPORT), ROLE(INSTRUCTOR), .is_shareable = true, .on_worker = get_report},
    {BODY(CREATE_TOKEN), ROLE(INSTRUCTOR), .is_worldless = true, .on_loop = create_token_check,
     .on_worker = create_token, .on_return = invitation_finish},
    {BODY(REISSUE_TOKEN), ROLE(INSTRUCTOR), .is_worldless = true, .on_loop = reissue_token_check,
     .on_worker = reissue_token, .on_return = invitation_finish},
    {BODY(LIST_TOKENS), ROLE(INSTRUCTOR), .is_worldless = true, .on_loop = list_tokens},
    {BODY(REVOKE_TOKEN), ROLE(INSTRUCTOR), .is_worldless = true, .on_loop = revoke_token_check,
     .on_worker = revoke_token, .on_return = revoke_token_finish},
    {BODY(SET_MARKER), ROLE(VIEWER), .is_worldless = true, .on_loop = set_marker},
    {BODY(LIST_MARKERS), ROLE(INSTRUCTOR), .is_worldless = true, .on_loop = studies_check_token,
     .on_worker = list_markers},
    {BODY(START_STUDY), ROLE(INSTRUCTOR), .on_worker = start_study},
    {BODY(LIST_STUDIES), ROLE(INSTRUCTOR), .on_worker = list_studies},
    {BODY(GET_STUDY_RESULTS), ROLE(INSTRUCTOR), .is_worldless = true,
     .on_loop = studies_check_token, .on_worker = get_study_results},
    {BODY(GET_STUDY), ROLE(INSTRUCTOR), IN_STUDY},
    {BODY(DIRECT_STUDY), ROLE(INSTRUCTOR), IN_STUDY},
    {BODY(JOIN_STUDY), ROLE(PARTICIPANT), IN_STUDY},
    {BODY(ANSWER_STUDY), ROLE(PARTICIPANT), IN_STUDY},
    {BODY(DELETE_RUN), ROLE(ADMIN), .on_worker = delete_run},
    {BODY(GET_DATABASE), ROLE(ADMIN), .on_worker = get_database},
    {BODY(CHECK_DATABASE), ROLE(ADMIN), .on_worker = check_database},
    {BODY(OFFER_BACKUP), ROLE(ADMIN), .on_worker = offer_backup},
    {BODY(PRUNE_DATABASE), ROLE(ADMIN), .on_worker = prune_database},
};

const uint32_t request_kind_count = COUNT_OF(request_kinds);

// What is no request. Hello comes before there is a role, and the connection answers a Ping.
static const struct {
    Throng__V1__ClientMessage__BodyCase body;
    Throng__V1__Role least_role;
} message_kinds[] = {
    {THRONG__V1__CLIENT_MESSAGE__BODY_INPUT, ROLE(PARTICIPANT)},
    {THRONG__V1__CLIENT_MESSAGE__BODY_POSES, ROLE(PARTICIPANT)},
};

static Throng__V1__ErrorCode check_role(const Session *session,
                                        const ProtobufCMessageDescriptor *message,
                                        Throng__V1__Role least_role, Error *err) {
    if (session->role >= least_role) return ERROR_CODE(UNSPECIFIED);
    error_format(err, (InputPos){0}, "%s needs the role %s, and this session has %s",
                 message->short_name, role_name(least_role), role_name(session->role));
    return ERROR_CODE(FORBIDDEN);
}

Throng__V1__ErrorCode message_check_role(const Session *session,
                                         const Throng__V1__ClientMessage *message, Error *err) {
    Throng__V1__Role least_role = ROLE(ADMIN);
    for (size_t i = 0; i < COUNT_OF(message_kinds); i++)
        if (message_kinds[i].body == message->body_case) least_role = message_kinds[i].least_role;
    return check_role(session, message->input->base.descriptor, least_role, err);
}

static const RequestKind *kind_of(const Call *call) {
    for (uint32_t i = 0; i < request_kind_count; i++)
        if (request_kinds[i].body == call_request(call)->body_case) return &request_kinds[i];
    return NULL;
}

bool request_concerns_connection(const Call *call) {
    const RequestKind *kind = kind_of(call);
    return kind && kind->concerns_connection;
}

// All the bodies of a request share one place, so any of their names reads it.
static const ProtobufCMessage *body_of(const Call *call) {
    return &call_request(call)->list_worlds->base;
}

static void look_up_world(Call *call) {
    const ProtobufCMessage *body = body_of(call);
    const ProtobufCFieldDescriptor *field =
        protobuf_c_message_descriptor_get_field_by_name(body->descriptor, "world");
    if (!field || request_number(body, "study") != 0) return;  // a study may stand for a world
    uint32_t id = *(const uint32_t *)((const char *)body + field->offset);
    Error err;
    Status status = host_find_world(call->host, id, &call->world, &err);
    if (status != STATUS_OK) call_fail(call, status, &err);
}

static void look_up_world_or_run(Call *call) {
    call->run = request_number(body_of(call), "run");
    if (call->run == 0) {
        look_up_world(call);
        if (call->world) call->run = hosted_world_latest(call->world)->info.run;
    } else if (request_number(body_of(call), "world") != 0) {
        call_refuse(call, ERROR_CODE(INVALID),
                    "the request names a world and a run; need only one");
    }
    for (uint32_t i = 0; call->run != 0 && !call->world && i < host_world_count(call->host); i++)
        if (hosted_world_latest(host_world_at(call->host, i))->info.run == call->run)
            call->world = host_world_at(call->host, i);
}

static bool comes_as_guest(Call *call, const RequestKind *kind) {
    uint64_t run = kind->is_shareable ? request_number(body_of(call), "run") : 0;
    if (call->session->role >= kind->least_role && session_admits_run(call->session, run))
        return false;
    call->role = ROLE(VIEWER);
    return admit_guest(call, run);
}

static void check_rights(Call *call, const RequestKind *kind) {
    const Session *session = call->session;
    const ProtobufCMessage *body = body_of(call);
    if (comes_as_guest(call, kind)) return;
    Error err;
    if (check_role(session, body->descriptor, kind->least_role, &err) != ERROR_CODE(UNSPECIFIED))
        call_refuse(call, ERROR_CODE(FORBIDDEN), "%s", err.message);
    else if (kind->observes && !session->may_observe)
        call_refuse(call, ERROR_CODE(FORBIDDEN), "a participant cannot look into agents' minds");
    else
        admission_check(call, body, kind->is_worldless);
    // Outside its world, a bound token has none of what a request adds for an instructor.
    bool is_abroad = kind->is_worldless && token_is_bound(&session->grant);
    call->role = is_abroad ? MIN(session->role, kind->least_role) : session->role;
}

// A lockstep world goes as fast as it is stepped, so those who take part in it may too.
static void check_rate(Call *call) {
    Session *session = call->session;
    if (session->role >= ROLE(INSTRUCTOR) ||
        (call->world &&
         hosted_world_latest(call->world)->info.mode == THRONG__V1__MODE__MODE_LOCKSTEP))
        return;
    double now_s = steady_now_s();
    double owed_s = MAX(session->requests.whole_at_s - now_s, 0) + 1.0 / PUBLIC_REQUEST_RATE_HZ;
    if (owed_s * PUBLIC_REQUEST_RATE_HZ <= PUBLIC_REQUEST_BURST)
        session->requests.whole_at_s = now_s + owed_s;
    else
        call_refuse(call, ERROR_CODE(LIMIT),
                    "too many requests: a %s may send %d at once, and then %d a second",
                    role_name(session->role), PUBLIC_REQUEST_BURST, PUBLIC_REQUEST_RATE_HZ);
}

static void work(uv_work_t *job) { kind_of(job->data)->on_worker(job->data); }

static void after_work(uv_work_t *job, int status) {
    (void)status;  // no job is ever cancelled
    Call *call = job->data;
    call->host->calls_out--;
    session_complete(call->session, call);
}

static void send_off(Call *call, const RequestKind *kind) {
    if (kind->in_world && call->world) {
        call->action = kind->in_world;
        host_post(call->host, call);
    } else {
        call->job.data = call;
        call->host->calls_out++;
        uv_queue_work(call->host->loop, &call->job, work, after_work);
    }
}

bool request_start(Call *call) {
    const RequestKind *kind = kind_of(call);
    if (!kind) {
        call_refuse(call, ERROR_CODE(UNSUPPORTED),
                    "the request is empty, or newer than this server");
        return false;
    }
    check_rights(call, kind);
    if (!call->answered) (kind->takes_run ? look_up_world_or_run : look_up_world)(call);
    if (!call->answered) check_rate(call);
    if (!call->answered && kind->on_loop) kind->on_loop(call);
    if (call->answered) return false;
    send_off(call, kind);
    return true;
}

// A world may be forgotten while a worker has the call, so a worker gets none.
bool request_move_on(Call *call) {
    if (!call->moves_on) return false;
    call->moves_on = false;
    if (call->world)
        call->world = NULL;
    else
        look_up_world(call);
    if (call->answered) return false;
    send_off(call, kind_of(call));
    return true;
}

void request_finish(Call *call) {
    const RequestKind *kind = kind_of(call);
    if (kind->on_return) kind->on_return(call);
}
