package dev.gemel.tests.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;

/** Makes up schemas, rows and queries whose answers do not depend on the plan. */
final class RandomSql {
    static final int TABLES = 3;
    private static final List<String> COLUMNS = List.of("a", "b", "c", "d");
    private static final String[] TYPES = {
        "INTEGER", "INTEGER", "TEXT", "REAL", "NUMERIC", "", "BLOB", "TEXT COLLATE NOCASE", "TEXT COLLATE RTRIM"
    };
    private static final String[] VALUES = {
        "NULL",
        "NULL",
        "0",
        "1",
        "1",
        "2",
        "2",
        "3",
        "-1",
        "64",
        "300",
        "1.0",
        "2.5",
        "-0.5",
        "1e19",
        "9223372036854775807",
        "-9223372036854775808",
        "''",
        "'1'",
        "'2'",
        "'2.5'",
        "'a'",
        "'A'",
        "'a '",
        "'ab'",
        "'aB'",
        "'b'",
        "'1x'",
        "x'00'",
        "x'0100'",
        "x'61'"
    };
    private static final String[] COMPARISONS = {"=", "=", "=", "<", "<=", ">", ">=", "<>", "IS", "IS NOT"};

    private final Random random;
    private int aliases;

    /** Follows each table's name in a FROM clause. */
    static final String AFTER_TABLE = "/*table*/";

    RandomSql(long seed) {
        random = new Random(seed);
    }

    List<String> schema() {
        List<String> statements = new ArrayList<>();
        for (int t = 0; t < TABLES; t++) {
            int kind = random.nextInt(4);
            StringJoiner columns = new StringJoiner(", ");
            for (String column : COLUMNS) {
                columns.add(column + " " + (kind == 0 && column.equals("a") ? "INTEGER PRIMARY KEY" : pick(TYPES)));
            }
            String key = ", PRIMARY KEY(a" + pick("", " DESC") + pick("", ", b") + ")";
            statements.add("CREATE TABLE t" + t + "(" + columns + (kind == 1 ? key + ") WITHOUT ROWID" : ")"));
            for (int i = random.nextInt(4); i > 0; i--) {
                statements.add("CREATE " + pick("", "", "", "UNIQUE ") + "INDEX i" + t + i + " ON t" + t + "("
                        + indexTerm() + pick("", ", " + indexTerm()) + ")"
                        + pick("", "", "", " WHERE " + bare() + " IS NOT NULL", " WHERE " + bare() + " > 1"));
            }
            for (int i = random.nextInt(14); i > 0; i--) {
                statements.add(
                        "INSERT OR IGNORE INTO t" + t + " VALUES(" + (kind == 0 ? "" + random.nextInt(9) : value())
                                + ", " + value() + ", " + value() + ", " + value() + ")");
            }
        }
        statements.add("CREATE VIEW v AS SELECT a, b, c, d FROM t0 WHERE " + bare() + " IS NOT " + value());
        return statements;
    }

    private String indexTerm() {
        return pick(bare(), bare(), bare(), bare() + " COLLATE NOCASE", bare() + " + 1") + pick("", "", " DESC");
    }

    /** A query. If it has an ORDER BY at its end, that settles the order of all rows which differ. */
    String query() {
        List<String> tables = new ArrayList<>();
        String from = from(tables, 0);
        String where = random.nextInt(5) == 0 ? "" : " WHERE " + condition(tables, 0);
        String x = column(tables);
        String y = column(tables);
        return switch (random.nextInt(9)) {
            case 0 ->
                "SELECT count(*), count(" + x + "), count(DISTINCT " + y + "), total(length(" + x + "))" + from + where;
            case 1 ->
                "SELECT count(*), sum(length(" + y + ")) FILTER (WHERE " + condition(tables, 2) + ")" + from + where
                        + " GROUP BY " + x + pick("", " HAVING count(*) > 1");
            case 2 -> "SELECT " + pick("min", "max") + "(" + x + ") < " + value() + from + where;
            case 3 ->
                "SELECT " + canonical(x) + ", " + canonical(y) + from + where + " ORDER BY " + x + direction() + ", "
                        + y + direction() + pick("", " LIMIT 3", " LIMIT 4 OFFSET 2");
            case 4 ->
                "SELECT DISTINCT quote(" + x + ")" + from + where + " "
                        + pick("UNION", "UNION ALL", "EXCEPT", "INTERSECT") + " SELECT quote(" + bare() + ") FROM t1";
            case 5 ->
                "SELECT " + x + ", " + pick("rank()", "dense_rank()", "count(*)", "total(length(" + y + "))")
                        + " OVER (" + pick("", "PARTITION BY " + y) + " ORDER BY " + x + direction()
                        + pick("", " GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING", " GROUPS 2 PRECEDING EXCLUDE GROUP")
                        + ")" + from + where;
            default -> "SELECT " + x + ", " + y + ", " + operand(tables, 0) + from + where;
        };
    }

