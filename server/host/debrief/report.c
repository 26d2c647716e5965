#include <inttypes.h>

#include "host/debrief/report_parts.h"
#include "host/fork/moment.h"
#include "host/lookup.h"
#include "host/view/scene_parts.h"
#include "scenario/words.h"

// Best ways go by the doors as they were at the alarm. Those who join later hear it later, and each
// such time costs a replay from a checkpoint, so beyond these the last one serves.
enum { MOST_ALARM_TIMES = 8 };

const Throng__V1__Head *heads_find(const Throng__V1__HeadCount *heads, uint32_t avatar) {
    for (size_t i = 0; i < heads->n_participants; i++)
        if (heads->participants[i]->avatar == avatar) return heads->participants[i];
    return NULL;
}

static bool is_wanted(const ReportDef *def, const Throng__V1__Head *head) {
    if (def->code && strcmp(def->code, head->code) != 0) return false;
    return !def->guest || strcmp(def->guest_code, head->code) == 0 ||
           hearer_owns(def->guest, (AgentId){head->avatar});
}

static Throng__V1__Head *copy_head(const Throng__V1__Head *head) {
    uint8_t *packed = malloc(throng__v1__head__get_packed_size(head));
    if (!packed) return NULL;
    Throng__V1__Head *copy =
        throng__v1__head__unpack(NULL, throng__v1__head__pack(head, packed), packed);
    free(packed);
    return copy;
}

static double since_alarm_s(const Conduct *conduct, uint64_t tick, double rate_hz) {
    bool counts = conduct->alarm_tick != 0 && tick >= conduct->alarm_tick;
    return counts ? (double)(tick - conduct->alarm_tick) / rate_hz : NAN;
}

static Subject describe(const World *world, const Conduct *conduct,
                        Throng__V1__PersonReport *person) {
    double rate_hz = world_def(world)->tick_rate_hz;
    bool was_alarmed = conduct->alarm_tick != 0;
    person->alarm_s = was_alarmed ? (double)conduct->alarm_tick / rate_hz : NAN;
    person->reaction_s = since_alarm_s(conduct, conduct->moved_tick, rate_hz);
    person->out_s = since_alarm_s(conduct, conduct->out_tick, rate_hz);
    person->reported_s = since_alarm_s(conduct, conduct->reported_tick, rate_hz);
    person->walked_m = was_alarmed ? conduct->walked_to_out_m : conduct->walked_m;
    person->best_m = NAN;
    person->smoke_s = conduct->smoke_s;
    person->contacts = conduct->contacts;
    uint64_t last = conduct->out_tick    ? conduct->out_tick
                    : conduct->left_tick ? conduct->left_tick - 1
                                         : world_tick(world);
    return (Subject){
        person, conduct, {was_alarmed ? conduct->alarm_tick : conduct->joined_tick, last}};
}

static bool add_people(Reporting *reporting, const ReportDef *def, const World *world) {
    Throng__V1__DrillReport *report = reporting->report;
    uint32_t count = 0;
    const Conduct *conducts = world_conducts(world, &count);
    if (!(report->people = NEW(Throng__V1__PersonReport *, count))) return false;
    for (uint32_t i = 0; i < count; i++) {
        const Throng__V1__Head *head = heads_find(reporting->heads, conducts[i].id);
        if (!head || !is_wanted(def, head)) continue;
        Throng__V1__PersonReport *person = APPEND(report, people, person_report);
        if (!person || !(person->head = copy_head(head)) ||
            !(person->deeds = NEW(Throng__V1__Deed *, MOST_DEEDS)) ||
            !ARRAY_PUSH(&reporting->subjects, describe(world, &conducts[i], person)))
            return false;
    }
    return true;
}

static Status add_best_way(const Subject *subject, World *world, Error *err) {
    const WorldDef *def = world_def(world);
    Throng__V1__PersonReport *person = subject->person;
    BestWay way = {0};
    Status status = world_best_way(world, subject->conduct->alarm_place, &way, err);
    // The way's own length weighs stairs by their pace, and this is to compare with what was
    // walked.
    if (status == STATUS_OK) person->best_m = 0;
    for (uint32_t i = 0; status == STATUS_OK && i < way.points.count; i++) {
        PlanPoint point = way.points.items[i];
        if (i > 0) person->best_m += vec2_distance(way.points.items[i - 1].at_m, point.at_m);
        if (!way_extend(&person->best_route, &person->n_best_route,
                        surface_name(def, point.surface),
                        point.surface >= def->building.level_count, def->origin_x_m + point.at_m.x,
                        def->origin_y_m + point.at_m.y))
            status = error_no_memory(err);
    }
    free(way.points.items);
    return status == STATUS_NO_MEMORY ? status : STATUS_OK;  // there may be no way out
}

static Status add_best_ways(Reporting *reporting, const ReportDef *def, const Moment *last,
                            Error *err) {
    Moment then = {0};
    Status status = STATUS_OK;
    for (uint32_t i = 0, times = 0; status == STATUS_OK && i < reporting->subjects.count; i++) {
        const Subject *subject = &reporting->subjects.items[i];
        uint64_t tick = subject->conduct->alarm_tick;
        if (tick == 0) continue;
        if (tick != then.tick && times++ < MOST_ALARM_TIMES) {
            moment_free(&then);
            then = (Moment){def->run, tick, .scenario = scenario_retain(last->scenario)};
            // Where that tick is no longer stored, the doors of the last one will do.
            if (moment_reach(&then, def->database_path, NULL, NULL) != STATUS_OK)
                moment_free(&then);
        }
        status = add_best_way(subject, then.world ? then.world : last->world, err);
    }
    moment_free(&then);
    return status;
}

typedef struct {
    uint64_t run;
    TickRange range;
} Chapter;

