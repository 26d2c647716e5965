// Allocation. Everything here is released with free().
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define SWAP(type, a, b)                                            \
    do {                                                            \
        type swapped_ = a; /* NOLINT(bugprone-macro-parentheses) */ \
        (a) = b;                                                    \
        (b) = swapped_;                                             \
    } while (0)

// `count` zeroed items. NULL means out of memory, also for a count of zero.
#define NEW(type, count) ((type *)memory_zeroed(count, sizeof(type)))

static inline void *memory_zeroed(size_t count, size_t size) {
    return calloc(count > 0 ? count : 1, size);
}

enum { CACHE_LINE_BYTES = 64 };

// Zeroed, and aligned to a cache line, which suits the widest SIMD lanes. A large block takes no
// room until it is used, and then has huge pages if the system allows.
void *memory_aligned(size_t count, size_t size);

// Hints that memory will soon be used, which may name any address. The second is for what is wanted
// a little later, and leaves the nearest cache alone.
#define PREFETCH(address) __builtin_prefetch(address)
#define PREFETCH_FAR(address) __builtin_prefetch(address, 0, 2)

// PREFETCH() for every cache line of a block.
static inline void memory_prefetch(const void *start, size_t size) {
    uintptr_t address = (uintptr_t)start;
    for (uintptr_t at = address & -(uintptr_t)CACHE_LINE_BYTES; at < address + size;
         at += CACHE_LINE_BYTES)
        PREFETCH((const void *)at);  // NOLINT(performance-no-int-to-ptr)
}

// A run of items in an array.
typedef struct {
    uint32_t first, count;
} Span;

// A growing array; all zeros is an empty one.
#define ARRAY(type)               \
    struct {                      \
        type *items;              \
        uint32_t count, capacity; \
    }

// Both are false when out of memory, and then leave the array as it was.
#define ARRAY_RESERVE(array, wanted) \
    memory_reserve(&(array)->items, &(array)->capacity, wanted, sizeof *(array)->items)
#define ARRAY_PUSH(array, ...)                           \
    (ARRAY_RESERVE(array, (size_t)(array)->count + 1) && \
     ((array)->items[(array)->count] = (__VA_ARGS__), ++(array)->count))

// For an array that is read in no order. If it is large it gets huge pages, which are found sooner.
#define ARRAY_RESERVE_SCATTERED(array, wanted) \
    memory_reserve_scattered(&(array)->items, &(array)->capacity, wanted, sizeof *(array)->items)

// `items_pointer` is the address of the array's pointer.
bool memory_reserve(void *items_pointer, uint32_t *capacity, size_t wanted, size_t item_size);
bool memory_reserve_scattered(void *items_pointer, uint32_t *capacity, size_t wanted,
                              size_t item_size);
