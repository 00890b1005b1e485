== sqlite_master shows the text as SQLite normalises it
create table if not exists main.t(a integer primary key, b varchar ( 10 ) not null default ( 1+2 ), c int unique);
create unique index if not exists main.i on t(b, c+1 collate nocase desc) where a>0;
create view if not exists v(x) as select a from t ;
create trigger main.tr after insert on t begin select 1; end ;
create table w(a,b,c,unique(b),primary key(c desc,a,c), unique(c,a), unique(b))without rowid;
create table w2(a integer primary key,b unique) without rowid;
.reopen
SELECT type, name, tbl_name, sql FROM sqlite_master;
> table|t|t|CREATE TABLE t(a integer primary key, b varchar ( 10 ) not null default ( 1+2 ), c int unique)
> index|sqlite_autoindex_t_1|t|NULL
> index|i|t|CREATE UNIQUE INDEX i on t(b, c+1 collate nocase desc) where a>0
> view|v|v|CREATE VIEW v(x) as select a from t
> trigger|tr|t|CREATE TRIGGER tr after insert on t begin select 1; end
> table|w|w|CREATE TABLE w(a,b,c,unique(b),primary key(c desc,a,c), unique(c,a), unique(b))without rowid
> index|sqlite_autoindex_w_1|w|NULL
> index|sqlite_autoindex_w_3|w|NULL
> table|w2|w2|CREATE TABLE w2(a integer primary key,b unique) without rowid
> index|sqlite_autoindex_w2_1|w2|NULL
PRAGMA index_list(w);
> 0|sqlite_autoindex_w_3|1|u|0
> 1|sqlite_autoindex_w_2|1|pk|0
> 2|sqlite_autoindex_w_1|1|u|0
PRAGMA index_list(w2);
> 0|sqlite_autoindex_w2_2|1|pk|0
> 1|sqlite_autoindex_w2_1|1|u|0

== tables, views and indexes share a name space
CREATE TABLE t(a);
CREATE INDEX i ON t(a);
CREATE VIEW v AS SELECT 1;
CREATE TABLE T(b);
! table T already exists
CREATE TABLE v(b);
! view v already exists
CREATE TABLE i(b);
! there is already an index named i
CREATE TABLE IF NOT EXISTS v(b);
CREATE INDEX t ON t(a);
! there is already a table named t
CREATE INDEX i ON t(a);
! index i already exists
CREATE TRIGGER t AFTER INSERT ON t BEGIN SELECT 1; END;
CREATE TRIGGER T AFTER INSERT ON t BEGIN SELECT 1; END;
! trigger T already exists
CREATE TABLE sqlite_mine(a);
! object name reserved for internal use: sqlite_mine
CREATE TABLE other.t(a);
! unknown database other
DROP TABLE v;
! use DROP VIEW to delete view v
DROP VIEW t;
! use DROP TABLE to delete table t
DROP TABLE sqlite_master;
! table sqlite_master may not be dropped
DELETE FROM sqlite_master;
! table sqlite_master may not be modified
DROP TABLE nothing_here;
! no such table: nothing_here
DROP VIEW nothing_here;
! no such view: nothing_here
DROP INDEX nothing_here;
! no such index: nothing_here
DROP TRIGGER nothing_here;
! no such trigger: nothing_here
DROP TABLE t;
SELECT name FROM sqlite_master;
> v

== bad table definitions are refused
CREATE TABLE t(a, A);
! duplicate column name: A
CREATE TABLE t(a PRIMARY KEY, b PRIMARY KEY);
! table "t" has more than one primary key
CREATE TABLE t(a TEXT PRIMARY KEY AUTOINCREMENT);
! AUTOINCREMENT is only allowed on an INTEGER PRIMARY KEY
CREATE TABLE t(a INTEGER PRIMARY KEY AUTOINCREMENT) WITHOUT ROWID;
! AUTOINCREMENT not allowed on WITHOUT ROWID tables
CREATE TABLE t(a) WITHOUT ROWID;
! PRIMARY KEY missing on table t
CREATE TABLE t(a) STRICT;
! missing datatype for t.a
CREATE TABLE t(a DATE) STRICT;
! unknown datatype for t.a: "DATE"
CREATE TABLE t(a COLLATE nope);
! no such collation sequence: nope
CREATE TABLE t(a, UNIQUE(b));
! no such column: b
CREATE TABLE t(a, UNIQUE(a + 1));
! expressions prohibited in PRIMARY KEY and UNIQUE constraints
CREATE TABLE t(a, PRIMARY KEY(a NULLS FIRST));
! unsupported use of NULLS FIRST
CREATE TABLE t(a UNIQUE ON CONFLICT IGNORE, UNIQUE(a) ON CONFLICT FAIL);
! conflicting ON CONFLICT clauses specified
CREATE TABLE t(a DEFAULT (b));
! default value of column [a] is not constant
CREATE TABLE t(a CHECK (b));
! no such column: b
CREATE TABLE t(a CHECK (?));
! parameters prohibited in CHECK constraints
CREATE TABLE t(a CHECK ((SELECT 1)));
! subqueries prohibited in CHECK constraints
CREATE TABLE t(a CHECK (nope(a)));
! no such function: nope
CREATE TABLE t(a AS (1));
! must have at least one non-generated column
CREATE TABLE t(a, b AS (random()));
! non-deterministic functions prohibited in generated columns
CREATE TABLE t(a, b AS (rowid));
! no such column: rowid
CREATE TABLE t(a, b AS (b));
! generated column loop on "b"
CREATE TABLE t(a, b AS (a) PRIMARY KEY);
! generated columns cannot be part of the PRIMARY KEY
CREATE TABLE t(a, b AS (a) DEFAULT 1);
! cannot use DEFAULT on a generated column
CREATE TABLE t(a REFERENCES p(x, y));
! foreign key on a should reference only one column of table p
CREATE TABLE t(a, FOREIGN KEY(a) REFERENCES p(x, y));
! number of columns in foreign key does not match the number of columns in the referenced table
CREATE TABLE t(a, FOREIGN KEY(b) REFERENCES p(x));
! unknown column "b" in foreign key definition
SELECT count(*) FROM sqlite_master;
> 0

