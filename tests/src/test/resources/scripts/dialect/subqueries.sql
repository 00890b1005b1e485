== scalar subqueries and EXISTS
CREATE TABLE t(k, v);
INSERT INTO t VALUES (1, 'a'), (2, 'b'), (2, 'c'), (NULL, 'd');
SELECT (SELECT v FROM t ORDER BY v DESC), (SELECT v FROM t WHERE 0), (SELECT v FROM t ORDER BY v LIMIT 5 OFFSET 1),
    (SELECT v FROM t LIMIT 0), (SELECT count(*) FROM t WHERE 0), (VALUES (4), (5));
> d|NULL|b|NULL|0|4
SELECT EXISTS (SELECT NULL), EXISTS (SELECT 1 FROM t LIMIT 0), EXISTS (SELECT max(k) FROM t WHERE 0),
    EXISTS (SELECT 1 FROM t LIMIT 1 OFFSET 4), EXISTS (SELECT k FROM t EXCEPT SELECT k FROM t),
    EXISTS (SELECT 1 FROM t GROUP BY k HAVING count(*) > 2);
> 1|0|1|0|0|0
SELECT v, (SELECT count(*) FROM t u WHERE u.k = t.k), (SELECT max(v) FROM t u WHERE u.k < t.k),
    (SELECT count(*) FROM t u WHERE u.k = t.k GROUP BY u.k), (SELECT total(k) + 1 FROM t u WHERE u.k = t.k + 1)
  FROM t ORDER BY v;
> a|1|NULL|1|5.0
> b|2|a|2|1.0
> c|2|a|2|1.0
> d|0|NULL|NULL|1.0
SELECT v FROM t WHERE EXISTS (SELECT 1 FROM t u WHERE u.k >= t.k) ORDER BY v;
> a
> b
> c
SELECT v FROM t WHERE NOT EXISTS (SELECT 1 FROM t u WHERE u.k = t.k AND u.v <> t.v) ORDER BY v;
> a
> d
SELECT v FROM t WHERE EXISTS (SELECT 1 FROM t u WHERE u.k = t.k LIMIT 1 OFFSET 1) OR v = 'd' ORDER BY v;
> b
> c
> d
SELECT v FROM t WHERE (SELECT count(*) FROM t u WHERE u.k = t.k + 1) = 0 ORDER BY v;
> b
> c
> d
SELECT v FROM t ORDER BY (SELECT count(*) FROM t u WHERE u.v > t.v) LIMIT (SELECT max(k) FROM t) OFFSET (SELECT 1);
> c
> b
SELECT CASE WHEN k > 5 THEN (SELECT abs(-9223372036854775808)) ELSE 0 END FROM t LIMIT 1;
> 0
SELECT (SELECT k, v FROM t);
! sub-select returns 2 columns - expected 1

== IN and NULL
CREATE TABLE t(k);
CREATE TABLE full_(k);
CREATE TABLE holed(k);
CREATE TABLE empty_(k);
INSERT INTO t VALUES (1), (2), (NULL);
INSERT INTO full_ VALUES (1.0), (1), (3);
INSERT INTO holed VALUES (1), (NULL);
SELECT k, k IN full_, k IN holed, k IN empty_, k NOT IN full_, k NOT IN holed, k NOT IN empty_, k IN (), k IN (1, NULL)
  FROM t ORDER BY k;
> NULL|NULL|NULL|0|NULL|NULL|1|0|NULL
> 1|1|1|0|0|0|1|0|1
> 2|0|NULL|0|1|NULL|1|0|NULL
SELECT k FROM t WHERE k IN (SELECT k FROM full_);
> 1
SELECT k FROM t WHERE k NOT IN (SELECT k FROM full_);
> 2
SELECT count(*) FROM t WHERE k NOT IN (SELECT k FROM holed);
> 0
SELECT count(*) FROM t WHERE k NOT IN (SELECT k FROM empty_);
> 3
SELECT k, k IN (SELECT h.k + 1 FROM holed h WHERE h.k IS NOT t.k), k NOT IN (SELECT f.k FROM full_ f WHERE f.k > t.k)
  FROM t ORDER BY k;
