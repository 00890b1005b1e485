package dev.gemel.sql.expr;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * What the parts of one compiled program share: a statement, or one trigger's body. Results that are worked out once,
 * such as an uncorrelated subquery's, last until the next {@link #reset}.
 */
public final class Run {
    private static final int STEPS_BETWEEN_CHECKS = 1024;

    /** Holds memory or files until it is released. */
    public interface Holder {
        void release();
    }

    private final Context context;
    private final Value[] parameters;
    private final List<Holder> holders = new ArrayList<>();
    private int stepsLeft = STEPS_BETWEEN_CHECKS;

    /** The registers of the parameters are read as the program runs. */
    public Run(Context context, Value[] parameters) {
        this.context = context;
        this.parameters = parameters;
    }

    public Context context() {
        return context;
    }

    public Value parameter(int index) {
        if (index >= parameters.length) {
            throw SqlException.error("parameters are not allowed here");
        }
        return parameters[index];
    }

    /** Has {@code holder} released at the next reset. It asks again each time that it takes hold of something. */
    public void hold(Holder holder) {
        holders.add(holder);
    }

    /** Ends an execution, whether it finished or failed. */
    public void reset() {
        while (!holders.isEmpty()) {
            holders.remove(holders.size() - 1).release();
        }
    }

    /** Called in every loop that may run long. */
    public void step() {
        if (--stepsLeft == 0) {
            stepsLeft = STEPS_BETWEEN_CHECKS;
            context.checkCancelled();
        }
    }
}
