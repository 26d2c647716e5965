// A report as HTML: a sheet for the class, and one for each participant.
#include <inttypes.h>

#include "base/embedded.h"
#include "base/order.h"
#include "host/debrief/report_parts.h"
#include "scenario/words.h"

extern const EmbeddedFiles report_style;

// So many fit on a sheet. The message has more.
enum { DEEDS_PRINTED = 30, PLACES_PRINTED = 12 };

static const char *const standings[] = {
    [STANDING(INSIDE)] = "Still inside",
    [STANDING(OUT)] = "Out, not reported",
    [STANDING(REPORTED)] = "Reported",
    [STANDING(LEFT)] = "Left the drill",
};

static Phrase clock_time(double time_s) {
    uint64_t whole = (uint64_t)time_s;
    return phrase_format("%" PRIu64 ":%02" PRIu64, whole / 60, whole % 60);
}

static Phrase amount(double value, const char *unit) {
    return isnan(value) ? phrase_format("–") : phrase_format("%.1f %s", value, unit);
}

// Only a way that led out compares with the best.
static double detour_m(const Throng__V1__PersonReport *person) {
    return isnan(person->out_s + person->best_m) ? NAN : fmax(person->walked_m - person->best_m, 0);
}

static Phrase where(const char *area, const char *surface, const Throng__V1__Scene *scene) {
    if (scene->n_levels == 1 && scene->n_flights == 0)
        return phrase_format("%s", *area ? area : "elsewhere");
    return phrase_format("%s%s%s", area, *area ? ", " : "", surface);
}

static Phrase standing(const Throng__V1__Head *head, const Throng__V1__Scene *scene) {
    if (head->standing == STANDING(OUT) && !(scene->drill && *scene->drill->assembly))
        return phrase_format("Out");
    if (head->standing != STANDING(INSIDE) || (!*head->area && scene->n_levels == 1))
        return phrase_format("%s", standings[head->standing]);
    return phrase_format("%s: %s", standings[head->standing],
                         where(head->area, head->place->surface, scene).text);
}

static void open_sheet(Html *html, const Throng__V1__DrillReport *report, const char *title,
                       const char *subtitle) {
    html_write(
        html,
        "<article class=\"report-sheet\"><header><div><h2>%s</h2><p>%s</p></div><p>%s<br>%s<br>",
        title, subtitle, report->name,
        phrase_format("Run %" PRIu64 ", %.10s", report->run, report->started).text);
    if (isnan(report->alarm_s))
        html_write(html, "No alarm in %s", clock_time(report->duration_s).text);
    else
        html_write(html, "Alarm at %s of %s", clock_time(report->alarm_s).text,
                   clock_time(report->duration_s).text);
    if (report->parent_run != 0)
        html_write(html, "<br>Forked from run %s at %s",
                   phrase_format("%" PRIu64, report->parent_run).text,
                   clock_time(report->forked_s).text);
    html_write(html, "</p></header>\n");
}

static void close_sheet(Html *html, const Throng__V1__DrillReport *report) {
    html_write(
        html,
        "<footer>Figures count from the alarm. The best way is the shortest one out, and takes no "
        "account of fire or smoke.");
    if (report->routes_from_s > 0)
        html_write(html, " Routes and actions from before %s are no longer stored.",
                   clock_time(report->routes_from_s).text);
    html_write(html, "</footer></article>\n");
}

static void write_figure(Html *html, const char *label, Phrase value) {
    html_write(html, "<div><dt>%s</dt><dd>%s</dd></div>", label, value.text);
}

static void write_deeds(Html *html, const Throng__V1__PersonReport *person) {
    html_write(html, "<h3>Actions (%u) and messages (%u)</h3><ol class=\"report-list\">",
               person->actions, person->messages);
    for (size_t i = 0; i < MIN(person->n_deeds, DEEDS_PRINTED); i++) {
        const Throng__V1__Deed *deed = person->deeds[i];
        html_write(html, "<li><b>%s</b><span>%s", clock_time(deed->time_s).text, deed->what);
        if (*deed->text) html_write(html, ": <q>%s</q>", phrase_excerpt(deed->text).text);
        html_write(html, "</span></li>");
    }
    if (person->n_deeds > DEEDS_PRINTED)
        html_write(html, "<li><b></b><span>and %u%s more</span></li>",
                   (unsigned)person->n_deeds - DEEDS_PRINTED,
                   person->n_deeds == MOST_DEEDS ? " or" : "");
    html_write(html, "</ol>\n");
}

