package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.Term.Kind;
import java.util.List;

/** Makes up a statement that writes many rows of one of the {@link Tables}, with the same effect in any order. */
final class Writes implements Expressions.Subqueries {
    private static final String STORED = "g, k, s, c, m, big, r, z, w, d, j, a";

    private final Choices choices;
    private final Expressions expressions;
    private final String table;
    private final String other;

    Writes(Choices choices, String table) {
        this.choices = choices;
        this.table = table;
        expressions = new Expressions(choices, this);
        other = choices.pick(
                Tables.NAMES.stream().filter(name -> !name.equals(table)).toList());
    }

    String statement(String newName) {
        String where = " WHERE " + expressions.condition(columns(table), 1);
        return switch (choices.below(10)) {
            case 0, 1, 2 -> "UPDATE " + table + " SET " + assignment() + choices.pick("", ", " + assignment()) + where;
            case 3 ->
                "UPDATE " + table + " SET a = n FROM (SELECT k AS key, count(*) AS n FROM " + choices.pick(table, other)
                        + " GROUP BY k)" + where + " AND id = key";
            case 4 -> "UPDATE " + table + " SET id = " + choices.pick("id + 200000", "7") + where + " AND id < 200000";
            case 5 -> "DELETE FROM " + table + where + choices.pick(" AND id % 3 = 0", " AND id % 1000 < 400");
            case 6, 7 -> insert();
            case 8 -> Tables.index(choices, newName, table);
            default ->
                "CREATE UNIQUE INDEX " + newName + " ON " + table + choices.pick("(k DESC, id)", "(c, id)", "(id * 0)");
        };
    }

    private String insert() {
        // A small table stays small, as joins count on that.
        String source = choices.pick(table, other);
        String select =
                " INTO " + table + "(id, " + STORED + ") SELECT id + " + choices.below(3000) + ", " + STORED + " FROM "
                        + source + " WHERE " + expressions.condition(columns(source), 1)
                        + " ORDER BY id LIMIT (SELECT count(*) / 2 + 5 FROM "
                        + table + ")";
        return switch (choices.below(4)) {
            case 0 -> "INSERT" + select;
            case 1 -> "INSERT OR IGNORE" + select;
            case 2 -> "INSERT OR REPLACE" + select;
            default -> "INSERT" + select + " ON CONFLICT(id) DO UPDATE SET k = excluded.k, a = a + 1";
        };
    }

    private String assignment() {
        List<Term> columns = columns(table);
        return switch (choices.below(7)) {
            case 0 -> "k = " + expressions.value(columns, Kind.INTEGER, 2) + " % 5000";
            case 1 -> "g = (g + id) & 7";
            case 2 -> "a = " + expressions.value(columns, Kind.INTEGER, 2) + " % 9";
            case 3 -> choices.pick("s", "c") + " = substr(" + expressions.value(columns, Kind.TEXT, 2) + ", 1, 30)";
            case 4 -> "r = " + expressions.value(columns, Kind.REAL, 1);
            case 5 -> choices.pick("m", "z") + " = " + choices.pick("k", "r", "m", "z", "NULL");
            default -> "big = iif(id % 90, id, printf('%.*c', abs(id) % 9000, 'y'))";
        };
    }

    private static List<Term> columns(String name) {
        return Tables.COLUMNS.stream()
                .map(column -> column.named(name + "." + column))
                .toList();
    }

    @Override
    public String condition(List<Term> outer) {
        return expressions.column(outer, Kind.INTEGER) + " IN (SELECT k FROM " + choices.pick(other, table)
                + " WHERE g < 4)";
    }

    @Override
    public String integer(List<Term> outer) {
        return "(SELECT o.k FROM " + other + " o WHERE o.id = " + expressions.column(outer, Kind.INTEGER) + ")";
    }
}
