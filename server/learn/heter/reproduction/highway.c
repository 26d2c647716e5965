// The congested highway. Each car enters when, where and as fast as recorded, keeps its lane, and
// chooses as vehicles in a world do, but with no rule of safety besides its energy. The jam comes
// from beyond the stretch that was filmed, so the front car of each lane replays its recorded
// speed.
#include "learn/heter/reproduction/footage.h"
#include "learn/heter/reproduction/scores.h"
#include "learn/heter/reproduction/variants.h"
#include "steer/heter/choice.h"
#include "steer/heter/heter.h"

static const double TOPS[SCORE_COUNT] = {15, 30};
static const double RATE_HZ = 10, LANE_M = 3.66;

// Without the ramp.
static const HeterFootage highway = {
    .path = "ngsim/i80_first_minute_2hz.csv", .high = {6 * 3.66, 1000}, .duration_s = 60};

static const float paper_params[HETER_PARAM_COUNT] = {
    [HETER_KEEP_HEADING] = 1, [HETER_KEEP_SPEED] = 5,  [HETER_COLLISION] = 1,
    [HETER_ANTICIPATION] = 1, [HETER_ATTRACTION] = 20, [HETER_DIRECTION] = 3,
    [HETER_SIDEWAYS] = 1,     PAPER_FORM(3, 5, 10, 2)};

enum { BETTER, PAPER, NO_LIBRARY, PAPER_NO_LIBRARY, VARIANT_COUNT };

static const Variant variants[VARIANT_COUNT] = {
    [BETTER] = {.name = "default"},
    [PAPER] = {"paper's form", .paper_params = paper_params},
    [NO_LIBRARY] = {"no library", .lacks_library = true},
    [PAPER_NO_LIBRARY] = {"paper's form, no library", paper_params, true},
};

// The road runs along y, and a place is that of the front bumper.
typedef struct {
    const Track *track;
    bool is_on_road;
    int lane;
    Position at;
    float speed_mps, next_mps;
} Car;

typedef struct {
    Car *cars;
    uint32_t count;
    HeterLibrary library;
    float params[STEERING_MAX_PARAMS];
    float free_mps;  // that all prefer: the fastest that was recorded
    uint64_t seed;
    SimdLevel simd;
    Tally overlaps_percent;  // of each car in each step
} Highway;

static const Car *leader_of(const Highway *road, const Car *car) {
    const Car *leader = NULL;
    for (const Car *it = road->cars; it < road->cars + road->count; it++)
        if (it->is_on_road && it->lane == car->lane && it->at.y_m > car->at.y_m &&
            (!leader || it->at.y_m < leader->at.y_m))
            leader = it;
    return leader;
}

static float choose_mps(Highway *road, const Car *car, int32_t frame) {
    const Car *leader = leader_of(road, car);
    uint32_t age = (uint32_t)(frame - car->track->samples.items[0].frame);
    if (!leader) return track_velocity_mps(car->track, age, RATE_HZ).y;
    float gap_m = (float)(leader->at.y_m - car->at.y_m) - leader->track->length_m;
    tally_add(&road->overlaps_percent, gap_m < 0 ? 100 : 0);
    HeterOther other = heter_ahead(gap_m, leader->speed_mps);
    float whim = heter_whim(&road->library, road->params[HETER_WHIMS],
                            heter_ticket(road->seed, car->track->id), frame / RATE_HZ);
    HeterChooser chooser = {.library = &road->library,
                            .params = road->params,
                            .step_s = (float)(1 / RATE_HZ),
                            .velocity_mps = vec2(car->speed_mps, 0),
                            .control = vec2(1, 0),
                            .preferred_mps = road->free_mps * whim,
                            .limit_mps = INFINITY,
                            .avoided = &other,
                            .attractors = &other,
                            .avoided_count = 1,
                            .attractor_count = 1};
    return heter_choose(&chooser, road->simd).x;
}

static Car car_of(const Track *track) {
    Position at = track->samples.items[0].at;
    return (Car){.track = track,
                 .is_on_road = true,
                 .lane = (int)(at.x_m / LANE_M),
                 .at = at,
                 .speed_mps = track_velocity_mps(track, 0, RATE_HZ).y};
}

