#include "host/live/pace.h"

#include "base/maths.h"
#include "base/memory.h"

// Of a period: how late a tick may start without moving the next, and how much a tick makes up.
#define GRACE 0.25
#define CATCHING_UP 0.2

#define MOST_OWED_S 0.25

// Ticks that come so fast are shown several at a time, so bursts within one picture do no harm.
#define FAST_PERIOD_S 0.004
#define PICTURE_S 0.016

// A review looks at so much time and so many ticks at least.
#define REVIEW_EVERY_S 0.5
enum { REVIEW_TICKS = 3 };

#define STALL_FROM 2  // times the usual tick

// Shares of a period that the world is busy. A slowed one aims for the middle, which leaves room
// for ticks that vary, and is left alone between the other two, so that its clients seldom hear of
// a change.
#define LEAST_LOAD 0.75
#define AIMED_LOAD 0.88
#define MOST_LOAD 0.97

void pace_want(Pace *pace, double period_s, double now_s) {
    if (period_s == pace->wanted_s) return;
    *pace = (Pace){.wanted_s = period_s,
                   .held_s = pace->held_s,
                   .lost_s = pace->lost_s,
                   .ended_s = now_s,
                   .lately.start_s = now_s};
    pace->due_s = now_s + pace_period_s(pace);
}

double pace_stamp_s(const Pace *pace, double start_s) {
    double period_s = pace_period_s(pace);
    return MAX(pace->due_s, start_s - (period_s < FAST_PERIOD_S ? PICTURE_S : GRACE * period_s));
}

// A stall or two say nothing of the ticks to come. So the longest tick is left out, and the second
// longest too if it stands out from the rest.
static double need_lately_s(const Pace *pace) {
    double second_s = pace->lately.longest_s[1];
    double rest_s = pace->lately.busy_s - pace->lately.longest_s[0] - second_s;
    double usual_s = rest_s / (pace->lately.ticks - 2);
    return second_s > STALL_FROM * usual_s ? usual_s
                                           : (rest_s + second_s) / (pace->lately.ticks - 1);
}

// That misses work which comes only every so many ticks, and this does not. No tick counts for more
// than the third longest.
static double need_in_the_long_run_s(const Pace *pace) {
    uint64_t count = MIN(pace->ticks, PACE_REMEMBERED_TICKS);
    if (count <= pace->lately.ticks) return 0;
    float longest_s[3] = {0};
    double sum_s = 0;
    for (uint64_t i = 0; i < count; i++) {
        float busy_s = pace->busy_s[i];
        sum_s += busy_s;
        for (int rank = 0; rank < 3; rank++)
            if (busy_s > longest_s[rank]) SWAP(float, busy_s, longest_s[rank]);
    }
    return (sum_s - longest_s[0] - longest_s[1] + 2.0 * longest_s[2]) / (double)count;
}

static void review(Pace *pace) {
    double need_s = MAX(need_lately_s(pace), need_in_the_long_run_s(pace));
    double period_s = pace_period_s(pace), load = need_s / period_s;
    if (load > MOST_LOAD || load < LEAST_LOAD || need_s < AIMED_LOAD * pace->wanted_s)
        pace->held_s = need_s / AIMED_LOAD;
    if (!pace_is_slowed(pace)) pace->held_s = 0;
}

static void note_work(Pace *pace, double busy_s, double now_s) {
    pace->busy_s[pace->ticks++ % PACE_REMEMBERED_TICKS] = (float)busy_s;
    pace->lately.ticks++;
    pace->lately.busy_s += busy_s;
    for (int rank = 0; rank < 2; rank++)
        if (busy_s > pace->lately.longest_s[rank])
            SWAP(double, busy_s, pace->lately.longest_s[rank]);
    if (pace->lately.ticks < REVIEW_TICKS || now_s < pace->lately.start_s + REVIEW_EVERY_S) return;
    review(pace);
    pace->lately.ticks = 0;
    pace->lately.busy_s = pace->lately.longest_s[0] = pace->lately.longest_s[1] = 0;
    pace->lately.start_s = now_s;
}

bool pace_note_tick(Pace *pace, double start_s, double end_s) {
    double was_due_s = pace->due_s, stamp_s = pace_stamp_s(pace, start_s);
    // The wait for a core counts as work, and so do the requests that were served first. A fast
    // world makes up for oversleeping at once, so that is none.
    bool overslept = pace_period_s(pace) < FAST_PERIOD_S && was_due_s > pace->ended_s;
    note_work(pace, end_s - (overslept ? start_s : MAX(was_due_s, pace->ended_s)), end_s);
    pace->ended_s = end_s;

    double period_s = pace_period_s(pace), behind_s = pace->owed_s + stamp_s - was_due_s;
    double owed_s = pace_is_slowed(pace) ? 0 : MIN(behind_s, MOST_OWED_S);
    double made_up_s = MIN(owed_s, CATCHING_UP * period_s);
    pace->lost_s += behind_s - owed_s + period_s - pace->wanted_s;
    pace->owed_s = owed_s - made_up_s;
    pace->due_s = stamp_s + period_s - made_up_s;
    return end_s > was_due_s + pace->wanted_s;
}
