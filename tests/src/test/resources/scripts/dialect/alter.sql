== renaming a table rewrites what depends on it
CREATE TABLE t(a PRIMARY KEY, b REFERENCES t, CHECK (t.a > 0));
CREATE TABLE child(x REFERENCES t(a), t);
CREATE INDEX i ON t(b) WHERE t.b > 0;
CREATE VIEW v AS SELECT t.*, (SELECT t.x FROM child t) FROM t WHERE a IN (SELECT t FROM child);
CREATE VIEW shadowed AS WITH t AS (SELECT 1) SELECT * FROM t;
CREATE TRIGGER g AFTER INSERT ON t BEGIN UPDATE t SET b = new.a WHERE t.a = 1; DELETE FROM t WHERE 0; END;
CREATE TEMP VIEW tv AS SELECT main.t.a FROM main.t;
ALTER TABLE t RENAME TO child;
! there is already another table or index with this name: child
ALTER TABLE t RENAME TO u;
SELECT name, tbl_name, sql FROM sqlite_master;
> u|u|CREATE TABLE "u"(a PRIMARY KEY, b REFERENCES "u", CHECK ("u".a > 0))
> sqlite_autoindex_u_1|u|NULL
> child|child|CREATE TABLE child(x REFERENCES "u"(a), t)
> i|u|CREATE INDEX i ON "u"(b) WHERE "u".b > 0
> v|v|CREATE VIEW v AS SELECT "u".*, (SELECT t.x FROM child t) FROM "u" WHERE a IN (SELECT t FROM child)
> shadowed|shadowed|CREATE VIEW shadowed AS WITH t AS (SELECT 1) SELECT * FROM t
> g|u|CREATE TRIGGER g AFTER INSERT ON "u" BEGIN UPDATE "u" SET b = new.a WHERE "u".a = 1; DELETE FROM "u" WHERE 0; END
SELECT sql FROM sqlite_temp_master;
> CREATE VIEW tv AS SELECT main."u".a FROM main."u"
INSERT INTO u VALUES (1, NULL);
SELECT * FROM v;

== renaming a column rewrites only the names that mean it
CREATE TABLE t(a, "b" CHECK (b <> 'b'), c AS (b + 1), UNIQUE (a, b), FOREIGN KEY (b) REFERENCES t(b));
CREATE TABLE u(b REFERENCES t(b), z);
CREATE INDEX i ON t(b, b + 1) WHERE b > 0;
CREATE VIEW v AS SELECT b, (SELECT b FROM u), (SELECT 1 FROM u WHERE t.b) FROM t ORDER BY b;
CREATE VIEW aliased AS SELECT a AS b FROM t WHERE b ORDER BY b;
CREATE VIEW starred AS WITH c AS (SELECT b AS k FROM t) SELECT k, sum(b) OVER (ORDER BY b) FROM c, t;
CREATE TRIGGER g AFTER UPDATE OF b ON t WHEN old.b BEGIN
  INSERT INTO u(b) VALUES (new.b);
  INSERT INTO t(a, b) VALUES (1, 2) ON CONFLICT (a, b) DO UPDATE SET b = excluded.b WHERE b;
  END;
ALTER TABLE t RENAME nope TO d;
! no such column: "nope"
ALTER TABLE t RENAME b TO a;
! error in table t after rename: duplicate column name: a
ALTER TABLE t RENAME b TO d;
SELECT sql FROM sqlite_master WHERE sql NOT NULL;
> CREATE TABLE t(a, "d" CHECK (d <> 'b'), c AS (d + 1), UNIQUE (a, d), FOREIGN KEY (d) REFERENCES t(d))
> CREATE TABLE u(b REFERENCES t(d), z)
> CREATE INDEX i ON t(d, d + 1) WHERE d > 0
> CREATE VIEW v AS SELECT d, (SELECT b FROM u), (SELECT 1 FROM u WHERE t.d) FROM t ORDER BY d
> CREATE VIEW aliased AS SELECT a AS b FROM t WHERE d ORDER BY b
> CREATE VIEW starred AS WITH c AS (SELECT d AS k FROM t) SELECT k, sum(d) OVER (ORDER BY d) FROM c, t
> CREATE TRIGGER g AFTER UPDATE OF d ON t WHEN old.d BEGIN\n  INSERT INTO u(b) VALUES (new.d);\n  INSERT INTO t(a, d) VALUES (1, 2) ON CONFLICT (a, d) DO UPDATE SET d = excluded.d WHERE d;\n  END
ALTER TABLE t RENAME d TO [e f];
SELECT sql FROM sqlite_master WHERE name = 'i';
> CREATE INDEX i ON t("e f", "e f" + 1) WHERE "e f" > 0

