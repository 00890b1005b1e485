== ranking
CREATE TABLE t(id INTEGER PRIMARY KEY, p, k);
INSERT INTO t(p, k) VALUES ('x', 10), ('x', 20), ('x', 20), ('x', NULL), ('x', 40), ('y', 5), ('y', 5.0), (NULL, 1);
SELECT id, row_number() OVER (PARTITION BY p ORDER BY k, id), rank() OVER w, dense_rank() OVER w,
    percent_rank() OVER w, cume_dist() OVER w
  FROM t WINDOW w AS (PARTITION BY p ORDER BY k) ORDER BY id;
> 1|2|2|2|0.25|0.4
> 2|3|3|3|0.5|0.8
> 3|4|3|3|0.5|0.8
> 4|1|1|1|0.0|0.2
> 5|5|5|4|1.0|1.0
> 6|1|1|1|0.0|1.0
> 7|2|1|1|0.0|1.0
> 8|1|1|1|0.0|1.0
SELECT id, rank() OVER (ORDER BY k DESC), dense_rank() OVER (ORDER BY k NULLS LAST), rank() OVER (),
    percent_rank() OVER (), cume_dist() OVER ()
  FROM t ORDER BY id;
> 1|4|3|1|0.0|1.0
> 2|2|4|1|0.0|1.0
> 3|2|4|1|0.0|1.0
> 4|8|6|1|0.0|1.0
> 5|1|5|1|0.0|1.0
> 6|5|2|1|0.0|1.0
> 7|5|2|1|0.0|1.0
> 8|7|1|1|0.0|1.0
-- Ranking ignores the frame.
SELECT id, rank() OVER w, cume_dist() OVER w, ntile(2) OVER (ORDER BY id ROWS CURRENT ROW)
  FROM t WINDOW w AS (ORDER BY k ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING) ORDER BY id;
> 1|5|0.625|1
> 2|6|0.875|1
> 3|6|0.875|1
> 4|1|0.125|1
> 5|8|1.0|2
> 6|3|0.5|2
> 7|3|0.5|2
> 8|2|0.25|2

== ntile
CREATE TABLE t(id INTEGER PRIMARY KEY);
INSERT INTO t VALUES (1), (2), (3), (4), (5), (6), (7);
SELECT id, ntile(1) OVER w, ntile(2) OVER w, ntile(3) OVER w, ntile(5) OVER w, ntile(7) OVER w, ntile(100) OVER w,
    ntile('2') OVER w, ntile(2.9) OVER w, ntile(2) OVER (PARTITION BY id % 2 ORDER BY id DESC)
  FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
> 1|1|1|1|1|1|1|1|1|2
> 2|1|1|1|1|2|2|1|1|2
> 3|1|1|1|2|3|3|1|1|2
> 4|1|1|2|2|4|4|1|1|1
> 5|1|2|2|3|5|5|2|2|1
> 6|1|2|3|4|6|6|2|2|1
> 7|1|2|3|5|7|7|2|2|1
SELECT ntile(0) OVER (ORDER BY id) FROM t;
! argument of ntile must be a positive integer
SELECT ntile(NULL) OVER (ORDER BY id) FROM t;
! argument of ntile must be a positive integer

== lead and lag
CREATE TABLE t(id INTEGER PRIMARY KEY, p, v, step);
INSERT INTO t(p, v, step) VALUES (1, 'a', 1), (1, NULL, 2), (1, 3.5, 0), (1, x'01', 1), (2, 5, 1), (2, 6, 9);
SELECT id, lead(v) OVER w, lead(v, 2) OVER w, lead(v, 2, 'none') OVER w, lead(v, 0) OVER w, lead(v, step, -id) OVER w
  FROM t WINDOW w AS (PARTITION BY p ORDER BY id) ORDER BY id;
> 1|NULL|3.5|3.5|a|NULL
> 2|3.5|x'01'|x'01'|NULL|x'01'
> 3|x'01'|NULL|none|3.5|3.5
> 4|NULL|NULL|none|x'01'|-4
> 5|6|NULL|none|5|6
> 6|NULL|NULL|none|6|-6
SELECT id, lag(v) OVER w, lag(v, 2) OVER w, lag(v, 2, 'none') OVER w, lag(v, 0) OVER w, lag(v, step, -id) OVER w
  FROM t WINDOW w AS (PARTITION BY p ORDER BY id) ORDER BY id;
