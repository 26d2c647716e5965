#include "host/models/sample.h"

#include <inttypes.h>
#include <string.h>

#include "host/models/models.h"
#include "learn/gan/heat.h"

static const float FLOOR_MARGIN_M = 4, ARRIVAL_REACH_M = 1;

Status sampling_open(const char *database, const char *model, Sampling *out, Error *err) {
    ModelRef ref;
    Status status = model_ref_parse(model, &ref, err);
    if (status == STATUS_OK) status = models_use(database, &ref, &out->use, err);
    if (status != STATUS_OK) return status;
    if (strcmp(out->use.kind, "gan") != 0)
        return error_set(err, STATUS_INVALID,
                         "%s makes no trajectories of its own; need a model such as gan:eth",
                         MODEL_LABEL(&out->use).text);
    out->model = out->use.weights->data;
    return STATUS_OK;
}

void sampling_free(Sampling *sampling) {
    weights_release(sampling->use.weights);
    walks_free(&sampling->walks);
}

Status sampling_draw(Sampling *it, uint32_t count, uint64_t seed, Error *err) {
    if (count < 1 || count > SAMPLE_MOST)
        return error_set(err, STATUS_INVALID, "cannot draw %u trajectories; need 1 to %d", count,
                         SAMPLE_MOST);
    Mill *mill = NEW(Mill, 1);
    if (!mill) return error_no_memory(err);
    *mill = (Mill){it->model, .seed = seed};
    Status status = simd_from_environment(&mill->simd, err);
    Random random = random_stream(seed, RANDOM_ARRIVAL, 0, 0);
    Walks *walks = &it->walks;
    Walk walk = {0};
    for (uint64_t number = 0; status == STATUS_OK && walks->list.count < count;) {
        const GanPath *path = mill_next(mill, &number, walks->fates);
        if (path) {
            walk.count = path->count;
            walks_add(walks, walk, path->points_m);
            walk.start_s -= logarithm(1 - random_unit(&random)) / it->model->habits.rate_per_s;
            if (walks->out_of_memory) status = error_no_memory(err);
        } else {
            status = error_set(err, STATUS_INVALID,
                               "%s had %d trajectories in a row discarded: so far %" PRIu64
                               " began inside its region, %" PRIu64
                               " never left it and %u were kept; train it again",
                               MODEL_LABEL(&it->use).text, MILL_MOST_TRIES,
                               walks->fates[FATE_BEGAN_INSIDE], walks->fates[FATE_NEVER_ENDED],
                               walks->list.count);
        }
    }
    free(mill);
    return status;
}

Status sampling_tracks(const Sampling *it, Trajectories *out, Error *err) {
    const GanModel *model = it->model;
    *out = (Trajectories){.rate_hz = 1 / gan_interval_s(model), .step = 1};
    for (uint32_t i = 0; i < it->walks.list.count; i++) {
        double first = round(it->walks.list.items[i].start_s * out->rate_hz);
        if (first > INT32_MAX - GAN_MOST_POINTS)
            return error_set(err, STATUS_INVALID,
                             "at the recording's rate, only %u trajectories fit on one clock", i);
        for (uint32_t k = 0; k < walk_count(&it->walks, i); k++) {
            Vec2 at_m = walk_points(&it->walks, i)[k];
            Sample sample = {{model->origin_x_m + at_m.x, model->origin_y_m + at_m.y},
                             .frame = (int32_t)(first + k)};
            if (!trajectories_add(out, i + 1, sample)) return error_no_memory(err);
        }
    }
    return STATUS_OK;
}

// At whole metres, in the recording's coordinates.
static Phrase polygon_round(const GanModel *model, Box box) {
    double left = floor(model->origin_x_m + box.low.x),
           right = ceil(model->origin_x_m + box.high.x);
    double low = floor(model->origin_y_m + box.low.y), high = ceil(model->origin_y_m + box.high.y);
    return phrase_format("POLYGON ((%.0f %.0f, %.0f %.0f, %.0f %.0f, %.0f %.0f, %.0f %.0f))", left,
                         low, right, low, right, high, left, high, left, low);
}

Status sampling_scenario(const Sampling *it, Bytes *out, Error *err) {
    const GanModel *model = it->model;
    Vec2 middle_m = model->scales.middle_m, half_m = model->scales.place_unit_m;
    Box box =
        box_grown((Box){vec2_sub(middle_m, half_m), vec2_add(middle_m, half_m)}, FLOOR_MARGIN_M);
    Vec2 thick_m = heat_middle(&model->heat);
    Phrase label = MODEL_LABEL(&it->use);
    const Phrase parts[] = {
        phrase_format("name: gan-%.60s\ndescription: An endless crowd from %s.\n\n", it->use.name,
                      label.text),
        phrase_format("walkable: %s\n\n", polygon_round(model, box).text),
        phrase_format(
            "avatars:\n  in: %s\n\n",
            polygon_round(model, box_grown((Box){thick_m, thick_m}, ARRIVAL_REACH_M)).text),
        phrase_format("populations:\n  - name: crowd\n    source:\n      model: %s\n"
                      "      density: 1  # times the recording's %.2g people a second\n",
                      label.text, (double)model->habits.rate_per_s)};
    bool fits = true;
    for (size_t i = 0; fits && i < COUNT_OF(parts); i++)
        fits = bytes_append(out, parts[i].text, strlen(parts[i].text));
    return fits && bytes_append(out, "", 1) ? STATUS_OK : error_no_memory(err);
}
