== an index follows its table unless it has options of its own
CREATE TABLE t(a UNIQUE, b) WITH (write_mode = blind);
CREATE INDEX follows ON t(b);
CREATE INDEX own ON t(b, a) WITH (write_mode = BTREE) WHERE a > 0;
INSERT INTO t VALUES (1, 2);
SELECT name, table_name, write_mode FROM gemel_trees;
> t|t|blind
> sqlite_autoindex_t_1|t|blind
> follows|t|blind
> own|t|btree
ALTER TABLE t SET (write_mode = btree, compression = lz4);
ALTER INDEX own SET (write_mode = blind);
.reopen
SELECT group_concat(write_mode || ' ' || compression) FROM gemel_trees;
> btree lz4,btree lz4,btree lz4,blind lz4
SELECT sql FROM sqlite_master WHERE name IN ('t', 'own');
> CREATE TABLE t(a UNIQUE, b) WITH (write_mode = btree, compression = lz4)
> CREATE INDEX own ON t(b, a) WITH (write_mode = blind) WHERE a > 0
PRAGMA fold(own);
PRAGMA fold;
SELECT count(*) FROM gemel_segments;
> 0
SELECT * FROM t WHERE b = 2;
> 1|2
SELECT group_concat(region) FROM gemel_wal;
> A,B,C

== bad options and settings list the valid ones
CREATE TABLE t(a) WITH (write_mode = fast);
! btree, blind
CREATE TABLE t(a) WITH (mode = blind);
! write_mode, compression, expire_column, expire_after
CREATE TABLE t(a) WITH (expire_column = b);
! no such column: b
CREATE TABLE t(a) WITH (expire_after = 5);
! needs an expire_column
PRAGMA write_mode = fast;
! declared, btree, blind
PRAGMA io = direct;
! set it in the URL
PRAGMA fold(nope);
! no such table or index
PRAGMA key = 'secret';
! encryption is not supported
EXPLAIN SELECT 1;
! not supported

== expired rows are deleted with what depends on them
PRAGMA foreign_keys = ON;
CREATE TABLE s(id TEXT PRIMARY KEY, seen) WITH (expire_column = seen, expire_after = 3600);
CREATE TABLE c(s REFERENCES s ON DELETE CASCADE);
BEGIN;
INSERT INTO s VALUES ('old', 1), ('text', '2001-01-01'), ('new', unixepoch()), ('never', NULL);
INSERT INTO c SELECT id FROM s;
ALTER TABLE s RENAME seen TO last_seen;
PRAGMA expire;
COMMIT;
SELECT * FROM c ORDER BY 1;
> never
> new
ALTER TABLE s DROP last_seen;
! no such column: last_seen
ALTER TABLE s SET (expire_column = NULL);
ALTER TABLE s DROP last_seen;

== a column that is renamed to a word of expressions keeps its meaning
CREATE TABLE r(a, b);
CREATE INDEX ri ON r((a + 1)) WHERE b > 0;
CREATE VIEW rv AS SELECT (a), b FROM r;
INSERT INTO r VALUES (1, 2);
ALTER TABLE r RENAME a TO with;
ALTER TABLE r RENAME b TO current_time;
SELECT * FROM rv;
> 1|2
