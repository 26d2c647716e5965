-- What `serve --resume` needs beside the runs. The rows of a daemon are kept by their `place` in
-- its lists, so that a commit writes only those that differ.
CREATE TABLE daemons (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  turn INTEGER NOT NULL,
  server_id TEXT NOT NULL,
  token_hash TEXT NOT NULL,
  port INTEGER NOT NULL,
  epoch INTEGER NOT NULL,
  last_world INTEGER NOT NULL,
  stopped INTEGER NOT NULL
);
CREATE TABLE daemon_worlds (
  daemon INTEGER NOT NULL REFERENCES daemons,
  place INTEGER NOT NULL,
  world INTEGER NOT NULL,
  run INTEGER NOT NULL,
  lockstep INTEGER NOT NULL,
  paused INTEGER NOT NULL,
  speed REAL NOT NULL,
  parent_world INTEGER NOT NULL,
  successor INTEGER NOT NULL,
  PRIMARY KEY (daemon, place)
) WITHOUT ROWID;
CREATE TABLE daemon_sessions (
  daemon INTEGER NOT NULL REFERENCES daemons,
  place INTEGER NOT NULL,
  resume_hash TEXT NOT NULL,
  token INTEGER NOT NULL,
  role INTEGER NOT NULL,
  may_observe INTEGER NOT NULL,
  code TEXT NOT NULL,
  last_request INTEGER NOT NULL,
  PRIMARY KEY (daemon, place)
) WITHOUT ROWID;
CREATE TABLE daemon_avatars (
  daemon INTEGER NOT NULL REFERENCES daemons,
  place INTEGER NOT NULL,
  world INTEGER NOT NULL,
  avatar INTEGER NOT NULL,
  session INTEGER,
  former INTEGER NOT NULL,
  ready INTEGER NOT NULL,
  PRIMARY KEY (daemon, place)
) WITHOUT ROWID;
CREATE TABLE daemon_seats (
  daemon INTEGER NOT NULL REFERENCES daemons,
  place INTEGER NOT NULL,
  study INTEGER NOT NULL,
  number INTEGER NOT NULL,
  session INTEGER NOT NULL,
  device INTEGER NOT NULL,
  PRIMARY KEY (daemon, place)
) WITHOUT ROWID;
CREATE TRIGGER daemon_deleted AFTER DELETE ON daemons BEGIN
  DELETE FROM daemon_worlds WHERE daemon = old.id;
  DELETE FROM daemon_sessions WHERE daemon = old.id;
  DELETE FROM daemon_avatars WHERE daemon = old.id;
  DELETE FROM daemon_seats WHERE daemon = old.id;
END;
CREATE TABLE resumptions (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  events_after INTEGER NOT NULL,
  last_event INTEGER NOT NULL,
  tick INTEGER NOT NULL,
  crashed INTEGER NOT NULL,
  resumed TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  PRIMARY KEY (run, events_after)
) WITHOUT ROWID;
CREATE TABLE waiting_texts (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  ticket INTEGER NOT NULL,
  speaker INTEGER NOT NULL,
  text TEXT NOT NULL,
  PRIMARY KEY (run, ticket)
) WITHOUT ROWID;
