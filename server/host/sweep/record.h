// A sweep stores no frames. Any of its rows can be run again, as a recorded run like any other.
#pragma once

#include "host/recorder.h"
#include "host/sweep/table.h"

typedef struct {
    const char *database;
    Recorder *recorder;
    RecordingOptions recording;
    Progress progress;
    uint64_t job;  // the sweep's id, which goes into the run's name
} RowRecording;

// From the job's own inputs, so the scenario's files may have changed or gone. A run that ends on
// another hash than the table's is STATUS_IO.
Status sweep_record_row(const JobDef *job, const SweepTable *table, uint32_t row,
                        RowRecording options, uint64_t *run, Error *err);
