#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>

#include "base/maths.h"

// PAGE_BYTES is a whole number of ordinary pages on any processor.
enum { LARGE_BYTES = 4 << 20, PAGE_BYTES = 64 << 10 };

void *memory_aligned(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) return NULL;
    bool is_large = bytes >= LARGE_BYTES;
    size_t alignment = is_large ? PAGE_BYTES : CACHE_LINE_BYTES;
    bytes = (bytes / alignment + 1) * alignment;
    void *memory = aligned_alloc(alignment, bytes);
    if (!memory) return NULL;
    if (is_large) madvise(memory, bytes, MADV_HUGEPAGE);
    // Pages that are given back to the system return as zeros.
    if (is_large && madvise(memory, bytes, MADV_DONTNEED) == 0) return memory;
    return memset(memory, 0, bytes);
}

bool memory_reserve(void *items_pointer, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (wanted <= *capacity) return true;
    if (wanted > UINT32_MAX) return false;
    size_t grown = CLAMP((size_t)*capacity * 2, MAX(wanted, 8), UINT32_MAX);
    void *items;
    memcpy(&items, items_pointer, sizeof items);
    items = reallocarray(items, grown, item_size);
    if (!items) return false;
    memcpy(items_pointer, &items, sizeof items);
    *capacity = (uint32_t)grown;
    return true;
}

bool memory_reserve_scattered(void *items_pointer, uint32_t *capacity, size_t wanted,
                              size_t item_size) {
    if (wanted <= *capacity) return true;
    if (!memory_reserve(items_pointer, capacity, wanted, item_size)) return false;
    char *items;
    memcpy(&items, items_pointer, sizeof items);
    size_t bytes = *capacity * item_size, skipped = -(uintptr_t)items % PAGE_BYTES;
    if (bytes >= LARGE_BYTES)
        madvise(items + skipped, (bytes - skipped) / PAGE_BYTES * PAGE_BYTES, MADV_HUGEPAGE);
    return true;
}
