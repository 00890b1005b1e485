package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code VACUUM INTO} on a disk that is short of room, or loses power. */
class BackupFaultTest {
    private static final String BACKUP = "VACUUM INTO 'copy'";
    private static final String CONTENT = "SELECT (SELECT count(*) || ':' || sum(length(v)) FROM plain WHERE k > 0)"
            + " || ' ' || (SELECT count(*) || ':' || sum(length(v)) FROM blind)";

    private final SimulatedDisk disk = new SimulatedDisk();
    private Connection connection;

    @BeforeEach
    void fill() throws SQLException {
        connection = SqlHistory.connect(disk);
        for (String sql : List.of(
                "CREATE TABLE plain(k UNIQUE, v) WITH (write_mode = btree)",
                "CREATE TABLE blind(k, v) WITH (write_mode = blind)",
                "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000)"
                        + " INSERT INTO plain SELECT i, zeroblob(iif(i = 7, 400000, 100)) FROM n",
                "INSERT INTO blind SELECT * FROM plain WHERE k BETWEEN 100 AND 150")) {
            SqlHistory.execute(connection, sql);
        }
    }

    @AfterEach
    void close() throws SQLException {
        disk.observe(call -> true);
        connection.close();
        assertEquals(List.of(), disk.leaks());
    }

    private static boolean isOfCopy(Call call) {
        return call.path().startsWith("copy");
    }

    private Set<String> copysFiles() {
        Set<String> files = new TreeSet<>(disk.list());
        files.removeIf(name -> !name.startsWith("copy"));
        return files;
    }

    @Test
    void itNeedsLittleMoreRoomThanTheCopyTakes() throws SQLException {
        long[] peakBytes = {0};
        disk.observe(call -> {
            long bytes = 0;
            for (String name : List.of("copy", "copy-wal")) {
                bytes += disk.file(name) == null ? 0 : disk.file(name).size();
            }
            peakBytes[0] = Math.max(peakBytes[0], bytes);
            return true;
        });
        SqlHistory.execute(connection, BACKUP);
        assertEquals(Set.of("copy"), copysFiles());
        assertTrue(peakBytes[0] < 1.15 * disk.file("copy").size(), "it took " + peakBytes[0] + " bytes");
    }

    @Test
    void aFullDiskLeavesNothingBehind() throws SQLException {
        int[] writes = {0};
        disk.observe(call -> {
            writes[0] += isOfCopy(call) && call.kind() == Call.Kind.WRITE ? 1 : 0;
            return true;
        });
        SqlHistory.execute(connection, BACKUP);
        disk.link("copy", null);
        assertTrue(writes[0] > 10);
        for (int allowed = 0; allowed < writes[0]; allowed++) {
            int[] left = {allowed};
            disk.observe(call -> {
                if (isOfCopy(call) && call.kind() == Call.Kind.WRITE && left[0]-- <= 0) {
                    throw new StorageException(StorageException.Kind.FULL, "injected");
                }
                return true;
            });
            SQLException failure = assertThrows(SQLException.class, () -> SqlHistory.execute(connection, BACKUP));
            assertEquals("53100", failure.getSQLState(), failure::toString);
            assertEquals(Set.of(), copysFiles(), "after " + allowed + " writes");
        }
    }

    @Test
    void afterPowerLossTheCopyIsWholeOrEmpty() throws SQLException {
        Random random = new Random(Scale.FIRST_SEED);
        List<SimulatedDisk> crashes = new ArrayList<>();
        disk.observe(call -> {
            if (isOfCopy(call) && call.isCrashPoint()) {
                crashes.add(disk.afterPowerLoss(random));
            }
            return true;
        });
        SqlHistory.execute(connection, BACKUP);
        List<String> content = SqlHistory.rows(connection, CONTENT);
        int empty = 0;
        for (SimulatedDisk crashed : crashes) {
            empty += isWhole(crashed, content) ? 0 : 1;
        }
        assertTrue(empty > 0 && empty < crashes.size(), empty + " of " + crashes.size() + " copies were empty");
        assertTrue(isWhole(disk.afterPowerLoss(random), content));
    }

    private static boolean isWhole(SimulatedDisk crashed, List<String> content) throws SQLException {
        for (String suffix : List.of("", "-wal", "-shm")) {
            crashed.link("db" + suffix, crashed.file("copy" + suffix));
        }
        try (Connection copy = SqlHistory.connect(crashed)) {
            String seed = "seed " + Scale.FIRST_SEED;
            assertEquals(List.of("ok"), SqlHistory.rows(copy, "PRAGMA integrity_check"), seed);
            if (SqlHistory.rows(copy, "SELECT name FROM sqlite_master").isEmpty()) {
                return false;
            }
            assertEquals(content, SqlHistory.rows(copy, CONTENT), seed);
            return true;
        }
    }
}
