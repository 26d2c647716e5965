// The key `network`: a .net.xml file of SUMO, or its text.
#include "scenario/streets/sumo.h"

#include <string.h>

#include "data/input.h"

InputPos sumo_position(const Sumo *sumo) {
    if (sumo->file)
        return (InputPos){.file = sumo->file, .line = (int)XML_GetCurrentLineNumber(sumo->parser)};
    return node_position_within(sumo->field->node,
                                (size_t)MAX(XML_GetCurrentByteIndex(sumo->parser), 0),
                                sumo->field->loader->scenario->text);
}

const char *sumo_text(const Sumo *sumo, const char *name) {
    for (const char **it = sumo->attributes; *it; it += 2)
        if (strcmp(*it, name) == 0) return it[1];
    return "";
}

Status sumo_number(Sumo *sumo, const char *name, Range range, float *out) {
    const char *text = sumo_text(sumo, name);
    double value = 0;
    if (!text[0]) return STATUS_OK;
    if (!word_to_number(text, strlen(text), &value) || value < range.min || value > range.max)
        return sumo_refuse(sumo, "%s is \"%s\"; need a number from %g to %g", name,
                           phrase_excerpt(text).text, range.min, range.max);
    *out = (float)value;
    return STATUS_OK;
}

static Status read_root(Sumo *sumo, const char *element) {
    sumo->has_root = true;
    sumo->draft->def->keeps_left = strcmp(sumo_text(sumo, "lefthand"), "true") == 0;
    if (strcmp(element, "net") == 0) return STATUS_OK;
    return sumo_refuse(
        sumo, "the file holds <%s>; need a network, <net>, as netconvert and netedit write",
        phrase_excerpt(element).text);
}

static void XMLCALL open_element(void *context, const char *element, const char **attributes) {
    static const struct {
        const char *name;
        Status (*read)(Sumo *sumo);
    } readers[] = {
        {"edge", sumo_read_edge},         {"lane", sumo_read_lane},
        {"junction", sumo_read_junction}, {"tlLogic", sumo_read_lights},
        {"phase", sumo_read_phase},       {"connection", sumo_read_connection},
    };
    Sumo *sumo = context;
    sumo->attributes = attributes;
    if (!sumo->has_root) sumo->status = read_root(sumo, element);
    for (size_t i = 0; sumo->status == STATUS_OK && i < COUNT_OF(readers); i++)
        if (strcmp(element, readers[i].name) == 0) sumo->status = readers[i].read(sumo);
    if (sumo->status != STATUS_OK) XML_StopParser(sumo->parser, XML_FALSE);
}

static void XMLCALL close_element(void *context, const char *element) {
    Sumo *sumo = context;
    if (strcmp(element, "edge") == 0) sumo->edge = NULL;
    if (strcmp(element, "tlLogic") == 0) sumo->programme = NULL;
}

static void sumo_free(Sumo *sumo) {
    dictionary_free(&sumo->edge_ids);
    dictionary_free(&sumo->light_ids);
    dictionary_free(&sumo->junction_ids);
    for (uint32_t i = 0; i < sumo->edges.count; i++) {
        free(sumo->edges.items[i]->id);
        free(sumo->edges.items[i]->to);
        free(sumo->edges.items[i]->lanes.items);
        free(sumo->edges.items[i]);
    }
    for (uint32_t i = 0; i < sumo->lights.count; i++) {
        SumoLights *lights = sumo->lights.items[i];
        for (uint32_t k = 0; k < lights->phases.count; k++) free(lights->phases.items[k].states);
        free(lights->phases.items);
        free(lights->id);
        free(lights);
    }
    free(sumo->edges.items);
    free(sumo->lights.items);
    if (sumo->parser) XML_ParserFree(sumo->parser);
}

static Status parse(const Field *field, const char *file, const char *text, Error *err) {
    // The text has been decoded, whatever its declaration says.
    Sumo sumo = {.draft = field->loader->streets,
                 .field = field,
                 .file = file,
                 .parser = XML_ParserCreate("UTF-8"),
                 .err = err};
    if (!sumo.parser) return error_no_memory(err);
    XML_SetUserData(sumo.parser, &sumo);
    XML_SetElementHandler(sumo.parser, open_element, close_element);
    if (XML_Parse(sumo.parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK &&
        sumo.status == STATUS_OK)
        sumo.status = sumo_refuse(&sumo, "the XML is damaged: %s",
                                  XML_ErrorString(XML_GetErrorCode(sumo.parser)));
    // SUMO lets a lane end, for its vehicles to leave sideways. Ours merge in the junction.
    if (sumo.status == STATUS_OK && !turns_fill_gaps(sumo.draft->def, 0, 0))
        sumo.status = error_no_memory(err);
    sumo_free(&sumo);
    return sumo.status;
}

static Status read_file(const Field *field, void *out, Error *err) {
    (void)out;
    if (!field->node->text[0]) return field_refuse(field, "the name of a .net.xml file", err);
    char *path = NULL;
    Input input = {0};
    Status status =
        loader_find_file(field, "`throng import` makes one that holds the network", &path, err);
    if (status == STATUS_OK) {
        status = input_read_file(path, SCENARIO_MAX_MEGABYTES, &input, err);
        if (status == STATUS_OK) status = parse(field, path, input.text, err);
        status = plan_blame(field, status, err);
    }
    free(input.text);
    free(path);
    return status;
}

static Status read_xml(const Field *field, void *out, Error *err) {
    (void)out;
    if (!field->node->text[0]) return field_refuse(field, "the text of a .net.xml file", err);
    return parse(field, NULL, field->node->text, err);
}

Status read_network(const Field *field, void *out, Error *err) {
    static const Key keys[] = {{"file", .read = read_file}, {"xml", .read = read_xml}};
    if (field->node->kind != NODE_MAP || field->node->count != 1)
        return field_refuse(field, "either {file: NAME} or {xml: TEXT}", err);
    return keys_read(field, keys, COUNT_OF(keys), out, err);
}
