PRAGMA user_version = 7;
PRAGMA application_id = 1234;
PRAGMA keep_versions = 5;
CREATE TABLE kinds(id INTEGER PRIMARY KEY AUTOINCREMENT, v, t TEXT COLLATE NOCASE, r REAL CHECK (r < 1e300),
  twice AS (id * 2) STORED, thrice AS (id * 3));
CREATE INDEX by_v ON kinds(v DESC, t);
CREATE UNIQUE INDEX by_expression ON kinds(id + r) WHERE r > 1;
INSERT INTO kinds(v, t, r) VALUES (NULL, 'Mixed', 1), (0, '', -0.0), (15, 'é', 2.5), (-129, 'a' || char(0, 1), 3),
  (9223372036854775807, 'b', NULL), (-9223372036854775808, 'c', -1e100), (1e30, 'd', 4), (-2.5, 'e', 5), (2.0, 'f', 6),
  (x'0001ff', 'g', 7), (printf('%.200c', 't'), 'h', 8), (zeroblob(300), 'i', 9), (printf('%.90000c', 'o'), 'j', 10);
ALTER TABLE kinds ADD COLUMN added DEFAULT 'later';
CREATE TABLE many(n INTEGER PRIMARY KEY, kind INTEGER REFERENCES kinds ON DELETE CASCADE, note TEXT) STRICT;
CREATE INDEX by_note ON many(note) WITH (write_mode = blind);
INSERT INTO many SELECT value, value % 13 + 1, 'note ' || (value * 7919 % 1000) FROM generate_series(1, 900);
CREATE TABLE lz(k TEXT PRIMARY KEY, n INTEGER, low, high) WITHOUT ROWID WITH (write_mode = blind, compression = lz4);
CREATE TABLE zs(k INTEGER PRIMARY KEY, v) WITH (write_mode = blind, compression = zstd);
INSERT INTO lz SELECT 'key ' || value, value, 0, 0 FROM generate_series(1, 400);
INSERT INTO zs SELECT value, printf('%.50c', 'z') || value FROM generate_series(1, 400);
CREATE TABLE logins(id TEXT PRIMARY KEY, seen) WITH (expire_column = seen, expire_after = 60);
INSERT INTO logins VALUES ('never', NULL), ('far', '9000-01-01'), ('old', 1);
CREATE VIEW totals AS SELECT kind, count(*) AS rows FROM many GROUP BY kind;
CREATE TRIGGER count_deletes AFTER DELETE ON many BEGIN UPDATE lz SET n = n + 1 WHERE k = 'key 1'; END;
CREATE TABLE dropped AS SELECT * FROM many;
DROP TABLE dropped;
ANALYZE;
PRAGMA wal_checkpoint;

CREATE VERSION 'first';
DELETE FROM many WHERE n % 50 = 0;
INSERT INTO lz VALUES ('key 2', 5, -1, 9), ('new', 1, 2, 3)
  ON CONFLICT DO UPDATE SET n = n + excluded.n, low = min(low, excluded.low), high = max(high, excluded.high);
CREATE VERSION 'second';
DELETE FROM zs;
CREATE TABLE undone(a);
CREATE VERSION 'undone';
RESTORE VERSION 'second';
UPDATE zs SET v = 'changed' WHERE k < 10;
PRAGMA wal_checkpoint;

-- From here on a crash leaves everything in the log.
INSERT INTO lz VALUES ('key 3', 7, 1, 2) ON CONFLICT DO UPDATE SET n = n + excluded.n, low = excluded.low;
DELETE FROM zs WHERE k > 390;
CREATE TABLE newest(a);
INSERT INTO newest VALUES ('in the log');
