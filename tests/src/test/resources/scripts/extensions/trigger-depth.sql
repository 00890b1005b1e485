== triggers nest 1,000 deep, and one more undoes only the statement
PRAGMA recursive_triggers = on;
CREATE TABLE t(n);
CREATE TRIGGER more AFTER INSERT ON t WHEN new.n > 1 BEGIN INSERT INTO t VALUES(new.n - 1); END;
BEGIN;
INSERT INTO t VALUES(1000);
INSERT INTO t VALUES(1001);
! too many levels of trigger recursion
COMMIT;
SELECT count(*) FROM t;
> 1000

== so do the actions of foreign keys
PRAGMA foreign_keys = on;
CREATE TABLE chain(id INTEGER PRIMARY KEY, up INTEGER REFERENCES chain ON DELETE CASCADE);
CREATE INDEX by_up ON chain(up);
INSERT INTO chain SELECT value, nullif(value - 1, 0) FROM generate_series(1, 1001);
DELETE FROM chain WHERE id = 1;
! too many levels of trigger recursion
DELETE FROM chain WHERE id = 2;
SELECT id FROM chain;
> 1
