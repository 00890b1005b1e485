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