> NULL|NULL|1
> 1|NULL|1
> 2|1|1
SELECT k, 3 IN (SELECT k FROM full_ ORDER BY k LIMIT 2), 2 IN (k, k + 1, (SELECT 5)) FROM t ORDER BY k;
> NULL|0|NULL
> 1|0|1
> 2|0|1
SELECT 1 IN (SELECT k, k FROM t);
! sub-select returns 2 columns - expected 1

== correlation at depth
CREATE TABLE t(a);
INSERT INTO t VALUES (1), (2), (3);
SELECT a, (SELECT sum((SELECT sum((SELECT t.a * 100 + u.a * 10 + w.a)) FROM t w WHERE w.a <= u.a)) FROM t u
    WHERE u.a <= t.a)
  FROM t ORDER BY a;
> 1|111
> 2|654
> 3|1950
-- The middle query names nothing outside it, but the one inside it does.
SELECT a, (SELECT count(*) FROM t u WHERE EXISTS (SELECT 1 FROM t w WHERE w.a = u.a AND w.a < t.a)) FROM t ORDER BY a;
> 1|0
> 2|1
> 3|2
SELECT a, (SELECT sum(d) FROM (SELECT DISTINCT u.a / t.a AS d FROM t u)) FROM t ORDER BY a;
> 1|6
> 2|1
> 3|1
SELECT a, (SELECT count(*) FROM t u JOIN (SELECT w.a + t.a AS s FROM t w GROUP BY 1) ON s = u.a) FROM t ORDER BY a;
> 1|2
> 2|1
> 3|0
SELECT a, (SELECT group_concat(n) FROM (SELECT t.a AS n UNION SELECT 2 ORDER BY 1)) FROM t ORDER BY a;
> 1|1,2
> 2|2
> 3|2,3
SELECT a, (SELECT count(w.a) FROM t u LEFT JOIN t w ON w.a = u.a + t.a) FROM t ORDER BY a;
> 1|2
> 2|1
> 3|0
SELECT a, (SELECT count(*) FROM t u FULL JOIN t w ON w.a = u.a + t.a) FROM t ORDER BY a;
> 1|4
> 2|5
> 3|6
SELECT t.a, u.a FROM t LEFT JOIN t u ON u.a = (SELECT min(w.a) FROM t w WHERE w.a > t.a) ORDER BY 1;
> 1|2
> 2|3
> 3|NULL
SELECT a * 2 AS twice FROM t WHERE EXISTS (SELECT 1 FROM t u WHERE u.a = twice);
> 2
SELECT * FROM t, (SELECT t.a);
! no such column: t.a

== an aggregate belongs to the query whose columns it names
CREATE TABLE t(g, a);
CREATE TABLE u(b);
INSERT INTO t VALUES (1, 1), (1, 2), (2, 5);
INSERT INTO u VALUES (3), (4);
SELECT (SELECT sum(a)) FROM t;
> 8
SELECT g, (SELECT sum(a) FROM u), (SELECT sum(b + g) FROM u), (SELECT count(*) FROM u WHERE b > g + 1) FROM t
  GROUP BY g ORDER BY g;
> 1|3|9|2
> 2|5|11|1
SELECT g, (SELECT max(a) + min(b) FROM u) FROM t GROUP BY g ORDER BY g;
> 1|5
> 2|8
SELECT g FROM t GROUP BY g HAVING sum(a) IN (SELECT b FROM u);
> 1
SELECT (SELECT count(*) FROM u WHERE b > a) AS n, count(*) FROM t GROUP BY n ORDER BY n;
> 0|1
> 2|2
SELECT max(a), g, (SELECT a * 10) FROM t;
> 5|2|50
SELECT g FROM t WHERE (SELECT sum(a)) > 0;
! misuse of aggregate

== row values
CREATE TABLE t(a, b, PRIMARY KEY (a, b DESC));
INSERT INTO t VALUES (1, 1), (1, 2), (1, NULL), (2, 1), (NULL, 1);
SELECT a, b, (a, b) = (1, 2), (a, b) <> (1, 2), (a, b) < (1, 2), (a, b) >= (1, 2), (a, b) IS (1, NULL),
    (a, b) BETWEEN (1, 2) AND (2, 0)
  FROM t ORDER BY a, b;
> NULL|1|0|1|NULL|NULL|0|NULL
> 1|NULL|NULL|NULL|NULL|NULL|1|NULL
> 1|1|0|1|1|0|0|0
> 1|2|1|0|0|1|0|1
> 2|1|0|1|0|1|0|0
SELECT a, b, (a, b) IN (VALUES (1, 2), (2, 1)), (a, b) IN (VALUES (1, NULL)), (a, b) NOT IN (VALUES (3, NULL), (2, 2))
  FROM t ORDER BY a, b;
