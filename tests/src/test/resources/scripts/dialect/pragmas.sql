== the schema pragmas
CREATE TABLE p(x, y, PRIMARY KEY (y DESC, x)) WITHOUT ROWID;
CREATE TABLE t(a integer PRIMARY KEY, b Text NOT NULL DEFAULT 'x' COLLATE NOCASE UNIQUE, c AS (a), d INT AS (a) STORED,
  e REFERENCES t ON DELETE SET NULL, FOREIGN KEY (b, e) REFERENCES p(y, x) ON UPDATE CASCADE);
CREATE INDEX i ON t(b DESC, a + 1) WHERE a > 0;
CREATE INDEX px ON p(x);
CREATE VIEW v AS SELECT a, b, a + 1 AS n FROM t;
PRAGMA table_info(t);
> 0|a|INTEGER|0|NULL|1
> 1|b|TEXT|1|'x'|0
> 2|e||0|NULL|0
PRAGMA table_xinfo = 't';
> 0|a|INTEGER|0|NULL|1|0
> 1|b|TEXT|1|'x'|0|0
> 2|c||0|NULL|0|2
> 3|d|INT|0|NULL|0|3
> 4|e||0|NULL|0|0
PRAGMA main.table_info(p);
> 0|x||1|NULL|2
> 1|y||1|NULL|1
PRAGMA temp.table_info(p);
PRAGMA table_info(v);
> 0|a|INTEGER|0|NULL|0
> 1|b|TEXT|0|NULL|0
> 2|n||0|NULL|0
PRAGMA index_list(t);
> 0|i|0|c|1
> 1|sqlite_autoindex_t_1|1|u|0
PRAGMA index_info(i);
> 0|1|b
> 1|-2|NULL
PRAGMA index_xinfo(i);
> 0|1|b|1|NOCASE|1
> 1|-2|NULL|0|BINARY|1
> 2|-1|NULL|0|BINARY|0
PRAGMA index_xinfo(px);
> 0|0|x|0|BINARY|1
> 1|1|y|1|BINARY|0
PRAGMA foreign_key_list(t);
> 0|0|p|b|y|CASCADE|NO ACTION|NONE
> 0|1|p|e|x|CASCADE|NO ACTION|NONE
> 1|0|t|e|NULL|NO ACTION|SET NULL|NONE
SELECT * FROM pragma_table_list ORDER BY name;
> main|p|table|2|1|0
> main|sqlite_schema|table|5|0|0
> temp|sqlite_temp_schema|table|5|0|0
> main|t|table|5|0|0
> main|v|view|3|0|0
SELECT m.name, count(*) FROM sqlite_master m, pragma_table_info(m.name) GROUP BY 1;
> p|2
> t|3
> v|3
SELECT name FROM pragma_index_info WHERE arg = 'px';
> x

== foreign_key_check
CREATE TABLE p(id INTEGER PRIMARY KEY);
CREATE TABLE c(a REFERENCES p, b REFERENCES missing);
INSERT INTO p VALUES (1);
INSERT INTO c VALUES (1, NULL), (2, NULL), (NULL, 3);
PRAGMA foreign_key_check;
> c|2|p|1
> c|3|missing|0
SELECT count(*) FROM pragma_foreign_key_check('p');
> 0
PRAGMA foreign_key_check(nope);
! no such table: nope

== numbers in the header last
PRAGMA user_version = -7;
PRAGMA application_id = 0x10;
.reopen
SELECT * FROM pragma_user_version, pragma_application_id;
> -7|16

== switches
CREATE TABLE t(a CHECK (a > 0));
PRAGMA query_only = yes;
INSERT INTO t VALUES (1);
! attempt to write a readonly database
PRAGMA query_only = 0;
INSERT INTO t VALUES (0);
! CHECK constraint failed: a > 0
PRAGMA ignore_check_constraints = ON;
INSERT INTO t VALUES (0);
PRAGMA ignore_check_constraints = OFF;
PRAGMA integrity_check;
> CHECK constraint failed in t
DELETE FROM t;
PRAGMA case_sensitive_like = ON;
SELECT 'a' LIKE 'A';
> 0
PRAGMA recursive_triggers;
> 0
PRAGMA synchronous = NORMAL;
PRAGMA synchronous;
> 1
PRAGMA busy_timeout = 250;
> 250
PRAGMA cache_size = -4000;
PRAGMA cache_size;
> -4000

== pragmas sent by habit
PRAGMA journal_mode = WAL;
> wal
PRAGMA temp_store = MEMORY;
PRAGMA temp_store;
> 2
PRAGMA encoding;
> UTF-8
PRAGMA locking_mode;
> normal
PRAGMA optimize;
PRAGMA no_such_pragma = 1;
