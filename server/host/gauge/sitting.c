#include <string.h>
#include <strings.h>

#include "analysis/rings_geos.h"
#include "host/gauge/walls.h"

// Read beyond the range, for the speeds at its ends. A recording's samples may be far apart.
static const double RUN_MARGIN_S = 2, RECORDING_MARGIN_S = 120;

static Status open_source(const SittingDef *def, const char *name, Source *out, Error *err) {
    const GaugeQuery *asked = &def->query;
    bool is_run = strncmp(name, "run:", 4) == 0 || name[strspn(name, "0123456789")] == '\0';
    double margin_s = asked->window_s + (is_run ? RUN_MARGIN_S : RECORDING_MARGIN_S);
    SourceQuery query = def->common;
    query.name = name;
    query.most_samples = asked->most_samples / def->sources.count;
    if (!asked->aligns && asked->from_s > margin_s) query.from_s = asked->from_s - margin_s;
    if (!asked->aligns && isfinite(asked->to_s)) query.to_s = fmax(asked->to_s, 0) + margin_s;
    return source_open(&query, out, err);
}

static Status give_walls(Subject *subject, const Source *source, const Premises *walls,
                         Error *err) {
    const Throng__V1__Scene *scene = source->scene ? source->scene : walls->scene;
    if (scene) return subject_take_scene(subject, scene) ? STATUS_OK : error_no_memory(err);
    Rings own = {0};
    const Rings *floor = rings_are_empty(&walls->floor) ? &own : &walls->floor;
    Status status = floor == &own && subject->tracks->walkable_wkt
                        ? rings_read_wkt(&own, subject->tracks->walkable_wkt, err)
                        : STATUS_OK;
    // A file's own floor may be faulty, and its tracks still be worth measuring.
    if (status == STATUS_INVALID) status = STATUS_OK;
    if (status == STATUS_OK && !rings_are_empty(floor) && !subject_take_floor(subject, floor))
        status = error_no_memory(err);
    rings_free(&own);
    return status;
}

// Files of one name in two folders must not have one entry in a legend.
static Phrase title_of(const Sitting *sitting, uint32_t index) {
    const char *title = sitting->sources[index].title;
    for (uint32_t i = 0; i < index; i++)
        if (strcmp(sitting->sources[i].title, title) == 0)
            return phrase_format("%.200s (%u)", title, index + 1);
    return phrase_format("%s", title);
}

static Status add_subject(Sitting *sitting, const SittingDef *def, const Premises *walls,
                          Error *err) {
    Gauge *gauge = &sitting->gauge;
    uint32_t index = gauge->subject_count++;
    Source *source = &sitting->sources[index];
    Subject *subject = &gauge->subjects[index];
    Status status = open_source(def, def->sources.items[index], source, err);
    if (status != STATUS_OK) return status;
    subject->title = title_of(sitting, index);
    subject->title.text[text_utf8_prefix(subject->title.text, strlen(subject->title.text))] = '\0';
    subject->tracks = &source->reading.tracks;
    subject->is_run = source->kind == SOURCE_RUN;
    for (uint32_t i = 0; i < source->reading.warnings.count; i++)
        gauge_note(gauge, "%s: %s", subject->title.text, source->reading.warnings.items[i].text);
    if (def->walls && subject->is_run && def->sources.count == 1)
        gauge_note(gauge, "%s has its own walls, which are used", subject->title.text);
    return give_walls(subject, source, walls, err);
}

// Walls in other coordinates than the tracks would spoil every density without a sign.
static void check_walls(Gauge *gauge, const Subject *subject) {
    Storey storey = gauge_storey(gauge, subject, &gauge->everywhere);
    if (subject->is_run || rings_are_empty(storey.floor)) return;
    uint32_t seen = 0, off = 0;
    for (uint32_t t = 0; t < subject->chosen.tracks.count;
         t += subject->chosen.tracks.count / 200 + 1) {
        const Track *track = &subject->chosen.tracks.items[t];
        for (uint32_t i = 0; i < track->samples.count; i += track->samples.count / 20 + 1) {
            if (track->samples.items[i].level != storey.level) continue;
            seen++;
            off += !rings_have(storey.floor, track->samples.items[i].at);
        }
    }
    if (off > seen / 20)
        gauge_note(gauge, "about %.0f %% of the positions in %s are outside its walls",
                   100.0 * off / seen, subject->title.text);
}

Status sitting_create(const SittingDef *def, Sitting **out, Error *err) {
    if (def->sources.count < 1 || def->sources.count > GAUGE_MOST_SUBJECTS)
        return error_set(err, STATUS_INVALID, "there are %u sources; need 1 to %d",
                         def->sources.count, GAUGE_MOST_SUBJECTS);
    Sitting *sitting = NEW(Sitting, 1);
    if (!sitting) return error_no_memory(err);
    Gauge *gauge = &sitting->gauge;
    gauge->query = def->query;
    gauge->query.most_samples /= def->sources.count;
    Premises walls = {0};
    Status status = gauge_check_query(&def->query, err);
    if (status == STATUS_OK && def->walls)
        status = premises_open(def->walls, &def->common, &walls, err);
    while (status == STATUS_OK && gauge->subject_count < def->sources.count)
        status = add_subject(sitting, def, &walls, err);
    if (*walls.doubt.message) gauge_note(gauge, "%s", walls.doubt.message);
    premises_close(&walls);
    if (status == STATUS_OK) status = gauge_measure(gauge, err);
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->subject_count; i++)
        check_walls(gauge, &gauge->subjects[i]);
    if (status == STATUS_OK)
        *out = sitting;
    else
        sitting_destroy(sitting);
    return status;
}

void sitting_destroy(Sitting *sitting) {
    if (!sitting) return;
    gauge_free(&sitting->gauge);
    for (uint32_t i = 0; i < sitting->gauge.subject_count; i++) source_close(&sitting->sources[i]);
    free(sitting);
}

Texts gauge_usual_figure(const GaugeQuery *query) {
    static const char *const of_plans[] = {"trajectories"};
    static const char *const of_probes[] = {"density", "speed", "n-t", "flow"};
    if (query->areas.count + query->lines.count == 0) return (Texts){of_plans, 1};
    uint32_t first = query->areas.count > 0 ? 0 : 2, end = query->lines.count > 0 ? 4 : 2;
    return (Texts){of_probes + first, end - first};
}
