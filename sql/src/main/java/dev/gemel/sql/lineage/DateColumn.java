package dev.gemel.sql.lineage;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A column that a date is about to meet as text. If it holds its dates as numbers, as sqlite-jdbc writes them, every one
 * of them sorts before that text. To find out, it reads values from both ends of the table. Such looks are spaced out
 * so that they cost a small part of what binding the dates does.
 */
public final class DateColumn {
    /** From each end, the values that are read before a comparison, and the rows that are read before a store. */
    private static final int VALUES_BEFORE_COMPARING = 50_000;

    private static final int ROWS_BEFORE_STORING = 1_000;

    /** Julian days, seconds and milliseconds are all above this, and counts and flags mostly are not. */
    private static final double LEAST_DATE_NUMBER = 1e6;

    /** For all connections, so that a new one does not look again. */
    private static final Map<String, Spacing> SPACINGS = new ConcurrentHashMap<>();

    private static final int MAX_SPACINGS = 1024;

    /** Threads race on it, which can only move the next look a little. */
    private static final class Spacing {
        long usesLeft;
        long looks;
    }

    private final Table table;
    private final int position;
    private final boolean compared;
    private @Nullable Spacing spacing;

    // What the last look found.
    private long rows;
    private long numbers;
    private long others;

    DateColumn(Table table, int position, boolean compared) {
        this.table = table;
        this.position = position;
        this.compared = compared;
    }

    static boolean isDeclaredDate(Column column) {
        String type = Names.fold(column.declaredType());
        return type.contains("date") || type.contains("time");
    }

    public SchemaId schema() {
        return table.schema();
    }

    /** Counts a use, and returns true, if the last look is recent enough. */
    public boolean skipsLook() {
        return spacing != null && spacing.usesLeft-- > 0;
    }

    /** Whether the column is found to hold dates as numbers. The store is its table's, with an open transaction. */
    public boolean holdsNumbers(Store store, Functions functions) {
        if (spacing == null) {
            if (SPACINGS.size() >= MAX_SPACINGS) {
                SPACINGS.clear();
            }
            String key = store.name() + "/" + Header.SCHEMA_COOKIE.read(store.transaction()) + "/" + table.treeId()
                    + "/" + position + "/" + compared;
            spacing = SPACINGS.computeIfAbsent(key, unused -> new Spacing());
        }
        if (skipsLook()) {
            return false;
        }
        rows = 0;
        numbers = 0;
        others = 0;
        boolean declared = position < table.columns().size()
                && isDeclaredDate(table.columns().get(position));
        RowLayout layout = new RowLayout(table, functions);
        // Its reads must not make the transaction conflict with others.
        Cursor cursor = store.tree(table.treeId()).peekingCursor();
        if (!read(cursor, layout, declared, true)) {
            read(cursor, layout, declared, false);
        }
        cursor.reset();
        // A column for values of all kinds may be given a date beside its numbers.
        if (numbers > 0 && (compared || declared || others == 0)) {
            return true;
        }
        spacing.usesLeft = rows / 100 * 400 + spacing.looks++ / 16;
        return false;
    }

    /** Counts values from one end, and returns whether it came to the other. */
    private boolean read(Cursor cursor, RowLayout layout, boolean declared, boolean forward) {
        Entry entry = new Entry();
        Value value = new Value();
        Value scratch = new Value();
        int left = compared ? VALUES_BEFORE_COMPARING : ROWS_BEFORE_STORING;
        boolean more = forward ? cursor.first() : cursor.last();
        for (; more && left > 0; more = forward ? cursor.next() : cursor.previous()) {
            rows++;
            entry.takeLazily(cursor, true, false);
            boolean present = layout.read(entry, position, value) && !value.isNull();
            left -= present || !compared ? 1 : 0;
            if (present && isDateNumber(value, declared, scratch)) {
                numbers++;
            } else if (present) {
                others++;
            }
        }
        return !more;
    }

    /** 0 and -1 are common for "never" beside dates in text. A TEXT column has turned numbers into their digits. */
    private static boolean isDateNumber(Value value, boolean declared, Value scratch) {
        Value number = Affinity.NUMERIC.apply(value, scratch);
        double size = number.isNumber() ? number.asDouble() : 0;
        return declared ? size != 0 && size != -1 : Math.abs(size) >= LEAST_DATE_NUMBER;
    }

    @Override
    public String toString() {
        return table.name() + "."
                + (position < table.columns().size()
                        ? table.columns().get(position).name()
                        : "rowid");
    }
}
