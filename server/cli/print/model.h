// Trained models, as `throng models` and `throng train` show them.
#pragma once

#include "cli/cli.h"
#include "scenario/trained/catalog.h"

// With the keys of its card, which it takes over. That may be NULL.
json_t *model_json(const StoredModel *row, json_t *card);

void model_print_list(const ModelRows *rows);
void model_print_card(const StoredModel *row, json_t *card);
void model_print_curve(const json_t *curve);  // about ten of its rows
void model_print_stored(const StoredModel *row, bool is_new);

json_t *model_kinds_json(void);
void model_print_kinds(void);
