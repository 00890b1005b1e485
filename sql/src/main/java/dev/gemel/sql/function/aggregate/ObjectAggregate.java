package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.function.Aggregate;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** An aggregate that keeps an object for each group, made when it is first needed. */
public abstract class ObjectAggregate<S> extends Aggregate {
    private final int emptyBytes;
    private final ArrayList<@Nullable S> states = new ArrayList<>();
    private long grownBytes;

    /** {@code emptyBytes} is about the size of a new state. */
    protected ObjectAggregate(int emptyBytes) {
        this.emptyBytes = emptyBytes;
    }

    protected abstract S newState();

    protected final S state(int group) {
        S state = states.get(group);
        if (state == null) {
            state = newState();
            states.set(group, state);
        }
        return state;
    }

    /** Notes that a state has taken more memory. */
    protected final void grew(long bytes) {
        grownBytes += bytes;
    }

    @Override
    public final void start(int group) {
        while (states.size() <= group) {
            states.add(null);
        }
        states.set(group, null);
    }

    @Override
    public final long sizeBytes() {
        return (long) emptyBytes * states.size() + grownBytes;
    }

    @Override
    public final void clear() {
        states.clear();
        states.trimToSize();
        grownBytes = 0;
    }
}
