package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.Query.Certainty;
import dev.gemel.tests.fuzz.Term.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes up one query or view over the {@link Tables} and the views made before it. */
final class Selects implements Expressions.Subqueries {
    /** A view, a common table or a subquery. Its first column is an exact integer. */
    record Relation(String sql, List<Term> columns) {}

    /** @param unique columns that together tell all rows apart, or none if no such are known */
    private record From(String sql, List<Term> columns, List<String> unique) {}

    /** A query without ORDER BY. {@code rest} follows the result columns. */
    private record Core(String keyword, List<Term> results, String rest) {
        Core(List<Term> results, String rest) {
            this("SELECT ", results, rest);
        }

        String sql() {
            StringJoiner sql = new StringJoiner(", ", keyword, rest);
            for (int i = 0; i < results.size(); i++) {
                sql.add(results.get(i) + " AS c" + i);
            }
            return sql.toString();
        }

        Core amongEquals(String newKeyword, String suffix) {
            return new Core(newKeyword, results.stream().map(Term::amongEquals).toList(), rest + suffix);
        }
    }

    private static final int MAX_NESTING = 2;

    private final Choices choices;
    private final Expressions expressions;
    private final Aggregates aggregates;
    private final List<Relation> named;
    private int aliases;
    private int nesting;

    Selects(Choices choices, List<Relation> views) {
        this.choices = choices;
        expressions = new Expressions(choices, this);
        aggregates = new Aggregates(choices, expressions);
        named = new ArrayList<>(views);
    }

    Query query() {
        String with = choices.part(this::with);
        int form = choices.below(16);
        Core core = choices.part(() -> switch (form) {
            case 0, 1, 2, 3, 4 -> anyCore(false);
            case 5, 6, 7 -> grouped(false, true);
            case 8, 9, 10, 11 -> ordered(anyCore(false), choices.oneIn(4) ? "" : limit());
            case 12, 13 -> orderedByKeys();
            case 14 -> cutAnywhere(anyCore(false));
            default -> failing();
        });
        return new Query(
                with + core.sql(), core.results().stream().map(Term::certainty).toList(), form >= 8 && form <= 13);
    }

    private String with() {
        if (!choices.oneIn(8)) {
            return "";
        }
        Relation common = relation();
        // Several entries make it likely to be mentioned, and more than once.
        named.addAll(Collections.nCopies(12, new Relation("common", common.columns())));
        return "WITH common AS " + choices.pick("", "MATERIALIZED ", "NOT MATERIALIZED ") + "(" + common.sql() + ") ";
    }

    Relation relation() {
        nesting++;
        Core core = choices.part(() -> choices.oneIn(8) ? ordered(anyCore(true), limit()) : anyCore(true));
        nesting--;
        List<Term> columns = new ArrayList<>();
        core.results().forEach(result -> columns.add(result.named("c" + columns.size())));
        return new Relation(core.sql(), columns);
    }

    /** @param keyed whether the first result must be an exact integer */
    private Core anyCore(boolean keyed) {
        int form = choices.below(10);
        return choices.part(() -> switch (form) {
            case 0, 1, 2 -> plain(keyed);
            case 3, 4, 5 -> grouped(keyed, false);
            case 6 -> plain(keyed).amongEquals("SELECT DISTINCT ", "");
            case 7 -> windowed(keyed);
            default -> compound();
        });
    }

    private Core plain(boolean keyed) {
        From from = filtered(false);
        return new Core(terms(from, keyed, 1 + choices.below(4)), from.sql());
    }

    private List<Term> terms(From from, boolean keyed, int count) {
        List<Term> terms = new ArrayList<>();
        if (keyed) {
            terms.add(choices.pick(integers(from.columns())));
        }
        for (int i = 0; i < count; i++) {
            terms.add(expressions.term(from.columns()));
        }
        return terms;
    }

    private static List<Term> integers(List<Term> columns) {
        return columns.stream().filter(column -> column.kind() == Kind.INTEGER).toList();
    }

    private Core grouped(boolean keyed, boolean last) {
        From from = filtered(false);
        List<Term> keys = choices.part(() -> terms(from, keyed, keyed ? choices.below(2) : choices.below(3)));
        List<Term> results =
                new ArrayList<>(keys.stream().map(Term::amongEquals).toList());
        for (int i = choices.below(3); i >= 0; i--) {
            results.add(
                    last && i > 0 && choices.oneIn(2)
                            ? aggregates.lastAggregate(from.columns())
                            : aggregates.aggregate(from.columns()));
        }
        String grouping = keys.isEmpty() ? "" : " GROUP BY " + list(keys);
        String having = choices.part(() -> choices.oneIn(4)
                ? " HAVING "
                        + expressions.condition(
                                concat(List.of(Term.computed("count(*)", Kind.INTEGER)), integers(keys)), 0)
                : "");
        return new Core(results, from.sql() + grouping + having);
    }

