== a key is checked at the end of the statement
PRAGMA foreign_keys = on;
CREATE TABLE node(id INTEGER PRIMARY KEY, up REFERENCES node);
BEGIN;
INSERT INTO node VALUES(1, 2), (2, 2), (3, NULL);
INSERT INTO node VALUES(4, 9);
! FOREIGN KEY constraint failed
UPDATE node SET id = 5 WHERE id = 2;
! FOREIGN KEY constraint failed
UPDATE node SET id = id + 10, up = up + 10;
COMMIT;
SELECT * FROM node;
> 11|12
> 12|12
> 13|NULL
DELETE FROM node;

== a deferred key is checked at the commit
PRAGMA foreign_keys = on;
CREATE TABLE p(k TEXT COLLATE NOCASE UNIQUE);
CREATE TABLE c(k REFERENCES p(k) DEFERRABLE INITIALLY DEFERRED);
INSERT INTO c VALUES('a');
! FOREIGN KEY constraint failed
BEGIN;
INSERT INTO c VALUES('a'), ('b');
COMMIT;
! FOREIGN KEY constraint failed
INSERT INTO p VALUES('A');
DELETE FROM c WHERE k = 'b';
COMMIT;
SELECT k FROM c;
> a

== actions follow the parent
PRAGMA foreign_keys = on;
CREATE TABLE p(a, b, PRIMARY KEY(b, a)) WITHOUT ROWID;
CREATE TABLE follows(a, b, FOREIGN KEY(a, b) REFERENCES p(a, b) ON UPDATE CASCADE ON DELETE CASCADE);
CREATE TABLE resets(a DEFAULT 0, b DEFAULT 0, FOREIGN KEY(b, a) REFERENCES p ON UPDATE SET DEFAULT ON DELETE SET NULL);
INSERT INTO p VALUES(0, 0), (1, 2), (3, 4);
INSERT INTO follows VALUES(1, 2), (3, 4);
INSERT INTO resets VALUES(1, 2), (3, 4);
UPDATE p SET a = a;
UPDATE p SET a = 9 WHERE a = 1;
DELETE FROM p WHERE a = 3;
SELECT * FROM follows UNION ALL SELECT * FROM resets;
> 9|2
> 0|0
> NULL|NULL

== RESTRICT does not wait, and REPLACE is a deletion
PRAGMA foreign_keys = on;
CREATE TABLE p(id INTEGER PRIMARY KEY);
CREATE TABLE waits(id REFERENCES p);
CREATE TABLE refuses(id REFERENCES p ON DELETE RESTRICT);
INSERT INTO p VALUES(1), (2);
INSERT INTO waits VALUES(1);
INSERT INTO refuses VALUES('2');
REPLACE INTO p VALUES(1);
DELETE FROM p WHERE id = 2;
! FOREIGN KEY constraint failed
DROP TABLE p;
! FOREIGN KEY constraint failed
UPDATE refuses SET id = 2;
REPLACE INTO p VALUES(2);
! FOREIGN KEY constraint failed

== a key must match a unique key of its parent
CREATE TABLE p(a, b UNIQUE);
CREATE TABLE c(a REFERENCES p(a));
CREATE TABLE d(b REFERENCES p(b), x REFERENCES gone);
INSERT INTO d VALUES(1, 1), (NULL, NULL);
PRAGMA foreign_key_check(d);
> d|1|gone|0
> d|1|p|1
PRAGMA foreign_keys = on;
INSERT INTO c VALUES(NULL);
! foreign key mismatch - "c" referencing "p"
INSERT INTO d VALUES(NULL, NULL);
! no such table: main.gone

== a new row is its own parent only by the very same value
PRAGMA foreign_keys = on;
CREATE TABLE t(k TEXT COLLATE NOCASE UNIQUE, up REFERENCES t(k));
INSERT INTO t VALUES('a', 'A');
! FOREIGN KEY constraint failed
INSERT INTO t VALUES('a', 'a');
INSERT INTO t VALUES('b', 'A');
DELETE FROM t;
