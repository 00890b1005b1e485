package dev.gemel.sql.session;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.sql.DateSettings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.lineage.DateColumn;
import dev.gemel.sql.lineage.Lineage;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.StoredDates;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the driver needs to know of a session's database to convert values. Asking begins no transaction, fixes no
 * snapshot and takes no lock. The caller holds the session's lock.
 */
public final class Inspection {
    private static final int MAX_CACHED = 256;
    private static final int MAX_CACHED_CHARS = 1 << 13;

    private final LocalSession session;
    private final StoredDates dates;
    private final Map<String, Lineage> lineages = new HashMap<>();

    public Inspection(LocalSession session) {
        this.session = session;
        this.dates = new StoredDates(session.state.stores().main());
    }

    /** The main database's date settings, as they are stored. The session's catalog is brought up to date too. */
    public DateSettings storedDates() {
        session.checkOpen();
        try {
            boolean fresh = session.transactions.enter();
            try {
                session.schemas.refresh();
                return dates.read();
            } finally {
                session.transactions.leaveUnread(fresh);
            }
        } catch (RuntimeException | Error e) {
            throw LocalSession.failure(e);
        }
    }

    /**
     * The lineage of a statement that has been prepared, under the catalog as the session last saw it.
     *
     * @param known what this gave before for the same text, if anything
     */
    public Lineage lineage(String text, @Nullable Lineage known) {
        Catalog catalog = session.schemas.catalog();
        Lineage lineage = known != null && known.isFor(catalog) ? known : lineages.get(text);
        if (lineage == null || !lineage.isFor(catalog)) {
            lineage = new Lineage(
                    Objects.requireNonNull(SqlParser.next(text, 0)),
                    catalog,
                    session.state.engine().context());
            if (lineages.size() == MAX_CACHED) {
                lineages.clear();
            }
            if (text.length() <= MAX_CACHED_CHARS) {
                lineages.put(text, lineage);
            }
        }
        return lineage;
    }

    /** Throws if a date, bound as text to a parameter, would meet dates that are numbers. Returns the {@link #lineage}. */
    public Lineage checkTextDate(String text, @Nullable Lineage known, int parameter) {
        Lineage lineage = lineage(text, known);
        List<DateColumn> columns = lineage.columnsMet(parameter);
        int skipped = 0;
        while (skipped < columns.size() && columns.get(skipped).skipsLook()) {
            skipped++;
        }
        if (skipped == columns.size()) {
            return lineage;
        }
        try {
            boolean fresh = session.transactions.enter();
            try {
                session.schemas.refresh();
                lineage = lineage(text, lineage);
                for (DateColumn column : lineage.columnsMet(parameter)) {
                    check(column);
                }
                return lineage;
            } finally {
                session.transactions.leaveUnread(fresh);
            }
        } catch (RuntimeException | Error e) {
            throw LocalSession.failure(e);
        }
    }

    private void check(DateColumn column) {
        Store store = session.state.stores().get(column.schema());
        try (Transaction own = store.transaction().isOpen() ? null : store.begin()) {
            if (column.holdsNumbers(store, session.state.functions())) {
                throw new SqlException(
                        SqlException.Kind.MISMATCH,
                        column + " holds numbers, but dates are bound as text while the database has no date_class."
                                + " If sqlite-jdbc wrote them, run PRAGMA date_class = integer (or real) once; if text"
                                + " is right, PRAGMA date_class = utc_text");
            }
        }
    }
}
