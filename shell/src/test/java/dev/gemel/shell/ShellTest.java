package dev.gemel.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShellTest {
    private static final String MIXED_ROW = "SELECT 1 AS n, 'a,\"b\"' AS t, NULL AS z, x'00ff' AS b, -2.5 AS r";

    @TempDir
    Path directory;

    @Test
    void printsEachMode() {
        assertEquals("1|a,\"b\"||X'00FF'|-2.5\n", Run.script(MIXED_ROW).succeeded());
        assertEquals(
                "n,t,z,b,r\r\n1,\"a,\"\"b\"\"\",,X'00FF',-2.5\r\n",
                Run.script(MIXED_ROW, "--csv", "--header").succeeded());
        assertEquals(
                "[{\"n\":1,\"t\":\"a,\\\"b\\\"\",\"z\":null,\"b\":\"X'00FF'\",\"r\":-2.5}]\n",
                Run.script(".mode json\n" + MIXED_ROW).succeeded());
        assertEquals("""
                ┌──────┐
                │ word │
                ├──────┤
                │ 日本 │
                └──────┘
                """, Run.script("SELECT '日本' AS word", "--box").succeeded());
    }

    @Test
    void formulasAreEscapedOnRequestAndNumbersNever() {
        String query = "SELECT '=1+1', -3";
        assertEquals("=1+1,-3\r\n", Run.script(query, "--csv").succeeded());
        assertEquals(
                "\"'=1+1\",-3\r\n",
                Run.script(query, "--csv", "--escape-formulas").succeeded());
    }

    @Test
    void semicolonsEndOnlyStatements() {
        assertEquals("a;\n.b\n", Run.script("""
                CREATE TABLE t(a); CREATE TABLE "u;"(a); -- a comment;
                CREATE TRIGGER copy AFTER INSERT ON t BEGIN
                  INSERT INTO "u;" VALUES (CASE WHEN 1 THEN new.a END);
                END; /* another;
                */ INSERT INTO t VALUES ('a;
                .b');
                SELECT a FROM [u;]""").succeeded());
    }

    @Test
    void anErrorNamesItsLineAndStopsTheScript() {
        String script = "SELECT 1;\n\nSELECT 2\n  FROM WHERE;\nSELECT 3;\n";
        Run run = Run.script(script);
        run.failedWith("Error near line 4: near \"WHERE\": syntax error\n    FROM WHERE;\n         ^\n");
        assertEquals("1\n", run.out());

        Run carriedOn = Run.script(".bail off\n" + script);
        carriedOn.failedWith("line 5");
        assertEquals("1\n3\n", carriedOn.out());
    }

    @Test
    void mistakesGetOneClearLine() throws IOException {
        Run.script(".tabels").failedWith("unknown command .tabels");
        Run.script(".mode fancy").failedWith("usage: .mode");
        Run.script(".read nowhere.sql").failedWith("no such file");
        Run.arguments(file("no/such/folder.db"), "SELECT 1").failedWith("folder.db");
        Run.arguments("--readonly", file("absent.db"), "SELECT 1").failedWith("absent.db");
        assertFalse(Files.exists(Path.of(file("absent.db"))));
        assertEquals(2, Run.arguments("--nonsense").status());

        Files.writeString(Path.of(file("loop.sql")), ".read '" + file("loop.sql") + "'\n");
        Run.script(".read '" + file("loop.sql") + "'").failedWith("nested more than");
    }

    @Test
    void listsTheSchema() {
        assertEquals(
                "t\nv\nby_a\nCREATE TABLE t(a);\nCREATE INDEX by_a ON t(a);\n",
                Run.script("""
                CREATE TABLE t(a);
                CREATE INDEX by_a ON t(a);
                CREATE TEMP VIEW v AS SELECT 1;
                .tables
                .indexes t
                .schema t
                """).succeeded());
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "UTF-32LE, true"})
    void readsScriptsAsWindowsSavesThem(String encoding, boolean marked) {
        String script = (marked ? "\ufeff" : "") + ".headers on\r\nSELECT 'café' AS word;\r\n";
        assertEquals(
                "word\ncafé\n",
                Run.of(script.getBytes(Charset.forName(encoding))).succeeded());
    }

    @Test
    void aCodePageIsNeverGuessed() {
        byte[] script = "SELECT 1;\nSELECT 'café';".getBytes(Charset.forName("windows-1252"));
        Run.of(script).failedWith("line 2", "--encoding");
        assertEquals("1\ncafé\n", Run.of(script, "--encoding", "windows-1252").succeeded());
    }

    @Test
    void aDumpKeepsAwkwardValuesAndFiresNoTrigger() {
        Run.script("""
                CREATE TABLE "a b"(id INTEGER PRIMARY KEY AUTOINCREMENT, v, twice AS (id * 2)) WITH (write_mode = blind);
                CREATE TABLE log(n);
                CREATE TRIGGER noted AFTER INSERT ON "a b" BEGIN INSERT INTO log VALUES (new.id); END;
                INSERT INTO "a b"(v) VALUES (0.1 + 0.2), (1e999), ('it''s' || char(13, 10)), (CAST(x'ff00' AS TEXT)), (x'01'), (9);
                DELETE FROM "a b" WHERE v = 9;
                PRAGMA user_version = 7;
                """, file("from.db")).succeeded();
        String dump = Run.arguments(file("from.db"), ".dump").succeeded();
        Run.script(dump, file("to.db")).succeeded();
        String contents = "SELECT id, typeof(v), hex(v), v = 0.1 + 0.2 FROM \"a b\"; SELECT * FROM log;"
                + " SELECT * FROM sqlite_sequence; PRAGMA user_version; SELECT write_mode FROM gemel_trees WHERE name = 'a b'";
        assertEquals(
                Run.script(contents, file("from.db")).succeeded(),
                Run.script(contents, file("to.db")).succeeded());
        assertFalse(Run.arguments(file("from.db"), ".dump --sqlite").succeeded().contains("write_mode"));
    }

    @Test
    void aDumpMakesFullTextTablesAgainOrRefusesThem() {
        Run.script("""
                CREATE VIRTUAL TABLE outside USING fts5(a, content = own);
                CREATE VIRTUAL TABLE own USING fts5(a);
                INSERT INTO own(rowid, a) VALUES (7, 'one two');
                INSERT INTO own(own, rank) VALUES ('rank', 'bm25(0)');
                CREATE TABLE n AS SELECT 'two' AS a;
                CREATE VIRTUAL TABLE f USING fts5(a, content = n, follow = on);
                """, file("from.db")).succeeded();
        for (String command : new String[] {".dump", ".dump --sqlite"}) {
            String dump = Run.arguments(file("from.db"), command).succeeded();
            assertEquals(command.equals(".dump"), dump.contains("follow = on"));
            assertEquals(
                    "7|1|one two|2\n",
                    Run.script(
                                    dump + "INSERT INTO n VALUES ('two');"
                                            + " SELECT own.rowid, own.rank = 0, outside.a, count(*) FROM own('two'), outside('one'), f('two');")
                            .succeeded());
        }
        Run refused =
                Run.script("CREATE VIRTUAL TABLE c USING fts5(a, content = ''); INSERT INTO c VALUES ('x');\n.dump\n");
        assertTrue(refused.err().contains("contentless fts5 table c"), refused.err());
    }

    @Test
    void storageGivesTheReasonForAChosenWriteMode() {
        String out = Run.script("""
                CREATE TABLE chosen(a); CREATE TABLE declared(a) WITH (write_mode = blind);
                SELECT reason FROM gemel_trees WHERE name = 'chosen';
                .storage
                """).succeeded();
        String reason = out.lines().findFirst().orElseThrow();
        assertFalse(reason.isEmpty());
        assertTrue(out.contains("chosen (btree, auto: " + reason + ")"), out);
        assertTrue(out.contains("declared (blind"), out);
        assertFalse(out.contains("declared (blind, auto"), out);
    }

    @Test
    void aBackupOpensByItself() {
        Run.arguments(file("app.db"), "CREATE TABLE t AS SELECT 7", ".backup '" + file("copy.db") + "'")
                .succeeded();
        assertEquals("7\n", Run.arguments(file("copy.db"), "SELECT * FROM t").succeeded());
    }

    @Test
    void theTourRunsTwice() throws IOException {
        byte[] tour = Files.readAllBytes(Run.ROOT.resolve("examples/tour.sql"));
        for (int i = 0; i < 2; i++) {
            String out = Run.of(tour, file("demo.db")).succeeded();
            assertTrue(out.contains("by_kind (blind)\n  age 0, "), out);
            assertTrue(out.contains("│ by_token │ blind "), out);
            assertTrue(out.contains("│ ok "), out);
        }
    }

    private String file(String name) {
        return directory.resolve(name).toString();
    }
}
