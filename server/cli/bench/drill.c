// throng bench drill: 64 participants walk among 5,000 agents, and send poses at 72 Hz. All are
// within sight of each other, which is the worst case for what each is sent.
#include <sys/stat.h>

#include "cli/bench/bench.h"
#include "cli/bench/child/daemon.h"
#include "cli/bench/load/clients.h"
#include "host/people/recorded.h"
#include "host/run/verify.h"
#include "jobs/steady_clock.h"

enum { PEOPLE = 64, POSE_HZ = 72, WARM_UP_S = 2, MEASURED_S = 20 };
enum { SAMPLES_AT_ONCE = 2, BATCH_HZ = POSE_HZ / SAMPLES_AT_ONCE };  // as the JS client sends them

// At 0.78 people to the square metre.
static const char scenario[] = CROSSING(80, 78, 1250);

typedef struct {
    Clients *clients;
    uint32_t avatars[PEOPLE];
    double start_s;
    uint64_t batch_count;  // that each has sent
    unsigned short noise[3];

    DaemonLoad load;
    Received received;
    uint64_t poses_stored, pose_bytes, file_bytes;
    double run_s;
    bool verifies;
} Drill;

static Throng__V1__Vector place_at(uint32_t person, double time_s) {
    return clients_circling(person, time_s, 32, 2.5);
}

// A part sways and turns, and trembles by half a millimetre as tracking does.
static Throng__V1__Pose part_at(Drill *drill, Throng__V1__Vector body, int part, double time_s) {
    double phase = time_s * (2 + part) + part, reach_m = part == PART_HEAD ? 0.05 : 0.4;
    double noise[7];
    for (size_t i = 0; i < COUNT_OF(noise); i++) noise[i] = 1e-3 * (erand48(drill->noise) - 0.5);
    Throng__V1__Pose pose = THRONG__V1__POSE__INIT;
    pose.x_m = body.x + reach_m * cos(phase) + noise[0];
    pose.y_m = body.y + reach_m * sin(phase) + noise[1];
    pose.z_m = (float)(1.65 - reach_m * (1 + sin(phase / 2)) + noise[2]);
    pose.qx = (float)(0.2 * sin(phase) + noise[3]);
    pose.qy = (float)(0.2 * cos(phase) + noise[4]);
    pose.qz = (float)(sin(phase / 4) + noise[5]);
    pose.qw = (float)(cos(phase / 4) + noise[6]);
    pose.grip = part == PART_HEAD ? 0 : (float)MAX(sin(phase), 0);
    return pose;
}

typedef struct {
    Throng__V1__PoseSample message;
    Throng__V1__Pose parts[PART_COUNT];
    Throng__V1__Alignment room;
    Throng__V1__Vector body;
} Sample;

static Throng__V1__PoseSample *sample_at(Drill *drill, uint32_t person, double time_s,
                                         Sample *out) {
    *out = (Sample){.message = THRONG__V1__POSE_SAMPLE__INIT,
                    .room = THRONG__V1__ALIGNMENT__INIT,
                    .body = place_at(person, time_s)};
    for (int part = 0; part < PART_COUNT; part++)
        out->parts[part] = part_at(drill, out->body, part, time_s);
    out->room.x_m = out->body.x;
    out->room.y_m = out->body.y;
    out->message.client_time_s = time_s;
    out->message.shown_tick = time_s * CROSSING_TICK_RATE_HZ;
    out->message.head = &out->parts[PART_HEAD];
    out->message.left = &out->parts[PART_LEFT];
    out->message.right = &out->parts[PART_RIGHT];
    out->message.room = &out->room;
    out->message.body_m = &out->body;
    return &out->message;
}

static Status send_batch(Drill *drill, uint32_t person, Error *err) {
    Sample samples[SAMPLES_AT_ONCE];
    Throng__V1__PoseSample *list[SAMPLES_AT_ONCE];
    uint64_t sent = drill->batch_count * SAMPLES_AT_ONCE;
    for (uint32_t i = 0; i < SAMPLES_AT_ONCE; i++)
        list[i] = sample_at(drill, person, (double)(sent + i) / POSE_HZ, &samples[i]);
    Throng__V1__Poses poses = THRONG__V1__POSES__INIT;
    Throng__V1__Input input = THRONG__V1__INPUT__INIT;
    poses.world = input.world = CLIENTS_WORLD;
    poses.avatar = input.avatar = drill->avatars[person];
    poses.first_number = input.number = sent + 1;
    poses.samples = list;
    poses.n_samples = SAMPLES_AT_ONCE;
    input.movement_case = THRONG__V1__INPUT__MOVEMENT_POSITION_M;
    input.position_m = &samples[SAMPLES_AT_ONCE - 1].body;
    Status status = clients_input(drill->clients, person, &input, err);
    return status == STATUS_OK ? clients_pose(drill->clients, person, &poses, err) : status;
}

static Status play_until(Drill *drill, uint64_t time_s, Error *err) {
    Status status = STATUS_OK;
    while (status == STATUS_OK && drill->batch_count < time_s * BATCH_HZ) {
        for (uint32_t person = 0; status == STATUS_OK && person < PEOPLE; person++)
            status = send_batch(drill, person, err);
        double next_s = drill->start_s + (double)++drill->batch_count / BATCH_HZ;
        if (status == STATUS_OK) status = clients_read(drill->clients, next_s, err);
    }
    return status;
}

