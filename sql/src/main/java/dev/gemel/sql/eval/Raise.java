package dev.gemel.sql.eval;

import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;

/** RAISE, in a trigger. */
public final class Raise extends Evaluator {
    /** What it throws. The writer that fired the trigger acts on it. */
    public static final class Signal extends RuntimeException {
        private final ConflictAction action;

        Signal(ConflictAction action, String message) {
            super(message, null, false, false);
            this.action = action;
        }

        public ConflictAction action() {
            return action;
        }
    }

    private final ConflictAction action;
    private final Evaluator message;

    Raise(ConflictAction action, Evaluator message) {
        this.action = action;
        this.message = message;
    }

    @Override
    public Value eval() {
        throw new Signal(action, message.eval().asString());
    }
}
