== an index follows every kind of write
CREATE TABLE owner(id INTEGER PRIMARY KEY);
CREATE TABLE note(id INTEGER PRIMARY KEY, title UNIQUE, body, owner REFERENCES owner ON DELETE CASCADE, loud AS (title || '!'));
INSERT INTO owner VALUES (1), (2);
INSERT INTO note VALUES (1, 'first', 'was here before', 1);
CREATE VIRTUAL TABLE found USING fts5(loud, body, content = note, content_rowid = id, follow = on);
SELECT * FROM found('before');
> first!|was here before
INSERT INTO note VALUES (2, 'second', 'old', 2), (3, 'third', 'old', 2), (4, 'fourth', 'old', 1);
REPLACE INTO note VALUES (5, 'second', 'new', 2);
INSERT INTO note VALUES (3, 'x', 'y', 1) ON CONFLICT DO UPDATE SET body = 'new';
UPDATE note SET id = 40 WHERE id = 4;
INSERT INTO note(title, body) SELECT 'copy', body FROM found('old');
SELECT rowid, * FROM found('old OR new');
> 3|third!|new
> 5|second!|new
> 40|fourth!|old
> 41|copy!|old
PRAGMA foreign_keys = on;
DELETE FROM owner WHERE id = 2;
SELECT count(*) FROM found('new');
> 0
ALTER TABLE note ADD COLUMN extra;
ALTER TABLE note ALTER COLUMN extra SET DEFAULT 1;
PRAGMA integrity_check;
> ok
DELETE FROM found;
! cannot modify found because it follows note
DROP TABLE note;
! found follows note
ALTER TABLE note RENAME TO other;
! found follows note
ALTER TABLE note RENAME body TO text;
! found follows note
PRAGMA foreign_keys = off;
DELETE FROM note;
SELECT count(*) FROM found('old');
> 0
DROP TABLE found;
DROP TABLE note;

== what cannot be followed, and what is refused
CREATE TABLE n(k UNIQUE, a);
CREATE VIRTUAL TABLE f USING fts5(a, content = n, content_rowid = k, follow = on);
! k is not the rowid or INTEGER PRIMARY KEY of n
CREATE VIRTUAL TABLE f USING fts5(b, content = n, follow = on);
! no such column: n.b
CREATE VIRTUAL TABLE f USING fts5(a, follow = on);
! requires an external content table
CREATE VIRTUAL TABLE f USING fts4(a);
! the virtual table module fts4 is not supported
CREATE VIRTUAL TABLE f USING fts5(a, locale = 1);
! locale=1 is not supported
CREATE VIRTUAL TABLE f USING fts5(a, content = f);
SELECT * FROM f;
! recursively defined
CREATE VIRTUAL TABLE e USING fts5(a, content = n);
INSERT INTO n VALUES (1, 'not indexed');
INSERT INTO e(e, rank) VALUES ('integrity-check', 1);
! checksum mismatch
INSERT INTO e(e, rank) VALUES ('secure-delete', 1);
! secure-delete is not supported

== versions
CREATE VIRTUAL TABLE t USING fts5(a);
INSERT INTO t VALUES ('early word');
CREATE VERSION 'v';
UPDATE t SET a = 'late word';
INSERT INTO t(t) VALUES ('optimize');
INSERT INTO t VALUES ('last word');
BEGIN AS OF VERSION 'v';
SELECT a FROM t('word');
> early word
COMMIT;
SELECT count(*) FROM t('word');
> 2
RESTORE VERSION 'v';
INSERT INTO t VALUES ('other word');
SELECT a FROM t('word NOT la*');
> early word
> other word

== plans
CREATE VIRTUAL TABLE t USING fts5(a, tokenize = trigram);
CREATE TABLE n(id INTEGER PRIMARY KEY, b);
EXPLAIN QUERY PLAN SELECT b FROM n JOIN t ON t.rowid = n.id WHERE t MATCH 'abc' ORDER BY rank LIMIT 10;
> 1|0|0|SEARCH t VIRTUAL TABLE (MATCH) BEST FIRST
> 2|0|0|SEARCH n USING INTEGER PRIMARY KEY (rowid=?)
EXPLAIN QUERY PLAN SELECT a FROM t WHERE a LIKE '%abc%' ORDER BY rowid DESC;
> 1|0|0|SEARCH t VIRTUAL TABLE (LIKE)

== expiry, in an attached database
ATTACH ':memory:' AS other;
CREATE TABLE other.n(a, seen) WITH (expire_column = seen, expire_after = 60);
CREATE TABLE n(b);
CREATE VIRTUAL TABLE other.f USING fts5(a, content = n, follow = on);
INSERT INTO other.n VALUES ('old word', 1), ('new word', unixepoch());
PRAGMA other.expire;
SELECT a FROM f('word');
> new word
