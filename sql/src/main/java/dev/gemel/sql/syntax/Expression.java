package dev.gemel.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression as written. {@code LIKE} and its kin, {@code ->} and {@code CURRENT_TIME} are {@link Call}s; the
 * negated operators are NOT around the plain ones; {@code ISNULL} is {@code IS NULL}.
 */
public sealed interface Expression {
    /** The expressions directly within this one, but for those of a subquery. */
    default List<Expression> children() {
        return List.of();
    }

    /** The query directly within this expression, if any. */
    default @Nullable Select query() {
        return null;
    }

    /** The value is null, a Long, a Double, a String or a byte[]. */
    record Literal(@Nullable Object value) implements Expression {}

    /** The index counts from 0. */
    record Parameter(int index) implements Expression {}

    /** It may also turn out to be TRUE, FALSE, or a string in double quotes. */
    record ColumnName(@Nullable Name database, @Nullable Name table, Name column) implements Expression {
        public static ColumnName of(String column) {
            return new ColumnName(null, null, Name.of(column));
        }

        @Override
        public String toString() {
            return (database == null ? "" : database + ".") + (table == null ? "" : table + ".") + column;
        }
    }

    /** The operators of one operand. */
    enum Prefix {
        NOT,
        MINUS,
        PLUS,
        BIT_NOT
    }

    record Unary(Prefix operator, Expression operand) implements Expression {
        @Override
        public List<Expression> children() {
            return List.of(operand);
        }
    }

    record Binary(Operator operator, Expression left, Expression right) implements Expression {
        @Override
        public List<Expression> children() {
            return List.of(left, right);
        }
    }

    record Between(Expression value, Expression low, Expression high) implements Expression {
        @Override
        public List<Expression> children() {
            return List.of(value, low, high);
        }
    }

    record InList(Expression value, List<Expression> items) implements Expression {
        @Override
        public List<Expression> children() {
            List<Expression> all = new ArrayList<>(List.of(value));
            all.addAll(items);
            return all;
        }
    }

    /** {@code IN table} is {@code IN (SELECT * FROM table)}. */
    record InQuery(Expression value, @Override Select query) implements Expression {
        @Override
        public List<Expression> children() {
            return List.of(value);
        }
    }

    record Subquery(@Override Select query) implements Expression {}

    record Exists(@Override Select query) implements Expression {}

    record Cast(Expression operand, String type) implements Expression {
        @Override
        public List<Expression> children() {
            return List.of(operand);
        }
    }

    record Collate(Expression operand, String collation) implements Expression {
        @Override
        public List<Expression> children() {
            return List.of(operand);
        }
    }

    record Case(
            @Nullable Expression operand,
            List<Expression> whens,
            List<Expression> thens,
            @Nullable Expression otherwise)
            implements Expression {
        @Override
        public List<Expression> children() {
            List<Expression> all = new ArrayList<>(whens);
            all.addAll(thens);
            if (operand != null) {
                all.add(operand);
            }
            if (otherwise != null) {
                all.add(otherwise);
            }
            return all;
        }
    }

    /** {@code count(*)} has no arguments. */
    record Call(
            String name,
            List<Expression> arguments,
            boolean distinct,
            List<Ordering> orderBy,
            @Nullable Expression filter,
            @Nullable Window over)
            implements Expression {
        public static Call of(String name, Expression... arguments) {
            return new Call(name, List.of(arguments), false, List.of(), null, null);
        }

        @Override
        public List<Expression> children() {
            List<Expression> all = new ArrayList<>(arguments);
            for (Ordering term : orderBy) {
                all.add(term.expression());
            }
            if (filter != null) {
                all.add(filter);
            }
            if (over != null) {
                all.addAll(over.expressions());
            }
            return all;
        }
    }

    /** Two or more values in parentheses. */
    record Row(List<Expression> items) implements Expression {
        @Override
        public List<Expression> children() {
            return items;
        }
    }

    /** The action is not REPLACE, and only IGNORE has no message. */
    record Raise(ConflictAction action, @Nullable Expression message) implements Expression {
        @Override
        public List<Expression> children() {
            return message == null ? List.of() : List.of(message);
        }
    }
}
