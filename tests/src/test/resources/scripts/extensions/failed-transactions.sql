== a write that timed out on the lock is tried again within its transaction
CREATE TABLE t(a);
BEGIN IMMEDIATE;
INSERT INTO t VALUES ('first');
.connection other
BEGIN;
SAVEPOINT s;
INSERT INTO t VALUES (1);
! database is locked
.connection first
COMMIT;
.connection other
INSERT INTO t VALUES (1);
ROLLBACK TO s;
INSERT INTO t VALUES (2);
SELECT * FROM t;
> first
> 2
ROLLBACK;
SELECT * FROM t;
> first

== or the transaction is begun again
CREATE TABLE t(a);
BEGIN IMMEDIATE;
.connection other
BEGIN;
INSERT INTO t VALUES (1);
! database is locked
.connection first
INSERT INTO t VALUES ('first');
COMMIT;
.connection other
SELECT * FROM t;
> first
BEGIN;
INSERT INTO t VALUES (1);
BEGIN;
! cannot start a transaction within a transaction
COMMIT;
.connection first
SELECT * FROM t;
> first
> 1

== also when a savepoint began it
CREATE TABLE t(a);
BEGIN IMMEDIATE;
.connection other
SAVEPOINT s;
INSERT INTO t VALUES (1);
! database is locked
.connection first
COMMIT;
.connection other
SAVEPOINT s;
INSERT INTO t VALUES (1);
RELEASE s;
.connection first
SELECT * FROM t;
> 1

== a transaction that had read goes on only if nothing was committed meanwhile
CREATE TABLE t(a);
BEGIN IMMEDIATE;
.connection other
BEGIN;
SELECT count(*) FROM t;
> 0
INSERT INTO t VALUES (1);
! database is locked
.connection first
ROLLBACK;
.connection other
INSERT INTO t VALUES (1);
COMMIT;
BEGIN;
SELECT count(*) FROM t;
> 1
.connection first
INSERT INTO t VALUES (2);
.connection other
INSERT INTO t VALUES (3);
! database is locked
INSERT INTO t VALUES (3);
! database is locked
ROLLBACK;
SELECT * FROM t;
> 1
> 2

== the rest of a transaction that lost its writes is refused
CREATE TABLE t(a);
BEGIN IMMEDIATE;
.connection other
CREATE TEMP TABLE mine(a);
BEGIN;
INSERT INTO mine VALUES (1);
INSERT INTO t VALUES (1);
! database is locked
.connection first
COMMIT;
.connection other
INSERT INTO t VALUES (1);
! end it with ROLLBACK
COMMIT;
! an error has rolled it back
SELECT (SELECT count(*) FROM t), (SELECT count(*) FROM mine);
> 0|0
INSERT INTO t VALUES (2);
.connection first
SELECT * FROM t;
> 2

== a commit that failed fails again
CREATE TABLE t(a);
BEGIN CONCURRENT;
INSERT INTO t SELECT count(*) FROM t;
.connection other
INSERT INTO t VALUES (7);
.connection first
COMMIT;
! database is locked
COMMIT;
! an error has rolled it back
ROLLBACK;
SELECT * FROM t;
> 7

== a query of no table does not fix the snapshot
CREATE TABLE t(a);
BEGIN;
SELECT 1, abs(-2);
> 1|2
.connection other
INSERT INTO t VALUES (1);
.connection first
SELECT (SELECT count(*) FROM t);
> 1
.connection other
INSERT INTO t VALUES (2);
.connection first
SELECT count(*) FROM t;
> 1
COMMIT;

== a concurrent insert conflicts with a change to its sequence
CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT);
CREATE TABLE u(id INTEGER PRIMARY KEY AUTOINCREMENT);
INSERT INTO t VALUES (NULL);
BEGIN CONCURRENT;
INSERT INTO t VALUES (500);
.connection other
DELETE FROM sqlite_sequence;
INSERT INTO u VALUES (NULL);
.connection first
COMMIT;
! database is locked
SELECT * FROM sqlite_sequence;
> u|1
BEGIN CONCURRENT;
INSERT INTO u VALUES (NULL);
.connection other
UPDATE sqlite_sequence SET seq = 1000 WHERE name = 'u';
.connection first
COMMIT;
! database is locked
INSERT INTO u VALUES (NULL) RETURNING id;
> 1001

== and with a restore that takes its sequence away
CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT);
CREATE TABLE u(id INTEGER PRIMARY KEY AUTOINCREMENT);
CREATE VERSION 'empty';
INSERT INTO t VALUES (NULL);
BEGIN CONCURRENT;
INSERT INTO t VALUES (500);
.connection other
RESTORE VERSION 'empty';
INSERT INTO u VALUES (NULL);
.connection first
COMMIT;
! database is locked
SELECT * FROM sqlite_sequence;
> u|1

== a restore undoes a deferred violation, but not one in a TEMP table
PRAGMA foreign_keys = on;
CREATE TABLE p(id INTEGER PRIMARY KEY);
CREATE TABLE c(p REFERENCES p DEFERRABLE INITIALLY DEFERRED);
CREATE TEMP TABLE tp(id INTEGER PRIMARY KEY);
CREATE TEMP TABLE tc(p REFERENCES tp DEFERRABLE INITIALLY DEFERRED);
CREATE VERSION 'v';
BEGIN;
INSERT INTO c VALUES (1);
RESTORE VERSION 'v';
COMMIT;
BEGIN;
INSERT INTO c VALUES (1);
INSERT INTO tc VALUES (1);
RESTORE VERSION 'v';
COMMIT;
! FOREIGN KEY constraint failed
INSERT INTO tp VALUES (1);
COMMIT;
BEGIN;
INSERT INTO c VALUES (1);
SAVEPOINT s;
RESTORE VERSION 'v';
ROLLBACK TO s;
COMMIT;
! FOREIGN KEY constraint failed
ROLLBACK;

== a version of the open transaction cannot launder a violation
PRAGMA foreign_keys = on;
CREATE TABLE p(id INTEGER PRIMARY KEY);
CREATE TABLE c(p REFERENCES p DEFERRABLE INITIALLY DEFERRED);
BEGIN;
INSERT INTO c VALUES (1);
CREATE VERSION 'v';
RESTORE VERSION 'v';
COMMIT;
! FOREIGN KEY constraint failed
ROLLBACK;

== a trigger of the row that REPLACE deletes changes the row being written
PRAGMA recursive_triggers = on;
CREATE TABLE item(code UNIQUE ON CONFLICT REPLACE, size);
CREATE INDEX by_size ON item(size);
INSERT INTO item VALUES (1, 10), (2, 20);
CREATE TRIGGER gone BEFORE DELETE ON item BEGIN UPDATE item SET size = code; END;
UPDATE item SET code = 7;
SELECT code, size FROM item INDEXED BY by_size ORDER BY size;
> 7|20
