#include "scenario/import/network.h"

#include <string.h>

#include "data/input.h"
#include "scenario/bounds.h"
#include "scenario/import/floorplan.h"

enum { MOST_CARS = 200 };

static int count_of(const char *text, const char *part) {
    int count = 0;
    for (const char *at = text; (at = strstr(at, part)); at++) count++;
    return count;
}

static bool put(Bytes *out, const char *text) { return bytes_append(out, text, strlen(text)); }

// Quoted in flow style, the XML stays on the lines that it has in its file.
static Status load_streets(const char *path, const char *xml, Scenario **out, Error *err) {
    Bytes text = {0};
    bool ok = put(&text, "{name: network, populations: [], streets: {network: {xml: '");
    for (const char *at = xml; ok && *at; at++)
        ok = bytes_append(&text, at, 1) && (*at != '\'' || put(&text, "'"));
    Status status = ok && put(&text, "'}}}")
                        ? scenario_parse_with(path, (const char *)text.items, text.count,
                                              (LoadOptions){.is_draft = true}, out, err)
                        : error_no_memory(err);
    free(text.items);
    return status;
}

// A car for each road.
static bool write_scenario(const char *file, const char *xml, Bytes *out) {
    Phrase name = phrase_format("%.*s", (int)strcspn(file + 1, ".") + 1, file);
    int roads = count_of(xml, "<edge ") - count_of(xml, " function=");
    bool ok = put(out, "name: ") && put(out, yaml_quoted(name.text).text) &&
              put(out, "\nduration: 600\n\npopulations:\n") &&
              put(out, phrase_format("  - {name: cars, vehicle: car, count: %d, loop: true}\n",
                                     CLAMP(roads, 1, MOST_CARS))
                           .text) &&
              put(out, "\nstreets:\n  network:\n    xml: |\n");
    Lines lines = {.next = xml + strspn(xml, " \t\r\n"), .end = xml + strlen(xml)};
    for (Slice line; ok && lines_next(&lines, &line);)
        ok = put(out, line.size > 0 ? "      " : "") && bytes_append(out, line.at, line.size) &&
             put(out, "\n");
    return ok;
}

Status network_import(const char *path, Bytes *yaml, Scenario **streets, Error *err) {
    Input input = {0};
    Status status = input_read_file(path, SCENARIO_MAX_MEGABYTES, &input, err);
    if (status == STATUS_OK && !write_scenario(basename(path), input.text, yaml))
        status = error_no_memory(err);
    if (status == STATUS_OK) status = load_streets(path, input.text, streets, err);
    free(input.text);
    return status;
}