    /** The same for all values that any collation takes as equal. */
    private static String canonical(String column) {
        return "CASE typeof(" + column + ") WHEN 'text' THEN lower(rtrim(" + column + ")) WHEN 'integer' THEN " + column
                + " * 1.0 ELSE " + column + " END";
    }

    private String direction() {
        return pick("", "", " DESC", " DESC", " NULLS LAST", " DESC NULLS FIRST");
    }

    private String from(List<String> tables, int depth) {
        StringBuilder from = new StringBuilder(" FROM ");
        for (int i = 0, count = 1 + random.nextInt(depth == 0 ? 3 : 2); i < count; i++) {
            String alias = "r" + aliases++;
            String table = "t" + random.nextInt(TABLES);
            String source = switch (random.nextInt(10)) {
                case 0 -> "v " + alias;
                case 1 ->
                    "(SELECT a, b, c, d FROM " + table + " WHERE " + bare() + " <> " + value() + pick("", " LIMIT 100")
                            + ") " + alias;
                default -> table + " " + alias + AFTER_TABLE;
            };
            tables.add(alias);
            from.append(
                    i == 0
                            ? source
                            : pick(
                                            " JOIN ",
                                            " JOIN ",
                                            " LEFT JOIN ",
                                            " LEFT JOIN ",
                                            " RIGHT JOIN ",
                                            " FULL JOIN ",
                                            " CROSS JOIN ")
                                    + source + " ON "
                                    + pick(column(tables) + " = " + alias + "." + bare(), condition(tables, 2)));
        }
        return from.toString();
    }

    private String condition(List<String> tables, int depth) {
        String x = column(tables);
        return switch (random.nextInt(depth < 2 ? 14 : 8)) {
            case 0, 1, 2 -> x + " " + pick(COMPARISONS) + " " + value();
            case 3 ->
                x + pick("", " COLLATE NOCASE", " + 1") + " " + pick(COMPARISONS) + " " + pick(column(tables), value());
            case 4 -> x + pick(" ", " NOT ") + "BETWEEN " + value() + " AND " + value();
            case 5 -> x + pick(" ", " NOT ") + "IN (" + value() + ", " + value() + ", " + value() + ")";
            case 6 -> x + pick(" LIKE 'a%'", " LIKE 'A_'", " GLOB 'a*'", " LIKE '1%'", " IS NULL", " IS NOT NULL");
            case 7 ->
                "(" + x + ", " + column(tables) + ") " + pick(COMPARISONS) + " (" + value() + ", " + value() + ")";
            case 8, 9 -> condition(tables, depth + 1) + " AND " + condition(tables, depth + 1);
            case 10 -> "(" + condition(tables, depth + 1) + " OR " + condition(tables, depth + 1) + ")";
            case 11 -> "NOT (" + condition(tables, depth + 1) + ")";
            case 12 -> pick("", "NOT ") + "EXISTS " + subquery(tables, inner -> "1");
            default -> x + pick(" ", " NOT ") + "IN " + subquery(tables, this::column);
        };
    }

    private String subquery(List<String> outer, Function<List<String>, String> result) {
        List<String> inner = new ArrayList<>();
        String from = from(inner, 1);
        return "(SELECT " + result.apply(inner) + from + " WHERE "
                + pick(condition(inner, 2), column(inner) + " " + pick(COMPARISONS) + " " + column(outer)) + ")";
    }

    private String operand(List<String> tables, int depth) {
        return switch (random.nextInt(depth < 2 ? 8 : 2)) {
            case 0 -> column(tables);
            case 1 -> value();
            case 2 ->
                "(" + operand(tables, depth + 1) + " " + pick("+", "-", "*", "/", "%", "||", "&", "<<") + " "
                        + operand(tables, depth + 1) + ")";
            case 3 ->
                "CAST(" + operand(tables, depth + 1) + " AS " + pick("INTEGER", "REAL", "TEXT", "NUMERIC", "BLOB")
                        + ")";
            case 4 ->
                "CASE WHEN " + condition(tables, 2) + " THEN " + operand(tables, depth + 1) + " ELSE " + value()
                        + " END";
            case 5 -> "coalesce(" + column(tables) + ", " + operand(tables, depth + 1) + ")";
            case 6 -> subquery(tables, inner -> "count(*)");
            default -> "(" + condition(tables, 1) + ")";
        };
    }

    private String column(List<String> tables) {
        return tables.get(random.nextInt(tables.size())) + "." + bare();
    }

    private String bare() {
        return COLUMNS.get(random.nextInt(COLUMNS.size()));
    }

    private String value() {
        return pick(VALUES);
    }

    private String pick(String... options) {
        return options[random.nextInt(options.length)];
    }
}
