// Messages as CSV, from rows as they are stored, so a run and its export give the same bytes.
#pragma once

#include "host/write/csv_table.h"
#include "storage/messages.h"

CsvTable message_csv(Output *output);
Status message_csv_write(CsvTable *table, const StoredMessage *message, Error *err);
