#include "host/gauge/walls.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "analysis/rings_geos.h"
#include "host/gauge/plan_floor.h"
#include "host/library/library.h"
#include "host/run/replay.h"
#include "host/view/scene.h"
#include "scenario/geometry/wkt.h"
#include "scenario/words.h"

static Status open_run(const char *database, const char *number, Premises *out, Error *err) {
    char *end = NULL;
    unsigned long long id = strtoull(number, &end, 10);
    if (end == number || *end != '\0')
        return error_set(err, STATUS_INVALID, "'%s' is no run's number",
                         phrase_excerpt(number).text);
    RecordedRun run;
    Status status = recorded_run_open(database, id, &run, err);
    if (status == STATUS_OK) status = recorded_run_scene(&run, &out->scene, err);
    recorded_run_close(&run);
    return status;
}

static Status open_saved(const char *database, const char *name, Scenario **out, Error *err) {
    StoredScenario saved;
    char *yaml = NULL;
    Status status = library_get_scenario(database, name, &saved, &yaml, err);
    LoadOptions options = {.assets = library_shelf(database)};
    if (status == STATUS_OK)
        status = scenario_parse_with(name, yaml, strlen(yaml), options, out, err);
    free(yaml);
    return status;
}

static Status open_scenario(const char *name, const SourceQuery *common, Premises *out,
                            Error *err) {
    Scenario *scenario = NULL;
    Status status =
        common->may_name_file
            ? library_open_scenario(common->database, name, (Overrides){0}, &scenario, err)
        : library_is_bundled(name) ? scenario_open_bundled(name, (Overrides){0}, &scenario, err)
                                   : open_saved(common->database, name, &scenario, err);
    if (status == STATUS_OK) status = scene_create(site_def(scenario->site), &out->scene, err);
    scenario_destroy(scenario);
    return status;
}

static bool is_plan_file(const char *path) {
    const char *ending = strrchr(path, '.');
    bool is_yaml = ending && (strcasecmp(ending, ".yaml") == 0 || strcasecmp(ending, ".yml") == 0);
    return !is_yaml && access(path, F_OK) == 0;
}

static Status open_plan(const char *path, Premises *out, Error *err) {
    Bytes wkt = {0};
    Status status = plan_floor_read(path, &wkt, &out->doubt, err);
    if (status == STATUS_OK) status = rings_read_wkt(&out->floor, (const char *)wkt.items, err);
    free(wkt.items);
    return status;
}

Status premises_open(const char *name, const SourceQuery *common, Premises *out, Error *err) {
    if (common->may_name_file && is_plan_file(name)) return open_plan(name, out, err);
    if (strncmp(name, "run:", 4) == 0) return open_run(common->database, name + 4, out, err);
    if (!wkt_is_meant(name)) return open_scenario(name, common, out, err);
    Error cause = {0};
    Status status = rings_read_wkt(&out->floor, name, &cause);
    return status == STATUS_OK ? status : error_set(err, status, "the walls: %s", cause.message);
}

void premises_close(Premises *premises) {
    scene_destroy(premises->scene);
    rings_free(&premises->floor);
}

static Position position_of(const Throng__V1__Vector *vector) {
    return vector ? (Position){vector->x, vector->y} : (Position){0};
}

static Probe probe_named(const char *name, const char *level) {
    return (Probe){.name = phrase_format("%s", name), .level = phrase_format("%s", level)};
}

static bool keep(Probes *probes, Probe probe) {
    if (!probe.shape.out_of_memory && ARRAY_PUSH(probes, probe)) return true;
    rings_free(&probe.shape);
    return false;
}

static bool keep_shape(Probes *probes, Probe probe, const Throng__V1__Shape *shape) {
    for (size_t r = 0; shape && r < shape->n_rings; r++) {
        const Throng__V1__Ring *ring = shape->rings[r];
        for (size_t i = 0; i + 1 < ring->n_xy_m; i += 2)
            rings_add(&probe.shape, (Position){ring->xy_m[i], ring->xy_m[i + 1]});
        rings_close(&probe.shape);
    }
    return keep(probes, probe);
}

// A flight is a floor of its own, and also an area by its name.
static bool keep_flight(Probes *probes, const Throng__V1__Flight *flight) {
    Probe probe = probe_named(flight->name, flight->name);
    double xy_m[8];
    scene_outline_flight(flight, xy_m);
    for (size_t i = 0; i < COUNT_OF(xy_m); i += 2)
        rings_add(&probe.shape, (Position){xy_m[i], xy_m[i + 1]});
    rings_close(&probe.shape);
    return keep(probes, probe);
}

bool subject_take_scene(Subject *subject, const Throng__V1__Scene *scene) {
    bool ok = true;
    for (size_t i = 0; ok && i < scene->n_levels; i++) {
        const Throng__V1__Level *level = scene->levels[i];
        ok = keep_shape(&subject->floors, probe_named(level->name, level->name), level->walkable);
    }
    for (size_t i = 0; ok && i < scene->n_areas; i++) {
        const Throng__V1__Area *area = scene->areas[i];
        if (*area->name)
            ok = keep_shape(&subject->named,
                            probe_named(area->name, NAME_IN(scene, levels, area->level)),
                            area->shape);
    }
    for (size_t i = 0; ok && i < scene->n_flights; i++)
        ok = keep_flight(&subject->floors, scene->flights[i]) &&
             keep_flight(&subject->named, scene->flights[i]);
    for (size_t i = 0; ok && i < scene->n_doors; i++) {
        const Throng__V1__Door *door = scene->doors[i];
        Probe probe = probe_named(door->name, NAME_IN(scene, levels, door->level));
        probe.is_line = true;
        probe.a = position_of(door->start_m);
        probe.b = position_of(door->end_m);
        ok = keep(&subject->named, probe);
    }
    return ok;
}

bool subject_take_floor(Subject *subject, const Rings *floor) {
    Probe probe = probe_named("", "");
    rings_add_all(&probe.shape, floor);
    return keep(&subject->floors, probe);
}
