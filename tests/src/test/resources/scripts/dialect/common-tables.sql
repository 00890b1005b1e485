== names, columns and scope
CREATE TABLE t(a, b);
INSERT INTO t VALUES (1, 'x'), (2, 'y');
WITH c AS (SELECT a + 1 AS n FROM t), d(m, k) AS (SELECT n * 10, n FROM c) SELECT * FROM d ORDER BY m;
> 20|2
> 30|3
WITH early AS (SELECT * FROM late), late(n) AS (VALUES (7)) SELECT n FROM early;
> 7
WITH t(a) AS (VALUES (9)) SELECT t.a, m.a FROM t, main.t m ORDER BY 2;
> 9|1
> 9|2
WITH c(n) AS (VALUES (1)) SELECT n, (WITH c(n) AS (VALUES (2)) SELECT n FROM c), (SELECT n FROM c) FROM c;
> 1|2|1
WITH c(n) AS (VALUES (1)), d AS (SELECT n FROM c) SELECT * FROM (WITH c(n) AS (VALUES (2)) SELECT * FROM c, d);
> 2|1
WITH unused AS (SELECT * FROM missing) SELECT 1;
> 1
WITH c(n) AS (VALUES (2), (3)) SELECT a FROM t WHERE a IN c;
> 2
WITH c(n) AS (VALUES (2), (3)) SELECT a FROM t UNION SELECT n FROM c EXCEPT SELECT n - 2 FROM c ORDER BY 1;
> 2
> 3
CREATE VIEW v AS SELECT a FROM t;
WITH t(a) AS (VALUES (9)) SELECT sum(a) FROM v;
> 3
WITH c(x, y) AS (SELECT 1) SELECT * FROM c;
! table c has 1 values for 2 columns
WITH c AS (SELECT 1), c AS (SELECT 2) SELECT * FROM c;
! duplicate WITH table name: c
WITH c AS (SELECT * FROM d), d AS (SELECT * FROM c) SELECT * FROM c;
! circular reference: c

== materialized or not
CREATE TABLE t(a INTEGER PRIMARY KEY, s TEXT COLLATE NOCASE);
INSERT INTO t VALUES (1, 'x'), (2, 'Y'), (3, 'y');
WITH c AS MATERIALIZED (SELECT * FROM t) SELECT l.a, r.a FROM c l JOIN c r ON l.s = r.s WHERE l.a = '2' ORDER BY 2;
> 2|2
> 2|3
WITH c AS NOT MATERIALIZED (SELECT * FROM t) SELECT l.a, r.a FROM c l JOIN c r ON l.s = r.s WHERE l.a = '2' ORDER BY 2;
> 2|2
> 2|3
-- A filter on one mention does not reach the other.
WITH c AS (SELECT a FROM t GROUP BY a) SELECT l.a, r.a FROM c l, c r WHERE l.a = 1 AND r.a > 1 ORDER BY 2;
> 1|2
> 1|3
WITH c AS (SELECT a FROM t ORDER BY a DESC LIMIT 2) SELECT a, (SELECT sum(a) FROM c) FROM c WHERE a < 3;
> 2|5
WITH c(r) AS MATERIALIZED (SELECT random() FROM t) SELECT count(*) FROM c l JOIN c r USING (r);
> 3
WITH c(r) AS MATERIALIZED (SELECT random()) SELECT count(DISTINCT (SELECT r FROM c WHERE t.a > 0)) FROM t;
> 1

== a common table inside a correlated subquery is computed for each row
CREATE TABLE t(a);
INSERT INTO t VALUES (1), (2), (3);
SELECT a, (WITH c AS (SELECT u.a FROM t u WHERE u.a <= t.a) SELECT sum(l.a * r.a) FROM c l, c r) FROM t ORDER BY a;
> 1|1
> 2|9
> 3|36
SELECT a, (WITH c AS MATERIALIZED (SELECT t.a * 2 AS d) SELECT d FROM c) FROM t ORDER BY a;
> 1|2
> 2|4
> 3|6
SELECT a, (WITH RECURSIVE c(n) AS (SELECT t.a UNION ALL SELECT n + 1 FROM c WHERE n < t.a * 2) SELECT sum(n) FROM c)
  FROM t ORDER BY a;
> 1|3
> 2|9
> 3|18

== recursion
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 5000) SELECT count(*), sum(n) FROM c;
> 5000|12502500
WITH fib(a, b) AS (VALUES (0, 1) UNION ALL SELECT b, a + b FROM fib WHERE b < 50) SELECT group_concat(a) FROM fib;
> 0,1,1,2,3,5,8,13,21,34
WITH RECURSIVE c(n) AS (SELECT 0 UNION SELECT (n + 2) % 5 FROM c) SELECT group_concat(n) FROM c;
> 0,2,4,1,3
WITH RECURSIVE c(n) AS (SELECT NULL UNION SELECT NULL FROM c) SELECT count(*) FROM c;
> 1
WITH RECURSIVE c(n) AS (VALUES (1), (1) UNION SELECT n * 1.0 FROM c) SELECT n FROM c;
> 1
WITH RECURSIVE c(s) AS (SELECT 'a' COLLATE NOCASE UNION SELECT upper(s) FROM c) SELECT s FROM c;
> a
WITH RECURSIVE c(n) AS (SELECT 1 WHERE 0 UNION ALL SELECT n FROM c) SELECT count(*) FROM c;
> 0
WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT 1 UNION ALL SELECT n * 2 FROM c WHERE n < 4
    UNION ALL SELECT n * 3 FROM c WHERE n < 3)
  SELECT group_concat(n) FROM c;