== bad indexes, views and triggers are refused
CREATE TABLE t(a UNIQUE, b);
INSERT INTO t VALUES (1, 1), (2, 1);
CREATE VIEW v AS SELECT * FROM t;
CREATE UNIQUE INDEX i ON t(b);
! UNIQUE constraint failed: t.b
CREATE INDEX i ON nope(a);
! no such table: main.nope
CREATE INDEX i ON v(a);
! views may not be indexed
CREATE INDEX i ON t(c);
! no such column: c
CREATE INDEX i ON t(rowid);
! no such column: rowid
CREATE INDEX i ON t(t.a);
! the "." operator prohibited in index expressions
CREATE INDEX i ON t(random());
! non-deterministic functions prohibited in index expressions
CREATE INDEX i ON t(a) WHERE (SELECT 1);
! subqueries prohibited in partial index WHERE clauses
CREATE INDEX i ON sqlite_master(name);
! table sqlite_master may not be indexed
CREATE INDEX temp.i ON t(a);
! cannot create a TEMP index on non-TEMP table "t"
DROP INDEX sqlite_autoindex_t_1;
! index associated with UNIQUE or PRIMARY KEY constraint cannot be dropped
CREATE VIEW w AS SELECT ?;
! parameters are not allowed in views
CREATE VIEW w AS SELECT * FROM temp.t;
! view w cannot reference objects in database temp
CREATE TRIGGER g INSTEAD OF INSERT ON t BEGIN SELECT 1; END;
! cannot create INSTEAD OF trigger on table: t
CREATE TRIGGER g AFTER INSERT ON v BEGIN SELECT 1; END;
! cannot create AFTER trigger on view: v
CREATE TRIGGER g AFTER INSERT ON sqlite_master BEGIN SELECT 1; END;
! cannot create trigger on system table
CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT ?; END;
! trigger cannot use variables
SELECT name FROM sqlite_master;
> t
> sqlite_autoindex_t_1
> v

== CREATE TABLE AS takes names and affinities from the query
CREATE TABLE t(a INTEGER PRIMARY KEY, b VARCHAR(5), c DOUBLE, d DECIMAL, e);
INSERT INTO t VALUES (1, 2, 3, '4', 5);
CREATE TABLE wide AS SELECT *, a + 1, a, CAST(a AS REAL) "select" FROM t;
CREATE TABLE narrow AS SELECT 1 a, 2 b;
CREATE TABLE failed AS SELECT abs(-9223372036854775807 - a) FROM t;
! integer overflow
SELECT sql FROM sqlite_master WHERE name <> 't';
> CREATE TABLE wide(\n  a INT,\n  b TEXT,\n  c REAL,\n  d NUM,\n  e,\n  "a + 1",\n  "a:1" INT,\n  "select" REAL\n)
> CREATE TABLE narrow(a,b)
SELECT * FROM wide;
> 1|2|3.0|4|5|2|1|1.0
SELECT changes(), last_insert_rowid();
> 1|1

== temporary objects shadow, and end with their connection
CREATE TABLE t(a);
CREATE TABLE log(a);
CREATE TEMP TRIGGER watch AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.a); END;
CREATE TEMP TABLE t(b);
CREATE INDEX i ON t(b);
INSERT INTO t VALUES ('temp');
INSERT INTO main.t VALUES ('main');
SELECT * FROM t, main.t, log;
> temp|main|main
SELECT type, name FROM sqlite_temp_master;
> trigger|watch
> table|t
> index|i
DROP TABLE main.t;
SELECT type, name FROM temp.sqlite_schema;
> table|t
> index|i
.reopen
SELECT * FROM t;
! no such table: t

== sqlite_sequence follows its tables
CREATE TABLE t(a INTEGER PRIMARY KEY AUTOINCREMENT);
INSERT INTO t VALUES (7);
ALTER TABLE t RENAME TO u;
SELECT * FROM sqlite_sequence;
> u|7
DROP TABLE sqlite_sequence;
! table sqlite_sequence may not be dropped
DROP TABLE u;
SELECT * FROM sqlite_sequence;

== ANALYZE, REINDEX and VACUUM
CREATE TABLE t(a, b COLLATE NOCASE, c);
CREATE INDEX ab ON t(a, b);
CREATE INDEX some ON t(c) WHERE a = 0;
CREATE TABLE plain(a);
CREATE TABLE w(k PRIMARY KEY, v) WITHOUT ROWID;
WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100)
  INSERT INTO t SELECT i % 4, iif(i % 3, 'x', 'X'), i FROM n;
INSERT INTO plain SELECT c FROM t;
INSERT INTO w SELECT c, a FROM t;
ANALYZE;
SELECT * FROM sqlite_stat1 ORDER BY 1, 2;
> plain|NULL|100
> t|ab|100 25 25
> t|some|25 1
> w|w|100 1
DROP INDEX some;
DROP TABLE plain;
ANALYZE t;
SELECT * FROM sqlite_stat1 ORDER BY 1, 2;
> t|ab|100 25 25
> w|w|100 1
ANALYZE nope;
! no such table: nope
REINDEX;
REINDEX nocase;
REINDEX main.ab;
REINDEX nope;
! unable to identify the object to be reindexed
VACUUM;
SELECT count(*) FROM t WHERE a = 1 AND b = 'x';
> 25
