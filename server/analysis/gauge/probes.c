// Lines and areas, from the user's text.
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "analysis/gauge/parts.h"
#include "analysis/rings_geos.h"
#include "scenario/geometry/wkt.h"

#define SEPARATORS " \t\r\n,;()[]"

static const double FARTHEST_M = 1e8, SHORTEST_M = 1e-3;

void probes_free(Probes *probes) {
    for (uint32_t i = 0; i < probes->count; i++) rings_free(&probes->items[i].shape);
    free(probes->items);
}

static Status read_numbers(const char *text, Numbers *out, Error *err) {
    for (size_t size = 0; *(text += strspn(text, SEPARATORS)); text += size) {
        double number = 0;
        size = strcspn(text, SEPARATORS);
        if (!word_to_number(text, size, &number) || fabs(number) > FARTHEST_M)
            return error_set(err, STATUS_INVALID, "'%s' is no coordinate in metres",
                             phrase_span(text, size).text);
        if (!ARRAY_PUSH(out, number)) return error_no_memory(err);
    }
    return STATUS_OK;
}

static Status make_line(const Numbers *xy, Probe *probe, Error *err) {
    if (xy->count != 4)
        return error_set(err, STATUS_INVALID, "it has %u numbers; need the two ends, as X,Y,X,Y",
                         xy->count);
    probe->a = (Position){xy->items[0], xy->items[1]};
    probe->b = (Position){xy->items[2], xy->items[3]};
    return position_distance_m(probe->a, probe->b) >= SHORTEST_M
               ? STATUS_OK
               : error_set(err, STATUS_INVALID, "its ends are in one place; need two");
}

// By way of WKT, whose reader checks and winds it.
static Status make_polygon(const Numbers *xy, Probe *probe, Error *err) {
    Bytes wkt = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i <= xy->count; i += 2) {
        const double *at = xy->items + i % xy->count;
        Phrase corner = phrase_format("%s%.17g %.17g", i == 0 ? "POLYGON ((" : ", ", at[0], at[1]);
        ok = bytes_append(&wkt, corner.text, strlen(corner.text));
    }
    Status status = ok && bytes_append(&wkt, "))", 3)
                        ? rings_read_wkt(&probe->shape, (const char *)wkt.items, err)
                        : error_no_memory(err);
    free(wkt.items);
    return status;
}

static Status make_area(const Numbers *xy, Probe *probe, Error *err) {
    if (xy->count < 4 || xy->count % 2 != 0)
        return error_set(
            err, STATUS_INVALID,
            "it has %u numbers; need two opposite corners, as X,Y,X,Y, or every corner", xy->count);
    if (xy->count > 4) return make_polygon(xy, probe, err);
    Position a = {xy->items[0], xy->items[1]}, b = {xy->items[2], xy->items[3]};
    rings_add_box(&probe->shape, extent_with((Extent){a, a}, b));
    return STATUS_OK;
}

static Status read_coordinates(const char *text, Probe *probe, Error *err) {
    Numbers xy = {0};
    Status status = read_numbers(text, &xy, err);
    if (status == STATUS_OK) status = (probe->is_line ? make_line : make_area)(&xy, probe, err);
    free(xy.items);
    return status;
}

// That of the first subject which has it, so that a run's door serves for a recording too.
static const Probe *find_named(const Gauge *gauge, const char *name, bool is_line,
                               Choices *others) {
    for (const Subject *it = gauge->subjects; it < gauge->subjects + gauge->subject_count; it++)
        for (uint32_t i = 0; i < it->named.count; i++) {
            const Probe *named = &it->named.items[i];
            if (named->is_line != is_line) continue;
            if (strcmp(named->name.text, name) == 0) return named;
            if (others) choices_offer(others, named->name.text);
        }
    return NULL;
}

