// The requests that load a scenario only to tell of it.
#include <string.h>

#include "host/host_state.h"
#include "host/library/library.h"
#include "host/library/preview.h"
#include "host/library/requests.h"
#include "host/view/agents.h"
#include "host/view/scene.h"

enum { MOST_STARTS = 20000, MOST_REMARKS = 1000 };

// The text that a request stands for.
typedef struct {
    const char *name, *yaml;
    char *saved;  // the same text, if it is from malloc()
} Text;

const char *bundled_name(const Throng__V1__Scenario *source) {
    return source && source->source_case == THRONG__V1__SCENARIO__SOURCE_BUNDLED ? source->bundled
                                                                                 : NULL;
}

static Status find_text(const Call *call, const Throng__V1__Scenario *source, Text *text,
                        Error *err) {
    switch (source ? source->source_case : THRONG__V1__SCENARIO__SOURCE__NOT_SET) {
        case THRONG__V1__SCENARIO__SOURCE_YAML:
            *text = (Text){.name = "scenario", .yaml = source->yaml};
            return STATUS_OK;
        case THRONG__V1__SCENARIO__SOURCE_BUNDLED:
            text->name = source->bundled;
            return scenario_find_bundled(text->name, NULL, &text->yaml, err);
        case THRONG__V1__SCENARIO__SOURCE_SAVED: {
            text->name = source->saved;
            Status status = library_get_scenario(database_of(call), text->name,
                                                 &(StoredScenario){0}, &text->saved, err);
            text->yaml = text->saved;
            return status;
        }
        default:
            return error_set(err, STATUS_INVALID,
                             "the request has no scenario; need yaml, bundled or saved");
    }
}

static Overrides overrides_of(const Throng__V1__Scenario *source) {
    return (Overrides){(const char *const *)source->set, (uint32_t)source->n_set};
}

static Status load_text(const Call *call, const Throng__V1__Scenario *source, Text text,
                        LoadOptions options, Scenario **out, Error *err) {
    options.overrides = overrides_of(source);
    options.assets = library_shelf(database_of(call));
    return scenario_parse_with(text.name, text.yaml, strlen(text.yaml), options, out, err);
}

Status load_requested(const Call *call, const Throng__V1__Scenario *source, Scenario **out,
                      Error *err) {
    Text text = {0};
    Status status = find_text(call, source, &text, err);
    if (status == STATUS_OK) status = load_text(call, source, text, (LoadOptions){0}, out, err);
    free(text.saved);
    return status;
}

typedef struct {
    Throng__V1__Remark remark;
    Throng__V1__Vector place_m;
} RemarkView;

static Throng__V1__Remark *remark_view(Error *from, RemarkView *view) {
    throng__v1__remark__init(&view->remark);
    view->remark.message = from->message + from->cause_at;
    view->remark.line = (uint32_t)from->line;
    view->remark.column = (uint32_t)from->column;
    view->remark.place_m = packet_place(from, &view->place_m);
    view->remark.level = from->place.level;
    return &view->remark;
}

// Without memory the report goes without its scene.
static void report_scene(void *context, const WorldDef *def, const Scenario *scenario) {
    Throng__V1__ScenarioReport *report = context;
    report->area_m2 = scenario->area_m2;
    scene_create_decorated(def, scenario->decor, &report->scene, NULL);
}

// Agents are placed too, since there may be no room for them.
static Status report_starts(const Scenario *scenario, Throng__V1__ScenarioReport *report,
                            Error *err) {
    const WorldDef *def = site_def(scenario->site);
    World *world = NULL;
    Snapshot *snapshot = NULL;
    Status status = world_create(scenario->site, def->seed, SIMD_SCALAR, &world, err);
    if (status == STATUS_OK) status = snapshot_take(world, &snapshot, err);
    if (status == STATUS_OK) {
        report->agents = snapshot->count;
        for (uint32_t i = 0; i < snapshot->count; i++)
            report->vehicles += snapshot->half_length_m[i] > 0;
        report->starts = agents_sample(def, snapshot, MOST_STARTS);
        if (!report->starts) status = error_no_memory(err);
    }
    snapshot_release(snapshot);
    world_destroy(world);
    return status;
}

