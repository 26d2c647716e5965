-- Saved scenarios and assets. A model's bytes are kept once, for as long as a name or a run refers
-- to them.
CREATE TABLE scenarios (
  revision INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  description TEXT NOT NULL,
  modified TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  yaml TEXT NOT NULL
);
CREATE TABLE asset_data (
  hash TEXT NOT NULL UNIQUE,
  data BLOB NOT NULL
);
CREATE TABLE assets (
  name TEXT PRIMARY KEY,
  hash TEXT NOT NULL REFERENCES asset_data (hash),
  modified TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
) WITHOUT ROWID;
CREATE TABLE run_assets (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  hash TEXT NOT NULL REFERENCES asset_data (hash),
  PRIMARY KEY (hash, run)
) WITHOUT ROWID;
CREATE TRIGGER release_scenery AFTER DELETE ON runs BEGIN
  DELETE FROM run_assets WHERE run = old.id;
  DELETE FROM asset_data WHERE hash NOT IN (SELECT hash FROM assets)
    AND hash NOT IN (SELECT hash FROM run_assets);
END;
