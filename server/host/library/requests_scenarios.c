// Listing, reading and saving the texts of scenarios.
#include "host/data/datasets.h"
#include "host/host_state.h"
#include "host/library/library.h"
#include "host/library/requests.h"
#include "scenario/among.h"

static Throng__V1__ScenarioInfo describe_bundled(BundledScenario *bundled) {
    Throng__V1__ScenarioInfo info = THRONG__V1__SCENARIO_INFO__INIT;
    info.name = bundled->name;
    info.description = bundled->description;
    info.validates = bundled->validates;
    return info;
}

static Throng__V1__ScenarioInfo describe_saved(StoredScenario *saved) {
    Throng__V1__ScenarioInfo info = THRONG__V1__SCENARIO_INFO__INIT;
    info.name = saved->name;
    info.description = saved->description;
    info.revision = saved->revision;
    info.modified = saved->modified;
    return info;
}

void list_scenarios(Call *call) {
    Error err;
    SavedScenarios saved = {0};
    Throng__V1__ScenarioList list = THRONG__V1__SCENARIO_LIST__INIT;
    list.can_save = call->role >= ROLE(INSTRUCTOR) && database_of(call);
    Status status =
        list.can_save ? library_list_scenarios(database_of(call), &saved, &err) : STATUS_OK;
    list.n_scenarios = scenario_bundled_count();
    list.n_saved = saved.count;
    size_t count = list.n_scenarios + list.n_saved;
    BundledScenario *bundled = NEW(BundledScenario, list.n_scenarios);
    Throng__V1__ScenarioInfo *infos = NEW(Throng__V1__ScenarioInfo, count);
    list.scenarios = NEW(Throng__V1__ScenarioInfo *, count);
    if (!bundled || !infos || !list.scenarios) status = error_no_memory(&err);
    for (uint32_t i = 0; status == STATUS_OK && i < count; i++) {
        if (i < list.n_scenarios) status = scenario_bundled_info(i, &bundled[i], &err);
        infos[i] = i < list.n_scenarios ? describe_bundled(&bundled[i])
                                        : describe_saved(&saved.items[i - list.n_scenarios]);
        list.scenarios[i] = &infos[i];
    }
    if (status == STATUS_OK) {
        list.saved = list.scenarios + list.n_scenarios;
        call_answer(call, RESPONSE(SCENARIOS, scenarios, &list));
    } else {
        call_fail(call, status, &err);
    }
    free(list.scenarios);
    free(infos);
    free(bundled);
    free(saved.items);
}

static void answer_text(Call *call, Throng__V1__ScenarioInfo info, const char *yaml) {
    Throng__V1__ScenarioText text = THRONG__V1__SCENARIO_TEXT__INIT;
    text.info = &info;
    text.yaml = (char *)yaml;
    call_answer(call, RESPONSE(TEXT, text, &text));
}

static void get_bundled(Call *call, const char *name) {
    BundledScenario bundled;
    const char *yaml = NULL;
    Error err;
    if (scenario_find_bundled(name, &bundled, &yaml, &err) == STATUS_OK)
        answer_text(call, describe_bundled(&bundled), yaml);
    else
        call_fail(call, STATUS_NOT_FOUND, &err);
}

static void get_saved(Call *call, const char *name) {
    if (call_needs_instructor(call, "reading a saved scenario")) return;
    StoredScenario saved;
    char *yaml = NULL;
    Error err;
    Status status = library_get_scenario(database_of(call), name, &saved, &yaml, &err);
    if (status == STATUS_OK)
        answer_text(call, describe_saved(&saved), yaml);
    else
        call_fail(call, status, &err);
    free(yaml);
}

static void get_among(Call *call, const char *dataset) {
    if (call_needs_instructor(call, "reading a dataset")) return;
    StoredDataset info;
    Reading reading = {0};
    Throng__V1__ScenarioText text = THRONG__V1__SCENARIO_TEXT__INIT;
    Error err;
    Status status = datasets_read(database_of(call), dataset, &info, &reading, &err);
    if (status == STATUS_OK)
        status = among_write(&reading.tracks, &(AmongSource){info.name, .dataset = info.name},
                             &text.yaml, &err);
    reading_free(&reading);
    if (status != STATUS_OK) {
        call_fail(call, status, &err);
        return;
    }
    call_answer(call, RESPONSE(TEXT, text, &text));
    free(text.yaml);
}

void get_scenario(Call *call) {
    const Throng__V1__GetScenario *get = call_request(call)->get_scenario;
    switch (get->source_case) {
        case THRONG__V1__GET_SCENARIO__SOURCE_BUNDLED: get_bundled(call, get->bundled); break;
        case THRONG__V1__GET_SCENARIO__SOURCE_SAVED: get_saved(call, get->saved); break;
        case THRONG__V1__GET_SCENARIO__SOURCE_AMONG_DATASET:
            get_among(call, get->among_dataset);
            break;
        default:
            call_refuse(call, ERROR_CODE(INVALID),
                        "the request names no scenario; need bundled or saved");
    }
}

static void answer_saved(Call *call, Status status, StoredScenario *saved, const Error *err) {
    if (status != STATUS_OK) {
        call_fail(call, status, err);
        return;
    }
    Throng__V1__ScenarioInfo info = describe_saved(saved);
    call_answer(call, RESPONSE(SAVED, saved, &info));
}

// No revision is as high as REVISION_ANY, so a client's number must not be taken for that.
static uint64_t revision_from_wire(uint64_t revision) { return MIN(revision, REVISION_ANY - 1); }

void save_scenario(Call *call) {
    const Throng__V1__SaveScenario *save = call_request(call)->save_scenario;
    uint64_t revision = save->overwrite ? REVISION_ANY : revision_from_wire(save->revision);
    StoredScenario saved;
    Error err;
    Status status =
        library_save_scenario(database_of(call), save->name, save->yaml, revision, &saved, &err);
    answer_saved(call, status, &saved, &err);
}

void rename_scenario(Call *call) {
    const Throng__V1__RenameScenario *request = call_request(call)->rename_scenario;
    StoredScenario saved;
    Error err;
    Status status =
        library_rename_scenario(database_of(call), request->name, request->new_name, &saved, &err);
    answer_saved(call, status, &saved, &err);
}

void delete_scenario(Call *call) {
    const Throng__V1__DeleteScenario *request = call_request(call)->delete_scenario;
    uint64_t revision =
        request->revision == 0 ? REVISION_ANY : revision_from_wire(request->revision);
    Error err;
    Status status = library_delete_scenario(database_of(call), request->name, revision, &err);
    call_settle(call, status, NULL, &err);
}
