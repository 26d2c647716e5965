#include "host/sweep/factors.h"

#include <string.h>

#include "base/order.h"
#include "scenario/words.h"

static double number_in(const char *text) {
    double number = 0;
    return word_to_number(text, strlen(text), &number) ? number : NAN;
}

static int compare_numbers(const void *a, const void *b) {
    double x = number_in(*(const char *const *)a), y = number_in(*(const char *const *)b);
    return COMPARE(x, y);
}

static bool find_levels(const SweepTable *table, uint32_t key, Factor *out) {
    *out = (Factor){.key = table->keys[key],
                    .is_numeric = true,
                    .level_of = NEW(uint32_t, table->setting_count)};
    Dictionary places = {0};
    bool ok = out->level_of != NULL;
    for (uint32_t s = 0; ok && s < table->setting_count; s++) {
        const char *value = table_setting(table, s, key);
        if (dictionary_find(&places, value)) continue;
        out->is_numeric &= !isnan(number_in(value));
        ok = dictionary_set(&places, value, value) && ARRAY_PUSH(&out->levels, value);
    }
    const char **levels = out->levels.items;
    ok &= levels != NULL;
    if (ok && out->is_numeric)
        qsort((void *)levels, out->levels.count, sizeof *levels, compare_numbers);
    for (uint32_t i = 0; ok && i < out->levels.count; i++)
        ok = dictionary_set(&places, levels[i], (const void *)&levels[i]);
    for (uint32_t s = 0; ok && s < table->setting_count; s++) {
        const char *const *place = dictionary_find(&places, table_setting(table, s, key));
        out->level_of[s] = (uint32_t)(place - levels);
    }
    dictionary_free(&places);
    return ok;
}

static void factor_free(Factor *factor) {
    free((void *)factor->levels.items);
    free(factor->level_of);
}

bool factors_find(const SweepTable *table, Factors *out) {
    for (uint32_t key = 0; key < table->key_count; key++) {
        Factor *factor = &out->items[out->count++];
        if (!find_levels(table, key, factor)) return false;
        if (factor->levels.count > 1) continue;
        factor_free(factor);
        out->count--;
    }
    return true;
}

void factors_free(Factors *factors) {
    for (uint32_t i = 0; i < factors->count; i++) factor_free(&factors->items[i]);
}

double factor_x(const Factor *factor, uint32_t level) {
    return factor->is_numeric ? number_in(factor->levels.items[level]) : level;
}
