#include "world/tape.h"

// Nearer than this to where it was first seen, a head may only be swaying.
static const float SET_OFF_M = 0.3f;

// Tells a tape's bytes from those of a definition or a checkpoint. It rises with their layout.
enum { TAPE_KIND = 0x7a9e0001 };

Tape *tape_create(void) { return tape_retain(NEW(Tape, 1)); }

Tape *tape_retain(Tape *tape) {
    if (tape) tape->references++;
    return tape;
}

void tape_release(Tape *tape) {
    if (!tape || --tape->references > 0) return;
    free(tape->tracks.items);
    free(tape->samples.items);
    free(tape->names.items);
    free(tape);
}

static void describe_tape(Archive *archive, void *subject) {
    Tape *tape = subject;
    ARCHIVE(archive, tape->length_s);
    ARCHIVE_LIST(archive, tape->tracks);
    ARCHIVE_LIST(archive, tape->samples);
    ARCHIVE_LIST(archive, tape->names);
}

Status tape_save(const Tape *tape, Bytes *out, Error *err) {
    return archive_save(describe_tape, tape, TAPE_KIND, out) ? STATUS_OK : error_no_memory(err);
}

static bool is_track(const Tape *tape, TapeTrack track) {
    if (track.samples.count == 0 || track.name >= tape->names.count ||
        (uint64_t)track.samples.first + track.samples.count > tape->samples.count)
        return false;
    const TapeSample *first = tape->samples.items + track.samples.first;
    for (const TapeSample *it = first; it < first + track.samples.count; it++)
        if (!isfinite(it->time_s) || it->time_s < (it > first ? it[-1].time_s : 0) ||
            !isfinite(it->at_m.x) || !isfinite(it->at_m.y))
            return false;
    return isfinite(track.radius_m);
}

// Anybody can make a checksum right.
static bool is_sound(const Tape *tape) {
    for (uint32_t i = 0; i < tape->tracks.count; i++)
        if (!is_track(tape, tape->tracks.items[i])) return false;
    return tape->tracks.count > 0 && tape->names.items[tape->names.count - 1] == '\0' &&
           isfinite(tape->length_s);
}

Status tape_load(const uint8_t *data, size_t size, Tape **out, Error *err) {
    Tape *tape = tape_create();
    if (!tape) return error_no_memory(err);
    if (!archive_load(describe_tape, tape, TAPE_KIND, data, size) || !is_sound(tape)) {
        tape_release(tape);
        return error_set(err, STATUS_INVALID, "the tracks of a recorded population are damaged");
    }
    *out = tape;
    return STATUS_OK;
}

Vec2 tape_place(const Tape *tape, uint32_t track, double time_s) {
    const TapeSample *from = tape_first(tape, track), *to = tape_last(tape, track);
    if (time_s <= from->time_s) return from->at_m;
    if (time_s >= to->time_s) return to->at_m;
    while (to - from > 1) {
        const TapeSample *middle = from + (to - from) / 2;
        *(middle->time_s <= time_s ? &from : &to) = middle;
    }
    float share = (float)((time_s - from->time_s) / (to->time_s - from->time_s));
    return vec2_between(from->at_m, to->at_m, share);
}

Vec2 tape_first_way(const Tape *tape, uint32_t track) {
    const TapeSample *first = tape_first(tape, track), *later = first;
    while (later < tape_last(tape, track) && vec2_distance(later->at_m, first->at_m) < SET_OFF_M)
        later++;
    return vec2_sub(later->at_m, first->at_m);
}