static void write_person(Html *html, const Throng__V1__DrillReport *report,
                         const Throng__V1__Scene *scene, Throng__V1__PersonReport *person) {
    const Throng__V1__Head *head = person->head;
    open_sheet(
        html, report, head->code,
        phrase_format("%s%s%s", head->team, *head->team ? " · " : "", standing(head, scene).text)
            .text);
    html_write(html, "<dl class=\"report-figures\">");
    write_figure(html, "Time to react", amount(person->reaction_s, "s"));
    write_figure(html, "Time to get out", amount(person->out_s, "s"));
    write_figure(html, "Time to report", amount(person->reported_s, "s"));
    write_figure(html, "Time in smoke", amount(person->smoke_s, "s"));
    write_figure(html, "Way walked", amount(person->walked_m, "m"));
    write_figure(html, "Best way", amount(person->best_m, "m"));
    write_figure(html, "Detour", amount(detour_m(person), "m"));
    write_figure(html, "Contacts", phrase_format("%u", person->contacts));
    html_write(
        html,
        "</dl>\n<h3>Route</h3><p class=\"report-key\"><i class=\"report-key-route\"></i>Walked");
    if (person->n_best_route > 0) html_write(html, "<i class=\"report-key-best\"></i>Best");
    html_write(html, "<i class=\"report-key-start\"></i>%s<i class=\"report-key-end\"></i>%s</p>",
               isnan(person->alarm_s) ? "Start" : "At the alarm",
               isnan(person->out_s) ? "Last seen" : "Out");
    plans_write(html, scene, &person, 1);
    write_deeds(html, person);
    close_sheet(html, report);
}

