== inner and outer joins
CREATE TABLE l(k, a);
CREATE TABLE r(k, b);
CREATE TABLE nothing_(k, c);
INSERT INTO l VALUES (1, 'a1'), (2, 'a2'), (2, 'a3'), (NULL, 'a4');
INSERT INTO r VALUES (2, 'b1'), (2.0, 'b2'), (3, 'b3'), (NULL, 'b4');
SELECT count(*) FROM l, r;
> 16
SELECT a, b FROM l CROSS JOIN r ON l.k = r.k ORDER BY a, b;
> a2|b1
> a2|b2
> a3|b1
> a3|b2
SELECT a, b FROM l JOIN r ON l.k IS r.k AND a > 'a2' ORDER BY a, b;
> a3|b1
> a3|b2
> a4|b4
SELECT a, b FROM l LEFT JOIN r ON l.k = r.k ORDER BY a, b;
> a1|NULL
> a2|b1
> a2|b2
> a3|b1
> a3|b2
> a4|NULL
SELECT a, b FROM l RIGHT JOIN r ON l.k = r.k ORDER BY a, b;
> NULL|b3
> NULL|b4
> a2|b1
> a2|b2
> a3|b1
> a3|b2
SELECT a, b FROM l FULL JOIN r ON l.k = r.k ORDER BY a, b;
> NULL|b3
> NULL|b4
> a1|NULL
> a2|b1
> a2|b2
> a3|b1
> a3|b2
> a4|NULL
SELECT a, b FROM l FULL OUTER JOIN r ON l.k + 1 < r.k ORDER BY a, b;
> NULL|b1
> NULL|b2
> NULL|b4
> a1|b3
> a2|NULL
> a3|NULL
> a4|NULL
SELECT a, b FROM l LEFT JOIN r ON l.k = r.k - 2 OR b = 'b4' AND a = 'a2' ORDER BY a, b;
> a1|b3
> a2|b4
> a3|NULL
> a4|NULL
SELECT count(*), count(a), count(b) FROM l FULL JOIN r ON 0;
> 8|4|4
SELECT count(*), count(a), count(b) FROM l LEFT JOIN r;
> 16|16|16
SELECT count(*), count(c) FROM l LEFT JOIN nothing_ ON 1;
> 4|0
SELECT count(*), count(c) FROM nothing_ RIGHT JOIN l ON 1;
> 4|0
SELECT count(*) FROM l RIGHT JOIN nothing_ ON 1;
> 0

== ON decides what matches, and WHERE what is kept
CREATE TABLE l(k INTEGER PRIMARY KEY, a);
CREATE TABLE r(k INTEGER PRIMARY KEY, b);
INSERT INTO l VALUES (1, 10), (2, 20), (3, 30);
INSERT INTO r VALUES (2, NULL), (3, 300), (4, 400);
SELECT l.k, r.k FROM l LEFT JOIN r ON l.k = r.k AND a = 30 ORDER BY 1;
> 1|NULL
> 2|NULL
> 3|3
SELECT l.k, r.k FROM l LEFT JOIN r ON l.k = r.k AND l.k = 2 ORDER BY 1;
> 1|NULL
> 2|2
> 3|NULL
SELECT l.k, r.k FROM l RIGHT JOIN r ON l.k = r.k AND b = 300 ORDER BY 2;
> NULL|2
> 3|3
> NULL|4
SELECT l.k, r.k FROM l FULL JOIN r ON l.k = r.k AND r.k = 3 ORDER BY 1, 2;
> NULL|2
> NULL|4
> 1|NULL
> 2|NULL
> 3|3
SELECT l.k, r.k FROM l LEFT JOIN r ON l.k = r.k WHERE b > 0;
> 3|3
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE r.k IS NULL;
> 1
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE b IS NOT 300 ORDER BY 1;
> 1
> 2
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE coalesce(b, 0) = 0 ORDER BY 1;
> 1
> 2
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE b > 0 OR a = 10 ORDER BY 1;
> 1
> 3
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE NOT (b > 0 AND a > 10) ORDER BY 1;
> 1
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE r.k NOT IN () ORDER BY 1;
> 1
> 2
> 3
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE r.k NOT IN (SELECT 1 WHERE 0) ORDER BY 1;
> 1
> 2
> 3
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE a NOT BETWEEN b AND 15 ORDER BY 1;
> 2
> 3
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE (r.k, a) <> (2, 20) ORDER BY 1;
> 1
> 3
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE (b > 0) IS NOT TRUE ORDER BY 1;
> 1
> 2
SELECT l.k FROM l LEFT JOIN r ON l.k = r.k WHERE CASE WHEN b > 0 THEN 0 ELSE 1 END ORDER BY 1;
> 1
> 2
SELECT l.k, r.k FROM l FULL JOIN r ON l.k = r.k WHERE l.k IS NULL OR r.k IS NULL ORDER BY 1;
> NULL|4
> 1|NULL
SELECT l.k, r.k FROM l FULL JOIN r ON l.k = r.k WHERE r.k > 2 ORDER BY 2;
> 3|3
> NULL|4
SELECT l.k, r.k FROM l RIGHT JOIN r ON l.k = r.k ORDER BY l.k LIMIT 2;
> NULL|4
> 2|2
SELECT min(r.k), max(l.k), count(*) FROM l LEFT JOIN r ON l.k = r.k + 1;
> 2|3|3

