== a subquery's column is named as it was written, and a view's as it was declared
CREATE TABLE t(id INTEGER PRIMARY KEY, a);
INSERT INTO t VALUES (4, 'A');
SELECT a, oid FROM (SELECT a COLLATE NOCASE, t.oid FROM t) WHERE a = 'a';
> A|4
WITH c AS (SELECT a COLLATE NOCASE FROM t) SELECT a FROM c;
> A
SELECT id FROM (SELECT rowid FROM t);
! no such column: id
CREATE VIEW v AS SELECT oid, likely(A) COLLATE NOCASE FROM t;
CREATE TABLE u AS SELECT oid, A COLLATE NOCASE FROM t;
SELECT name FROM pragma_table_info('v') UNION ALL SELECT name FROM pragma_table_info('u');
> id
> a
> id
> a
SELECT t.a FROM t JOIN t USING (a);
> A

== the database of a column in a definition is not looked at
CREATE TABLE t(a CHECK (elsewhere.t.a > 0));
CREATE INDEX i ON t(a) WHERE elsewhere.t.a > 1;
INSERT INTO t VALUES (2);
SELECT a FROM t WHERE a > 1;
> 2

== a table's constraint may be only a name, and a type may end as GENERATED ALWAYS does
CREATE TABLE t(a TIMESTAMP WITH TIME ZONE, b INT GENERATED ALWAYS AS (1), c INT GENERATED, CONSTRAINT k, UNIQUE (a) CONSTRAINT l);
SELECT type FROM pragma_table_xinfo('t');
> TIMESTAMP WITH TIME ZONE
> INT
> INT GENERATED

== a compound's column keeps its affinity unless a term can give the other kind of value
CREATE TABLE t(a INT);
INSERT INTO t VALUES (1);
WITH RECURSIVE c(x) AS (SELECT a FROM t UNION ALL SELECT '2' FROM c WHERE x < 3) SELECT count(*) FROM c;
> 2
WITH RECURSIVE c(x) AS (SELECT a FROM t UNION ALL SELECT (x + 1) || '' FROM c WHERE x < 3) SELECT count(*) FROM c;
> 2
WITH RECURSIVE c(x) AS (SELECT a FROM t UNION ALL SELECT max(x, '2') FROM c WHERE x < 3 LIMIT 9) SELECT count(*) FROM c;
> 2
WITH RECURSIVE c(x) AS (SELECT CAST(a AS TEXT) FROM t UNION ALL SELECT x || 1 FROM c WHERE x < 111) SELECT count(*) FROM c;
> 3
SELECT x = '1' FROM (SELECT a AS x FROM t UNION ALL SELECT CASE WHEN a THEN 2 ELSE 'none' END FROM t LIMIT 1);
> 0

== a row of VALUES can call what a SELECT can
VALUES (count(*)), (row_number() OVER () + 1);
> 1
> 2

== a real that has passed through a sliding sum leaves it a real
CREATE TABLE t(i, v);
INSERT INTO t VALUES (1, 1.5), (2, 2), (3, 3);
SELECT sum(v) OVER (ORDER BY i ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING) FROM t;
> 5.0
> 3.0
> NULL

== rows of literals mix with other rows
SELECT * FROM (VALUES (1, -2.50), (?, 'it''s'), (1 + 1, ?), (x'00', NULL), (.5, 1e2), (-9223372036854775808, 0x10));
> 1|-2.5
> NULL|it's
> 2|NULL
> x'00'|NULL
> 0.5|100.0
> -9223372036854775808|16
