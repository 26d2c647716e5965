#include "storage/schema.h"

static const char *const steps[] = {
#include "schema_steps.inc"  // the files of schema/ as strings, from CMakeLists.txt
};

const Schema schema_current = {steps, sizeof steps / sizeof *steps};