static void answer_report(Call *call, Throng__V1__ScenarioReport report, Remarks warnings,
                          Error *fault) {
    size_t count = report.n_warnings = report.n_remarks = MIN(warnings.count, MOST_REMARKS);
    RemarkView *views = NEW(RemarkView, count + 1);
    report.warnings = NEW(char *, count);
    report.remarks = NEW(Throng__V1__Remark *, count);
    if (views && report.warnings && report.remarks) {
        for (size_t i = 0; i < count; i++) {
            report.warnings[i] = warnings.items[i].message;
            report.remarks[i] = remark_view(&warnings.items[i], &views[i]);
        }
        if (fault) report.error = remark_view(fault, &views[count]);
        call_answer(call, RESPONSE(REPORT, report, &report));
    } else {
        call_fail_no_memory(call);
    }
    free(report.remarks);
    free(report.warnings);
    free(views);
}

void check_scenario(Call *call) {
    const Throng__V1__CheckScenario *check = call_request(call)->check_scenario;
    Throng__V1__ScenarioReport report = THRONG__V1__SCENARIO_REPORT__INIT;
    LoadOptions options = {.is_draft = check->draft,
                           .show_remains = check->draft ? report_scene : NULL,
                           .context = &report};
    Scenario *scenario = NULL;
    Text text = {0};
    Error err;
    Status status = find_text(call, check->scenario, &text, &err);
    bool has_text = status == STATUS_OK;
    if (has_text) status = load_text(call, check->scenario, text, options, &scenario, &err);
    if (status == STATUS_OK) {
        report_scene(&report, site_def(scenario->site), scenario);
        status = report.scene ? report_starts(scenario, &report, &err) : error_no_memory(&err);
    }
    bool is_fault = check->draft && has_text && status == STATUS_INVALID;
    if (status == STATUS_OK || is_fault)
        answer_report(call, report, scenario ? scenario->warnings : (Remarks){0},
                      is_fault ? &err : NULL);
    else
        call_fail(call, status, &err);
    free(report.starts);
    scene_destroy(report.scene);
    scenario_destroy(scenario);
    free(text.saved);
}

static bool uses_stored_model(const WorldDef *def) {
    for (uint32_t i = 0; i < def->model_count; i++)
        if (def->models[i].version > 0) return true;
    return false;
}

static Status make_preview(Call *call, const Throng__V1__Scenario *source, Text text, Bytes *out,
                           Error *err) {
    PreviewKey key = preview_key(text.name, text.yaml, overrides_of(source));
    if (preview_cache_find(&call->host->previews, key, out)) return STATUS_OK;
    Scenario *scenario = NULL;
    Status status = load_text(call, source, text, (LoadOptions){0}, &scenario, err);
    if (status == STATUS_OK) status = preview_pack(scenario, out, err);
    // The same text has other scenery once an asset's name has passed to other bytes, and other
    // steering once a model has a new version.
    if (status == STATUS_OK && scenario->decor->scenery_count == 0 &&
        !uses_stored_model(site_def(scenario->site)))
        preview_cache_add(&call->host->previews, key, out);
    scenario_destroy(scenario);
    return status;
}

void preview_scenario(Call *call) {
    const Throng__V1__Scenario *source = call_request(call)->preview_scenario->scenario;
    bool is_as_bundled = bundled_name(source) && source->n_set == 0;
    if (source && !is_as_bundled &&
        call_needs_instructor(call, "a preview of anything but a bundled scenario as it is"))
        return;
    Text text = {0};
    Bytes packed = {0};
    Throng__V1__Preview *preview = NULL;
    Error err;
    Status status = find_text(call, source, &text, &err);
    if (status == STATUS_OK) status = make_preview(call, source, text, &packed, &err);
    if (status == STATUS_OK &&
        !(preview = throng__v1__preview__unpack(NULL, packed.count, packed.items)))
        status = error_no_memory(&err);
    call_settle(call, status, RESPONSE(PREVIEW, preview, preview), &err);
    if (preview) throng__v1__preview__free_unpacked(preview, NULL);
    free(packed.items);
    free(text.saved);
}
