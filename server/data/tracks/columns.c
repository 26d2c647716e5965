#include "data/tracks/columns.h"

#include <ctype.h>
#include <string.h>

// Of two headings for one field, the earlier wins.
static const struct {
    const char *name, *headings;
} fields[FIELD_COUNT] = {
    [FIELD_ID] = {"id",
                  "trackid trackingid trajectoryid trajid agentid pedestrianid pedid personid "
                  "persid vehicleid objectid objid participantid subjectid userid tagid id pid "
                  "track trajectory agent pedestrian ped person vehicle object particle "
                  "participant subject uid uuid "},
    [FIELD_FRAME] = {"frame",
                     "frame frameid framenumber framenum frameno framenr frameindex frameidx "
                     "frames fr tick timestep step "},
    [FIELD_TIME] = {"t",
                    "t time simtime timestamp globaltime ts seconds sec secs elapsed elapsedtime "
                    "datetime zeit "},
    [FIELD_X] = {"x",
                 "x posx positionx xpos xposition localx xest xcenter xcentre centerx centrex "
                 "xcoord xcoordinate coordx worldx xworld locationx locx startx px cx easting "
                 "east xmin "},
    [FIELD_Y] = {"y",
                 "y posy positiony ypos yposition localy yest ycenter ycentre centery centrey "
                 "ycoord ycoordinate coordy worldy yworld locationy locy starty py cy northing "
                 "north ymin "},
    [FIELD_Z] = {"z", "z posz positionz zpos zposition "},
    [FIELD_LEVEL] = {"level", "level floor storey "},
    [FIELD_CLASS] = {"class", "population class agenttype objecttype vclass label type category "},
    [FIELD_KIND] = {"kind", "kind "},
    [FIELD_HEADING] = {"heading", "yaw heading psi psiest orientation "},
    [FIELD_LENGTH] = {"length", "length vlength "},
    [FIELD_WIDTH] = {"width", "width vwidth "},
    [FIELD_X2] = {"x2", "endx xmax "},
    [FIELD_Y2] = {"y2", "endy ymax "},
    [FIELD_TIME2] = {"t2", "endtime "},
    [FIELD_LOST] = {"lost", "lost "},
    [FIELD_PART] = {"part", ""},
};

const char *track_field_name(TrackField field) { return fields[field].name; }

static void cut_unit(char *text, Heading *heading) {
    char *bracket = strpbrk(text, "([");
    if (bracket && bracket > text) {
        *bracket++ = '\0';
        if (strncasecmp(bracket, "in ", 3) == 0) bracket += 3;
        bracket += strspn(bracket, " ");
        bracket[strcspn(bracket, ")] ")] = '\0';
        heading->unit = unit_find(bracket);
        heading->has_odd_unit = !heading->unit;
        return;
    }
    char *last = text + strlen(text);
    while (last > text && !strchr("/_ -.", last[-1])) last--;
    // The "min" of x_min is no minute.
    bool is_limit = strcasecmp(last, "min") == 0 && tolower((unsigned char)text[0]) != 't';
    if (last == text || is_limit || !(heading->unit = unit_find(last))) return;
    *--last = '\0';
    if (last - text > 3 && strncasecmp(last - 2, "in", 2) == 0 && strchr(" _", last[-3]))
        last[-3] = '\0';
}

Heading heading_read(Slice cell) {
    Heading heading = {0};
    Phrase phrase = cell_text(cell);
    char *processor = strcasestr(phrase.text, "-PID");  // Vadere's, as in startX-PID1
    if (processor) *processor = '\0';
    cut_unit(phrase.text, &heading);
    size_t size = 0;
    for (const char *c = phrase.text; *c && size + 1 < sizeof heading.word; c++)
        if (isalnum((unsigned char)*c)) heading.word[size++] = (char)tolower((unsigned char)*c);
    return heading;
}

uint32_t header_find(const Row *header, const char *word) {
    for (uint32_t i = 0; i < header->filled; i++)
        if (strcmp(heading_read(header->cells[i]).word, word) == 0) return i + 1;
    return 0;
}

// A second corner or a step's end means something only beside the first.
static void drop_strays(Columns *columns, const Row *header) {
    uint32_t *number = columns->number;
    uint32_t first = header_find(header, number[FIELD_TIME2] ? "startx" : "xmin");
    if (!first || first != number[FIELD_X] || !number[FIELD_X2] || !number[FIELD_Y2])
        number[FIELD_X2] = number[FIELD_Y2] = number[FIELD_TIME2] = 0;
    if (number[FIELD_TIME]) number[FIELD_FRAME] = columns->rival[FIELD_FRAME] = 0;
}

