// A model's card: what it is and how it came about. docs/models.md lists its keys.
#pragma once

#include <jansson.h>

#include "scenario/trained/names.h"

// Refuses one that lacks a key or has a value of another type, so that whoever shows it need not
// look again. Keys that it does not know are let through. `card` may be NULL.
Status card_read(json_t *card, StoredModel *row, uint32_t *weights_size, Error *err);
