package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.Term.Kind;
import java.util.List;
import java.util.StringJoiner;

/** Makes up values and conditions over a list of columns, which must hold an exact integer. */
final class Expressions {
    /** Makes up the expressions that hold a query. */
    interface Subqueries {
        String condition(List<Term> outer);

        String integer(List<Term> outer);
    }

    private static final String[] COMPARISONS = {"=", "=", "<", "<=", ">", ">=", "<>", "IS", "IS NOT"};
    private static final List<Kind> KINDS = List.of(Kind.values());

    private final Choices choices;
    private final Subqueries subqueries;

    Expressions(Choices choices, Subqueries subqueries) {
        this.choices = choices;
        this.subqueries = subqueries;
    }

    /** Any column, even a blurred one, or less often an expression. Never a bare number, so it can be a sort key. */
    Term term(List<Term> columns) {
        return choices.part(() -> {
            if (!choices.oneIn(3)) {
                return choices.pick(columns);
            }
            Kind kind = choices.pick(List.of(Kind.INTEGER, Kind.TEXT, Kind.REAL, Kind.MIXED));
            return Term.computed(value(columns, kind, 2), kind);
        });
    }

    /** An exact column of the kind, or the nearest thing to one. */
    String column(List<Term> columns, Kind kind) {
        List<Term> fitting = columns.stream()
                .filter(column -> column.isExact() && column.kind() == kind)
                .toList();
        if (!fitting.isEmpty()) {
            return choices.pick(fitting).sql();
        }
        String integer = column(columns, Kind.INTEGER);
        return switch (kind) {
            case INTEGER, MIXED -> integer;
            case REAL -> "(" + integer + " / 4.0)";
            case TEXT, FOLDED -> "('amber' || " + integer + ")";
        };
    }

    String anyColumn(List<Term> columns) {
        return choices.pick(columns.stream().filter(Term::isExact).toList()).sql();
    }

    String value(List<Term> columns, Kind kind, int depth) {
        return choices.part(() -> {
            if (depth == 0 || choices.below(3) == 0) {
                return column(columns, kind);
            }
            if (kind != Kind.FOLDED && choices.oneIn(5)) {
                return conditional(columns, kind, depth - 1);
            }
            return switch (kind) {
                case INTEGER -> integer(columns, depth - 1);
                case REAL -> real(columns, depth - 1);
                case TEXT, FOLDED -> text(columns, depth - 1);
                case MIXED -> mixed(columns, depth - 1);
            };
        });
    }

    private String conditional(List<Term> columns, Kind kind, int depth) {
        String value = value(columns, kind, depth);
        String other = choices.oneIn(2) ? value(columns, kind, depth) : literal(kind);
        return switch (choices.below(4)) {
            case 0 -> "coalesce(" + value + ", " + other + ")";
            case 1 -> "nullif(" + value + ", " + other + ")";
            case 2 ->
                "CASE WHEN " + predicate(columns, depth) + " THEN " + value + choices.pick("", " ELSE " + other)
                        + " END";
            default -> {
                Kind tested = choices.pick(KINDS);
                yield "CASE " + column(columns, tested) + " WHEN " + literal(tested) + " THEN " + other + " WHEN "
                        + literal(tested) + " THEN NULL ELSE " + value + " END";
            }
        };
    }

    private String integer(List<Term> columns, int depth) {
        String x = value(columns, Kind.INTEGER, depth);
        return switch (choices.below(9)) {
            case 0, 1 -> "(" + x + choices.pick(" % 10", " + 1", " * 3", " / 100", " & 5", " % 997", " >> 2") + ")";
            case 2, 3 -> "(" + x + choices.pick(" + ", " - ", " / ", " % ") + value(columns, Kind.INTEGER, depth) + ")";
            case 4 -> choices.pick("abs(", "(-", "sign(") + x + ")";
            case 5 -> "length(" + anyColumn(columns) + ")";
            case 6 -> "(" + predicate(columns, depth) + ")";
            case 7 -> depth > 0 ? subqueries.integer(columns) : "instr(" + column(columns, Kind.TEXT) + ", '1')";
            default -> stored(columns, "j", "(# ->> 'n')", "(" + x + " + 0)");
        };
    }

