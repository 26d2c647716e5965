#include "host/record/film/motion.h"

void film_free(Film *film) {
    block_rows_free(&film->rows);
    free(film->memories.items);
    free(film->stayers.items);
    free(film->scratch.items);
}

void film_restart(Film *film, Stride stride) {
    film->is_keyed = false;
    film->stride = stride;
    film->rows.count = 0;
}

bool film_reserve(Film *film, uint32_t count) {
    return count <= BLOCK_MAX_AGENTS && block_rows_reserve(&film->rows, count + SIMD_MAX_LANES) &&
           ARRAY_RESERVE(&film->memories, count + SIMD_MAX_LANES);
}

static void zero_newcomers(const Film *film, uint32_t *column) {
    uint32_t row = 0;
    for (uint32_t i = 0; i <= film->stayers.count; i++) {
        Stayers next =
            i < film->stayers.count ? film->stayers.items[i] : (Stayers){.to = film->rows.count};
        if (next.to > row) memset(column + row, 0, (next.to - row) * sizeof *column);
        row = next.to + next.length;
    }
}

// Those who move up go from the first, and those who move down from the last, so that nobody lands
// on one who has yet to move.
static void rearrange_column(const Film *film, uint32_t *column) {
    const Stayers *first = film->stayers.items;
    for (uint32_t i = 0; i < film->stayers.count; i++)
        if (first[i].to < first[i].from)
            memmove(column + first[i].to, column + first[i].from, first[i].length * sizeof *column);
    for (uint32_t i = film->stayers.count; i-- > 0;)
        if (first[i].to > first[i].from)
            memmove(column + first[i].to, column + first[i].from, first[i].length * sizeof *column);
    zero_newcomers(film, column);
}

void film_rearrange(Film *film, uint32_t count) {
    film->rows.count = count;
    FOR_COLUMNS (column, film->rows.columns & ~film->blank_columns)
        rearrange_column(film, (uint32_t *)film->rows.values[column]);
    rearrange_column(film, film->memories.items);
}

void film_forget_newcomers(Film *film) { zero_newcomers(film, film->memories.items); }
