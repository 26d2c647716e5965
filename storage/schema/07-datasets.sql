-- Names with the same tracks share their bytes.
CREATE TABLE dataset_data (
  hash TEXT NOT NULL UNIQUE,
  data BLOB NOT NULL
);
CREATE TABLE datasets (
  name TEXT PRIMARY KEY,
  hash TEXT NOT NULL REFERENCES dataset_data (hash),
  source TEXT NOT NULL,
  format TEXT NOT NULL,
  unit TEXT NOT NULL,
  options TEXT NOT NULL,
  rows INTEGER NOT NULL,
  tracks INTEGER NOT NULL,
  duration_s REAL NOT NULL,
  mean_speed_mps REAL NOT NULL,
  counts_frames INTEGER NOT NULL,
  warnings TEXT NOT NULL,
  modified TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
) WITHOUT ROWID;
