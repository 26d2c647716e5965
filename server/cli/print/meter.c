#include "cli/print/meter.h"

#include <inttypes.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/maths.h"
#include "base/text.h"
#include "jobs/steady_clock.h"

#define BAR_AFTER_S 0.5
#define BAR_EVERY_S 0.1
#define LINE_EVERY_S 3.0

enum { BAR_WIDTH = 24 };

static atomic_bool interrupted;

static void note_signal(int number) {
    (void)number;
    interrupted = true;
}

static void draw(Meter *meter, double done, const char *words) {
    int percent = (int)(done * 100);
    if (meter->on_terminal) {
        char bar[BAR_WIDTH + 1] = {0};
        for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i < done * BAR_WIDTH ? '#' : '.';
        // With wrapping off, so that a long line is still drawn over.
        fprintf(stderr, "\r\033[?7l%s [%s] %3d %%, %s\033[K\033[?7h", meter->label, bar, percent,
                words);
    } else {
        fprintf(stderr, "throng: %s: %d %%, %s\n", meter->label, percent, words);
    }
    meter->drawn = true;
    meter->next_s = steady_now_s() + (meter->on_terminal ? BAR_EVERY_S : LINE_EVERY_S);
}

bool meter_show(Meter *meter, double done, const char *words) {
    if (steady_now_s() >= meter->next_s) draw(meter, CLAMP(done, 0, 1), words);
    return !interrupted;
}

static bool report(void *context, uint64_t tick, double done) {
    Meter *meter = context;
    if (steady_now_s() < meter->next_s) return !interrupted;
    Phrase words = phrase_format("tick %" PRIu64 ", %.0f s", tick, meter_elapsed_s(meter));
    return meter_show(meter, done, words.text);
}

Progress meter_start(Meter *meter, const char *label) {
    const char *terminal = getenv("TERM");
    *meter = (Meter){
        .label = label,
        .on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .started_s = steady_now_s(),
    };
    meter->next_s = meter->started_s + (meter->on_terminal ? BAR_AFTER_S : LINE_EVERY_S);

    // Without SA_RESTART, so that the signal also ends a write to a pipe that nobody reads.
    struct sigaction action = {.sa_handler = note_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    // A terminal that closes stops the work as cleanly, except under nohup.
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, NULL);
    return (Progress){report, meter};
}

void meter_stop(Meter *meter) {
    if (meter->drawn && meter->on_terminal) fputs("\r\033[K", stderr);
    meter->drawn = false;
}

double meter_elapsed_s(const Meter *meter) { return steady_now_s() - meter->started_s; }