> 1|NULL|NULL|none|a|-1
> 2|a|NULL|none|NULL|-2
> 3|NULL|a|a|3.5|3.5
> 4|3.5|NULL|NULL|x'01'|3.5
> 5|NULL|NULL|none|5|-5
> 6|5|NULL|none|6|-6
SELECT id, lead(v, -1) OVER w, lag(v, -1) OVER w, lead(v, NULL, 'none') OVER w, lag(id) OVER (w ROWS CURRENT ROW),
    id - lag(id) OVER (ORDER BY id DESC)
  FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
> 1|NULL|NULL|none|NULL|-1
> 2|a|3.5|none|1|-1
> 3|NULL|x'01'|none|2|-1
> 4|3.5|5|none|3|-1
> 5|x'01'|6|none|4|-1
> 6|5|NULL|none|5|NULL

== first_value, last_value and nth_value
CREATE TABLE t(name, k, n);
INSERT INTO t VALUES ('a', 1, 1), (NULL, 2, 3), ('c', 3, 2), ('d', 3, 2), ('e', 5, 9), ('f', 6, 1);
SELECT rowid, first_value(name) OVER w, last_value(name) OVER w, nth_value(name, 3) OVER w, nth_value(name, n) OVER w
  FROM t WINDOW w AS (ORDER BY k) ORDER BY rowid;
> 1|a|a|NULL|a
> 2|a|NULL|NULL|NULL
> 3|a|d|c|NULL
> 4|a|d|c|NULL
> 5|a|e|c|NULL
> 6|a|f|c|a
SELECT rowid, first_value(name) OVER w, last_value(name) OVER w, nth_value(name, 2) OVER w
  FROM t WINDOW w AS (ORDER BY rowid ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING) ORDER BY rowid;
> 1|NULL|c|c
> 2|c|d|d
> 3|d|e|e
> 4|e|f|f
> 5|f|f|NULL
> 6|NULL|NULL|NULL
SELECT rowid, first_value(name) OVER w, last_value(name) OVER w, nth_value(name, 2) OVER w
  FROM t WINDOW w AS (ORDER BY rowid ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW) ORDER BY rowid;
> 1|NULL|NULL|NULL
> 2|a|c|c
> 3|NULL|d|d
> 4|c|e|e
> 5|d|f|f
> 6|e|e|NULL
SELECT rowid, first_value(k) OVER w, last_value(k) OVER w, nth_value(k, 2) OVER w
  FROM t WINDOW w AS (ORDER BY k RANGE BETWEEN CURRENT ROW AND 2 FOLLOWING EXCLUDE GROUP) ORDER BY rowid;
> 1|2|3|3
> 2|3|3|3
> 3|5|5|NULL
> 4|5|5|NULL
> 5|6|6|NULL
> 6|NULL|NULL|NULL
SELECT rowid, first_value(k) OVER w, last_value(k) OVER w, nth_value(k, 2) OVER w
  FROM t WINDOW w AS (ORDER BY k GROUPS BETWEEN CURRENT ROW AND 1 FOLLOWING EXCLUDE TIES) ORDER BY rowid;
> 1|1|2|2
> 2|2|3|3
> 3|3|5|5
> 4|3|5|5
> 5|5|6|6
> 6|6|6|NULL
SELECT nth_value(name, 0) OVER (ORDER BY k) FROM t;
! second argument to nth_value must be a positive integer
SELECT nth_value(name, 1.5) OVER (ORDER BY k) FROM t;
! second argument to nth_value must be a positive integer

== aggregates over a sliding frame
CREATE TABLE t(id INTEGER PRIMARY KEY, v, s TEXT COLLATE NOCASE);
INSERT INTO t(v, s) VALUES (4, 'b'), (NULL, 'C'), (NULL, NULL), (1, 'a'), (2.5, 'D'), (7, ''), ('3', 'e'), (-2, 'F');
SELECT id, count(*) OVER w, count(v) OVER w, sum(v) OVER w, total(v) OVER w, avg(v) OVER w, min(v) OVER w, max(v) OVER w
  FROM t WINDOW w AS (ORDER BY id ROWS 1 PRECEDING) ORDER BY id;
> 1|1|1|4|4.0|4.0|4|4
> 2|2|1|4|4.0|4.0|4|4
> 3|2|0|NULL|0.0|NULL|NULL|NULL
> 4|2|1|1|1.0|1.0|1|1
> 5|2|2|3.5|3.5|1.75|1|2.5
> 6|2|2|9.5|9.5|4.75|2.5|7
> 7|2|2|10.0|10.0|5.0|7|3
> 8|2|2|1.0|1.0|0.5|-2|3
SELECT id, min(s) OVER w, max(s) OVER w, max(s COLLATE BINARY) OVER w, group_concat(v) OVER w,
    string_agg(v, '--') OVER w, json_group_array(v) OVER w
  FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) ORDER BY id;
