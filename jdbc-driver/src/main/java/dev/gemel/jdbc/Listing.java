package dev.gemel.jdbc;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.value.Value;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A result of {@link java.sql.DatabaseMetaData}. A field becomes a SQL value only when it is read, as most never are. */
final class Listing implements Rows, ResultCursor.Positions {
    /** By the text that describes them, of which the driver has a fixed few. */
    private static final Map<String, List<ResultColumn>> COLUMNS = new ConcurrentHashMap<>();

    private final JdbcConnection connection;
    private final List<ResultColumn> columns;
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private int position = -1;

    /** Takes the columns' names with spaces between. {@code #} marks an integer column, and {@code ?} a boolean one. */
    Listing(JdbcConnection connection, String names) {
        this.connection = connection;
        List<ResultColumn> known = COLUMNS.get(names);
        if (known == null) {
            known = new ArrayList<>();
            for (String name : names.split(" ", -1)) {
                String type = name.startsWith("#") ? "INTEGER" : name.startsWith("?") ? "BOOLEAN" : "VARCHAR";
                known.add(new ResultColumn(type.equals("VARCHAR") ? name : name.substring(1), type, null, null));
            }
            COLUMNS.put(names, known);
        }
        columns = known;
    }

    /** Takes strings, integers, booleans and nulls. */
    void add(@Nullable Object... fields) {
        if (fields.length != columns.size()) {
            throw new IllegalArgumentException(fields.length + " fields for " + columns.size() + " columns");
        }
        rows.add(fields);
    }

    /** The rows, in the order of these columns (from 1). Each result has a statement, since tools close that. */
    ResultSet result(int... orderBy) {
        if (rows.size() > 1) {
            rows.sort(new Order(orderBy));
        }
        JdbcStatement statement = new JdbcStatement(connection, ResultSet.TYPE_SCROLL_INSENSITIVE);
        return new JdbcResultSet(connection, statement, this, ResultSet.TYPE_SCROLL_INSENSITIVE, 0);
    }

    /** By columns that have no nulls. */
    private record Order(int[] columns) implements Comparator<@Nullable Object[]> {
        @Override
        @SuppressWarnings("unchecked") // a column's fields are of one class
        public int compare(@Nullable Object[] a, @Nullable Object[] b) {
            int order = 0;
            for (int i = 0; i < columns.length && order == 0; i++) {
                Object first = a[columns[i] - 1];
                Object second = b[columns[i] - 1];
                order = first == null || second == null ? 0 : ((Comparable<Object>) first).compareTo(second);
            }
            return order;
        }
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public int size() {
        return rows.size();
    }

    @Override
    public void moveTo(int row) {
        position = row;
    }

    @Override
    public boolean next() {
        return ++position < rows.size();
    }

    @Override
    public Value get(int column) {
        Object field = rows.get(position)[column];
        Value value = new Value();
        if (field instanceof Integer number) {
            return value.setLong(number);
        }
        return field instanceof Boolean truth ? value.setBoolean(truth) : value.setObject(field);
    }

    @Override
    public void close() {}
}
