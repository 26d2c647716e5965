#include "behavior/talk/talkers.h"

#include <string.h>

#define TALKER_ARRAYS(X) \
    X(voices)            \
    X(talkers) X(finders) X(memories) X(unused) X(outbox) X(belief_doors) X(belief_holders)

void talkers_free(Talkers *talkers) {
#define X(name) free(talkers->name.items);
    TALKER_ARRAYS(X)
#undef X
}

void talkers_archive(Archive *archive, Talkers *talkers) {
#define X(name) ARCHIVE_LIST(archive, talkers->name);
    TALKER_ARRAYS(X)
#undef X
    ARCHIVE(archive, talkers->last_number);
    ARCHIVE(archive, talkers->user_count);
    ARCHIVE(archive, talkers->delivered);
}

bool talkers_reserve(Talkers *talkers, uint32_t count, uint32_t memory_words) {
    size_t most = (size_t)count + 1;
    return ARRAY_RESERVE(&talkers->voices, most) && ARRAY_RESERVE(&talkers->talkers, most) &&
           ARRAY_RESERVE(&talkers->finders, most) && ARRAY_RESERVE(&talkers->unused, most) &&
           ARRAY_RESERVE(&talkers->memories, most * memory_words + 1);
}

static void blank(Talkers *talkers, uint32_t index, uint32_t memory_words) {
    memset(&talkers->voices.items[index], 0, sizeof(Voice));
    memset(&talkers->talkers.items[index], 0, sizeof(Talker));
    memset(&talkers->finders.items[index], 0, sizeof(Finder));
    memset(talkers->memories.items + (size_t)index * memory_words, 0,
           memory_words * sizeof(uint64_t));
}

static uint32_t append(Talkers *talkers, uint32_t memory_words) {
    talkers->talkers.count = talkers->finders.count = ++talkers->voices.count;
    talkers->memories.count += memory_words;
    return talkers->voices.count - 1;
}

uint32_t talkers_add(Talkers *talkers, uint32_t id, uint32_t memory_words) {
    if (talkers->voices.count == 0) blank(talkers, append(talkers, memory_words), memory_words);
    uint32_t index = talkers->unused.count > 0 ? talkers->unused.items[--talkers->unused.count]
                                               : append(talkers, memory_words);
    blank(talkers, index, memory_words);
    talkers->voices.items[index].id = id;
    Finder *finder = &talkers->finders.items[index];
    finder->locked_door = NO_DOOR;
    finder->shunned = NO_AREA;
    finder->final.surface = NO_SURFACE;
    memset(finder->known, 0xff, sizeof finder->known);
    talkers->user_count++;
    return index;
}

void talkers_remove(Talkers *talkers, uint32_t index) {
    uint32_t belief = talkers->finders.items[index].belief;
    if (belief != 0) talkers->belief_holders.items[belief]--;
    talkers->voices.items[index].id = 0;
    talkers->unused.items[talkers->unused.count++] = index;
    talkers->user_count--;
}
