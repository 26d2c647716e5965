// Events as CSV, from rows as they are stored, so a run and its export give the same bytes.
#pragma once

#include "host/view/event_view.h"
#include "host/write/csv_table.h"

CsvTable event_csv(Output *output);
Status event_csv_write(CsvTable *table, const Throng__V1__Scene *scene, const StoredEvent *event,
                       Error *err);
