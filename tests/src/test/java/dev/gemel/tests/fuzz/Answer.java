package dev.gemel.tests.fuzz;

import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a statement gave: rows, a count of changed rows as its only row, or an error. */
record Answer(List<List<Object>> rows, @Nullable String error) {

    static final Answer TIMED_OUT = new Answer(List.of(), "timed out");

    private static final MathContext SUM_PRECISION = new MathContext(11);

    private record Blob(String hex) {
        @Override
        public String toString() {
            return "x'" + hex + "'";
        }
    }

    static Answer of(Connection connection, String sql) {
        return of(connection, Query.of(sql), false, 0);
    }

    /** @param reused whether the query takes parameters, and has been executed and abandoned once before */
    static Answer of(Connection connection, Query query, boolean reused, int timeoutSeconds) {
        String sql = reused ? query.sqlWithParameters() : query.sql();
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setQueryTimeout(timeoutSeconds);
            if (reused) {
                List<Object> parameters = query.parameters();
                for (int i = 0; i < parameters.size(); i++) {
                    statement.setObject(i + 1, parameters.get(i));
                }
                try (ResultSet abandoned = statement.executeQuery()) {
                    abandoned.next();
                }
            }
            if (statement.execute()) {
                return new Answer(rows(statement.getResultSet()), null);
            }
            boolean counts = sql.matches("(?s)(INSERT|UPDATE|DELETE) .*");
            return new Answer(counts ? List.of(List.of(statement.getLargeUpdateCount())) : List.of(), null);
        } catch (SQLTimeoutException e) {
            return TIMED_OUT;
        } catch (SQLException e) {
            return new Answer(List.of(), e.getMessage());
        }
    }

    private static List<List<Object>> rows(ResultSet result) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        int width = result.getMetaData().getColumnCount();
        while (result.next()) {
            Object[] row = new Object[width];
            for (int i = 0; i < width; i++) {
                Object value = result.getObject(i + 1);
                if (value instanceof byte[] bytes) {
                    value = new Blob(HexFormat.of().formatHex(bytes));
                } else if (value instanceof Integer small) {
                    value = small.longValue();
                }
                row[i] = value;
            }
            rows.add(Arrays.asList(row));
        }
        return rows;
    }

    /** Whether it is what a query gives when no row passes its conditions. Such an answer proves little. */
    boolean isBlank() {
        return error == null
                && rows.stream()
                        .flatMap(List::stream)
                        .allMatch(value -> value == null || value.equals(0L) || value.equals(0.0));
    }

    /** Leaves out what may differ between two right answers to the query. */
    Answer settled(Query query) {
        if (error != null) {
            return new Answer(List.of(), gist(error));
        }
        List<List<Object>> settled = new ArrayList<>(rows.size());
        for (List<Object> row : rows) {
            Object[] values = row.toArray();
            for (int i = 0; i < values.length; i++) {
                values[i] = switch (query.certainty(i)) {
                    case EXACT -> values[i] instanceof Double real ? (Object) (real + 0.0) : values[i];
                    case BLURRED -> blur(values[i]);
                    case OPEN -> "?";
                };
            }
            settled.add(Arrays.asList(values));
        }
        if (!query.ordered()) {
            record Keyed(int hash, List<Object> row) {}
            settled = settled.stream()
                    .map(row -> new Keyed(row.hashCode(), row))
                    .sorted(Comparator.comparingInt(Keyed::hash)
                            .thenComparing((a, b) ->
                                    a.row().equals(b.row()) ? 0 : show(a.row()).compareTo(show(b.row()))))
                    .map(Keyed::row)
                    .toList();
        }
        return new Answer(settled, null);
    }

    /** Of the errors that rows can cause, the one that is met first depends on the plan. */
    private static String gist(String error) {
        return error.matches("(?s).*(integer overflow|malformed JSON|constraint failed).*") ? "a bad row" : error;
    }

    private static Object blur(Object value) {
        if (value instanceof String text) {
            return text.stripTrailing().toLowerCase(Locale.ROOT);
        } else if (value instanceof Long integer) {
            return blur(integer.doubleValue());
        } else if (value instanceof Double real && Double.isFinite(real)) {
            return real == Math.rint(real) && Math.abs(real) < 1e11
                    ? real + 0.0
                    : new BigDecimal(real).round(SUM_PRECISION).doubleValue();
        }
        return value;
    }

    Optional<String> differenceFrom(Answer expected) {
        if (equals(expected)) {
            return Optional.empty();
        }
        int row = 0;
        while (row < Math.min(rows.size(), expected.rows.size())
                && rows.get(row).equals(expected.rows.get(row))) {
            row++;
        }
        return Optional.of("expected " + expected.from(row) + "\ngot      " + from(row));
    }

    private String from(int row) {
        if (error != null) {
            return "error: " + error;
        }
        return rows.size() + " rows; from row " + row + ": "
                + rows.stream()
                        .skip(row)
                        .limit(4)
                        .map(values -> show(values).replaceAll("([^|]{60})[^|]+", "$1…"))
                        .toList();
    }

    private static String show(List<Object> row) {
        return String.join(
                "|",
                row.stream()
                        .map(value -> value instanceof String ? "'" + value + "'" : String.valueOf(value))
                        .toList());
    }
}
