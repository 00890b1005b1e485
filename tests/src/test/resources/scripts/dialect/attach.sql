== names are searched in temp, main, and then in the order of attaching
ATTACH ':memory:' AS one;
ATTACH '' AS 'tw' || 'o';
ATTACH ':memory:' AS ONE;
! database ONE is already in use
ATTACH ':memory:' AS temp;
! database temp is already in use
CREATE TABLE two.t AS SELECT 'two' AS a;
SELECT * FROM t;
> two
CREATE TABLE one.t AS SELECT 'one' AS a;
SELECT t.a, two.u.a FROM t, two.t AS u;
> one|two
DETACH one;
ATTACH 'file::memory:' AS one;
CREATE TABLE one.t AS SELECT 'again' AS a;
SELECT * FROM t;
> two
SELECT name FROM pragma_database_list WHERE name <> 'temp' ORDER BY seq;
> main
> two
> one
CREATE INDEX i ON t(a);
! no such table: main.t
CREATE TABLE t AS SELECT 'main' AS a;
SELECT * FROM t;
> main
DETACH main;
! cannot detach database main
DETACH three;
! no such database: three

== a view or trigger sees its own database, and a temporary one sees all
ATTACH ':memory:' AS aux;
CREATE TABLE log(x);
CREATE TABLE aux.log(x);
CREATE TABLE aux.t(a INTEGER PRIMARY KEY AUTOINCREMENT, b UNIQUE);
CREATE VIEW v AS SELECT * FROM aux.t;
! view v cannot reference objects in database aux
CREATE TRIGGER aux.g AFTER INSERT ON t BEGIN INSERT INTO main.log VALUES (1); END;
! qualified table names are not allowed
CREATE VIEW aux.v AS SELECT x FROM log;
CREATE TRIGGER aux.g AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.a); END;
CREATE TEMP TRIGGER h AFTER INSERT ON t BEGIN INSERT INTO main.log VALUES (-new.a); END;
INSERT INTO t(b) VALUES ('x');
SELECT * FROM v, main.log, aux.sqlite_sequence;
> 1|-1|t|1
INSERT INTO t(b) VALUES ('y'), ('x');
! UNIQUE constraint failed: t.b
ALTER TABLE t RENAME TO u;
INSERT INTO u(b) VALUES ('z');
SELECT (SELECT group_concat(x) FROM aux.log), group_concat(x) FROM log;
> 1,2|-1,-2
DROP TABLE u;
SELECT count(*) FROM sqlite_temp_master;
> 0

== a transaction and its savepoints cover all databases
ATTACH ':memory:' AS aux;
CREATE TABLE t(a);
CREATE TABLE aux.u(a UNIQUE);
BEGIN;
INSERT INTO t VALUES (1);
SAVEPOINT s;
INSERT INTO u VALUES (1);
ATTACH ':memory:' AS late;
CREATE TABLE late.w AS SELECT * FROM u;
DETACH late;
! database late is locked
ROLLBACK TO s;
SELECT * FROM w;
! no such table: w
INSERT INTO u VALUES (2);
INSERT INTO u VALUES (3), (2);
! UNIQUE constraint failed: u.a
COMMIT;
BEGIN IMMEDIATE;
DELETE FROM t;
DELETE FROM u;
ROLLBACK;
DETACH late;
SELECT * FROM t, u;
> 1|2

== pragmas and upkeep take a database
ATTACH ':memory:' AS aux;
CREATE TABLE aux.t(a REFERENCES p);
INSERT INTO t VALUES (5);
PRAGMA aux.user_version = 7;
PRAGMA aux.synchronous = FULL;
SELECT * FROM pragma_user_version, pragma_synchronous;
> 0|0
PRAGMA aux.user_version;
> 7
PRAGMA aux.synchronous;
> 2
PRAGMA aux.foreign_key_check;
> t|1|p|0
ANALYZE;
VACUUM aux;
SELECT * FROM aux.sqlite_stat1;
> t|NULL|1
