== an insert applies affinity and defaults
CREATE TABLE t(id INTEGER PRIMARY KEY DEFAULT 7, n INT, r REAL, s TEXT DEFAULT (1 + 1));
INSERT INTO t(n, r) VALUES('3', 4);
INSERT INTO t DEFAULT VALUES;
INSERT INTO t(rowid, n, n) VALUES('10', 1, 2);
SELECT id, quote(n), quote(r), quote(s) FROM t;
> 1|3|4.0|'2'
> 2|NULL|NULL|'2'
> 10|1|NULL|'2'
INSERT INTO t(id) VALUES(1.5);
! datatype mismatch
INSERT INTO t VALUES(1);
! table t has 4 columns but 1 values were supplied
INSERT INTO t(n) VALUES(1, 2);
! 2 values for 1 columns
INSERT INTO t(x) VALUES(1);
! table t has no column named x

== a write does not see its own rows
CREATE TABLE t(a);
CREATE INDEX by_a ON t(a);
CREATE VIEW v AS SELECT a FROM t;
INSERT INTO t VALUES(1), (2);
INSERT INTO t SELECT a + 10 FROM v;
UPDATE t SET a = a + 100 WHERE a > 0;
DELETE FROM t WHERE a = (SELECT min(a) FROM t);
SELECT a FROM t ORDER BY a;
> 102
> 111
> 112

== each conflict action keeps what it should
CREATE TABLE t(a UNIQUE);
BEGIN;
INSERT INTO t VALUES(1);
INSERT INTO t VALUES(2), (1);
! UNIQUE constraint failed: t.a
INSERT OR FAIL INTO t VALUES(3), (1), (4);
! UNIQUE constraint failed: t.a
INSERT OR IGNORE INTO t VALUES(1), (5);
SELECT changes(), group_concat(a) FROM (SELECT a FROM t ORDER BY a);
> 1|1,3,5
INSERT OR ROLLBACK INTO t VALUES(1);
! UNIQUE constraint failed: t.a
SELECT count(*) FROM t;
> 0
COMMIT;
! no transaction is active

== REPLACE deletes nothing for a row that is then refused
CREATE TABLE t(id INTEGER PRIMARY KEY ON CONFLICT REPLACE, a UNIQUE, b NOT NULL ON CONFLICT REPLACE DEFAULT 'd');
INSERT INTO t VALUES(1, 1, 1), (2, 2, 2);
BEGIN;
INSERT INTO t VALUES(1, 2, 3);
! UNIQUE constraint failed: t.a
SELECT count(*) FROM t;
> 2
REPLACE INTO t VALUES(1, 2, NULL);
COMMIT;
SELECT * FROM t;
> 1|2|d
PRAGMA integrity_check;
> ok

== an update checks only the constraints on what it sets
CREATE TABLE t(a CONSTRAINT positive CHECK (a > 0), b NOT NULL);
PRAGMA ignore_check_constraints = on;
INSERT INTO t VALUES(-1, 1);
PRAGMA ignore_check_constraints = off;
UPDATE t SET b = 2;
UPDATE t SET a = a;
! CHECK constraint failed: positive
UPDATE t SET b = NULL;
! NOT NULL constraint failed: t.b
PRAGMA integrity_check;
> CHECK constraint failed in t
DELETE FROM t;

== an update swaps columns, and moves rows between keys
CREATE TABLE t(k TEXT COLLATE NOCASE PRIMARY KEY, a, b) WITHOUT ROWID;
CREATE INDEX by_sum ON t(a + b) WHERE a > 1;
CREATE INDEX by_b ON t(b);
INSERT INTO t VALUES('x', 1, 2), ('y', 3, 4);
UPDATE t SET a = b, b = a, k = upper(k);
UPDATE t SET (k, a) = (SELECT 'z', 0) WHERE k = 'y';
SELECT k, b FROM t INDEXED BY by_b WHERE b > 0;
> X|1
> z|3
UPDATE t SET k = 'x';
! UNIQUE constraint failed: t.k
UPDATE t SET (a, b) = (1, 2, 3);
! 2 columns assigned 3 values
PRAGMA integrity_check;
> ok

