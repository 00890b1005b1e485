== searching in joins, subqueries and views
CREATE VIRTUAL TABLE t USING fts5(a, b);
INSERT INTO t VALUES ('red apple', 'sweet'), ('green apple pie', 'sour'), ('red wine', 'dry and sour'), ('water', NULL);
CREATE TABLE q(id INTEGER PRIMARY KEY, word);
INSERT INTO q VALUES (1, 'apple'), (2, 'sour'), (3, 'milk');
SELECT * FROM t('wine');
> red wine|dry and sour
SELECT word, t.rowid, highlight(t, 0, '[', ']') FROM t, q WHERE t MATCH word ORDER BY 1, 2;
> apple|1|red [apple]
> apple|2|green [apple] pie
> sour|2|green apple pie
> sour|3|red wine
SELECT word, count(a) FROM q LEFT JOIN t ON t MATCH word GROUP BY 1;
> apple|2
> milk|0
> sour|2
SELECT word, x.rowid FROM q, t(q.word) AS x WHERE x.rowid > 2;
> sour|3
SELECT word, snippet(t, -1, '[', ']', '', 1) FROM q JOIN t ON t.rowid = q.id WHERE t = 'red' ORDER BY rank, word;
> apple|[red]
> milk|[red]
SELECT word FROM q WHERE id IN (SELECT rowid FROM t WHERE b MATCH 'sour') AND EXISTS (SELECT 1 FROM t WHERE t MATCH word);
> sour
SELECT rowid FROM t WHERE a MATCH 'pie' OR (b MATCH 'sour' AND a LIKE 'r%') OR rowid = 4 ORDER BY 1;
> 2
> 3
> 4
SELECT rowid FROM t WHERE t = 'pie' OR t = 'water' ORDER BY 1;
> 2
> 4
SELECT highlight(t, 0, '[', ']') FROM t('(apple NOT red) OR sweet OR (red AND pie) OR NEAR(green pie, 0) OR wine');
> red apple
> green [apple] pie
> red [wine]
SELECT rowid, rank = 0 FROM t WHERE t = 'sweet OR wine' AND rank = 'bm25(0, 1)' ORDER BY rank;
> 1|0
> 3|1
CREATE VIEW v AS SELECT rowid AS id, a, rank AS score FROM t('apple');
SELECT word, a, score < 0 FROM v JOIN q USING (id) ORDER BY score;
> apple|red apple|1
> sour|green apple pie|1
SELECT a, row_number() OVER (ORDER BY rank DESC) FROM t('apple');
> green apple pie|1
> red apple|2
SELECT rank, highlight(t, 0, '[', ']') FROM t WHERE rowid = '4';
> NULL|water
SELECT rowid FROM t WHERE rowid < 'x' ORDER BY rowid DESC LIMIT 2;
> 4
> 3
SELECT 1 FROM t WHERE NOT t MATCH 'red';
! unable to use function MATCH in the requested context
SELECT highlight(word, 0, '', '') FROM q;
! unable to use function highlight in the requested context
SELECT * FROM t('a.b');
! fts5: syntax error near "."
SELECT * FROM t('c: x');
! no such column: c
SELECT * FROM t('');
! fts5: syntax error near ""