static uint64_t poses_sent(const Drill *drill) {
    return drill->batch_count * SAMPLES_AT_ONCE * PEOPLE;
}

static Status await_last_poses(Drill *drill, const ChildDaemon *daemon, Error *err) {
    DaemonLoad now = {0};
    double give_up_s = steady_now_s() + 10;
    Status status = STATUS_OK;
    while (status == STATUS_OK && now.poses < (double)poses_sent(drill) &&
           steady_now_s() < give_up_s) {
        status = clients_read(drill->clients, steady_now_s() + 0.05, err);
        if (status == STATUS_OK) status = child_daemon_measure(daemon, &now, err);
    }
    return status;
}

static Status measure(Drill *drill, const ChildDaemon *daemon, Error *err) {
    Status status = clients_connect(daemon->port, PEOPLE, THRONG__V1__ROLE__ROLE_PARTICIPANT,
                                    &drill->clients, err);
    for (uint32_t person = 0; status == STATUS_OK && person < PEOPLE; person++)
        status = clients_take_part(drill->clients, person, place_at(person, 0),
                                   &drill->avatars[person], err);
    drill->start_s = steady_now_s();
    if (status == STATUS_OK) status = play_until(drill, WARM_UP_S, err);
    if (status == STATUS_OK) status = child_daemon_measure(daemon, &drill->load, err);
    if (status != STATUS_OK) return status;

    clients_take_counts(drill->clients);
    status = play_until(drill, WARM_UP_S + MEASURED_S, err);
    drill->received = clients_take_counts(drill->clients);
    if (status == STATUS_OK) status = child_daemon_measure_rise(daemon, &drill->load, err);
    return status == STATUS_OK ? await_last_poses(drill, daemon, err) : status;
}

static Status read_back(Drill *drill, const RecordedRun *run, uint32_t avatar, Error *err) {
    PoseCursor cursor = {.run = run, .avatar = avatar};
    Status status;
    while ((status = pose_cursor_next(&cursor, err)) == STATUS_OK && cursor.rows.count > 0) {
        drill->poses_stored += cursor.rows.count;
        drill->pose_bytes += cursor.chunk.bytes.size;
    }
    free(cursor.rows.items);
    return status;
}

static Status check_record(Drill *drill, const ChildDaemon *daemon, Error *err) {
    ChildPath path = child_path(daemon->folder, CHILD_DATABASE);
    struct stat file;
    if (stat(path.text, &file) == 0) drill->file_bytes = (uint64_t)file.st_size;
    RecordedRun run;
    Status status = recorded_run_open(path.text, 1, &run, err);
    if (status == STATUS_OK) status = simd_from_environment(&run.simd, err);
    for (uint32_t person = 0; status == STATUS_OK && person < PEOPLE; person++)
        status = read_back(drill, &run, drill->avatars[person], err);
    if (status == STATUS_OK) {
        Verification checked = {0};
        Error difference;
        bool agrees = verify_run(&run, (Progress){0}, &checked, &difference) == STATUS_OK;
        if (!agrees) bench_progress("%s", difference.message);
        drill->verifies = agrees && checked.skipped_ticks == 0;
        drill->run_s = (double)run.row.ticks / CROSSING_TICK_RATE_HZ;
    }
    recorded_run_close(&run);
    return status;
}

static void report_drill(CliRows *report, const Drill *drill) {
    const DaemonLoad *load = &drill->load;
    const Received *got = &drill->received;
    double time_s = load->time_s;
    double down_kbps = (double)got->most_bytes * 8e-3 / time_s;
    double up_kbps = (double)got->most_bytes_sent * 8e-3 / time_s;
    double missing = (double)poses_sent(drill) - (double)drill->poses_stored;
    load_report_rate(report, load, "ticks per second", load->ticks);
    load_report_rate(report, load, "frames per second, slowest participant",
                     (double)got->fewest_frames);
    bench_claim(report, "kbit/s to and from the busiest participant", "under 1,000",
                down_kbps + up_kbps, down_kbps + up_kbps < 1000);
    bench_claim(report, "poses sent and not stored", "0", missing, missing == 0);
    bench_claim(report, "the run verifies", "1", drill->verifies, drill->verifies);
    bench_figure(report, "kbit/s to the busiest participant", down_kbps);
    bench_figure(report, "others' poses per second and participant",
                 (double)got->figures / time_s / PEOPLE);
    bench_figure(report, "poses stored", (double)drill->poses_stored);
    bench_figure(report, "bytes per stored pose",
                 (double)drill->pose_bytes / (double)drill->poses_stored);
    bench_figure(report, "MB of database per minute",
                 (double)drill->file_bytes * 60e-6 / drill->run_s);
    bench_figure(report, "late ticks", load->late_ticks);
    load_report_cost(report, load);
}

Status bench_drill(CliRows *report, Error *err) {
    Drill drill = {.noise = {0x330e, 1, 0}};
    ChildDaemon daemon = {0};
    bench_progress("%d participants for %d s", PEOPLE, MEASURED_S);
    Status status = child_daemon_start(&daemon, scenario, err);
    if (status == STATUS_OK) status = measure(&drill, &daemon, err);
    clients_destroy(drill.clients);
    child_daemon_end(&daemon);
    if (status == STATUS_OK) bench_progress("reading the run back");
    if (status == STATUS_OK) status = check_record(&drill, &daemon, err);
    if (status == STATUS_OK) report_drill(report, &drill);
    child_daemon_stop(&daemon);
    return status;
}
