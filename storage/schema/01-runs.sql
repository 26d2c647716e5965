-- Runs, and what happened in them. What is large has a table of its own, because SQLite rewrites a
-- whole row to change one value.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  status TEXT NOT NULL DEFAULT 'running',
  started TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  owner_pid INTEGER NOT NULL,
  release TEXT NOT NULL,
  engine_version INTEGER NOT NULL,
  seed INTEGER NOT NULL,
  tick_rate_hz REAL NOT NULL,
  frame_every_ticks INTEGER NOT NULL,
  window_ticks INTEGER NOT NULL,
  first_tick INTEGER NOT NULL DEFAULT 0,
  ticks INTEGER NOT NULL DEFAULT 0,
  state_hash TEXT NOT NULL DEFAULT '',
  frame_bytes INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE definitions (
  run INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  scenario TEXT NOT NULL,
  overrides TEXT NOT NULL DEFAULT '[]',
  definition BLOB NOT NULL,
  scene BLOB NOT NULL
);
CREATE TABLE commands (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  number INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  agent INTEGER NOT NULL,
  x REAL NOT NULL,
  y REAL NOT NULL,
  facing_rad REAL,
  surface INTEGER,
  population INTEGER,
  subject INTEGER NOT NULL DEFAULT 0,
  value INTEGER NOT NULL DEFAULT 0,
  amount REAL NOT NULL DEFAULT 0,
  zero_signs INTEGER NOT NULL DEFAULT 0,
  area INTEGER,
  door INTEGER,
  flight INTEGER,
  locked_door INTEGER,
  near_x REAL,
  near_y REAL,
  near_surface INTEGER,
  final_x REAL,
  final_y REAL,
  final_surface INTEGER,
  ticket INTEGER,
  PRIMARY KEY (run, tick, number)
) WITHOUT ROWID;
CREATE TABLE events (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  number INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  agent INTEGER NOT NULL,
  area INTEGER,
  x_m REAL,
  y_m REAL,
  surface INTEGER,
  subject INTEGER NOT NULL DEFAULT 0,
  value INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (run, tick, number)
) WITHOUT ROWID;
CREATE TABLE messages (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  number INTEGER NOT NULL,
  t_s REAL NOT NULL,
  type TEXT NOT NULL,
  outcome TEXT NOT NULL,
  audience TEXT NOT NULL,
  source INTEGER,
  destination INTEGER,
  conversation INTEGER NOT NULL,
  reply_with INTEGER NOT NULL,
  in_reply_to INTEGER,
  reply_by_s REAL,
  x_m REAL,
  y_m REAL,
  level TEXT,
  area TEXT,
  door TEXT,
  flight TEXT,
  locked_door TEXT,
  near_x_m REAL,
  near_y_m REAL,
  near_level TEXT,
  final_x_m REAL,
  final_y_m REAL,
  final_level TEXT,
  path TEXT,
  witnesses TEXT,
  ticket INTEGER,
  PRIMARY KEY (run, tick, number)
) WITHOUT ROWID;
CREATE TABLE texts (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  number INTEGER NOT NULL,
  text TEXT NOT NULL,
  PRIMARY KEY (run, tick, number)
) WITHOUT ROWID;
CREATE TABLE hashes (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  first_tick INTEGER NOT NULL,
  last_tick INTEGER NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (run, last_tick)
);
CREATE TABLE frames (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  first_tick INTEGER NOT NULL,
  last_tick INTEGER NOT NULL,
  is_key INTEGER NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (run, last_tick)
);
CREATE TABLE checkpoints (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (run, tick)
);
CREATE TABLE gaps (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  lost TEXT NOT NULL,
  first_tick INTEGER NOT NULL,
  last_tick INTEGER NOT NULL,
  PRIMARY KEY (run, lost, first_tick)
) WITHOUT ROWID;
CREATE TABLE avatar_names (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  avatar INTEGER NOT NULL,
  name TEXT NOT NULL,
  left_tick INTEGER,
  PRIMARY KEY (run, avatar)
) WITHOUT ROWID;
