package dev.gemel.sql.ddl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.session.LocalSession;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class SchemaVersionTest {
    private static final List<String> CHANGES = List.of(
            "CREATE TABLE t#(a INTEGER PRIMARY KEY AUTOINCREMENT, b UNIQUE, c REFERENCES T#)",
            "CREATE TABLE T#(a PRIMARY KEY, b, c, CONSTRAINT k# UNIQUE (b) ON CONFLICT REPLACE) WITHOUT ROWID",
            "CREATE TABLE t#(a, b REFERENCES t#, c REFERENCES t#) WITH (expire_column = a)",
            "CREATE INDEX i# ON t#(b)",
            "CREATE INDEX i# ON t#(c + 1) WHERE a > 0",
            "CREATE VIEW v# AS SELECT 1 AS a",
            "CREATE TRIGGER g# AFTER INSERT ON t# BEGIN SELECT 1; END",
            "DROP TABLE t#",
            "DROP INDEX i#",
            "DROP VIEW v#",
            "DROP TRIGGER g#",
            "ALTER TABLE t# RENAME TO t#",
            "ALTER TABLE t# ADD d#",
            "ALTER TABLE t# RENAME d# TO d#",
            "ALTER TABLE t# DROP d#",
            "ALTER TABLE t# ADD CONSTRAINT k# UNIQUE (c)",
            "ALTER TABLE t# DROP CONSTRAINT k#",
            "ALTER TABLE t# SET (compression = lz4)",
            "ALTER INDEX i# SET (write_mode = blind)",
            "SAVEPOINT s#",
            "ROLLBACK TO s#",
            "RELEASE s#",
            "COMMIT",
            "ROLLBACK");

    @TempDir
    Path directory;

    private LocalSession open() {
        return new LocalSession(
                directory.resolve("db").toString(), Settings.defaults().with(Setting.SYNCHRONOUS, "OFF"));
    }

    @Test
    void aSchemaThatIsChangedStepByStepIsTheOneThatItsEntriesDescribe() {
        long seed = Long.getLong("seed", 1);
        Random random = new Random(seed);
        // A private database finds no earlier version after a rollback, and so compares the entries.
        try (LocalSession shared = open();
                LocalSession other = open();
                LocalSession alone = new LocalSession(":memory:", Settings.defaults())) {
            int done = 0;
            for (int step = 0; step < 1200; step++) {
                String sql = CHANGES.get(random.nextInt(CHANGES.size()));
                while (sql.contains("#")) {
                    sql = sql.replaceFirst("#", Integer.toString(random.nextInt(4)));
                }
                for (LocalSession session : List.of(shared, alone)) {
                    try {
                        session.execute(sql);
                        done++;
                    } catch (SqlException e) {
                        assertEquals(1, e.kind().code(), "seed " + seed + ": " + sql + ": " + e);
                    }
                }
                for (LocalSession session : List.of(shared, alone, other)) {
                    assertEquals(
                            describe(builtAnew(session)),
                            describe(session.catalog().main()),
                            "seed " + seed + ": " + sql);
                }
            }
            assertTrue(done > 500, "only " + done + " statements succeeded");
        }
    }

    private static Schema builtAnew(LocalSession session) {
        SchemaBuilder builder = new SchemaBuilder(SchemaVersion.empty(SchemaId.MAIN), session::catalog);
        try (Command command = session.prepare("SELECT rowid, * FROM sqlite_master", 0);
                Rows rows = command.execute()) {
            while (rows.next()) {
                builder.add(new Entry(
                        rows.get(0).asLong(),
                        rows.get(1).asString(),
                        rows.get(2).asString(),
                        rows.get(3).asString(),
                        rows.get(4).asLong(),
                        (String) rows.get(5).toObject()));
            }
        }
        return builder.build(1).schema();
    }

    private static List<Object> describe(Schema schema) {
        List<Object> facts = new ArrayList<>(
                List.of(schema.tables(), schema.views(), schema.hasExpiringTable(), schema.hasIndexOnExpression()));
        Catalog catalog = new Catalog(schema, SchemaVersion.empty(SchemaId.TEMP).schema());
        for (int i = 0; i < 4; i++) {
            facts.addAll(Arrays.asList(
                    schema.table("T" + i),
                    schema.index("i" + i),
                    schema.index("sqlite_autoindex_t" + i + "_2"),
                    schema.trigger("g" + i),
                    schema.referencesTo("t" + i),
                    catalog.triggersOn("t" + i, SchemaId.MAIN)));
        }
        return facts;
    }

    @Test
    void connectionsShareASchemaAndAChangeKeepsTheOtherObjects() {
        Schema kept;
        try (LocalSession first = open()) {
            first.execute("CREATE TABLE t(a); CREATE TABLE u(a)");
            Table table = first.catalog().main().table("t");
            first.execute("CREATE INDEX i ON u(a); ALTER TABLE u RENAME TO w; BEGIN; DROP TABLE w; ROLLBACK");
            kept = first.catalog().main();
            assertSame(table, kept.table("t"));
            try (LocalSession second = open()) {
                assertSame(kept, second.catalog().main());
            }
        }
        try (LocalSession again = open()) {
            assertSame(kept, again.catalog().main());
        }
    }

    @Test
    void aNewConnectionSeesEditedStatisticsAndADroppedTableLosesItsOwn() {
        try (LocalSession first = open()) {
            first.execute("CREATE TABLE t(a); INSERT INTO t VALUES (1); ANALYZE; UPDATE sqlite_stat1 SET stat = '77'");
            assertNotNull(first.catalog().main().statistics("t"));
            try (LocalSession second = open()) {
                assertEquals(77, second.catalog().main().statistics("t").rows());
                second.execute("ALTER TABLE t RENAME TO u");
                assertEquals(77, second.catalog().main().statistics("u").rows());
                second.execute("DROP TABLE u; CREATE TABLE u(a)");
                assertNull(second.catalog().main().statistics("u"));
            }
        }
    }
}
