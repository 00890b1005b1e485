package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Value;
import java.util.List;
import java.util.StringJoiner;

/** Prints expressions for tests and debugging. A column is its source's number and its position, as in {@code 2.0}. */
final class ExprText {
    private ExprText() {}

    static String of(Expr expression) {
        Op op = expression.op();
        if (op instanceof Op.Literal literal) {
            return literal.value().type() == Value.TEXT
                    ? "'" + literal.value() + "'"
                    : literal.value().toString();
        } else if (op instanceof Op.ColumnRef column) {
            return "#" + column.source() + "." + column.index();
        } else if (op instanceof Op.Parameter parameter) {
            return "?" + (parameter.index() + 1);
        } else if (op instanceof Op.Retype retype) {
            return (retype.kind() == Op.Retype.Kind.PLUS ? "+" : "") + expression.operand(0);
        } else if (op instanceof Op.In in) {
            return list(expression.operands().subList(0, in.comparings().size()), ", ") + " IN "
                    + subquery(in.subquery(), expression);
        } else if (op instanceof Op.FirstRow first) {
            return (first.column() == Op.FirstRow.EXISTS ? "EXISTS " : "") + subquery(first.subquery(), expression);
        } else if (op instanceof Op.Compare compare) {
            return list(expression.operands(), " " + symbol(compare.operator()) + " ");
        } else if (op instanceof Op.Binary binary) {
            return "(" + list(expression.operands(), " " + symbol(binary.operator()) + " ") + ")";
        } else if (expression.is(Op.Plain.AND) || expression.is(Op.Plain.OR)) {
            return "(" + list(expression.operands(), " " + op + " ") + ")";
        }
        String name = op instanceof Op.FunctionCall call
                ? call.name()
                : op instanceof Op.Plain ? op.toString() : op.getClass().getSimpleName();
        return name + "(" + list(expression.operands(), ", ") + ")";
    }

    private static String subquery(Subquery subquery, Expr user) {
        String text = "{" + QueryText.of(subquery.query()) + "}";
        return subquery.isCorrelated()
                ? text + " WITH #" + subquery.argumentSource() + "(" + list(user.subqueryArguments(), ", ") + ")"
                : text;
    }

    static String list(List<Expr> all, String separator) {
        StringJoiner text = new StringJoiner(separator);
        for (Expr each : all) {
            text.add(of(each));
        }
        return text.toString();
    }

    private static String symbol(Operator operator) {
        return switch (operator) {
            case EQUAL -> "=";
            case NOT_EQUAL -> "<>";
            case LESS -> "<";
            case LESS_EQUAL -> "<=";
            case GREATER -> ">";
            case GREATER_EQUAL -> ">=";
            case ADD -> "+";
            case SUBTRACT -> "-";
            case MULTIPLY -> "*";
            case DIVIDE -> "/";
            case REMAINDER -> "%";
            case CONCAT -> "||";
            default -> operator.name().replace('_', ' ');
        };
    }
}
