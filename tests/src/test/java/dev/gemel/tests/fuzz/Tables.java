package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.Query.Certainty;
import dev.gemel.tests.fuzz.Term.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Makes up large tables, which have the same columns but their own keys, indexes and rows. The rows come from formulas,
 * so that a few statements reproduce them.
 */
final class Tables {
    static final List<String> NAMES = List.of("t0", "t1", "t2", "t3");

    /**
     * {@code id} is unique, {@code g} has few values and {@code k} many. {@code m} mixes all storage classes, {@code z}
     * holds integers but for a rare row, and {@code w} has integers of every width. {@code big} sometimes overflows its
     * page. {@code v} is generated, and {@code a} is added when half of the rows are in.
     */
    static final List<Term> COLUMNS = List.of(
            column("id", Kind.INTEGER),
            column("g", Kind.INTEGER),
            column("k", Kind.INTEGER),
            column("s", Kind.TEXT),
            column("c", Kind.FOLDED),
            column("m", Kind.MIXED),
            column("big", Kind.MIXED),
            column("r", Kind.REAL),
            column("z", Kind.MIXED),
            column("w", Kind.MIXED),
            column("d", Kind.TEXT),
            column("j", Kind.TEXT),
            column("v", Kind.INTEGER),
            column("a", Kind.INTEGER));

    static final List<String> WORDS =
            List.of("amber", "Amber", "AMBER", "am", "birch", "élan", "", "a long shared prefix ");

    private static final String[] INDEX_TERMS = {
        "g",
        "g",
        "g",
        "k",
        "k",
        "k",
        "id",
        "s",
        "s",
        "c",
        "c",
        "m",
        "m",
        "r",
        "z",
        "w",
        "d",
        "v",
        "a",
        "big",
        "s COLLATE NOCASE",
        "c COLLATE BINARY",
        "k % 10",
        "lower(s)",
        "g + a"
    };
    private static final String[] PARTIAL = {"", "", "", " WHERE k IS NOT NULL", " WHERE g = 1", " WHERE g > 2"};

    private final Choices choices;
    private final String collation;
    private final String mixedType;

    Tables(Choices choices) {
        this.choices = choices;
        collation = choices.pick("NOCASE", "NOCASE", "NOCASE", "RTRIM");
        mixedType = choices.pick("", "", "NUMERIC", "INT");
    }

    private static Term column(String name, Kind kind) {
        return new Term(name, kind, name, Certainty.EXACT);
    }

    List<String> create(String table, int rows) {
        String key = choices.pick(
                "PRIMARY KEY(id))",
                "PRIMARY KEY(id))",
                "UNIQUE(id))",
                "PRIMARY KEY(id)) WITHOUT ROWID",
                "PRIMARY KEY(id DESC)) WITHOUT ROWID",
                "PRIMARY KEY(g, id DESC), UNIQUE(id)) WITHOUT ROWID");
        List<String> statements = new ArrayList<>();
        statements.add("CREATE TABLE " + table + "(id INTEGER NOT NULL, g INT NOT NULL, k INT, s TEXT, c TEXT COLLATE "
                + collation + ", m " + mixedType + ", big, r REAL, z INT, w INT, d TEXT, j TEXT, v INT AS (k % 7) "
                + choices.pick("VIRTUAL", "STORED") + ", " + key);
        String values = values(rows);
        statements.add(insert(table, 0, rows / 2, values));
        statements.add("ALTER TABLE " + table + " ADD COLUMN a INT" + choices.pick(" DEFAULT 3", ""));
        int indexes = choices.below(5);
        for (int i = 0; i < indexes; i++) {
            statements.add(index(choices, table + "_" + i, table));
        }
        statements.add(
                statements.size() - choices.below(indexes + 1), insert(table, rows / 2, rows, values + ", " + draw(9)));
        return statements;
    }

    static String index(Choices choices, String name, String table) {
        StringJoiner terms = new StringJoiner(", ");
        for (int i = choices.below(3); i >= 0; i--) {
            terms.add(choices.pick(INDEX_TERMS) + choices.pick("", "", " DESC"));
        }
        return "CREATE INDEX " + name + " ON " + table + "(" + terms + ")" + choices.pick(PARTIAL);
    }

    private static String insert(String table, int from, int to, String values) {
        return "INSERT INTO " + table + " WITH RECURSIVE counter(n) AS (SELECT " + from
                + " UNION ALL SELECT n + 1 FROM counter LIMIT " + (to - from) + ") SELECT " + values + " FROM counter";
    }

    private String values(int rows) {
        int keys = Math.max(4, rows / choices.pick(List.of(1, 3, 10, 100)));
        return String.join(
                ", ",
                choices.pick("n + 1", "n + 1", "n * 3 - 20", "n * 7919 % 100003"),
                choices.pick(draw(8), draw(8), "n * 8 / " + (rows + 1), "min(" + draw(8) + ", " + draw(3) + ")"),
                nullable(choices.pick(draw(keys), draw(keys), "n / 5", draw(keys) + " * 37 - 100")),
                nullable(word() + " || " + draw(choices.pick(List.of(3, 60, 5000)))),
                nullable(word() + " || " + draw(20) + " || substr('  ', 1, " + draw(5) + " - 2)"),
                oneOf(List.of(
                        "NULL",
                        "n % 50",
                        "n % 50 * 1.0",
                        "n % 200 / 4.0",
                        "'' || (n % 50)",
                        "n % 9 || 'x'",
                        "'amber' || (n % 9)",
                        "CAST(n % 9 AS BLOB)")),
                "CASE " + draw(300) + " WHEN 0 THEN printf('%.*c', " + draw(20_000)
                        + ", 'x') || n WHEN 1 THEN zeroblob(" + draw(9000)
                        + ") ELSE substr('xxxxxxxxxxxx', n % 13) END",
                nullable(draw(2000) + " / 4.0 - 50"),
                "CASE " + draw(4000) + " WHEN 0 THEN 'n/a' WHEN 1 THEN 2.5 WHEN 2 THEN NULL ELSE " + draw(100) + " END",
                "(" + draw(41) + " - 20 << " + draw(64) + ") - n % 2",
                nullable("date(1700000000 + " + draw(900) + " * 86400, 'unixepoch')"),
                "json_object('n', " + draw(30) + ", 'tags', json_array(n % 3, 'x'))");
    }

    private String nullable(String value) {
        return choices.oneIn(3) ? value : "iif(" + draw(choices.pick(List.of(3, 20, 2000))) + ", " + value + ", NULL)";
    }

    private String word() {
        return oneOf(WORDS.stream().map(word -> "'" + word + "'").toList());
    }

    private String oneOf(List<String> values) {
        StringBuilder sql = new StringBuilder("CASE " + draw(values.size()));
        for (int i = 0; i < values.size(); i++) {
            sql.append(" WHEN ").append(i).append(" THEN ").append(values.get(i));
        }
        return sql.append(" END").toString();
    }

    private String draw(int bound) {
        return draw(choices, bound);
    }

    /** A formula that scatters the row's number {@code n} over the integers below the bound. */
    static String draw(Choices choices, int bound) {
        return "((n + " + choices.below(999) + ") * (n + " + (1000 + choices.below(9000)) + ") * 7919 % 1000003 % "
                + bound + ")";
    }
}
