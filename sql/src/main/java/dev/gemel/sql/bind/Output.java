package dev.gemel.sql.bind;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a query's result.
 *
 * @param collation null if it has none of its own
 * @param inSubquery its name where the query stands in a FROM or WITH clause: that of a column as it was written
 * @param inSchema its name where the query defines a view or a table: that of a column as it was declared
 */
public record Output(
        ResultColumn description,
        Affinity affinity,
        @Nullable Collation collation,
        String inSubquery,
        String inSchema) {
    // The kinds of value that SQLite takes an expression to give, as bits.
    private static final int NUMBER = 1;
    private static final int TEXT = 2;

    Output(ResultColumn description, Affinity affinity, @Nullable Collation collation) {
        this(description, affinity, collation, description.label(), description.label());
    }

    Output named(String asInSubquery, String asInSchema) {
        return new Output(description, affinity, collation, asInSubquery, asInSchema);
    }

    public Collation collationOrBinary() {
        return collation != null ? collation : Collation.BINARY;
    }

    /** The column of a source that holds this output. */
    Expr in(int source, int index) {
        return Expr.column(source, index, affinity, collationOrBinary());
    }

    /** The leftmost term that has a collation or an affinity gives it; an affinity that the terms contradict is lost. */
    static Output ofCompound(List<BoundQuery> terms, int column) {
        Collation collation = null;
        Affinity affinity = Affinity.NONE;
        int kinds = 0;
        for (BoundQuery term : terms) {
            Output output = term.outputs().get(column);
            collation = collation != null ? collation : output.collation();
            affinity = affinity != Affinity.NONE ? affinity : output.affinity();
        }
        for (int i = 0; affinity != Affinity.NONE && i < terms.size(); i++) {
            kinds |= kindsOf(terms.get(i), column);
        }
        boolean mixed = affinity == Affinity.TEXT ? (kinds & NUMBER) != 0 : affinity.isNumeric() && (kinds & TEXT) != 0;
        Output first = terms.get(0).outputs().get(column);
        return new Output(
                first.description, mixed ? Affinity.BLOB : affinity, collation, first.inSubquery, first.inSchema);
    }

    private static int kindsOf(BoundQuery term, int column) {
        Affinity affinity = term.outputs().get(column).affinity();
        if (term.query() instanceof Block block) {
            return kindsOf(block.results().get(column));
        }
        return affinity == Affinity.NONE && term.query() instanceof Values list
                ? kindsOf(list, column)
                : kindsOf(affinity);
    }

    private static int kindsOf(Values list, int column) {
        int kinds = 0;
        RecordReader cells = new RecordReader();
        Value cell = new Value();
        cells.reset(list.fields(), 0, list.fields().length);
        for (int row = 0; row < list.count(); row++) {
            cells.read(row * list.width() + column, cell);
            kinds |= kindOf(cell);
        }
        for (int other : list.cells()) {
            kinds |= other % list.width() == column ? NUMBER | TEXT : 0;
        }
        return kinds;
    }

    private static int kindsOf(Expr value) {
        Op op = value.op();
        if (op instanceof Op.Literal literal) {
            return kindOf(literal.value());
        } else if (op instanceof Op.Retype retype && retype.kind() != Op.Retype.Kind.COLUMN) {
            return kindsOf(value.operand(0));
        } else if (op instanceof Op.Let) {
            return kindsOf(value.operand(1));
        } else if (op instanceof Op.Binary binary) {
            return binary.operator() == Operator.CONCAT ? TEXT : NUMBER;
        } else if (value.is(Op.Plain.CASE)) {
            int kinds = kindsOf(value.operand(value.operands().size() - 1));
            for (int i = 1; i < value.operands().size(); i += 2) {
                kinds |= kindsOf(value.operand(i));
            }
            return kinds;
        }
        boolean truth = op instanceof Op.Compare
                || op instanceof Op.CompareRows
                || op instanceof Op.In
                || (op instanceof Op.Plain && !value.is(Op.Plain.COALESCE))
                || (op instanceof Op.FirstRow first && first.column() == Op.FirstRow.EXISTS);
        return truth ? NUMBER : kindsOf(value.affinity());
    }

    private static int kindsOf(Affinity affinity) {
        return affinity.isNumeric() ? NUMBER : affinity == Affinity.TEXT ? TEXT : NUMBER | TEXT;
    }

    private static int kindOf(Value value) {
        return value.isNumber() ? NUMBER : value.type() == Value.TEXT ? TEXT : 0;
    }
}
