#include "host/sweep/row.h"

#include <string.h>

#include "analysis/gauge/parts.h"
#include "host/data/run_tracks.h"
#include "host/gauge/walls.h"
#include "host/record/frames.h"
#include "host/run/offline.h"
#include "host/sweep/query.h"
#include "host/sweep/sweep.h"
#include "host/view/scene.h"

// What is noted of a run as it goes. It has tracks only if there is something to measure.
typedef struct {
    const World *world;
    const GaugeQuery *query;
    const atomic_bool *stop;
    Numbers exits_s;  // in rising order
    uint64_t failed_orders;
    Throng__V1__Scene *scene;
    Trajectories tracks;
    Tracing tracing;
    BlockRows frame;
    bool out_of_memory;
} Watch;

static double time_s(const World *world) {
    return (double)world_tick(world) / world_def(world)->tick_rate_hz;
}

static Status watch_begin(Watch *watch, Error *err) {
    if (!query_asks_anything(watch->query)) return STATUS_OK;
    Status status = scene_create(world_def(watch->world), &watch->scene, err);
    if (status != STATUS_OK) return status;
    return tracing_begin(watch->scene, &watch->tracks, &watch->tracing) ? STATUS_OK
                                                                        : error_no_memory(err);
}

static bool watch_tick(void *context, uint64_t tick, double done) {
    (void)done;
    Watch *watch = context;
    uint32_t count = 0;
    const Event *events = world_events(watch->world, &count);
    for (uint32_t i = 0; i < count; i++)
        if (events[i].kind == EVENT_ARRIVED && !world_is_vehicle(watch->world, events[i].agent) &&
            !ARRAY_PUSH(&watch->exits_s, time_s(watch->world)))
            watch->out_of_memory = true;
    if (watch->scene &&
        !(frame_from_world(watch->world, &watch->frame, NULL, NULL) == STATUS_OK &&
          tracing_add(&watch->tracing, &watch->frame, tick, tick, watch->query->most_samples)))
        watch->out_of_memory = true;
    return !watch->out_of_memory && !(watch->stop && atomic_load(watch->stop));
}

static void watch_trouble(void *context, EventKind kind, const char *sentence) {
    (void)sentence;
    ((Watch *)context)->failed_orders += kind != EVENT_STUCK;
}

static void watch_free(Watch *watch) {
    free(watch->exits_s.items);
    scene_destroy(watch->scene);
    trajectories_free(&watch->tracks);
    block_rows_free(&watch->frame);
}

// A run is cut short if it jams, or if its time is up while people who would have arrived are still
// on their way. Where people never stop coming, the end of the time is the proper end.
static bool is_cut_short(const World *world, End end) {
    if (end == END_STUCK) return true;
    return end == END_DURATION && world_counts(world).travelling > 0 &&
           !world_def_is_endless(world_def(world));
}

static bool add_figure(RunFigures *figures, Phrase name, Phrase label, double value, bool is_main) {
    name.text[text_utf8_prefix(name.text, strlen(name.text))] = '\0';
    label.text[text_utf8_prefix(label.text, strlen(label.text))] = '\0';
    return ARRAY_PUSH(figures, (RunFigure){name, label, value, is_main});
}

static bool add_counts(const Watch *watch, End end, RunFigures *out) {
    const WorldDef *def = world_def(watch->world);
    WorldCounts counts = world_count_people(watch->world);
    const Numbers *exits_s = &watch->exits_s;
    Tally exit_s = {0};
    for (uint32_t i = 0; i < exits_s->count; i++) tally_add(&exit_s, exits_s->items[i]);
    bool all_left = counts.travelling == 0 && end != END_AWAITS_ORDERS && end != END_STUCK;
    bool is_endless = world_def_is_endless(def);
    const struct {
        const char *name, *label;
        double value;
        bool is_main;
    } rows[] = {
        {FIGURE_EVACUATION, "Evacuation time (s)", all_left ? numbers_quantile(exits_s, 1) : NAN,
         !is_endless},
        {FIGURE_COMPLETION, "Time until all have arrived (s)",
         end == END_ARRIVED ? time_s(watch->world) : NAN, false},
        {"first_exit_s", "First exit (s)", numbers_quantile(exits_s, 0), false},
        {"mean_exit_s", "Mean time of leaving (s)", tally_mean(exit_s), false},
        {"median_exit_s", "Time until half have left (s)", numbers_quantile(exits_s, 0.5), false},
        {"p95_exit_s", "Time until 95 % have left (s)", numbers_quantile(exits_s, 0.95), false},
        {"last_exit_s", "Last exit (s)", numbers_quantile(exits_s, 1), false},
        {"ticks", "Ticks", (double)world_tick(watch->world), false},
        {"tick_rate_hz", "Tick rate (Hz)", def->tick_rate_hz, false},
        {"duration_s", "Simulated time (s)", time_s(watch->world), false},
        {"spawned", "People who came", (double)counts.spawned, false},
        {"exited", "People who left", (double)counts.exited, is_endless},
        {"removed", "People removed", (double)counts.removed, false},
        {"remaining", "People remaining", counts.remaining, false},
        {"stuck", "People stuck at the end", counts.stuck, false},
        {"stuck_events", "Stuck events", (double)counts.stuck_events, false},
        {"failed_orders", "Failed orders", (double)watch->failed_orders, false},
    };
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(rows); i++)
        ok = add_figure(out, phrase_format("%s", rows[i].name), phrase_format("%s", rows[i].label),
                        rows[i].value, rows[i].is_main);
    if (ok && def->streets.lanes.count > 0)
        ok = add_figure(out, (Phrase){"vehicles_exited"}, (Phrase){"Vehicles that left"},
                        (double)(world_counts(watch->world).exited - counts.exited), true);
    for (MessageType type = MESSAGE_WAVE; ok && type < MESSAGE_TYPE_END; type++)
        ok = add_figure(out, phrase_format("messages.%s", message_type_name(type)),
                        phrase_format("Messages: %s", message_type_name(type)),
                        (double)counts.messages[type], false);
    return ok;
}

