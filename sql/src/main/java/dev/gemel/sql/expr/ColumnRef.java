package dev.gemel.sql.expr;

import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column of the current row of some {@link Registers}. */
public final class ColumnRef extends Expr {
    private final Registers row;
    private final int column;
    private final Affinity affinity;
    private final @Nullable Collation collation;

    public ColumnRef(Registers row, int column, Affinity affinity, @Nullable Collation collation) {
        this.row = row;
        this.column = column;
        this.affinity = affinity;
        this.collation = collation;
    }

    public Registers row() {
        return row;
    }

    public int column() {
        return column;
    }

    @Override
    public Value eval() {
        return row.get(column);
    }

    @Override
    public Affinity affinity() {
        return affinity;
    }

    @Override
    public @Nullable Collation collation() {
        return collation;
    }

    @Override
    protected Object signature() {
        return List.of(row, column);
    }

    @Override
    public void collectColumns(Collection<ColumnRef> into) {
        into.add(this);
    }
}
