package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Works out a key's value from its entries, newest first, and then holds that value. */
public final class Resolver {
    /** A chain of operands this long is worth remembering, so that a hot key's reads do not grow with its writes. */
    private static final int REMEMBERED_OPERANDS = 16;

    private @Nullable UpsertOperator operator;
    Epochs epochs = Epochs.NONE;
    long asOf = Epochs.NOW;

    /** The value is {@link #computed} if there is one, and else the current entry of {@link #holder}. */
    private @Nullable Source holder;

    private byte @Nullable [] computed;
    private boolean found;

    private final EntryStack operands;
    private @Nullable Source newestOperand;
    private int newestMark;

    public Resolver(Supplier<DataFile> temporaryFiles) {
        this.operands = new EntryStack(temporaryFiles);
    }

    public static UpsertOperator require(@Nullable UpsertOperator operator) {
        if (operator == null) {
            throw new StorageException(
                    StorageException.Kind.MISUSE, "upserts need a store that was opened with an upsert operator");
        }
        return operator;
    }

    public void see(Epochs kept, long epoch, @Nullable UpsertOperator function) {
        operator = function;
        epochs = kept;
        asOf = epoch;
    }

    /** Lets go of the value. */
    public void release() {
        start();
        holder = null;
        newestOperand = null;
    }

    void start() {
        found = false;
        computed = null;
        if (!operands.isEmpty()) {
            operands.clear();
        }
    }

    /** Goes through the source's entries of the key. Returns whether older sources no longer matter. */
    boolean take(Source source, Key key) {
        do {
            if (!epochs.isVisible(source.epoch(), asOf)) {
                continue;
            }
            int kind = source.kind();
            if (kind != EntryKind.UPSERT) {
                holder = source;
                found = kind == EntryKind.PUT;
                return true;
            }
            computed = source.remembered();
            if (computed != null) {
                found = true;
                return true;
            }
            if (operands.isEmpty()) {
                newestOperand = source;
                newestMark = source.mark();
            }
            operands.push(new EntryStack.Item(kind, 0, source.copyValue()));
        } while (source.next() && source.isAt(key));
        return false;
    }

    boolean finish() {
        if (!operands.isEmpty()) {
            applyOperands();
        }
        return found;
    }

    private void applyOperands() {
        boolean worthRemembering = operands.size() >= REMEMBERED_OPERANDS;
        byte[] value;
        try {
            UpsertOperator function = require(operator);
            value = function.apply(found ? copyValue() : null, operands.pop().value());
            while (!operands.isEmpty()) {
                value = function.apply(value, operands.pop().value());
            }
        } finally {
            operands.clear();
        }
        if (worthRemembering) {
            Objects.requireNonNull(newestOperand).remember(newestMark, value);
        }
        computed = value;
        found = true;
    }

    /** Whether the value is that source's own, unchanged. */
    public boolean isHeldBy(Source source) {
        return computed == null && holder == source;
    }

    public byte[] valueArray() {
        return computed != null ? computed : holder().valueArray();
    }

    public int valueOffset() {
        return computed != null ? 0 : holder().valueOffset();
    }

    public int valueLength() {
        return computed != null ? computed.length : holder().valueLength();
    }

    public void readValue(int from, byte[] into, int offset, int length) {
        if (computed != null) {
            System.arraycopy(computed, from, into, offset, length);
        } else {
            holder().readValue(from, into, offset, length);
        }
    }

    /** The value in an array of its own length, which must not be changed. */
    public byte[] copyValue() {
        return computed != null ? computed : holder().copyValue();
    }

    private Source holder() {
        if (holder == null) {
            throw new StorageException(StorageException.Kind.MISUSE, "the cursor is not on an entry");
        }
        return holder;
    }
}
