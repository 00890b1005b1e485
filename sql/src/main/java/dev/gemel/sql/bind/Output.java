package dev.gemel.sql.bind;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a query's result.
 *
 * @param collation null if it has none of its own
 */
public record Output(
        ResultColumn description,
        Affinity affinity,
        @Nullable Collation collation) {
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
        boolean mixed = false;
        for (BoundQuery term : terms) {
            Output output = term.outputs().get(column);
            collation = collation != null ? collation : output.collation();
            affinity = affinity != Affinity.NONE ? affinity : output.affinity();
        }
        for (BoundQuery term : terms) {
            Affinity own = term.outputs().get(column).affinity();
            Value literal = term.query() instanceof Block block
                    ? block.results().get(column).literalValue()
                    : null;
            int type = literal == null ? -1 : literal.type();
            boolean mayBeText = own == Affinity.TEXT || (!own.isNumeric() && (type == Value.TEXT || type == -1));
            boolean mayBeNumber = own.isNumeric() || (own != Affinity.TEXT && type != Value.NULL && type < Value.TEXT);
            mixed |=
                    affinity == Affinity.TEXT ? mayBeNumber : affinity.isNumeric() && mayBeText && own != Affinity.NONE;
            mixed |= affinity.isNumeric() && type == Value.TEXT;
        }
        return new Output(
                terms.get(0).outputs().get(column).description(), mixed ? Affinity.BLOB : affinity, collation);
    }
}