    private Core windowed(boolean keyed) {
        From from = filtered(false);
        List<Term> results = choices.part(() -> terms(from, keyed, 1 + choices.below(2)));
        for (int i = choices.below(2); i >= 0; i--) {
            results.add(aggregates.window(from.columns(), from.unique()));
        }
        return new Core(results, from.sql());
    }

    /** Its arms agree in affinity and collation, as otherwise SQLite's answer depends on its plan. */
    private Core compound() {
        From first = filtered(false);
        List<Term> stored = first.columns().stream()
                .filter(column -> !column.origin().isEmpty())
                .toList();
        if (integers(stored).isEmpty()) {
            return new Core(terms(first, true, 1), first.sql());
        }
        List<Term> results = new ArrayList<>(List.of(choices.pick(integers(stored))));
        for (int i = choices.below(3); i > 0; i--) {
            results.add(choices.pick(stored));
        }
        Core core = new Core(results, first.sql());
        for (int i = choices.oneIn(4) ? 2 : 1; i > 0; i--) {
            String operator = choices.pick(" UNION ALL ", " UNION ALL ", " UNION ", " EXCEPT ", " INTERSECT ");
            From from = filtered(true);
            List<Term> alike = results.stream()
                    .map(result -> from.columns().stream()
                            .filter(column -> column.origin().equals(result.origin()))
                            .findFirst()
                            .orElseThrow())
                    .toList();
            String arm = operator + "SELECT " + list(alike) + from.sql();
            core = operator.equals(" UNION ALL ")
                    ? new Core(core.results(), core.rest() + arm)
                    : core.amongEquals("SELECT ", arm);
        }
        return core;
    }

    /** Orders by all the results, so that rows which tie are equal. */
    private Core ordered(Core core, String limit) {
        List<String> terms = new ArrayList<>();
        for (int i = 1; i <= core.results().size(); i++) {
            terms.add(terms.size() - choices.below(i), i + aggregates.direction());
        }
        return core.amongEquals(core.keyword(), " ORDER BY " + list(terms) + limit);
    }

    /** Orders by terms that need not be among the results. */
    private Core orderedByKeys() {
        From from = filtered(false);
        List<Term> results = choices.part(() -> terms(from, false, 1 + choices.below(3)));
        if (from.unique().isEmpty()) {
            return ordered(new Core(results, from.sql()), limit());
        }
        List<String> order = new ArrayList<>();
        terms(from, false, choices.below(3)).forEach(term -> order.add(term + aggregates.direction()));
        from.unique().forEach(key -> order.add(key + choices.pick("", " DESC")));
        return new Core(results, from.sql() + " ORDER BY " + list(order) + (choices.oneIn(5) ? "" : limit()));
    }

    /** Only the number of rows is determined. */
    private Core cutAnywhere(Core core) {
        return new Core(
                core.keyword(),
                core.results().stream().map(term -> term.with(Certainty.OPEN)).toList(),
                core.rest() + choices.pick("", " ORDER BY 1") + limit());
    }

    /** Fails in one of two ways on a few rows, if it has any of them. */
    private Core failing() {
        From from = filtered(true);
        String id = from.columns().get(0).sql();
        String sql = "CASE " + id + " % 2003 WHEN " + choices.below(2003) + " THEN json('{' || " + id + ") WHEN "
                + choices.below(2003) + " THEN abs(" + id + " * 0 - 9223372036854775807 - 1) ELSE 1 END";
        return new Core(List.of(Term.computed(choices.pick(sql, "sum(" + sql + ")"), Kind.INTEGER)), from.sql());
    }

    private String limit() {
        return choices.part(() -> " LIMIT «" + choices.pick("5", "5", "1", "20", "20", "0", "300", "2500", "-1") + "»"
                + choices.pick("", "", "", " OFFSET 3", " OFFSET 1030"));
    }

    /** FROM and WHERE. */
    private From filtered(boolean tableFirst) {
        From from = choices.part(() -> joined(tableFirst));
        String where = choices.part(() ->
                choices.below(4) == 0 ? "" : " WHERE " + expressions.condition(from.columns(), nesting == 0 ? 2 : 1));
        return new From(" FROM " + from.sql() + where, from.columns(), from.unique());
    }

    private From joined(boolean tableFirst) {
        From from = source(tableFirst);
        for (int i = choices.pick(nesting == 0 ? List.of(0, 0, 0, 1, 1, 2) : List.of(0, 0, 0, 1)); i > 0; i--) {
            From left = from;
            from = choices.part(() -> join(left, choices.oneIn(10) ? parenthesized() : source(false)));
        }
        return from;
    }

    private From parenthesized() {
        From inner = choices.part(() -> join(source(true), source(false)));
        return new From("(" + inner.sql() + ")", inner.columns(), inner.unique());
    }

