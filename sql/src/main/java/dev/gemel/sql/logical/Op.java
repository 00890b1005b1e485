package dev.gemel.sql.logical;

import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an {@link Expr} does with its operands. */
public sealed interface Op {
    /** Whether the two give the same value for the same operands. */
    default boolean isSame(Op other) {
        return false;
    }

    /** The register is never changed. */
    record Literal(Value value) implements Op {
        @Override
        public boolean isSame(Op other) {
            return other instanceof Literal that
                    && value.type() == that.value.type()
                    && (value.isNumber()
                            ? value.integer() == that.value.integer()
                            : value.compare(that.value, Collation.BINARY) == 0);
        }
    }

    /** A value that stays the same throughout an execution: a statement's parameter, or a column of NEW or OLD. */
    record Parameter(int index) implements Op {
        @Override
        public boolean isSame(Op other) {
            return other instanceof Parameter that && index == that.index;
        }
    }

    /** A column of a source's current row. */
    record ColumnRef(
            int source,
            int index,
            Affinity affinity,
            @Nullable Collation collation) implements Op {
        @Override
        public boolean isSame(Op other) {
            return other instanceof ColumnRef that && source == that.source && index == that.index;
        }
    }

    /** Its operand's value, with another affinity or collation. */
    record Retype(
            Kind kind,
            Affinity affinity,
            @Nullable Collation collation,
            @Nullable Collation explicit) implements Op {
        /** Why the value is passed on. */
        public enum Kind {
            COLLATE,
            /** Unary plus, which also keeps the planner from using an index for its operand. */
            PLUS,
            /** It stands for a column. A column holds text, so what passes through one is no longer JSON. */
            COLUMN
        }

        @Override
        public boolean isSame(Op other) {
            return other instanceof Retype that
                    && kind == that.kind
                    && affinity == that.affinity
                    && (collation == null
                            ? that.collation == null
                            : (that.collation != null && collation.isSame(that.collation)));
        }
    }

    /** CAST, or the milder conversion that storing in a column applies. */
    record Convert(Affinity target, boolean cast) implements Op {
        @Override
        public boolean isSame(Op other) {
            return other instanceof Convert that && target == that.target && cast == that.cast;
        }
    }

    /** An arithmetic or bit operator, or {@code ||}. */
    record Binary(Operator operator) implements Op {
        @Override
        public boolean isSame(Op other) {
            return other instanceof Binary that && operator == that.operator;
        }
    }

    /** {@code =}, {@code <}, {@code IS} and their kin. */
    record Compare(Operator operator, Comparing comparing) implements Op {
        /** Bits 0, 1 and 2 say whether less, equal and greater satisfy the operator. */
        public static int accepted(Operator operator) {
            return switch (operator) {
                case LESS -> 0b001;
                case EQUAL, IS -> 0b010;
                case LESS_EQUAL -> 0b011;
                case GREATER -> 0b100;
                case GREATER_EQUAL -> 0b110;
                default -> 0b101;
            };
        }

        /** Whether NULL is compared like any other value. */
        public boolean comparesNulls() {
            return operator == Operator.IS || operator == Operator.IS_NOT;
        }

        @Override
        public boolean isSame(Op other) {
            return other instanceof Compare that && operator == that.operator && comparing.isSame(that.comparing);
        }
    }

    /** An inequality of two rows. The operands are all of the left row and then all of the right. */
    record CompareRows(Operator operator, List<Comparing> comparings) implements Op {}

    /** The operations that need no more said of them. */
    enum Plain implements Op {
        AND,
        OR,
        NOT,
        IS_TRUE,
        IS_FALSE,
        /** {@code ~}. */
        COMPLEMENT,
        /** The operands are each condition followed by its result, and last the result if none holds. */
        CASE,
        /** The first operand that is not NULL. Those after it are not evaluated. */
        COALESCE;

        @Override
        public boolean isSame(Op other) {
            return equals(other);
        }
    }

    /**
     * A call of a scalar function.
     *
     * @param name in lower case
     * @param collation see {@link CallSite}, as for {@code storedIn}
     * @param inQuery whether a call with constant arguments may be made only once in each execution
     */
    record FunctionCall(
            String name,
            SqlFunction.OfScalar function,
            boolean builtIn,
            Collation collation,
            @Nullable String storedIn,
            boolean inQuery)
            implements Op {
        /** Whether it is the built-in LIKE or GLOB, whose operands are the pattern, the text and perhaps an escape. */
        public boolean matchesPattern() {
            return builtIn && (name.equals("like") || name.equals("glob"));
        }

        /** Whether its result mostly follows from the type and length of its operand. */
        public boolean needsOnlyOutline() {
            return builtIn && (name.equals("length") || name.equals("octet_length") || name.equals("typeof"));
        }

        @Override
        public boolean isSame(Op other) {
            return other instanceof FunctionCall that && name.equals(that.name) && collation.isSame(that.collation);
        }
    }

    /** Evaluates its first operand once, as column 0 of {@code source}, for the second to read. */
    record Let(int source) implements Op {}

    /** A column of a subquery's first row, or EXISTS. The operands are the subquery's arguments. */
    record FirstRow(Subquery subquery, int column, Affinity affinity) implements Op {
        public static final int EXISTS = -1;
    }

    /** IN. The operands are one for each of {@code comparings}, and then the subquery's arguments. */
    record In(Subquery subquery, List<Comparing> comparings) implements Op {
        @Override
        public boolean isSame(Op other) {
            return other instanceof In that
                    && comparings.size() == 1
                    && comparings.get(0).isSame(that.comparings.get(0))
                    && subquery.query() instanceof Values list
                    && that.subquery.query() instanceof Values otherList
                    && list.isSame(otherList);
        }
    }

    /**
     * A bound on the text that a LIKE or GLOB pattern can match: the lower is inclusive and the upper exclusive. The
     * operands are the pattern and perhaps its escape character.
     */
    record PatternEdge(boolean glob, boolean foldsCase, boolean upper) implements Op {}

    /** RAISE, in a trigger. The operand is its message. */
    record Raise(ConflictAction action) implements Op {}
}
