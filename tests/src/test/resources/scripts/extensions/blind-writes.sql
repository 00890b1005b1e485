== the plan of a write names each tree's mode, and why it reads
PRAGMA write_mode = declared;
CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);
CREATE INDEX by_a ON t(a) WITH (write_mode = blind);
CREATE UNIQUE INDEX by_b ON t(b) WITH (write_mode = blind);
EXPLAIN QUERY PLAN INSERT INTO t VALUES(1, 2, 3);
> 1|0|0|WRITE TABLE t (btree, reads to check uniqueness) AUTO: writes are few or close together
> 2|0|0|WRITE INDEX by_a (blind, no read)
> 3|0|0|WRITE INDEX by_b (blind, reads to check uniqueness)
CREATE TABLE kv(k PRIMARY KEY, v) WITHOUT ROWID;
EXPLAIN QUERY PLAN REPLACE /*+ BLIND */ INTO kv VALUES(1, 2);
> 1|0|0|WRITE TABLE kv (blind, no read)
PRAGMA write_mode = blind;
EXPLAIN QUERY PLAN REPLACE /*+ BTREE */ INTO kv VALUES(1, 2);
> 1|0|0|WRITE TABLE kv (btree)
EXPLAIN QUERY PLAN INSERT INTO kv VALUES(1, 2) ON CONFLICT DO UPDATE SET v = v + excluded.v;
> 1|0|0|WRITE TABLE kv (blind, no read: the upsert is stored as an operand)
EXPLAIN QUERY PLAN INSERT INTO kv VALUES(1, 2) ON CONFLICT DO UPDATE SET v = v * 2;
> 1|0|0|WRITE TABLE kv (blind, reads for the upsert: an assignment is not a set, add, min or max)

== an operand finds the default of a column that is newer than its row
CREATE TABLE c(k PRIMARY KEY) WITHOUT ROWID WITH (write_mode = blind);
INSERT INTO c VALUES('old');
ALTER TABLE c ADD COLUMN label DEFAULT 'none';
ALTER TABLE c ADD COLUMN n REAL DEFAULT 10;
INSERT INTO c(k, n) VALUES('old', 1), ('new', 1), ('new', 2) ON CONFLICT DO UPDATE SET n = n + excluded.n;
SELECT changes(), * FROM c;
> 3|new|none|3.0
> 3|old|none|11.0
PRAGMA fold;
SELECT sum(n) FROM c;
> 14.0

== rows expire by a number or by text, as if deleted
PRAGMA foreign_keys = on;
CREATE TABLE s(id INTEGER PRIMARY KEY, seen) WITH (expire_column = seen, expire_after = 3600);
CREATE TABLE part(id REFERENCES s ON DELETE CASCADE);
BEGIN;
INSERT INTO s VALUES(1, unixepoch() - 7200), (2, datetime('now', '-2 hours')), (3, unixepoch()), (4, datetime()),
  (5, NULL), (6, 'never');
INSERT INTO part VALUES(1), (3);
COMMIT;
PRAGMA expire;
SELECT group_concat(id), (SELECT group_concat(id) FROM part) FROM s;
> 3,4,5,6|3

== read amplification counts the places that hold a tree's entries
CREATE TABLE t(k INTEGER PRIMARY KEY) WITH (write_mode = blind);
INSERT /*+ BLIND */ INTO t VALUES (1);
PRAGMA fold;
SELECT read_amplification FROM gemel_trees WHERE name = 't';
> 1
INSERT /*+ BLIND */ INTO t VALUES (2);
SELECT read_amplification FROM gemel_trees WHERE name = 't';
> 2
