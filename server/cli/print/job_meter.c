#include "cli/print/job_meter.h"

#include <inttypes.h>
#include <math.h>

Phrase duration_words(double seconds) {
    double whole = round(seconds), minutes = floor(whole / 60);
    if (whole < 60) return phrase_format("%.0f s", whole);
    if (minutes < 60) return phrase_format("%.0f min %.0f s", minutes, fmod(whole, 60));
    return phrase_format("%.0f h %.0f min", floor(minutes / 60), fmod(minutes, 60));
}

Phrase progress_words(const JobProgress *progress, const char *unit) {
    if (progress->total == 0) return phrase_format("%" PRIu64 " %s", progress->done, unit);
    Phrase count =
        phrase_format("%" PRIu64 " of %" PRIu64 " %s", progress->done, progress->total, unit);
    if (isnan(progress->left_s)) return count;
    return phrase_format("%s, %s left", count.text, duration_words(progress->left_s).text);
}

bool meter_show_job(Meter *meter, const JobProgress *progress, const char *unit) {
    Phrase words = phrase_format("%s%s%s", progress_words(progress, unit).text,
                                 progress->note[0] ? "; " : "", progress->note);
    double done = progress->total > 0 ? (double)progress->done / (double)progress->total : 0;
    return meter_show(meter, done, words.text);
}