> 1|b|C|b|4|4|[4,null]
> 2|b|C|b|4|4|[4,null,null]
> 3|a|C|a|1|1|[null,null,1]
> 4|a|D|a|1,2.5|1--2.5|[null,1,2.5]
> 5||D|a|1,2.5,7|1--2.5--7|[1,2.5,7]
> 6||e|e|2.5,7,3|2.5--7--3|[2.5,7,"3"]
> 7||F|e|7,3,-2|7--3---2|[7,"3",-2]
> 8|e|F|e|3,-2|3---2|["3",-2]
SELECT id, count(*) OVER w, sum(id) OVER w, total(v) OVER w, max(v) OVER w, json_group_object('k' || id, v) OVER w
  FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 5 FOLLOWING AND 6 FOLLOWING) ORDER BY id;
> 1|2|13|10.0|3|{"k6":7,"k7":"3"}
> 2|2|15|1.0|3|{"k7":"3","k8":-2}
> 3|1|8|-2.0|-2|{"k8":-2}
> 4|0|NULL|0.0|NULL|{}
> 5|0|NULL|0.0|NULL|{}
> 6|0|NULL|0.0|NULL|{}
> 7|0|NULL|0.0|NULL|{}
> 8|0|NULL|0.0|NULL|{}

== FILTER
CREATE TABLE t(id INTEGER PRIMARY KEY, v);
INSERT INTO t(v) VALUES (10), (21), (NULL), (40), (51);
SELECT id, sum(v) FILTER (WHERE v % 2 = 0) OVER (ORDER BY id),
    count(*) FILTER (WHERE v > 20) OVER (ORDER BY id ROWS 1 PRECEDING),
    min(v) FILTER (WHERE id <> 2) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW),
    max(v) FILTER (WHERE 0) OVER (), count(*) FILTER (WHERE v IN (SELECT v + 30 FROM t)) OVER ()
  FROM t ORDER BY id;
> 1|10|0|NULL|NULL|2
> 2|10|1|10|NULL|2
> 3|10|1|40|NULL|2
> 4|50|1|51|NULL|2
> 5|50|2|40|NULL|2
SELECT rank() FILTER (WHERE v > 0) OVER (ORDER BY id) FROM t;
! FILTER clause may only be used with aggregate window functions

== named windows
CREATE TABLE t(id INTEGER PRIMARY KEY, p, v);
INSERT INTO t(p, v) VALUES (1, 1), (2, 2), (1, 4), (2, 8), (1, 16);
SELECT id, sum(v) OVER whole, sum(v) OVER running, sum(v) OVER pair, sum(v) OVER (whole ORDER BY id DESC)
  FROM t
  WINDOW whole AS (PARTITION BY p), running AS (whole ORDER BY id), pair AS (running ROWS 1 PRECEDING)
  ORDER BY id;
> 1|21|1|1|21
> 2|10|2|2|10
> 3|21|5|5|20
> 4|10|10|10|8
> 5|21|21|20|16
SELECT sum(v) OVER missing FROM t;
! no such window: missing
SELECT sum(v) OVER (w PARTITION BY v) FROM t WINDOW w AS (ORDER BY id);
! cannot override PARTITION clause of window: w
SELECT sum(v) OVER (w ORDER BY v) FROM t WINDOW w AS (ORDER BY id);
! cannot override ORDER BY clause of window: w
SELECT sum(v) OVER (w ORDER BY v) FROM t WINDOW w AS (ROWS 1 PRECEDING);
! cannot override frame specification of window: w

== windows come after WHERE, GROUP BY and HAVING, and before DISTINCT, ORDER BY and LIMIT
CREATE TABLE t(id INTEGER PRIMARY KEY, p, v);
INSERT INTO t(p, v) VALUES (1, 1), (2, 2), (1, 4), (2, 8), (3, 16), (4, 32);
SELECT id, count(*) OVER () FROM t WHERE v > 4 ORDER BY id LIMIT 2;
> 4|3
> 5|3
SELECT p, sum(v), sum(sum(v)) OVER (ORDER BY p), rank() OVER (ORDER BY count(*) DESC) FROM t GROUP BY p HAVING p < 4
  ORDER BY p;
