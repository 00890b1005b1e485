== triggers see the old and the new row
CREATE TABLE t(id INTEGER PRIMARY KEY, a INT, b);
CREATE TABLE log(line);
CREATE TRIGGER bi BEFORE INSERT ON t BEGIN INSERT INTO log VALUES('bi ' || new.id || typeof(new.a)); END;
CREATE TRIGGER ai AFTER INSERT ON t BEGIN INSERT INTO log VALUES('ai ' || new.id); END;
CREATE TRIGGER au AFTER UPDATE OF a ON t WHEN new.a > 0 BEGIN INSERT INTO log VALUES(old.a || '>' || new.a); END;
CREATE TRIGGER bd BEFORE DELETE ON t BEGIN INSERT INTO log SELECT count(*) FROM t; END;
INSERT INTO t(a) VALUES('5');
SELECT last_insert_rowid(), changes(), total_changes();
> 1|1|3
UPDATE t SET b = 1;
UPDATE t SET a = 6;
UPDATE t SET a = 0;
DELETE FROM t;
SELECT line FROM log;
> bi -1integer
> ai 1
> 5>6
> 1

== RAISE ignores a row, or stops the statement
CREATE TABLE t(a);
CREATE TRIGGER guard BEFORE INSERT ON t BEGIN
  SELECT CASE new.a WHEN 1 THEN RAISE(IGNORE) WHEN 2 THEN RAISE(FAIL, 'no ' || new.a) WHEN 3 THEN RAISE(ABORT, 'three') END;
  END;
BEGIN;
INSERT INTO t VALUES(1), (10);
INSERT INTO t VALUES(20), (2), (21);
! no 2
INSERT INTO t VALUES(30), (3);
! three
COMMIT;
SELECT a FROM t;
> 10
> 20
SELECT RAISE(IGNORE);
! RAISE() may only be used within a trigger-program

== a BEFORE trigger may change or delete the row
CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);
CREATE INDEX ab ON t(a, b);
INSERT INTO t VALUES(1, 'a', 'b'), (2, 'c', 'd');
CREATE TRIGGER meddle BEFORE UPDATE OF a ON t BEGIN
  UPDATE t SET b = 'changed' WHERE id = old.id;
  DELETE FROM t WHERE id = 2;
  END;
UPDATE t SET a = b;
SELECT changes(), * FROM t;
> 1|1|b|changed
PRAGMA integrity_check;
> ok

== triggers recurse only when asked
CREATE TABLE t(n);
CREATE TRIGGER more AFTER INSERT ON t WHEN new.n > 1 BEGIN INSERT INTO t VALUES(new.n - 1); END;
INSERT INTO t VALUES(5);
SELECT count(*) FROM t;
> 2
PRAGMA recursive_triggers = on;
INSERT INTO t VALUES(50);
SELECT count(*) FROM t;
> 52

== the firing statement's OR clause overrides a trigger's
CREATE TABLE t(a);
CREATE TABLE seen(a UNIQUE);
CREATE TRIGGER note AFTER INSERT ON t BEGIN INSERT INTO seen VALUES(new.a); END;
INSERT OR IGNORE INTO t VALUES(1), (1);
INSERT INTO t VALUES(1);
! UNIQUE constraint failed: seen.a
SELECT count(*) FROM t;
> 2

== a view is written through its triggers
CREATE TABLE t(id INTEGER PRIMARY KEY, a);
CREATE VIEW v(k, twice) AS SELECT id, a * 2 FROM t;
DELETE FROM v;
! cannot modify v because it is a view
CREATE TRIGGER vi INSTEAD OF INSERT ON v BEGIN INSERT INTO t VALUES(new.k, new.twice / 2); END;
CREATE TRIGGER vu INSTEAD OF UPDATE ON v BEGIN UPDATE t SET a = new.twice / 2 WHERE id = old.k; END;
CREATE TRIGGER vd INSTEAD OF DELETE ON v BEGIN DELETE FROM t WHERE id = old.k; END;
INSERT INTO v(twice) VALUES(2), (4), (6);
UPDATE v SET twice = twice + 10 WHERE k > 1;
DELETE FROM v WHERE twice = 14;
SELECT changes(), * FROM t;
> 0|1|1
> 0|3|8

== a mistake in a trigger shows before any row is written
CREATE TABLE t(a);
CREATE TRIGGER broken AFTER DELETE ON t BEGIN DELETE FROM missing; END;
DELETE FROM t;
! no such table: main.missing

== a failure undoes writes to temporary tables too
CREATE TABLE t(a CHECK (a < 2));
CREATE TEMP TABLE log(a);
CREATE TEMP TRIGGER note AFTER INSERT ON t BEGIN INSERT INTO log VALUES(new.a); END;
BEGIN;
INSERT INTO t VALUES(0);
INSERT INTO t VALUES(1), (2);
! CHECK constraint failed: a < 2
COMMIT;
SELECT a FROM log;
> 0
