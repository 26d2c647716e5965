// A measurement's rows and figures, and how far it is from another.
#include "analysis/gauge/parts.h"

#include <assert.h>
#include "base/order.h"

void measurement_add_row(Measurement *it, const double row[MEASURE_MOST_COLUMNS]) {
    for (uint32_t c = 0, count = measure_column_count(it->kind); c < count; c++)
        if (!ARRAY_PUSH(&it->columns[c], row[c])) it->out_of_memory = true;
}

void measurement_add_value(Measurement *it, double value) {
    if (!isnan(value) && !ARRAY_PUSH(&it->spread, value)) it->out_of_memory = true;
}

void measurement_state(Measurement *it, const char *name, const char *unit, double value) {
    assert(it->statistic_count < MEASURE_MOST_STATISTICS);
    it->statistics[it->statistic_count++] =
        (Statistic){name, unit, isfinite(value) ? value : NAN, NAN};
}

uint32_t measurement_stride(const Measurement *it, uint32_t most) {
    uint32_t count = measurement_row_count(it), steps = most > 2 ? most - 1 : 1;
    if (it->kind->form == FORM_MAP || it->kind->form == FORM_PATHS ||
        it->kind->form == FORM_CLASSES || count <= most || count < 2)
        return 1;
    return (count - 2) / steps + 1;
}

void numbers_sort(Numbers *numbers) {
    uint32_t sorted = 1;
    while (sorted < numbers->count && numbers->items[sorted - 1] <= numbers->items[sorted])
        sorted++;
    if (sorted < numbers->count) doubles_sort(numbers->items, numbers->count);
}

// Between the two nearest, as NumPy does by default.
double numbers_quantile(const Numbers *sorted, double share) {
    if (sorted->count == 0) return NAN;
    double rank = share * (sorted->count - 1), low = sorted->items[(uint32_t)rank];
    return low + (sorted->items[(uint32_t)ceil(rank)] - low) * (rank - floor(rank));
}

void measurement_describe(Measurement *it) {
    const char *unit = it->kind->spread_unit;
    Tally tally = {0};
    numbers_sort(&it->spread);
    for (uint32_t i = 0; i < it->spread.count; i++) tally_add(&tally, it->spread.items[i]);
    measurement_state(it, "mean", unit, tally_mean(tally));
    measurement_state(it, "sd", unit, tally.count > 0 ? tally_sd(tally) : NAN);
    measurement_state(it, "min", unit, numbers_quantile(&it->spread, 0));
    measurement_state(it, "median", unit, numbers_quantile(&it->spread, 0.5));
    measurement_state(it, "max", unit, numbers_quantile(&it->spread, 1));
}

// The greatest gap between two cumulative distributions, and the area between them. Values that
// differ only by rounding are one value, or a step of either would count as a gap.
static void compare_spreads(Measurement *it, const Numbers *a, const Numbers *b) {
    if (a->count == 0 || b->count == 0) return;
    double gap = 0, last = 0;
    it->ks = it->wasserstein = 0;
    for (uint32_t i = 0, j = 0; i < a->count || j < b->count;) {
        double next =
            fmin(i < a->count ? a->items[i] : INFINITY, j < b->count ? b->items[j] : INFINITY);
        double same = next + 1e-9 * (1 + fabs(next));
        it->wasserstein += gap * (next - last);
        while (i < a->count && a->items[i] <= same) i++;
        while (j < b->count && b->items[j] <= same) j++;
        gap = fabs((double)i / a->count - (double)j / b->count);
        it->ks = fmax(it->ks, gap);
        last = next;
    }
}

// Which of two cells comes first, row by row. One that is past its map's end comes last.
static int compare_cells(const Measurement *a, uint32_t i, const Measurement *b, uint32_t j) {
    if (i == measurement_row_count(a)) return 1;
    if (j == measurement_row_count(b)) return -1;
    int by_row = COMPARE(a->columns[1].items[i], b->columns[1].items[j]);
    return by_row ? by_row : COMPARE(a->columns[0].items[i], b->columns[0].items[j]);
}

// Where nobody was there is a density of 0, but no speed.
static double maps_rms(const Measurement *a, const Measurement *b) {
    double blank = a->kind->take == take_speed_map ? NAN : 0;
    Tally squares = {0};
    for (uint32_t i = 0, j = 0; i < measurement_row_count(a) || j < measurement_row_count(b);) {
        int order = compare_cells(a, i, b, j);
        double first = order <= 0 ? a->columns[2].items[i++] : blank;
        double second = order >= 0 ? b->columns[2].items[j++] : blank;
        if (!isnan(first - second)) tally_add(&squares, (first - second) * (first - second));
    }
    return sqrt(tally_mean(squares));
}

void measurement_compare(Measurement *it, const Measurement *first) {
    for (uint32_t i = 0; i < it->statistic_count; i++)
        it->statistics[i].difference = it->statistics[i].value - first->statistics[i].value;
    compare_spreads(it, &it->spread, &first->spread);
    if (it->kind->form == FORM_MAP) it->rms = maps_rms(it, first);
}

uint32_t measurement_distances(const Measurement *it, Statistic out[MEASURE_DISTANCES]) {
    out[0] = (Statistic){"ks", "", it->ks, NAN};
    out[1] = (Statistic){"wasserstein", it->kind->spread_unit, it->wasserstein, NAN};
    out[2] = (Statistic){"rms", it->kind->spread_unit, it->rms, NAN};
    return it->kind->form == FORM_MAP ? 3 : 2;
}
