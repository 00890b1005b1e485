== UNIQUE constraints come and go
CREATE TABLE t(a CONSTRAINT first UNIQUE, b, c UNIQUE);
INSERT INTO t VALUES (1, 1, 1), (2, 1, 2);
ALTER TABLE t ADD CONSTRAINT second UNIQUE (b);
! UNIQUE constraint failed: t.b
ALTER TABLE t ADD CONSTRAINT second UNIQUE (b, c DESC);
ALTER TABLE t DROP CONSTRAINT FIRST;
.reopen
INSERT INTO t VALUES (1, 1, 3);
INSERT INTO t VALUES (5, 5, 3);
! UNIQUE constraint failed: t.c
SELECT name, sql FROM sqlite_master ORDER BY name;
> sqlite_autoindex_t_1|NULL
> sqlite_autoindex_t_2|NULL
> t|CREATE TABLE t(a, b, c UNIQUE, CONSTRAINT second UNIQUE (b, c DESC))
ALTER TABLE t ADD PRIMARY KEY (a);
! adding a PRIMARY KEY is not supported

== foreign keys come and go
PRAGMA foreign_keys = ON;
CREATE TABLE p(id INTEGER CONSTRAINT pk PRIMARY KEY);
CREATE TABLE c(p);
INSERT INTO c VALUES (1);
ALTER TABLE c ADD CONSTRAINT fk FOREIGN KEY (p) REFERENCES p ON DELETE CASCADE;
! FOREIGN KEY constraint failed
INSERT INTO p VALUES (1);
ALTER TABLE c ADD CONSTRAINT fk FOREIGN KEY (p) REFERENCES p ON DELETE CASCADE;
DELETE FROM p;
SELECT count(*) FROM c;
> 0
ALTER TABLE p DROP CONSTRAINT pk;
! constraint may not be dropped: pk
ALTER TABLE c DROP CONSTRAINT fk;
INSERT INTO c VALUES (9);
SELECT sql FROM sqlite_master WHERE name = 'c';
> CREATE TABLE c(p)

== a new type converts the stored values, and keeps rowids and indexes
CREATE TABLE t(a TEXT UNIQUE, b, kind AS (typeof(a)) STORED);
CREATE INDEX i ON t(a + 1);
INSERT INTO t(rowid, a) VALUES (5, '10'), (7, '9'), (8, '09');
ALTER TABLE t ALTER a TYPE INT;
! UNIQUE constraint failed: t.a
DELETE FROM t WHERE a = '09';
ALTER TABLE t ALTER COLUMN a SET DATA TYPE INT;
ALTER TABLE t ALTER b TYPE VARCHAR(5);
SELECT rowid, a, kind FROM t ORDER BY a;
> 7|9|integer
> 5|10|integer
SELECT sql FROM sqlite_master WHERE name = 't';
> CREATE TABLE t(a INT UNIQUE, b VARCHAR(5), kind AS (typeof(a)) STORED)
CREATE TABLE s(id INTEGER PRIMARY KEY, a TEXT) STRICT;
INSERT INTO s VALUES (1, 'x');
ALTER TABLE s ALTER a TYPE INT;
! cannot store TEXT value in INT column s.a
ALTER TABLE s ALTER id TYPE TEXT;
! makes a column the rowid

== a new default leaves old rows as they were
CREATE TABLE t(a);
INSERT INTO t VALUES (1);
ALTER TABLE t ADD b DEFAULT 'old';
ALTER TABLE t ALTER b SET DEFAULT 'new';
INSERT INTO t(a) VALUES (2);
ALTER TABLE t ALTER b DROP DEFAULT;
INSERT INTO t(a) VALUES (3);
SELECT * FROM t;
> 1|old
> 2|new
> 3|NULL

== a key with SET NULL admits no orphan through REPLACE or an upsert
PRAGMA foreign_keys = on;
CREATE TABLE p(id INTEGER PRIMARY KEY, up REFERENCES p ON DELETE SET NULL ON UPDATE SET NULL);
REPLACE INTO p VALUES(1, 5);
! FOREIGN KEY constraint failed
INSERT INTO p VALUES(1, 5) ON CONFLICT DO UPDATE SET id = 7;
! FOREIGN KEY constraint failed