> 1,2,3,4,6,6
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3),
    d(n, s) AS (SELECT n, '' FROM c UNION ALL SELECT n - 1, s || n FROM d WHERE n > 0)
  SELECT s FROM d WHERE n = 0 ORDER BY s;
> 1
> 21
> 321
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 4)
  SELECT l.n, r.n FROM c l LEFT JOIN c r ON r.n = l.n * 2 WHERE l.n > 1 ORDER BY 1;
> 2|4
> 3|NULL
> 4|NULL

== endless recursion stops when enough rows are read
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c LIMIT 3 OFFSET 2) SELECT n FROM c;
> 3
> 4
> 5
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c LIMIT 0) SELECT count(*) FROM c;
> 0
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT n FROM c WHERE n % 7 = 0 LIMIT 2;
> 7
> 14
SELECT EXISTS (WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT 1 FROM c WHERE n = 9);
> 1
SELECT (WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT n FROM c WHERE n * n > 50);
> 8

== walking a tree and a graph
CREATE TABLE node(name PRIMARY KEY, parent);
INSERT INTO node VALUES ('a', NULL), ('b', 'a'), ('c', 'a'), ('d', 'b'), ('e', 'b'), ('f', 'c');
WITH RECURSIVE w(name, depth) AS (SELECT 'a', 0
    UNION ALL SELECT node.name, depth + 1 FROM node JOIN w ON parent = w.name ORDER BY 2, 1)
  SELECT group_concat(name, '') FROM w;
> abcdef
WITH RECURSIVE w(name, depth) AS (SELECT 'a', 0
    UNION ALL SELECT node.name, depth + 1 FROM node JOIN w ON parent = w.name ORDER BY 2 DESC, 1)
  SELECT group_concat(name, '') FROM w;
> abdecf
WITH RECURSIVE w(name, depth) AS (SELECT 'a', 0
    UNION ALL SELECT node.name, depth + 1 FROM w JOIN node ON parent = w.name ORDER BY 2 DESC, 1 DESC LIMIT 4)
  SELECT group_concat(name, '') FROM w;
> acfb
WITH RECURSIVE up(name) AS (SELECT 'e' UNION ALL SELECT (SELECT parent FROM node WHERE name = up.name) FROM up
    WHERE name IS NOT NULL)
  SELECT name FROM up;
> e
> b
> a
> NULL
WITH RECURSIVE near(name) AS (SELECT 'f'
    UNION SELECT parent FROM node JOIN near USING (name) WHERE parent IS NOT NULL
    UNION SELECT node.name FROM node JOIN near ON parent = near.name)
  SELECT group_concat(name, '' ORDER BY name) FROM near;
> abcdef

== recursion that is refused
WITH RECURSIVE c(n) AS (SELECT n FROM c) SELECT * FROM c;
! circular reference: c
WITH RECURSIVE c(n) AS (SELECT 1 INTERSECT SELECT n FROM c) SELECT * FROM c;
! circular reference: c
WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT l.n FROM c l, c r) SELECT * FROM c;
! multiple references to recursive table: c
WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT n FROM c WHERE n IN (SELECT n FROM c)) SELECT * FROM c;
! recursive reference
WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT max(n) FROM c) SELECT * FROM c;
! recursive aggregate queries not supported
WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT rank() OVER () FROM c) SELECT * FROM c;
! cannot use window functions in recursive queries

== common tables in writes and views
CREATE TABLE t(a INTEGER PRIMARY KEY, b);
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 4) INSERT INTO t SELECT n, n * n FROM c;
INSERT INTO t WITH c AS (SELECT a + 4, b FROM t) SELECT * FROM c;
WITH c AS (SELECT max(b) AS top FROM t) UPDATE t SET b = (SELECT top FROM c) + a WHERE b = (SELECT top FROM c);
WITH c AS (SELECT min(a) FROM t GROUP BY b HAVING count(*) > 1) DELETE FROM t WHERE a IN c;
CREATE VIEW v AS WITH c AS (SELECT * FROM t WHERE b > 5) SELECT a, b FROM c;
SELECT * FROM v ORDER BY a;
> 4|20
> 7|9
> 8|24
== the affinity of a recursive column is that of all its terms
CREATE TABLE t(a INT);
INSERT INTO t VALUES (1);
WITH RECURSIVE c(x) AS (SELECT a FROM t UNION ALL SELECT '2' FROM c WHERE x < 3 LIMIT 9) SELECT count(*) FROM c;
> 2
