// Makes a scenario of a SUMO network. It holds the network's text, so a server can take it.
#pragma once

#include "base/archive.h"
#include "scenario/scenario.h"

// `streets` gets a draft that has nothing but those. A fault is told with the file's own line.
Status network_import(const char *path, Bytes *yaml, Scenario **streets, Error *err);
