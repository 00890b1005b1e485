package dev.gemel.sql.expr;

import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value passed on with another affinity or collation: COLLATE, unary plus, or a column of a flattened subquery. */
public final class Retyped extends Expr {
    private final Expr operand;
    private final Affinity affinity;
    private final @Nullable Collation collation;
    private final @Nullable Collation explicit;
    private final boolean transparent;

    /** A table's column holds text, so what passes through one is no longer JSON. */
    private final boolean isColumn;

    private final Value plain = new Value();

    private Retyped(
            Expr operand,
            Affinity affinity,
            @Nullable Collation collation,
            @Nullable Collation explicit,
            boolean transparent) {
        super(operand);
        this.operand = operand;
        this.affinity = affinity;
        this.collation = collation;
        this.explicit = explicit;
        this.transparent = transparent;
        this.isColumn = transparent && explicit == null;
    }

    public static Expr collate(Expr operand, Collation collation) {
        return new Retyped(operand, operand.affinity(), collation, collation, true);
    }

    /** Unary plus, which also keeps the planner from using an index for its operand. */
    public static Expr plus(Expr operand) {
        return new Retyped(operand, Affinity.NONE, operand.collation(), operand.explicitCollation(), false);
    }

    /** An expression that stands for a column, whose collation is never explicit. */
    public static Expr asColumn(Expr operand, Affinity affinity, Collation collation) {
        return operand instanceof ColumnRef && operand.affinity() == affinity
                ? operand
                : new Retyped(operand, affinity, collation, null, true);
    }

    /** An expression with a collation of its own and no affinity, such as an aggregate of {@code x COLLATE c}. */
    public static Expr explicitly(Expr operand, @Nullable Collation collation) {
        return collation == null ? operand : collate(operand, collation);
    }

    @Override
    public Value eval() {
        Value value = operand.eval();
        return isColumn && value.isJson() ? plain.set(value).markJson(false) : value;
    }

    @Override
    public int truth() {
        return operand.truth();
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
    public @Nullable Collation explicitCollation() {
        return explicit;
    }

    @Override
    public Expr core() {
        return transparent ? operand.core() : this;
    }

    @Override
    protected Object signature() {
        return List.of(affinity, collationOrBinary(), explicit != null, transparent);
    }
}
