// Makes tracks, in metres and frames, of a harvest.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/order.h"
#include "data/tracks/reader.h"

static const double FARTHEST_M = 1e9;

typedef struct {
    Reader *reader;
    FrameClock clock;
    double unit_m;
    const double *homography;  // or NULL
    uint32_t first_repeat;     // its line
} Assembly;

static void settle_scale(Assembly *assembly) {
    Reader *reader = assembly->reader;
    const ReadOptions *options = reader->options;
    const Unit *stated = reader->unit, *given = options->unit ? unit_find(options->unit) : NULL;
    assembly->unit_m = read_options_unit_m(options);
    if (options->has_homography) assembly->homography = options->homography;
    if (reader->has_homography) assembly->homography = reader->homography;

    bool is_scaled = assembly->homography || (options->unit && !given);
    const Unit *unit = is_scaled ? stated : given ? given : stated;
    if (!unit && !is_scaled && reader->defaults_to_m) {
        unit = unit_find("m");
        reader_warn(reader, "it names no unit, and was read as metres; --unit says otherwise");
    }
    if (!is_scaled && given && stated && given != stated)
        reader_warn(reader, "its unit is %s, and it was read in the %s of --unit", stated->name,
                    given->name);
    if (!is_scaled) assembly->unit_m = unit ? unit->size : 0;
    if (assembly->unit_m == 0 && !assembly->homography) reader->out->needs |= NEED_UNIT;
    if (assembly->unit_m == 0) assembly->unit_m = 1;
    snprintf(reader->out->unit, sizeof reader->out->unit, "%s",
             unit        ? unit->name
             : is_scaled ? "pixel"
                         : "");
    if (assembly->homography)
        reader->out->tracks.has_headings = reader->out->tracks.has_heights = false;
}

static Status refuse_needs(const Reader *reader, Error *err) {
    static const char rate[] = "--fps N for the frames each second";
    unsigned needs = reader->out->needs;
    if (needs == 0 || reader->options->draft) return STATUS_OK;
    if (needs == NEED_FPS)
        return reader_refuse(reader, 0, err, "it counts frames, and names no frame rate; give %s",
                             rate);
    if (strcmp(reader->out->unit, "pixel") == 0)
        return reader_refuse(reader, 0, err,
                             "its positions are pixels; give --homography FILE, or --unit with the "
                             "metres in one pixel, as in --unit 0.04%s%s",
                             needs & NEED_FPS ? "; and " : "", needs & NEED_FPS ? rate : "");
    return reader_refuse(
        reader, 0, err, "it names %s; give --unit m, cm, mm or ft%s%s",
        needs & NEED_FPS ? "neither its unit nor its frame rate" : "no unit that we know",
        needs & NEED_FPS ? ", and " : "", needs & NEED_FPS ? rate : "");
}

static inline Sample sample_of(const Assembly *assembly, const Sighting *sighting) {
    double x = sighting->x, y = sighting->y, unit_m = assembly->unit_m;
    const double *h = assembly->homography;
    // Adding 0 makes -0 the same bytes as 0.
    Sample sample = {.at = {x * unit_m + 0.0, y * unit_m + 0.0},
                     .frame = (int32_t)lrint((sighting->clock - assembly->clock.origin) *
                                             assembly->clock.frames_per_unit),
                     .level = sighting->level};
    if (h) {
        double scale = unit_m / (h[6] * x + h[7] * y + h[8]);
        sample.at =
            (Position){(h[0] * x + h[1] * y + h[2]) * scale, (h[3] * x + h[4] * y + h[5]) * scale};
    } else {
        sample.heading_rad = sighting->heading_rad + 0.0f;
        sample.z_m = (float)(sighting->z * unit_m) + 0.0f;
    }
    return sample;
}

static Phrase track_title(const Track *track) {
    return track->name ? phrase_format("\"%s\"", track->name) : phrase_format("%u", track->id);
}

static Status refuse_at(const Reader *reader, uint32_t line, Phrase cause, Error *err) {
    if (!reader->row_noun) return reader_refuse(reader, line, err, "%s", cause.text);
    return reader_refuse(reader, 0, err, "%s %u: %s", reader->row_noun, line, cause.text);
}

// The samples take the place of the sightings, which are larger, so no second copy is needed.
static Status convert(Assembly *assembly, Strand *strand, Track *track, Error *err) {
    _Static_assert(sizeof(Sample) <= sizeof(Sighting), "a sample must not overtake its sighting");
    Reader *reader = assembly->reader;
    char *memory = (char *)strand->sightings.items;
    uint32_t count = 0;
    Sighting before = {0};
    Sample last = {0};
    for (uint32_t i = 0; i < strand->sightings.count; i++) {
        Sighting sighting;
        memcpy(&sighting, memory + i * sizeof sighting, sizeof sighting);
        Sample sample = sample_of(assembly, &sighting);
        if (!(fabs(sample.at.x_m) < FARTHEST_M && fabs(sample.at.y_m) < FARTHEST_M))
            return refuse_at(
                reader, sighting.line,
                phrase_format("the position (%g, %g) is more than a million kilometres away",
                              sighting.x, sighting.y),
                err);
        if (count > 0 && sample.frame == last.frame) {
            if (sighting.is_end) continue;
            if (!before.is_end && (sighting.x != before.x || sighting.y != before.y))
                return refuse_at(
                    reader, sighting.line,
                    phrase_format("id %s is in another place at the same time on %s %u",
                                  track_title(track).text,
                                  reader->row_noun ? reader->row_noun : "line", before.line),
                    err);
            if (!before.is_end && reader->out->repeats++ == 0)
                assembly->first_repeat = sighting.line;
            count--;
        }
        memcpy(memory + count++ * sizeof sample, &sample, sizeof sample);
        before = sighting;
        last = sample;
    }
    Sample *fitted = count > 0 ? realloc(memory, count * sizeof(Sample)) : NULL;
    track->samples.items = fitted ? fitted : (Sample *)memory;
    track->samples.count = track->samples.capacity = count;
    strand->sightings.items = NULL;
    return STATUS_OK;
}

