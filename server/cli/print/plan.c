#include "cli/print/plan.h"

#include <string.h>

#include "cli/results.h"

static uint32_t count_holes(Floorplan *plan) {
    return geom_lines(&plan->board, plan->walkable).count -
           geom_polygons(&plan->board, plan->walkable).count;
}

static Phrase counted(uint32_t count, const char *thing) {
    return phrase_format("%u %s%s", count, thing, plural(count));
}

static int name_width(const Floorplan *plan) {
    size_t width = 0;
    for (const PlanLayer *it = plan->layers.items; it < plan->layers.items + plan->layers.count;
         it++) {
        size_t size = strlen(phrase_excerpt(it->name).text);
        if (it->figure_count + it->left_out.count > 0 && size > width) width = size;
    }
    return (int)width;
}

static void print_layers(FILE *to, const Floorplan *plan) {
    const PlanLayer *end = plan->layers.items + plan->layers.count;
    int width = name_width(plan);
    fprintf(to, "Understood:\n");
    for (const PlanLayer *it = plan->layers.items; it < end; it++)
        if (it->figure_count > 0 && it->role != PLAN_UNKNOWN && it->role != PLAN_IGNORE)
            fprintf(to, "  %-*s  %5u as %s\n", width, phrase_excerpt(it->name).text,
                    it->figure_count, plan_role_words[it->role]);
    const char *heading = "Left out:\n";
    for (const PlanLayer *it = plan->layers.items; it < end; it++)
        for (uint32_t i = 0; i < it->left_out.count; i++, heading = "")
            fprintf(to, "%s  %-*s  %5u %s: %s\n", heading, width, phrase_excerpt(it->name).text,
                    it->left_out.items[i].count, it->left_out.items[i].kind,
                    it->left_out.items[i].why);
    if (*heading) fprintf(to, "Nothing is left out.\n");
}

void import_print(FILE *to, Floorplan *plan, const char *scenario, const char *picture) {
    Point size_m = extent_size(geom_extent(&plan->board, plan->walkable));
    fprintf(to, "%s: %s in %s, %.1f by %.1f m, with %.1f m2 to walk on\n", plan->file, plan->format,
            plan->unit, size_m.x_m, size_m.y_m, geom_area_m2(&plan->board, plan->walkable));
    fprintf(to, "  %s, %s, %s, %s and a crowd of %u; %s closed\n",
            counted(plan->exits.count, "exit").text, counted(plan->doors.count, "door").text,
            counted(plan->rooms.count, "room").text,
            counted(plan->obstacles.count, "obstacle").text, floorplan_people(plan),
            counted(plan->closed_gaps, "gap").text);
    print_layers(to, plan);
    if (strcmp(scenario, "-") == 0) return;
    fprintf(to, "Wrote %s%s%s. Next: throng run %s\n", scenario, picture ? " and " : "",
            picture ? picture : "", scenario);
}

static json_t *names_json(const PlanAreas *areas) {
    json_t *names = json_array();
    for (uint32_t i = 0; i < areas->count; i++)
        json_array_append_new(names, json_string(areas->items[i].name));
    return names;
}

json_t *import_json(Floorplan *plan, const char *scenario, const char *picture) {
    json_t *layers = json_array(), *left_out = json_array(), *warnings = json_array();
    for (const PlanLayer *it = plan->layers.items; it < plan->layers.items + plan->layers.count;
         it++) {
        if (it->figure_count > 0)
            json_array_append_new(
                layers,
                json_pack("{ss ss? si sb}", "name", it->name, "role", plan_role_words[it->role],
                          "figures", (int)it->figure_count, "hidden", it->is_hidden));
        for (const Omission *one = it->left_out.items;
             one < it->left_out.items + it->left_out.count; one++)
            json_array_append_new(
                left_out, json_pack("{ss ss si ss}", "layer", it->name, "kind", one->kind, "count",
                                    (int)one->count, "why", one->why));
    }
    for (uint32_t i = 0; i < plan->warnings.count; i++)
        json_array_append_new(warnings, json_string(plan->warnings.items[i].message));
    Extent box = geom_extent(&plan->board, plan->walkable);
    const double *origin = plan->options.origin_deg;
    return json_pack(
        "{ss ss ss so? sf s[ffff] si si si si si so so so so so so so? so?}", "format",
        plan->format, "unit", plan->unit, "unit_source", plan->unit_source, "origin_deg",
        plan->is_geographic ? json_pack("[ff]", origin[0], origin[1]) : NULL, "area_m2",
        geom_area_m2(&plan->board, plan->walkable), "bbox_m", box.low.x_m, box.low.y_m,
        box.high.x_m, box.high.y_m, "holes", (int)count_holes(plan), "closed_gaps",
        (int)plan->closed_gaps, "doors", (int)plan->doors.count, "obstacles",
        (int)plan->obstacles.count, "agents", (int)floorplan_people(plan), "exits",
        names_json(&plan->exits), "starts", names_json(&plan->starts), "rooms",
        names_json(&plan->rooms), "layers", layers, "left_out", left_out, "warnings", warnings,
        "scenario", json_string(scenario), "picture", picture ? json_string(picture) : NULL);
}