> 1|5|5|1
> 2|10|15|1
> 3|16|31|3
SELECT count(*), sum(count(*)) OVER (), row_number() OVER () FROM t WHERE 0;
> 0|0|1
SELECT DISTINCT count(*) OVER (PARTITION BY p) FROM t ORDER BY 1;
> 1
> 2
SELECT id FROM t ORDER BY sum(v) OVER (PARTITION BY p) DESC, id LIMIT 3 OFFSET 1;
> 5
> 2
> 4
SELECT id, rank() OVER (ORDER BY v DESC) AS place FROM t ORDER BY -place LIMIT 2;
> 1|6
> 2|5
SELECT row_number() OVER (), sum(5) OVER ();
> 1|5
SELECT count(*) FROM (SELECT rank() OVER (ORDER BY v) FROM t WHERE v < 0);
> 0

== a filter on a subquery does not change its windows
CREATE TABLE t(id INTEGER PRIMARY KEY, p TEXT COLLATE NOCASE, v);
CREATE INDEX by_p ON t(p);
INSERT INTO t(p, v) VALUES ('a', 1), ('b', 2), ('A', 4), ('b', 8), ('a', 16);
CREATE VIEW ranked AS SELECT id, p, row_number() OVER (PARTITION BY p ORDER BY v DESC) AS n,
    sum(v) OVER (PARTITION BY p) AS part FROM t;
CREATE VIEW shares AS SELECT id, p, sum(v) OVER (PARTITION BY p) AS part, sum(v) OVER () AS whole FROM t;
SELECT * FROM ranked WHERE id = 3;
> 3|A|2|21
SELECT * FROM ranked WHERE p = 'a' ORDER BY id;
> 1|a|3|21
> 3|A|2|21
> 5|a|1|21
SELECT * FROM ranked WHERE n = 1 ORDER BY id;
> 4|b|1|10
> 5|a|1|21
SELECT * FROM shares WHERE p = 'b' ORDER BY id;
> 2|b|10|31
> 4|b|10|31
SELECT * FROM ranked ORDER BY id LIMIT 1;
> 1|a|3|21
SELECT t.id, r.id FROM t LEFT JOIN ranked r ON r.p = t.p AND r.n = 3 ORDER BY 1;
> 1|1
> 2|NULL
> 3|1
> 4|NULL
> 5|1

== windows in subqueries, compounds and writes
CREATE TABLE t(id INTEGER PRIMARY KEY, v);
INSERT INTO t(v) VALUES (30), (10), (20);
SELECT id, (SELECT sum(u.v + t.v) OVER (ORDER BY u.id) FROM t u WHERE u.id >= t.id ORDER BY u.id DESC) FROM t ORDER BY 1;
> 1|150
> 2|50
> 3|40
SELECT id, sum((SELECT count(*) FROM t u WHERE u.v < t.v)) OVER (ORDER BY (SELECT -t.id)) FROM t ORDER BY 1;
> 1|3
> 2|1
> 3|1
SELECT rank() OVER (ORDER BY v) FROM t UNION SELECT sum(v) OVER () FROM t ORDER BY 1;
> 1
> 2
> 3
> 60
SELECT id FROM t WHERE v IN (SELECT lag(v) OVER (ORDER BY v) FROM t) ORDER BY 1;
> 2
> 3
UPDATE t SET v = r.n FROM (SELECT id, row_number() OVER (ORDER BY v) AS n FROM t) r WHERE r.id = t.id;
INSERT INTO t(v) SELECT sum(v) OVER (ORDER BY id) FROM t ORDER BY id;
SELECT group_concat(v ORDER BY id) FROM t;
> 3,1,2,3,4,6

== window functions that are refused
CREATE TABLE t(v);
SELECT v FROM t WHERE rank() OVER () = 1;
! misuse of window function rank()
SELECT v FROM t GROUP BY rank() OVER ();
! misuse of window function rank()
SELECT v FROM t GROUP BY v HAVING rank() OVER () = 1;
! misuse of window function rank()
SELECT sum(rank() OVER ()) FROM t;
! misuse of
SELECT sum(rank() OVER ()) OVER () FROM t;
! misuse of window function rank()
SELECT rank() FROM t;
! misuse of window function rank()
SELECT abs(v) OVER () FROM t;
! abs() may not be used as a window function
SELECT count(DISTINCT v) OVER () FROM t;
! DISTINCT is not supported for window functions
SELECT lead() OVER () FROM t;
! wrong number of arguments to function lead()
