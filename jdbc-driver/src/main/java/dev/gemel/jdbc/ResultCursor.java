package dev.gemel.jdbc;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.lineage.Lineage;
import dev.gemel.sql.value.Value;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The movement of a result set. A forward-only one streams; a scroll-insensitive one is read into memory at once. */
abstract class ResultCursor extends ConvertingResultSet {
    /** Takes the place of the rows once they are closed, since the caller may keep the result set. */
    private static final Rows NO_ROWS = new StoredRows(List.of());

    /** Rows in memory, counted from 0. */
    interface Positions {
        int size();

        void moveTo(int row);
    }

    private record InMemory(StoredRows rows) implements Positions {
        @Override
        public int size() {
            return rows.size();
        }

        @Override
        public void moveTo(int row) {
            rows.moveTo(row);
        }
    }

    final JdbcConnection connection;
    final List<ResultColumn> columns;
    private final @Nullable StatementResults statement;
    private final int width;
    private final long maxRows;
    private @Nullable Positions scrollable;
    private Rows rows;

    /** The number of the current row; 0 before the first, and one more than the count after the last. */
    private long row;

    private boolean onRow;

    /** The first row is fetched ahead, so that errors come at execution and metadata can see its types. */
    private boolean ahead;

    private boolean closed;
    private int fetchSize;

    // The query, as a part of a text.
    private @Nullable String sql;
    private int sqlStart;
    private int sqlEnd;
    private @Nullable Lineage lineage;

    ResultCursor(JdbcConnection connection, @Nullable StatementResults statement, Rows rows, int type, long maxRows) {
        this.connection = connection;
        this.statement = statement;
        this.columns = rows.columns();
        this.width = columns.size();
        this.maxRows = maxRows == 0 ? Long.MAX_VALUE : maxRows;
        this.rows = rows;
        ahead = rows.next();
        if (type != TYPE_FORWARD_ONLY) {
            scrollable = rows instanceof Positions positions ? positions : new InMemory(copyRest());
        }
    }

    final void comesFrom(String text, int start, int end) {
        sql = text;
        sqlStart = start;
        sqlEnd = end;
    }

    /**
     * Whether a column, from 1, that shows an integer can show a real in another row. The caller holds the lock. A column
     * that is declared for integers can only through UNION, so other queries are spared the tracing.
     */
    final boolean mayHaveFractions(int column) throws SQLException {
        if (sql == null || isClosed()) {
            return false;
        }
        String query = sql.substring(sqlStart, sqlEnd);
        if (!columns.get(column - 1).declaredType().isEmpty() && !mentionsUnion(query)) {
            return false;
        }
        lineage = connection.conversions().inspection.lineage(query, lineage);
        return lineage.mayHaveFractions(column - 1);
    }

    private static boolean mentionsUnion(String query) {
        for (int i = 0; i < query.length(); i++) {
            if ((query.charAt(i) | ' ') == 'u' && query.regionMatches(true, i, "union", 0, 5)) {
                return true;
            }
        }
        return false;
    }

    /** Copies the rows that are left, and lets go of their source. */
    final void readIntoMemory() {
        if (scrollable == null) {
            copyRest();
        }
    }

    private StoredRows copyRest() {
        StoredRows stored = new StoredRows(columns);
        if (!closed) {
            for (boolean more = ahead || onRow;
                    more;
                    more = Math.max(row, 1) + stored.size() <= maxRows && rows.next()) {
                stored.addCopy(rows);
            }
            rows.close();
            rows = stored;
            stored.moveTo(0);
        }
        return stored;
    }

    /** A column, from 1, of the current row. The caller holds the connection's lock. */
    final Value value(int column) throws SQLException {
        if (!onRow || connection.isClosed()) {
            checkOpen();
            throw new SQLException("the result set is not on a row", "24000");
        }
        if (column < 1 || column > columns.size()) {
            throw Errors.badIndex("column", column, columns.size());
        }
        return rows.get(column - 1);
    }

    /**
     * The same if it is a number, and else null. It needs no lock, which would cost more than the rest of a getter: a
     * row is worked out whole when it is reached, and a number points to nothing that another statement could change.
     */
    final @Nullable Value number(int column) {
        if (!onRow || column < 1 || column > width || connection.isClosed()) {
            return null;
        }
        Value value = rows.get(column - 1);
        return value.isNumber() ? value : null;
    }

