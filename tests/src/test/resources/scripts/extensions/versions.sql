== versions cover schema and data
CREATE TABLE t(a);
INSERT INTO t VALUES (1);
CREATE VERSION 'one';
ALTER TABLE t ADD b DEFAULT 2;
INSERT INTO t VALUES (3, 4);
CREATE VERSION 'two';
CREATE VERSION 'two';
! version two already exists
.reopen
BEGIN AS OF VERSION 'one';
SELECT * FROM t;
> 1
INSERT INTO t VALUES (5);
! readonly
COMMIT;
SELECT * FROM t;
> 1|2
> 3|4
RESTORE VERSION 'one';
SELECT * FROM t;
> 1
SELECT name FROM gemel_versions;
> one
BEGIN AS OF VERSION 'two';
! no such version
DROP VERSION 'one';
PRAGMA keep_versions = 1;
CREATE VERSION 'a';
CREATE VERSION 'b';
SELECT name FROM gemel_versions;
> b

== concurrent transactions collide only on what they read
CREATE TABLE t(id INTEGER PRIMARY KEY, n);
INSERT INTO t VALUES (1, 0), (2, 0);
BEGIN CONCURRENT;
UPDATE t SET n = n + 1 WHERE id = 1;
.connection other
UPDATE t SET n = n + 10 WHERE id = 2;
.connection first
COMMIT;
BEGIN CONCURRENT;
UPDATE t SET n = n + 1 WHERE id = 2;
.connection other
UPDATE t SET n = n + 10 WHERE id = 2;
.connection first
COMMIT;
! changed what this concurrent transaction read
SELECT n FROM t;
> 1
> 20
