package dev.gemel.tests.function;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.FunctionContext;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;

/** SQLite's answers, and a printed form in which Gemel's can be compared with them. */
final class Oracle implements AutoCloseable, FunctionContext {
    static final List<String> ERROR = List.of("an error");

    private final Connection sqlite;

    Oracle() throws SQLException {
        sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
    }

    /** Every cell of the result, or {@link #ERROR}. */
    List<String> ask(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = sqlite.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<String> cells = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                        cells.add(show(rows.getObject(i)));
                    }
                }
            } catch (SQLException e) {
                return ERROR;
            }
            return cells;
        }
    }

    static List<String> attempt(Supplier<List<String>> gemel) {
        try {
            return gemel.get();
        } catch (SqlException e) {
            return ERROR;
        }
    }

    static String show(Object value) {
        if (value instanceof Value register) {
            return show(register.toObject());
        } else if (value instanceof byte[] bytes) {
            return "x'" + HexFormat.of().formatHex(bytes) + "'";
        } else if (value instanceof Object[] values) {
            return Arrays.stream(values).map(Oracle::show).toList().toString();
        }
        return value instanceof String text ? "'" + text + "'" : String.valueOf(value);
    }

    /** Registers whose bytes lie in the middle of an array, as they do in a page. */
    static Value[] registers(Object... values) {
        Value[] registers = Value.array(values.length);
        for (int i = 0; i < values.length; i++) {
            Value value = registers[i].setObject(values[i]);
            if (value.type() >= Value.TEXT) {
                byte[] page = new byte[value.length() + 6];
                Arrays.fill(page, (byte) '7');
                System.arraycopy(value.array(), 0, page, 3, value.length());
                value.point(value.type(), page, 3, value.length());
            }
        }
        return registers;
    }

    CallSite site(int argumentCount) {
        return new CallSite(this, argumentCount, Collation.BINARY, null);
    }

    @Override
    public long changes() {
        return 0;
    }

    @Override
    public long totalChanges() {
        return 0;
    }

    @Override
    public long lastInsertRowid() {
        return 0;
    }

    @Override
    public long nowMillis() {
        return 1_700_000_000_123L;
    }

    @Override
    public boolean caseSensitiveLike() {
        return false;
    }

    @Override
    public void close() throws SQLException {
        sqlite.close();
    }
}
