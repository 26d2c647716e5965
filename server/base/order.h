// Comparing and sorting numbers.
#pragma once

#include <stddef.h>

// -1, 0 or 1, as qsort() and bsearch() want it.
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

// For those two. It also serves for structures whose first member is such a number, like an id.
int compare_uint32s(const void *a, const void *b);

// Into rising order. `values` may be NULL if there are none.
void floats_sort(float *values, size_t count);
void doubles_sort(double *values, size_t count);