> NULL|1|NULL|NULL|NULL
> 1|NULL|NULL|NULL|1
> 1|1|0|NULL|1
> 1|2|1|NULL|1
> 2|1|1|0|1
SELECT a, b FROM t WHERE (a, b) > (1, 1) ORDER BY a, b;
> 1|2
> 2|1
SELECT a, b FROM t WHERE (a, b) <= (2, 0) ORDER BY a DESC, b;
> 1|NULL
> 1|1
> 1|2
SELECT a, b FROM t WHERE (a, b) IN (SELECT b, a FROM t) ORDER BY a, b;
> 1|1
> 1|2
> 2|1
SELECT a, b FROM t WHERE (a, b) IN ((1, 2), (2, 1), (1, 2)) ORDER BY a, b;
> 1|2
> 2|1
SELECT a, b FROM t WHERE (a, b) = (SELECT u.a, max(u.b) FROM t u WHERE u.a = t.a) ORDER BY a, b;
> 1|2
> 2|1
SELECT (SELECT 1, 2) < (SELECT 1, 3), (1, 2) = (SELECT 1, 2 WHERE 0), (NULL, NULL) IS (SELECT 1, 2 WHERE 0),
    CASE (1, 2) WHEN (1, 3) THEN 'no' WHEN (1, 2) THEN 'yes' END;
> 1|NULL|1|yes
UPDATE t SET (a, b) = (SELECT t.b + 10, t.a + 10) WHERE a = 2;
SELECT a, b FROM t WHERE a > 2;
> 11|12
SELECT (1, 2) = (1, 2, 3);
! row value misused
SELECT (a, b) FROM t;
! row value misused

== affinity passes through subqueries and views
CREATE TABLE t(i INTEGER, s TEXT, x);
INSERT INTO t VALUES (1, '1', '1');
CREATE VIEW v AS SELECT i, s, x, +i AS plus, CAST(x AS INTEGER) AS cast_, (SELECT i) AS inner_ FROM t;
SELECT i = '1', s = 1, x = 1, plus = '1', cast_ = '1', inner_ = '1', i = x, s = plus FROM v;
> 1|1|0|0|1|1|1|1
SELECT i = '1', s = 1, x = 1, plus = '1', cast_ = '1', inner_ = '1', i = x, s = plus FROM (SELECT DISTINCT * FROM v);
> 1|1|0|0|1|1|1|1
SELECT i = '1', top = '1' FROM (SELECT i, max(i) AS top FROM t GROUP BY i);
> 1|0
SELECT i = '1', head = '1' FROM (SELECT i, first_value(i) OVER () AS head FROM t);
> 1|0
SELECT (SELECT i FROM t) = '1', (SELECT s FROM t) = 1, (SELECT x FROM t) = 1;
> 1|1|0
SELECT '1' IN (SELECT i FROM t), 1 IN (SELECT s FROM t), 1 IN (SELECT x FROM t), '1' IN (SELECT +i FROM t);
> 1|1|0|0
SELECT i IN (SELECT x FROM t), x IN (SELECT i FROM t), s IN (SELECT 1), i IN ('1'), '1' IN (i, 5), s IN (1, 2) FROM t;
> 1|1|1|1|0|1
SELECT ('1', 1) IN (SELECT i, s FROM t), ('1', 1) = (SELECT i, s FROM t);
> 1|1
SELECT count(*) FROM (SELECT i FROM t UNION ALL SELECT i FROM t) WHERE i = '1';
> 2
SELECT typeof(i) FROM (SELECT i FROM t UNION SELECT s FROM t) ORDER BY 1;
> integer
> text

== collation passes through subqueries and views
CREATE TABLE t(c TEXT COLLATE NOCASE, b TEXT);
INSERT INTO t VALUES ('a', 'A'), ('B', 'b'), ('A', 'a');
CREATE VIEW v AS SELECT c, b, b COLLATE NOCASE AS folded, c || '' AS joined, +c AS plus, CAST(c AS TEXT) AS cast_ FROM t;
SELECT sum(c = 'a'), sum(folded = 'a'), sum(joined = 'a'), sum(plus = 'a'), sum(cast_ = 'a'), sum(b = c), sum(c = b)
  FROM v;
