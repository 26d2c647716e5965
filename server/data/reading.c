#include "data/reading.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "data/figures.h"
#include "data/tracks/reader.h"

enum { MOST_HELD_MB = 4000 };  // of a pipe, or of text that must be decoded first

void reader_warn(Reader *reader, const char *format, ...) {
    va_list args;
    va_start(args, format);
    Phrase warning = phrase_format_list(format, args);
    va_end(args);
    (void)ARRAY_PUSH(&reader->out->warnings, warning);
}

static bool starts_with(Slice bytes, const char *start) {
    return bytes.size >= strlen(start) && memcmp(bytes.at, start, strlen(start)) == 0;
}

static Status refuse_containers(const Reader *reader, Error *err) {
    static const struct {
        const char *start, *advice;
    } containers[] = {
        {"PK\3\4", "a workbook or a ZIP archive; save the sheet as CSV, or unpack the archive"},
        {"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"},
        {"\x1f\x8b", "packed with gzip; unpack it first"},
        {"\x89HDF", "HDF5; export its tracks as text or CSV"},
        {"PAR1", "Parquet; export it as CSV"},
    };
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (starts_with(reader->bytes, containers[i].start))
            return reader_refuse(reader, 0, err, "this is %s", containers[i].advice);
    return STATUS_OK;
}

// Text of single bytes is read where it lies, which spares a large file a copy.
static Status prepare_text(Reader *reader, Input *decoded, Error *err) {
    Slice *bytes = &reader->bytes;
    Status status = refuse_containers(reader, err);
    if (status != STATUS_OK) return status;
    if (starts_with(*bytes, "\xff\xfe") || starts_with(*bytes, "\xfe\xff") ||
        (bytes->size >= 2 && memchr(bytes->at, 0, 2))) {
        status = input_decode(reader->name, bytes->at, bytes->size, MOST_HELD_MB, decoded, err);
        if (status != STATUS_OK) return status;
        *bytes = (Slice){decoded->text, decoded->size};
        reader->is_mapped = false;
    }
    while (starts_with(*bytes, "\xef\xbb\xbf")) *bytes = (Slice){bytes->at + 3, bytes->size - 3};
    if (bytes->size > 0 && bytes->at[bytes->size - 1] == '\x1a') bytes->size--;  // DOS's last byte
    if (bytes->size == 0) return reader_refuse(reader, 0, err, "the file is empty");
    table_survey(*bytes, &reader->table);
    return STATUS_OK;
}

static void choose_format(Reader *reader) {
    const char *wanted = reader->options->format;
    const TrackFormat *format = track_formats;
    while (wanted ? strcasecmp(format->name.name, wanted) != 0 : !format->recognises(reader))
        format++;
    reader->format = format;
    reader->unit = format->unit ? unit_find(format->unit) : NULL;
    reader->fps = format->fps;
    snprintf(reader->out->format, sizeof reader->out->format, "%s", format->name.name);
}

static Status doubt_speeds(Reader *reader, Error *err) {
    const double run_mps = 2.2, crawl_mps = 0.03;
    TrackFigures figures;
    if (!track_figures(&reader->out->tracks, &figures)) return error_no_memory(err);
    const char *check =
        reader->out->counts_frames ? "--unit and --fps" : "--unit, and that of the times";
    double people_mps = mileage_speed_mps(figures.kinds[ROAD_USER_PEDESTRIAN]);
    double all_mps = mileage_speed_mps(figures.all);
    if (people_mps > run_mps)
        reader_warn(reader, "people move at a mean speed of %.2f m/s, which is %s; check %s",
                    people_mps, people_mps > 8 ? "impossible" : "faster than anybody walks", check);
    else if (all_mps > 0 && all_mps < crawl_mps)
        reader_warn(reader, "the mean speed is only %.2g m/s; check %s", all_mps, check);
    const Track *leaper = figures.leaper;
    if (leaper && people_mps <= 8)
        reader_warn(reader,
                    "%" PRIu64
                    " %s at an impossible speed, up to %.1f m/s by id %.40s (%s) at %g s",
                    figures.leaps, figures.leaps == 1 ? "step is" : "steps are", figures.leap_mps,
                    track_label(leaper).text, road_user_name(leaper->kind), figures.leap_s);
    free(figures.groups);
    return STATUS_OK;
}

static Status read_all(Reader *reader, Reading *out, Error *err) {
    Reading reading = {0};
    Input decoded = {0};
    reader->out = &reading;
    Status status = read_options_check(reader->options, err);
    if (status == STATUS_OK && !jupedsim_recognise(reader))
        status = prepare_text(reader, &decoded, err);
    if (status == STATUS_OK) {
        choose_format(reader);
        status = reader->format->harvest(reader, err);
    }
    if (status == STATUS_OK && !(reading.needs & NEED_COLUMNS))
        status = reader_assemble(reader, err);
    if (status == STATUS_OK && !reading.needs) status = doubt_speeds(reader, err);
    if (status == STATUS_OK)
        *out = reading;
    else
        reading_free(&reading);
    harvest_free(&reader->harvest);
    free(decoded.text);
    reader->out = NULL;
    return status;
}

Status reading_from_bytes(const char *name, const void *bytes, size_t size,
                          const ReadOptions *options, Reading *out, Error *err) {
    return read_all(&(Reader){.name = name, .bytes = {size ? bytes : "", size}, .options = options},
                    out, err);
}

// NULL for what cannot be mapped, such as a pipe.
static void *map_file(const char *path, size_t *size) {
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size == 0) return NULL;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return NULL;
    void *bytes = mmap(NULL, *size = (size_t)about.st_size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    return bytes == MAP_FAILED ? NULL : bytes;
}

Status reading_from_file(const char *path, const ReadOptions *options, Reading *out, Error *err) {
    size_t size = 0;
    void *mapped = map_file(path, &size);
    if (mapped) {
        Status status = read_all(
            &(Reader){path, path, {mapped, size}, .is_mapped = true, .options = options}, out, err);
        munmap(mapped, size);
        return status;
    }
    Bytes bytes = {0};
    const size_t most = (size_t)MOST_HELD_MB << 20;
    Status status = input_read_bytes(path, most, &bytes, err);
    if (status == STATUS_OK && bytes.count > most)
        status = error_at(err, (InputPos){.file = path}, STATUS_INVALID,
                          "a pipe may bring %d MB; need a file for more", MOST_HELD_MB);
    if (status == STATUS_OK)
        status = reading_from_bytes(path, bytes.items, bytes.count, options, out, err);
    free(bytes.items);
    return status;
}

void reading_free(Reading *reading) {
    trajectories_free(&reading->tracks);
    free(reading->warnings.items);
    track_names_free(&reading->headings);
    track_names_free(&reading->examples);
    *reading = (Reading){0};
}
