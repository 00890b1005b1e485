package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells whether a condition keeps or drops whole groups: whether it is the same for all rows with equal keys. */
record Partitions(List<SortKey> keys, BitSet sources) {
    /** {@code sources} are those whose columns vary from row to row. */
    boolean areKeptWholeBy(Expr condition) {
        if (!condition.readsAny(sources)) {
            return condition.isDeterministic();
        }
        SortKey key = keyOf(condition);
        if (key != null || condition.op() instanceof Op.ColumnRef) {
            return key != null && equalMeansSame(key);
        }
        for (int i = 0; i < condition.operands().size(); i++) {
            if (!isComparedAsKey(condition, i) && !areKeptWholeBy(condition.operand(i))) {
                return false;
            }
        }
        return condition.isDeterministic();
    }

    /** It does not for 1 and 1.0, which no typed column holds both of, nor for 'a' and 'A' under NOCASE. */
    private static boolean equalMeansSame(SortKey key) {
        Expr value = key.value().core();
        return key.collation().isSame(Collation.BINARY)
                && (value.affinity() == Affinity.TEXT
                        || (value.affinity().isNumeric() && value.op() instanceof Op.ColumnRef));
    }

    private @Nullable SortKey keyOf(Expr value) {
        for (SortKey key : keys) {
            if (key.value().core().isSame(value.core())) {
                return key;
            }
        }
        return null;
    }

    private boolean isComparedAsKey(Expr condition, int operand) {
        Comparing comparing = null;
        if (condition.op() instanceof Op.Compare compare) {
            comparing = compare.comparing();
        } else if (condition.op() instanceof Op.CompareRows rows) {
            comparing = rows.comparings().get(operand % rows.comparings().size());
        } else if (condition.op() instanceof Op.In in
                && operand < in.comparings().size()) {
            comparing = in.comparings().get(operand);
        }
        SortKey key = keyOf(condition.operand(operand));
        return comparing != null
                && key != null
                && key.collation().isSame(comparing.collation())
                && switch (comparing.affinity()) {
                    case TEXT -> key.value().affinity() == Affinity.TEXT;
                    case NUMERIC -> key.collation().isBuiltIn();
                    default -> true;
                };
    }
}
