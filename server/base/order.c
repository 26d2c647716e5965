#include "base/order.h"

#include <stdint.h>
#include <stdlib.h>

int compare_uint32s(const void *a, const void *b) {
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static int compare_floats(const void *a, const void *b) {
    return COMPARE(*(const float *)a, *(const float *)b);
}

static int compare_doubles(const void *a, const void *b) {
    return COMPARE(*(const double *)a, *(const double *)b);
}

void floats_sort(float *values, size_t count) {
    if (count > 1) qsort(values, count, sizeof *values, compare_floats);
}

void doubles_sort(double *values, size_t count) {
    if (count > 1) qsort(values, count, sizeof *values, compare_doubles);
}
