#include "data/tracks/harvest.h"

#include <ctype.h>
#include <string.h>
#include <xxhash.h>

#include "base/order.h"
#include "data/tracks/cells.h"
#include "data/tracks/units.h"

bool labels_find(Labels *labels, Slice cell, uint32_t *out) {
    if (!key_index_find(&labels->index, XXH3_64bits(cell.at, cell.size), out)) return false;
    if (*out < labels->texts.count) return true;
    char *text = strdup(cell_text(cell).text);
    if (text && ARRAY_PUSH(&labels->texts, text)) return true;
    free(text);
    return false;
}

static void labels_free(Labels *labels) {
    free(labels->index.slots);
    track_names_free(&labels->texts);
}

Strand *harvest_strand(Harvest *harvest, TrackKey key) {
    // Rows come track after track, or with the tracks in the same order in each frame.
    for (uint32_t i = harvest->last; i < harvest->strands.count && i <= harvest->last + 1; i++) {
        const TrackKey *near = &harvest->strands.items[i].key;
        if (near->id == key.id && near->part == key.part && near->is_named == key.is_named)
            return &harvest->strands.items[harvest->last = i];
    }
    uint64_t part_bits;
    uint32_t part = 0;
    memcpy(&part_bits, &key.part, sizeof part_bits);
    if (key.part != 0 && !key_index_find(&harvest->parts, part_bits, &part)) return NULL;
    uint64_t whole =
        (uint64_t)(part + (key.part != 0)) << 33 | (uint64_t)key.is_named << 32 | key.id;
    if (!key_index_find(&harvest->index, whole, &harvest->last)) return NULL;
    if (harvest->last == harvest->strands.count &&
        !ARRAY_PUSH(&harvest->strands, (Strand){.key = key, .first_clock = INFINITY}))
        return NULL;
    return &harvest->strands.items[harvest->last];
}

// "-1" comes before "0", and "P2" before "P10".
static int compare_texts(const char *a, const char *b) {
    char *a_end, *b_end;
    long a_number = strtol(a, &a_end, 10), b_number = strtol(b, &b_end, 10);
    bool a_counts = a_end > a && !*a_end, b_counts = b_end > b && !*b_end;
    if (a_counts != b_counts) return a_counts ? -1 : 1;
    if (a_counts && a_number != b_number) return a_number < b_number ? -1 : 1;
    return strverscmp(a, b);
}

static int compare_strands(const void *first, const void *second, void *names) {
    const Strand *a = first, *b = second;
    char **texts = ((TrackNames *)names)->items;
    if (a->key.is_named != b->key.is_named) return a->key.is_named ? 1 : -1;
    if (a->key.id != b->key.id)
        return a->key.is_named ? compare_texts(texts[a->key.id], texts[b->key.id])
                               : COMPARE(a->key.id, b->key.id);
    return COMPARE(a->key.part, b->key.part);
}

static int compare_sightings(const void *first, const void *second) {
    const Sighting *a = first, *b = second;
    if (a->clock != b->clock) return COMPARE(a->clock, b->clock);
    return COMPARE(a->line, b->line);
}

static int compare_labels(const void *a, const void *b, void *texts) {
    char **items = texts;
    return compare_texts(items[*(const uint32_t *)a], items[*(const uint32_t *)b]);
}

// Gives the new number of each, for the caller to free, or NULL without memory.
static uint32_t *sort_labels(TrackNames *texts) {
    uint32_t *order = NEW(uint32_t, texts->count), *numbers = NEW(uint32_t, texts->count);
    char **sorted = NEW(char *, texts->count);
    if (order && numbers && sorted) {
        for (uint32_t i = 0; i < texts->count; i++) order[i] = i;
        qsort_r(order, texts->count, sizeof *order, compare_labels, texts->items);
        for (uint32_t i = 0; i < texts->count; i++) {
            numbers[order[i]] = i;
            sorted[i] = texts->items[order[i]];
        }
        SWAP(char **, sorted, texts->items);
        texts->capacity = texts->count;
    } else {
        free(numbers);
        numbers = NULL;
    }
    free(order);
    free(sorted);
    return numbers;
}

bool harvest_sort(Harvest *harvest) {
    uint32_t *levels = sort_labels(&harvest->levels.texts);
    uint32_t *groups = sort_labels(&harvest->groups.texts);
    bool sorted = levels && groups;
    for (uint32_t i = 0; sorted && i < harvest->strands.count; i++) {
        Strand *strand = &harvest->strands.items[i];
        Sighting *items = strand->sightings.items;
        strand->group = groups[strand->group];
        if (strand->is_shuffled)
            qsort(items, strand->sightings.count, sizeof *items, compare_sightings);
        for (uint32_t j = 0; harvest->levels.texts.count > 1 && j < strand->sightings.count; j++)
            items[j].level = (uint16_t)levels[items[j].level];
    }
    if (sorted && harvest->strands.count > 0)
        qsort_r(harvest->strands.items, harvest->strands.count, sizeof(Strand), compare_strands,
                &harvest->names.texts);
    free(levels);
    free(groups);
    return sorted;
}

void harvest_free(Harvest *harvest) {
    for (uint32_t i = 0; i < harvest->strands.count; i++)
        free(harvest->strands.items[i].sightings.items);
    free(harvest->strands.items);
    free(harvest->index.slots);
    free(harvest->parts.slots);
    labels_free(&harvest->names);
    labels_free(&harvest->levels);
    labels_free(&harvest->groups);
    *harvest = (Harvest){0};
}

RoadUser road_user_named(const char *word) {
    static const char *const words[ROAD_USER_COUNT] = {
        [ROAD_USER_PEDESTRIAN] = "",
        [ROAD_USER_BICYCLE] = "bicycle bike biker cycle cyclist bicyclist cyclistormotorcyclist ",
        [ROAD_USER_MOTORCYCLE] = "motorcycle motorbike motorcyclist moped scooter ",
        [ROAD_USER_TRICYCLE] = "tricycle rickshaw ",
        [ROAD_USER_CAR] = "car veh vehicle smallvehicle auto taxi van ",
        [ROAD_USER_BUS] = "bus buses coach tram ",
        [ROAD_USER_TRUCK] = "truck lorry bigvehicle truckbus trailer ",
        [ROAD_USER_OTHER] = "other unknown cart skater ",
    };
    char letters[32] = "";
    size_t size = 0;
    for (; *word && size + 1 < sizeof letters; word++)
        if (isalpha((unsigned char)*word)) letters[size++] = *word;
    for (int plural = 0; plural < 2 && size > 0; plural++) {
        for (RoadUser kind = 0; kind < ROAD_USER_COUNT; kind++)
            if (word_rank(letters, words[kind])) return kind;
        if (tolower((unsigned char)letters[size - 1]) == 's') letters[--size] = '\0';
    }
    return ROAD_USER_PEDESTRIAN;
}
