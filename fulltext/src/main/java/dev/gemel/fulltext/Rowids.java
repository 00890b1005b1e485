package dev.gemel.fulltext;

import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The rowids that a query's conditions leave, as ranges in order. It may leave too many: the query tests them again. */
final class Rowids {
    private final Value scratch = new Value();
    private final boolean descending;
    private long least;
    private long greatest;

    /** Those of a list, in ascending order; null without one. */
    private long @Nullable [] listed;

    private int taken;

    // The current range, with both ends.
    long low;
    long high;

    Rowids(boolean descending) {
        this.descending = descending;
    }

    static boolean takes(ColumnConstraint constraint) {
        return constraint.part() == 0 && constraint.kind().compareTo(ColumnConstraint.Kind.GREATER_EQUAL) <= 0;
    }

    void reset() {
        least = Long.MIN_VALUE;
        greatest = Long.MAX_VALUE;
        listed = null;
        taken = 0;
    }

    void restrict(ColumnConstraint.Kind kind, Argument argument) {
        if (kind == ColumnConstraint.Kind.IN) {
            LongStream.Builder all = LongStream.builder();
            for (argument.open(); argument.next(); ) {
                Value value = Affinity.NUMERIC.apply(argument.value(0), scratch);
                if (value.isNumber()) {
                    all.add(value.asLong());
                }
            }
            listed = all.build().sorted().distinct().toArray();
            return;
        }
        Value value = Affinity.NUMERIC.apply(argument.value(0), scratch);
        boolean upper = kind != ColumnConstraint.Kind.GREATER && kind != ColumnConstraint.Kind.GREATER_EQUAL;
        boolean lower = kind != ColumnConstraint.Kind.LESS && kind != ColumnConstraint.Kind.LESS_EQUAL;
        if (value.isNumber()) {
            // Whichever way a real is rounded, no integer on its proper side is lost.
            least = lower ? Math.max(least, value.asLong()) : least;
            greatest = upper ? Math.min(greatest, value.asLong()) : greatest;
        } else if (value.isNull() || lower) {
            least = Long.MAX_VALUE;
            greatest = Long.MIN_VALUE;
        }
    }

    /** Goes back to before the first range. */
    void rewind() {
        taken = 0;
    }

    boolean next() {
        if (listed == null) {
            low = least;
            high = greatest;
            return taken++ == 0 && low <= high;
        }
        while (taken < listed.length) {
            low = listed[descending ? listed.length - 1 - taken : taken];
            high = low;
            taken++;
            if (low >= least && low <= greatest) {
                return true;
            }
        }
        return false;
    }

    /** Leaves of the current range what comes after a rowid in it, and returns whether that is anything. */
    boolean skipPast(long rowid) {
        if (rowid == (descending ? low : high)) {
            return false;
        }
        low = descending ? low : rowid + 1;
        high = descending ? rowid - 1 : high;
        return true;
    }
}
