// Routes on the plans of their levels, as SVG. Its units are centimetres from the origin.
#include <string.h>

#include "host/debrief/report_parts.h"
#include "host/view/scene.h"
#include "scenario/words.h"

#define MARGIN_M 1.0

static double across(const Throng__V1__Scene *scene, double x_m) {
    return (x_m - scene->origin_m->x) * 100;
}
static double down(const Throng__V1__Scene *scene, double y_m) {
    return (scene->origin_m->y - y_m) * 100;
}

static void write_points(Html *html, const Throng__V1__Scene *scene, const double *xy_m,
                         size_t size) {
    for (size_t i = 0; i + 1 < size; i += 2)
        html_write(html, "%s",
                   phrase_format("%c%.0f %.0f", i == 0 ? 'M' : ' ', across(scene, xy_m[i]),
                                 down(scene, xy_m[i + 1]))
                       .text);
}

static void write_shape(Html *html, const Throng__V1__Scene *scene, const char *class,
                        const Throng__V1__Shape *shape) {
    html_write(html, "<path class=\"%s\" d=\"", class);
    for (size_t i = 0; i < shape->n_rings; i++) {
        write_points(html, scene, shape->rings[i]->xy_m, shape->rings[i]->n_xy_m);
        html_write(html, "Z");
    }
    html_write(html, "\"/>");
}

static bool joins(const Throng__V1__Flight *flight, uint32_t level) {
    return flight->from_level == level || flight->to_level == level;
}

void plans_write_floors(Html *html, const Throng__V1__Scene *scene) {
    html_write(html, "<svg class=\"report-floors\" aria-hidden=\"true\"><defs>");
    for (uint32_t level = 0; level < scene->n_levels; level++) {
        html_write(html, "<g id=\"report-level-%u\">", level);
        write_shape(html, scene, "report-floor", scene->levels[level]->walkable);
        for (size_t i = 0; i < scene->n_areas; i++)
            if (scene->drill && *scene->drill->assembly && scene->areas[i]->level == level &&
                strcmp(scene->areas[i]->name, scene->drill->assembly) == 0)
                write_shape(html, scene, "report-assembly", scene->areas[i]->shape);
        for (size_t i = 0; i < scene->n_flights; i++) {
            if (!joins(scene->flights[i], level)) continue;
            double xy_m[8];
            scene_outline_flight(scene->flights[i], xy_m);
            html_write(html, "<path class=\"report-flight\" d=\"");
            write_points(html, scene, xy_m, COUNT_OF(xy_m));
            html_write(html, "Z\"/>");
        }
        html_write(html, "</g>");
    }
    html_write(html, "</defs></svg>\n");
}

// A flight is on both of its levels.
static bool is_on(const Throng__V1__Scene *scene, const Throng__V1__Stretch *stretch,
                  uint32_t level) {
    for (size_t i = 0; i < scene->n_flights; i++)
        if (strcmp(scene->flights[i]->name, stretch->surface) == 0)
            return joins(scene->flights[i], level);
    return strcmp(scene->levels[level]->name, stretch->surface) == 0;
}

static bool touches(const Throng__V1__Scene *scene, Throng__V1__Stretch *const *way, size_t count,
                    uint32_t level) {
    for (size_t i = 0; i < count; i++)
        if (is_on(scene, way[i], level)) return true;
    return false;
}

static void write_way(Html *html, const Throng__V1__Scene *scene, const char *class,
                      Throng__V1__Stretch *const *way, size_t count, uint32_t level) {
    if (!touches(scene, way, count, level)) return;
    html_write(html, "<path class=\"%s\" d=\"", class);
    for (size_t i = 0; i < count; i++)
        if (is_on(scene, way[i], level)) write_points(html, scene, way[i]->xy_m, way[i]->n_xy_m);
    html_write(html, "\"/>");
}

// A line of no length with a round cap, so that it has one size on plans of any scale.
static void write_dot(Html *html, const Throng__V1__Scene *scene, const char *class,
                      const double xy_m[2]) {
    html_write(html, "<path class=\"%s\" d=\"", class);
    write_points(html, scene, xy_m, 2);
    html_write(html, "h1\"/>");
}

static void write_ends(Html *html, const Throng__V1__Scene *scene,
                       const Throng__V1__PersonReport *person, uint32_t level) {
    if (person->n_route == 0) return;
    const Throng__V1__Stretch *first = person->route[0], *last = person->route[person->n_route - 1];
    if (is_on(scene, first, level)) {
        write_dot(html, scene, "report-end", first->xy_m);
        write_dot(html, scene, "report-start", first->xy_m);
    }
    if (is_on(scene, last, level))
        write_dot(html, scene, "report-end", last->xy_m + last->n_xy_m - 2);
}

// Of all levels together, so that they are drawn to one scale and lie above each other.
static Phrase view_box(const Throng__V1__Scene *scene) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (size_t level = 0; level < scene->n_levels; level++) {
        const Throng__V1__Shape *floor = scene->levels[level]->walkable;
        for (size_t r = 0; r < floor->n_rings; r++)
            for (size_t i = 0; i < floor->rings[r]->n_xy_m; i++) {
                low[i % 2] = fmin(low[i % 2], floor->rings[r]->xy_m[i] - MARGIN_M);
                high[i % 2] = fmax(high[i % 2], floor->rings[r]->xy_m[i] + MARGIN_M);
            }
    }
    return phrase_format("%.0f %.0f %.0f %.0f", across(scene, low[0]), down(scene, high[1]),
                         (high[0] - low[0]) * 100, (high[1] - low[1]) * 100);
}

static bool is_visited(const Throng__V1__Scene *scene, Throng__V1__PersonReport *const *people,
                       size_t count, uint32_t level) {
    for (size_t i = 0; i < count; i++)
        if (touches(scene, people[i]->route, people[i]->n_route, level)) return true;
    return count == 1 && touches(scene, people[0]->best_route, people[0]->n_best_route, level);
}

void plans_write(Html *html, const Throng__V1__Scene *scene,
                 Throng__V1__PersonReport *const *people, size_t count) {
    Phrase box = view_box(scene);
    html_write(html, "<div class=\"report-plans\">");
    for (uint32_t level = (uint32_t)scene->n_levels; level-- > 0;) {
        if (!is_visited(scene, people, count, level)) continue;
        const char *name = scene->n_levels > 1 ? scene->levels[level]->name : "";
        html_write(html,
                   "<figure><svg role=\"img\" aria-label=\"Routes on the plan %s\" viewBox=\"%s\">"
                   "<use href=\"#report-level-%u\"/>",
                   name, box.text, level);
        if (count == 1)
            write_way(html, scene, "report-best", people[0]->best_route, people[0]->n_best_route,
                      level);
        for (size_t i = 0; i < count; i++)
            write_way(html, scene, count == 1 ? "report-route" : "report-route report-faint",
                      people[i]->route, people[i]->n_route, level);
        for (size_t i = 0; i < count; i++) write_ends(html, scene, people[i], level);
        html_write(html, "</svg><figcaption>%s</figcaption></figure>", name);
    }
    html_write(html, "</div>\n");
}