    private String real(List<Term> columns, int depth) {
        String x = value(columns, Kind.REAL, depth);
        return switch (choices.below(3)) {
            case 0 ->
                "(" + x + choices.pick(" + ", " - ")
                        + value(columns, choices.pick(List.of(Kind.REAL, Kind.INTEGER)), depth) + ")";
            case 1 -> "(" + x + choices.pick(" * 2", " + 0.5", " * -3") + ")";
            default -> choices.pick("round(", "abs(") + x + ")";
        };
    }

    private String text(List<Term> columns, int depth) {
        String x = value(columns, choices.pick(List.of(Kind.TEXT, Kind.FOLDED)), depth);
        return switch (choices.below(6)) {
            case 0 -> choices.pick("lower(", "upper(", "trim(") + x + ")";
            case 1 -> "substr(" + x + choices.pick(", 1, 2)", ", 3)", ", -2)", ", 2, 5)");
            case 2 ->
                "(" + x + " || "
                        + anyColumn(columns.stream()
                                .filter(column -> !column.origin().equals("big"))
                                .toList()) + ")";
            case 3 -> "replace(" + x + ", 'm', 'mm')";
            case 4 -> "typeof(" + anyColumn(columns) + ")";
            default ->
                stored(columns, "d", choices.pick("strftime('%Y-%m', #)", "date(#, '+1 month')"), "lower(" + x + ")");
        };
    }

    private String mixed(List<Term> columns, int depth) {
        String x = value(columns, Kind.MIXED, depth);
        String y = value(columns, choices.pick(KINDS), depth);
        return switch (choices.below(3)) {
            case 0 -> "(" + x + choices.pick(" + ", " - ", " * ", " / ", " % ", " | ") + y + ")";
            case 1 -> "CAST(" + x + " AS " + choices.pick("INTEGER", "REAL", "TEXT", "NUMERIC") + ")";
            default -> "iif(" + predicate(columns, 0) + ", " + x + ", " + y + ")";
        };
    }

    /** The form with a copy of a stored column in place of {@code #}, if there is one. */
    private static String stored(List<Term> columns, String origin, String form, String otherwise) {
        return columns.stream()
                .filter(column -> column.origin().equals(origin))
                .map(column -> form.replace("#", column.sql()))
                .findFirst()
                .orElse(otherwise);
    }

    /** For WHERE, ON and the like. Inside a value, its COLLATE would become that value's collation. */
    String condition(List<Term> columns, int depth) {
        return choices.part(() -> switch (choices.below(depth == 0 ? 6 : 13)) {
            case 0, 1, 2, 3, 4 -> predicate(columns, depth);
            case 5 -> likeAnIndex(columns);
            case 6, 7, 8 -> condition(columns, depth - 1) + " AND " + condition(columns, depth - 1);
            case 9, 10 -> "(" + condition(columns, depth - 1) + " OR " + condition(columns, depth - 1) + ")";
            case 11 -> "NOT (" + condition(columns, depth - 1) + ")";
            default -> subqueries.condition(columns);
        });
    }

    /** A condition that a partial index, or one on an expression or with another collation, may serve. */
    private String likeAnIndex(List<Term> columns) {
        List<Term> exact = columns.stream().filter(Term::isExact).toList();
        String compared = " " + comparison() + " ";
        String otherwise = predicate(columns, 0);
        return switch (choices.below(5)) {
            case 0 -> stored(exact, "g", choices.pick("# = 1", "# > 2", "# > 3", "# >= 2"), otherwise);
            case 1 -> stored(exact, "k", "# % 10" + compared + "«" + choices.below(10) + "»", otherwise);
            case 2 -> stored(exact, "s", "lower(#)" + compared + literal(Kind.TEXT), otherwise);
            case 3 -> stored(exact, "s", "# COLLATE NOCASE" + compared + literal(Kind.TEXT), otherwise);
            default -> stored(exact, "c", "#" + compared + literal(Kind.TEXT) + " COLLATE BINARY", otherwise);
        };
    }

