#include "cli/ctl/show.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/results.h"

enum {
    MOST_NUMBERS = 8,
    MOST_COLUMNS = 16,
    WIDEST_INLINE = 60,
    LONGEST_INNER_LIST = 1000,
    WIDEST_CELL = 200,
    LONGEST_WORD = 200
};

static bool is_blank(const json_t *value) {
    const char *text = json_string_value(value);
    if (text) return *text == '\0' || strcmp(text, "unspecified") == 0;
    if (json_is_number(value)) return json_number_value(value) == 0;
    if (json_is_array(value)) return json_array_size(value) == 0;
    return !json_is_true(value) && !json_is_object(value);
}

// A coordinate of 0 is as much news as any other.
static bool is_shown(const char *key, const json_t *value) {
    return !is_blank(value) || (key[1] == '\0' && json_is_number(value));
}

// What people typed must not steer the terminal. The controls from U+0080 are C2 80 to C2 9F.
static void put_text(FILE *out, const char *text, size_t size) {
    for (const unsigned char *at = (const unsigned char *)text; size > 0; at++, size--) {
        if (size > 1 && at[0] == 0xc2 && at[1] < 0xa0) {
            fprintf(out, "\\x%02x", *++at);
            size--;
        } else if (*at < ' ' || *at == 0x7f) {
            fprintf(out, "\\x%02x", *at);
        } else {
            fputc(*at, out);
        }
    }
}

static void put_value(FILE *out, json_t *value);

static void put_list(FILE *out, json_t *list) {
    size_t count = json_array_size(list);
    bool is_column = count > MOST_NUMBERS && !json_is_object(json_array_get(list, 0));
    fputc('[', out);
    for (size_t i = 0; i < (is_column ? MOST_NUMBERS : count); i++) {
        if (i > 0) fputs(", ", out);
        put_value(out, json_array_get(list, i));
    }
    if (is_column) fprintf(out, ", ... %zu in all", count);
    fputc(']', out);
}

static void put_object(FILE *out, json_t *object) {
    const char *key = NULL, *gap = "";
    json_t *value = NULL;
    fputc('{', out);
    json_object_foreach(object, key, value) {
        if (!is_shown(key, value)) continue;
        fprintf(out, "%s%s: ", gap, key);
        put_value(out, value);
        gap = ", ";
    }
    fputc('}', out);
}

static void put_value(FILE *out, json_t *value) {
    const char *text = json_string_value(value);
    if (text && strcspn(text, " \n,{") > LONGEST_WORD)
        fprintf(out, "(%zu characters; see --out and --get)", strlen(text));
    else if (text)
        put_text(out, text, strlen(text));
    else if (json_is_array(value))
        put_list(out, value);
    else if (json_is_object(value))
        put_object(out, value);
    else if (json_is_integer(value))
        fprintf(out, "%lld", json_integer_value(value));
    else if (json_is_real(value))
        fprintf(out, "%.10g", json_real_value(value));
    else
        fputs(json_is_boolean(value) ? json_is_true(value) ? "true" : "false" : "-", out);
}

// Gives the width of a value in characters, and prints it if `width` is more than 0.
static int put_cell(json_t *value, int width) {
    char *text = NULL;
    size_t size = 0;
    FILE *cell = open_memstream(&text, &size);
    if (!cell) return 0;
    if (json_is_number(value) || !is_blank(value)) put_value(cell, value);
    fclose(cell);
    int characters = text ? cli_text_width(text) : 0;
    if (width > 0)
        printf("%s%*s", text ? text : "", width > characters ? width - characters : 0, "");
    free(text);
    return characters;
}

typedef struct {
    const char *keys[MOST_COLUMNS];
    int widths[MOST_COLUMNS], count;
} Columns;

// False if the rows would make no good table.
static bool add_cell(Columns *columns, const char *key, json_t *value) {
    int at = 0, width = put_cell(value, 0);
    while (at < columns->count && strcmp(columns->keys[at], key) != 0) at++;
    if (at == MOST_COLUMNS || width > WIDEST_CELL) return false;
    if (at == columns->count) {
        columns->keys[columns->count++] = key;
        columns->widths[at] = (int)strlen(key);
    }
    if (width > columns->widths[at]) columns->widths[at] = width;
    return true;
}

static bool show_table(json_t *rows, int indent) {
    Columns columns = {0};
    size_t i = 0;
    const char *key = NULL;
    json_t *row = NULL, *value = NULL;
    json_array_foreach(rows, i, row) {
        json_object_foreach(row, key, value) {
            if (is_shown(key, value) && !add_cell(&columns, key, value)) return false;
        }
    }
    if (columns.count == 0) return false;
    for (size_t line = 0; line <= json_array_size(rows); line++) {
        printf("%*s", indent, "");
        for (int at = 0; at < columns.count; at++) {
            int width = at + 1 < columns.count ? columns.widths[at] + 2 : 1;
            if (line == 0)
                printf("%-*s", width, columns.keys[at]);
            else
                put_cell(json_object_get(json_array_get(rows, line - 1), columns.keys[at]), width);
        }
        putchar('\n');
    }
    return true;
}

static void show_fields(json_t *object, int indent);

static void show_rows(json_t *rows, int indent) {
    if (show_table(rows, indent)) return;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        printf("%*s%zu:\n", indent, "", i);
        show_fields(json_array_get(rows, i), indent + 2);
    }
}

static void show_lines(const char *text, int indent) {
    for (size_t size; *text; text += size + (text[size] == '\n')) {
        size = strcspn(text, "\n");
        printf("%*s", indent, "");
        put_text(stdout, text, size - (size > 0 && text[size - 1] == '\r'));
        putchar('\n');
    }
}

static void show_fields(json_t *object, int indent) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        if (!is_shown(key, value)) continue;
        const char *text = json_string_value(value);
        bool has_lines = text && strchr(text, '\n'),
             has_rows = json_is_object(json_array_get(value, 0));
        bool has_fields = json_is_object(value) && put_cell(value, 0) > WIDEST_INLINE;
        if (has_rows && indent > 0 && put_cell(value, 0) > LONGEST_INNER_LIST) {
            printf("%*s%s: (%zu; see --get and --json)\n", indent, "", key, json_array_size(value));
            continue;
        }
        printf("%*s%s:%c", indent, "", key, has_lines || has_rows || has_fields ? '\n' : ' ');
        if (has_lines) {
            show_lines(text, indent + 2);
        } else if (has_rows) {
            show_rows(value, indent + 2);
        } else if (has_fields) {
            show_fields(value, indent + 2);
        } else {
            put_value(stdout, value);
            putchar('\n');
        }
    }
}

void show_object(json_t *object) { show_fields(object, 0); }

void show_line(const char *label, json_t *value) {
    printf("%s ", label);
    put_value(stdout, value);
    putchar('\n');
}
