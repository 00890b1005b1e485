package dev.gemel.shell.csv;

import dev.gemel.shell.ShellException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The column that each field of a row goes to.
 *
 * @param headingRows how many of the file's non-empty rows are a title or the header
 */
record Target(List<Column> columns, boolean isNew, int headingRows) {
    private static final int MAX_TITLE_ROWS = 20;

    /**
     * @param numeric whether values that are numbers are read as such, as they are in a DATE column too
     * @param onlyNumbers whether its type says that nothing else belongs in it
     */
    record Column(String name, boolean numeric, boolean onlyNumbers) {}

    /** The columns that can be inserted into, or none if there is no such table. */
    static List<Column> describe(Connection connection, String table) throws SQLException {
        List<Column> columns = new ArrayList<>();
        try (PreparedStatement query =
                connection.prepareStatement("SELECT name, upper(type) FROM pragma_table_xinfo(?) WHERE hidden = 0")) {
            query.setString(1, table);
            try (ResultSet row = query.executeQuery()) {
                while (row.next()) {
                    String type = row.getString(2);
                    boolean numeric = type.contains("INT") || !type.matches("|ANY|.*(CHAR|CLOB|TEXT|BLOB).*");
                    columns.add(
                            new Column(row.getString(1), numeric, type.matches(".*(INT|REAL|FLOA|DOUB|DEC|NUM).*")));
                }
            }
        }
        return columns;
    }

    /** For a table that exists. A row of its column names, in any order, is a header; without one, all is data. */
    static Target existing(List<Column> table, Sample sample, boolean findTitle, String file) {
        int candidates = findTitle && table.size() > 1 ? MAX_TITLE_ROWS : 1;
        for (int i = 0; i < Math.min(sample.rows().size(), candidates); i++) {
            List<String> row = withoutEmptyTail(sample.rows().get(i));
            List<Column> named = new ArrayList<>();
            List<String> unknown = new ArrayList<>();
            for (String field : row) {
                table.stream()
                        .filter(column -> column.name.equalsIgnoreCase(field.strip()) && !named.contains(column))
                        .findFirst()
                        .ifPresentOrElse(named::add, () -> unknown.add(field));
            }
            if (unknown.isEmpty() && (row.size() > 1 || sample.width() == 1)) {
                return new Target(named, false, i + 1);
            }
            if (findTitle && named.size() > unknown.size() && !unknown.isEmpty()) {
                throw new ShellException(
                        file + ": the header names \"" + unknown.get(0) + "\", which is not a column of"
                                + " the table; rename it, or use --skip to pass the header and fill the columns in order");
            }
        }
        return new Target(table, false, 0);
    }

    /** For a new table, whose columns are all TEXT and are named by the first row below any title. */
    static Target fresh(Sample sample, boolean findTitle, String file) {
        List<List<String>> rows = sample.rows();
        if (rows.isEmpty()) {
            throw new ShellException(file + " has no header row to name the new table's columns");
        }
        int header = 0;
        while (findTitle
                && header < MAX_TITLE_ROWS
                && header + 1 < rows.size()
                && isTitle(rows.get(header), sample.width())) {
            header++;
        }
        // If no full row follows, the first one was a header after all.
        header = isTitle(rows.get(header), sample.width()) ? 0 : header;
        List<List<String>> data = rows.subList(header + 1, rows.size());
        int width = withoutEmptyTail(rows.get(header)).size();
        for (List<String> row : data) {
            width = Math.max(
                    width,
                    Math.min(rows.get(header).size(), withoutEmptyTail(row).size()));
        }
        List<Column> columns = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int i = 0; i < width; i++) {
            String given = rows.get(header).get(i).strip();
            String name = given.isEmpty() ? "column" + (i + 1) : given;
            while (!taken.add(name.toLowerCase(Locale.ROOT))) {
                name += "_" + (i + 1);
            }
            // In a file of commas a quoted "1,5" is as likely a list, and a TEXT column loses nothing by keeping it.
            List<String> values = valuesOf(data, i);
            boolean numeric = sample.separator() != ','
                    && values.stream().allMatch(Numbers::isNumber)
                    && values.stream().anyMatch(value -> value.contains(","));
            columns.add(new Column(name, numeric, false));
        }
        return new Target(columns, true, header + 1);
    }

    static List<String> valuesOf(List<List<String>> rows, int field) {
        return rows.stream()
                .filter(row -> field < row.size() && !row.get(field).isBlank())
                .map(row -> row.get(field).strip())
                .toList();
    }

    /** A title has fewer fields than the rows below it, or was padded to their width. */
    private static boolean isTitle(List<String> row, int width) {
        return width > 1 && (withoutEmptyTail(row).size() == 1 || 2 * row.size() <= width);
    }

    static List<String> withoutEmptyTail(List<String> row) {
        int size = row.size();
        while (size > 0 && row.get(size - 1).isBlank()) {
            size--;
        }
        return row.subList(0, size);
    }
}
