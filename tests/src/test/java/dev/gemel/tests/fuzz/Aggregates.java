package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.Query.Certainty;
import dev.gemel.tests.fuzz.Term.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Makes up calls of aggregate and window functions. */
final class Aggregates {
    private static final List<String> BOUNDS =
            List.of("UNBOUNDED PRECEDING", "# PRECEDING", "CURRENT ROW", "# FOLLOWING", "UNBOUNDED FOLLOWING");

    private final Choices choices;
    private final Expressions expressions;

    Aggregates(Choices choices, Expressions expressions) {
        this.choices = choices;
        this.expressions = expressions;
    }

    /** An aggregate whose value does not depend on the order of its rows. */
    Term aggregate(List<Term> columns) {
        return choices.part(() -> {
            String filter = filter(columns);
            return switch (choices.below(7)) {
                case 0, 1, 2 -> summary(columns, filter);
                case 3 -> Term.computed("count(DISTINCT " + expressions.term(columns) + ")" + filter, Kind.INTEGER);
                case 4 ->
                    Term.computed(
                            "sum(DISTINCT " + expressions.value(columns, Kind.INTEGER, 1) + " % 1000)" + filter,
                            Kind.INTEGER);
                case 5 -> extreme(columns, filter);
                default -> Term.computed("sum(" + summable(columns) + ")" + filter, Kind.MIXED);
            };
        });
    }

    /** An aggregate that is fit only to be a column of the final result. */
    Term lastAggregate(List<Term> columns) {
        return choices.part(() -> {
            String x = expressions.value(columns, Kind.INTEGER, 1);
            return switch (choices.below(5)) {
                case 0 -> Term.computed("group_concat(" + x + " ORDER BY " + x + " DESC)", Kind.TEXT);
                case 1, 2 ->
                    Term.computed(choices.pick("sum(abs(", "avg(abs(") + x + ") / 7.0)", Kind.MIXED)
                            .with(Certainty.BLURRED);
                case 3 ->
                    Term.computed(choices.pick("group_concat(", "json_group_array(") + x + ")", Kind.TEXT)
                            .with(Certainty.OPEN);
                default -> choices.pick(columns).with(Certainty.OPEN);
            };
        });
    }

    private String filter(List<Term> columns) {
        return choices.part(() -> choices.oneIn(6) ? " FILTER (WHERE " + expressions.condition(columns, 0) + ")" : "");
    }

    private String summable(List<Term> columns) {
        List<Term> mixed = columns.stream()
                .filter(column -> column.isExact() && Set.of("m", "z").contains(column.origin()))
                .toList();
        return mixed.isEmpty()
                ? expressions.column(columns, Kind.INTEGER)
                : choices.pick(mixed).sql();
    }

    private Term summary(List<Term> columns, String suffix) {
        return switch (choices.below(6)) {
            case 0 -> Term.computed("count(*)" + suffix, Kind.INTEGER);
            case 1 -> Term.computed("count(" + expressions.term(columns) + ")" + suffix, Kind.INTEGER);
            case 2 -> Term.computed("sum(" + expressions.value(columns, Kind.INTEGER, 2) + ")" + suffix, Kind.INTEGER);
            case 3 ->
                Term.computed(
                        choices.pick("sum(", "total(") + expressions.value(columns, Kind.REAL, 1) + ")" + suffix,
                        Kind.REAL);
            case 4 -> Term.computed("avg(" + expressions.value(columns, Kind.INTEGER, 1) + ")" + suffix, Kind.MIXED);
            default -> extreme(columns, suffix);
        };
    }

    private Term extreme(List<Term> columns, String suffix) {
        Term x = expressions.term(columns);
        String call = choices.pick("min(", "max(") + x + ")" + suffix;
        return x.kind() == Kind.FOLDED
                ? Term.computed("lower(rtrim(" + call + "))", Kind.TEXT)
                : Term.computed(call, x.kind()).amongEquals();
    }

    /** @param unique columns that together tell all rows apart, or none if no such are known */
    Term window(List<Term> columns, List<String> unique) {
        return choices.part(() -> {
            String partition =
                    choices.part(() -> choices.oneIn(3) ? "" : "PARTITION BY " + expressions.term(columns) + " ");
            String order = "ORDER BY " + expressions.term(columns) + direction();
            if (unique.isEmpty() || choices.oneIn(2)) {
                return overPeers(columns, partition, order);
            }
            List<String> terms = new ArrayList<>(List.of(order));
            unique.forEach(key -> terms.add(key + direction()));
            return overRows(columns, partition + String.join(", ", terms));
        });
    }

    /** A window function that gives peers the same frame. */
    private Term overPeers(List<Term> columns, String partition, String order) {
        String over = " OVER (" + partition + order + ")";
        return switch (choices.below(6)) {
            case 0 -> Term.computed(choices.pick("rank()", "dense_rank()") + over, Kind.INTEGER);
            case 1 -> Term.computed(choices.pick("percent_rank()", "cume_dist()") + over, Kind.MIXED);
            case 2 -> summary(columns, filter(columns) + " OVER (" + partition + ")");
            case 3 -> summary(columns, filter(columns) + over);
            case 4 -> summary(columns, filter(columns) + " OVER (" + partition + order + frame("GROUPS") + ")");
            default -> {
                String key = expressions.value(columns, choices.pick(List.of(Kind.INTEGER, Kind.REAL)), 1);
                yield summary(columns, " OVER (" + partition + "ORDER BY " + key + direction() + frame("RANGE") + ")");
            }
        };
    }

    private Term overRows(List<Term> columns, String window) {
        Kind kind = choices.pick(List.of(Kind.INTEGER, Kind.TEXT, Kind.MIXED));
        String x = expressions.value(columns, kind, 1);
        String over = " OVER (" + window + ")";
        String framed = " OVER (" + window + frame("ROWS") + ")";
        return switch (choices.below(5)) {
            case 0 -> Term.computed(choices.pick("row_number()", "ntile(7)") + over, Kind.INTEGER);
            case 1 ->
                Term.computed(
                        choices.pick("lag(", "lead(") + x + choices.pick(")", ", 3)", ", 1500, " + x + ")") + over,
                        kind);
            case 2 ->
                Term.computed(
                        choices.pick("first_value(#)", "last_value(#)", "nth_value(#, 3)")
                                        .replace("#", x)
                                + framed,
                        kind);
            default -> summary(columns, filter(columns) + framed);
        };
    }

    private String frame(String unit) {
        int start = choices.below(BOUNDS.size() - 1);
        int end = Math.max(1, start + choices.below(BOUNDS.size() - start));
        return " " + unit + " BETWEEN " + bound(start) + " AND " + bound(end)
                + choices.pick("", "", "", "", " EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES");
    }

    private String bound(int index) {
        return BOUNDS.get(index).replace("#", choices.pick("1", "2", "0", "5", "1100"));
    }

    String direction() {
        return choices.pick("", "", "", " DESC", " DESC", " NULLS LAST", " DESC NULLS FIRST");
    }
}
