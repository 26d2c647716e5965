// 100 walkers stepped from Python, beside a bare WebSocket echo and SUMO. The daemon records them,
// as it does by default. scripts/lockstep.py does the measuring.
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/bench/bench.h"
#include "cli/bench/child/child.h"
#include "cli/bench/child/daemon.h"

static const char SCENARIO[] = CROSSING(20, 18, 25) "duration: 200\n";
static const double LEAST_OVER_ECHO = 0.5, LEAST_OVER_SUMO = 3;

static Status run_script(const ChildDaemon *daemon, json_t **out, Error *err) {
    char binary[PATH_MAX];
    if (!realpath(CHILD_SELF, binary))
        return error_set(err, STATUS_IO, "cannot find this program: %s", strerror(errno));
    ChildPath scenario = child_path(daemon->folder, CHILD_SCENARIO);
    Phrase port = phrase_format("%u", daemon->port);
    return child_run_script("lockstep.py", daemon->folder,
                            (const char *[]){"measure", binary, port.text, scenario.text, NULL},
                            out, err);
}

static void add_rows(CliRows *report, const json_t *figures) {
    double rate = child_figure(figures, "throng"),
           other_hashes = child_figure(figures, "other_hashes");
    double echo = child_figure(figures, "echo"), sumo = child_figure(figures, "sumo");
    bench_figure(report, "100 walkers from Python (steps/s)", rate);
    bench_figure(report, "bare WebSocket echo (round trips/s)", echo);
    bench_row(report, "SUMO's TraCI with subscriptions (steps/s)",
              json_string_value(json_object_get(figures, "no_sumo")), sumo, VERDICT_NONE);
    bench_claim(report, "rate over the echo's", phrase_format("at least %g", LEAST_OVER_ECHO).text,
                rate / echo, rate / echo >= LEAST_OVER_ECHO);
    bench_claim(report, "rate over TraCI's", phrase_format("at least %g", LEAST_OVER_SUMO).text,
                rate / sumo, rate / sumo >= LEAST_OVER_SUMO);
    bench_claim(report, "worlds that end on another hash than `throng run`", "none", other_hashes,
                other_hashes == 0);
    bench_figure(report, "256 robots among 20 people each (robot steps/s)",
                 child_figure(figures, "robots"));
}

Status bench_lockstep(CliRows *report, Error *err) {
    ChildDaemon daemon = {0};
    json_t *figures = NULL;
    bench_progress("stepping 100 walkers from Python, by turns with the peers");
    Status status = child_daemon_start(&daemon, SCENARIO, err);
    if (status == STATUS_OK) status = run_script(&daemon, &figures, err);
    child_daemon_stop(&daemon);
    if (status == STATUS_OK) add_rows(report, figures);
    json_decref(figures);
    return status;
}
