package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.value.Registers;

/** What the two ways of running a {@link Node.Aggregate} share. */
abstract class Aggregation extends Operator implements Holder {
    final Node.Aggregate node;
    final Execution execution;
    final Feed feed;
    final SortColumn[] keys;
    final Registers results;
    final Registers carried;
    boolean started;
    private boolean held;

    Aggregation(Node.Aggregate node, Operators operators) {
        operators.requireBuiltIn(node.keys());
        this.node = node;
        execution = operators.execution;
        feed = operators.feed(node.input());
        keys = node.keys().toArray(new SortColumn[0]);
        int width = node.calls().isEmpty()
                ? 0
                : node.calls().get(node.calls().size() - 1).column() + 1;
        results = operators.environment.define(node.source(), width);
        carried = operators.environment.define(node.carriedSource(), node.carried().length);
    }

    /** Gives up the groups' state. */
    abstract void forget();

    /** An aggregate's own value, such as the text of {@code group_concat}, may be large without asking anyone. */
    @Override
    final void open() {
        started = false;
        if (!held) {
            held = true;
            execution.hold(this);
        }
    }

    @Override
    public final void clear() {
        held = false;
        forget();
    }
}
