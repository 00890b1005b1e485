-- Tables of many batches, where one row is unlike the others.

== a row that is not asked for cannot fail the query
CREATE TABLE t(id INTEGER PRIMARY KEY, n INT, j TEXT);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000)
  INSERT INTO t SELECT i, iif(i = 3500, -9223372036854775808, i % 10), iif(i = 3500, '{', '[1]') FROM c;
SELECT sum(abs(n)) FROM t;
! integer overflow
SELECT count(*) FROM t WHERE json_array_length(j) = 1;
! malformed JSON
SELECT sum(abs(n)) FROM t WHERE n >= 0;
> 22500
SELECT sum(abs(n)) FILTER (WHERE n >= 0) FROM t;
> 22500
SELECT sum(CASE WHEN n >= 0 THEN abs(n) END), sum(iif(json_valid(j), j ->> 0, 0)), count(coalesce(id, abs(n))) FROM t;
> 22500|4999|5000
SELECT count(*) FROM t WHERE json_valid(j) AND j ->> 0 = 1;
> 4999
SELECT count(*) FROM t WHERE n < 0 OR abs(n) = 3;
> 501
SELECT count(*) FROM (SELECT abs(n) AS a, id FROM t) WHERE id % 2 = 1 AND a > 5;
> 1000
SELECT count(*) FROM (SELECT json(j) FROM t);
> 5000
SELECT sum(a) FROM (SELECT abs(n) AS a FROM t LIMIT 3499);
> 15750
SELECT id FROM t WHERE abs(n) + id = 3508 LIMIT 1;
> 3499
SELECT EXISTS (SELECT 1 FROM t WHERE abs(n) + id = 3508), (SELECT id FROM t WHERE abs(n) + id = 3508);
> 1|3499
SELECT abs(n) FROM t LIMIT 1 OFFSET 3500;
> 1

== a column changes its storage class far into the table
CREATE TABLE t(id INTEGER PRIMARY KEY, v);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000) INSERT INTO t SELECT i, i % 3 FROM c;
CREATE VIEW summary AS SELECT sum(v), avg(v), max(v), count(DISTINCT v), sum(v > 1), sum(v IN (1, 2)),
    (SELECT count(*) FROM (SELECT v FROM t GROUP BY v)), (SELECT count(*) FROM t l JOIN t r ON r.v = l.id)
  FROM t;
SELECT * FROM summary;
> 5001|1.0002|2|3|1667|3334|3|3334
UPDATE t SET v = 1.0 WHERE id = 4000;
SELECT * FROM summary;
> 5001.0|1.0002|2|3|1667|3334|3|3334
UPDATE t SET v = CASE id WHEN 4001 THEN '2' WHEN 4002 THEN x'32' END WHERE id IN (4001, 4002, 4003);
SELECT * FROM summary;
> 5002.0|1.0006001200240049|x'32'|5|1668|3332|6|3333

== integers overflow far into the table
CREATE TABLE t(id INTEGER PRIMARY KEY, v INT);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000)
  INSERT INTO t SELECT i, CASE i WHEN 2000 THEN 9223372036854775807 WHEN 3000 THEN 1 WHEN 4000 THEN -5 ELSE 0 END FROM c;
SELECT sum(v) FROM t;
! integer overflow
SELECT sum(v) FROM t WHERE id <> 3000;
> 9223372036854775802
SELECT id % 3, sum(v) FROM t GROUP BY 1 ORDER BY 1;
> 0|1
> 1|-5
> 2|9223372036854775807
SELECT typeof(v + 1), typeof(v * 2), typeof(-2 - v), count(*), count(1 / v), count(1 % v) FROM t GROUP BY 1, 2, 3
  ORDER BY 1;
> integer|integer|integer|4999|2|2
> real|real|real|1|1|1

== bare columns come from the row of min or max
CREATE TABLE t(id INTEGER PRIMARY KEY, g, v);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000)
  INSERT INTO t SELECT i, i % 2, i * 7919 % 5003 FROM c;
SELECT g, id, max(v), count(*) FROM t GROUP BY g ORDER BY g;
> 0|1726|5001|2500
> 1|863|5002|2500
SELECT id, min(v) FROM t;
> 4140|1

== a write that fails far into the table changes nothing
CREATE TABLE t(id INTEGER PRIMARY KEY, v INT CHECK (v < 9000));
CREATE INDEX by_v ON t(v);
WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000) INSERT INTO t SELECT i, i FROM c;
UPDATE t SET v = v * 2;
! CHECK constraint failed: v < 9000
INSERT INTO t SELECT iif(id = 4500, 1, id + 5000), v FROM t;
! UNIQUE constraint failed: t.id
CREATE UNIQUE INDEX nearly ON t(min(v, 4999));
! UNIQUE constraint failed: index 'nearly'
SELECT count(*), sum(v) FROM t;
> 5000|12502500
UPDATE t SET v = v + 1000 WHERE v > 100;
INSERT INTO t SELECT id + 5000, v FROM t WHERE v > 100;
DELETE FROM t WHERE v > (SELECT avg(v) FROM t);
SELECT count(*), sum(v) FROM t;
> 4930|11152690