static bool add_statistics(const Measurement *it, RunFigures *out) {
    const char *place = it->probe->name.text;
    for (uint32_t i = 0; i < it->statistic_count; i++) {
        const Statistic *statistic = &it->statistics[i];
        Phrase unit = *statistic->unit ? phrase_format(" (%s)", statistic->unit) : (Phrase){""};
        Phrase name = phrase_format("%s.%.128s.%s", it->kind->name, place, statistic->name);
        Phrase label = phrase_format("%s, %.128s: %s%.32s", it->kind->title, place, statistic->name,
                                     unit.text);
        if (!add_figure(out, name, label, statistic->value, i == 0)) return false;
    }
    return true;
}

static Status add_measures(const Watch *watch, GaugeQuery query, RunFigures *out, Error *err) {
    if (!watch->scene) return STATUS_OK;
    Gauge *gauge = NEW(Gauge, 1);
    if (!gauge) return error_no_memory(err);
    gauge->query = query;
    Subject *subject = &gauge->subjects[gauge->subject_count++];
    *subject = (Subject){.title = {"the run"}, .tracks = &watch->tracks, .is_run = true};
    Status status = subject_take_scene(subject, watch->scene) ? gauge_measure(gauge, err)
                                                              : error_no_memory(err);
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->measurements.count; i++)
        if (!add_statistics(&gauge->measurements.items[i], out)) status = error_no_memory(err);
    gauge_free(gauge);
    free(gauge);
    return status;
}

json_t *figure_json(double value) {
    if (!isfinite(value)) return json_null();
    return value == floor(value) && fabs(value) < 1e15 ? json_integer((json_int_t)value)
                                                       : json_real(value);
}

static int append_piece(const char *piece, size_t size, void *bytes) {
    return bytes_append(bytes, piece, size) ? 0 : -1;
}

bool json_append_new(Bytes *out, json_t *value) {
    size_t flags = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15);
    bool appended = value && json_dump_callback(value, append_piece, out, flags) == 0;
    json_decref(value);
    return appended;
}

static Status describe(const Watch *watch, const OfflineResult *result, json_t **out, Error *err) {
    RunFigures figures = {0};
    Error fault = {0};
    bool ok = !watch->out_of_memory && add_counts(watch, result->end, &figures) &&
              add_measures(watch, *watch->query, &figures, &fault) != STATUS_NO_MEMORY;
    char hash[WORLD_HASH_TEXT_SIZE];
    world_hash_format(result->hash, hash);
    json_t *row = json_pack("{ss ss ss ss*}", "status",
                            is_cut_short(watch->world, result->end) ? "unfinished" : "finished",
                            "end", end_name(result->end), "state_hash", hash, "error",
                            *fault.message ? fault.message : NULL);
    for (const RunFigure *it = figures.items; ok && it < figures.items + figures.count; it++)
        ok = json_object_set_new(row, it->name.text, figure_json(it->value)) == 0;
    free(figures.items);
    if (ok)
        *out = row;
    else
        json_decref(row);
    return ok ? STATUS_OK : error_no_memory(err);
}

Status row_run(Site *site, uint64_t seed, const GaugeQuery *query, const atomic_bool *stop,
               json_t **out, Error *err) {
    SimdLevel simd = SIMD_SCALAR;
    World *world = NULL;
    Status status = simd_from_environment(&simd, err);
    if (status == STATUS_OK) status = world_create(site, seed, simd, &world, err);
    Watch watch = {.world = world, .query = query, .stop = stop};
    OfflineOptions options = {
        .progress = {watch_tick, &watch}, .trouble = watch_trouble, .context = &watch};
    OfflineResult result;
    if (status == STATUS_OK) status = watch_begin(&watch, err);
    if (status == STATUS_OK) status = offline_run(NULL, world, &options, &result, err);
    if (status == STATUS_OK && result.end == END_INTERRUPTED)
        status = watch.out_of_memory ? error_no_memory(err)
                                     : error_set(err, STATUS_IO, "it was stopped");
    if (status == STATUS_OK) {
        watch_tick(&watch, world_tick(world), 1);  // a run reports every tick but its last
        status = describe(&watch, &result, out, err);
    }
    watch_free(&watch);
    world_destroy(world);
    return status;
}

Status row_foresee(const World *world, const GaugeQuery *query, RunFigures *out, Error *err) {
    Watch watch = {.world = world, .query = query};
    Status status = watch_begin(&watch, err);
    // The gauge is tried on one person who stands there for a moment.
    GaugeQuery timeless = *query;
    timeless.from_s = -INFINITY;
    timeless.to_s = INFINITY;
    timeless.aligns = false;
    Sample sample = {.at = {world_def(world)->origin_x_m, world_def(world)->origin_y_m}};
    if (status == STATUS_OK &&
        !(trajectories_add(&watch.tracks, 1, sample) && add_counts(&watch, END_ARRIVED, out)))
        status = error_no_memory(err);
    if (status == STATUS_OK) status = add_measures(&watch, timeless, out, err);
    watch_free(&watch);
    return status;
}
