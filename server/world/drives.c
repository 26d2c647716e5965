#include "world/drives.h"
#include "base/order.h"

Drive *drives_find(const Drives *drives, uint32_t id) {
    uint32_t place = id_map_get(&drives->places, id);
    return place == NOT_MAPPED ? NULL : &drives->items[place];
}

bool drives_put(Drives *drives, Drive drive) {
    Drive *held = drives_find(drives, drive.id);
    if (held) {
        *held = drive;
        return true;
    }
    uint32_t place = drives->count;
    if (!id_map_reserve(&drives->places, place + 1) || !ARRAY_PUSH(drives, drive)) return false;
    id_map_put(&drives->places, drive.id, place);
    drives->is_shuffled |= place > 0 && drives->items[place - 1].id > drive.id;
    return true;
}

void drives_remove(Drives *drives, Drive *drive) {
    id_map_remove(&drives->places, drive->id);
    if (drive == &drives->items[--drives->count]) return;
    *drive = drives->items[drives->count];
    id_map_put(&drives->places, drive->id, (uint32_t)(drive - drives->items));
    drives->is_shuffled = true;
}

void drives_free(Drives *drives) {
    free(drives->items);
    free(drives->places.slots);
    *drives = (Drives){0};
}

void drives_archive(Archive *archive, Drives *drives) {
    _Static_assert(offsetof(Drive, id) == 0, "it is compared as its id");
    if (drives->is_shuffled)
        qsort(drives->items, drives->count, sizeof *drives->items, compare_uint32s);
    ARCHIVE_LIST(archive, *drives);
    if (archive->mode == ARCHIVE_READ) {
        archive->failed = archive->failed || !id_map_reserve(&drives->places, drives->count);
        if (archive->failed) return;
    } else if (!drives->is_shuffled) {
        return;
    }
    for (uint32_t i = 0; i < drives->count; i++)
        id_map_put(&drives->places, drives->items[i].id, i);
    drives->is_shuffled = false;
}