Columns columns_recognise(const Row *header) {
    Columns columns = {0};
    int best[FIELD_COUNT] = {0};
    for (uint32_t i = 0; i < header->filled; i++) {
        Heading heading = heading_read(header->cells[i]);
        for (TrackField each = 0; each < FIELD_COUNT; each++) {
            int rank = word_rank(heading.word, fields[each].headings);
            bool counts = heading.unit && heading.unit->dimension == OF_FRAMES;
            TrackField field = each == FIELD_TIME && counts ? FIELD_FRAME : each;
            if (rank == 0 || (best[field] && rank > best[field])) continue;
            columns.rival[field] = rank == best[field] ? i + 1 : 0;
            if (rank != best[field]) columns.number[field] = i + 1;
            best[field] = rank;
        }
    }
    drop_strays(&columns, header);
    return columns;
}

uint32_t columns_count(const Columns *columns) {
    uint32_t count = 0;
    for (TrackField field = 0; field < FIELD_COUNT; field++) count += columns->number[field] > 0;
    return count;
}

static Status find_field(Slice word, TrackField *out, Error *err) {
    for (*out = 0; *out < FIELD_COUNT; ++*out)
        if (slice_is(word, fields[*out].name) || (*out == FIELD_TIME && slice_is(word, "time")))
            return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "--columns names \"%s\"; need id, frame, t, x, y, z, level, class, kind, "
                     "heading, length, width, x2, y2, t2, lost, part, or _ for one to skip",
                     cell_excerpt(word).text);
}

static Status find_column(Slice word, const Row *header, uint32_t *out, Error *err) {
    Phrase wanted = cell_text(word);
    *out = 0;
    if (word.size == 0 || slice_is(word, "_")) return STATUS_OK;
    for (uint32_t i = 0; !*out && i < header->filled; i++)
        if (strcasecmp(cell_text(header->cells[i]).text, wanted.text) == 0) *out = i + 1;
    if (word.size <= 3 && wanted.text[strspn(wanted.text, "0123456789")] == '\0')
        *out = (uint32_t)strtoul(wanted.text, NULL, 10);
    else if (!*out && heading_read(word).word[0])
        *out = header_find(header, heading_read(word).word);
    if (*out) return STATUS_OK;
    return error_set(err, STATUS_INVALID,
                     "--columns names the column \"%s\", which the file lacks; need a heading, or "
                     "a number from 1",
                     cell_excerpt(word).text);
}

static void assign(Columns *columns, TrackField field, uint32_t number) {
    for (TrackField other = 0; other < FIELD_PART; other++)
        if (columns->number[other] == number && field != FIELD_PART) columns->number[other] = 0;
    columns->number[field] = number;
    columns->rival[field] = 0;
}

bool columns_text_is_list(const char *text) { return text && !strchr(text, '='); }

Status columns_assign(Columns *columns, const char *text, const Row *header, uint32_t width,
                      Error *err) {
    Row items;
    bool is_list = columns_text_is_list(text), named[FIELD_COUNT] = {0};
    if (is_list) *columns = (Columns){0};
    if (!row_next(&(Lines){text, text + strlen(text), 0}, strpbrk(text, ",=") ? ',' : ' ', &items))
        return error_set(err, STATUS_INVALID, "--columns is empty; need one like id,frame,x,y");
    for (uint32_t i = 0; i < items.filled; i++) {
        Slice item = items.cells[i];
        if (item.size == 0 || slice_is(item, "_") || slice_is(item, "-")) continue;
        const char *equals = memchr(item.at, '=', item.size), *end = item.at + item.size;
        if (!is_list && !equals)
            return error_set(err, STATUS_INVALID,
                             "--columns has \"%s\" beside pairs; need all like x=east, or none",
                             cell_excerpt(item).text);
        TrackField field;
        uint32_t number = i + 1;
        Status status =
            find_field(equals ? slice_trim((Slice){item.at, equals - item.at}) : item, &field, err);
        if (status == STATUS_OK && equals)
            status = find_column(slice_trim((Slice){equals + 1, end - equals - 1}), header, &number,
                                 err);
        if (status != STATUS_OK) return status;
        if (named[field])
            return error_set(err, STATUS_INVALID, "--columns names %s twice", fields[field].name);
        if (number > width)
            return error_set(err, STATUS_INVALID,
                             "--columns puts %s in column %u, and the file has %u",
                             fields[field].name, number, width);
        assign(columns, field, number);
        named[field] = number > 0;
    }
    if (named[FIELD_FRAME] && !named[FIELD_TIME]) columns->number[FIELD_TIME] = 0;
    if (columns->number[FIELD_TIME]) columns->number[FIELD_FRAME] = 0;
    return STATUS_OK;
}

Phrase columns_text(const Columns *columns) {
    Phrase text = {""};
    for (TrackField field = 0; field < FIELD_COUNT; field++)
        if (columns->number[field])
            text = phrase_format("%s%s%s=%u", text.text, text.text[0] ? "," : "",
                                 fields[field].name, columns->number[field]);
    return text;
}