== writes and conflicts
CREATE VIRTUAL TABLE t USING fts5(a);
INSERT INTO t(rowid, a) VALUES (9223372036854775807, 'last one'), (-9223372036854775808, 'first one');
SELECT a FROM t('one') ORDER BY rowid DESC;
> last one
> first one
DELETE FROM t WHERE t MATCH 'last OR first';
INSERT INTO t VALUES ('one'), ('two');
SELECT last_insert_rowid(), changes();
> 2|2
BEGIN;
INSERT INTO t(rowid, a) VALUES (3, 'three'), (1, 'again');
! constraint failed
INSERT OR IGNORE INTO t(rowid, a) VALUES (1, 'again'), (4, 'four');
UPDATE t SET rowid = 2 WHERE rowid = 1;
! constraint failed
SAVEPOINT s;
UPDATE t SET a = a || ' more';
SELECT count(*) FROM t('more');
> 3
ROLLBACK TO s;
INSERT INTO t SELECT a || ' copy' FROM t('two');
COMMIT;
.reopen
SELECT rowid, a FROM t('one OR two OR three OR four OR again OR more');
> 1|one
> 2|two
> 4|four
> 5|two copy
INSERT INTO t(rowid, a) VALUES ('x', 'y');
! datatype mismatch
INSERT INTO t VALUES ('x') ON CONFLICT DO NOTHING;
! UPSERT not implemented for virtual table
INSERT INTO t(t) VALUES ('delete-all');
! may only be used with a contentless or external content
INSERT INTO t(t, rank) VALUES ('automerge', 8);
INSERT INTO t(t) VALUES ('rebuild');
INSERT INTO t(t) VALUES ('integrity-check');

== the schema
CREATE VIRTUAL TABLE IF NOT EXISTS t USING FTS5("a b", [c] UNINDEXED, prefix = '2,3', tokenize = "unicode61 separators ','");
CREATE VIRTUAL TABLE IF NOT EXISTS t USING fts5(z);
INSERT INTO t VALUES ('hello', 'world');
SELECT name, hidden FROM pragma_table_xinfo('t');
> a b|0
> c|0
> t|1
> rank|1
ALTER TABLE t ADD COLUMN d;
! virtual tables may not be altered
CREATE INDEX i ON t(c);
! virtual tables may not be indexed
CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1; END;
! cannot create triggers on virtual tables
ALTER TABLE t RENAME TO u;
.connection other
SELECT c FROM u WHERE u MATCH '"a b": he* NOT world';
> world
SELECT type FROM pragma_table_list('u');
> virtual
CREATE VIRTUAL TABLE temp.terms USING fts5vocab(main, u, col);
SELECT * FROM terms WHERE term = 'hello';
> hello|a b|1|1
CREATE VIRTUAL TABLE temp.own USING fts5(a);
INSERT INTO own SELECT c FROM u;
SELECT * FROM own('world');
> world
DROP TABLE u;
SELECT count(*) FROM sqlite_master;
> 0
CREATE VIRTUAL TABLE u USING fts5(a, tokenize = nothing_);
! no such tokenizer: nothing_
CREATE VIRTUAL TABLE u USING fts5(a text);
! unrecognized column option: text
CREATE VIRTUAL TABLE u USING fts5(a, b
! incomplete input

== external and no content
CREATE TABLE n(k INTEGER PRIMARY KEY, a);
INSERT INTO n VALUES (1, 'one'), (2, 'two');
CREATE VIEW v AS SELECT k, upper(a) AS a FROM n;
CREATE VIRTUAL TABLE e USING fts5(a, content = v, content_rowid = k);
SELECT count(*), (SELECT count(*) FROM e('one')) FROM e;
> 2|0
INSERT INTO e(e) VALUES ('rebuild');
SELECT a FROM e('one');
> ONE
DELETE FROM n WHERE k = 1;
SELECT a FROM e('one');
! missing row 1 from content table
INSERT INTO e(e) VALUES ('delete-all');
CREATE VIRTUAL TABLE c USING fts5(a, u UNINDEXED, content = '', contentless_unindexed = 1);
INSERT INTO c(rowid, a, u) VALUES (7, 'seven', 'kept'), (8, 'eight', 'too');
UPDATE c SET u = 'changed' WHERE rowid = 7;
SELECT rowid, a, u FROM c('seven');
> 7|NULL|changed
DELETE FROM c;
! cannot DELETE from contentless fts5 table: c
UPDATE c SET a = 'x';
! cannot UPDATE contentless fts5 table: c
INSERT INTO c(c, rowid, a) VALUES ('delete', 7, 'seven');
SELECT rowid FROM c('seven OR eight');
> 8
