package dev.gemel.jdbc;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.StoredRows;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result of {@link DatabaseMetaData} under construction. */
final class Listing {
    private final JdbcConnection connection;
    private final StoredRows rows;

    /** Takes the columns' names with spaces between. {@code #} marks an integer column, and {@code ?} a boolean one. */
    Listing(JdbcConnection connection, String names) {
        this.connection = connection;
        List<ResultColumn> columns = new ArrayList<>();
        for (String name : names.split(" ", -1)) {
            String type = name.startsWith("#") ? "INTEGER" : name.startsWith("?") ? "BOOLEAN" : "VARCHAR";
            columns.add(new ResultColumn(type.equals("VARCHAR") ? name : name.substring(1), type, null, null));
        }
        rows = new StoredRows(columns);
    }

    void add(@Nullable Object... fields) {
        rows.add(fields);
    }

    /** The rows, in the order of these columns (from 1). Each result has a statement, since tools close that. */
    ResultSet result(int... orderBy) {
        int[] positions = new int[orderBy.length];
        Arrays.setAll(positions, i -> orderBy[i] - 1);
        rows.sort(positions);
        JdbcStatement statement = new JdbcStatement(connection, ResultSet.TYPE_SCROLL_INSENSITIVE);
        return new JdbcResultSet(connection, statement, rows, ResultSet.TYPE_SCROLL_INSENSITIVE, 0);
    }

    /** Whether a name fits a JDBC search pattern, in any letter case. A null pattern fits every name. */
    static boolean matches(@Nullable String pattern, String name) {
        if (pattern == null) {
            return true;
        }
        String wanted = Names.fold(pattern);
        String folded = Names.fold(name);
        int p = 0;
        int n = 0;
        int afterPercent = -1;
        int resume = 0;
        while (n < folded.length()) {
            boolean more = p < wanted.length();
            boolean escaped =
                    p + 1 < wanted.length() && wanted.charAt(p) == '\\' && "\\%_".indexOf(wanted.charAt(p + 1)) >= 0;
            if (more && wanted.charAt(p) == '%') {
                afterPercent = ++p;
                resume = n;
            } else if (more && (wanted.charAt(p) == '_' || wanted.charAt(escaped ? p + 1 : p) == folded.charAt(n))) {
                p += escaped ? 2 : 1;
                n++;
            } else if (afterPercent >= 0) {
                p = afterPercent;
                n = ++resume;
            } else {
                return false;
            }
        }
        while (p < wanted.length() && wanted.charAt(p) == '%') {
            p++;
        }
        return p == wanted.length();
    }
}
