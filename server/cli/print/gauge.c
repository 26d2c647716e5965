#include "cli/print/gauge.h"

#include <stdio.h>
#include <string.h>
#include "data/json_text.h"

enum { NAME_WIDTH = 15, LEAST_WIDTH = 9 };

// Three digits or more, and whole numbers as they are.
static Phrase figure_of(double value, bool is_signed) {
    if (isnan(value)) return phrase_format("-");
    double size = fabs(value);
    int decimals = value == round(value)         ? 0
                   : size >= 100                 ? 1
                   : size >= 10                  ? 2
                   : size >= 0.01 || size < 5e-6 ? 3
                                                 : 5;
    return phrase_format("%s%.*f", is_signed && value > 0 ? "+" : "", decimals, value);
}

static int width_of(const Measurement *it) {
    int width = cli_text_width(it->subject->title.text);
    return width > LEAST_WIDTH ? width : LEAST_WIDTH;
}

static void print_cell(const char *text, int width) {
    int padding = width - cli_text_width(text);
    printf("  %*s%s", padding > 0 ? padding : 0, "", text);
}

// `column` has one statistic for each subject.
static void print_row(const Measurement *group, uint32_t count, const Statistic *column,
                      bool is_distance) {
    printf("  %-*s", NAME_WIDTH, column->name);
    for (uint32_t s = 0; s < count; s++) {
        print_cell(is_distance ? "" : figure_of(column[s].value, false).text, width_of(&group[s]));
        if (s > 0)
            print_cell(
                figure_of(is_distance ? column[s].value : column[s].difference, !is_distance).text,
                LEAST_WIDTH + 1);
    }
    printf("%s%s", *column->unit ? "  " : "", column->unit);
    if (is_distance) printf("%sbetween the %s", *column->unit ? ", " : "  ", group->kind->spread);
    putchar('\n');
}

static void print_group(const Gauge *gauge, const Measurement *group) {
    uint32_t count = gauge->subject_count;
    bool is_everywhere = probe_is_everywhere(group->probe);
    printf("\n%s%s%s\n", gauge_title(gauge, group->kind).text, is_everywhere ? "" : ": ",
           is_everywhere ? "" : group->probe->name.text);
    if (count > 1) {
        printf("  %*s", NAME_WIDTH, "");
        for (uint32_t s = 0; s < count; s++) {
            print_cell(group[s].subject->title.text, width_of(&group[s]));
            if (s > 0) print_cell("difference", LEAST_WIDTH + 1);
        }
        putchar('\n');
    }
    Statistic column[GAUGE_MOST_SUBJECTS] = {{.name = "", .unit = ""}},
              distances[MEASURE_DISTANCES];
    for (uint32_t i = 0; i < group->statistic_count; i++) {
        for (uint32_t s = 0; s < count; s++) column[s] = group[s].statistics[i];
        print_row(group, count, column, false);
    }
    for (uint32_t i = 0; count > 1 && i < measurement_distances(group, distances); i++) {
        for (uint32_t s = 0; s < count; s++) {
            measurement_distances(&group[s], distances);
            column[s] = distances[i];
        }
        print_row(group, count, column, true);
    }
}

void gauge_print_text(const Gauge *gauge) {
    for (const Subject *it = gauge->subjects; it < gauge->subjects + gauge->subject_count; it++)
        printf("%s, from %.10g s to %.10g s\n", it->title.text,
               round(subject_time_s(it, it->range.first) * 100) / 100,
               round(subject_time_s(it, it->range.last) * 100) / 100);
    for (uint32_t i = 0; i < gauge->measurements.count; i += gauge->subject_count)
        print_group(gauge, &gauge->measurements.items[i]);
}

static json_t *number_json(double value) {
    if (!isfinite(value)) return json_null();
    return value == round(value) && fabs(value) < 1e15 ? json_integer((json_int_t)value)
                                                       : json_real(value);
}

static json_t *rows_json(const Measurement *it) {
    json_t *columns = json_object();
    for (uint32_t c = 0; c < measure_column_count(it->kind); c++) {
        json_t *values = json_array();
        for (uint32_t i = 0; i < it->columns[c].count; i++)
            json_array_append_new(values, number_json(it->columns[c].items[i]));
        json_object_set_new(columns, it->kind->columns[c]->name, values);
    }
    return columns;
}

static json_t *measurement_json(const Gauge *gauge, const Measurement *it, bool with_rows) {
    json_t *values = json_object(), *units = json_object(), *differences = json_object(),
           *distances = json_object();
    for (const Statistic *one = it->statistics; one < it->statistics + it->statistic_count; one++) {
        json_object_set_new(values, one->name, number_json(one->value));
        json_object_set_new(units, one->name, json_string(one->unit));
        json_object_set_new(differences, one->name, number_json(one->difference));
    }
    Statistic found[MEASURE_DISTANCES];
    for (uint32_t i = 0, count = measurement_distances(it, found); i < count; i++)
        json_object_set_new(distances, found[i].name, number_json(found[i].value));
    json_t *object =
        json_pack("{ss ss so so so so}", "measure", it->kind->name, "title",
                  gauge_title(gauge, it->kind).text, "source", json_text(it->subject->title.text),
                  "place", json_text(it->probe->name.text), "statistics", values, "units", units);
    if (it->subject > gauge->subjects) {
        json_object_set(object, "differences", differences);
        json_object_set(object, "distances", distances);
    }
    if (with_rows) json_object_set_new(object, "rows", rows_json(it));
    json_decref(differences);
    json_decref(distances);
    return object;
}

json_t *gauge_json(const Gauge *gauge, bool with_rows) {
    json_t *sources = json_array(), *measurements = json_array(), *notes = json_array();
    for (const Subject *it = gauge->subjects; it < gauge->subjects + gauge->subject_count; it++)
        json_array_append_new(sources, json_pack("{so sf sf}", "title", json_text(it->title.text),
                                                 "from_s", subject_time_s(it, it->range.first),
                                                 "to_s", subject_time_s(it, it->range.last)));
    for (uint32_t i = 0; i < gauge->measurements.count; i++)
        json_array_append_new(measurements,
                              measurement_json(gauge, &gauge->measurements.items[i], with_rows));
    for (uint32_t i = 0; i < gauge->notes.count; i++)
        json_array_append_new(notes, json_text(gauge->notes.items[i].text));
    return json_pack("{so so so}", "sources", sources, "measurements", measurements, "notes",
                     notes);
}
