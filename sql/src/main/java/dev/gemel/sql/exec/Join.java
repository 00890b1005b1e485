package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.value.Registers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** See {@link Node.Join}. */
final class Join extends Operator {
    /** A hash table that costs this many times less than the left input is built first: it may be empty. */
    private static final double MIN_LEFT_TO_BUILD = 20;

    private final Execution execution;
    private final boolean buildsFirst;
    private final Operator left;
    private final Operator right;
    private final Registers rightRow;
    private final boolean optional;
    private final @Nullable Unmatched unmatched;
    private boolean rightIsOpen;
    private boolean matched;
    private boolean joinsNothing;
    private boolean leftIsDone;

    private record Unmatched(Operator scan, SeenRows matched, List<Registers> leftRows) {}

    Join(Node.Join node, Operator left, Operator right, Operators operators) {
        this.execution = operators.execution;
        this.left = left;
        this.right = right;
        this.rightRow = operators.environment.define(node.source(), 0);
        this.optional = node.optional();
        this.buildsFirst = !optional
                && MIN_LEFT_TO_BUILD * node.right().estimate().setup()
                        < node.left().estimate().cost();
        Node.Unmatched rest = node.unmatched();
        this.unmatched = rest == null ? null : unmatched(node.source(), rest, operators);
    }

    private static Unmatched unmatched(int source, Node.Unmatched node, Operators operators) {
        List<Registers> leftRows = new ArrayList<>();
        BitSet sources = node.leftSources();
        for (int each = sources.nextSetBit(0); each >= 0; each = sources.nextSetBit(each + 1)) {
            leftRows.add(operators.environment.define(each, 0));
        }
        return new Unmatched(operators.of(node.scan()), new SeenRows(source, node.identity(), operators), leftRows);
    }

    @Override
    void open() {
        right.invalidate();
        if (unmatched != null) {
            unmatched.scan.invalidate();
            unmatched.matched.clear();
        }
        rightIsOpen = false;
        if (buildsFirst) {
            right.prepare();
        }
        joinsNothing = buildsFirst && right.isAlwaysEmpty();
        leftIsDone = false;
        left.open();
    }

    @Override
    boolean next() {
        while (!leftIsDone) {
            if (rightIsOpen) {
                execution.step();
                if (right.next()) {
                    matched = true;
                    if (unmatched != null) {
                        unmatched.matched.add();
                    }
                    return true;
                }
                rightIsOpen = false;
                if (optional && !matched) {
                    rightRow.moveToNulls();
                    return true;
                }
                joinsNothing = !matched && right.isAlwaysEmpty();
            }
            if (!joinsNothing && left.next()) {
                right.open();
                rightIsOpen = true;
                matched = false;
            } else {
                leftIsDone = true;
                startUnmatched();
            }
        }
        return unmatched != null && nextUnmatched(unmatched);
    }

    private void startUnmatched() {
        if (unmatched != null) {
            for (Registers row : unmatched.leftRows) {
                row.moveToNulls();
            }
            unmatched.scan.open();
        }
    }

    private static boolean nextUnmatched(Unmatched rest) {
        while (rest.scan.next()) {
            if (!rest.matched.hasCurrent()) {
                return true;
            }
        }
        return false;
    }
}
