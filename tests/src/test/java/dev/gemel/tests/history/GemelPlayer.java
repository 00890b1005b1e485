package dev.gemel.tests.history;

import dev.gemel.sql.Settings;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Properties;
import java.util.Random;

/** Plays on Gemel, and on the side does what must never change an answer: hints, mode changes, folds and reopenings. */
final class GemelPlayer extends Player {
    private final Random random;
    private final boolean mixed;
    private final boolean declaresBlind;
    private int folds;
    private int reopenings;
    private int mostSegments;

    /** With the write mode {@code declared} it mixes all the ways to choose a mode. */
    GemelPlayer(Path directory, String writeMode, long seed) throws SQLException {
        super(
                "jdbc:gemel:" + directory.resolve(writeMode + ".db") + "?foreign_keys=on&synchronous=off&write_mode="
                        + writeMode,
                tinySizes());
        this.random = new Random(seed);
        this.mixed = writeMode.equals("declared");
        this.declaresBlind = writeMode.equals("blind");
    }

    private static Properties tinySizes() {
        Properties properties = new Properties();
        properties.put(
                "settings",
                Settings.defaults()
                        .withStorage(store ->
                                store.geometry(512, 8).checkpointFrames(64).memtableBytes(4096)));
        return properties;
    }

    @Override
    String play(String sql) throws SQLException {
        boolean hinted = mixed && isWrite(sql) && random.nextInt(3) == 0;
        // Blind writes to a tree that is declared a b-tree are folded as soon as they are flushed.
        if (declaresBlind && sql.startsWith("CREATE TABLE")) {
            return super.play(sql + " WITH (write_mode = blind)");
        }
        return super.play(hinted ? sql.replaceFirst(" ", " /*+ " + mode() + " */ ") : sql);
    }

    /** To be called between transactions. */
    void meddle() throws SQLException {
        int roll = random.nextInt(200);
        if (roll < 6) {
            play("PRAGMA wal_checkpoint");
            mostSegments = Math.max(mostSegments, Integer.parseInt(play("SELECT count(*) FROM gemel_segments")));
        } else if (roll < 8) {
            play(random.nextBoolean() ? "PRAGMA fold" : "PRAGMA fold(" + table() + ")");
            folds++;
        } else if (roll < 10) {
            reopen();
            reopenings++;
        } else if (roll < 20 && mixed) {
            String tree = random.nextInt(4) == 0 ? "INDEX by_buyer" : "TABLE " + table();
            play("ALTER " + tree + " SET (write_mode = " + mode() + ")");
        } else if (roll < 22 && mixed) {
            play("ALTER TABLE " + table() + " SET (compression = " + (random.nextBoolean() ? "lz4" : "none") + ")");
        }
    }

    boolean foldedAndReopened() {
        return folds > 0 && reopenings > 0;
    }

    int mostSegments() {
        return mostSegments;
    }

    private String mode() {
        return random.nextBoolean() ? "blind" : "btree";
    }

    private String table() {
        String[] tables = {"users", "orders", "tags", "totals"};
        return tables[random.nextInt(tables.length)];
    }
}
