package dev.gemel.tests.query;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** TPC-H's tables and queries, from the Trino project's generator, put into SQLite's dialect. */
public final class Tpch {
    public static final int QUERIES = 22;

    private static final Map<String, String> KEYS =
            Map.of("lineitem", "l_orderkey, l_linenumber", "partsupp", "ps_partkey, ps_suppkey");
    private static final List<String> FOREIGN_KEYS = List.of(
            "lineitem(l_partkey, l_suppkey)",
            "lineitem(l_suppkey)",
            "orders(o_custkey)",
            "partsupp(ps_suppkey)",
            "customer(c_nationkey)",
            "supplier(s_nationkey)");

    private Tpch() {}

    public static void load(Connection connection, double scale) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            for (TpchTable<?> table : TpchTable.getTables()) {
                load(connection, statement, table, scale);
            }
            for (int i = 0; i < FOREIGN_KEYS.size(); i++) {
                statement.execute("CREATE INDEX fk" + i + " ON " + FOREIGN_KEYS.get(i));
            }
            statement.execute("ANALYZE");
        }
        connection.setAutoCommit(true);
    }

    private static <E extends TpchEntity> void load(
            Connection connection, Statement statement, TpchTable<E> table, double scale) throws SQLException {
        List<TpchColumn<E>> columns = table.getColumns();
        StringJoiner definitions = new StringJoiner(", ");
        for (TpchColumn<E> column : columns) {
            definitions.add(column.getColumnName()
                    + switch (column.getType().getBase()) {
                        case IDENTIFIER, INTEGER -> " INTEGER";
                        case DOUBLE -> " REAL";
                        case DATE, VARCHAR -> " TEXT";
                    });
        }
        String key = KEYS.getOrDefault(table.getTableName(), columns.get(0).getColumnName());
        statement.execute("CREATE TABLE " + table.getTableName() + "(" + definitions + ", PRIMARY KEY(" + key + "))");
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO " + table.getTableName() + " VALUES(?" + ",?".repeat(columns.size() - 1) + ")")) {
            for (E row : table.createGenerator(scale, 1, 1)) {
                for (int i = 0; i < columns.size(); i++) {
                    TpchColumn<E> column = columns.get(i);
                    insert.setObject(
                            i + 1,
                            switch (column.getType().getBase()) {
                                case IDENTIFIER -> column.getIdentifier(row);
                                case INTEGER -> column.getInteger(row);
                                case DOUBLE -> column.getDouble(row);
                                case DATE ->
                                    LocalDate.ofEpochDay(column.getDate(row)).toString();
                                case VARCHAR -> column.getString(row);
                            });
                }
                insert.executeUpdate();
            }
        }
    }

    /** The statements of a query, from 1; the last gives its answer. */
    static List<String> statements(int query) throws IOException {
        try (InputStream in = TpchTable.class.getResourceAsStream("/io/trino/tpch/queries/q" + query + ".sql")) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .replaceAll("(?m)^--.*$", "")
                    .replaceAll("(?i)date\\s*\\(?('[-\\d]+')(?:(?<=\\('.{10}')\\))?", "$1")
                    .replaceAll("(?i)('[-\\d]+') ([-+]) interval '(\\d+)' (\\w+)", "date($1, '$2$3 $4')")
                    .replaceAll("(?i)extract\\(year from (\\w+)\\)", "substr($1, 1, 4)")
                    .replaceAll("(?i)decimal '([.\\d]+)' ([-+]) decimal '([.\\d]+)'", "round($1 $2 $3, 2)")
                    .replaceAll(
                            "(?is)count\\(o_orderkey\\)(.*) \\(c_custkey, c_count\\)", "count(o_orderkey) AS c_count$1")
                    .replace("CREATE OR REPLACE VIEW", "CREATE VIEW IF NOT EXISTS");
            return Arrays.stream(text.split(";", -1))
                    .filter(each -> !each.isBlank())
                    .toList();
        }
    }

    /** Reals are rounded, since their sums depend on the order of the rows. */
    public static List<String> answer(Connection connection, int query) throws SQLException, IOException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements(query)) {
                ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
                while (result != null && result.next()) {
                    StringJoiner row = new StringJoiner("|");
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        row.add(
                                result.getObject(i) instanceof Double real
                                        ? String.format(Locale.ROOT, "%.10e", real)
                                        : result.getString(i));
                    }
                    rows.add(row.toString());
                }
            }
        }
        return rows;
    }
}
