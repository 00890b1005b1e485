package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.Limits;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.ArrayDeque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An aggregate that writes an item of text for each row, with separators between them. */
public abstract class Concatenation extends ObjectAggregate<Concatenation.Items> {
    private static final int EMPTY_BYTES = 100;

    /** The text of one group. */
    public static final class Items extends ByteSink {
        private long count;
        /** Where the oldest item starts. */
        private int head;
        /** Over a sliding frame, the distance from the start of each item to that of the next. */
        private @Nullable ArrayDeque<Integer> strides;
        /** Where the newest item starts. */
        private int tail;
    }

    private final Value out = new Value();
    private boolean sliding;

    protected Concatenation() {
        super(EMPTY_BYTES);
    }

    /** Whether the row gives no item. */
    protected abstract boolean skips(Value[] args);

    /** Writes what comes before this row's item, when that is not the first. */
    protected abstract void appendSeparator(Value[] args, ByteSink text);

    protected abstract void appendItem(Value[] args, ByteSink text);

    /** Makes the result from the joined items, which are NULL when there are none. */
    protected Value finish(Value joined) {
        return joined;
    }

    @Override
    protected final Items newState() {
        Items items = new Items();
        items.strides = sliding ? new ArrayDeque<>() : null;
        return items;
    }

    @Override
    public final void step(int group, Value[] args) {
        if (skips(args)) {
            return;
        }
        Items items = state(group);
        int capacity = items.array().length;
        if (items.count++ > 0) {
            appendSeparator(args, items);
            if (items.strides != null) {
                items.strides.addLast(items.length() - items.tail);
            }
        }
        items.tail = items.length();
        appendItem(args, items);
        grew(items.array().length - capacity);
    }

    @Override
    public final Aggregate forSlidingFrame() {
        sliding = true;
        return this;
    }

    @Override
    public final boolean hasInverse() {
        return sliding;
    }

    @Override
    public final void inverse(int group, Value[] args) {
        if (skips(args)) {
            return;
        }
        Items items = state(group);
        items.head = --items.count == 0
                ? items.length()
                : items.head + Objects.requireNonNull(items.strides).removeFirst();
        int live = items.length() - items.head;
        if (items.head > live) {
            System.arraycopy(items.array(), items.head, items.array(), 0, live);
            items.truncate(live);
            items.tail -= items.head;
            items.head = 0;
        }
    }

    @Override
    public final Value result(int group) {
        Items items = state(group);
        int length = Limits.valueBytes(items.length() - items.head);
        return finish(items.count == 0 ? out.setNull() : out.point(Value.TEXT, items.array(), items.head, length));
    }
}