== a change that breaks a view or trigger is refused
CREATE TABLE t(a, b, c);
CREATE VIEW v AS SELECT b FROM t;
CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT new.c; END;
ALTER TABLE t DROP b;
! error in view v after drop column: no such column: b
ALTER TABLE t DROP c;
! error in trigger g after drop column: no such column: new.c
CREATE VIEW over AS SELECT b FROM v;
ALTER TABLE t RENAME b TO z;
! error in view over after rename: no such column: b
CREATE VIEW broken AS SELECT * FROM nope;
ALTER TABLE t RENAME TO u;
! error in view broken: no such table: main.nope
ALTER TABLE v RENAME TO w;
! view v may not be altered
ALTER TABLE v ADD x;
! Cannot add a column to a view
SELECT sql FROM sqlite_master WHERE name = 't';
> CREATE TABLE t(a, b, c)

== adding a column
CREATE TABLE t(a, CHECK (a > 0));
INSERT INTO t VALUES (1);
ALTER TABLE t ADD b TEXT DEFAULT -5;
ALTER TABLE t ADD c AS (a * 2);
ALTER TABLE t ADD B;
! duplicate column name: B
ALTER TABLE t ADD d PRIMARY KEY;
! Cannot add a PRIMARY KEY column
ALTER TABLE t ADD d UNIQUE;
! Cannot add a UNIQUE column
ALTER TABLE t ADD d NOT NULL;
! Cannot add a NOT NULL column with default value NULL
ALTER TABLE t ADD d AS (1) STORED;
! cannot add a STORED column
ALTER TABLE t ADD d DEFAULT 0 CHECK (d);
! CHECK constraint failed
ALTER TABLE t ADD d AS (NULL) NOT NULL;
! NOT NULL constraint failed
PRAGMA foreign_keys = ON;
ALTER TABLE t ADD d DEFAULT 1 REFERENCES p;
! Cannot add a REFERENCES column with non-NULL default value
.reopen
SELECT *, typeof(b) FROM t;
> 1|-5|2|text
SELECT sql FROM sqlite_master;
> CREATE TABLE t(a, b TEXT DEFAULT -5, c AS (a * 2), CHECK (a > 0))

== dropping a column
CREATE TABLE t(a, id INTEGER PRIMARY KEY, b UNIQUE, c, d, e AS (d) STORED, f CHECK (f));
CREATE INDEX i ON t(c);
INSERT INTO t VALUES (1, 10, 2, 3, 4, 5);
ALTER TABLE t ADD g DEFAULT 6;
ALTER TABLE t DROP id;
! cannot drop PRIMARY KEY column: "id"
ALTER TABLE t DROP b;
! cannot drop UNIQUE column: "b"
ALTER TABLE t DROP c;
! error in index i after drop column: no such column: c
ALTER TABLE t DROP d;
! error in table t after drop column: no such column: d
ALTER TABLE t DROP nope;
! no such column: "nope"
ALTER TABLE t DROP a;
ALTER TABLE t DROP f;
SELECT * FROM t WHERE c = 3;
> 10|2|3|4|4|6
ALTER TABLE t DROP g;
CREATE TABLE w(a, k PRIMARY KEY, b) WITHOUT ROWID;
INSERT INTO w VALUES (1, 2, 3);
ALTER TABLE w DROP a;
SELECT * FROM w;
> 2|3
CREATE TABLE one(a);
ALTER TABLE one DROP a;
! cannot drop column "a": no other columns exist
SELECT sql FROM sqlite_master WHERE type = 'table';
> CREATE TABLE t(id INTEGER PRIMARY KEY, b UNIQUE, c, d, e AS (d) STORED)
> CREATE TABLE w(k PRIMARY KEY, b) WITHOUT ROWID
> CREATE TABLE one(a)

== NOT NULL and CHECK come and go
CREATE TABLE t(a NOT NULL DEFAULT 1, b CONSTRAINT positive CHECK (b > 0), c);
INSERT INTO t VALUES (1, 1, NULL);
ALTER TABLE t ALTER c SET NOT NULL;
! constraint failed
ALTER TABLE t ALTER a DROP NOT NULL;
ALTER TABLE t ALTER COLUMN b SET NOT NULL;
ALTER TABLE t ADD CONSTRAINT big CHECK (a > 5);
! constraint failed
ALTER TABLE t ADD CONSTRAINT positive CHECK (a > 0);
! constraint positive already exists
ALTER TABLE t ADD CONSTRAINT small CHECK (a < 5);
ALTER TABLE t DROP CONSTRAINT positive;
ALTER TABLE t DROP CONSTRAINT positive;
! no such constraint: positive
INSERT INTO t VALUES (NULL, -1, 1);
INSERT INTO t VALUES (1, NULL, 1);
! NOT NULL constraint failed: t.b
INSERT INTO t VALUES (9, 1, 1);
! CHECK constraint failed: small
SELECT sql FROM sqlite_master;
> CREATE TABLE t(a DEFAULT 1, b NOT NULL, c, CONSTRAINT small CHECK (a < 5))