// Each car is there for the recorded time. False when out of memory.
static bool drive(Highway *road, const Trajectories *real, Trajectories *out) {
    FrameRange frames = trajectories_frames(real);
    Car *end = road->cars + road->count;
    for (int32_t frame = frames.first; frame <= frames.last; frame++) {
        for (uint32_t i = 0; i < road->count; i++) {
            const Track *track = &real->tracks.items[i];
            uint32_t age = (uint32_t)(frame - track->samples.items[0].frame);
            if (age == 0) road->cars[i] = car_of(track);
            road->cars[i].is_on_road = age < track->samples.count;
        }
        for (Car *car = road->cars; car < end; car++)
            if (car->is_on_road) car->next_mps = choose_mps(road, car, frame);
        for (Car *car = road->cars; car < end; car++) {
            if (!car->is_on_road) continue;
            if (!trajectories_add(out, car->track->id, (Sample){.at = car->at, .frame = frame}))
                return false;
            car->speed_mps = car->next_mps;
            car->at.y_m += car->speed_mps / RATE_HZ;
        }
    }
    return true;
}

// Gives the share of steps with an overlap in each run.
static Tally score(Study *study, const Trajectories *real, const Profile *real_profile,
                   const Weights *library, const Variant *variant, Showing *showing) {
    Highway road = {
        .cars = NEW(Car, real->tracks.count),
        .count = real->tracks.count,
        .library = heter_library(variant->lacks_library ? NULL : library->data, HETER_CARS),
        .simd = study->options->simd};
    const HeterSection *recorded = heter_section(library->data, HETER_CARS);
    road.free_mps = (float)recorded->group_count * recorded->width_mps;
    memcpy(road.params, study->batch.def->populations[0].params, sizeof road.params);
    variant_apply(variant, road.params);
    Tally overlaps_percent = {0};
    *showing = (Showing){.name = variant->name};
    for (uint32_t run = 0; run < (variant == variants ? study->result.runs : 1); run++) {
        Trajectories simulated = {.rate_hz = RATE_HZ, .step = 1};
        road.seed = study->result.first_seed + run;
        road.overlaps_percent = (Tally){0};
        if (!road.cars || !drive(&road, real, &simulated))
            study->status = error_no_memory(&study->error);
        Profile profile = profile_of(study, &simulated, TOPS);
        showing_add(showing, &profile, real_profile);
        tally_add(&overlaps_percent, road.overlaps_percent.mean);
        trajectories_free(&simulated);
    }
    free(road.cars);
    return overlaps_percent;
}

static void compare(Study *study, const Trajectories *real, const Weights *library) {
    const Criterion criteria[VARIANT_COUNT][SCORE_COUNT] = {
        [BETTER] = {at_most(0.25), at_most(0.24)},
        [PAPER] = {compared_with("the paper: 0.2507"), compared_with("the paper: 0.2383")},
        [NO_LIBRARY] = {reported(), reported()},
        [PAPER_NO_LIBRARY] = {compared_with("the paper: 0.6132"),
                              compared_with("the paper: 0.2649")}};
    Profile profile = profile_of(study, real, TOPS);
    Showing showings[VARIANT_COUNT];
    for (uint32_t i = 0; i < VARIANT_COUNT; i++) {
        const char *name = variants[i].name;
        Tally overlaps_percent = score(study, real, &profile, library, &variants[i], &showings[i]);
        const Tally *scores = showings[i].scores;
        study_find(study, scores[SCORE_SPEED], criteria[i][SCORE_SPEED], "%s: speed score", name);
        study_find(study, scores[SCORE_DISTANCE], criteria[i][SCORE_DISTANCE], "%s: distance score",
                   name);
        study_find(study, overlaps_percent, reported(), "%s: steps with an overlap, %%", name);
    }
    showings_draw(study, &profile, showings, NO_LIBRARY + 1, TOPS);
}

static void run(Study *study) {
    if (!study_load(study)) return;
    study->result.tick_rate_hz = RATE_HZ;
    study->result.bodies =
        phrase_format("the recorded lengths, and the parameters of the scene's cars");
    Trajectories real = {0};
    Weights *library = NULL;
    if (footage_tracks(study, &highway, RATE_HZ, &real) &&
        footage_library(study, &highway, &library))
        compare(study, &real, library);
    weights_release(library);
    trajectories_free(&real);
}

const ValidationTest heter_highway = {
    .name = "highway",
    .title = "The highway",
    .set_up =
        "The vehicles of a congested minute of NGSIM's I-80 drive its six lanes again. The "
        "front one of each lane replays its speed, and the others would go as fast as anybody did. "
        "There is only this recording, so it also fills the library.",
    .criterion =
        "The speed score is at most 0.25 and the distance score at most 0.24, as in the paper.",
    .seeds = 10,
    .run = run,
    .scenario = "heter-traffic-1",
};