    /** A column, from 1, of the current or first row; null when there is no such row. */
    final @Nullable Value sample(int column) {
        return !isClosed() && (onRow || ahead) ? rows.get(column - 1) : null;
    }

    final void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.misuse("the result set is closed");
        }
    }

    @Override
    public final boolean next() throws SQLException {
        connection.lock();
        try {
            checkOpen();
            if (scrollable != null) {
                return moveTo(row + 1);
            }
            if (!onRow && !ahead) {
                return false;
            }
            onRow = false;
            if (row++ == maxRows) {
                rows.close();
            } else {
                onRow = ahead || rows.next();
            }
            ahead = false;
            return onRow;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    private Positions scrollable() throws SQLException {
        checkOpen();
        if (scrollable == null) {
            throw Errors.misuse("the result set is TYPE_FORWARD_ONLY");
        }
        return scrollable;
    }

    private boolean moveTo(long target) throws SQLException {
        connection.lock();
        try {
            Positions stored = scrollable();
            row = stored.size() == 0 ? 0 : Math.max(0, Math.min(target, stored.size() + 1L));
            onRow = row >= 1 && row <= stored.size();
            ahead = row == 0 && stored.size() > 0;
            stored.moveTo((int) Math.max(row - 1, 0));
            return onRow;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final boolean absolute(int target) throws SQLException {
        return moveTo(target >= 0 ? target : scrollable().size() + 1L + target);
    }

    @Override
    public final boolean relative(int distance) throws SQLException {
        return moveTo(row + distance);
    }

    @Override
    public final boolean previous() throws SQLException {
        return relative(-1);
    }

    @Override
    public final boolean first() throws SQLException {
        return absolute(1);
    }

    @Override
    public final boolean last() throws SQLException {
        return absolute(-1);
    }

    @Override
    public final void beforeFirst() throws SQLException {
        moveTo(0);
    }

    @Override
    public final void afterLast() throws SQLException {
        moveTo(Long.MAX_VALUE);
    }

    @Override
    public final boolean isBeforeFirst() throws SQLException {
        checkOpen();
        return ahead;
    }

    @Override
    public final boolean isAfterLast() throws SQLException {
        checkOpen();
        return !onRow && row > 0;
    }

    @Override
    public final boolean isFirst() throws SQLException {
        return getRow() == 1;
    }

    @Override
    public final boolean isLast() throws SQLException {
        checkOpen();
        if (scrollable == null) {
            throw Errors.unsupported("isLast on a forward-only result set");
        }
        return onRow && row == scrollable.size();
    }

    @Override
    public final int getRow() throws SQLException {
        checkOpen();
        return onRow ? StatementResults.narrow(row) : 0;
    }

    @Override
    public final int getType() throws SQLException {
        checkOpen();
        return scrollable == null ? TYPE_FORWARD_ONLY : TYPE_SCROLL_INSENSITIVE;
    }

    @Override
    public final int getConcurrency() throws SQLException {
        checkOpen();
        return CONCUR_READ_ONLY;
    }

    @Override
    public final int getHoldability() throws SQLException {
        checkOpen();
        return HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public final int getFetchDirection() throws SQLException {
        checkOpen();
        return FETCH_FORWARD;
    }

    @Override
    public final void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        if (direction != FETCH_FORWARD) {
            scrollable();
        }
    }

    @Override
    public final int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public final void setFetchSize(int size) throws SQLException {
        checkOpen();
        Errors.notNegative(size, "fetch size");
        fetchSize = size;
    }

    @Override
    public final @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    /** Closes this result set on behalf of its statement. */
    final void release() {
        if (!closed) {
            closed = true;
            onRow = false;
            ahead = false;
            Rows source = rows;
            rows = NO_ROWS;
            scrollable = null;
            sql = null;
            source.close();
        }
    }

    @Override
    public final void close() throws SQLException {
        connection.lock();
        try {
            if (!isClosed()) {
                release();
                if (statement != null) {
                    statement.resultSetClosed();
                }
            }
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final boolean isClosed() {
        return closed || connection.isClosed();
    }
}
