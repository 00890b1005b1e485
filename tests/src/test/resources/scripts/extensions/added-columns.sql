== a column whose default is not a constant is filled in for each row
CREATE TABLE t(a UNIQUE);
INSERT INTO t(rowid, a) VALUES (5, 1), (9, 2);
CREATE TRIGGER g BEFORE INSERT ON t BEGIN SELECT RAISE(ABORT, 'fired'); END;
ALTER TABLE t ADD at TEXT DEFAULT CURRENT_TIMESTAMP NOT NULL;
ALTER TABLE t ADD r DEFAULT (random());
CREATE TABLE seen AS SELECT r FROM t;
.reopen
SELECT t.rowid, a, abs(unixepoch(at) - unixepoch()) < 600 FROM t JOIN seen USING (r) ORDER BY 1;
> 5|1|1
> 9|2|1
ALTER TABLE t ADD bad DEFAULT (nullif(1, 1)) NOT NULL;
! NOT NULL constraint failed: t.bad
ALTER TABLE t ADD bad DEFAULT (1 - 2) CHECK (bad > 0);
! CHECK constraint failed
SELECT count(*) FROM pragma_table_info('t');
> 3
