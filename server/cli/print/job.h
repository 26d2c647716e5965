// Stored jobs on standard output: as text or, with --json, as JSON.
#pragma once

#include "host/jobs/record.h"

Status print_jobs(const JobListing *listing, Error *err);
Status print_job(const JobRecord *record, Error *err);

// One line, as in "Job 3 is cancelled, at 40 of 100 runs."
Status print_job_state(const StoredJob *row, Error *err);
