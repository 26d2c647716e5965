-- A token may have several secrets. It outlasts its run, so that it is never taken to be unbound.
CREATE TABLE tokens (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  maker INTEGER,
  role TEXT NOT NULL,
  label TEXT NOT NULL,
  team TEXT NOT NULL,
  world INTEGER,
  run INTEGER,
  created_s REAL NOT NULL,
  expires_s REAL NOT NULL,
  revoked_s REAL,
  code_hash TEXT UNIQUE,
  code_expires_s REAL
);
CREATE TABLE token_secrets (
  hash TEXT PRIMARY KEY,
  token INTEGER NOT NULL REFERENCES tokens
) WITHOUT ROWID;
