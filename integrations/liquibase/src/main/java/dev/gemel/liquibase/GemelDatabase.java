package dev.gemel.liquibase;

import liquibase.database.DatabaseConnection;
import liquibase.database.core.SQLiteDatabase;
import org.jspecify.annotations.Nullable;

/** Gives Gemel's URLs to Liquibase's SQLite support, and marks the connections that {@link AlterInPlace} serves. */
public final class GemelDatabase extends SQLiteDatabase {
    /** Above SQLite's own classes, which match Gemel too. */
    static final int PRIORITY = PRIORITY_DATABASE + 1;

    private static final String PREFIX = "jdbc:gemel:";

    @Override
    public int getPriority() {
        return PRIORITY;
    }

    @Override
    public @Nullable String getDefaultDriver(String url) {
        return isGemel(url) ? "dev.gemel.jdbc.Driver" : null;
    }

    @Override
    public boolean isCorrectDatabaseImplementation(DatabaseConnection connection) {
        return isGemel(connection.getURL());
    }

    /**
     * Liquibase registers one class for each name, so as "sqlite" this would displace real SQLite. Once connected it
     * does answer to that name, or change sets marked {@code dbms="sqlite"} would be skipped without a word.
     */
    @Override
    public String getShortName() {
        return getConnection() == null ? "gemel" : super.getShortName();
    }

    /** Liquibase caches its choice of SQL generators by name and major version; this keeps it apart from SQLite 3's. */
    @Override
    public int getDatabaseMajorVersion() {
        return 0;
    }

    private static boolean isGemel(@Nullable String url) {
        return url != null && url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }
}