== chains of joins
CREATE TABLE a(x);
CREATE TABLE b(y);
CREATE TABLE c(z);
INSERT INTO a VALUES (1), (2), (3);
INSERT INTO b VALUES (2), (3), (4);
INSERT INTO c VALUES (3), (4), (5), (NULL);
SELECT * FROM a LEFT JOIN b ON x = y LEFT JOIN c ON y = z ORDER BY 1, 2, 3;
> 1|NULL|NULL
> 2|2|NULL
> 3|3|3
SELECT * FROM a LEFT JOIN b ON x = y JOIN c ON y IS z ORDER BY 1, 2, 3;
> 1|NULL|NULL
> 3|3|3
SELECT * FROM a JOIN b ON x = y RIGHT JOIN c ON y = z ORDER BY 1, 2, 3;
> NULL|NULL|NULL
> NULL|NULL|4
> NULL|NULL|5
> 3|3|3
SELECT * FROM a JOIN b ON 0 RIGHT JOIN c ON 1 ORDER BY 3;
> NULL|NULL|NULL
> NULL|NULL|3
> NULL|NULL|4
> NULL|NULL|5
SELECT * FROM a RIGHT JOIN b ON x = y RIGHT JOIN c ON y = z ORDER BY 1, 2, 3;
> NULL|NULL|NULL
> NULL|NULL|5
> NULL|4|4
> 3|3|3
SELECT * FROM a FULL JOIN b ON x = y FULL JOIN c ON y = z ORDER BY 1, 2, 3;
> NULL|NULL|NULL
> NULL|NULL|5
> NULL|4|4
> 1|NULL|NULL
> 2|2|NULL
> 3|3|3
SELECT * FROM a FULL JOIN b ON x = y JOIN c ON z = coalesce(x, y) ORDER BY 1, 2, 3;
> NULL|4|4
> 3|3|3
SELECT * FROM a, b RIGHT JOIN c ON x = y AND y = z ORDER BY 1, 2, 3;
> NULL|NULL|NULL
> NULL|NULL|4
> NULL|NULL|5
> 3|3|3
SELECT * FROM a JOIN b ON y = z JOIN c ON x = y;
> 3|3|3
SELECT * FROM a LEFT JOIN b ON y = z JOIN c;
! ON clause references tables to its right

== joins in parentheses
CREATE TABLE a(x);
CREATE TABLE b(y);
CREATE TABLE c(z);
INSERT INTO a VALUES (1), (2), (3);
INSERT INTO b VALUES (2), (3), (4);
INSERT INTO c VALUES (3), (4), (5);
SELECT * FROM a LEFT JOIN (b JOIN c ON y = z) ON x = y ORDER BY 1, 2, 3;
> 1|NULL|NULL
> 2|NULL|NULL
> 3|3|3
SELECT * FROM a LEFT JOIN (b LEFT JOIN c ON y = z) ON x = y AND z IS NULL ORDER BY 1, 2, 3;
> 1|NULL|NULL
> 2|2|NULL
> 3|NULL|NULL
SELECT * FROM a FULL JOIN (b FULL JOIN c ON y = z) ON x = z ORDER BY 1, 2, 3;
> NULL|NULL|5
> NULL|2|NULL
> NULL|4|4
> 1|NULL|NULL
> 2|NULL|NULL
> 3|3|3
SELECT * FROM a JOIN (b RIGHT JOIN c ON y = z) ON x + 2 = z ORDER BY 1, 2, 3;
> 1|3|3
> 2|4|4
> 3|NULL|5
SELECT * FROM (a JOIN b ON x = y) LEFT JOIN c ON y = z ORDER BY 1, 2, 3;
> 2|2|NULL
> 3|3|3
SELECT b.*, c.z, a.x FROM a LEFT JOIN (b, c) ON x = b.y AND c.z = 5 ORDER BY 3;
> NULL|NULL|1
> 2|5|2
> 3|5|3
SELECT j.y, j.z FROM a JOIN (b JOIN c ON y = z) AS j ON x = j.y;
> 3|3
SELECT * FROM ((a)) JOIN (b) ON x = y ORDER BY 1;
> 2|2
> 3|3
SELECT * FROM a LEFT JOIN (b LEFT JOIN (c JOIN a d ON d.x = z) ON y = z) ON a.x = y ORDER BY 1;
> 1|NULL|NULL|NULL
> 2|2|NULL|NULL
> 3|3|3|3

