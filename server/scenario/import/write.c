// A furnished plan as a scenario that people can read and change.
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "scenario/bounds.h"
#include "scenario/import/parts.h"

static const double GRID_M = 0.001;

enum { LINE_BYTES = 90 };

typedef struct {
    Floorplan *plan;
    Board *board;
    Bytes *out;
    uint32_t line_start;
    const char *indent;  // of the lines that a shape is folded into; NULL for one line
} Writer;

PRINTF_LIKE(2) static void put(Writer *writer, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *line_end = strrchr(text, '\n');
    if (line_end) writer->line_start = writer->out->count + (uint32_t)(line_end - text) + 1;
    if (bytes_append(writer->out, text, strlen(text) + 1))
        writer->out->count--;
    else
        writer->board->failed = true;
}

static Phrase number(double metres) {
    return phrase_format("%.13g", round(metres / GRID_M) * GRID_M + 0.0);
}

static void put_comma(Writer *writer, bool wants_line) {
    if (writer->indent && (wants_line || writer->out->count - writer->line_start > LINE_BYTES - 15))
        put(writer, ",\n%s", writer->indent);
    else
        put(writer, ", ");
}

static void put_polygon(Writer *writer, Geom polygon) {
    Parts rings = geom_lines(writer->board, polygon);
    put(writer, "(");
    for (uint32_t ring = 0; ring < rings.count; ring++) {
        Points points = geom_points(writer->board, rings.items[ring]);
        if (ring > 0) put_comma(writer, true);
        put(writer, "(");
        for (uint32_t i = 0; i < points.count; i++) {
            if (i > 0) put_comma(writer, false);
            put(writer, "%s %s", number(points.items[i].x_m).text,
                number(points.items[i].y_m).text);
        }
        put(writer, ")");
    }
    put(writer, ")");
}

static Parts to_millimetres(Board *board, Geom shape) {
    return geom_polygons(board, geom_snap(board, geom_simplify(board, shape, GRID_M), GRID_M));
}

static void put_shape(Writer *writer, Parts polygons, const char *indent) {
    writer->indent = indent;
    put(writer, "%s", polygons.count > 1 ? "MULTIPOLYGON (" : "POLYGON ");
    for (uint32_t i = 0; i < polygons.count; i++) {
        if (i > 0) put_comma(writer, true);
        put_polygon(writer, polygons.items[i]);
    }
    put(writer, "%s%s", polygons.count > 1 ? ")" : "", indent ? "\n" : "");
}

Phrase yaml_quoted(const char *text) {
    Phrase excerpt = phrase_excerpt(text), out = {"'"};
    size_t size = 1;
    for (const char *at = excerpt.text; *at && size < SCENARIO_MAX_NAME_BYTES - 2; at++) {
        if (*at == '\'') out.text[size++] = *at;
        out.text[size++] = *at;
    }
    out.text[text_utf8_prefix(out.text, size)] = '\0';
    return phrase_format("%s'", out.text);
}

static void put_head(Writer *writer) {
    Floorplan *plan = writer->plan;
    Phrase file = phrase_format("%s", basename(plan->file)), name = file;
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text) *dot = '\0';
    put(writer, "name: %s\n", yaml_quoted(name.text[0] ? name.text : "plan").text);
    put(writer, "description: %s\n",
        yaml_quoted(phrase_format("Imported from %s.", file.text).text).text);
    double across_m = extent_across(geom_extent(writer->board, plan->walkable));
    put(writer, "duration: %.0f  # at most; it ends once everybody is out\n",
        600 * ceil(across_m / 150));
    if (plan->is_geographic)
        put(writer, "# Metres east and north of longitude %.9g, latitude %.9g.\n",
            plan->options.origin_deg[0], plan->options.origin_deg[1]);
}

static void put_crowds(Writer *writer) {
    Floorplan *plan = writer->plan;
    put(writer, "\n# A first crowd, whose size follows from the room that it has.\npopulations:\n");
    for (const PlanCrowd *it = plan->crowds.items; it < plan->crowds.items + plan->crowds.count;
         it++) {
        put(writer, "  - name: %s\n    count: %u\n    in: %s\n    journey: [%s", it->name,
            it->count, it->area, it->exits.count > 1 ? "{nearest: [" : "");
        writer->indent = "      ";
        for (uint32_t i = 0; i < it->exits.count; i++) {
            if (i > 0) put_comma(writer, false);
            put(writer, "%s", plan->exits.items[plan->crowd_exits.items[it->exits.first + i]].name);
        }
        put(writer, "%s]\n", it->exits.count > 1 ? "]}" : "");
    }
}

static void put_areas(Writer *writer, const PlanAreas *areas) {
    for (uint32_t i = 0; i < areas->count; i++) {
        put(writer, "  %s: ", areas->items[i].name);
        put_shape(writer, to_millimetres(writer->board, areas->items[i].shape), "    ");
    }
}

static void put_doors(Writer *writer) {
    const Stretches *doors = &writer->plan->doors;
    if (doors->count > 0) put(writer, "\ndoors:\n");
    for (uint32_t i = 0; i < doors->count; i++) {
        Stretch it = doors->items[i];
        put(writer, "  - {name: door_%u, across: [[%s, %s], [%s, %s]]}\n", i + 1,
            number(it.a.x_m).text, number(it.a.y_m).text, number(it.b.x_m).text,
            number(it.b.y_m).text);
    }
}

static void put_obstacles(Writer *writer) {
    Floorplan *plan = writer->plan;
    const char *heading = "\nobstacles:\n";
    for (const PlanArea *it = plan->obstacles.items;
         it < plan->obstacles.items + plan->obstacles.count; it++) {
        if (geom_mean_width_m(writer->board, it->shape) < GRID_M) continue;
        Parts polygons = to_millimetres(writer->board, it->shape);
        if (polygons.count == 0) continue;
        put(writer, "%s  - ", heading);
        if (it->name)
            put(writer, "name: %s\n    shape: ", plan_new_name(plan, it->name, "obstacle"));
        put_shape(writer, polygons, "      ");
        heading = "";
    }
}

Status floorplan_write_scenario(Floorplan *plan, Bytes *out, Error *err) {
    Writer writer = {plan, &plan->board, out, .line_start = out->count};
    put_head(&writer);
    put_crowds(&writer);
    put(&writer, "\nareas:\n");
    if (plan->exit_is_made_up)
        put(&writer, "  # The plan shows no exit, so this one is made up.\n");
    put_areas(&writer, &plan->exits);
    put_areas(&writer, &plan->starts);
    put_areas(&writer, &plan->rooms);
    put_doors(&writer);
    bool lists_obstacles = plan->obstacles.count <= SCENARIO_MAX_OBSTACLES;
    if (lists_obstacles) put_obstacles(&writer);
    put(&writer, "\nwalkable: ");
    put_shape(&writer,
              to_millimetres(writer.board, lists_obstacles ? plan->ground : plan->walkable), "  ");
    return plan->board.failed ? error_no_memory(err) : STATUS_OK;
}

Status floorplan_write_walkable(Floorplan *plan, Bytes *out, Error *err) {
    Writer writer = {plan, &plan->board, out, .line_start = out->count};
    put_shape(&writer, to_millimetres(writer.board, plan->walkable), NULL);
    return plan->board.failed ? error_no_memory(err) : STATUS_OK;
}