> 2|2|1|2|2|0|3
-- Outside its subquery, a COLLATE counts only as that of a column.
SELECT sum(c = b COLLATE BINARY), sum(joined = folded), sum(folded = joined) FROM v;
> 0|0|3
SELECT count(DISTINCT c), count(DISTINCT joined), max(c), max(joined) FROM (SELECT * FROM v LIMIT 5);
> 2|3|B|a
SELECT b FROM v ORDER BY folded DESC, b;
> b
> A
> a
SELECT 'b' IN (SELECT c FROM t), 'B' IN (SELECT b FROM t), 'B' IN (SELECT b COLLATE NOCASE FROM t),
    'b' COLLATE BINARY IN (SELECT c FROM t), (SELECT c FROM t WHERE b = 'b') = 'b';
> 1|0|1|0|0
SELECT count(*) FROM (SELECT c FROM t UNION SELECT b FROM t);
> 2
SELECT count(*) FROM (SELECT b FROM t UNION SELECT c FROM t);
> 4
SELECT count(*) FROM (SELECT 'b' UNION SELECT c FROM t);
> 2
SELECT count(*) FROM (SELECT c FROM t UNION ALL SELECT b FROM t) WHERE c = 'a';
> 4
SELECT n FROM (SELECT b, count(*) AS n FROM t GROUP BY b) WHERE b = 'a' COLLATE NOCASE;
> 1
> 1
SELECT n FROM (SELECT c, count(*) AS n FROM t GROUP BY c) WHERE c = 'A';
> 2

== compounds
CREATE TABLE l(a, b);
CREATE TABLE r(a, b);
INSERT INTO l VALUES (1, 'x'), (1, 'x'), (2, NULL), (3, 'z'), ('1', 'x');
INSERT INTO r VALUES (2, NULL), (3, 'Z'), (4, x'00'), (4, x'00');
SELECT * FROM l UNION SELECT * FROM r;
> 1|x
> 2|NULL
> 3|Z
> 3|z
> 4|x'00'
> 1|x
SELECT * FROM l INTERSECT SELECT * FROM r;
> 2|NULL
SELECT * FROM l EXCEPT SELECT * FROM r;
> 1|x
> 3|z
> 1|x
SELECT a FROM l UNION ALL SELECT a FROM r ORDER BY a DESC LIMIT 4 OFFSET 1;
> 4
> 4
> 3
> 3
SELECT a FROM l UNION ALL SELECT a FROM r LIMIT 2 OFFSET 4;
> 1
> 2
SELECT a FROM l UNION SELECT a FROM r EXCEPT SELECT 3 INTERSECT SELECT a FROM r UNION ALL SELECT 2 ORDER BY 1;
> 2
> 2
> 4
SELECT a FROM l EXCEPT SELECT * FROM (SELECT a FROM r EXCEPT SELECT 3) ORDER BY 1;
> 1
> 3
> 1
SELECT b AS first FROM l UNION SELECT b AS second FROM r ORDER BY second COLLATE NOCASE DESC, first;
> x'00'
> Z
> z
> x
> NULL
SELECT a + 1 FROM l INTERSECT SELECT a FROM r ORDER BY a + 1 DESC;
> 4
> 3
> 2
SELECT count(*) FROM (SELECT 1 UNION SELECT 1.0 UNION SELECT '1' UNION SELECT x'31');
> 3
SELECT count(*) FROM (SELECT a FROM (SELECT * FROM l UNION SELECT * FROM r));
> 6
VALUES (2), (1) UNION ALL SELECT max(a) FROM r;
> 2
> 1
> 4
SELECT a FROM l UNION SELECT a, b FROM r;
! SELECTs to the left and right of UNION do not have the same number of result columns
SELECT a FROM l UNION SELECT a FROM r ORDER BY b;
! 1st ORDER BY term does not match any column in the result set

