// The scenario of a recorded run as it was loaded, whatever has become of the files that it named.
#pragma once

#include "host/run/replay.h"
#include "scenario/scenario.h"

// Refuses a run of another engine version. The bytes of its scenery stay in the database.
Status stored_scenario_load(const RecordedRun *run, Scenario **out, Error *err);
