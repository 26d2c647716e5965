-- A fork outlasts its parent, so `parent_run` is no foreign key. The index finds a run's last
-- ticket.
ALTER TABLE runs ADD COLUMN parent_run INTEGER;
ALTER TABLE runs ADD COLUMN fork_tick INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN fork_events INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN fork_ticket INTEGER NOT NULL DEFAULT 0;
CREATE INDEX speeches ON commands (run, tick, number) WHERE ticket IS NOT NULL;
CREATE TABLE bookmarks (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (run, tick)
) WITHOUT ROWID;
