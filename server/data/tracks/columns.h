// What the columns of a table mean, by their headings or by an option.
#pragma once

#include "data/tracks/cells.h"
#include "data/tracks/units.h"

typedef enum {
    FIELD_ID,
    FIELD_FRAME,
    FIELD_TIME,
    FIELD_X,
    FIELD_Y,
    FIELD_Z,
    FIELD_LEVEL,
    FIELD_CLASS,
    FIELD_KIND,
    FIELD_HEADING,
    FIELD_LENGTH,
    FIELD_WIDTH,
    FIELD_X2,  // with FIELD_TIME2 a row is a step that ends here, and without it a box
    FIELD_Y2,
    FIELD_TIME2,
    FIELD_LOST,  // rows in which this is not 0 have no position
    FIELD_PART,  // tells apart the tracks that share an id
    FIELD_COUNT,
} TrackField;

typedef struct {
    uint32_t number[FIELD_COUNT];  // of its column, from 1; 0 for none
    uint32_t rival[FIELD_COUNT];   // another column that has the same heading
} Columns;

typedef struct {
    char word[64];      // in lower case, of letters and digits alone
    const Unit *unit;   // or NULL
    bool has_odd_unit;  // brackets hold something that is no unit we know
} Heading;

// From "Pos_X [cm]", "x/m", "timestamp_ms" and the like.
Heading heading_read(Slice cell);

Columns columns_recognise(const Row *header);
uint32_t columns_count(const Columns *columns);

// The column, from 1, whose heading is this word; 0 if there is none.
uint32_t header_find(const Row *header, const char *word);

// Lays ReadOptions.columns over them. `header` has no cells if the table has none.
Status columns_assign(Columns *columns, const char *text, const Row *header, uint32_t width,
                      Error *err);
bool columns_text_is_list(const char *text);  // as "id,frame,x,y", which replaces them all
Phrase columns_text(const Columns *columns);

const char *track_field_name(TrackField field);
