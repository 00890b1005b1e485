package dev.gemel.jdbc;

import dev.gemel.sql.DateSettings;
import dev.gemel.sql.session.Inspection;
import dev.gemel.sql.session.LocalSession;
import org.jspecify.annotations.Nullable;

/** Follows a database's date settings, which decide how a connection converts values. The caller holds its lock. */
final class Conversions {
    final Inspection inspection;
    private final LocalSession session;
    private @Nullable DateSettings stored;
    private @Nullable SqliteJdbcValues sqliteJdbc;
    private boolean lackDateClass;

    Conversions(LocalSession session) {
        this.session = session;
        this.inspection = new Inspection(session);
    }

    /** Looks at the settings as they are now. Returns null unless their class is one of sqlite-jdbc's. */
    @SuppressWarnings("ReferenceEquality") // they are read anew only when they may have changed
    @Nullable
    SqliteJdbcValues sqliteJdbc() {
        DateSettings now = inspection.storedDates();
        if (now != stored) {
            // A connection that cannot store its URL's keys still goes by them.
            DateSettings dates = now.orElse(session.settings());
            sqliteJdbc = dates.followSqliteJdbc() ? new SqliteJdbcValues(dates) : null;
            lackDateClass = dates.dateClass() == null;
            stored = now;
        }
        return sqliteJdbc;
    }

    /** Whether {@link #sqliteJdbc} last found that nobody has chosen a class. */
    boolean lackDateClass() {
        return lackDateClass;
    }
}
