#include "cli/bench/child/daemon.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "cli/bench/bench.h"
#include "jobs/steady_clock.h"

static Status failed(const char *action, Error *err) {
    return error_set(err, STATUS_IO, "cannot %s: %s", action, strerror(errno));
}

static _Noreturn void become_daemon(const char *folder, int output) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    unsetenv("THRONG_TOKEN");
    if (dup2(output, STDOUT_FILENO) >= 0 && chdir(folder) == 0)
        execl(CHILD_SELF, "throng", "serve", CHILD_SCENARIO, "--port", "0", "--db", CHILD_DATABASE,
              NULL);
    _exit(EXIT_FAILURE);
}

static volatile sig_atomic_t daemon_pid;

// Without the daemon the clients fail, and the benchmark ends by its usual way, tidying up.
static void pass_signal_on(int number) {
    if (daemon_pid > 0) kill(daemon_pid, number);
}

Status child_daemon_start(ChildDaemon *daemon, const char *scenario_text, Error *err) {
    Status status = child_folder_make(daemon->folder, err);
    if (status == STATUS_OK)
        status = child_file_write(child_path(daemon->folder, CHILD_SCENARIO).text, scenario_text,
                                  strlen(scenario_text), err);
    if (status != STATUS_OK) return status;
    int output[2];
    if (pipe2(output, O_CLOEXEC) != 0) return failed("start the daemon", err);
    daemon->pid = fork();
    if (daemon->pid == 0) become_daemon(daemon->folder, output[1]);
    close(output[1]);
    daemon_pid = daemon->pid;
    signal(SIGINT, pass_signal_on);
    signal(SIGTERM, pass_signal_on);
    char url[128] = "";  // it is written at once, and so comes whole
    const char *colon = read(output[0], url, sizeof url - 1) > 0 ? strrchr(url, ':') : NULL;
    close(output[0]);
    if (!colon) return error_set(err, STATUS_IO, "the daemon did not start");
    daemon->port = (uint16_t)strtoul(colon + 1, NULL, 10);
    return STATUS_OK;
}

void child_daemon_end(ChildDaemon *daemon) {
    daemon_pid = 0;
    child_end(daemon->pid);
    daemon->pid = 0;
}

void child_daemon_stop(ChildDaemon *daemon) {
    child_daemon_end(daemon);
    child_folder_remove(daemon->folder);
}

// Reads of the socket give up after 10 s.
static Status loopback_request(uint16_t port, const char *request, int *out, Error *err) {
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
    struct timeval patience = {.tv_sec = 10};
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0 &&
        connect(fd, (struct sockaddr *)&address, sizeof address) == 0 &&
        send(fd, request, strlen(request), 0) > 0) {
        *out = fd;
        return STATUS_OK;
    }
    Status status = failed("reach the daemon", err);
    if (fd >= 0) close(fd);
    return status;
}

static Status fetch_metrics(uint16_t port, char *text, size_t room, Error *err) {
    int fd = -1;
    Status status = loopback_request(port, "GET /metrics HTTP/1.0\r\n\r\n", &fd, err);
    if (status != STATUS_OK) return status;
    ssize_t size = recv(fd, text, room - 1, MSG_WAITALL);
    if (size < 0) status = failed("read the daemon's metrics", err);
    text[size < 0 ? 0 : size] = '\0';
    close(fd);
    return status;
}

static const struct {
    const char *name;
    size_t offset;
} metrics[] = {
    {"throng_ticks_total", offsetof(DaemonLoad, ticks)},
    {"throng_late_ticks_total", offsetof(DaemonLoad, late_ticks)},
    {"throng_tick_seconds_sum", offsetof(DaemonLoad, tick_s)},
    {"process_cpu_seconds_total", offsetof(DaemonLoad, cpu_s)},
    {"throng_recorder_written_bytes_total", offsetof(DaemonLoad, recorded_bytes)},
    {"throng_recorder_frames_dropped_total", offsetof(DaemonLoad, unrecorded_frames)},
    {"throng_poses_total", offsetof(DaemonLoad, poses)},
    {"throng_job_progress_ratio", offsetof(DaemonLoad, job_progress)},
};

static double *metric_in(DaemonLoad *load, size_t metric) {
    return (double *)(void *)((char *)load + metrics[metric].offset);
}

Status child_daemon_measure(const ChildDaemon *daemon, DaemonLoad *out, Error *err) {
    char text[128 << 10];
    Status status = fetch_metrics(daemon->port, text, sizeof text, err);
    *out = (DaemonLoad){.time_s = steady_now_s()};
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(metrics); i++) {
        const char *line = strstr(text, phrase_format("\n%s", metrics[i].name).text);
        const char *value = line ? strchr(line, ' ') : NULL;
        if (!value)
            return error_set(err, STATUS_IO, "the daemon's metrics have no %s", metrics[i].name);
        *metric_in(out, i) = strtod(value, NULL);
    }
    return status;
}

Status child_daemon_measure_rise(const ChildDaemon *daemon, DaemonLoad *load, Error *err) {
    DaemonLoad before = *load;
    Status status = child_daemon_measure(daemon, load, err);
    load->time_s -= before.time_s;
    for (size_t i = 0; i < COUNT_OF(metrics); i++) *metric_in(load, i) -= *metric_in(&before, i);
    return status;
}

void load_report_rate(CliRows *report, const DaemonLoad *rise, const char *name, double count) {
    double rate_hz = count / rise->time_s;
    bench_claim(report, name, "20, within 1 %", rate_hz, rate_hz >= 0.99 * CROSSING_TICK_RATE_HZ);
}

void load_report_tick_time(CliRows *report, const DaemonLoad *rise) {
    bench_figure(report, "ms per tick", 1e3 * rise->tick_s / rise->ticks);
}

void load_report_cost(CliRows *report, const DaemonLoad *rise) {
    load_report_tick_time(report, rise);
    bench_figure(report, "daemon's load, % of a core", 100 * rise->cpu_s / rise->time_s);
}
