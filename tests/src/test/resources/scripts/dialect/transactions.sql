== statements out of place
COMMIT;
! cannot commit - no transaction is active
ROLLBACK;
! cannot rollback - no transaction is active
RELEASE s;
! no such savepoint: s
ROLLBACK TO s;
! no such savepoint: s
BEGIN;
BEGIN;
! cannot start a transaction within a transaction
VACUUM;
! cannot VACUUM from within a transaction
END;

== savepoints nest, and the outermost one commits
CREATE TABLE t(a);
SAVEPOINT a;
INSERT INTO t VALUES (1);
SAVEPOINT b;
INSERT INTO t VALUES (2);
SAVEPOINT B;
INSERT INTO t VALUES (3);
ROLLBACK TO b;
INSERT INTO t VALUES (4);
RELEASE b;
SELECT group_concat(a) FROM t;
> 1,2,4
ROLLBACK TO b;
ROLLBACK TO b;
RELEASE a;
ROLLBACK;
! cannot rollback - no transaction is active
.reopen
SELECT * FROM t;
> 1

== DDL rolls back, in both schemas
CREATE TABLE t(a);
INSERT INTO t VALUES (1);
BEGIN;
SAVEPOINT s;
CREATE TEMP TABLE scratch AS SELECT * FROM t;
DROP TABLE t;
CREATE TABLE t(b, c);
PRAGMA user_version = 5;
ROLLBACK TO s;
SELECT * FROM scratch;
! no such table: scratch
ALTER TABLE t ADD z DEFAULT 2;
SELECT * FROM t;
> 1|2
ROLLBACK;
SELECT * FROM t;
> 1
PRAGMA user_version;
> 0

== a failed statement undoes only itself, unless it asks otherwise
CREATE TABLE t(a UNIQUE);
BEGIN;
INSERT INTO t VALUES (1);
INSERT INTO t VALUES (2), (1);
! UNIQUE constraint failed: t.a
INSERT OR FAIL INTO t VALUES (3), (1), (4);
! UNIQUE constraint failed: t.a
SELECT group_concat(a) FROM t;
> 1,3
INSERT OR ROLLBACK INTO t VALUES (5), (1);
! UNIQUE constraint failed: t.a
COMMIT;
! cannot commit - no transaction is active
INSERT OR FAIL INTO t VALUES (6), (6);
! UNIQUE constraint failed: t.a
.reopen
SELECT * FROM t;
> 6

== a deferred violation keeps the transaction open
PRAGMA foreign_keys = ON;
CREATE TABLE p(id INTEGER PRIMARY KEY);
CREATE TABLE c(p REFERENCES p DEFERRABLE INITIALLY DEFERRED);
INSERT INTO c VALUES (1);
! FOREIGN KEY constraint failed
BEGIN;
PRAGMA foreign_keys = OFF;
INSERT INTO c VALUES (1);
COMMIT;
! FOREIGN KEY constraint failed
INSERT INTO p VALUES (1);
SAVEPOINT s;
INSERT INTO c VALUES (2);
ROLLBACK TO s;
COMMIT;
DROP TABLE p;
! FOREIGN KEY constraint failed
SELECT * FROM c, p;
> 1|1

== connections see each other's commits and DDL, but not within a snapshot
CREATE TABLE t(a);
INSERT INTO t VALUES (1);
SELECT * FROM t;
> 1
.connection other
ALTER TABLE t ADD b DEFAULT 2;
.connection first
SELECT * FROM t;
> 1|2
BEGIN;
SELECT * FROM t;
> 1|2
.connection other
DROP TABLE t;
.connection first
SELECT * FROM t;
> 1|2
COMMIT;
SELECT * FROM t;
! no such table: t

== there is one writer
CREATE TABLE t(a);
BEGIN IMMEDIATE;
.connection other
INSERT INTO t VALUES (1);
! database is locked
CREATE TEMP TABLE mine(a);
INSERT INTO mine SELECT count(*) FROM t;
.connection first
COMMIT;
.connection other
INSERT INTO t VALUES (2);
SELECT * FROM t, mine;
> 2|0