    private From join(From left, From right) {
        String operator = choices.pick(
                " JOIN ",
                " JOIN ",
                " JOIN ",
                " LEFT JOIN ",
                " LEFT JOIN ",
                " LEFT JOIN ",
                " CROSS JOIN ",
                " RIGHT JOIN ",
                " FULL JOIN ");
        List<Term> columns = concat(left.columns(), right.columns());
        String on = " ON " + match(right.columns(), left.columns())
                + choices.part(() -> choices.oneIn(3) ? " AND " + expressions.condition(columns, 0) : "");
        boolean twoTables = columns.size() == 2 * Tables.COLUMNS.size()
                && left.unique().size() == 1
                && right.unique().size() == 1;
        return new From(
                left.sql()
                        + operator
                        + right.sql()
                        + (twoTables && choices.oneIn(8)
                                ? choices.pick(" USING (id)", " USING (k, g)", " USING (c, z)")
                                : on),
                columns,
                left.unique().isEmpty() || right.unique().isEmpty()
                        ? List.of()
                        : concat(left.unique(), right.unique()));
    }

    /** A condition between two sets of columns, which most often gives a row few partners. */
    private String match(List<Term> these, List<Term> those) {
        return choices.part(() -> {
            String key = these.get(0).sql();
            String other = expressions.column(those, Kind.INTEGER);
            Kind kind = choices.pick(List.of(Kind.values()));
            String alike = expressions.column(these, kind)
                    + choices.pick(" = ", " = ", " IS ")
                    + expressions.column(those, kind);
            return switch (choices.below(11)) {
                case 0, 1, 2 -> key + " = " + other;
                case 3, 4 -> expressions.column(these, Kind.INTEGER) + " = " + those.get(0);
                case 5 -> key + " = " + expressions.anyColumn(those);
                case 6 -> expressions.anyColumn(these) + " = " + those.get(0);
                case 7 -> alike;
                case 8 -> alike + " AND " + key + " % 97 = " + those.get(0) + " % 97";
                case 9 -> key + " BETWEEN " + other + " AND " + other + " + 1";
                default -> "(" + key + " = " + other + " OR " + key + " = " + those.get(0) + " + 1)";
            };
        });
    }

    private From source(boolean table) {
        return choices.part(() -> {
            String alias = "r" + aliases++;
            int form = table ? 0 : choices.below(10);
            Relation relation;
            if (form >= 8 && nesting < MAX_NESTING) {
                Relation inner = relation();
                relation = new Relation("(" + inner.sql() + ")", inner.columns());
            } else if (form >= 6 && !named.isEmpty()) {
                relation = choices.pick(named);
            } else {
                relation = new Relation(choices.pick("t2", "t0", "t0", "t0", "t1", "t1", "t3"), Tables.COLUMNS);
            }
            return new From(
                    relation.sql() + " " + alias,
                    relation.columns().stream()
                            .map(column -> column.named(alias + "." + column))
                            .toList(),
                    Tables.NAMES.contains(relation.sql()) ? List.of(alias + ".id") : List.of());
        });
    }

    @Override
    public String condition(List<Term> outer) {
        if (nesting >= MAX_NESTING) {
            return expressions.condition(outer, 0);
        }
        return choices.part(() -> {
            int form = choices.below(5);
            From from = inner(outer, form < 2 || choices.oneIn(5));
            String not = choices.pick("", "NOT ");
            Kind kind = choices.pick(List.of(Kind.values()));
            String x = expressions.column(outer, kind);
            String y = expressions.column(from.columns(), choices.oneIn(5) ? Kind.MIXED : kind);
            return switch (form) {
                case 0, 1 -> not + "EXISTS (SELECT 1" + from.sql() + ")";
                case 2, 3 -> x + " " + not + "IN (SELECT " + y + from.sql() + ")";
                default ->
                    "(" + x + ", " + expressions.column(outer, Kind.INTEGER) + ") " + not + "IN (SELECT " + y + ", "
                            + expressions.column(from.columns(), Kind.INTEGER) + from.sql() + ")";
            };
        });
    }

    @Override
    public String integer(List<Term> outer) {
        if (nesting >= MAX_NESTING) {
            return expressions.column(outer, Kind.INTEGER);
        }
        return choices.part(() -> {
            From from = inner(outer, !choices.oneIn(3));
            String x = expressions.column(from.columns(), Kind.INTEGER);
            return choices.oneIn(3)
                    ? "(SELECT " + x + from.sql() + " ORDER BY 1" + aggregates.direction() + ")"
                    : "(SELECT " + choices.pick("count(*)", "max(" + x + ")", "sum(" + x + ")") + from.sql() + ")";
        });
    }

    private From inner(List<Term> outer, boolean correlated) {
        nesting++;
        From from = choices.part(() -> joined(false));
        List<String> conditions = new ArrayList<>();
        if (correlated) {
            conditions.add(match(from.columns(), outer));
        }
        if (choices.oneIn(2)) {
            conditions.add(expressions.condition(correlated ? concat(from.columns(), outer) : from.columns(), 1));
        }
        nesting--;
        String where = conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
        return new From(" FROM " + from.sql() + where, from.columns(), from.unique());
    }

    private static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static String list(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining(", "));
    }
}
