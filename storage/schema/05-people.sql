-- Who was behind each avatar, and their heads and hands.
CREATE TABLE participants (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  avatar INTEGER NOT NULL,
  code TEXT NOT NULL,
  device TEXT NOT NULL,
  left_tick INTEGER,
  poses INTEGER NOT NULL DEFAULT 0,
  pose_key BLOB DEFAULT (randomblob(32)),
  erased INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (run, avatar)
) WITHOUT ROWID;
CREATE TABLE poses (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  avatar INTEGER NOT NULL,
  first_tick INTEGER NOT NULL,
  last_tick INTEGER NOT NULL,
  first_number INTEGER NOT NULL,
  count INTEGER NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (run, avatar, first_tick, first_number, last_tick)
);
