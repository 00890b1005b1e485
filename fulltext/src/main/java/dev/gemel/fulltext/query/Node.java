package dev.gemel.fulltext.query;

import dev.gemel.fulltext.index.RowCursor;
import java.util.List;

/** The rows that match a part of a query. */
abstract class Node extends RowCursor {
    private final RowCursor[] inputs;

    Node(RowCursor[] inputs) {
        this.inputs = inputs;
    }

    @Override
    public final void rewind() {
        super.rewind();
        for (RowCursor input : inputs) {
            input.rewind();
        }
    }

    /** Adds the phrases that make the current row match, in the order of the query. */
    abstract void addPhrases(List<PhraseCursor> into);

    /** Moves to the first row from the target on that all inputs have, and that {@link #accepts} then. */
    final boolean moveTogether(long from) {
        long target = from;
        for (int agreed = 0, i = 0;
                i < inputs.length && inputs[i].seek(target);
                i = i + 1 == inputs.length ? 0 : i + 1) {
            agreed = inputs[i].key() == target ? agreed + 1 : 1;
            target = inputs[i].key();
            if (agreed == inputs.length) {
                if (accepts()) {
                    return found(target);
                } else if (target++ == Long.MAX_VALUE) {
                    return false;
                }
                agreed = 0;
            }
        }
        return false;
    }

    boolean accepts() {
        return true;
    }

    /** AND. */
    static final class All extends Node {
        private final Node[] operands;

        All(Node[] operands) {
            super(operands);
            this.operands = operands;
        }

        @Override
        protected boolean move(long target) {
            return moveTogether(target);
        }

        @Override
        void addPhrases(List<PhraseCursor> into) {
            for (Node operand : operands) {
                operand.addPhrases(into);
            }
        }
    }

    /** OR. */
    static final class Any extends Node {
        private final Node[] operands;

        Any(Node[] operands) {
            super(operands);
            this.operands = operands;
        }

        @Override
        protected boolean move(long target) {
            boolean any = false;
            long least = Long.MAX_VALUE;
            for (Node operand : operands) {
                if (operand.seek(target)) {
                    any = true;
                    least = Math.min(least, operand.key());
                }
            }
            return any && found(least);
        }

        @Override
        void addPhrases(List<PhraseCursor> into) {
            for (Node operand : operands) {
                if (operand.isAt(key())) {
                    operand.addPhrases(into);
                }
            }
        }
    }

    /** NOT. */
    static final class Except extends Node {
        private final Node[] operands;

        Except(Node[] operands) {
            super(operands);
            this.operands = operands;
        }

        @Override
        protected boolean move(long target) {
            for (boolean more = operands[0].seek(target); more; more = operands[0].next()) {
                long key = operands[0].key();
                boolean excluded = false;
                for (int i = 1; i < operands.length && !excluded; i++) {
                    excluded = operands[i].seek(key) && operands[i].key() == key;
                }
                if (!excluded) {
                    return found(key);
                }
            }
            return false;
        }

        @Override
        void addPhrases(List<PhraseCursor> into) {
            operands[0].addPhrases(into);
        }
    }
}