    private String predicate(List<Term> columns, int depth) {
        return choices.part(() -> {
            Term x = depth > 0 ? term(columns) : choices.pick(columns);
            String not = choices.pick("", "", " NOT");
            return switch (choices.below(11)) {
                case 0, 1, 2, 3 -> x + " " + comparison() + " " + literal(x);
                case 4 -> x + not + " BETWEEN " + range(literal(x), literal(x));
                case 5, 6 -> x + not + " IN " + list(x);
                case 7 -> x + " IS" + choices.pick("", " NOT") + " NULL";
                case 8 -> anyColumn(columns) + " " + comparison() + " " + anyColumn(columns);
                case 9 -> column(columns, choices.pick(List.of(Kind.TEXT, Kind.FOLDED))) + not + pattern();
                default -> {
                    Term y = choices.pick(columns);
                    String row = "(" + literal(x) + ", " + literal(y) + ")";
                    yield "(" + x + ", " + y + ") " + comparison() + " " + row;
                }
            };
        });
    }

    /** Puts the bounds in the order that most often leaves something between them. */
    private static String range(String a, String b) {
        boolean inOrder = (a.contains("'") || a.length() == b.length()) ? a.compareTo(b) < 0 : a.length() < b.length();
        return inOrder ? a + " AND " + b : b + " AND " + a;
    }

    private String comparison() {
        return choices.pick(COMPARISONS);
    }

    private String pattern() {
        String like = choices.pick(Tables.WORDS) + choices.pick("%", "1%", "_", "%2", "1");
        like = choices.pick("", "", "%") + like;
        return choices.oneIn(3)
                ? " GLOB «'" + like.replace('%', '*').replace("_", "[1-4]") + "'»"
                : " LIKE «'" + like + "'»";
    }

    private String list(Term x) {
        StringJoiner list = new StringJoiner(", ", "(", ")");
        for (int i = choices.oneIn(8) ? 40 : choices.below(4); i >= 0; i--) {
            list.add(literal(x));
        }
        return list.toString();
    }

    /** Most often a value that the term may have, and sometimes one of another class. */
    private String literal(Term term) {
        return choices.part(() -> {
            if (choices.oneIn(10)) {
                return literal(Kind.MIXED);
            }
            return switch (term.origin()) {
                case "g", "v", "a" -> "«" + choices.below(8) + "»";
                case "j" -> "«'{\"n\":" + choices.below(30) + ",\"tags\":[1,\"x\"]}'»";
                case "d" -> "«'2024-0" + (1 + choices.below(9)) + "-15'»";
                default -> literal(term.kind());
            };
        });
    }

    private String literal(Kind kind) {
        return "«" + choices.part(() -> bareLiteral(kind)) + "»";
    }

    private String bareLiteral(Kind kind) {
        return switch (kind) {
            case INTEGER -> Integer.toString(choices.below(choices.pick(List.of(8, 60, 500, 4000))));
            case REAL -> Double.toString(choices.below(1000) / 4.0);
            case TEXT, FOLDED -> "'" + choices.pick(Tables.WORDS) + choices.below(choices.pick(List.of(3, 20))) + "'";
            case MIXED ->
                switch (choices.below(5)) {
                    case 0, 1 -> Integer.toString(choices.below(50));
                    case 2 -> choices.pick("'#'", "#.0", "#.25").replace("#", Integer.toString(choices.below(50)));
                    case 3 -> bareLiteral(Kind.TEXT);
                    default -> choices.pick("NULL", "x'33'", "''", "-1", "1.0e19", "9223372036854775807", "4294967296");
                };
        };
    }
}
