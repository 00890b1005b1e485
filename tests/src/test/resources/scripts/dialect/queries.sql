== groups over a join that is already in their order
CREATE TABLE a(k INTEGER PRIMARY KEY, v);
CREATE TABLE b(w);
INSERT INTO a VALUES (1, 10), (2, 20);
INSERT INTO b VALUES (5), (15), (25);
SELECT k, count(w), sum(v + w) FROM a LEFT JOIN b ON w > v - 10 GROUP BY k;
> 1|3|75
> 2|2|80

== a subquery's column holds text, not JSON
SELECT json_array(j), json_array((SELECT json('[2]'))) FROM (SELECT json('[1]') AS j);
> ["[1]"]|["[2]"]
CREATE TABLE t(x);
INSERT INTO t VALUES ('[3]');
SELECT json_array(j) FROM (SELECT json(x) AS j FROM t);
> ["[3]"]

== EXISTS does not evaluate an order
CREATE TABLE t(x);
INSERT INTO t VALUES (-9223372036854775808);
SELECT EXISTS (SELECT x FROM t ORDER BY abs(x));
> 1

== a star needs distinct table names
CREATE TABLE t(x);
SELECT * FROM t, t;
! ambiguous column name
SELECT * FROM t JOIN t USING (x);

== every window definition is checked
SELECT 1 WINDOW a AS (), b AS (missing ORDER BY 1);
! no such window: missing

== a function's column hides its argument of the same name
CREATE TABLE t(x);
SELECT schema, ncol FROM pragma_table_list WHERE name = 't';
> main|1

== a call with constant arguments is made anew for each firing
CREATE TABLE t(x);
CREATE TABLE log(y);
CREATE TRIGGER g AFTER INSERT ON t BEGIN INSERT INTO log SELECT upper(new.x); END;
INSERT INTO t VALUES ('a'), ('b');
SELECT y FROM log ORDER BY y;
> A
> B

== outer joins keep unmatched rows on either side
CREATE TABLE l(k, a);
CREATE TABLE r(k, b);
INSERT INTO l VALUES (1, 'l1'), (2, 'l2'), (NULL, 'ln');
INSERT INTO r VALUES (2, 'r2'), (3, 'r3');
SELECT * FROM l FULL JOIN r USING (k) ORDER BY k;
> NULL|ln|NULL
> 1|l1|NULL
> 2|l2|r2
> 3|NULL|r3

== a recursive query follows its order and stops at its limit
WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x * m FROM n, (SELECT 2 AS m UNION SELECT 3) ORDER BY 1 LIMIT 6)
  SELECT group_concat(x) FROM n;
> 1,2,3,4,6,6

== a row with NULL is in no list for certain
SELECT (1, NULL) IN (VALUES (1, 2)), (1, NULL) IN (VALUES (2, 2)), NULL IN (), 3 NOT IN (1, NULL);
> NULL|0|0|NULL

== a string in a key names a column
CREATE TABLE t(x);
CREATE INDEX i ON t(('missing'));
! no such column: missing

== a group shows its terms as they were stored
CREATE TABLE t(n INTEGER, s TEXT COLLATE NOCASE, v);
INSERT INTO t VALUES (-9223372036854775808.0, 'a', 1), (2.5, 'b', 2), (2.5, 'B', 3), (NULL, 'c', 4), ('x', 'c', 5);
SELECT typeof(n), s, max(v) FROM t GROUP BY n, s ORDER BY n DESC;
> text|c|5
> real|B|3
> real|a|1
> null|c|4
SELECT s, count(*) FROM t GROUP BY s COLLATE BINARY ORDER BY 2, s COLLATE BINARY;
> B|1
> a|1
> b|1
> c|2

== a NUL ends a number
CREATE TABLE t(n INTEGER);
INSERT INTO t VALUES ('5' || char(0) || 'x');
SELECT typeof(n), n, ('7' || char(0)) + 1, CAST('7 ' || char(0) AS NUMERIC) FROM t;
> integer|5|8.0|7
