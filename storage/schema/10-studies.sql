-- A study keeps its file's text and path, and is read again from those to be resumed. A marker
-- between two trials has a study and no run. An attempt outlasts its run.
CREATE TABLE studies (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  description TEXT NOT NULL,
  created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  fingerprint TEXT NOT NULL,
  trials INTEGER NOT NULL,
  group_size INTEGER NOT NULL,
  path TEXT NOT NULL,
  yaml TEXT NOT NULL
);
CREATE TABLE study_participants (
  study INTEGER NOT NULL REFERENCES studies,
  number INTEGER NOT NULL,
  code TEXT NOT NULL,
  erased INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (study, number)
) WITHOUT ROWID;
CREATE TABLE study_attempts (
  study INTEGER NOT NULL REFERENCES studies,
  number INTEGER NOT NULL,
  position INTEGER NOT NULL,
  attempt INTEGER NOT NULL,
  party INTEGER NOT NULL,
  trial TEXT NOT NULL,
  condition TEXT NOT NULL,
  repeat INTEGER NOT NULL,
  practice INTEGER NOT NULL,
  status TEXT NOT NULL,
  run INTEGER,
  avatar INTEGER NOT NULL,
  seed INTEGER NOT NULL,
  outcome TEXT NOT NULL,
  time_s REAL,
  path_m REAL,
  rating INTEGER,
  away_s REAL,
  PRIMARY KEY (study, number, position, attempt)
) WITHOUT ROWID;
CREATE TABLE markers (
  id INTEGER PRIMARY KEY,
  run INTEGER REFERENCES runs ON DELETE CASCADE,
  study INTEGER REFERENCES studies,
  code TEXT NOT NULL,
  tick INTEGER NOT NULL,
  time_s REAL NOT NULL,
  server_time_s REAL NOT NULL,
  wall_time_s REAL NOT NULL,
  client_time_s REAL NOT NULL,
  source TEXT NOT NULL,
  label TEXT NOT NULL
);
CREATE INDEX markers_of_runs ON markers (run);
CREATE INDEX markers_of_studies ON markers (study);
ALTER TABLE tokens ADD COLUMN study INTEGER;
