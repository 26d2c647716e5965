#include "host/view/agents.h"

#include "host/view/quantize.h"

enum { WIDE_COLUMNS = 2, NARROW_COLUMNS = 11 };

static void *take_column(uint8_t **memory, size_t *size_field, size_t count, size_t item_size) {
    void *column = *memory;
    *memory += count * item_size;
    *size_field = count;
    return column;
}

// The columns follow the message in the same allocation, the widest first.
static Throng__V1__Agents *agents_allocate(size_t count, uint32_t channels) {
    Throng__V1__Agents *agents =
        malloc(sizeof *agents + count * (WIDE_COLUMNS * sizeof(double) +
                                         (NARROW_COLUMNS + channels) * sizeof(float)));
    if (!agents) return NULL;
    throng__v1__agents__init(agents);
    uint8_t *memory = (uint8_t *)(agents + 1);
#define TAKE(name) \
    agents->name = take_column(&memory, &agents->n_##name, count, sizeof *agents->name)
    TAKE(x_m);
    TAKE(y_m);
    TAKE(id);
    TAKE(vx_mps);
    TAKE(vy_mps);
    TAKE(facing_rad);
    TAKE(activity);
    TAKE(population);
    TAKE(surface);
    TAKE(radius_m);
    TAKE(task);
    TAKE(gesture);
    TAKE(partner);
#undef TAKE
    agents->signals = take_column(&memory, &agents->n_signals, count * channels, sizeof(float));
    agents->signal_channels = channels;
    return agents;
}

Throng__V1__Agents *agents_create(const WorldDef *def, const Snapshot *snapshot,
                                  const uint32_t *rows, uint32_t count, bool signals) {
    uint32_t channels = signals ? snapshot->signal_channels : 0;
    Throng__V1__Agents *agents = agents_allocate(count, channels);
    for (uint32_t i = 0; agents && i < count; i++) {
        uint32_t row = rows ? rows[i] : i;
        agents->id[i] = snapshot->id[row];
        agents->x_m[i] = def->origin_x_m + snapshot->x_m[row];
        agents->y_m[i] = def->origin_y_m + snapshot->y_m[row];
        agents->vx_mps[i] = snapshot->vx_mps[row];
        agents->vy_mps[i] = snapshot->vy_mps[row];
        agents->facing_rad[i] = snapshot->heading_rad[row];
        agents->activity[i] = (Throng__V1__Activity)snapshot->activity[row];
        agents->population[i] = snapshot->population[row];
        agents->surface[i] = snapshot->surface[row];
        agents->radius_m[i] = snapshot->radius_m[row];
        agents->task[i] = (Throng__V1__Task)snapshot->task[row];
        agents->gesture[i] = (Throng__V1__Gesture)snapshot->gesture[row];
        agents->partner[i] = snapshot->partner[row];
        for (uint32_t k = 0; k < channels; k++)
            agents->signals[i * channels + k] = snapshot->signal[k][row];
    }
    return agents;
}

Throng__V1__Agents *agents_from_rows(const Throng__V1__Vector *origin_m, double step_m,
                                     const BlockRows *rows) {
    uint32_t channels = block_signal_channels(rows);
    Throng__V1__Agents *agents = agents_allocate(rows->count, channels);
    for (uint32_t i = 0; agents && i < rows->count; i++) {
        int8_t facing =
            (int8_t)block_value(rows, COLUMN_FACING, i);  // so that it is from -pi to pi
        agents->id[i] = rows->id[i];
        agents->x_m[i] = origin_m->x + block_value(rows, COLUMN_X, i) * step_m;
        agents->y_m[i] = origin_m->y + block_value(rows, COLUMN_Y, i) * step_m;
        agents->vx_mps[i] = (float)(block_value(rows, COLUMN_VX, i) * QUANTIZE_VELOCITY_STEP_MPS);
        agents->vy_mps[i] = (float)(block_value(rows, COLUMN_VY, i) * QUANTIZE_VELOCITY_STEP_MPS);
        agents->facing_rad[i] = (float)(facing * 2 * M_PI / QUANTIZE_FACING_STEPS);
        agents->activity[i] = (Throng__V1__Activity)block_value(rows, COLUMN_ACTIVITY, i);
        agents->population[i] = (uint32_t)block_value(rows, COLUMN_POPULATION, i);
        agents->surface[i] = (uint32_t)block_value(rows, COLUMN_SURFACE, i);
        agents->radius_m[i] = (float)(block_value(rows, COLUMN_RADIUS, i) * QUANTIZE_RADIUS_STEP_M);
        agents->task[i] = (Throng__V1__Task)block_value(rows, COLUMN_TASK, i);
        agents->gesture[i] = (Throng__V1__Gesture)block_value(rows, COLUMN_GESTURE, i);
        agents->partner[i] = (uint32_t)block_value(rows, COLUMN_PARTNER, i);
        for (uint32_t k = 0; k < channels; k++)
            agents->signals[i * channels + k] =
                (float)block_value(rows, COLUMN_SIGNAL + k, i) / SIGNAL_STEPS;
    }
    return agents;
}

Throng__V1__Agents *agents_sample(const WorldDef *def, const Snapshot *snapshot, uint32_t most) {
    uint32_t count = MIN(snapshot->count, most), *rows = NEW(uint32_t, count);
    for (uint32_t i = 0; rows && i < count; i++)
        rows[i] = (uint32_t)((uint64_t)i * snapshot->count / count);
    Throng__V1__Agents *agents = rows ? agents_create(def, snapshot, rows, count, false) : NULL;
    free(rows);
    return agents;
}

void doors_to_wire(const Snapshot *snapshot, Throng__V1__DoorState *out) {
    for (uint32_t i = 0; i < snapshot->door_count; i++)
        out[i] = (Throng__V1__DoorState)snapshot->doors[i];
}
