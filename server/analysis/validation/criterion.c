#include "analysis/validation/criterion.h"

#include <stdarg.h>

Criterion compared_with(const char *format, ...) {
    va_list args;
    va_start(args, format);
    Criterion criterion = {.words = phrase_format_list(format, args)};
    va_end(args);
    return criterion;
}

static Criterion bounded(double least, double most, Criterion worded) {
    // Bounds may come from other runs, which may have failed.
    if (isnan(least) || isnan(most)) worded = compared_with("no figure");
    return (Criterion){worded.words, true, least, most};
}

Criterion reported(void) { return (Criterion){0}; }

Criterion exactly(double value) { return bounded(value, value, compared_with("%g", value)); }

Criterion from_to(double least, double most) {
    return bounded(least, most, compared_with("%.3g to %.3g", least, most));
}

Criterion at_least(double least) {
    return bounded(least, INFINITY, compared_with("at least %.3g", least));
}

Criterion at_most(double most) {
    return bounded(-INFINITY, most, compared_with("at most %.3g", most));
}

Criterion above(double value) {
    return bounded(nextafter(value, INFINITY), INFINITY, compared_with("above %.3g", value));
}

Criterion below(double value) {
    return bounded(-INFINITY, nextafter(value, -INFINITY), compared_with("below %.3g", value));
}

Criterion within_percent(double percent, double of) {
    double margin = of * percent / 100;
    return bounded(of - margin, of + margin, compared_with("%.3g ± %g %%", of, percent));
}

Verdict criterion_judge(Criterion criterion, double value) {
    if (!criterion.judges) return VERDICT_NONE;
    return value >= criterion.least && value <= criterion.most ? VERDICT_HOLDS : VERDICT_FAILS;
}
