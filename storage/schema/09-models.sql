-- A version that is deleted loses its file and keeps its row, so that no number means two models.
CREATE TABLE models (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  hash TEXT NOT NULL,
  verdict TEXT NOT NULL,
  poor INTEGER NOT NULL,
  job INTEGER,
  created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  UNIQUE (kind, name, version)
);
CREATE TABLE model_files (
  model INTEGER PRIMARY KEY REFERENCES models,
  card TEXT NOT NULL,
  data BLOB NOT NULL
);
CREATE TABLE run_models (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  population TEXT NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  hash TEXT NOT NULL,
  PRIMARY KEY (run, population, kind)
) WITHOUT ROWID;
CREATE INDEX model_runs ON run_models (kind, name, version);
