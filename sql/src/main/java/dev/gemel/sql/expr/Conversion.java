package dev.gemel.sql.expr;

import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CAST, or the milder conversion that storing in a column applies. */
public final class Conversion extends Expr {
    private final Expr operand;
    private final Affinity target;
    private final boolean cast;
    private final Value result = new Value();

    private Conversion(Expr operand, Affinity target, boolean cast) {
        super(operand);
        this.operand = operand;
        this.target = target;
        this.cast = cast;
    }

    public static Expr cast(Expr operand, Affinity target) {
        return new Conversion(operand, target, true);
    }

    public static Expr stored(Expr operand, Affinity target) {
        return new Conversion(operand, target, false);
    }

    @Override
    public Value eval() {
        return cast ? target.cast(operand.eval(), result) : target.apply(operand.eval(), result);
    }

    @Override
    public Affinity affinity() {
        return target;
    }

    @Override
    public @Nullable Collation collation() {
        return operand.collation();
    }

    @Override
    protected Object signature() {
        return List.of(target, cast);
    }
}