static Status refuse_name(const Gauge *gauge, const char *name, bool is_line, Error *err) {
    Choices choices = choices_for(name);
    find_named(gauge, name, is_line, &choices);
    if (find_named(gauge, name, !is_line, NULL))
        return error_set(err, STATUS_INVALID, "that is %s; give it as %s",
                         is_line ? "an area" : "a door", is_line ? "an area" : "a line");
    return error_set(
        err, STATUS_NOT_FOUND, "no %s has that name; %s", is_line ? "door" : "area",
        *choices.list ? choices_advice(&choices).text : "need coordinates, as X,Y,X,Y, or WKT");
}

static Status read_shape(const Gauge *gauge, const char *text, Probe *probe, Error *err) {
    static const char LINE[] = "LINESTRING";
    const Probe *named = find_named(gauge, text, probe->is_line, NULL);
    if (named) {
        Phrase label = *probe->name.text ? probe->name : named->name;
        *probe = (Probe){label,    named->level, named->is_line,
                         named->a, named->b,     .shape = {.out_of_memory = false}};
        rings_add_all(&probe->shape, &named->shape);
        return STATUS_OK;
    }
    if (probe->is_line && strncasecmp(text, LINE, strlen(LINE)) == 0)
        return read_coordinates(text + strlen(LINE), probe, err);
    if (*text && strchr("0123456789+-.([", *text)) return read_coordinates(text, probe, err);
    if (!wkt_is_meant(text)) return refuse_name(gauge, text, probe->is_line, err);
    return probe->is_line ? error_set(err, STATUS_INVALID, "need a LINESTRING of two points")
                          : rings_read_wkt(&probe->shape, text, err);
}

static Status check_area(const Rings *shape, Error *err) {
    if (shape->out_of_memory) return error_no_memory(err);
    if (shape->points.count > PROBE_MOST_CORNERS)
        return error_set(err, STATUS_INVALID, "it has %u corners; need %d at most",
                         shape->points.count, PROBE_MOST_CORNERS);
    return rings_area_m2(shape) >= SHORTEST_M * SHORTEST_M
               ? STATUS_OK
               : error_set(err, STATUS_INVALID, "it encloses nothing");
}

Status gauge_read_area(const char *text, Rings *out, Error *err) {
    Probe probe = {0};
    Status status = read_shape(&(Gauge){0}, text + strspn(text, " \t\r\n"), &probe, err);
    *out = probe.shape;
    return status == STATUS_OK ? check_area(out, err) : status;
}

static Status read_probe(Gauge *gauge, Texts texts, uint32_t index, bool is_line, Error *err) {
    if (!ARRAY_PUSH(&gauge->probes, (Probe){.is_line = is_line})) return error_no_memory(err);
    Probe *probe = &gauge->probes.items[gauge->probes.count - 1];
    const char *whole = texts.items[index], *text = whole, *mark = strrchr(whole, '=');
    const char *word = is_line ? "line" : "area";
    if (mark && !find_named(gauge, whole, is_line, NULL)) {
        probe->name = phrase_span(whole, (size_t)(mark - whole));
        text = mark + 1;
    }
    while (isspace((unsigned char)*text)) text++;
    Error cause = {0};
    Status status = read_shape(gauge, text, probe, &cause);
    if (status == STATUS_OK && !is_line) status = check_area(&probe->shape, &cause);
    if (!*probe->name.text)
        probe->name =
            texts.count > 1 ? phrase_format("%s %u", word, index + 1) : phrase_format("%s", word);
    return status == STATUS_OK ? STATUS_OK
                               : error_set(err, status, "the %s '%s': %s", word,
                                           phrase_excerpt(whole).text, cause.message);
}

Status probes_read(Gauge *gauge, Error *err) {
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->query.areas.count; i++)
        status = read_probe(gauge, gauge->query.areas, i, false, err);
    for (uint32_t i = 0; status == STATUS_OK && i < gauge->query.lines.count; i++)
        status = read_probe(gauge, gauge->query.lines, i, true, err);
    return status;
}
