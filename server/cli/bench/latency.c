// throng bench latency: 64 headsets among 10,000 agents at 90 Hz, from each input to the first
// frame that includes it. The clock starts when the input is due, so a stalled generator hides
// nothing, and stops once that frame is decoded.
#include "cli/bench/stream.h"
#include "jobs/steady_clock.h"

enum { PEOPLE = 64, TICK_RATE_HZ = 90, WARM_UP_S = 2, MEASURED_S = 15, MOST_TICKS = 2 };

// A little slower than the ticks, so that each person's inputs meet every phase of them.
static const double INPUT_HZ = 89.7;

typedef struct {
    Clients *clients;
    uint32_t avatars[PEOPLE];
    uint64_t shown[PEOPLE];  // the number of each one's last input that a frame has had
    uint64_t sent;           // by all, who take turns
    double start_s;
    ARRAY(double) delays_s;  // of the inputs that were due while it measured
} Trial;

// Inputs are numbered from 1.
static double due_s(uint32_t person, uint64_t number) {
    return ((double)number - 1 + (double)person / PEOPLE) / INPUT_HZ;
}

// In the middle of the crowd.
static Throng__V1__Vector place_at(uint32_t person, double time_s) {
    return clients_circling(person, time_s, 43, 8);
}

static void note_shown(Trial *trial, uint32_t person, uint64_t number) {
    double now_s = steady_now_s() - trial->start_s;
    while (trial->shown[person] < number) {
        double sent_s = due_s(person, ++trial->shown[person]);
        if (sent_s >= WARM_UP_S && sent_s < WARM_UP_S + MEASURED_S)
            trial->delays_s.items[trial->delays_s.count++] = now_s - sent_s;
    }
}

static void on_frame(void *trial, uint32_t person, const Throng__V1__Frame *frame) {
    if (frame->n_own > 0) note_shown(trial, person, frame->own[0]->input);
}

static Status play_until(Trial *trial, double end_s, Error *err) {
    for (Status status = STATUS_OK;; trial->sent++) {
        uint32_t person = trial->sent % PEOPLE;
        Throng__V1__Input input = THRONG__V1__INPUT__INIT;
        input.number = trial->sent / PEOPLE + 1;
        double time_s = due_s(person, input.number);
        if (status != STATUS_OK || time_s >= end_s) return status;
        Throng__V1__Vector place = place_at(person, time_s);
        input.world = CLIENTS_WORLD;
        input.avatar = trial->avatars[person];
        input.movement_case = THRONG__V1__INPUT__MOVEMENT_POSITION_M;
        input.position_m = &place;
        status = clients_read(trial->clients, trial->start_s + time_s, err);
        if (status == STATUS_OK) status = clients_input(trial->clients, person, &input, err);
    }
}

static Status measure(Trial *trial, const ChildDaemon *daemon, DaemonLoad *load, Error *err) {
    Status status = clients_connect(daemon->port, PEOPLE, THRONG__V1__ROLE__ROLE_PARTICIPANT,
                                    &trial->clients, err);
    for (uint32_t i = 0; status == STATUS_OK && i < PEOPLE; i++)
        status = clients_take_part(trial->clients, i, place_at(i, 0), &trial->avatars[i], err);
    if (status == STATUS_OK) status = clients_await(trial->clients, 0, err);
    if (status != STATUS_OK) return status;
    clients_observe(trial->clients, on_frame, trial);
    trial->start_s = steady_now_s();

    // Reading the metrics holds the generator up, so it is done outside the time that is measured.
    status = play_until(trial, WARM_UP_S - 1, err);
    if (status == STATUS_OK) status = child_daemon_measure(daemon, load, err);
    if (status == STATUS_OK) status = play_until(trial, WARM_UP_S + MEASURED_S + 1, err);
    if (status == STATUS_OK) status = child_daemon_measure_rise(daemon, load, err);
    // An input that no frame has shown yet has taken this long at least.
    for (uint32_t i = 0; i < PEOPLE; i++) note_shown(trial, i, trial->sent / PEOPLE);
    return status;
}

static void add_rows(Trial *trial, const DaemonLoad *load, CliRows *report) {
    double *delays_s = trial->delays_s.items;
    size_t count = trial->delays_s.count, within = 0;
    double median_s = bench_median(delays_s, count);
    while (within < count && delays_s[within] <= (double)MOST_TICKS / TICK_RATE_HZ) within++;
    double late = 100.0 * (double)(count - within) / (double)count;
    bench_claim(report, "inputs not shown within two ticks, %", "at most 1", late, late <= 1);
    bench_figure(report, "input to frame, median ms", 1e3 * median_s);
    bench_figure(report, "input to frame, 99th percentile ms", 1e3 * delays_s[count * 99 / 100]);
    bench_figure(report, "input to frame, longest ms", 1e3 * delays_s[count - 1]);
    bench_figure(report, "inputs", (double)count);
    bench_figure(report, "ticks per second", load->ticks / load->time_s);
    bench_figure(report, "late ticks", load->late_ticks);
    load_report_cost(report, load);
}

Status bench_latency(CliRows *report, Error *err) {
    Trial trial = {0};
    ChildDaemon daemon = {0};
    DaemonLoad load = {0};
    bench_progress("%d avatars at %d Hz for %d s", PEOPLE, TICK_RATE_HZ, MEASURED_S);
    Status status = ARRAY_RESERVE(&trial.delays_s, (size_t)PEOPLE * TICK_RATE_HZ * (MEASURED_S + 1))
                        ? stream_daemon_start(&daemon, TICK_RATE_HZ, err)
                        : error_no_memory(err);
    if (status == STATUS_OK) status = measure(&trial, &daemon, &load, err);
    if (status == STATUS_OK) add_rows(&trial, &load, report);
    clients_destroy(trial.clients);
    child_daemon_stop(&daemon);
    free(trial.delays_s.items);
    return status;
}
