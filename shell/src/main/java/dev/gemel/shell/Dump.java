package dev.gemel.shell;

import dev.gemel.jdbc.transfer.VirtualCopy;
import dev.gemel.shell.text.Quoting;
import dev.gemel.shell.text.SqlScanner;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** {@code .dump}: the database as a script. Triggers come after the rows, so that loading does not fire them. */
final class Dump {
    private final Shell shell;
    private final Writer out;
    private final boolean forSqlite;
    private final List<String> patterns;

    Dump(Shell shell, List<String> arguments) {
        this.shell = shell;
        this.out = shell.out();
        this.patterns = new ArrayList<>(arguments);
        this.forSqlite = patterns.remove("--sqlite");
        if (patterns.stream().anyMatch(pattern -> pattern.startsWith("--"))) {
            throw new ShellException("usage: .dump [--sqlite] [PATTERN...]");
        }
    }

    void run() throws SQLException, IOException {
        // One snapshot for all tables.
        shell.query("SAVEPOINT gemel_dump");
        try {
            // What cannot be dumped is found before anything is written.
            Map<String, VirtualCopy> virtuals = new LinkedHashMap<>();
            for (List<String> table : objects("sql LIKE 'CREATE VIRTUAL%'")) {
                virtuals.put(table.get(0), VirtualCopy.of(shell.connection, table.get(0), table.get(1)));
            }
            out.write("PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n");
            for (List<String> table : objects("type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL%'")) {
                definition(table.get(1), true);
                rows(table.get(0), "1", false);
            }
            if (!shell.query("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")
                    .isEmpty()) {
                sequences();
            }
            for (String type : List.of("index", "view", "trigger")) {
                for (List<String> object : objects("type = '" + type + "'")) {
                    definition(object.get(1), type.equals("index"));
                }
            }
            // Those with rows come first, since one may be the content of another.
            virtualTables(virtuals, true);
            virtualTables(virtuals, false);
            for (String pragma : patterns.isEmpty() ? List.of("user_version", "application_id") : List.<String>of()) {
                String value = shell.query("PRAGMA " + pragma).get(0).get(0);
                out.write(value.equals("0") ? "" : "PRAGMA " + pragma + "=" + value + ";\n");
            }
            if (!forSqlite && patterns.isEmpty()) {
                dateSettings();
            }
            out.write("COMMIT;\n");
        } finally {
            shell.query("RELEASE gemel_dump");
        }
    }

    private void virtualTables(Map<String, VirtualCopy> virtuals, boolean withRows) throws SQLException, IOException {
        for (Map.Entry<String, VirtualCopy> table : virtuals.entrySet()) {
            if (table.getValue().hasRows() == withRows) {
                for (String statement : table.getValue().statements(forSqlite)) {
                    definition(statement, false);
                }
                if (withRows) {
                    rows(table.getKey(), "1", true);
                }
            }
        }
    }

    /** Without them, the dates would be misread. A part of a database must not impose them on the one it is loaded into. */
    private void dateSettings() throws SQLException, IOException {
        if (!shell.query("PRAGMA date_class").get(0).get(0).equals("utc_text")) {
            for (String pragma : List.of("PRAGMA date_class", "PRAGMA date_precision", "PRAGMA date_string_format")) {
                out.write(pragma + "=" + Quoting.text(shell.query(pragma).get(0).get(0)) + ";\n");
            }
        }
    }

    private List<List<String>> objects(String condition) throws SQLException {
        return shell.query("SELECT name, sql FROM sqlite_master WHERE " + condition + " AND sql IS NOT NULL"
                + " AND name NOT LIKE 'sqlite!_%' ESCAPE '!' AND " + matching("tbl_name") + " ORDER BY rowid");
    }

    private String matching(String column) {
        StringJoiner any = new StringJoiner(" OR ", "(", ")").setEmptyValue("1");
        patterns.forEach(pattern -> any.add(column + " LIKE " + Quoting.text(pattern)));
        return any.toString();
    }

    private void sequences() throws SQLException, IOException {
        if (!shell.query("SELECT 1 FROM sqlite_sequence WHERE " + matching("name"))
                .isEmpty()) {
            out.write("DELETE FROM sqlite_sequence" + (patterns.isEmpty() ? "" : " WHERE " + matching("name")) + ";\n");
            rows("sqlite_sequence", matching("name"), false);
        }
    }

    private void definition(String sql, boolean mayHaveOptions) throws IOException {
        String text = forSqlite && mayHaveOptions ? withoutOptions(sql) : sql;
        SqlScanner scanner = new SqlScanner().feed(text);
        boolean endsInComment = false;
        while (scanner.next()) {
            endsInComment = scanner.token() == SqlScanner.Token.COMMENT;
        }
        out.write(text + (scanner.isOpen() ? "*/" : endsInComment ? "\n" : "") + ";\n");
    }

    /** Outside parentheses, a table or index has the word WITH only before its options. */
    private static String withoutOptions(String sql) {
        SqlScanner scanner = new SqlScanner().feed(sql);
        int depth = 0;
        int start = -1;
        boolean pastColumns = false;
        while (scanner.next()) {
            depth += scanner.is("(") ? 1 : scanner.is(")") ? -1 : 0;
            if (depth == 0 && scanner.is(")") && start >= 0) {
                return sql.substring(0, start).stripTrailing() + sql.substring(scanner.end());
            }
            pastColumns |= depth > 0;
            start = pastColumns && depth == 0 && scanner.is("WITH") ? scanner.start() : start;
        }
        return sql;
    }

    private void rows(String table, String condition, boolean withRowid) throws SQLException, IOException {
        StringJoiner values = new StringJoiner(", ", withRowid ? "rowid, " : "", "");
        StringJoiner names = new StringJoiner(",", "(rowid,", ")");
        for (List<String> column :
                shell.query("SELECT name FROM pragma_table_xinfo(?, 'main') WHERE hidden = 0", table)) {
            String name = Quoting.name(column.get(0));
            names.add(name);
            // Text comes as its bytes, which need not be valid UTF-8.
            values.add("CASE typeof(" + name + ") WHEN 'text' THEN CAST(" + name + " AS BLOB) ELSE quote(" + name
                    + ") END");
        }
        try (Statement statement = shell.statement();
                ResultSet row = statement.executeQuery(
                        "SELECT " + values + " FROM main." + Quoting.name(table) + " WHERE " + condition)) {
            int columns = row.getMetaData().getColumnCount();
            while (row.next()) {
                out.write("INSERT INTO " + Quoting.name(table) + (withRowid ? names : "") + " VALUES(");
                for (int i = 1; i <= columns; i++) {
                    out.write(row.getObject(i) instanceof byte[] text ? literal(text) : row.getString(i));
                    out.write(i < columns ? "," : ");\n");
                }
            }
        }
    }

    private static String literal(byte[] bytes) {
        String text;
        try {
            text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            return asBytes(bytes);
        }
        if (text.indexOf(0) >= 0 || (text.indexOf('\r') >= 0 && text.indexOf('\\') >= 0)) {
            return asBytes(bytes);
        }
        // Shells drop a CR at the end of a line, even in a string.
        return text.indexOf('\r') < 0
                ? Quoting.text(text)
                : "replace(" + Quoting.text(text.replace("\r", "\\r")) + ",'\\r',char(13))";
    }

    private static String asBytes(byte[] bytes) {
        return "CAST(X'" + HexFormat.of().formatHex(bytes) + "' AS TEXT)";
    }
}