// Of the people who have that figure, which lies at `offset` in their reports.
static double median(const Throng__V1__DrillReport *report, size_t offset) {
    double values[CONDUCT_MOST_KEPT];
    size_t count = 0;
    for (size_t i = 0; i < report->n_people; i++) {
        values[count] = *(const double *)((const char *)report->people[i] + offset);
        count += !isnan(values[count]);
    }
    doubles_sort(values, count);
    return count > 0 ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

static void write_totals(Html *html, const Throng__V1__DrillReport *report) {
    const Throng__V1__HeadCount *heads = report->head_count;
    size_t by_standing[COUNT_OF(standings)] = {0}, cleared = 0, wrongly = 0;
    for (size_t i = 0; i < heads->n_participants; i++)
        by_standing[heads->participants[i]->standing]++;
    for (size_t i = 0; i < heads->n_rooms; i++) {
        cleared += heads->rooms[i]->cleared_tick != 0;
        wrongly += heads->rooms[i]->overlooked > 0;
    }
    size_t reported = by_standing[STANDING(REPORTED)];
    html_write(html, "<dl class=\"report-figures\">");
    write_figure(
        html, "Participants out",
        phrase_format("%zu of %zu", reported + by_standing[STANDING(OUT)], heads->n_participants));
    write_figure(html, "Reported", phrase_format("%zu of %zu", reported, heads->n_participants));
    write_figure(html, "Occupants out",
                 phrase_format("%" PRIu64 " of %" PRIu64,
                               heads->occupants - heads->occupants_inside, heads->occupants));
    write_figure(html, "Rooms declared clear",
                 phrase_format("%zu of %zu", cleared, heads->n_rooms));
    write_figure(html, "Median time to react",
                 amount(median(report, offsetof(Throng__V1__PersonReport, reaction_s)), "s"));
    write_figure(html, "Median time to get out",
                 amount(median(report, offsetof(Throng__V1__PersonReport, out_s)), "s"));
    write_figure(html, "Median time in smoke",
                 amount(median(report, offsetof(Throng__V1__PersonReport, smoke_s)), "s"));
    write_figure(html, "Wrongly declared clear", phrase_format("%zu", wrongly));
    html_write(html, "</dl>\n");
}

static void write_people(Html *html, const Throng__V1__DrillReport *report,
                         const Throng__V1__Scene *scene) {
    html_write(html,
               "<h3>Participants</h3><div class=\"report-table\" "
               "tabindex=\"0\"><table><thead><tr><th>Code<th>Team<th>At the end"
               "<th>React<th>Out<th>Walked<th>Best<th>Smoke<th>Actions<th>Messages<tbody>");
    for (size_t i = 0; i < report->n_people; i++) {
        const Throng__V1__PersonReport *it = report->people[i];
        html_write(html,
                   "<tr><th scope=\"row\">%s<td>%s<td>%s<td>%s<td>%s<td>%s<td>%s<td>%s<td>%u<td>%u",
                   it->head->code, it->head->team, standing(it->head, scene).text,
                   amount(it->reaction_s, "s").text, amount(it->out_s, "s").text,
                   amount(it->walked_m, "m").text, amount(it->best_m, "m").text,
                   amount(it->smoke_s, "s").text, it->actions, it->messages);
    }
    html_write(html, "</table></div>\n");
}

static void write_missed(Html *html, const Throng__V1__HeadCount *heads,
                         const Throng__V1__Scene *scene) {
    if (heads->n_whereabouts > 0) {
        html_write(html, "<h3>Occupants still inside</h3><ul class=\"report-list\">");
        uint32_t rest = heads->occupants_inside;
        for (size_t i = 0; i < MIN(heads->n_whereabouts, PLACES_PRINTED); i++) {
            const Throng__V1__Whereabouts *it = heads->whereabouts[i];
            html_write(html, "<li><b>%u</b><span>%s</span></li>", it->count,
                       where(it->area, it->surface, scene).text);
            rest -= it->count;
        }
        if (rest > 0) html_write(html, "<li><b>%u</b><span>in other places</span></li>", rest);
        html_write(html, "</ul>\n");
    }
    if (heads->n_rooms == 0) return;
    html_write(html, "<h3>Rooms</h3><ul class=\"report-list\">");
    for (size_t i = 0; i < heads->n_rooms; i++) {
        const Throng__V1__RoomCheck *room = heads->rooms[i];
        const Throng__V1__Head *by = heads_find(heads, room->cleared_by);
        if (room->cleared_tick == 0) continue;
        html_write(html, "<li><b>%s</b><span>%s, by %s",
                   clock_time((double)room->cleared_tick / scene->tick_rate_hz).text, room->room,
                   by ? by->code : "somebody");
        if (room->overlooked > 0)
            html_write(html, ": <strong>%u still in it</strong>", room->overlooked);
        html_write(html, "</span></li>");
    }
    html_write(html, "</ul><p>");
    const char *lead = "Never declared clear: ";
    for (size_t i = 0; i < heads->n_rooms; i++) {
        if (heads->rooms[i]->cleared_tick != 0) continue;
        html_write(html, "%s%s", lead, heads->rooms[i]->room);
        lead = ", ";
    }
    html_write(html, "</p>\n");
}

static void write_class(Html *html, const Throng__V1__DrillReport *report,
                        const Throng__V1__Scene *scene) {
    open_sheet(html, report, "The class",
               report->n_people == 0 ? "Nobody took part"
                                     : phrase_format("%zu participant%s", report->n_people,
                                                     report->n_people == 1 ? "" : "s")
                                           .text);
    write_totals(html, report);
    if (report->n_people > 0) write_people(html, report, scene);
    if (report->n_people > 1) {
        html_write(html, "<h3>Routes</h3>");
        plans_write(html, scene, report->people, report->n_people);
    }
    write_missed(html, report->head_count, scene);
    close_sheet(html, report);
}

void report_write_html(Html *html, const Throng__V1__DrillReport *report,
                       const Throng__V1__Scene *scene, bool is_page) {
    if (is_page) {
        html_write(html,
                   "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">"
                   "<meta name=\"viewport\" content=\"width=device-width\"><title>Drill report: "
                   "%s</title>\n<style>\n",
                   report->name);
        const EmbeddedFile *style = &report_style.items[0];
        if (html->status == STATUS_OK && !bytes_append(html->out, style->data, style->size))
            html->status = error_no_memory(html->err);
        html_write(html, "</style>\n<body class=\"report-page\">\n");
    }
    plans_write_floors(html, scene);
    if (report->head_count) write_class(html, report, scene);
    for (size_t i = 0; i < report->n_people; i++)
        write_person(html, report, scene, report->people[i]);
}