typedef ARRAY(Chapter) Chapters;

// From the run back, for as long as each forebear has the ticks before its fork's.
static Status list_chapters(const ReportDef *def, uint64_t last_tick, Chapters *out, Error *err) {
    for (uint64_t run = def->run, tick = last_tick;;) {
        RecordedRun found;
        bool has_tick = run_open_at(def->database_path, run, tick, &found, NULL) == STATUS_OK &&
                        found.row.first_tick <= tick && tick <= found.row.ticks;
        StoredRun row = found.row;
        recorded_run_close(&found);
        if (!has_tick) return STATUS_OK;
        if (!ARRAY_PUSH(out, (Chapter){row.id, {row.first_tick, tick}}))
            return error_no_memory(err);
        if (row.parent_run == 0 || row.parent_run >= row.id || row.first_tick != row.fork_tick ||
            row.fork_tick == 0)
            return STATUS_OK;
        run = row.parent_run;
        tick = row.fork_tick;
    }
}

static Status add_chapters(Reporting *reporting, const ReportDef *def, const Moment *last,
                           Error *err) {
    Chapters chapters = {0};
    OpenRuns *open_runs = open_runs_create(def->database_path);
    Status status =
        open_runs ? list_chapters(def, last->tick, &chapters, err) : error_no_memory(err);
    if (chapters.count > 0)
        reporting->report->routes_from_s = (double)chapters.items[chapters.count - 1].range.first /
                                           world_def(last->world)->tick_rate_hz;
    for (uint32_t i = chapters.count; status == STATUS_OK && i-- > 0;) {
        OpenRun *open = NULL;
        status = open_runs_take(open_runs, chapters.items[i].run, &open, err);
        if (status == STATUS_OK) status = routes_add(reporting, open, chapters.items[i].range, err);
        if (status == STATUS_OK) status = deeds_add(reporting, open, chapters.items[i].range, err);
        open_runs_return(open_runs, open, status);
    }
    open_runs_destroy(open_runs);
    free(chapters.items);
    return status;
}

static Status add_html(Throng__V1__DrillReport *report, const RecordedRun *run, bool is_page,
                       Error *err) {
    Throng__V1__Scene *scene = NULL;
    Bytes text = {0};
    Html html = {.out = &text, .err = err, .status = recorded_run_scene(run, &scene, err)};
    if (html.status == STATUS_OK) report_write_html(&html, report, scene, is_page);
    if (html.status == STATUS_OK && !bytes_append(&text, "", 1)) html.status = error_no_memory(err);
    if (html.status == STATUS_OK)
        report->html = (char *)text.items;
    else
        free(text.items);
    scene_destroy(scene);
    return html.status;
}

static bool add_heading(Throng__V1__DrillReport *report, const StoredRun *run, const World *world) {
    report->run = run->id;
    report->duration_s = (double)run->ticks / run->tick_rate_hz;
    report->parent_run = run->parent_run;
    report->forked_s = run->parent_run != 0 ? (double)run->fork_tick / run->tick_rate_hz : NAN;
    // The events may tell of an earlier one, unless their run has been deleted.
    uint32_t count = 0;
    const Conduct *conducts = world_conducts(world, &count);
    report->alarm_s = NAN;
    for (uint32_t i = 0; i < count; i++)
        if (conducts[i].alarm_tick != 0)
            report->alarm_s =
                fmin(report->alarm_s, (double)conducts[i].alarm_tick / run->tick_rate_hz);
    return copy_text(run->name, &report->name) && copy_text(run->started, &report->started);
}

static Status check_somebody(const Reporting *reporting, const ReportDef *def, Error *err) {
    if (reporting->subjects.count > 0 || (!def->code && !def->guest)) return STATUS_OK;
    if (def->guest)
        return error_set(err, STATUS_NOT_FOUND, "run %" PRIu64 " has no such avatar of yours",
                         def->run);
    return error_set(err, STATUS_NOT_FOUND, "run %" PRIu64 " has no participant %s", def->run,
                     phrase_excerpt(def->code).text);
}

Status report_create(ReportDef def, Throng__V1__DrillReport **out, Error *err) {
    Reporting reporting = {.report = message_create(&throng__v1__drill_report__descriptor),
                           .guest = def.guest};
    Throng__V1__DrillReport *report = reporting.report;
    Throng__V1__HeadCount *heads = NULL;
    RecordedRun run;
    Status status = run_open_at(def.database_path, def.run, LAST_TICK, &run, err);
    Moment last = {.run = def.run, .tick = run.row.ticks};
    if (status == STATUS_OK) status = moment_reach(&last, def.database_path, NULL, err);
    if (status == STATUS_OK) status = head_count_create(last.world, &last.visitors, &heads, err);
    reporting.heads = heads;
    if (status == STATUS_OK && !(report && add_heading(report, &run.row, last.world) &&
                                 add_people(&reporting, &def, last.world)))
        status = error_no_memory(err);
    if (status == STATUS_OK) status = check_somebody(&reporting, &def, err);
    if (status == STATUS_OK) status = add_best_ways(&reporting, &def, &last, err);
    if (status == STATUS_OK) status = add_chapters(&reporting, &def, &last, err);
    if (status == STATUS_OK && !def.code && !def.guest)
        SWAP(Throng__V1__HeadCount *, report->head_count, heads);
    if (status == STATUS_OK && def.form != REPORT_FORM(UNSPECIFIED))
        status = add_html(report, &run, def.form == REPORT_FORM(PAGE), err);

    if (status == STATUS_OK)
        *out = report;
    else
        throng__v1__drill_report__free_unpacked(report, NULL);
    throng__v1__head_count__free_unpacked(heads, NULL);
    free(reporting.subjects.items);
    moment_free(&last);
    recorded_run_close(&run);
    return status;
}
