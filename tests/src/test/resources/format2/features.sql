-- What format 2 adds. The date settings come from the URL.

-- An index that has chosen blind writes by itself, which it does sooner where commits wait for the disk.
PRAGMA synchronous = full;
CREATE TABLE codes(n INTEGER PRIMARY KEY, code AS (printf('%0200d', n * 2654435761 % 4294967296)));
CREATE INDEX by_code ON codes(code);
INSERT INTO codes SELECT value FROM generate_series(1, 4000);
INSERT INTO codes SELECT value FROM generate_series(4001, 4500);
INSERT INTO codes SELECT value FROM generate_series(4501, 5000);
INSERT INTO codes SELECT value FROM generate_series(5001, 5500);
INSERT INTO codes SELECT value FROM generate_series(5501, 6000);
PRAGMA synchronous = off;

-- Full-text tables, with chunks, insertions and deletions that are still in their logs, and a rank function.
CREATE VIRTUAL TABLE texts USING fts5(title, body, tokenize = porter, prefix = 2);
INSERT INTO texts SELECT 'note ' || value, 'runs ' || value || ' times' FROM generate_series(1, 300);
INSERT INTO texts(texts) VALUES ('optimize');
DELETE FROM texts WHERE rowid IN (8, 9);
INSERT INTO texts VALUES ('note note note', 'and nothing else but many more words');
INSERT INTO texts(texts, rank) VALUES ('rank', 'bm25(1, 0)');
CREATE VIRTUAL TABLE bare USING fts5(a, content = '', contentless_delete = 1, tokenize = trigram);
INSERT INTO bare VALUES ('hello'), ('yellow');
