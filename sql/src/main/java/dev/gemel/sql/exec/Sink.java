package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.spill.KeyBatch;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes all rows of a {@link Feed}. One that can be {@linkplain #split split} may get them in parts, on several threads,
 * and then {@linkplain #absorb absorbs} the later parts in order. It must end up as though it had had all rows itself.
 */
public abstract class Sink implements Holder {
    private boolean partial;
    private Value[] row = {};

    /** The registers are valid only during the call. */
    protected abstract void add(Value[] values);

    /** Adds those rows of a batch. */
    protected void add(Vector[] columns, int[] rows, int count) {
        for (int i = 0; i < count; i++) {
            add(rowOf(columns, rows[i]));
        }
    }

    /** Lets go of the last batch, into which its registers point. */
    final void forgetRow() {
        row = Value.array(0);
    }

    final Value[] rowOf(Vector[] columns, int index) {
        row = row.length == columns.length ? row : Value.array(columns.length);
        for (int column = 0; column < columns.length; column++) {
            columns[column].get(index, row[column]);
        }
        return row;
    }

    /** An empty sink of the same kind for that execution, or null if it must have all rows itself. */
    protected @Nullable Sink split(Execution execution) {
        return null;
    }

    /** Called on the thread that has filled a part, for work that need not wait for the others. */
    protected void finishPart() {}

    /** Returns false if that cannot be done exactly. It is then cleared, and gets all rows again. */
    protected boolean absorb(Sink later) {
        return false;
    }

    /** Whether it is being filled beside others. One that cannot go on so throws {@link StaysOnCaller}. */
    protected final boolean isPartial() {
        return partial;
    }

    final void setPartial(boolean value) {
        partial = value;
    }

    /** If its first sort key alone can show a row to be of no use, that test. */
    @Nullable
    TopRows topRows() {
        return null;
    }

    static KeyWriter writeKey(SortColumn[] keys, Value[] values, KeyWriter into) {
        into.clear();
        for (SortColumn key : keys) {
            key.order().write(values[key.column()], into);
        }
        return into;
    }

    static boolean areBuiltIn(List<SortColumn> keys) {
        boolean builtIn = true;
        for (SortColumn key : keys) {
            builtIn &= key.order().collation().isBuiltIn();
        }
        return builtIn;
    }

    /** Replaces the content of {@code into} with the keys of the rows from {@code from} on, as many as fit. */
    @CompiledAlone
    static void writeKeys(
            SortColumn[] keys, Vector[] columns, int[] rows, int from, int count, Value scratch, KeyBatch into) {
        into.clear();
        for (int i = from; i < count && into.hasRoom(); i++) {
            for (SortColumn key : keys) {
                key.order().write(columns[key.column()], rows[i], scratch, into.writer);
            }
            into.endKey();
        }
    }
}
