-- A tour of Gemel:  ./gemel demo.db < examples/tour.sql
-- It starts by dropping what it made last time, so it can be run again.
.mode box
DROP TABLE IF EXISTS events;
DROP TABLE IF EXISTS hits;
DROP TABLE IF EXISTS sessions;
DROP TABLE IF EXISTS found;
DROP TABLE IF EXISTS notes;

.print
.print "1. Plain SQL: a table with an index on random values. The view counts the pages ever written to the log."
CREATE TABLE events(id INTEGER PRIMARY KEY, token TEXT NOT NULL, kind TEXT);
CREATE INDEX by_token ON events(token);
CREATE TEMP VIEW log AS SELECT max(first_position + frames) AS pages FROM gemel_wal;
INSERT INTO events(token, kind) SELECT hex(randomblob(16)), 'click' FROM generate_series(1, 100000);

.print
.print "2. Gemel notices what each batch costs in a b-tree, and gives the index blind writes by itself."
CREATE TEMP TABLE batches(pages, write_mode);
INSERT INTO batches SELECT pages, write_mode FROM log, gemel_trees WHERE name = 'by_token';
INSERT INTO events(token, kind) SELECT hex(randomblob(16)), 'click' FROM generate_series(1, 1000);
INSERT INTO batches SELECT pages, write_mode FROM log, gemel_trees WHERE name = 'by_token';
INSERT INTO events(token, kind) SELECT hex(randomblob(16)), 'click' FROM generate_series(1, 1000);
INSERT INTO batches SELECT pages, write_mode FROM log, gemel_trees WHERE name = 'by_token';
INSERT INTO events(token, kind) SELECT hex(randomblob(16)), 'click' FROM generate_series(1, 1000);
INSERT INTO batches SELECT pages, NULL FROM log;
SELECT rowid AS batch, write_mode AS began_as, lead(pages) OVER (ORDER BY rowid) - pages AS pages_logged FROM batches LIMIT 3;
SELECT name, write_mode, reason FROM gemel_trees WHERE table_name = 'events';

.print
.print "3. You can also choose by hand. A blind write reads nothing, and the index is read like any other."
CREATE INDEX by_kind ON events(kind) WITH (write_mode = blind);
EXPLAIN QUERY PLAN INSERT INTO events(token, kind) VALUES ('a', 'buy');
INSERT INTO events(token, kind) VALUES ('a', 'buy'), ('b', 'buy');
SELECT token FROM events WHERE kind = 'buy';

.print
.print "4. A checkpoint writes blind writes out as sorted segments, and a fold moves those into the b-tree."
PRAGMA wal_checkpoint;
.storage
PRAGMA fold(by_kind);
SELECT name, write_mode, segments FROM gemel_trees WHERE table_name = 'events';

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

.print
.print "9. Full-text search, as in SQLite's FTS5. This index follows its table, with no triggers."
CREATE TABLE notes(id INTEGER PRIMARY KEY, title, body);
CREATE VIRTUAL TABLE found USING fts5(title, body, content = notes, content_rowid = id, follow = on, tokenize = porter);
INSERT INTO notes(title, body) VALUES
  ('Gemels', 'Two trees that touch for long enough may grow into one.'),
  ('Growing hedges', 'Plant the young trees close together, and weave them as they grow.'),
  ('Tools', 'A saw and some twine will do.');
SELECT title, snippet(found, 1, '[', ']', '...', 8) AS snippet FROM found('tree AND grows') ORDER BY rank;

PRAGMA integrity_check;
