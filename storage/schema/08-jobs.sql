-- A job's own row is small, because it is written twice a second.
CREATE TABLE jobs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  unit TEXT NOT NULL,
  title TEXT NOT NULL,
  digest TEXT NOT NULL,
  engine_version INTEGER NOT NULL,
  release TEXT NOT NULL,
  created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  ended TEXT NOT NULL DEFAULT '',
  state TEXT NOT NULL,
  cancelling INTEGER NOT NULL DEFAULT 0,
  served INTEGER NOT NULL DEFAULT 0,
  starts INTEGER NOT NULL DEFAULT 0,
  revivals INTEGER NOT NULL DEFAULT 0,
  done INTEGER NOT NULL DEFAULT 0,
  total INTEGER NOT NULL DEFAULT 0,
  elapsed_s REAL NOT NULL DEFAULT 0,
  left_s REAL,
  note TEXT NOT NULL DEFAULT ''
);
CREATE TABLE job_texts (
  job INTEGER PRIMARY KEY REFERENCES jobs,
  spec TEXT NOT NULL,
  summary TEXT NOT NULL DEFAULT ''
);
CREATE TABLE job_files (
  job INTEGER NOT NULL REFERENCES jobs,
  input INTEGER NOT NULL,
  number INTEGER NOT NULL,
  name TEXT NOT NULL,
  hash TEXT NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (job, input, number)
);
CREATE TABLE job_points (
  job INTEGER NOT NULL REFERENCES jobs,
  number INTEGER NOT NULL,
  series TEXT NOT NULL,
  x REAL NOT NULL,
  y REAL NOT NULL,
  PRIMARY KEY (job, number)
) WITHOUT ROWID;
CREATE TABLE job_checkpoints (
  job INTEGER PRIMARY KEY REFERENCES jobs,
  points INTEGER NOT NULL,
  data BLOB NOT NULL
);
CREATE TABLE job_outcomes (
  job INTEGER NOT NULL REFERENCES jobs,
  map INTEGER NOT NULL,
  task INTEGER NOT NULL,
  failed INTEGER NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (job, map, task)
);
CREATE TRIGGER job_deleted AFTER DELETE ON jobs BEGIN
  DELETE FROM job_texts WHERE job = old.id;
  DELETE FROM job_files WHERE job = old.id;
  DELETE FROM job_points WHERE job = old.id;
  DELETE FROM job_checkpoints WHERE job = old.id;
  DELETE FROM job_outcomes WHERE job = old.id;
END;