static int compare_tracks(const void *a, const void *b) {
    uint32_t first = ((const Track *)a)->id, second = ((const Track *)b)->id;
    return COMPARE(first, second);
}

// Those that cannot keep the file's id are numbered on from the highest.
static Status make_tracks(Assembly *assembly, Error *err) {
    Harvest *harvest = &assembly->reader->harvest;
    Trajectories *all = &assembly->reader->out->tracks;
    if (!ARRAY_RESERVE(&all->tracks, harvest->strands.count)) return error_no_memory(err);
    uint32_t highest = 0, reused = 0, first_new = 0;
    for (uint32_t i = 0; i < harvest->strands.count; i++)
        if (!harvest->strands.items[i].key.is_named) highest = harvest->strands.items[i].key.id;
    for (uint32_t i = 0; i < harvest->strands.count; i++) {
        Strand *strand = &harvest->strands.items[i];
        TrackKey key = strand->key;
        Track *track = &all->tracks.items[all->tracks.count++];
        double size_m = assembly->homography || !strand->sized_count
                            ? 0
                            : assembly->unit_m / 1e6 / strand->sized_count;
        *track = (Track){.id = key.id,
                         .group = strand->group,
                         .kind = strand->kind,
                         .length_m = (float)(strand->length_sum * size_m),
                         .width_m = (float)(strand->width_sum * size_m)};
        bool is_reused =
            i > 0 && strand[-1].key.id == key.id && strand[-1].key.is_named == key.is_named;
        if (key.is_named || is_reused) track->id = ++highest;
        if (is_reused && reused++ == 0) first_new = track->id;
        if (key.is_named && !is_reused &&
            !(track->name = strdup(harvest->names.texts.items[key.id])))
            return error_no_memory(err);
        Status status = convert(assembly, strand, track, err);
        if (status != STATUS_OK) return status;
    }
    if (reused > 0)
        reader_warn(assembly->reader, "%u %s the id of another, and got a new one, from %u on",
                    reused, reused == 1 ? "track has" : "tracks have", first_new);
    qsort(all->tracks.items, all->tracks.count, sizeof(Track), compare_tracks);
    return STATUS_OK;
}

// A class that only later rows of a track had would otherwise depend on the order of the rows.
static Status take_groups(Harvest *harvest, Trajectories *all, Error *err) {
    TrackNames *texts = &harvest->groups.texts;
    uint32_t *numbers = NEW(uint32_t, texts->count), kept = 0;
    if (!numbers) return error_no_memory(err);
    for (uint32_t i = 0; i < all->tracks.count; i++) numbers[all->tracks.items[i].group] = 1;
    for (uint32_t i = 0; i < texts->count; i++) {
        if (!numbers[i]) {
            free(texts->items[i]);
            continue;
        }
        texts->items[kept] = texts->items[i];
        numbers[i] = kept++;
    }
    for (uint32_t i = 0; kept > 0 && i < all->tracks.count; i++)
        all->tracks.items[i].group = numbers[all->tracks.items[i].group];
    texts->count = kept;
    SWAP(TrackNames, all->groups, *texts);
    free(numbers);
    return STATUS_OK;
}

Status reader_assemble(Reader *reader, Error *err) {
    Reading *out = reader->out;
    if (reader->harvest.strands.count == 0)
        return reader_refuse(reader, 0, err, "it has no positions");
    if (!harvest_sort(&reader->harvest)) return error_no_memory(err);
    Assembly assembly = {.reader = reader};
    settle_scale(&assembly);
    Status status = reader_settle_clock(reader, &assembly.clock, err);
    if (status == STATUS_OK) status = refuse_needs(reader, err);
    if (status == STATUS_OK) status = make_tracks(&assembly, err);
    if (status == STATUS_OK) status = take_groups(&reader->harvest, &out->tracks, err);
    if (status != STATUS_OK) return status;
    SWAP(TrackNames, out->tracks.levels, reader->harvest.levels.texts);
    if (assembly.unit_m != 1 || assembly.homography) {
        free(out->tracks.walkable_wkt);
        out->tracks.walkable_wkt = NULL;
    }
    out->rows -= out->repeats;
    if (out->repeats > 0)
        reader_warn(reader, "%" PRIu64 " %s left out for repeating another, as %s %u does",
                    out->repeats, out->repeats == 1 ? "row was" : "rows were",
                    reader->row_noun ? reader->row_noun : "line", assembly.first_repeat);
    return STATUS_OK;
}