== USING and NATURAL
CREATE TABLE a(k, j, x);
CREATE TABLE b(j, y, k);
CREATE TABLE c(k, z);
CREATE TABLE d(w);
INSERT INTO a VALUES (1, 1, 'x1'), (2, 1, 'x2'), (NULL, 1, 'x3');
INSERT INTO b VALUES (1, 'y1', 2.0), (2, 'y2', 1), (1, 'y3', 3);
INSERT INTO c VALUES (3, 'z1'), (4, 'z2'), (1, 'z3');
INSERT INTO d VALUES (7), (8);
SELECT * FROM a JOIN b USING (k) ORDER BY x;
> 1|1|x1|2|y2
> 2|1|x2|1|y1
SELECT * FROM a JOIN b USING (j, k);
> 2|1|x2|y1
SELECT * FROM a NATURAL JOIN b;
> 2|1|x2|y1
SELECT * FROM a NATURAL LEFT JOIN b ORDER BY x;
> 1|1|x1|NULL
> 2|1|x2|y1
> NULL|1|x3|NULL
SELECT * FROM a NATURAL RIGHT JOIN b ORDER BY y;
> 2.0|1|x2|y1
> 1|2|NULL|y2
> 3|1|NULL|y3
SELECT * FROM a NATURAL FULL JOIN b ORDER BY x, y;
> 1|2|NULL|y2
> 3|1|NULL|y3
> 1|1|x1|NULL
> 2|1|x2|y1
> NULL|1|x3|NULL
SELECT k, a.k, b.k FROM a FULL JOIN b USING (k) ORDER BY x, y;
> 3|NULL|3
> 1|1|1
> 2|2|2.0
> NULL|NULL|NULL
SELECT b.* FROM a LEFT JOIN b USING (k) ORDER BY x;
> 2|y2|1
> 1|y1|2.0
> NULL|NULL|NULL
SELECT k, x, y, z FROM a FULL JOIN b USING (k) FULL JOIN c USING (k) ORDER BY k;
> NULL|x3|NULL|NULL
> 1|x1|y2|z3
> 2|x2|y1|NULL
> 3|NULL|y3|z1
> 4|NULL|NULL|z2
SELECT k, x, y, z FROM a LEFT JOIN b USING (k) RIGHT JOIN c USING (k) WHERE k > 0 ORDER BY k;
> 1|x1|y2|z3
> 3|NULL|NULL|z1
> 4|NULL|NULL|z2
SELECT * FROM a LEFT JOIN (b JOIN c USING (k)) USING (k) ORDER BY x;
> 1|1|x1|2|y2|z3
> 2|1|x2|NULL|NULL|NULL
> NULL|1|x3|NULL|NULL|NULL
SELECT k, count(*) FROM a FULL JOIN c USING (k) GROUP BY k HAVING k > 2 ORDER BY k;
> 3|1
> 4|1
SELECT count(*) FROM a NATURAL JOIN d;
> 6
SELECT * FROM a JOIN d USING (k);
! cannot join using column k - column not present in both tables
SELECT * FROM a NATURAL JOIN b USING (k);
! a NATURAL join may not have an ON or USING clause
SELECT j FROM a JOIN b USING (k);
! ambiguous column name: j

== a join compares with affinity and collation, with an index or without
CREATE TABLE n(i INTEGER, r REAL);
CREATE TABLE s(t TEXT, c TEXT COLLATE NOCASE, p TEXT COLLATE RTRIM, x);
INSERT INTO n VALUES (1, 1), (2, 2.5), (9007199254740993, 9007199254740993);
INSERT INTO s VALUES ('1', 'a', 'a ', 1), ('01', 'A', 'A', '1'), ('2.5', 'b', 'a', 2.5), ('a', 'B', 'b  ', x'31');
CREATE VIEW matches AS SELECT
    (SELECT count(*) FROM n JOIN s ON i = t), (SELECT count(*) FROM n JOIN s ON r = t),
    (SELECT count(*) FROM n JOIN s ON i = x), (SELECT count(*) FROM n JOIN s ON +i = t),
    (SELECT count(*) FROM n JOIN s ON +i = x), (SELECT count(*) FROM s l JOIN s r ON l.t = r.x),
    (SELECT count(*) FROM n a JOIN n b ON a.i = b.r), (SELECT count(*) FROM s l JOIN s r ON l.c = r.t),
    (SELECT count(*) FROM s l JOIN s r ON l.t = r.c), (SELECT count(*) FROM s l JOIN s r ON l.t = r.c COLLATE NOCASE),
    (SELECT count(*) FROM s l JOIN s r ON l.p = r.c), (SELECT count(*) FROM s l JOIN s r USING (c)),
    (SELECT count(*) FROM s l JOIN s r ON l.c = r.t WHERE r.t = 'a' AND l.c = 'A' COLLATE BINARY),
    (SELECT count(*) FROM n JOIN s ON i = t WHERE t = '01');