== UPDATE FROM changes each row once
CREATE TABLE t(id INTEGER PRIMARY KEY, n, m);
CREATE TABLE d(id, n);
INSERT INTO t VALUES(1, 0, 0), (2, 0, 0), (3, 0, 0);
INSERT INTO d VALUES(1, 5), (1, 5), (2, 7);
UPDATE t AS x SET (n, m) = (SELECT x.n + d.n, -d.n) FROM d WHERE d.id = x.id;
SELECT changes(), * FROM t;
> 2|1|5|-5
> 2|2|7|-7
> 2|3|0|0

== generated columns follow those that they depend on
CREATE TABLE t(c INT AS (b * 2) STORED UNIQUE, b AS (a + 1) NOT NULL, a);
INSERT INTO t VALUES(1), (2);
UPDATE t SET a = 5 WHERE a = 1 RETURNING *;
> 12|6|5
UPDATE t SET a = 2;
! UNIQUE constraint failed: t.c
INSERT INTO t VALUES(NULL);
! NOT NULL constraint failed: t.b
UPDATE t SET b = 1;
! cannot UPDATE generated column "b"

== a STRICT table converts what it can, and refuses the rest
CREATE TABLE t(i INT, r REAL, x ANY) STRICT;
INSERT INTO t VALUES('1', 2, '3') RETURNING quote(i), quote(r), quote(x);
> 1|2.0|'3'
INSERT OR IGNORE INTO t VALUES(1.5, 2, 3);
! cannot store REAL value in INT column t.i

== AUTOINCREMENT never gives a rowid again
CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, a);
INSERT INTO t(a) VALUES(1), (2);
DELETE FROM t;
INSERT INTO t(a) VALUES(3) RETURNING id;
> 3
INSERT INTO t VALUES(9223372036854775807, 4);
INSERT INTO t(a) VALUES(5);
! database or disk is full
SELECT * FROM sqlite_sequence;
> t|9223372036854775807

== upsert clauses are tried in their order
CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT UNIQUE, n);
CREATE UNIQUE INDEX big ON t(n / 10) WHERE n > 100;
INSERT INTO t VALUES(1, 'a', 0), (2, 'b', 200);
INSERT INTO t VALUES(2, 'a', 5) ON CONFLICT(a) DO UPDATE SET n = n + excluded.n ON CONFLICT DO NOTHING RETURNING *;
> 1|a|5
INSERT INTO t VALUES(3, 'c', 201) ON CONFLICT(n / 10) WHERE n > 100 DO UPDATE SET a = excluded.a WHERE n = 200;
SELECT changes(), last_insert_rowid(), a FROM t WHERE id = 2;
> 1|2|c
INSERT INTO t VALUES(1, 'z', 0) ON CONFLICT(a) DO NOTHING;
! UNIQUE constraint failed: t.id
INSERT INTO t VALUES(1, 'z', 0) ON CONFLICT(n / 10) DO NOTHING;
! ON CONFLICT clause does not match any PRIMARY KEY or UNIQUE constraint

== a unique index is built only over distinct rows
CREATE TABLE t(a, b);
INSERT INTO t VALUES(1, NULL), (1, NULL), (1.0, 2);
CREATE UNIQUE INDEX ab ON t(a, b DESC);
CREATE UNIQUE INDEX a ON t(a) WHERE rowid > 1;
! UNIQUE constraint failed: t.a
PRAGMA integrity_check;
> ok

== the join of UPDATE FROM does not see the target
CREATE TABLE t(id, v);
CREATE TABLE s(id, w);
INSERT INTO t VALUES(1, 0);
INSERT INTO s VALUES(1, 7);
UPDATE t SET v = a.w FROM s a JOIN s b ON b.id = t.id;
! no such column: t.id
UPDATE t SET v = b.w FROM s a RIGHT JOIN s b ON 0 WHERE b.id = t.id;
UPDATE t AS x SET v = v + w FROM s AS x;
SELECT v FROM t;
> 14
