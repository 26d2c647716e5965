#include "host/record/camera.h"

#include <string.h>

#include "host/record/frames.h"
#include "host/view/situation.h"

// A tick moves an agent by its new velocity, which over several ticks is taken to change evenly.
Camera camera_for(double tick_rate_hz, uint64_t frame_every_ticks) {
    double tick = 4096.0 * FRAME_STEPS_PER_M * QUANTIZE_VELOCITY_STEP_MPS / tick_rate_hz;
    double before = tick * (double)(frame_every_ticks - 1) / 2;
    Camera camera = {0};
    film_restart(&camera.film,
                 (Stride){(uint32_t)llround(before + tick), (uint32_t)llround(before)});
    return camera;
}

void camera_free(Camera *camera) {
    film_free(&camera->film);
    free(camera->switches.items);
    for (Strip strip = 0; strip < STRIP_COUNT; strip++) free(camera->strips[strip].items);
}

void camera_cut(Camera *camera) { film_restart(&camera->film, camera->film.stride); }

static Shot *develop(const Camera *camera, Shot head) {
    head.size = head.switches_size = camera->switches.count;
    for (Strip strip = 0; strip < STRIP_COUNT; strip++)
        head.size += head.strip_sizes[strip] = camera->strips[strip].count;
    Shot *shot = malloc(sizeof *shot + head.size);
    if (!shot) return NULL;
    *shot = head;
    uint8_t *out = mempcpy(shot->bytes, camera->switches.items, head.switches_size);
    for (Strip strip = 0; strip < STRIP_COUNT; strip++)
        out = mempcpy(out, camera->strips[strip].items, head.strip_sizes[strip]);
    return shot;
}

Shot *camera_shoot(Camera *camera, const Snapshot *snapshot, SimdLevel simd) {
    Shot head = {.tick = snapshot->tick, .is_key = !camera->film.is_keyed}, *shot = NULL;
    for (Strip strip = 0; strip < STRIP_COUNT; strip++) camera->strips[strip].count = 0;
    if (situation_pack_switches(snapshot, &camera->switches) &&
        film_encode(&camera->film, snapshot, FRAME_QUANTIZATION, simd, camera->strips))
        shot = develop(camera, head);
    if (!shot) camera_cut(camera);
    return shot;
}