SELECT * FROM matches;
> 2|3|2|1|1|1|1|2|1|2|4|8|1|1
CREATE INDEX ni ON n(i);
CREATE INDEX nr ON n(r);
CREATE INDEX st ON s(t);
CREATE INDEX sc ON s(c);
CREATE INDEX sx ON s(x);
SELECT * FROM matches;
> 2|3|2|1|1|1|1|2|1|2|4|8|1|1

== a subquery under an outer join gives NULL for its constants too
CREATE TABLE a(k INTEGER PRIMARY KEY);
CREATE TABLE b(k INTEGER PRIMARY KEY, v NOT NULL);
INSERT INTO a VALUES (1), (2), (3);
INSERT INTO b VALUES (2, 'x'), (3, ''), (4, 'y');
CREATE VIEW s AS SELECT k, 7 AS seven, coalesce(v, 'none') AS v, v IS NULL AS missing FROM b WHERE v <> '';
SELECT * FROM a LEFT JOIN s ON s.k = a.k ORDER BY 1;
> 1|NULL|NULL|NULL|NULL
> 2|2|7|x|0
> 3|NULL|NULL|NULL|NULL
SELECT * FROM s RIGHT JOIN a ON s.k = a.k ORDER BY a.k;
> NULL|NULL|NULL|NULL|1
> 2|7|x|0|2
> NULL|NULL|NULL|NULL|3
SELECT * FROM a FULL JOIN s ON s.k = a.k ORDER BY 1, 2;
> NULL|4|7|y|0
> 1|NULL|NULL|NULL|NULL
> 2|2|7|x|0
> 3|NULL|NULL|NULL|NULL
SELECT a.k FROM a LEFT JOIN s ON s.k = a.k WHERE seven IS NULL ORDER BY 1;
> 1
> 3
SELECT a.k FROM a LEFT JOIN s ON s.k = a.k WHERE seven = 7;
> 2
SELECT seven, count(*) FROM a LEFT JOIN s ON s.k = a.k GROUP BY seven ORDER BY seven;
> NULL|2
> 7|1
SELECT a.k FROM a LEFT JOIN s ON s.k = a.k ORDER BY seven DESC, a.k DESC;
> 2
> 3
> 1
SELECT a.k, n FROM a LEFT JOIN (SELECT k, count(*) AS n FROM b GROUP BY k) g ON g.k = a.k ORDER BY 1;
> 1|NULL
> 2|1
> 3|1
SELECT a.k, one FROM a LEFT JOIN (SELECT 1 AS one) ON one = a.k ORDER BY 1;
> 1|1
> 2|NULL
> 3|NULL
SELECT a.k, v IS NULL, b.rowid IS NULL, count(v) FROM a LEFT JOIN b USING (k) GROUP BY a.k ORDER BY 1;
> 1|1|1|0
> 2|0|0|1
> 3|0|0|1
SELECT count(*), count(DISTINCT a.k) FROM a LEFT JOIN b ON b.k > a.k;
> 6|3

== table-valued functions see the tables before them
CREATE TABLE t(id INTEGER PRIMARY KEY, list);
INSERT INTO t VALUES (1, '[2,3]'), (2, '[]'), (3, '[[4],1]');
SELECT t.id, e.value FROM t, json_each(t.list) e ORDER BY 1, e.key;
> 1|2
> 1|3
> 3|[4]
> 3|1
SELECT t.id, e.value FROM t LEFT JOIN json_each(t.list) e ON e.type = 'integer' ORDER BY 1, e.key;
> 1|2
> 1|3
> 2|NULL
> 3|1
SELECT t.id, u.list FROM t, json_each(t.list) e JOIN t u ON u.id = e.value ORDER BY 1, u.id;
> 1|[]
> 1|[[4],1]
> 3|[2,3]
SELECT t.id, f.value FROM t, json_each(t.list) e, json_each(e.value) f ORDER BY 1, 2;
> 1|2
> 1|3
> 3|1
> 3|4
