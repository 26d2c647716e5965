// Puts a model's numbers on the scale of its tracks, and sorts their entries into gates.
#include "analysis/tally.h"
#include "learn/gan/footage.h"

enum { ENTRIES_FOR_GATE = 15, SORTING_SWEEPS = 20 };

static const float SMALLEST_UNIT_M = 1e-3f;
static const float NARROWEST_GATE = 0.1f;  // its spread, as a share of the usual step

// The root mean square, along each axis, of the steps or of their changes.
static float usual_m(const Walks *walks, bool of_changes) {
    double sum = 0, count = 0;
    for (uint32_t i = 0; i < walks->list.count; i++)
        for (uint32_t k = 2; k < walk_count(walks, i); k++, count += 2) {
            const Vec2 *at = walk_points(walks, i) + k;
            Vec2 step_m = vec2_sub(at[0], at[-1]), before_m = vec2_sub(at[-1], at[-2]);
            sum += vec2_length_sq(of_changes ? vec2_sub(step_m, before_m) : step_m);
        }
    return maxf((float)sqrt(sum / count), SMALLEST_UNIT_M);
}

// In the paper all is in the units of places, in which a step's random part is about 0.02, and is
// lost on the discriminator. The improved form has a unit for each, and gives the change of step.
static GanScales scales_of(const Walks *walks, GanForm form) {
    Box box = box_of_points(walks->points.items, walks->points.count);
    Vec2 half_m = vec2_scale(box_size(box_grown(box, SMALLEST_UNIT_M)), 0.5f);
    GanScales scales = {box_middle(box), half_m, half_m, half_m, .carry = 0};
    if (form == GAN_PAPER) return scales;
    float step_m = usual_m(walks, false), change_m = usual_m(walks, true);
    scales.step_unit_m = vec2(step_m, step_m);
    scales.change_unit_m = vec2(change_m, change_m);
    scales.carry = 1;
    return scales;
}

void gates_entry_of(const Walks *walks, uint32_t index, float out_m[GAN_ENTRY_SIZE]) {
    const Vec2 *points_m = walk_points(walks, index);
    out_m[0] = points_m[0].x;
    out_m[1] = points_m[0].y;
    out_m[2] = points_m[1].x - points_m[0].x;
    out_m[3] = points_m[1].y - points_m[0].y;
}

static float apart(const GanScales *scales, const float *a_m, const float *b_m) {
    float place_m = maxf(scales->place_unit_m.x, scales->place_unit_m.y);
    float step_m = 4 * scales->step_unit_m.x;
    return vec2_length_sq(vec2(a_m[0] - b_m[0], a_m[1] - b_m[1])) / (place_m * place_m) +
           vec2_length_sq(vec2(a_m[2] - b_m[2], a_m[3] - b_m[3])) / (step_m * step_m);
}

uint32_t gates_nearest(const GanModel *model, const float entry_m[GAN_ENTRY_SIZE]) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < model->gate_count; i++)
        if (apart(&model->scales, entry_m, model->gates[i].middle_m) <
            apart(&model->scales, entry_m, model->gates[best].middle_m))
            best = i;
    return best;
}

// The entry that is farthest from any gate becomes one.
static void add_gate(const Walks *walks, GanModel *model) {
    uint32_t farthest = 0;
    float most = 0, entry_m[GAN_ENTRY_SIZE];
    for (uint32_t i = 0; model->gate_count > 0 && i < walks->list.count; i++) {
        gates_entry_of(walks, i, entry_m);
        const GanGate *gate = &model->gates[gates_nearest(model, entry_m)];
        float distance = apart(&model->scales, entry_m, gate->middle_m);
        if (distance > most) farthest = i;
        most = maxf(most, distance);
    }
    gates_entry_of(walks, farthest, model->gates[model->gate_count++].middle_m);
}

// One sweep of Lloyd's k-means. The last leaves the middles, so that entries keep their gates.
static void sort_entries(const Walks *walks, bool is_last, GanModel *model) {
    Tally tallies[GAN_MOST_GATES][GAN_ENTRY_SIZE] = {0};
    for (uint32_t i = 0; i < walks->list.count; i++) {
        float entry_m[GAN_ENTRY_SIZE];
        gates_entry_of(walks, i, entry_m);
        Tally *own = tallies[gates_nearest(model, entry_m)];
        for (uint32_t k = 0; k < GAN_ENTRY_SIZE; k++) tally_add(&own[k], entry_m[k]);
    }
    for (uint32_t i = 0; i < model->gate_count; i++) {
        GanGate *gate = &model->gates[i];
        gate->share = (float)tallies[i][0].count / (float)walks->list.count;
        for (uint32_t k = 0; k < GAN_ENTRY_SIZE; k++) {
            if (!is_last && gate->share > 0) gate->middle_m[k] = (float)tallies[i][k].mean;
            gate->spread_m[k] =
                maxf((float)tally_sd(tallies[i][k]), NARROWEST_GATE * model->scales.step_unit_m.x);
        }
    }
}

void gates_fit(const Walks *taught, GanForm form, uint32_t most, GanModel *model) {
    GanScales scales = model->scales = scales_of(taught, form);
    if (form == GAN_PAPER && most <= 1) {
        Vec2 unit_m = scales.place_unit_m;
        model->gates[model->gate_count++] = (GanGate){
            1, {scales.middle_m.x, scales.middle_m.y}, {unit_m.x, unit_m.y, unit_m.x, unit_m.y}};
        return;
    }
    uint32_t count = MAX(MIN(most, 1 + taught->list.count / ENTRIES_FOR_GATE), 1);
    while (model->gate_count < count) add_gate(taught, model);
    for (uint32_t sweep = 1; sweep <= SORTING_SWEEPS; sweep++)
        sort_entries(taught, sweep == SORTING_SWEEPS, model);
}
