// The paper's scenes with vehicles, each watched at every tick for what must never happen.
#include "analysis/street_audit.h"
#include "analysis/validation/study.h"

// A junction is locked if it passes nobody for a cycle of its lights, and a vehicle after longer.
static const double CYCLE_S = 70, LOCKED_S = 300;

static Status watch(Study *study, const Batch *batch, StreetAudit *audit) {
    World *world = NULL;
    const ValidationOptions *options = study->options;
    Status status = world_create(batch->scenario->site, study->result.first_seed, options->simd,
                                 &world, &study->error);
    double ticks = *(const double *)study->test->details * batch->def->tick_rate_hz;
    while (status == STATUS_OK && (double)world_tick(world) < ticks) {
        status = options->stop && *options->stop
                     ? error_set(&study->error, STATUS_IO, "the test was stopped")
                     : world_step(world, NULL, &study->error);
        if (status == STATUS_OK) status = street_audit_tick(audit, world, &study->error);
    }
    world_destroy(world);
    return status;
}

static void find(Study *study, double value, Criterion criterion, const char *name) {
    study_find(study, tally_of(value), criterion, "%s", name);
}

static void run(Study *study) {
    const Batch *batch = study_load(study);
    if (!batch) return;
    study->result.runs = 1;
    if (batch->def->duration_s < CYCLE_S) {
        find(study, batch->def->duration_s, at_least(CYCLE_S),
             "not run: the scenario's duration (s)");
        return;
    }
    StreetAudit audit = {0};
    study->status = watch(study, batch, &audit);
    StreetFindings it = audit.findings;
    street_audit_free(&audit);
    if (study->status != STATUS_OK) return;
    find(study, (double)it.vehicle_overlaps, exactly(0), "overlaps of two vehicles");
    find(study, (double)it.person_overlaps, exactly(0), "overlaps of a vehicle and a person");
    find(study, (double)it.off_road, exactly(0), "times that a vehicle is off the road");
    if (batch->def->streets.turns.count > 0) {
        find(study, (double)it.red_lights, exactly(0), "red lights that are run");
        find(study, it.longest_lull_s, at_most(CYCLE_S),
             "longest that the junction passes nobody (s)");
        find(study, (double)it.stop_lines, reported(), "vehicles through the junction");
    }
    find(study, it.longest_stand_s, at_most(LOCKED_S), "longest that a vehicle stands (s)");
    find(study, it.tightest_share, at_most(1), "sharpest turn, as a share of the vehicle's limit");
    find(study, (double)it.halts, reported(), "dead stops, for somebody who stepped in too late");
    find(study, (double)it.lane_changes, reported(), "changes of lane");
    find(study, it.driven_m / it.driving_s, reported(), "mean speed of the vehicles (m/s)");
}

#define SCENE(number, what, seconds, how_long)                                                   \
    {                                                                                            \
        .name = "traffic-" #number, .title = "Traffic-" #number ": " what,                       \
        .set_up =                                                                                \
            "The bundled scene runs for " how_long ", and every body is checked in every tick.", \
        .criterion =                                                                             \
            "No vehicle overlaps anything, runs a red light, leaves the road or is locked in.",  \
        .seeds = 1, .never_ends = true, .details = &(const double){seconds}, .run = run,         \
        .scenario = "heter-traffic-" #number                                                     \
    }

const ValidationTest heter_traffic[] = {
    SCENE(1, "a winding road", 600, "ten minutes"),
    SCENE(2, "people cross a road", 600, "ten minutes"),
    SCENE(3, "a crossroads with lights", 3600, "an hour"),
};
