#include "cli/print/streets.h"

#include "cli/cli.h"

static uint32_t count_lit_turns(const StreetsDef *def) {
    uint32_t lit = 0;
    for (uint32_t i = 0; i < def->turns.count; i++) lit += def->turns.items[i].signal.count > 0;
    return lit;
}

void streets_print(FILE *to, const StreetsDef *def) {
    if (def->lanes.count == 0) return;
    fprintf(to, "Streets: %u road%s with %u lane%s, %u turn%s (%u under lights), %u crossing%s\n",
            def->roads.count, plural(def->roads.count), def->lanes.count, plural(def->lanes.count),
            def->turns.count, plural(def->turns.count), count_lit_turns(def), def->crossings.count,
            plural(def->crossings.count));
}

static json_t *names_json(const StreetNames *names) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < names->count; i++)
        json_array_append_new(list, json_string(names->items[i].name));
    return list;
}

json_t *streets_json(const StreetsDef *def) {
    json_t *crossings = json_array();
    for (uint32_t i = 0; i < def->crossings.count; i++)
        json_array_append_new(crossings, json_string(def->crossings.items[i].name));
    return json_pack("{s:o, s:o, s:o, s:I, s:I, s:I, s:s}", "roads", names_json(&def->roads),
                     "junctions", names_json(&def->junctions), "crossings", crossings, "lanes",
                     (json_int_t)def->lanes.count, "turns", (json_int_t)def->turns.count,
                     "turns_under_lights", (json_int_t)count_lit_turns(def), "keep",
                     def->keeps_left ? "left" : "right");
}