== views of each kind, filtered, joined, ordered and limited
CREATE TABLE t(id INTEGER PRIMARY KEY, g INT, v INT);
CREATE TABLE u(id INTEGER PRIMARY KEY, g INT, v INT);
CREATE INDEX tg ON t(g);
CREATE INDEX ug ON u(g DESC);
INSERT INTO t VALUES (1, 1, 10), (2, 1, 20), (3, 2, 20), (4, NULL, 40), (5, 2, 20);
INSERT INTO u VALUES (1, 1, 10), (2, 3, 50);
CREATE TABLE wanted(g);
INSERT INTO wanted VALUES (2), (2), (4), (NULL);
CREATE VIEW plain(g, v) AS SELECT g, v + 1 FROM t WHERE id > 1;
SELECT count(*), sum(v) FROM plain WHERE g IN (1, 3) OR v = 40;
> 1|21
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN plain USING (g);
> 6|4|84
SELECT * FROM plain WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 2|21
> 1|21
CREATE VIEW joined(g, v) AS SELECT t.g, u.v FROM t LEFT JOIN u ON u.g = t.g;
SELECT count(*), sum(v) FROM joined WHERE g IN (1, 3) OR v = 40;
> 2|20
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN joined USING (g);
> 6|0|NULL
SELECT * FROM joined WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 2|NULL
> 1|10
CREATE VIEW appended(g, v) AS SELECT g, v FROM t UNION ALL SELECT g, v FROM u;
SELECT count(*), sum(v) FROM appended WHERE g IN (1, 3) OR v = 40;
> 5|130
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN appended USING (g);
> 6|4|80
SELECT * FROM appended WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 2|20
> 1|10
CREATE VIEW united(g, v) AS SELECT g, v FROM t UNION SELECT g, v FROM u;
SELECT count(*), sum(v) FROM united WHERE g IN (1, 3) OR v = 40;
> 4|120
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN united USING (g);
> 4|2|40
SELECT * FROM united WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|10
> 1|20
CREATE VIEW reduced(g, v) AS SELECT g, v FROM t EXCEPT SELECT g, v FROM u;
SELECT count(*), sum(v) FROM reduced WHERE g IN (1, 3) OR v = 40;
> 2|60
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN reduced USING (g);
> 4|2|40
SELECT * FROM reduced WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|20
CREATE VIEW grouped(g, v) AS SELECT g, sum(v) FROM t GROUP BY g;
SELECT count(*), sum(v) FROM grouped WHERE g IN (1, 3) OR v = 40;
> 3|110
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN grouped USING (g);
> 4|2|80
SELECT * FROM grouped WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|30
CREATE VIEW totalled(g, v) AS SELECT min(g), count(*) FROM t;
SELECT count(*), sum(v) FROM totalled WHERE g IN (1, 3) OR v = 40;
> 1|5
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN totalled USING (g);
> 4|0|NULL
SELECT * FROM totalled WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 0;
> 1|5
CREATE VIEW distinct_(g, v) AS SELECT DISTINCT g, v FROM t;
SELECT count(*), sum(v) FROM distinct_ WHERE g IN (1, 3) OR v = 40;
> 3|70
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN distinct_ USING (g);
> 4|2|40
SELECT * FROM distinct_ WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|10
> 1|20
CREATE VIEW limited(g, v) AS SELECT g, v FROM t ORDER BY id DESC LIMIT 3 OFFSET 1;
SELECT count(*), sum(v) FROM limited WHERE g IN (1, 3) OR v = 40;
> 2|60
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN limited USING (g);
> 4|2|40
SELECT * FROM limited WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|20
CREATE VIEW windowed(g, v) AS SELECT g, sum(v) OVER (ORDER BY id) FROM t;
SELECT count(*), sum(v) FROM windowed WHERE g IN (1, 3) OR v = 40;
> 2|40
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN windowed USING (g);
> 6|4|320
SELECT * FROM windowed WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 2|110
> 1|10
CREATE VIEW listed(g, v) AS VALUES (2, 5), (1, 30);
SELECT count(*), sum(v) FROM listed WHERE g IN (1, 3) OR v = 40;
> 1|30
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN listed USING (g);
> 4|2|10
SELECT * FROM listed WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|30
CREATE VIEW nested(g, v) AS SELECT g, max(v) FROM (SELECT * FROM appended UNION ALL SELECT * FROM grouped) GROUP BY g;
SELECT count(*), sum(v) FROM nested WHERE g IN (1, 3) OR v = 40;
> 4|160
SELECT count(*), count(v), sum(v) FROM wanted LEFT JOIN nested USING (g);
> 4|2|80
SELECT * FROM nested WHERE g < 3 ORDER BY g DESC, v LIMIT 2 OFFSET 1;
> 1|30
