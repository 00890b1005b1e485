package dev.gemel.tests.script;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Runs one case of a {@link Script} against one database, and ends with an integrity check. */
final class ScriptRun implements AutoCloseable {
    private final String url;
    private final Map<String, Connection> connections = new HashMap<>();
    private String current = "first";

    ScriptRun(String url) {
        this.url = url;
    }

    void run(String file, Script.Case scriptCase) throws SQLException {
        for (Script.Step step : scriptCase.steps()) {
            String text = step.text().toString();
            if (text.equals(".reopen")) {
                close();
            } else if (text.startsWith(".connection ")) {
                current = text.substring(".connection ".length());
            } else {
                check(file + ":" + step.line() + " on " + url + ": " + text, text, step.expected());
            }
        }
        check(file + ": " + scriptCase.name(), "PRAGMA integrity_check", List.of("> ok"));
    }

    private void check(String where, String sql, List<String> expected) {
        try {
            assertEquals(expected, rows(sql), where);
        } catch (SQLException e) {
            boolean foreseen = expected.size() == 1
                    && expected.get(0).startsWith("! ")
                    && e.getMessage().contains(expected.get(0).substring(2));
            if (!foreseen) {
                throw new AssertionError(where + ": expected " + expected + " but got: " + e.getMessage(), e);
            }
        }
    }

    private List<String> rows(String sql) throws SQLException {
        if (!connections.containsKey(current)) {
            connections.put(current, DriverManager.getConnection(url));
        }
        List<String> rows = new ArrayList<>();
        try (Statement statement = connections.get(current).createStatement()) {
            if (statement.execute(sql)) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    rows.add(render(result));
                }
            }
        }
        return rows;
    }

    private static String render(ResultSet result) throws SQLException {
        StringJoiner row = new StringJoiner("|", "> ", "");
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            Object value = result.getObject(i);
            if (value instanceof byte[] bytes) {
                row.add("x'" + HexFormat.of().formatHex(bytes) + "'");
            } else {
                row.add(value == null ? "NULL" : result.getString(i).replace("\n", "\\n"));
            }
        }
        return row.toString().stripTrailing();
    }

    @Override
    public void close() throws SQLException {
        for (Connection connection : connections.values()) {
            connection.close();
        }
        connections.clear();
    }
}
