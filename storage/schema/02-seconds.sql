-- A run second by second. The events of older runs are counted here, and have kind 15 for a
-- message.
CREATE TABLE samples (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  inside INTEGER NOT NULL,
  entered INTEGER NOT NULL,
  arrived INTEGER NOT NULL,
  mean_speed_mps REAL NOT NULL,
  PRIMARY KEY (run, tick)
) WITHOUT ROWID;
CREATE TABLE tallies (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  tick INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (run, tick, kind)
) WITHOUT ROWID;
CREATE INDEX notable_messages ON messages (run, tick, number)
  WHERE ticket IS NOT NULL OR source IS NULL;
INSERT INTO tallies
  SELECT run, (tick + second - 1) / second * second AS end_tick, kind, count(*)
  FROM (SELECT run, tick, kind FROM events UNION ALL SELECT run, tick, 15 FROM messages)
  JOIN (SELECT id AS run, max(1, CAST(round(tick_rate_hz) AS INTEGER)) AS second FROM runs)
  USING (run) GROUP BY run, end_tick, kind;
