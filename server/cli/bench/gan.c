// Times the bundled model's trajectories, beside the same networks in PyTorch, and its ticks.
#include <stdio.h>

#include "cli/bench/bench.h"
#include "cli/bench/child/child.h"
#include "host/models/sample.h"

static const double PAPERS_MS = 0.15;

enum { COUNT = 1024, REPEATS = 9, TICKS = 12000 };

static Status time_throng(Sampling *sampling, double *ms, double *points, Error *err) {
    double times_ms[REPEATS];
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < REPEATS; i++) {
        walks_free(&sampling->walks);
        double start_ns = bench_cpu_ns();
        status = sampling_draw(sampling, COUNT, i, err);
        times_ms[i] = (bench_cpu_ns() - start_ns) / 1e6 / COUNT;
        *points += (double)sampling->walks.points.count / COUNT / REPEATS;
    }
    if (status == STATUS_OK) *ms = bench_median(times_ms, REPEATS);
    return status;
}

static json_t *floats_json(const void *floats, size_t size) {
    json_t *list = json_array();
    for (size_t i = 0; i < size / sizeof(float); i++)
        json_array_append_new(list, json_real(((const float *)floats)[i]));
    return list;
}

static Status time_pytorch(const GanModel *it, json_t **out, Error *err) {
    char folder[PATH_MAX], path[PATH_MAX + 16];
    Status status = child_folder_make(folder, err);
    if (status != STATUS_OK) return status;
    snprintf(path, sizeof path, "%s/model.json", folder);
    json_t *model =
        json_pack("{si si si si so so so so so}", "count", COUNT, "repeats", REPEATS, "most_points",
                  (int)it->most_points, "most_steps_back", (int)it->most_steps_back, "scales",
                  floats_json(&it->scales, sizeof it->scales), "gates",
                  floats_json(it->gates, it->gate_count * sizeof(GanGate)), "edges",
                  floats_json(it->edges, it->edge_count * sizeof(Segment)), "entry",
                  floats_json(it->entry_weights, sizeof it->entry_weights), "step",
                  floats_json(it->step_weights, sizeof it->step_weights));
    status = model && json_dump_file(model, path, JSON_COMPACT) == 0
                 ? child_run_script("gan.py", folder, (const char *[]){path, NULL}, out, err)
                 : error_set(err, STATUS_IO, "cannot write %s", path);
    json_decref(model);
    child_folder_remove(folder);
    return status;
}

static Status time_ticks(CliRows *report, Error *err) {
    static const char *const dense[] = {"populations.crowd.source.density=20"};
    Scenario *scenario = NULL;
    World *world = NULL;
    SimdLevel simd;
    double *times_us = NEW(double, TICKS);
    Status status = times_us ? simd_from_environment(&simd, err) : error_no_memory(err);
    if (status == STATUS_OK)
        status = scenario_open_bundled("gan-eth", (Overrides){dense, 1}, &scenario, err);
    if (status == STATUS_OK) status = world_create(scenario->site, 1, simd, &world, err);
    for (uint32_t i = 0; status == STATUS_OK && i < TICKS; i++) {
        double start_ns = bench_cpu_ns();
        status = world_step(world, NULL, err);
        times_us[i] = (bench_cpu_ns() - start_ns) / 1e3;
    }
    if (status == STATUS_OK) {
        bench_figure(report, "the median tick at 20 times the recording's density, CPU us",
                     bench_median(times_us, TICKS));
        bench_figure(report, "the tick that only one in 1,000 exceeds, CPU us",
                     times_us[TICKS - TICKS / 1000]);
    }
    world_destroy(world);
    scenario_destroy(scenario);
    free(times_us);
    return status;
}

Status bench_gan(CliRows *report, Error *err) {
    Sampling sampling = {0};
    json_t *peer = NULL;
    double ms = 0, points = 0;
    Status status = bench_name_kernels(err);
    if (status == STATUS_OK) status = sampling_open(NULL, "gan:eth@0", &sampling, err);
    if (status == STATUS_OK) status = time_throng(&sampling, &ms, &points, err);
    if (status == STATUS_OK) status = time_pytorch(sampling.model, &peer, err);
    sampling_free(&sampling);
    if (status != STATUS_OK) return status;
    double peer_ms = child_figure(peer, "ms"), peer_points = child_figure(peer, "points");
    bench_claim(report, "a trajectory, CPU ms", "at most the 0.15 of the paper's GPU", ms,
                ms <= PAPERS_MS);
    bench_figure(report, "the same in PyTorch, CPU ms", peer_ms);
    bench_claim(report, "times as fast as PyTorch", "above 1", peer_ms / ms, peer_ms > ms);
    bench_figure(report, "points in a trajectory", points);
    bench_claim(report, "the same in PyTorch", "within 5 %, or it did other work", peer_points,
                fabs(peer_points / points - 1) <= 0.05);
    json_decref(peer);
    return time_ticks(report, err);
}
