-- A tour of Gemel:  ./gemel demo.db < examples/tour.sql
-- It starts by dropping what it made last time, so it can be run again.
.mode box
DROP TABLE IF EXISTS events;
DROP TABLE IF EXISTS hits;
DROP TABLE IF EXISTS sessions;

.print
.print "1. A blind index. Its keys come in random order, yet writing one reads nothing."
CREATE TABLE events(id INTEGER PRIMARY KEY, user_id INTEGER NOT NULL, kind TEXT);
CREATE INDEX by_user ON events(user_id) WITH (write_mode = blind);
EXPLAIN QUERY PLAN INSERT INTO events(user_id, kind) VALUES (7, 'click');
INSERT INTO events(user_id, kind)
  SELECT value * 7919 % 5000, iif(value % 7 = 0, 'buy', 'click') FROM generate_series(1, 100000);

.print
.print "2. It is read like any other index."
EXPLAIN QUERY PLAN SELECT kind FROM events WHERE user_id = 42;
SELECT kind, count(*) AS events FROM events WHERE user_id = 42 GROUP BY kind;

.print
.print "3. Blind writes gather in memory, and a checkpoint writes them out as sorted segments."
PRAGMA wal_checkpoint;
SELECT name, write_mode, segments FROM gemel_trees WHERE table_name = 'events';
.storage

.print
.print "4. A fold moves them into the b-tree. No answer changes."
PRAGMA fold(by_user);
SELECT name, write_mode, segments FROM gemel_trees WHERE table_name = 'events';
SELECT kind, count(*) AS events FROM events WHERE user_id = 42 GROUP BY kind;

.print
.print "5. A counter in a blind, compressed table goes up without being read."
CREATE TABLE hits(page TEXT PRIMARY KEY, n INTEGER) WITHOUT ROWID WITH (write_mode = blind, compression = lz4);
EXPLAIN QUERY PLAN INSERT INTO hits VALUES ('/', 1) ON CONFLICT DO UPDATE SET n = n + excluded.n;
INSERT INTO hits VALUES ('/', 1), ('/docs', 1), ('/', 1) ON CONFLICT DO UPDATE SET n = n + excluded.n;
SELECT * FROM hits;

.print
.print "6. A concurrent transaction writes beside others, and is checked for conflicts when it commits."
BEGIN CONCURRENT;
UPDATE hits SET n = n + 10 WHERE page = '/docs';
COMMIT;
SELECT * FROM hits;

.print
.print "7. A named version can be read later, or restored."
CREATE VERSION 'tour';
DELETE FROM hits;
SELECT count(*) AS pages_now FROM hits;
BEGIN AS OF VERSION 'tour';
SELECT count(*) AS pages_then FROM hits;
COMMIT;
RESTORE VERSION 'tour';
DROP VERSION 'tour';
SELECT count(*) AS pages_restored FROM hits;

.print
.print "8. Rows can expire."
CREATE TABLE sessions(id TEXT PRIMARY KEY, seen) WITH (expire_column = seen, expire_after = 3600);
INSERT INTO sessions VALUES ('old', unixepoch() - 7200), ('fresh', unixepoch());
PRAGMA expire;
SELECT id FROM sessions;

PRAGMA integrity_check;
